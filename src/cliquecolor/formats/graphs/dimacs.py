"""DIMACS and PACE graphs: a line `p KIND n m`, and an edge a line, which DIMACS marks with `e`."""

import re
from collections.abc import Iterator

from cliquecolor.core.arrays import Array, distinct
from cliquecolor.core.graph import Graph, dropped
from cliquecolor.formats.builder import check_order, from_one_or_zero
from cliquecolor.formats.tabular.rows import are_pairs, sample_lines
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import Collector, scan
from cliquecolor.formats.text.words import fill, natural

_NOT_GRAPHS = {"cnf": "a formula", "wcnf": "a formula", "hs": "a hypergraph", "htd": "a hypergraph"}
_NOT_EDGES = b"nvdxf"  # the marks of weights, geometry and lists
_DIMACS = re.compile(rb"(?im)^[ \t]*+e[ \t]")  # no PACE file is known to count its edges twice
_MARKED_EDGE = re.compile(r"(?i)\s*e\s+\d+\s+\d+(?:\s+[\d.]+)?\s*")
_PROBLEM_LINE = re.compile(rb"(?im)^[ \t]*+p[ \t].*")


@from_one_or_zero
def parse(document: Document, base: int) -> Graph:
    n, m, header = _problem_line(document, base)
    found, arcs, weights = Collector(2), 0, 0
    for lines in scan(document, comments=b"c#%"):
        lines = lines.where((lines.numbers != header) & ~lines.tagged(_NOT_EDGES))
        lines.refuse(lines.tagged(b"p"), "a second header, {}; a file holds one graph")
        arcs += int(lines.tagged(b"a").sum())
        lines = lines.skip(lines.tagged(b"ea") & (lines.sizes > 1))
        found.add(lines.edges(n, base))
        extra = lines.where(lines.sizes > 2)
        extra = extra.where(~extra.skip(2).begin_with(b"c#%"))
        extra.refuse(extra.sizes > 3, "expected one edge, not {}")
        weights += len(extra.sizes)
    edges = found.array()
    graph = Graph.from_edges(n, edges, range(base, base + n), document.name)
    _check_count(document, graph, edges, len(edges) if m is None else m, header)
    if message := dropped(graph, edges, arcs, weights):
        document.warn(message)
    return graph


def _problem_line(document: Document, base: int) -> tuple[int, int | None, int]:
    """The numbers of vertices and edges that the header announces, and its line."""
    match = _PROBLEM_LINE.search(document.data)
    if not match:
        marked = (lines.where(lines.tagged(b"e") & (lines.sizes > 2)) for lines in scan(document))
        if (n := max(int(lines.skip(1).pairs().max(initial=-1)) for lines in marked)) < 0:
            advice = ["edgelist"] * are_pairs(document)
            raise document.error("there is no header such as `p edge 5 4`", 1, *advice)
        check_order(document, n, None)
        return n + 1 - base, None, 0
    line, text = document.line_at(match.start()), match[0].decode()
    words = text.lower().split()[1:]
    kind = words.pop(0) if words and not words[0].isdigit() else ""
    if kind in _NOT_GRAPHS:
        raise document.error(f"this is {_NOT_GRAPHS[kind]}, not a graph", line)
    counts = [count for count in map(natural, words) if count is not None]
    if kind == "ocr" and len(counts) > 2:  # the two sides, and maybe a cutwidth at the end
        words, counts = words[:2], [counts[0] + counts[1], counts[2]]
    if not 0 < len(counts) == len(words) <= 2:
        raise document.error(f"expected `p KIND VERTICES EDGES`, not {excerpt(text)}", line)
    check_order(document, counts[0], line)
    return counts[0], counts[1] if len(counts) > 1 else None, line


def _check_count(document: Document, graph: Graph, edges: Array, m: int, header: int) -> None:
    """The header may count the lines, or the edges that they list in both directions."""
    if len(edges) == m:
        return
    loops = len(distinct(edges[edges[:, 0] == edges[:, 1], 0]))
    if len(edges) - loops == m:
        return
    if m == 2 * (graph.m + loops) and _DIMACS.search(document.data):
        if len(edges) != m - loops:  # or else both directions are listed, and each loop once
            document.warn(f"the header announces {m} edges, twice the {m // 2} that were read", header)
    elif graph.m + loops < m:
        found = len(edges) if len(edges) < m else graph.m + loops
        raise document.miscounted(f"the header announces {m} edges, but there are only {found}")
    if graph.m > m:
        document.warn(f"the header announces {m} edges, but there are {graph.m}; all were read", header)


def fits(table: Table) -> bool:
    """Without its header, by the marks of the edges. A few damaged lines are errors, and no other layout."""
    lines = [line for line in sample_lines(table.whole) if line[0] not in "cCnN"]
    return 2 * len(list(filter(_MARKED_EDGE.fullmatch, lines))) > len(lines)


def write(graph: Graph, is_pace: bool = False) -> Iterator[str]:
    yield f"p {'tw' if is_pace else 'edge'} {graph.n} {graph.m}\n"
    yield from fill("%s %s\n" if is_pace else "e %s %s\n", graph.pace_numbers[graph.edges()])
