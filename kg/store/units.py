"""The graph as units that are replaced whole: a named graph, or one subject of the registry graph.

The ledger graph has a digest of each unit, written in the same update. The index keeps a copy of the ledger, so
comparing the two shows exactly what the index has missed.
"""

from collections.abc import Collection, Mapping

from kg.identity import short_hash
from kg.store.backend import Graph
from ontology.rdf.names import BASE, literal

VOCABULARY = f"{BASE}ontology"
CATALOGUE = f"{BASE}catalogue"
REGISTRY = f"{BASE}registry"
LEDGER = f"{BASE}ledger"
MAPPING = f"{BASE}mapping"
"""An empty unit, whose digest tells which mapping from the model wrote the graph."""

Units = Mapping[str, str | None]
"""N-Triples by the name of the unit; None deletes."""


def entry(subject: str) -> str:
    """The unit that holds what the registry says of a subject."""
    return f"{REGISTRY}/{subject}"


def digest(triples: str) -> str:
    return short_hash(triples)


def read_ledger(graph: Graph) -> dict[str, str]:
    return {subject.removeprefix(f"{LEDGER}/"): value for subject, _, value in graph.triples(LEDGER)}


def graph_names(ledger: Collection[str]) -> list[str]:
    """The graphs that hold data: all but the ledger."""
    return sorted({REGISTRY if name.startswith(entry("")) else name for name in ledger} - {MAPPING})


def is_graph(name: str) -> bool:
    """Whether the unit is a named graph of its own."""
    return name != MAPPING and not name.startswith(entry(""))


def update_request(units: Units, present: Collection[str], digests: Mapping[str, str] | None = None) -> str:
    """One SPARQL update that replaces these units, of which those in `present` are in the graph now.

    `digests` are for units that come from another store, which spells the same triples in another order.
    """
    operations = []
    for name in (name for name in units if name in present):
        subject = name.removeprefix(entry(""))
        operations.append(f"DELETE WHERE {{ GRAPH <{LEDGER}> {{ <{LEDGER}/{name}> ?p ?o }} }}")
        operations.append(
            f"DROP SILENT GRAPH <{name}>"
            if subject == name
            else f"DELETE WHERE {{ GRAPH <{REGISTRY}> {{ <{subject}> ?p ?o }} }}"
        )
    if inserted := trig(units, digests):
        operations.append(f"INSERT DATA {{\n{inserted}}}")
    return " ;\n".join(operations)


def trig(units: Units, digests: Mapping[str, str] | None = None) -> str:
    """The units with their lines of the ledger, in the syntax that TriG and SPARQL's INSERT DATA share."""
    blocks, stamps = [], []
    for name, triples in units.items():
        if triples is not None:
            stamp = digests[name] if digests else digest(triples)
            stamps.append(f"<{LEDGER}/{name}> <{LEDGER}#digest> {literal(stamp)} .\n")
            if name != MAPPING:
                blocks.append(f"GRAPH <{name if is_graph(name) else REGISTRY}> {{\n{triples}}}\n")
    return f"{''.join(blocks)}GRAPH <{LEDGER}> {{\n{''.join(stamps)}}}\n" if stamps else ""
