"""`cliquecolor census`: the clique chromatic numbers of a stream of graphs."""

import contextlib
import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated

from cliquecolor.api.inputs import kind_of
from cliquecolor.census.batch import Batch, read_batches
from cliquecolor.census.geng import geng_shards, parse_arguments
from cliquecolor.census.outcome import Outcome, Query, Shard, Tally, by_order, counts, unknown
from cliquecolor.census.running import run_census
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Exit, complain, limited, silence_dask
from cliquecolor.cli.parameters import Argument, Option
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.core.errors import InputError, is_broken_pipe
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL
from cliquecolor.formats.text.document import display_name, open_bytes
from cliquecolor.formats.text.output import atomic_output

Files = Annotated[
    list[str] | None,
    Argument(metavar="FILE", help="Files of graph6 or sparse6 lines.  [default: standard input]"),
]
AtLeast = Annotated[
    int | None,
    Option(
        "--at-least",
        metavar="K",
        min=0,
        help="Print the lines of the graphs that need K colors or more, and the tally on standard error.",
    ),
]
Each = Annotated[
    bool,
    Option("--each", help="Print the line and the value of each graph, and the tally on standard error."),
]
UnknownOut = Annotated[
    str | None,
    Option(
        "--unknown-out",
        metavar="FILE",
        help="Write the graphs that reach a limit here.  [default: standard error]",
    ),
]
Geng = Annotated[
    str | None, Option("--geng", metavar="ARGUMENTS", help='Generate the graphs with geng, as in "-c 10".')
]
Shards = Annotated[
    int | None,
    Option("--shards", metavar="N", min=1, max=10**9, help="Split --geng into N parts.  [default: 1]"),
]
Timeout = Annotated[
    float | None, Option("--timeout", metavar="SECONDS", help="Count a graph as unknown after this long.")
]


def command(
    files: Files = None,
    at_least: AtLeast = None,
    each: Each = False,
    critical: Annotated[
        bool,
        Option("--critical", help="Print the lines of the graphs whose value falls without any one vertex."),
    ] = False,
    hereditary: Annotated[
        bool, Option("--hereditary", help="Take the greatest value of an induced subgraph for each graph's.")
    ] = False,
    cliques: options.Cliques = "maximal",
    unknown_out: UnknownOut = None,
    geng: Geng = None,
    shards: Shards = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    timeout: Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Tally many graphs by order and clique chromatic number.

    Example: nauty-geng -t 11 | cliquecolor census --at-least 4
    """
    if geng is None and shards is not None:
        raise InputError("--shards splits the work of --geng, which is missing")
    if geng is not None and files:
        raise InputError("give files or --geng, not both")
    read = [] if geng else dict.fromkeys(files or ["-"])
    paths.check_paths(read, (unknown_out, paths.GRAPH_LINES), (checkpoint, paths.CHECKPOINT))
    query = Query(at_least, timeout, each, kind_of(cliques), hereditary, critical)
    job: dict[str, object] = {"at_least": at_least}
    job |= {name: True for name in ("each", "hereditary", "critical") if getattr(query, name)}
    if query.cliques != MAXIMAL:
        job["cliques"] = query.cliques
    if geng is None:
        work: Iterable[Shard] = _file_batches(files or ["-"])
    else:
        arguments, shards = parse_arguments(geng), shards or 1
        work = geng_shards(arguments, shards)
        job |= {"geng": " ".join(arguments), "shards": shards}
    if scheduler is not None:
        silence_dask()
    interrupted = False
    with contextlib.ExitStack() as report, contextlib.ExitStack() as stack:
        limits = stack.enter_context(limited(None, memory, threads))
        record = (
            Checkpoint(stack.enter_context(open(checkpoint, "a+b")), "census", job) if checkpoint else None
        )
        unknown_file = stack.enter_context(atomic_output(unknown_out)) if unknown_out else None
        receiver = _Receiver(limits, shards, unknown_file is not None)
        try:
            limits.run(lambda: run_census(work, query, receiver.take, limits, scheduler, record))
        except KeyboardInterrupt:
            interrupted = True
        tally = receiver.tally
        text = json.dumps(_fields(tally, not interrupted)) if as_json else _table(tally)
        # The tally is printed last, even if the file of the unknown graphs cannot be written.
        report.callback(print, text, file=sys.stdout if not (query.selects or each) else sys.stderr)
        if interrupted:
            report.callback(complain, "interrupted: the tally covers only the first graphs")
        if unknown_file:
            unknown_file.writelines(receiver.unknown)
    raise SystemExit(Exit.INTERRUPTED if interrupted else Exit.LIMIT if unknown(tally) else Exit.DONE)


def _file_batches(files: list[str]) -> Iterator[Batch]:
    for path in files:
        with open_bytes(path) as stream:
            yield from read_batches(stream, display_name(path))


class _Receiver:
    """Writes out the graphs of each shard that are asked for, and keeps the tally."""

    def __init__(self, limits: Limits, shards: int | None, keeps_unknown: bool) -> None:
        self._limits, self._shards, self._keeps_unknown = limits, shards, keeps_unknown
        self.unknown: list[bytes] = []
        self._done = 0
        self.tally: Tally = Counter()

    def take(self, outcome: Outcome) -> None:
        if outcome.matches:
            try:
                sys.stdout.buffer.write(outcome.matches)
                sys.stdout.buffer.flush()
            except OSError as error:  # which the open file of the unknown graphs would take for its own
                if is_broken_pipe(error):
                    raise
                raise InputError(str(error.strerror), "standard output") from None
        for place, line, lower, upper in outcome.unknown:
            bounds = f"at least {lower}" if upper is None else f"{lower} to {upper}"
            if self._keeps_unknown:
                self.unknown.append(line + b"\n")
            shown = "" if self._keeps_unknown else f": {line.decode().strip()}"
            complain(f"{place}: unknown at the limit, {bounds} colors{shown}")
        self.tally = self.tally + outcome.tally  # a new one, which Ctrl-C cannot catch half updated
        self._done += 1
        self._limits.report(f"{self.tally.total():,} graphs", self._done, self._shards)


def _totals(tally: Tally) -> dict[str, object]:
    return {"graphs": tally.total(), "counts": counts(tally), "unknown": unknown(tally)}


def _fields(tally: Tally, complete: bool) -> dict[str, object]:
    orders = {order: _totals(part) for order, part in by_order(tally).items()}
    return {**_totals(tally), "orders": orders, "complete": complete}


def _table(tally: Tally) -> str:
    """A row for each order, and a column for each clique chromatic number."""
    values = list(counts(tally))
    parts: list[tuple[object, Tally]] = list(by_order(tally).items())
    if len(parts) != 1:
        parts.append(("all", tally))
    rows: list[list[object]] = [
        ["order", "graphs", *(f"{value} color{'s' * (value != 1)}" for value in values), "unknown"]
    ]
    for order, part in parts:
        rows.append([order, part.total(), *(counts(part).get(value, 0) for value in values), unknown(part)])
    columns = [list(map(str, column)) for column in zip(*rows, strict=True)][: None if unknown(tally) else -1]
    widths = [max(map(len, column)) for column in columns]
    aligned = [[cell.rjust(width) for cell in column] for column, width in zip(columns, widths, strict=True)]
    return "\n".join("  ".join(row) for row in zip(*aligned, strict=True))
