"""JSON and other nested values: `nodes` and `links` as in networkx and D3, pairs, neighbors or a matrix."""

import json
from collections import Counter
from typing import Any

import numpy as np

from cliquecolor.core.containers import listed
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder, build_named
from cliquecolor.formats.text import json_text
from cliquecolor.formats.text.document import Document

_NAME_KEYS = ("id", "key", "name", "label")
_NODES, _LINKS = ("nodes", "vertices", "V"), ("links", "edges", "E", "adjacency")
_ORDERS = ("n", "order", "num_nodes", "num_vertices", *_NODES)
_EXPECTED = 'expected an object with a list "nodes" and one list "links" or "edges"'


def parse(document: Document) -> Graph:
    return graph_of(
        document, json_text.load(document, object_pairs_hook=lambda pairs: _object(document, pairs))
    )


def graph_of(document: Document, content: Any) -> Graph:
    if isinstance(content, list) and content and all(isinstance(link, dict) for link in content):
        content = {"links": content}
    if not isinstance(content, dict) or _lists_neighbors(content):
        return _plain_graph(document, content)
    if "elements" in content:
        raise document.error("this seems to be the JSON of Cytoscape; save it as GraphML", 1)
    nodes: Any = next((content[key] for key in _NODES if not isinstance(content.get(key, 0), int)), [])
    lists = [content[key] for key in _LINKS if key in content]
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(nodes, list):
        raise document.error(f"{_EXPECTED}, or the neighbors of each vertex", 1)
    order = next((content[key] for key in _ORDERS if type(content.get(key)) is int), None)
    document, names = document._replace(order=order), _names(document, nodes)
    if "adjacency" in content:
        if not nodes:
            return _plain_graph(document, lists[0])
        rows = [_names(document, row) for row in lists[0] if isinstance(row, list)]
        if len(rows) != len(names) or not all(isinstance(v, dict) for row in lists[0] for v in row):
            raise document.error('expected a list of objects in "adjacency" for each node', 1)
        return _plain_graph(document, dict(zip(names, rows, strict=True)))
    ends = [_ends(document, link, position) for position, link in enumerate(lists[0], 1)]
    builder = Builder(document)
    for name in names:
        builder.declare(name)
    # In D3 and early networkx, links hold positions in the list of nodes.
    flat = [end for pair in ends for end in pair]
    positional = all(type(end) is int and 0 <= end < len(names) for end in flat)
    if positional and not all(str(end) in builder.numbers for end in flat):
        if any(name.isdigit() for name in names):
            document.warn("the links do not match the ids, and were read as positions in the list of nodes")
        builder.ends.extend(flat)
    else:
        for source, target in ends:
            builder.edge(_text(document, source), _text(document, target))
    builder.arcs = len(ends) if content.get("directed") is True else 0
    builder.weights = sum(isinstance(link, dict) and "weight" in link for link in lists[0])
    return builder.graph()


def _lists_neighbors(content: dict[Any, Any]) -> bool:
    """Whether the keys are vertices, and not the names of fields."""
    if not content or not all(isinstance(value, list | tuple | dict) for value in content.values()):
        return False
    keys, values = set(map(str, content)), [v for value in content.values() for v in value]
    if keys & {*_LINKS[:2], "nodes", "elements"} or not (values or all(map(str.isdigit, keys))):
        return False
    return (
        all(map(str.isdigit, keys))
        or any(str(_as_tuple(v, 10)) in keys for v in values)
        or all(isinstance(v, str) for v in values)
    )


def _plain_graph(document: Document, content: Any) -> Graph:
    if isinstance(content, dict):
        content = {_text(document, v): [_text(document, u) for u in row] for v, row in content.items()}
    elif not isinstance(content, list | tuple) or not content:
        raise document.error(f"{_EXPECTED}, or pairs, or a matrix", 1)
    elif all(isinstance(row, list | tuple) and row and isinstance(row[0], list) for row in content):
        content = [_as_tuple(row, 10) for row in content]  # the vertices are tuples
    try:
        names, edges, arcs, weights = listed(content)
    except InputError as error:
        raise document.error(error.cause, 1) from None
    number: dict[str, int] = {}
    same = np.array([number.setdefault(_text(document, name), len(number)) for name in names], np.int32)
    return build_named(document, list(number), same[edges], arcs=arcs, weights=weights)


def _object(document: Document, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):  # the later value would hide the earlier one
        for key, number in Counter(key for key, _ in pairs).items():
            if number > 1 and (
                key in ("source", "target") or isinstance(content[key], list) or key in _LINKS + _NODES
            ):
                raise document.error(f'an object has the key "{key}" twice')
    return content


def _names(document: Document, nodes: list[Any]) -> list[str]:
    if not any(isinstance(node, dict) for node in nodes):
        return [_text(document, node) for node in nodes]
    for key in _NAME_KEYS:
        if all(isinstance(node, dict) and key in node for node in nodes):
            names = [_text(document, node[key]) for node in nodes]
            if key == "id" or len(set(names)) == len(names):
                return names
    if any(not isinstance(node, dict) or "id" in node for node in nodes):
        raise document.error('some nodes have an "id", and some have none')
    return [str(position) for position in range(len(nodes))]


def _ends(document: Document, link: Any, position: int) -> tuple[Any, Any]:
    if isinstance(link, list | tuple) and len(link) in (2, 3):
        return link[0], link[1]
    for tail, head in (("source", "target"), ("from", "to")):
        if isinstance(link, dict) and tail in link and head in link:
            return link[tail], link[head]
    raise document.error(f'link {position} needs a "source" and a "target"')


def _text(document: Document, name: Any) -> str:
    """A name as text. A list was a tuple in networkx, and is spelled like one."""
    if name is None or isinstance(name, dict):
        raise document.error(f"{json.dumps(name)[:40]} cannot be the name of a vertex")
    try:
        return str(_as_tuple(name, depth=10)).encode().decode()
    except UnicodeError:
        raise document.error(f"the name {json.dumps(name)[:40]} is not valid Unicode") from None


def _as_tuple(name: Any, depth: int) -> Any:
    return tuple(_as_tuple(part, depth - 1) for part in name) if isinstance(name, list) and depth else name
