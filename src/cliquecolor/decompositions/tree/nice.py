"""The nice form of a tree decomposition: leaf, introduce, forget and join nodes, with an empty root."""

from typing import Literal, NamedTuple

from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import root


class NiceNode(NamedTuple):
    kind: Literal["leaf", "introduce", "forget", "join"]
    bag: frozenset[int]
    children: tuple[int, ...] = ()  # places in the list of nodes
    vertex: int | None = None  # the one introduced or forgotten


def nice_form(decomposition: TreeDecomposition) -> list[NiceNode]:
    """The nodes of a nice tree decomposition of the same width: children first, and the root last."""
    nodes: list[NiceNode] = []

    def add(node: NiceNode) -> int:
        nodes.append(node)
        return len(nodes) - 1

    def morph(t: int, bag: frozenset[int]) -> int:
        for v in sorted(nodes[t].bag - bag):
            t = add(NiceNode("forget", nodes[t].bag - {v}, (t,), v))
        for v in sorted(bag - nodes[t].bag):
            t = add(NiceNode("introduce", nodes[t].bag | {v}, (t,), v))
        return t

    rooted, starts = root(decomposition), decomposition.starts
    below: dict[int, list[int]] = {}
    for t in reversed(rooted.order.tolist()):
        bag = frozenset(decomposition.members[starts[t] : starts[t + 1]].tolist())
        children = below.pop(t, None) or [add(NiceNode("leaf", frozenset()))]
        top = morph(children[0], bag)
        for child in children[1:]:
            top = add(NiceNode("join", bag, (top, morph(child, bag))))
        below.setdefault(int(rooted.parent[t]), []).append(top)
    morph(len(nodes) - 1 if nodes else add(NiceNode("leaf", frozenset())), frozenset())
    return nodes
