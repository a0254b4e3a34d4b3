"""A batch of lines: the kernel settles what it can, and the portfolio takes the rest one by one."""

import codecs
import contextlib
import hashlib
from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import IO, NamedTuple

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.census.lines import UNSETTLED, settle
from cliquecolor.census.outcome import Outcome, Query, Tally, Unknown
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int64s
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.graphs.graph6 import decode_line, in_full
from cliquecolor.portfolio import methods
from cliquecolor.search.small import MOST_VERTICES

UNKNOWN = UNSETTLED - 1  # in place of the value of a graph that reached a limit
_NEWLINE = ord("\n")
_NO_GRAPH = (b"", b">>graph6<<", b">>sparse6<<")
_FIRST_SIZE, _FULL_SIZE = 1 << 12, 1 << 20
_LONGEST_LINE = 1 << 28


class Batch(NamedTuple):
    text: bytes  # whole lines, each with its newline
    source: str
    first_line: int
    large: Graph | None = None  # what an empty last line stands for, since graph6 would only inflate it

    def fingerprint(self) -> str:
        return hashlib.sha256(self.text).hexdigest()

    def classify(self, query: Query, limits: Limits) -> Outcome:
        text = np.frombuffer(self.text, np.uint8)
        breaks = np.concatenate(([-1], np.flatnonzero(text == _NEWLINE)))
        orders, values, kept = settle(text, breaks, query, tuning.CENSUS_STEPS, limits.flag)
        limits.check()
        outcome = Outcome(_tally(orders, values))
        # The kernel leaves headers, bad lines, and large or hard graphs.
        for index in np.flatnonzero(values == UNSETTLED).tolist():
            limits.check()
            line = self.text[breaks[index] + 1 : breaks[index + 1]].removeprefix(codecs.BOM_UTF8)
            large, number = self.large if index == len(values) - 1 else None, self.first_line + index
            if not large and line.strip() in _NO_GRAPH:
                continue
            try:
                graph, place = large or decode_line(line), f"{self.source}:{number}"
                values[index], kept[index] = _classify_graph(graph, place, line, query, limits, outcome)
            except InputError as error:
                outcome.bad_line, kept[index:] = InputError(error.cause, self.source, number), False
                break
        if query.itemized:
            outcome.values, outcome.kept = values.tolist(), kept.tolist()
        elif query.each:
            for line, value in compress(zip(self.text.split(b"\n"), values.tolist(), strict=False), kept):
                shown = b"unknown" if value == UNKNOWN else b"%d" % value
                outcome.matches += b"%s %s\n" % (line.removeprefix(codecs.BOM_UTF8).strip(), shown)
        elif query.selects:
            outcome.matches += text[np.repeat(kept, np.diff(breaks))].tobytes()
        return outcome


def _classify_graph(
    graph: Graph, place: str, line: bytes, query: Query, limits: Limits, outcome: Outcome
) -> tuple[int, bool]:
    """Count a graph in `outcome` by the portfolio. Returns its value or UNKNOWN, and whether it is kept."""
    own = Limits(query.timeout, limits.memory, threads=1)
    with limits.on_stop(own.stop):
        lower, upper = _bounds(graph, None, query, own)
        kept: bool | None = lower >= (query.at_least or 0)
        if kept and query.critical:
            kept = _is_critical(graph, lower, query, own) if lower == upper else None
    limits.check()  # a graph that was interrupted has not reached its limit
    if lower == upper and kept is not None:
        outcome.tally[graph.n, lower] += 1
        return lower, kept
    outcome.tally[graph.n, None] += 1
    outcome.unknown.append(Unknown(place, line, lower, upper))
    return UNKNOWN, bool(kept)


def _bounds(graph: Graph, k: int | None, query: Query, limits: Limits) -> tuple[int, int | None]:
    problem = Problem(graph, k, cliques=query.cliques)
    if query.hereditary:
        from cliquecolor.witnesses.induced import Induced

        induced = Induced(problem, limits)
        with contextlib.suppress(LimitError):
            induced.search()
            return induced.best[0], induced.best[0]
        return induced.best[0], None
    with contextlib.suppress(LimitError):
        methods.settle(problem, "auto", bounds := Bounds(problem, limits), limits)
    bounds = bounds.snapshot()
    return bounds.lower, bounds.upper


def _is_critical(graph: Graph, value: int, query: Query, limits: Limits) -> bool | None:
    """None at a limit. A vertex of few neighbors can be colored last, so those go first."""
    for v in np.argsort(graph.degrees, kind="stable").tolist():
        if len(graph.neighbors(v)) < value - 1:
            return False
        lower, upper = _bounds(graph.induced(np.delete(np.arange(graph.n), v)), value - 1, query, limits)
        if upper is None or upper >= value:
            return False if lower >= value else None
    return True


def _tally(orders: Int64s, values: Int64s) -> Tally:
    base = MOST_VERTICES + 1
    numbers = np.bincount((values * base + orders)[values != UNSETTLED])
    return Counter({(key % base, key // base): int(numbers[key]) for key in np.flatnonzero(numbers).tolist()})


def batch_sizes() -> Iterator[int]:
    """Bytes for each batch. The first are small, so that a few hard graphs spread over the threads too.

    Checkpoints depend on these sizes.
    """
    size = _FIRST_SIZE
    while True:
        yield size
        size = min(size + size // 8, _FULL_SIZE)


def read_batches(stream: IO[bytes], source: str) -> Iterator[Batch]:
    """Cut a stream into batches, at places that depend on its bytes alone."""
    number, before = 1, b""
    for size in batch_sizes():
        text = stream.read(size)
        if not text:
            return
        rest = b"" if text.endswith(b"\n") else stream.readline(_LONGEST_LINE)
        ended = text.count(b"\n")
        if len(rest) == _LONGEST_LINE:
            raise InputError("the line is longer than 256 MiB", source, number + ended)
        if not text.endswith(b"\n"):
            text += rest if rest.endswith(b"\n") else rest + b"\n"
            ended += 1
        if text.startswith(b";") or b"\n;" in text:  # incremental sparse6, which a batch cannot read alone
            text = b"\n".join(in_full(text.split(b"\n"), before))
        before = text[text.rfind(b"\n", 0, -1) + 1 :]
        yield Batch(text, source, number)
        number += ended
