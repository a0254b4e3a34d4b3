"""A batch of lines: the kernel settles what it can, and the portfolio takes the rest one by one."""

import codecs
import contextlib
import hashlib
from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.census.lines import UNSETTLED, settle
from cliquecolor.census.outcome import Outcome, Query, Unknown
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int64s
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.graphs.graph6 import decode_line, in_full
from cliquecolor.portfolio import methods
from cliquecolor.search.small import MOST_VERTICES

_NEWLINE = ord("\n")
_NO_GRAPH = (b"", b">>graph6<<", b">>sparse6<<")
_FIRST_SIZE, _FULL_SIZE = 1 << 12, 1 << 20
_LONGEST_LINE = 1 << 28


class Batch(NamedTuple):
    text: bytes  # whole lines, each with its newline
    source: str
    first_line: int

    def fingerprint(self) -> str:
        return hashlib.sha256(self.text).hexdigest()

    def classify(self, query: Query, limits: Limits) -> Outcome:
        text = np.frombuffer(self.text, np.uint8)
        breaks = np.concatenate(([-1], np.flatnonzero(text == _NEWLINE)))
        orders, values, kept = settle(text, breaks, query, tuning.CENSUS_STEPS, limits.flag)
        limits.check()
        outcome = Outcome()
        lower = values.copy()
        for index in np.flatnonzero(values == UNSETTLED).tolist():
            line = self.text[breaks[index] + 1 : breaks[index + 1]]
            try:
                lower[index], kept[index] = self._refer(line, self.first_line + index, query, limits, outcome)
            except InputError as error:
                outcome.bad_line = InputError(error.cause, self.source, self.first_line + index)
                values[index:] = lower[index:] = UNSETTLED
                kept[index:] = False
                break
        _count(orders, values, outcome)
        if query.each:
            lines, open_lines = self.text.split(b"\n"), {graph.line for graph in outcome.unknown}
            for index in np.flatnonzero(lower != UNSETTLED if query.marking else kept).tolist():
                line = lines[index].removeprefix(codecs.BOM_UTF8)
                value = None if line in open_lines else int(lower[index])
                outcome.matches += with_value(line, value, query.marking and kept[index])
        elif query.selects:
            outcome.matches += text[np.repeat(kept, np.diff(breaks))].tobytes()
        return outcome

    def _refer(
        self, line: bytes, number: int, query: Query, limits: Limits, outcome: Outcome
    ) -> tuple[int, bool]:
        """Deal with a line that the kernel left: a header, a bad line, or a large or hard graph."""
        limits.check()
        line = line.removeprefix(codecs.BOM_UTF8)
        if line.strip() in _NO_GRAPH:
            return UNSETTLED, False
        return classify_graph(decode_line(line), f"{self.source}:{number}", line, query, limits, outcome)


def with_value(line: bytes, value: int | None, marked: bool) -> bytes:
    return b"%s %s%s\n" % (
        line.strip(),
        b"unknown" if value is None else b"%d" % value,
        b"*" if marked else b"",
    )


def classify_graph(
    graph: Graph, place: str, line: bytes, query: Query, limits: Limits, outcome: Outcome
) -> tuple[int, bool]:
    """Count a graph in `outcome` by the portfolio. Returns a lower bound, and whether it is kept."""
    own = Limits(query.timeout, limits.memory, threads=1)
    with limits.on_stop(own.stop):
        lower, upper = _bounds(graph, None, query, own)
        kept: bool | None = lower >= (query.at_least or 0)
        if kept and query.critical:
            kept = _is_critical(graph, lower, query, own) if lower == upper else None
    limits.check()  # a graph that was interrupted has not reached its limit
    if lower == upper and kept is not None:
        outcome.tally[graph.n, lower] += 1
    else:
        outcome.tally[graph.n, None] += 1
        outcome.unknown.append(Unknown(place, line, lower, upper))
    return lower, bool(kept)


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


def _count(orders: Int64s, values: Int64s, outcome: Outcome) -> None:
    numbers = np.bincount((values * (MOST_VERTICES + 1) + orders)[values != UNSETTLED])
    for key in np.flatnonzero(numbers).tolist():
        value, order = divmod(key, MOST_VERTICES + 1)
        outcome.tally[order, value] += int(numbers[key])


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
