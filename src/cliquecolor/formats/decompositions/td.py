"""PACE tree decompositions (.td): `s td BAGS SIZE n`, lines `b BAG VERTEX...`, and the edges of the tree."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, distinct, offsets, runs
from cliquecolor.core.errors import InvalidDecompositionError
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import NO_NUMBER, Collector, Lines, scan
from cliquecolor.formats.text.words import fill

_BAGS_AT_ONCE = 1 << 12


def parse(document: Document, graph: Graph) -> TreeDecomposition:
    """The decomposition as written, with the vertices of the graph. Its axioms are not checked here."""
    vertex_of = np.empty(graph.n + 1, np.int32)
    vertex_of[graph.pace_numbers] = np.arange(graph.n)
    line, counts = 1, list[int]()  # of the header
    labels, edges = Collector(2), Collector(3)  # each with its line
    sizes, members = Collector(), Collector()
    for lines in scan(document, comments=b"c#%"):
        lines.refuse(lines.tagged(b"p"), "{} begins a graph or a formula, not a decomposition")
        is_header, is_bag = lines.tagged(b"s"), lines.tagged(b"b")
        if is_header.any():
            line, counts = _header(lines.where(is_header), is_first=not counts)
        bags, links = lines.where(is_bag), lines.where(~(is_header | is_bag))
        bags.refuse((bags.sizes < 2) | (bags.column(1) == NO_NUMBER), "expected `b BAG VERTEX...`, not {}")
        faulty = (links.sizes != 2) | (links.pairs() == NO_NUMBER).any(axis=1)
        links.refuse(faulty, "expected a bag, or an edge between two bags, not {}")
        labels.add(np.column_stack((bags.column(1), bags.numbers)))
        edges.add(np.column_stack((links.pairs(), links.numbers)))
        bag_sizes, bag_members = _contents(bags.skip(2), vertex_of)
        sizes.add(bag_sizes)
        members.add(bag_members)
    all_labels, all_edges, all_members = labels.array(), edges.array(), members.array()
    if not counts and not len(all_labels):
        raise document.error("there is neither a header `s td ...` nor a bag")
    is_short = counts and len(all_labels) < counts[0]
    if is_short and (len(all_edges) != len(all_labels) - 1 or len(distinct(all_members)) < graph.n):
        cause = f"the header announces {counts[0]} bags, but there are only {len(all_labels)}"
        raise document.miscounted(cause)
    order = np.argsort(all_labels[:, 0], kind="stable")
    tree, bag_sizes = _tree(document, all_labels[order], all_edges), sizes.array()[order]
    if (np.diff(order) != 1).any():
        all_members = all_members[runs(offsets(sizes.array())[order], bag_sizes)]
    decomposition = TreeDecomposition(offsets(bag_sizes), all_members, tree, graph.names, document.name)
    if counts != (actual := [len(order), decomposition.width + 1, graph.n]):
        fault = "disagrees with the bags and the graph" if counts else "is missing"
        document.warn(f"the header {fault}; it should be `s td {' '.join(map(str, actual))}`", line)
    return decomposition


def _header(lines: Lines, is_first: bool) -> tuple[int, list[int]]:
    """Its line, and its counts: of the bags, of the vertices in the largest, and of all vertices."""
    lines.refuse(np.arange(len(lines.numbers)) >= is_first, "a second header, {}")
    counts = lines.values[lines.skip(2).words()].tolist() if lines.sizes[0] == 5 else [NO_NUMBER]
    faulty = NO_NUMBER in counts or lines.spell(lines.first[0] + 1).lower() != "td"
    lines.refuse(np.array([faulty]), "expected `s td BAGS SIZE VERTICES`, not {}")
    return int(lines.numbers[0]), counts


def _contents(bags: Lines, vertex_of: Int32s) -> tuple[Int64s, Int32s]:
    """The sizes of the bags and their vertices, each once and ascending."""
    words = bags.words()
    values = bags.values[words]
    faulty = words[(values < 1) | (values >= len(vertex_of))]
    if len(faulty):
        word, line = bags.spell(faulty[0]), bags.line_of(faulty[0])
        if bags.values[faulty[0]] == NO_NUMBER:
            raise bags.document.error(f"expected the number of a vertex, not {excerpt(word)}", line)
        cause = f"the graph has no vertex {word}: its vertices are numbered 1..{len(vertex_of) - 1}"
        raise InvalidDecompositionError(cause, bags.document.name, line)
    keys = distinct(np.repeat(np.arange(len(bags.sizes)) << 32, bags.sizes) | vertex_of[values])
    return np.bincount(keys >> 32, minlength=len(bags.sizes)), keys.astype(np.int32)


def _tree(document: Document, labels: Array, edges: Array) -> Array:
    """The edges as positions among the sorted labels."""
    known, ends = np.ascontiguousarray(labels[:, 0]), edges[:, :2]
    for label, line in labels[1:][known[1:] == known[:-1]][:1].tolist():
        raise document.error(f"bag {label} appears twice", line)
    consecutive = len(known) and known[-1] - known[0] + 1 == len(known)
    positions = np.clip(ends - known[0], 0, len(known)) if consecutive else np.searchsorted(known, ends)
    for row, side in np.argwhere(np.append(known, NO_NUMBER)[positions] != ends)[:1]:
        raise document.error(f"there is no bag {ends[row, side]}", int(edges[row, 2]))
    return np.asarray(positions)


def write(decomposition: TreeDecomposition, graph: Graph) -> Iterator[str]:
    """The lines for a decomposition that is numbered for the graph."""
    starts, bags = decomposition.starts, len(decomposition.starts) - 1
    yield f"s td {bags} {decomposition.width + 1} {graph.n}\n"
    for first in range(0, bags, _BAGS_AT_ONCE):
        part = starts[first : first + _BAGS_AT_ONCE + 1]
        sizes = enumerate(np.diff(part).tolist(), first + 1)
        template = "".join(f"b {label}{' %d' * size}\n" for label, size in sizes)
        yield template % tuple(graph.pace_numbers[decomposition.members[part[0] : part[-1]]].tolist())
    yield from fill("%s %s\n", decomposition.edges + 1)
