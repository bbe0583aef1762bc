"""The funds that a comparison is about, each with the documents that count for it, and their groups."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter

from kg.query import DocumentRecord, FundRecord, Named, Selection, View
from kg.records import DocumentBrief
from ontology.errors import UsageError
from ontology.kinds import DocumentKind
from ontology.labels import Label, Labelled

PRECEDENCE = (DocumentKind.FUND_CONTRACT, DocumentKind.CUSTODY_AGREEMENT, DocumentKind.PROSPECTUS)
"""Where documents disagree, the earlier kind prevails. An amendment table has no terms or norms of its own."""
UNNAMED = Label("未能识别", "could not be read")


class GroupBy(Labelled):
    FUND = "fund", "基金", "fund"
    CUSTODIAN = "custodian", "托管人", "custodian"
    MANAGER = "manager", "管理人", "manager"


@dataclass(frozen=True, slots=True)
class Subject:
    """A fund with one document of each kind that it has, in the order of precedence.

    `documents` are those that its terms are read from. `agreement` is there even if the selection names other kinds.
    The parties are those of these documents, which on a past date may differ from today's. `missing` are the
    kinds that were asked for and that it has none of.
    """

    fund: FundRecord
    documents: tuple[DocumentRecord, ...]
    agreement: DocumentRecord | None
    manager: Named | None
    custodian: Named | None
    missing: tuple[DocumentKind, ...] = ()


@dataclass(frozen=True)
class Group:
    """A column of a matrix: a fund, or the funds of a custodian or manager. `id` is empty if none could be read."""

    id: str
    name: str
    fund_ids: tuple[str, ...]
    _roster: "Roster" = field(compare=False, repr=False)

    @cached_property
    def subjects(self) -> tuple[Subject, ...]:
        return tuple(map(self._roster.by_fund.__getitem__, self.fund_ids))


class Roster:
    """The selected funds, in the order of their names. Of several selected versions of a document, the latest counts.

    Grouping a thousand funds takes a tenth of the time of reading their documents' records, which only `subjects` does.
    """

    def __init__(self, view: View, selection: Selection | None = None) -> None:
        selection = selection or Selection()
        self._view = view
        self._wanted = [kind for kind in PRECEDENCE if kind in (selection.document_kinds or PRECEDENCE)]
        briefs = view.documents.briefs(replace(selection, document_kinds=PRECEDENCE))
        self._held: dict[str, dict[str, DocumentBrief]] = {kind: {} for kind in PRECEDENCE}
        for each in briefs:
            self._held[each.kind][each.fund_id] = each
        leading: dict[str, DocumentBrief] = {}
        for kind in reversed(self._wanted):
            leading |= self._held[kind]
        self.agreements = self._held[DocumentKind.CUSTODY_AGREEMENT]
        """By fund id. It may have more funds than the roster, if the selection names other kinds."""
        self._naming = {
            each.fund_id: self.agreements.get(each.fund_id) or leading[each.fund_id]
            for each in briefs
            if each.fund_id in leading
        }
        """For each fund, the document whose parties count."""

    @cached_property
    def by_fund(self) -> dict[str, Subject]:
        records = self._view.documents.of_briefs(each for held in self._held.values() for each in held.values())
        found = {}
        for fund, brief in self._naming.items():
            has = {kind: records[held[fund].key] for kind, held in self._held.items() if fund in held}
            naming = records[brief.key]
            found[fund] = Subject(
                naming.fund,
                tuple([has[kind] for kind in self._wanted if kind in has]),
                has.get(DocumentKind.CUSTODY_AGREEMENT),
                naming.manager,
                naming.custodian,
                tuple([kind for kind in self._wanted if kind not in has]),
            )
        return found

    @cached_property
    def subjects(self) -> tuple[Subject, ...]:
        return tuple(self.by_fund.values())

    def groups(self, by: GroupBy) -> tuple[Group, ...]:
        """Organisations are in the order of their names; funds too, but with each custodian's side by side."""
        party = attrgetter("manager_id" if by is GroupBy.MANAGER else "custodian_id")
        members: dict[str | None, list[str]] = defaultdict(list)
        for fund, brief in self._naming.items():
            members[party(brief)].append(fund)
        names = self._view.organisations.names(filter(None, members))
        ordered = sorted(members, key=lambda each: _collated(names.get(each or "")))
        if by is GroupBy.FUND:
            names = self._view.funds.names(self._naming)
            return tuple(Group(fund, names[fund], (fund,), self) for each in ordered for fund in members[each])
        return tuple(
            Group(each or "", names[each] if each else UNNAMED.zh, tuple(members[each]), self) for each in ordered
        )


def subjects_of(view: View, selection: Selection | None = None) -> tuple[Subject, ...]:
    return Roster(view, selection).subjects


def baseline_of(view: View, name: str | None, selection: Selection | None = None) -> Subject | None:
    """The fund that is the house standard. It need not be among the selected ones, but is read on the same day."""
    if name is None:
        return None
    selection = selection or Selection()
    fund = view.fund(name)
    found = subjects_of(
        view, Selection(funds=[fund.id], document_kinds=selection.document_kinds, as_of=selection.as_of)
    )
    if not found:
        raise UsageError(f"{fund.name} cannot be the baseline: it has no document of the kind and date asked for")
    return found[0]


def _collated(name: str | None) -> tuple[bool, bytes]:
    # GB 18030 has the common characters in the order of their pinyin.
    return name is None, (name or "").encode("gb18030", "replace")
