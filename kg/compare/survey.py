"""The sentence of an agreement that comes nearest to a duty which no rule found there."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from kg.compare.memory import lasting, remembered, stamps_of
from kg.query import DocumentRecord, Selection, View
from ontology.kinds import DocumentKind
from ontology.model import Evidence

SAMPLE = 24


@dataclass(frozen=True, slots=True)
class NearClause:
    """`similarity` runs from 0 to 1. A `close` sentence may well impose the duty: a person should read it."""

    evidence: Evidence
    document: DocumentRecord
    similarity: float
    close: bool


def nearest_clauses(
    view: View, lacking: Sequence[tuple[DocumentRecord, Sequence[str]]]
) -> dict[tuple[str, str], NearClause]:
    """By document id and duty id. Every sentence is searched, as the rules may have seen no norm in it at all."""
    if not lacking:
        return {}
    from kg.align.probes import Probes, stored_sentences  # numpy and scipy, paid for only if something lacks

    probes = lasting(view, "probes", basis_of(view), lambda: Probes.of(view, sample_of(view)))
    found = {}
    for document, duties in lacking:
        text = stored_sentences(view, document)
        for duty, (place, similarity, close) in probes.nearest(text.wordings, duties).items():
            found[document.id, duty] = NearClause(text.evidence(place), document, similarity, close)
    return found


def sample_of(view: View) -> list[DocumentRecord]:
    """The agreements that lend their wordings, taken from each custodian in turn."""
    templates = defaultdict(list)
    agreements = view.documents.all(Selection(document_kinds=[DocumentKind.CUSTODY_AGREEMENT]))
    for document in sorted(agreements, key=lambda each: each.id):
        templates[document.custodian].append(document)
    return [each for turn in zip_longest(*templates.values()) for each in turn if each][:SAMPLE]


def basis_of(view: View) -> object:
    """All that the nearest sentence depends on, besides its own agreement."""

    def basis() -> object:
        return view.catalogue, [(each.id, stamps_of(view)[each.id]) for each in sample_of(view)]

    return remembered(view, "basis of the probes", None, basis)
