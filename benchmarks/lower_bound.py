"""The time of the treewidth method against the width, on formulas reduced to q = 2, 3 and 4 colors.

The paper's algorithm takes q^width, and its reductions show that no smaller base is to be had. In these
formulas every two variables share a clause, so the width grows with the variables, and an assignment is
planted, so no table becomes empty before the end.
"""

import itertools
import random
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from benchmarks import harness
from cliquecolor import reductions
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from cliquecolor.drawing.paint import PALETTE

PLOT = Path(__file__).parents[1] / "docs" / "images" / "lower-bound.png"
FEWEST_VARIABLES = {2: 22, 3: 11, 4: 9}
FITTED_POINTS = 4  # the widest; below them the work per vertex hides the tables


class Point(NamedTuple):
    variables: int
    vertices: int
    width: int
    seconds: float


def planted_formula(variables):
    rng = random.Random(variables)
    true = [rng.choice((x, -x)) for x in range(1, variables + 1)]
    return [(a, rng.choice((b, -b))) for a, b in itertools.combinations(true, 2)]


def measure(q, variables):
    reduction = reductions.sat(planted_formula(variables), q, group_size=1)
    graph, limits = reduction.graph, Limits(threads=1)
    decomposition = find_tree_decomposition(graph, limits, seconds=2)
    seconds, colors = harness.timed(lambda: harness.tables(graph, decomposition, q, limits), repeat=2)
    reduction.to_solution(dict(enumerate(colors.tolist(), 1)))  # raises unless it satisfies the formula
    return Point(variables, graph.n, decomposition.width, seconds)


def series(q, longest):
    """One point for each width, until the next would take too long or not fit."""
    points = {}
    for variables in itertools.count(FEWEST_VARIABLES[q]):
        try:
            point = measure(q, variables)
        except MemoryLimitError:
            break
        points[point.width] = point
        if point.seconds * q > longest and len(points) > 1:
            break
    return [points[width] for width in sorted(points)]


def fit(points):
    """The slope and the intercept of log(seconds) against the width."""
    widest = points[-FITTED_POINTS:]
    return np.polyfit([point.width for point in widest], np.log([point.seconds for point in widest]), 1)


def plot(results, path):
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    ax = figure.subplots()
    for (q, points), color, marker in zip(results.items(), PALETTE, "os^", strict=False):
        _, _, widths, seconds = zip(*points, strict=True)
        line = fit(points)
        ax.plot(widths, seconds, marker, color=color, label=f"q = {q}: fitted base {np.exp(line[0]):.2f}")
        ax.plot(widths[-FITTED_POINTS:], np.exp(np.polyval(line, widths[-FITTED_POINTS:])), color=color)
    ax.set(xlabel="width of the tree decomposition", ylabel="seconds, one thread", yscale="log")
    ax.locator_params(axis="x", integer=True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False, handletextpad=0, columnspacing=1)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=150)


def satlib_rows(corpus):
    """SATLIB names its satisfiable formulas uf, and the others uuf."""
    for path in sorted(corpus.glob("formats/cnf/*.cnf")):
        tables = [(k, "treewidth") for k in FEWEST_VARIABLES] if path.name.startswith("uf20-") else []
        for k, method in [(2, "sat"), *tables]:
            command = [*harness.CLIQUECOLOR, "reduce", "sat", path, "-k", k, "--solve", "--method", method]
            run = harness.run_process(command, limit=60)
            expected = "s UNSATISFIABLE" if path.name.startswith("uuf") else "s SATISFIABLE"
            answer = run.output.partition("\n")[0]
            yield path.name, k, method, answer, "yes" if answer == expected else "NO", run.seconds


def main():
    parser = harness.parser(__doc__)
    parser.add_argument("--longest", type=float, default=10, help="about the most seconds for one instance")
    parser.add_argument("--plot", type=Path, default=PLOT, help="where the plot goes")
    options = parser.parse_args()
    results = {q: series(q, options.longest) for q in FEWEST_VARIABLES}
    rows = ((q, *point) for q, points in results.items() for point in points)
    harness.print_table("Reduced formulas", ("q", *Point._fields), rows)
    bases = ((q, f"{np.exp(fit(points)[0]):.2f}") for q, points in results.items())
    harness.print_table(f"The base, fitted to the {FITTED_POINTS} widest", ("q", "base"), bases)
    plot(results, options.plot)
    if options.corpus:
        header = ("formula", "k", "method", "answer", "right", "seconds")
        harness.print_table("SATLIB through `reduce sat --solve`", header, satlib_rows(options.corpus))


if __name__ == "__main__":
    main()
