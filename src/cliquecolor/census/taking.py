"""A census from Python, of any iterable of graphs or lines."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import compress
from typing import Any

from cliquecolor.api.inputs import kind_of
from cliquecolor.census.batch import UNKNOWN, Batch, batch_sizes
from cliquecolor.census.lines import UNSETTLED
from cliquecolor.census.outcome import Query, Tally, by_order, counts
from cliquecolor.cluster.running import in_order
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

    def __repr__(self) -> str:
        kept = f"{len(self.matches):,} matches, {len(self.unknown):,} unknown"
        return f"<Census of {self.graphs:,} graphs: counts {self.counts}, {kept}>"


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


def _batches(graphs: Iterable[Any], pending: deque[list[Any]]) -> Iterator[Batch]:
    """The items of each batch go into `pending`. A graph too large for the kernel ends its batch."""
    numbered = enumerate(graphs, start=1)
    first, before = 1, b""
    for room in batch_sizes():
        items, lines, large = [], [], None
        for number, item in numbered:
            line = _as_line(item, number)
            if isinstance(line, Graph):
                large, line = line, b""
            before = line = next(in_full([line], before)) if line.startswith(b";") else line
            items.append(item)
            lines.append(line)
            room -= len(line) + (1 if isinstance(item, str | bytes) else _GRAPH_BYTES)
            if large or room <= 0:
                break
        if not items:
            return
        pending.append(items)
        yield Batch(b"\n".join(lines) + b"\n", _SOURCE, first, large)
        first += len(items)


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
    progress: bool = False,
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
    limits = Limits(None, memory, threads, progress)
    Limits(timeout)  # refuses a bad one now, and not at the first hard graph
    least = None if at_least is None else whole(at_least, option("at_least"), 0)
    each, hereditary, critical = map(flag, (each, hereditary, critical), ("each", "hereditary", "critical"))
    query = Query(least, timeout, each, kind_of(cliques), hereditary, critical, itemized=True)
    pending: deque[list[Any]] = deque()
    tally: Tally = Counter()
    matches: list[Any] = []
    unknown: list[Any] = []
    values: list[int | None] = []

    def so_far() -> Census:
        orders = {order: counts(part) for order, part in by_order(tally).items()}
        return Census(tally.total(), counts(tally), orders, matches, unknown, values if each else None)

    # Not under `limits.run`: there is no deadline, and the caller's iterable may be tied to this thread.
    try:
        with limits.watched(), closing(in_order(_batches(graphs, pending), query, limits, scheduler)) as done:
            for outcome in done:
                items = pending.popleft()
                if each:
                    values.extend(None if x == UNKNOWN else x for x in outcome.values if x != UNSETTLED)
                if query.selects:
                    matches.extend(compress(items, outcome.kept))
                if outcome.unknown:
                    unknown.extend(compress(items, (value == UNKNOWN for value in outcome.values)))
                tally.update(outcome.tally)
                if outcome.bad_line:
                    raise outcome.bad_line
                limits.report(f"{tally.total():,} graphs")
    except (KeyboardInterrupt, LimitError) as error:
        vars(error).update(result=so_far())
        raise
    return so_far()
