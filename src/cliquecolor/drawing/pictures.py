"""What to draw for a graph, a coloring, a decomposition or a reduction, and where to."""

from __future__ import annotations

import os
from collections.abc import Hashable
from functools import partial
from itertools import chain, permutations
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cliquecolor.api.files import Decomposition
from cliquecolor.api.inputs import make_problem
from cliquecolor.cliques.family import Family
from cliquecolor.cliques.hypergraph import as_input
from cliquecolor.core.arguments import flag
from cliquecolor.core.colorings import AnyColoring, labels_by_vertex
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Kind
from cliquecolor.drawing import tikz
from cliquecolor.drawing.graph_scene import Layout, graph_scene
from cliquecolor.drawing.paint import Picture
from cliquecolor.drawing.reduction_scene import reduction_scene
from cliquecolor.drawing.scene import MAX_EDGES, MAX_VERTICES, Scene, Weight, labels, require_visible_graph
from cliquecolor.formats.text.document import PathLike, extension
from cliquecolor.reductions.reduction import Reduction

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("svg", "png", "pdf", "tex")
_CROWDED = 200  # edges
_LONGEST_LIST = 16  # letters of a clique's names in a title


class Shown(NamedTuple):
    """A witness, by its names."""

    vertices: list[Any]
    sets: list[list[Any]]
    alone: bool


def draw(
    graph: GraphLike | Reduction[Any],
    coloring: AnyColoring | None = None,
    *,
    cliques: str | int = "maximal",
    decomposition: Decomposition | None = None,
    witness: Any = None,
    alone: bool = False,
    pos: Layout | None = None,
    bare: bool = False,
    ax: Axes | None = None,
    seed: int | None = 0,
    timeout: float | None = None,
) -> Axes:
    """Draw a graph, or a reduction by roles, on Matplotlib axes, and return them.

    If the coloring leaves a forbidden set monochromatic, one is marked. With `decomposition`, that is drawn
    in place of the graph. Without `ax`, a new pyplot figure of a fitting size is made.

    A `witness` is marked with its sets, or with `alone` is drawn without the rest of the graph. `pos` is
    "circular", or maps each vertex to its x and y. A `bare` picture has no title and no legend.

    >>> import networkx as nx
    >>> from matplotlib.figure import Figure
    >>> draw(nx.path_graph("abc"), {"a": 1, "b": 1, "c": 2}, ax=Figure().subplots()).get_title()
    'The maximal clique {a, b} is monochromatic'
    """
    from cliquecolor.drawing import canvas

    limits = Limits(timeout)
    if ax is not None and not hasattr(ax, "add_collection"):
        raise InputError(f"expected axes of Matplotlib, not {type(ax).__name__}")
    if witness is not None and not (hasattr(witness, "witness") and hasattr(witness, "cliques")):
        raise InputError(f"expected what `witness` returns, not {type(witness).__name__}")
    shown = None if witness is None else Shown(witness.witness, witness.cliques, flag(alone, "alone"))
    layout, bare = "auto" if pos is None else pos, flag(bare, "bare")
    work = partial(compose, graph, coloring, decomposition, seed, limits, cliques, shown, layout, bare)
    picture = limits.run(work)
    if ax is None:
        from matplotlib import pyplot

        [ax] = canvas.arrange(pyplot.figure(), picture.scenes[-1:], picture)
    canvas.render(picture.scenes[-1], picture, ax)
    return ax


def compose(
    subject: GraphLike | Reduction[Any],
    coloring: AnyColoring | None,
    decomposition: object,
    seed: int | None,
    limits: Limits,
    cliques: Kind = MAXIMAL,
    witness: Shown | None = None,
    pos: Layout = "auto",
    bare: bool = False,
) -> Picture:
    graph = as_input(subject)
    colors = {} if coloring is None else labels_by_vertex(coloring, graph)
    if witness:
        if decomposition is not None:
            raise InputError("a picture shows a witness or a decomposition, not both")
        scene, colors, marked = _with_witness(graph, colors, witness, pos, seed)
        return Picture([scene], colors, marked, bare)
    family = Family.of(make_problem(graph, None, cliques=cliques))
    require_visible_graph(graph)
    beside = []
    if decomposition is not None:
        from cliquecolor.drawing.decomposition_scene import decomposition_scene  # and with it networkx

        beside.append(decomposition_scene(graph, decomposition, limits))
    clique = _offending_clique(family, colors, limits)
    if isinstance(subject, Reduction) and pos == "auto":
        scene = reduction_scene(subject, clique)
    else:
        usual: Weight = "faint" if graph.m > _CROWDED else "plain"
        shaded = _few_cliques(family, limits) if graph.m <= _CROWDED else []
        scene = graph_scene(graph, lambda u, v: "marked" if {u, v} <= {*clique} else usual, shaded, pos, seed)
    if coloring is not None and (clique or not scene.title):
        scene.title = _verdict(family, colors, clique)
    return Picture([scene, *beside], colors, clique, bare)


