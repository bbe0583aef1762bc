"""Aligned norms, the diff of two documents, outliers and template families."""

from __future__ import annotations

from typing import Annotated, Any

import strawberry

from api.graphql.connections import After, Connection, First, Offset, Window, paged
from api.graphql.context import Context, Info
from api.graphql.fields import Shape, all_by_id, at, by_id, computed, described, fetched, label_at
from api.graphql.types.catalogue import Topic, topic_of
from api.graphql.types.comparison import EffectiveTerm, FundDuty, page_of
from api.graphql.types.corpus import Clause, Document, Fund
from api.graphql.types.evidence import Evidence
from api.graphql.types.norms import Obligation
from kg.align.redline import ChangeKind, Edit
from kg.align.substance import Aspect
from kg.compare import Relation
from kg.compare.departures import OutlierKind, Standard
from kg.query import Record
from ontology import kinds

strawberry.enum(Aspect, description="A respect in which two texts differ in substance.")
strawberry.enum(Edit, description="What becomes of a piece of text.")
strawberry.enum(ChangeKind, name="ClauseChangeKind", description="What becomes of a clause.")
strawberry.enum(Standard, name="OutlierStandard", description="What a fund is held against.")
strawberry.enum(OutlierKind, description="What an outlier departs in.")


@strawberry.type(description="What a text lays down, as fields that can be compared.")
class Substance(Shape):
    """Reads a `Substance`."""

    bearers: list[kinds.Bearer] = at("bearers", "Who bears its norms.")
    modalities: list[kinds.Modality] = at("modalities", "The modalities of its norms.")
    figures: list[str] = at("figures", "Its deadlines, limits, percentages and amounts.")
    exceptions: list[str] = at("exceptions", "Its exceptions, in the document's words.")


@strawberry.type(description="One document's sentence or list item in an aligned group.")
class AlignedPassage(Shape):
    """Reads a `Member`."""

    document: Document = fetched(lambda each, context: by_id(context, "documents", each.document_id), "The document.")
    obligations: list[Obligation] = fetched(
        lambda each, context: all_by_id(context, "norms", each.norm_ids), "The norms that it lays down."
    )


@strawberry.type(description="The passages of a group that read the same and have the same figures.")
class AlignedWording(Shape):
    """Reads a `Wording`."""

    quote: str = at("passage.evidence.quote", "The words of the first of them.")
    substance: Substance = at("substance", "What they lay down.")
    passages: Connection[AlignedPassage] = page_of(lambda wording: wording.members, "Where they stand.")


@strawberry.type(description="Passages that say the same thing in different documents.")
class AlignedGroup(Shape):
    """Reads a pair of an `AlignedGroup` and its `Alignment`."""

    topic: Topic = computed(lambda pair, context: topic_of(pair[0].topic, context), "What they are about.")
    document_count: int = computed(lambda pair, _: len(pair[0].document_ids), "How many documents have one.")
    differences: list[Aspect] = computed(
        lambda pair, _: pair[0].differences, "In what any wording differs from the commonest."
    )
    wordings: list[AlignedWording] = computed(lambda pair, _: pair[0].wordings, "Its wordings, the commonest first.")
    without: Connection[Document] = page_of(
        lambda pair: pair[1].without(pair[0]), "The documents in which no counterpart was found."
    )


def _norms_there(each: Any, _: Context) -> list[Record[Any]]:
    return [Record(norm, each.document) for norm in each.passage.norms] if each.passage else []


@strawberry.type(description="What another document has for a norm's sentence.")
class Counterpart(Shape):
    """Reads a `Counterpart`."""

    document: Document = at("document", "The other document.")
    obligations: list[Obligation] = computed(_norms_there, "The norms of its sentence; none if it has no counterpart.")
    similarity: float | None = at("similarity", "From 0 to 1.")
    differences: list[Aspect] = at("differences", "In what it differs in substance.")
    relation: Relation | None = at("relation", "How it stands to the sentence asked about.")


@strawberry.type(description="A stretch of a redline.")
class RedlinePiece(Shape):
    """Reads a `Piece`."""

    edit: Edit = at("edit", "Whether it is on both sides, only on the left (REMOVED) or only on the right (ADDED).")
    text: str = at("text", "Its words.")


