"""How `solve` prints a result: as text, as JSON, or as one row among many."""

import dataclasses
import sys
from typing import Any

from cliquecolor.api.result import Result, Status
from cliquecolor.cli.console import Exit, complain, print_json
from cliquecolor.core.errors import InputError
from cliquecolor.formats import coloring
from cliquecolor.formats.output import write_pieces

EXIT = {
    Status.OPTIMAL: Exit.DONE,
    Status.COLORABLE: Exit.DONE,
    Status.NOT_COLORABLE: Exit.NO,
    Status.UNKNOWN: Exit.LIMIT,
}
_COLUMNS = ("status", "lower", "upper", "method", "vertices", "edges", "seconds", "file")


def fields(result: Result) -> dict[str, Any]:
    """The result for `json.dumps`. A file's vertices are strings or numbers, which it writes as strings."""
    return {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}


def print_result(result: Result, k: int | None, with_coloring: bool) -> None:
    """The summary is a comment, so that the whole is a coloring file. A terminal gets it last, in view."""
    summary = "".join(f"# {line}\n" for line in _summary(result, k))
    terminal = sys.stdout.isatty()
    print("" if terminal else summary, end="", flush=True)
    if with_coloring and result.coloring:
        write_pieces("-", coloring.write({name: [color] for name, color in result.coloring.items()}))
    print(summary if terminal else "", end="")


def _summary(result: Result, k: int | None) -> list[str]:
    colors = "any number of colors" if k is None else f"{k} color{'s' * (k != 1)}"
    headline = {
        Status.OPTIMAL: f"optimal: the clique chromatic number is {result.upper}",
        Status.COLORABLE: f"colorable with {colors}",
        Status.NOT_COLORABLE: f"not-colorable with {colors}",
        Status.UNKNOWN: "unknown: the bounds so far follow",
    }[result.status]
    upper = "none" if result.upper is None else f"{result.upper} ({result.upper_by}, checked)"
    facts = [] if result.vertices is None else [f"{result.vertices} vertices", f"{result.edges} edges"]
    facts += [] if result.width is None else [f"width {result.width}"]
    return [
        headline,
        f"lower bound {result.lower} ({result.lower_by}), upper bound {upper}",
        ", ".join([*facts, f"{result.seconds:.2f} s"]),
    ]


def print_row(file: str, outcome: Result | InputError, json: bool, header: bool) -> None:
    if isinstance(outcome, InputError):
        values = {"file": file, "status": "error", "error": str(outcome)}
        complain(str(outcome))
    else:
        values = {"file": file, **fields(outcome)}
    if json:
        print_json(values)
    else:
        if header:
            print(*_COLUMNS, sep="\t")
        print(*("-" if values.get(column) is None else values[column] for column in _COLUMNS), sep="\t")
    sys.stdout.flush()
