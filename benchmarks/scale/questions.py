"""Ten typical questions, each in GraphQL and in SPARQL.

A page is two SPARQL queries, its count and its rows. The patterns hang on one subject, as rdflib would otherwise
join them in a ruinous order, and they name the fund and the custodian by IRI, where GraphQL must look a name up.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from kg.query import View
from ontology.rdf.names import PREFIXES, node

PROLOGUE = "".join(f"PREFIX {name}: <{PREFIXES[name]}>\n" for name in ("fk", "rdfs"))
_SHOWN = "fk:clause/fk:path ?clause ; fk:quote ?quote ; fk:document/fk:fund/fk:name ?fund"
_EVIDENCE = "fund { name } evidence { clause quote }"
_DUTY = "supervise.counterparty_list"


@dataclass(frozen=True)
class Question:
    """The first SPARQL query gives a column `n`. Its sum must be what `total` finds in the GraphQL answer."""

    name: str
    graphql: str
    sparql: tuple[str, ...]
    total: Callable[[Any], int] = lambda answer: int(answer["totalCount"])


def _page(name: str, field: str, nodes: str, pattern: str, shown: str = _SHOWN, first: int = 20) -> Question:
    arguments = f"{field}, first: {first})" if "(" in field else f"{field}(first: {first})"
    return Question(
        name,
        f"{{ {arguments} {{ totalCount nodes {{ {nodes} }} }} }}",
        (
            f"SELECT (COUNT(DISTINCT ?x) AS ?n) {{ {pattern} }}",
            f"SELECT * {{ {pattern} ?x {shown} }} ORDER BY ?fund ?x LIMIT {first}",
        ),
    )


def _matrix() -> Question:
    having = f"?x fk:duty {node('duty', _DUTY)} ; fk:document ?d ; fk:document/fk:custodian/fk:name ?custodian"
    return Question(
        "one duty by custodian",
        f'{{ compareObligations(by: CUSTODIAN, duties: ["{_DUTY}"]) {{ cells {{ group status present }} }} }}',
        (
            f"SELECT ?custodian (COUNT(DISTINCT ?d) AS ?n) {{ {having} }} GROUP BY ?custodian",
            "SELECT ?c (COUNT(?d) AS ?all) { ?d a fk:CustodyAgreement ; fk:custodian/fk:name ?c } GROUP BY ?c",
        ),
        lambda rows: sum(cell["present"] for cell in rows[0]["cells"]),
    )


def _fund_page(fund_id: str, name: str) -> Question:
    own = f"?x fk:document/fk:fund {node('fund', fund_id)}"
    cited = "fk:clause/fk:path ?clause ; fk:quote ?quote"
    inside = f"{{ SELECT ?x {{ {own} }} }}"
    return Question(
        "a fund's page",
        f"{{ fund(name: {name}) {{ name manager {{ name }} custodian {{ name }}"
        " terms(filter: {status: STATED}, first: 100) { nodes { term { id } value evidence { clause quote } } }"
        " accounts(first: 20) { nodes { type evidence { clause quote } } }"
        " obligations(first: 20) { totalCount nodes { modality evidence { clause quote } } } } }",
        (
            f"SELECT (COUNT(*) AS ?n) {{ {inside} ?x a fk:Norm }}",
            f"SELECT * {{ {node('fund', fund_id)} fk:name ?name ; fk:manager/fk:name ?m ; fk:custodian/fk:name ?c }}",
            f"SELECT * {{ {own} ; fk:status {node('status', 'stated')} ; fk:term ?term ; fk:value ?value ; {cited} }}",
            f"SELECT * {{ {own} ; fk:accountType ?type ; {cited} }}",
            f"SELECT * {{ {own} ; fk:modality ?modality ; {cited} }} ORDER BY ?x LIMIT 20",
        ),
        lambda fund: int(fund["obligations"]["totalCount"]),
    )


def questions(view: View) -> list[Question]:
    """About the first file's fund and custodian, which a store of any size has."""
    document = view.find_document("000000.txt")
    assert document.custodian
    custodian, fund = (json.dumps(each.name, ensure_ascii=False) for each in (document.custodian, document.fund))
    at_custodian = f"fk:document/fk:custodian {node('organisation', document.custodian.id)}"
    custodians = f"fk:bearer {node('bearer', 'custodian')}"
    return [
        _page(
            "a custodian's duties with deadlines",
            f"obligations(filter: {{bearer: CUSTODIAN, custodian: {custodian}, hasDeadline: true}}",
            f"modality deadlines {{ value }} {_EVIDENCE}",
            f"?x {at_custodian} ; {custodians} ; fk:deadline/fk:direction ?direction .",
            f"fk:modality ?modality ; {_SHOWN} OPTIONAL {{ ?x fk:deadline/fk:value ?value }}",
        ),
        _page(
            "all prohibitions on managers",
            "obligations(filter: {bearer: MANAGER, modality: PROHIBITION}",
            _EVIDENCE,
            f"?x fk:modality {node('modality', 'prohibition')} ; fk:bearer {node('bearer', 'manager')} .",
        ),
        _page(
            "one term across funds",
            'terms(filter: {term: "fee.custody.rate", status: STATED}',
            f"value {_EVIDENCE}",
            f"?x fk:term {node('term', 'fee.custody.rate')} ; fk:status {node('status', 'stated')} .",
            f"fk:value ?value ; {_SHOWN}",
            first=50,
        ),
        _matrix(),
        _page(
            "search",
            'search(text: "透支"',
            "path text fund { name }",
            '?x a fk:Clause ; fk:text ?text . FILTER(CONTAINS(?text, "透支"))',
            "fk:path ?path ; fk:document/fk:fund/fk:name ?fund",
        ),
        _fund_page(document.fund.id, fund),
        _page(
            "deadlines in working days",
            "deadlines(filter: {unit: WORKING_DAY}",
            f"value {_EVIDENCE}",
            f"?x fk:unit {node('unit', 'working_day')} .",
            f"fk:value ?value . ?norm fk:deadline ?x ; {_SHOWN}",
        ),
        _page(
            "cash accounts",
            "accounts(filter: {type: CASH}",
            _EVIDENCE,
            f"?x fk:accountType {node('account-type', 'cash')} .",
        ),
        _page(
            "custodians' liabilities",
            "liabilities(filter: {bearer: CUSTODIAN, modality: LIABILITY}",
            _EVIDENCE,
            f"?x fk:modality {node('modality', 'liability')} ; {custodians} .",
        ),
        _page(
            "norms on one topic",
            'obligations(filter: {topic: "fees"}',
            f"modality {_EVIDENCE}",
            f"?x fk:topic {node('topic', 'fees')} ; fk:modality ?modality .",
        ),
    ]


COMPARISONS = {
    "every duty by custodian": "{ compareObligations(by: CUSTODIAN) { duty { id } cells { group status } } }",
    "one duty by custodian, with every quote": f'{{ compareObligations(by: CUSTODIAN, duties: ["{_DUTY}"])'
    " { cells { group status obligations { nodes { evidence { clause quote } } } } } }",
    "one effective term by custodian": '{ compareTerms(by: CUSTODIAN, terms: ["fee.custody.rate"])'
    " { cells { group text } } }",
    "every effective term by custodian": "{ compareTerms(by: CUSTODIAN) { term { id } cells { group text } } }",
}
"""Heavier requests, over every fund. They are timed without an alternative."""
