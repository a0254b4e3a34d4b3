"""JSON and other nested values: `nodes` and `links` as in networkx and D3, pairs, neighbors or a matrix."""

import json
import re
from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from cliquecolor.core.containers import AS_SETS, listed
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder, build
from cliquecolor.formats.tabular.headings import named_ends
from cliquecolor.formats.tabular.signs import check_names
from cliquecolor.formats.text.document import Document

_NAME_KEYS = ("id", "key", "name", "label")
_NODES, _LINKS = ("nodes", "vertices", "V"), ("links", "edges", "E", "adjacency")
_ORDERS = ("n", "order", "num_nodes", "num_vertices", *_NODES)
_GRAPH = re.compile("(?i)graph|data|adj|matrix|neighbo|edge|link|pair")
_EXPECTED = 'expected an object with a list "nodes" and one list "links" or "edges"'


def parse(document: Document) -> Graph:
    return graph_of(document, document.json(object_pairs_hook=partial(_object, document)))


def graph_of(document: Document, content: Any) -> Graph:
    content = _unwrapped(document, content)
    if links := _as_links(content):
        content = {"links": links}
    is_marked = isinstance(content, dict) and content.keys() & {*_LINKS, "nodes"}
    if not is_marked or _share_named(content) > 0.5:
        return _plain_graph(document, content)
    nodes: Any = next((content[key] for key in _NODES if not isinstance(content.get(key, 0), int)), [])
    lists = [content[key] for key in _LINKS if key in content]
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(nodes, list | dict):
        raise document.error(f"{_EXPECTED}, or the neighbors of each vertex", 1)
    order = next((content[key] for key in _ORDERS if type(content.get(key)) is int), None)
    document, names = document._replace(order=order), _names(document, list(nodes))
    if "adjacency" in content and not _as_links(lists[0]):
        if not nodes:
            return _plain_graph(document, lists[0])
        rows = [_names(document, row) for row in lists[0] if isinstance(row, list)]
        if len(rows) != len(names) or not all(isinstance(v, dict) for row in lists[0] for v in row):
            raise document.error('expected a list of objects in "adjacency" for each node', 1)
        return _plain_graph(document, dict(zip(names, rows, strict=True)))
    ends = [_ends(document, link, position) for position, link in enumerate(lists[0], 1)]
    if any(isinstance(link, list | tuple) and len(link) > 2 for link in lists[0]):
        _plain_graph(document._replace(order=None, notes=[]), list(map(tuple, lists[0])))  # they may be sets
    builder = Builder(document)
    for name in names:
        builder.declare(name)
    # In D3 and early networkx, links hold positions in the list of nodes.
    flat = [end for pair in ends for end in pair]
    positional = all(type(end) is int and 0 <= end < len(names) for end in flat)
    if positional and not all(str(end) in builder.numbers for end in flat):
        builder.ends.extend(flat)
    else:
        for source, target in ends:
            builder.edge(text_of(document, source), text_of(document, target))
    builder.arcs = len(ends) if content.get("directed") is True else 0
    builder.weights = sum("weight" in link if isinstance(link, dict) else len(link) > 2 for link in lists[0])
    return builder.graph()


def _unwrapped(document: Document, content: Any) -> Any:
    """The one graph among the values, under however many keys it is."""
    while isinstance(content, dict) and not _as_links(content) and _share_named(content) <= 0.5:
        lists = {key for key, value in content.items() if isinstance(value, list)}
        nested = [key for key, value in content.items() if _is_nested(value)]
        if "elements" in nested:
            raise document.error("this seems to be the JSON of Cytoscape; save it as GraphML", 1)
        nested = [key for key in nested if "edges" in content[key] or "links" in content[key]] or nested
        has_vertices = {} in content.values() and _share_named(content)
        if len(nested) != 1 or lists.intersection(_LINKS) or has_vertices:
            break
        key, is_alone = nested[0], len(lists) < 2  # of several lists, one may name the rows of another
        if key in lists and not (is_alone and (_GRAPH.search(str(key)) or _as_links(content[key]))):
            break
        content = content[key]
        if isinstance(content, list) and len(content) == 1 and "edges" in content[0]:  # JSON Graph Format
            content = content[0]
    return content


