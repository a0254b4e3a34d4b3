"""HIF, the Hypergraph Interchange Format: JSON with an object for each vertex in each set."""

import json
from collections.abc import Iterator
from numbers import Integral
from typing import Any

from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.formats.builder import build_sets
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import spellings


def parse(document: Document) -> Primal:
    content = document.json()
    if not isinstance(content, dict) or "incidences" not in content:
        raise document.error('expected an object of HIF, with a list "incidences"', 1)
    if content.get("network-type", "undirected") not in ("undirected", "directed"):
        cause = "in a simplicial complex, subsets may be forbidden too; for just the listed sets"
        raise document.error(f'{cause}, the "network-type" must be "undirected" or "directed"')
    nodes, members = _ids(document, content, "nodes", "node"), _ids(document, content, "incidences", "node")
    if len({str(node) for node in nodes + members}) < len({*nodes, *members}):
        raise document.error("a number and a string are two nodes, but are spelled alike; rename one")
    sets: dict[Any, list[str]] = {edge: [] for edge in _ids(document, content, "edges", "edge")}
    for edge, node in zip(_ids(document, content, "incidences", "edge"), members, strict=True):
        sets.setdefault(edge, []).append(str(node))
    if empty := [edge for edge, row in sets.items() if not row]:
        raise document.error(f"the edge {json.dumps(empty[0])[:40]} is empty")
    records = [record for key in ("nodes", "edges", "incidences") for record in content.get(key, [])]
    if any("direction" in record for record in records):
        document.warn("dropped the directions")
    weights = sum(record.get("weight", 1) != 1 for record in records)
    return build_sets(document, list(sets.values()), list(map(str, nodes)), weights)


def _ids(document: Document, content: dict[str, Any], key: str, field: str) -> list[Any]:
    records = content.get(key, []) if isinstance(content.get(key, []), list) else [None]
    ids = [record.get(field) if isinstance(record, dict) else None for record in records]
    if not set(map(type, ids)) <= {int, str}:
        raise document.error(f'"{key}" must be a list of objects, each with a string or an integer "{field}"')
    return ids


def write(graph: Primal) -> Iterator[str]:
    texts = zip(graph.names, spellings(graph.names), strict=True)
    names = [x if isinstance(v, Integral) and x[-1].isdigit() else json.dumps(x) for v, x in texts]
    yield '{"network-type": "undirected",\n"nodes": [\n'
    yield ",\n".join(f'{{"node": {name}}}' for name in names)
    yield '],\n"incidences": [\n'
    sets = enumerate(graph.sets.tolist())
    yield ",\n".join(f'{{"edge": {i}, "node": {names[v]}}}' for i, members in sets for v in members)
    yield "]}\n"