def _clause(side: str) -> Any:
    def read(change: Any, context: Context) -> Any:
        clause = getattr(change, side)
        return clause and by_id(context, "clauses", clause.id)

    return fetched(read, f"The clause on the {side}; null if it has no counterpart there.")


@strawberry.type(description="A clause that differs between two documents.")
class ClauseChange(Shape):
    """Reads a `ClauseChange`."""

    kind: ChangeKind = at("kind", "Whether it is on both sides, or on one.")
    left: Clause | None = _clause("left")
    right: Clause | None = _clause("right")
    old: str = at("old", "The left clause's sentences that belong with the right one's; empty if it was added.")
    new: str = at("new", "The right clause's sentences; empty if it was removed.")
    redline: list[RedlinePiece] = at("redline", "From `old` to `new`.")
    substantive: bool = at("substantive", "Whether it has any `aspects`.")
    aspects: list[Aspect] = at("aspects", "What changes in substance, as far as it was extracted.")
    relation: Relation = at("relation", "How the right stands to the left.")
    before: Substance = at("before", "What `old` lays down.")
    after: Substance = at("after", "What `new` lays down.")


@strawberry.type(description="A term that differs between two documents, as each has it on its own.")
class TermChange(Shape):
    """Reads a `TermChange`."""

    left: EffectiveTerm = at("left", "The term on the left.")
    right: EffectiveTerm = at("right", "The term on the right.")
    relation: Relation = at("relation", "How the right stands to the left.")


@strawberry.type(description="A standard duty that differs between two custody agreements.")
class DutyChange(Shape):
    """Reads a `DutyChange`."""

    left: FundDuty = at("left", "The duty on the left.")
    right: FundDuty = at("right", "The duty on the right.")
    relation: Relation = at("relation", "How the right stands to the left.")


@strawberry.type(description="What differs between two documents.")
class Diff(Shape):
    """Reads a `Diff`."""

    left: Document = at("left", "The first document, or the earlier version.")
    right: Document = at("right", "The second document, or the later version.")
    terms: list[TermChange] = at("terms", "The terms that differ.")
    duties: list[DutyChange] = at("duties", "The standard duties that differ, if both are custody agreements.")
    unchanged: int = at("unchanged", "How many of the right one's clauses are the same but for their number.")

    @described("The clauses that differ, the changes of substance first.")
    def clauses(
        self,
        info: Info,
        root: strawberry.Parent[Any],
        only_substance: Annotated[bool, strawberry.argument(description="Leave out mere changes of wording.")] = False,
        first: First = None,
        after: After = None,
        offset: Offset = 0,
    ) -> Connection[ClauseChange]:
        changes = [each for each in root.clauses if each.substantive or not only_substance]
        return paged(changes, Window.of(info, first, after, offset))


@strawberry.type(description="One departure of one fund from what is usual, or from a baseline.")
class Outlier(Shape):
    """Reads an `Outlier`."""

    fund: Fund = at("fund", "The fund.")
    against: Standard = at("against", "What it departs from.")
    kind: OutlierKind = at("kind", "What it departs in.")
    subject: str = at("subject", "The id of the term or duty, or for a wording of its topic.")
    label: str = label_at("label", "The subject's name.")
    relation: Relation = at("relation", "Which way it departs.")
    own: str = label_at("own", "What the fund has.")
    usual: str = label_at("usual", "What the standard has.")
    evidence: Evidence | None = at("evidence", "Where the fund has it; null if it is silent.")
    usual_evidence: Evidence | None = at("usual_evidence", "An instance of the usual; null if that is silence.")
    agreeing: int = at("agreeing", "How many of the funds compared have the usual.")
    peers: int = at("peers", "How many funds were compared.")


@strawberry.type(description="A document in its template family.")
class FamilyMember(Shape):
    """Reads a `FamilyMember`."""

    document: Document = at("document", "The document.")
    similarity: float = at("similarity", "The share of its phrases that it has in common with the typical one.")


@strawberry.type(description="Documents that were drafted from the same template.")
class TemplateFamily(Shape):
    """Reads a `Family`."""

    typical: Document = at("typical", "The member that has most in common with the others.")
    custodians: list[str] = computed(
        lambda family, _: [name for name, _ in family.custodians], "The members' custodians, the commonest first."
    )
    members: Connection[FamilyMember] = page_of(lambda family: family.members, "Its documents, the most typical first.")
