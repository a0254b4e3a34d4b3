"""`cliquecolor census`: the clique chromatic numbers of a stream of graphs."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, nullcontext

import click

from cliquecolor.api.inputs import kind_of
from cliquecolor.census.batch import Batch, read_batches
from cliquecolor.census.geng import GengShard, parse_arguments
from cliquecolor.census.outcome import Outcome, Query, Shard, Tally, by_order, counts, unknown
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, complain, separately
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.cluster.running import in_order
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL
from cliquecolor.formats.text.document import display_name, open_bytes
from cliquecolor.formats.text.output import atomic_output, failure_of


@click.command()
@click.argument(
    "files",
    metavar="FILE",
    type=options.FILE,
    nargs=-1,
    help="Files of graph6 or sparse6 lines.  [default: standard input]",
)
@options.group(
    Query,
    click.option(
        "--at-least",
        type=click.IntRange(0),
        metavar="K",
        help="Print the lines of the graphs that need K colors or more, and the tally on standard error.",
    ),
    options.flag(
        "--each", help="Print the line and the value of each graph, and the tally on standard error."
    ),
    options.flag(
        "--critical", help="Print the lines of the graphs whose value falls without any one vertex."
    ),
    options.flag("--hereditary", help="Take the greatest value of an induced subgraph for each graph's."),
    options.cliques,
    click.option(
        "--timeout", type=float, metavar="SECONDS", help="Count a graph as unknown after this long."
    ),
)
@options.group(Budget, options.memory, options.threads)
@options.file("--unknown-out", help="Write the graphs that reach a limit here.  [default: standard error]")
@click.option("--geng", metavar="ARGUMENTS", help='Generate the graphs with geng, as in "-c 10".')
@click.option(
    "--shards", type=click.IntRange(1, 10**9), metavar="N", help="Split --geng into N parts.  [default: 1]"
)
@options.scheduler
@options.checkpoint
@options.flag("--json", "as_json", help="Print JSON.")
def census(
    files: tuple[str, ...],
    query: Query,
    budget: Budget,
    unknown_out: str | None,
    geng: str | None,
    shards: int | None,
    scheduler: str | None,
    checkpoint: str | None,
    as_json: bool,
) -> Exit:
    """Tally many graphs by order and clique chromatic number.

    Example: nauty-geng -t 11 | cliquecolor census --at-least 4
    """
    if geng is None and shards is not None:
        raise InputError("--shards splits the work of --geng, which is missing")
    if geng is not None and files:
        raise InputError("give files or --geng, not both")
    read = [] if geng else dict.fromkeys(files or ["-"])
    paths.check_paths(read, (unknown_out, paths.GRAPH_LINES), (checkpoint, paths.CHECKPOINT))
    Limits(query.timeout)  # refuses a bad one now, and not at the first hard graph
    query = query._replace(cliques=kind_of(query.cliques))
    job: dict[str, object] = {"at_least": query.at_least}
    job |= {name: True for name in ("each", "hereditary", "critical") if getattr(query, name)}
    if query.cliques != MAXIMAL:
        job["cliques"] = query.cliques
    if geng is None:
        work: Iterable[Shard] = _file_batches(files or ["-"])
    else:
        arguments, shards = parse_arguments(geng), shards or 1
        work = (GengShard(f"{arguments} {residue}/{shards}") for residue in range(shards))
        job |= {"geng": arguments, "shards": shards}
    tally: Tally = Counter()
    hard: list[bytes] = []

    def take(limits: Limits, record: Checkpoint | None) -> str:
        """Returns the cause of an early end, if there is one."""
        nonlocal tally
        with closing(in_order(work, query, limits, scheduler, record)) as outcomes:
            for done, outcome in enumerate(outcomes, 1):
                if failure_of(sys.stdout) and unknown_out is None:  # the stream may be endless
                    return "standard output was closed"
                _print(outcome, unknown_out is None)
                hard.extend(graph.line + b"\n" for graph in outcome.unknown if unknown_out is not None)
                tally = tally + outcome.tally  # a new one, which Ctrl-C cannot catch half updated
                limits.report(f"{tally.total():,} graphs", done, shards)
        return ""

    with budget.limits() as limits, open(checkpoint, "a+b") if checkpoint else nullcontext() as file:
        record = Checkpoint(file, "census", job) if file else None
        try:
            code, cause = Exit.DONE, limits.run(lambda: take(limits, record))
        except KeyboardInterrupt:
            code, cause = Exit.INTERRUPTED, "interrupted"
        except LimitError as error:
            code, cause = Exit.BAD_INPUT if isinstance(error, InputError) else Exit.LIMIT, str(error)
    if unknown_out is not None:
        with separately(), atomic_output(unknown_out) as lines:
            lines.writelines(hard)
    if cause:
        complain(f"{cause}: the tally covers only the first graphs")
    text = json.dumps(_fields(tally, not cause)) if as_json else _table(tally)
    print(text, file=sys.stderr if query.selects or query.each else sys.stdout)
    return code or (Exit.LIMIT if unknown(tally) else Exit.DONE)


def _file_batches(files: Iterable[str]) -> Iterator[Batch]:
    for path in files:
        with open_bytes(path) as stream:
            yield from read_batches(stream, display_name(path))


def _print(outcome: Outcome, with_lines: bool) -> None:
    """The graphs that are asked for, and the places of those that are unknown."""
    if outcome.matches:
        sys.stdout.buffer.write(outcome.matches)
        sys.stdout.buffer.flush()
    for place, line, lower, upper in outcome.unknown:
        bounds = f"at least {lower}" if upper is None else f"{lower} to {upper}"
        shown = f": {line.decode().strip()}" if with_lines else ""
        complain(f"{place}: unknown at the limit, {bounds} colors{shown}")
    if outcome.bad_line:
        raise outcome.bad_line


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
    headings = [f"{value} color{'s' * (value != 1)}" for value in values]
    rows: list[list[object]] = [["order", "graphs", *headings, "unknown"]]
    for order, part in parts:
        rows.append([order, part.total(), *(counts(part).get(value, 0) for value in values), unknown(part)])
    cells = [list(map(str, row if unknown(tally) else row[:-1])) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in cells)