def _with_witness(
    graph: Graph, colors: dict[int, Hashable], witness: Shown, pos: Layout, seed: int | None
) -> tuple[Scene, dict[int, Hashable], list[int]]:
    """The edges in none of its sets are faint."""
    number = partial(graph.vertex, holder="the witness")
    sets = [list(map(number, members)) for members in witness.sets]
    vertices = sorted({*map(number, witness.vertices), *chain.from_iterable(sets)})
    if any(not set(members) <= {v, *graph.neighbors(v).tolist()} for members in sets for v in members):
        raise InputError("a set of the witness is no clique of the graph", graph.source)
    if witness.alone:
        place = {v: i for i, v in enumerate(vertices)}
        graph, sets = graph.induced(np.array(vertices, np.int64)), [[place[v] for v in row] for row in sets]
        colors = {place[v]: color for v, color in colors.items() if v in place}
    elif graph.n > MAX_VERTICES or graph.m > MAX_EDGES:
        advice = "draw the witness alone, with --alone or alone=True"
        raise InputError(f"the graph is too large to draw; {advice}", graph.source)
    require_visible_graph(graph)
    pairs = {pair for members in sets for pair in permutations(members, 2)}
    own: Weight = "plain" if witness.alone else "strong"
    large = [members for members in sets if len(members) > 2]
    shaded = large if len(large) <= 2 * graph.n else []
    scene = graph_scene(graph, lambda u, v: own if (u, v) in pairs else "faint", shaded, pos, seed)
    scene.title = f"A witness: {len(vertices)} vertices in {len(sets)} forbidden sets"
    return scene, colors, [] if witness.alone else vertices


def _few_cliques(family: Family, limits: Limits) -> list[list[int]]:
    """The forbidden sets of three or more vertices, unless shading them all would hide them."""
    cliques, finished = family.find(limits, cap=family.graph.m + family.graph.n + 1)
    large = cliques.select(cliques.sizes > 2)
    return large.tolist() if finished and len(large) <= family.graph.n else []


def _offending_clique(family: Family, colors: dict[int, Hashable], limits: Limits) -> list[int]:
    if not colors:
        return []
    classes: dict[Hashable, int] = {}  # a vertex without a color is a class of its own
    numbers = [classes.setdefault(colors.get(v, object()), len(classes) + 1) for v in range(family.graph.n)]
    return family.violation(np.array(numbers, np.int32), limits) or []


def _verdict(family: Family, colors: dict[int, Hashable], clique: list[int]) -> str:
    graph = family.graph
    if clique:
        names = ", ".join(labels(graph.names[v] for v in clique))
        which = f"{family.noun} {{{names}}}" if len(names) <= _LONGEST_LIST else f"marked {family.noun}"
        return f"The {which} is monochromatic"
    if len(colors) < graph.n:
        return f"A partial coloring: {len(colors)} of {graph.n} vertices"
    used = len(set(colors.values()))
    return f"A {'' if graph.is_primal else 'clique '}coloring with {used} color{'s' * (used != 1)}"


def picture_format(path: PathLike) -> str:
    """The format for this file, SVG for standard output. Raises if no picture can be drawn to it."""
    format = "svg" if path == "-" else extension(path).lstrip(".")
    if format not in FORMATS:
        raise InputError("the name of a picture must end in .svg, .png, .pdf or .tex", os.fspath(path))
    try:
        if format != "tex":
            import cliquecolor.drawing.canvas  # noqa: F401
    except ImportError as error:
        raise InputError(str(error)) from None
    return format


def encode(picture: Picture, format: str) -> bytes:
    """The picture as the contents of a file."""
    if format == "tex":
        return tikz.export(picture)
    from cliquecolor.drawing import canvas

    return canvas.export(picture, format)
