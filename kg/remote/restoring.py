"""Fills a server from a backup, which is also how a store moves from a folder to a server."""

import tempfile
from collections import defaultdict
from pathlib import Path

from kg.remote import graphs
from kg.remote.address import Address
from kg.remote.backend import Server
from kg.remote.journal import START, Unit
from kg.remote.lease import Lease
from kg.store import layout, stored, units
from kg.store.backend import Graph, Records
from kg.store.store import Store
from kg.store.user_data import PREFIX
from kg.store.vault import SqliteVault
from ontology.errors import StoreError, UsageError

_AN_ENTRY = 50


def restore(path: Path, address: Address) -> None:
    """The manifest goes in last, so a restore that fails leaves no store, and can be run again."""
    server = Server(address)
    _refuse_a_store(server)
    with tempfile.TemporaryDirectory(prefix="fundkg-restoring-") as scratch:
        source = Store.restore(path, scratch)
        lease = Lease(server.client)
        with lease.held(wait=30), source.backend.reading() as graph:
            _refuse_a_store(server)
            _copy(SqliteVault(Path(scratch, layout.VAULT)), graph, server, lease)


def _refuse_a_store(server: Server) -> None:
    if server.journal.exists():
        raise UsageError(f"{server.client.address.url} has a store already, and a restore overwrites nothing")


def _copy(vault: SqliteVault, graph: Graph, server: Server, lease: Lease) -> None:
    server.journal.clear()
    server.user_records.clear()
    position = START

    def append(records: Records, described: dict[str, Unit]) -> None:
        nonlocal position
        lease.check()
        position, _ = server.journal.append(position, records, described)

    own = []
    for key, value in vault.everything().items():
        if key[0].startswith(PREFIX):
            server.user_records.commit({key: value})
        else:
            own.append((key, value))
    for start in range(0, len(own), _AN_ENTRY):
        append(dict(own[start : start + _AN_ENTRY]), {})
    server.user_records.append(vault.logs())
    for file_id in vault.items(stored.FILES):
        if (data := vault.original(file_id)) is None:
            raise StoreError(f"the backup has lost the original of the file {file_id}")
        server.graphs.write_originals({file_id: data})

    entries: defaultdict[str, str] = defaultdict(str)
    for line in filter(None, graph.n_triples(units.REGISTRY).decode().split("\n")):
        entries[units.entry(line[1 : line.index(">")])] += f"{line}\n"
    ledger = list(units.read_ledger(graph).items())
    for start in range(0, len(ledger), _AN_ENTRY):
        digests = dict(ledger[start : start + _AN_ENTRY])
        texts = {name: graph.n_triples(name).decode() if units.is_graph(name) else entries[name] for name in digests}
        server.graphs.write(texts)
        append({}, {name: graphs.unit_of(name, text, digests[name]) for name, text in texts.items()})
    server.journal.create()