def _is_nested(value: Any) -> bool:
    values = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(isinstance(x, list | tuple | dict) for x in values)


def _as_links(table: Any) -> list[Any] | None:
    """The links in a table as pandas writes it, by rows or by columns."""
    if isinstance(table, dict) and (ends := named_ends(list(map(str, table)))) and not _share_named(table):
        columns = [dict(enumerate(x)) if isinstance(x, list) else x for x in table.values()]
        tails, heads = columns[ends[0]], columns[ends[1]]
        if isinstance(tails, dict) and isinstance(heads, dict) and tails.keys() == heads.keys():
            return [(tails[key], heads[key]) for key in tails]
    return table if isinstance(table, list) and all(isinstance(row, dict) for row in table) else None


def _share_named(content: dict[Any, Any]) -> float:
    """The share of the keys that are in the values of others, as most vertices are among the neighbors."""
    rows = ((str(key), row) for key, row in content.items() if isinstance(row, list | tuple | dict))
    names = ((key, str(_as_tuple(v, 10))) for key, row in rows for v in row if not isinstance(v, dict))
    named = {name for key, name in names if name != key}
    return len(named.intersection(map(str, content))) / max(len(content), 1)


def _plain_graph(document: Document, content: Any) -> Graph:
    text = partial(text_of, document)
    if isinstance(content, dict):
        if not content or not all(isinstance(row, list | tuple | dict) for row in content.values()):
            raise document.error(f"{_EXPECTED}, or the neighbors of each vertex", 1)
        content = {
            text(v): {text(u): row[u] for u in row} if isinstance(row, dict) else list(map(text, row))
            for v, row in content.items()
        }
    elif not isinstance(content, list | tuple) or not content:
        raise document.error(f"{_EXPECTED}, or pairs, or a matrix", 1)
    elif all(isinstance(row, list | tuple) and row and isinstance(row[0], list) for row in content):
        content = [_as_tuple(row, 10) for row in content]  # the vertices are tuples
    try:
        names, edges, arcs, weights = listed(content)
    except InputError as error:
        cause = error.cause.removesuffix(AS_SETS)
        raise document.error(cause, 1, *["sets"] * (cause != error.cause)) from None
    number: dict[str, int] = {}
    same = np.array([number.setdefault(text(name), len(number)) for name in names], np.int32)
    graph = build(document, list(number), same[edges], arcs=arcs, weights=weights)
    if isinstance(content, dict) and graph.n > len(content):  # a neighbor may have come with its weight
        check_names(document, graph)
    return graph


def _object(document: Document, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):  # the later value would hide the earlier one
        for key, number in Counter(key for key, _ in pairs).items():
            if number > 1 and (key in ("source", "target", *_LINKS, *_NODES) or type(content[key]) is list):
                raise document.error(f'an object has the key "{key}" twice')
    return content


def _names(document: Document, nodes: list[Any]) -> list[str]:
    if not any(isinstance(node, dict) for node in nodes):
        return [text_of(document, node) for node in nodes]
    for key in _NAME_KEYS:
        if all(isinstance(node, dict) and key in node for node in nodes):
            names = [text_of(document, node[key]) for node in nodes]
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


def text_of(document: Document, name: Any) -> str:
    """A name as text. A list was a tuple in networkx, and is spelled like one."""
    if name is None or isinstance(name, dict):
        raise document.error(f"{json.dumps(name)[:40]} cannot be the name of a vertex")
    try:
        return str(_as_tuple(name, depth=10)).encode().decode()
    except UnicodeError:
        raise document.error(f"the name {json.dumps(name)[:40]} is not valid Unicode") from None


def _as_tuple(name: Any, depth: int) -> Any:
    return tuple(_as_tuple(part, depth - 1) for part in name) if isinstance(name, list) and depth else name
