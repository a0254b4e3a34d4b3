"""How `enumerate` and `sample` print colorings."""

import sys
from collections.abc import Iterable

from cliquecolor.cli.console import Exit, complain
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.coloring_writers import json_template
from cliquecolor.formats.text.words import fill


def print_colorings(problem: Problem, batches: Iterable[Int32s], limits: Limits, most: int | None) -> None:
    """Print up to `most` rows of the batches as JSON Lines. If there are none, say so and exit."""
    template, printed = json_template(problem.graph.names) + "\n", 0
    for batch in batches:
        rows = batch if most is None else batch[: most - printed]
        for piece in fill(template, rows):
            limits.check()
            sys.stdout.write(piece)
        printed += len(rows)
        if printed == most:
            return
    if not printed:
        complain(f"there is no clique coloring with colors 1..{problem.k}")
        raise SystemExit(Exit.NO)
