"""What a census asks of each shard of its graphs, and what it gets back."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeAlias

from cliquecolor.cluster.checkpoint import Record
from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Kind

# How many graphs there are of each order and clique chromatic number. None stands for unknown.
Tally: TypeAlias = Counter[tuple[int, int | None]]


class Unknown(NamedTuple):
    """A graph that reached a limit, with the bounds proven by then."""

    place: str
    line: bytes
    lower: int
    upper: int | None


@dataclass
class Outcome:
    tally: Tally = field(default_factory=Counter)
    matches: bytearray = field(default_factory=bytearray)  # whole lines, as they were read
    unknown: list[Unknown] = field(default_factory=list)
    bad_line: InputError | None = None  # what cut the shard short
    values: Sequence[int] = ()  # of each line of a batch, if the query is itemized
    kept: Sequence[bool] = ()

    def extend(self, later: "Outcome") -> None:
        self.tally.update(later.tally)
        self.matches += later.matches
        self.unknown += later.unknown
        self.bad_line = later.bad_line


class Shard(Protocol):
    def classify(self, query: "Query", limits: Limits) -> Outcome: ...


class Query(NamedTuple):
    """The job of a census."""

    at_least: int | None  # keep the graphs that need this many colors
    timeout: float | None  # for one graph
    each: bool = False  # keep every graph, or those that `at_least` asks for, with its value after its line
    cliques: Kind = MAXIMAL
    hereditary: bool = False  # that number is each graph's value
    critical: bool = False  # keep only the graphs whose value falls with the loss of any one vertex
    itemized: bool = False  # give `values` and `kept` in place of `matches`

    @property
    def selects(self) -> bool:
        return self.at_least is not None or self.critical

    def run(self, shard: Shard, limits: Limits) -> Outcome:
        return shard.classify(self, limits)

    def dump(self, outcome: Outcome) -> Record | None:
        record = {
            "tally": [[order, value, number] for (order, value), number in outcome.tally.items()],
            "matches": outcome.matches.decode("latin-1"),
            "unknown": [[place, line.decode("latin-1"), *bounds] for place, line, *bounds in outcome.unknown],
            "checked": True,
        }
        return None if outcome.bad_line else record

    def load(self, record: Record) -> Outcome | None:
        """In a record that is not `checked`, a lower bound of 5 or more may be too high."""
        bounds = [value or 0 for _, value, _ in record["tally"]] + [graph[2] for graph in record["unknown"]]
        if "checked" not in record and self.cliques == MAXIMAL and max(bounds, default=0) >= 5:
            return None
        return Outcome(
            Counter({(order, value): number for order, value, number in record["tally"]}),
            bytearray(record["matches"], "latin-1"),
            [Unknown(place, line.encode("latin-1"), *bounds) for place, line, *bounds in record["unknown"]],
        )


def counts(tally: Tally) -> dict[int, int]:
    """How many graphs have each clique chromatic number."""
    total: Counter[int] = Counter()
    for (_, value), number in tally.items():
        if value is not None:
            total[value] += number
    return dict(sorted(total.items()))


def unknown(tally: Tally) -> int:
    return sum(number for (_, value), number in tally.items() if value is None)


def by_order(tally: Tally) -> dict[int, Tally]:
    parts: dict[int, Tally] = {}
    for (order, value), number in tally.items():
        parts.setdefault(order, Counter())[order, value] = number
    return dict(sorted(parts.items()))
