"""A census from Python, of any iterable of graphs or lines."""

import hashlib
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from cliquecolor.api.inputs import kind_of
from cliquecolor.census.batch import Batch, batch_sizes, classify_graph, with_value
from cliquecolor.census.outcome import Outcome, Query, Tally, by_order, counts
from cliquecolor.census.running import run_census
from cliquecolor.core.arguments import flag, whole
from cliquecolor.core.errors import InputError, LimitError, option
from cliquecolor.core.graph import Graph, GraphLike, as_plain_graph
from cliquecolor.core.limits import Limits
from cliquecolor.formats.graphs.graph6 import encode, in_full
from cliquecolor.search.small import MOST_VERTICES

_SOURCE = "graphs"
_GRAPH_BYTES = 1 << 10  # so that a batch keeps no more than a thousand graph objects alive


@dataclass(frozen=True)
class Census:
    """What `take_census` found. The lists hold the graphs or lines as they were given, in order."""

    graphs: int  # all of them, the unknown ones included
    counts: dict[int, int]  # how many have each clique chromatic number
    orders: dict[int, dict[int, int]]  # the same for each number of vertices
    matches: list[Any]  # those that need `at_least` colors, and are critical if that was asked for
    unknown: list[Any]  # those that reached a limit
    values: list[int | None] | None = None  # if asked for, that of each graph in turn; None if it is unknown


class _LargeGraph(NamedTuple):
    """A graph too large for the kernel, which graph6 would only inflate. Its line is empty."""

    graph: Graph

    def classify(self, query: Query, limits: Limits) -> Outcome:
        outcome = Outcome()
        lower, kept = classify_graph(self.graph, _SOURCE, b"", query, limits, outcome)
        if query.each:
            outcome.matches += with_value(b"", None if outcome.unknown else lower, kept)
        elif query.selects and kept:
            outcome.matches += b"\n"
        return outcome

    def fingerprint(self) -> str:
        return hashlib.sha256(self.graph.indptr.tobytes() + self.graph.indices.tobytes()).hexdigest()


class _Portion(NamedTuple):
    shard: Batch | _LargeGraph
    items: list[Any]
    lines: list[bytes]

    def select(self, lines: Iterable[bytes]) -> list[Any]:
        wanted = set(lines)
        return [item for item, line in zip(self.items, self.lines, strict=True) if line in wanted]


def _as_line(item: Any, number: int) -> bytes | Graph:
    if isinstance(item, str | bytes):
        line = (item.encode(errors="replace") if isinstance(item, str) else item).rstrip()
        if b"\n" in line:
            raise InputError("this is several lines, not one", _SOURCE, number)
        return line
    try:
        graph = as_plain_graph(item)
    except InputError as error:
        raise InputError(error.cause, _SOURCE, number) from None
    return encode(graph) if graph.n <= MOST_VERTICES else graph.renamed()


def _parts(graphs: Iterable[Any]) -> Iterator[_Portion]:
    numbered = enumerate(graphs, start=1)
    first, before = 1, b""
    for room in batch_sizes():
        items, lines, large = [], [], None
        for number, item in numbered:
            line = _as_line(item, number)
            if isinstance(line, Graph):
                large = _Portion(_LargeGraph(line), [item], [b""])
                break
            before = line = next(in_full([line], before)) if line.startswith(b";") else line
            items.append(item)
            lines.append(line)
            room -= len(line) + (1 if isinstance(item, str | bytes) else _GRAPH_BYTES)
            if room <= 0:
                break
        if items:
            yield _Portion(Batch(b"\n".join(lines) + b"\n", _SOURCE, first), items, lines)
        if large:
            yield large
        elif room > 0:
            return
        first += len(items) + bool(large)


def take_census(
    graphs: Iterable[GraphLike | str | bytes],
    *,
    at_least: int | None = None,
    each: bool = False,
    critical: bool = False,
    hereditary: bool = False,
    cliques: str | int = "maximal",
    scheduler: object = None,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> Census:
    """Tally graphs, or lines of graph6 or sparse6, by order and clique chromatic number.

    The iterable is read as the work goes on, and may be an open file. Those that need `at_least` colors
    and are `critical` are kept, if either is asked for; and with `each`, so is the value of every graph. With
    `hereditary`, that number is the value.

    `timeout` is for each graph, and one that reaches it is kept as unknown. With the address of
    a Dask `scheduler`, or a client of it, its workers do the work. After Ctrl-C, or the loss of that
    scheduler, the exception's `result` is the census of the first graphs.

    >>> import networkx as nx
    >>> census = take_census([nx.path_graph(5), "Dhc", nx.petersen_graph()], at_least=3)
    >>> census.counts, census.orders
    ({2: 1, 3: 2}, {5: {2: 1, 3: 1}, 10: {3: 1}})
    >>> census.matches[0]
    'Dhc'
    """
    if isinstance(graphs, str | bytes) or hasattr(graphs, "edges") or not isinstance(graphs, Iterable):
        raise InputError("expected an iterable of graphs or lines, such as a list or an open file")
    limits = Limits(None, memory, threads)
    least = None if at_least is None else whole(at_least, option("at_least"), 0)
    each, hereditary, critical = (
        flag(each, "each"),
        flag(hereditary, "hereditary"),
        flag(critical, "critical"),
    )
    query = Query(least, timeout, each, kind_of(cliques), hereditary, critical, marking=each)
    pending: deque[_Portion] = deque()
    tally: Tally = Counter()
    matches: list[Any] = []
    unknown: list[Any] = []
    values: list[int | None] = []

    def shards() -> Iterator[Batch | _LargeGraph]:
        for part in _parts(graphs):
            pending.append(part)
            yield part.shard

    def take(outcome: Outcome) -> None:
        part = pending.popleft()
        lines = bytes(outcome.matches).split(b"\n")[:-1]
        if each:
            rows = [row.rpartition(b" ") for row in lines]
            values.extend(None if b"unknown" in value else int(value.rstrip(b"*")) for _, _, value in rows)
            lines = [line for line, _, value in rows if query.selects and value.endswith(b"*")]
        if lines:
            matches.extend(part.select(lines))
        if outcome.unknown:
            unknown.extend(part.select(graph.line for graph in outcome.unknown))
        tally.update(outcome.tally)

    def so_far() -> Census:
        orders = {order: counts(part) for order, part in by_order(tally).items()}
        return Census(tally.total(), counts(tally), orders, matches, unknown, values if each else None)

    # Not under `limits.run`: there is no deadline, and the caller's iterable may be tied to this thread.
    try:
        run_census(shards(), query, take, limits, scheduler)
    except (KeyboardInterrupt, LimitError) as error:
        vars(error).update(result=so_far())
        raise
    return so_far()
