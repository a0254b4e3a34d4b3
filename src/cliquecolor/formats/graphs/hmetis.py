"""Hypergraphs, with a set a line, numbered under the header of hMETIS or of PACE."""

import re
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import offsets
from cliquecolor.formats.builder import check_order, from_one_or_zero, noting_drops
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import Collector, scan

_MARK = "% hypergraph in the format of hMETIS"  # by which it is known: its header could be an edge
_FIRST_LINE = re.compile(rb"(?i)(?:\s*+[c#%].*+)*+\s*+(.*+)\n?")
_PACE = re.compile(r"(?i)p\s+hs\s+(?P<n>[0-9]{1,30})\s+(?P<m>[0-9]{1,30})\s*")
_HMETIS = re.compile(r"(?P<m>[0-9]{1,30})\s+(?P<n>[0-9]{1,30})(?:\s+(?P<fmt>0?[01]?[01]))?\s*(?:%.*)?")
_EMPTY_LINE = re.compile(rb"(?ms)^[\0- ]*?\n.")  # that is not the last


@from_one_or_zero
def parse(document: Document, base: int) -> Primal:
    """Either kind of header will do for the other: PACE also calls its files .hgr."""
    first = _FIRST_LINE.match(document.data)
    assert first
    text, line = first[1].decode(), document.line_at(first.start(1))
    if not (header := _PACE.fullmatch(text) or _HMETIS.fullmatch(text)):
        cause = f"expected a header `SETS VERTICES` or `p hs VERTICES SETS`, not {excerpt(text)}"
        raise document.error(cause, line, "sets")
    n, m, code = int(header["n"]), int(header["m"]), int(header.groupdict().get("fmt") or 0)
    check_order(document, n, line)
    set_weights, vertex_weights = code % 10, code // 10 * n  # words before a set, and lines after the sets
    sizes, members, seen = Collector(), Collector(), 0
    for lines in scan(document, first.end(), comments=b"c#%"):
        rest = lines.where(slice(max(m - seen, 0), None))
        surplus = (rest.sizes != 1) | (max(seen - m, 0) + np.arange(len(rest.sizes)) >= vertex_weights)
        rest.refuse(surplus, f"all {m} sets have had their line, yet here is {{}}")
        sets = lines.where(slice(max(m - seen, 0)))
        sets.refuse(sets.sizes == set_weights, "the set is empty, as {} is its weight")
        sets = sets.skip(set_weights)
        sizes.add(sets.sizes)
        members.add(sets.vertices(sets.words(), n, base))
        seen += len(lines.sizes)
    if seen < m + vertex_weights:
        cause = f"the header announces {m} sets{f' and {n} weights' * bool(vertex_weights)}"
        if empty := _EMPTY_LINE.search(document.data, first.end()):
            raise document.error(f"{cause}, and an empty line is no set", document.line_at(empty.start()))
        raise document.miscounted(f"{cause}, but {seen} lines follow")
    graph = Primal(Cliques(offsets(sizes.array()), members.array()), range(base, base + n))
    return noting_drops(document, graph, set_weights * m + vertex_weights)


def write(graph: Primal, is_pace: bool = False) -> Iterator[str]:
    words = list(map(str, graph.pace_numbers.tolist()))
    yield f"p hs {graph.n} {graph.size}\n" if is_pace else f"{_MARK}\n{graph.size} {graph.n}\n"
    yield "".join(" ".join(map(words.__getitem__, members)) + "\n" for members in graph.sets.tolist())
