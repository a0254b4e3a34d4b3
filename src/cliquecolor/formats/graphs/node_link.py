"""Node-link JSON, as networkx and D3 write it: `nodes`, and `links` or `edges` between them."""

import json
from typing import Any

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.text import json_text
from cliquecolor.formats.text.document import Document

_NAME_KEYS = ("id", "key", "name", "label")


def parse(document: Document) -> Graph:
    content = json_text.load(document, object_pairs_hook=lambda pairs: _object(document, pairs))
    lists = (
        [content[key] for key in ("links", "edges") if key in content] if isinstance(content, dict) else []
    )
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(content.get("nodes", []), list):
        raise document.error('expected an object with a list "nodes" and one list "links" or "edges"', 1)
    names = _names(document, content.get("nodes", []))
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


def _object(document: Document, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):  # the later value would hide the earlier one
        for key in ("nodes", "links", "edges", "source", "target"):
            if sum(other == key for other, _ in pairs) > 1:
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
    if isinstance(link, list) and len(link) in (2, 3):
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
