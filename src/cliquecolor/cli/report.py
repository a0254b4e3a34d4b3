"""How `solve` prints a result: as text, as JSON, or as one row among many."""

import json
import sys
from itertools import chain

from cliquecolor.api.result import Answer, Result, Status
from cliquecolor.cli.console import Exit, complain, print_json
from cliquecolor.core.errors import InputError
from cliquecolor.core.problem import GIVEN, MAXIMAL, Kind
from cliquecolor.formats.coloring_writers import as_json, as_text
from cliquecolor.formats.text.output import write_pieces

EXIT = {
    Status.OPTIMAL: Exit.DONE,
    Status.COLORABLE: Exit.DONE,
    Status.NOT_COLORABLE: Exit.NO,
    Status.UNKNOWN: Exit.LIMIT,
}
_COLUMNS = ("status", "lower", "upper", "method", "vertices", "edges", "seconds", "file")


def print_fields(answer: Answer, with_proof: bool, **first: object) -> None:
    """As one line of JSON, with the coloring streamed into its place."""
    fields = {name: value for name, value in vars(answer.result).items() if with_proof or name != "proof"}
    before, after = json.dumps(first | fields).split('"coloring": null')  # no string has a bare quote
    coloring = ["null"] if answer.colors is None else as_json(answer.names, answer.colors)
    write_pieces("-", chain([before, '"coloring": '], coloring, [after, "\n"]))


def print_result(answer: Answer, k: int | None, kind: Kind, with_coloring: bool) -> None:
    """The summary is a comment, so that the whole is a coloring file. A terminal gets it last, in view."""
    summary = "".join(f"# {line}\n" for line in _summary(answer.result, k, kind))
    terminal = sys.stdout.isatty()
    print("" if terminal else summary, end="", flush=True)
    if with_coloring and answer.colors is not None:
        write_pieces("-", as_text(answer.names, answer.colors))
    print(summary if terminal else "", end="")


def _summary(result: Result, k: int | None, kind: Kind) -> list[str]:
    value = "clique chromatic number" if kind == MAXIMAL else "least number of colors"
    edges = f"{result.edges} {'sets' if kind == GIVEN else 'edges'}"
    colors = "any number of colors" if k is None else f"{k} color{'s' * (k != 1)}"
    headline = {
        Status.OPTIMAL: f"optimal: the {value} is {result.upper}",
        Status.COLORABLE: f"colorable with {colors}",
        Status.NOT_COLORABLE: f"not-colorable with {colors}",
        Status.UNKNOWN: "unknown: the bounds so far follow",
    }[result.status]
    upper = "none" if result.upper is None else f"{result.upper} ({result.upper_by}, checked)"
    facts = [] if result.vertices is None else [f"{result.vertices} vertices", edges]
    facts += [] if result.width is None else [f"width {result.width}"]
    return [
        headline,
        f"lower bound {result.lower} ({result.lower_by}), upper bound {upper}",
        ", ".join([*facts, f"{result.seconds:.2f} s"]),
    ]


def print_row(file: str, outcome: Answer | InputError, in_json: bool, with_proof: bool, header: bool) -> None:
    if isinstance(outcome, InputError):
        values = {"file": file, "status": "error", "error": str(outcome)}
        complain(str(outcome))
    else:
        values = {"file": file, **vars(outcome.result)}
    columns = _COLUMNS + ("proof",) * with_proof
    if not in_json:
        if header:
            print(*columns, sep="\t")
        print(*("-" if values.get(column) is None else values[column] for column in columns), sep="\t")
    elif isinstance(outcome, InputError):
        print_json(values)
    else:
        print_fields(outcome, with_proof, file=file)
    sys.stdout.flush()
