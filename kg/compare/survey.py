"""Works out what a custody agreement has of each standard duty: its norms, or else the sentence that comes nearest.

It takes some 10 ms an agreement, so the writer keeps the results in the index (`kg.store.surveying`).
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from kg.compare.memory import lasting, remembered, stamps_of
from kg.identity import short_hash
from kg.index.surveys import Survey, SurveyedDuty
from kg.query import DocumentRecord, NormFilter, Selection, View
from ontology.model import Norm

if TYPE_CHECKING:
    from kg.align.probes import Probes

LENDERS = 24


def lenders_of(view: View) -> list[str]:
    """The agreements that lend their wordings to the search, taken from each custodian in turn.

    They are the first that were loaded. Another lender means another survey of every agreement, and so is rare.
    """

    def choose() -> list[str]:
        templates = defaultdict(list)
        for document_id, custodian in view.documents.agreements_as_loaded():
            templates[custodian].append(document_id)
        return sorted([each for turn in zip_longest(*templates.values()) for each in turn if each][:LENDERS])

    return remembered(view, "lenders", None, choose)


def basis_of(view: View) -> str:
    """A digest of all that a survey depends on besides its own agreement. It changes more often than the probes do."""

    def basis() -> str:
        stamps = stamps_of(view)
        return short_hash(repr([view.layout, *((each, stamps[each]) for each in lenders_of(view))]))

    return remembered(view, "basis of the surveys", None, basis)


def probes_of(view: View) -> "Probes":
    from kg.align.probes import Probes  # numpy and scipy, paid for only if something is to be surveyed

    lent = Selection(document_ids=lenders_of(view))
    return lasting(view, "probes", basis_of(view), lambda: Probes.of(view, view.documents.all(lent)))


def survey(view: View, agreement: DocumentRecord) -> Survey:
    """Every sentence is searched for a lacking duty, as the rules may have seen no norm in it at all."""
    from kg.align.probes import stored_sentences

    duties = view.catalogue.duties
    norms: dict[str, list[Norm]] = defaultdict(list)
    for record in view.norms.all(Selection(document_ids=[agreement.id]), NormFilter(duties=[*duties])):
        for duty in dict.fromkeys(record.item.duties):
            norms[duty].append(record.item)
    text = stored_sentences(view, agreement)
    nearest = {
        duty: SurveyedDuty(nearest=text.evidence(place), similarity=similarity, close=close)
        for duty, (place, similarity, close) in probes_of(view).nearest(text.wordings, duties.keys() - norms).items()
    }
    return {duty: nearest.get(duty) or _summed(norms[duty]) for duty in duties}


def surveys_of(view: View, agreements: Sequence[DocumentRecord], duties: Iterable[str]) -> dict[str, Survey]:
    """By document id, with these duties at least. What a running load has yet to survey is worked out here."""
    found = view.surveys([each.id for each in agreements], duties)
    if missing := [each for each in agreements if each.id not in found]:
        kept: dict[str, tuple[object, Survey]] = lasting(view, "surveys", basis_of(view), dict)
        for each in missing:
            state, known = kept.get(each.id, (None, {}))
            if state != (stamp := stamps_of(view)[each.id]):
                known = survey(view, each)
                kept[each.id] = stamp, known
            found[each.id] = known
    return found


def _summed(norms: list[Norm]) -> SurveyedDuty:
    deadlines = {each.value or each.text: each for norm in norms for each in norm.deadlines}
    return SurveyedDuty(
        norm_ids=tuple(norm.id for norm in norms),
        clauses=tuple(dict.fromkeys(norm.evidence.clause for norm in norms)),
        bearers=tuple(dict.fromkeys(bearer for norm in norms for bearer in norm.bearers)),
        modalities=tuple(dict.fromkeys(norm.modality for norm in norms)),
        deadlines=tuple(deadlines.values()),
    )
