"""Brings this machine's copy up to the server. It writes nothing there, and never waits for a writer's turn."""

from collections.abc import Mapping
from contextlib import closing

from kg.query.reader import Reader, RecordCache
from kg.query.view import View
from kg.remote.mirror import Mirror
from kg.store import repair, stored, surveying, units
from kg.store.backend import Records
from kg.store.change import Change
from kg.store.vault import SqliteVault
from kg.store.writer import open_index
from ontology.errors import StoreError
from ontology.rdf import schema
from ontology.rdf.names import iri


class NotWholeError(StoreError):
    """The server's graph is not as its journal says, or not as this release reads it. A writer's turn mends that."""


class _Unchanging(SqliteVault):
    """The records must stay the journal's, whatever indexing would add to them."""

    def commit(self, records: Records, originals: Mapping[str, bytes | None] | None = None) -> None:
        return None


def is_behind(mirror: Mirror, meta: dict[str, object]) -> bool:
    generation = mirror.records.get(stored.META, "generation")
    return not (repair.is_of_this_release(meta) and generation == str(meta["generation"]) and mirror.local.has_graph())


def follow(mirror: Mirror, cache: RecordCache) -> None:
    """Raises BusyError if another thread or process is at the copy."""
    with mirror.local.writing(0) as graph, closing(open_index(mirror.local.index_path)) as index:
        mirror.pull()
        if not is_behind(mirror, index.meta()):
            return
        for name in mirror.fetch(graph):
            raise NotWholeError(f"the graph {name} in the server is being written, or is damaged")
        ledger = units.read_ledger(graph)
        if ledger.get(units.MAPPING) != units.digest(str(schema.MAPPING)):
            raise NotWholeError("the graph in the server has yet to be written by this release")
        with index.transaction():
            change = Change(graph, _Unchanging(mirror.records.path), index)
            generation = change.generation
            repair.index_graph(change, ledger, reviewed=mirror.reviewed())
            differing = change.finish()
            if any(
                name.startswith((iri("file", ""), iri("document", ""))) for name in differing if not differing[name]
            ):
                raise NotWholeError("the graph in the server has a document that this release cannot read")
            change.commit(differing)
            index.insert("meta", [("generation", generation)])
            graph.publish()
        mirror.indexed()
        with graph.tidying():
            surveying.complete(index, View(Reader(index, index.meta(), cache.apart()), mirror.records.original))
