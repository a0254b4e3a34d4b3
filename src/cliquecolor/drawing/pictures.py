"""What to draw for a graph, a coloring, a decomposition or a reduction, and where to."""

from __future__ import annotations

import os
from collections.abc import Hashable
from functools import partial
from itertools import chain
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
from cliquecolor.drawing.decomposition_scene import decomposition_scene
from cliquecolor.drawing.graph_scene import graph_scene, witness_scene
from cliquecolor.drawing.reduction_scene import reduction_scene
from cliquecolor.drawing.scene import MAX_EDGES, MAX_VERTICES, Scene, labels, require_visible_graph
from cliquecolor.formats.text.document import PathLike, extension
from cliquecolor.reductions.reduction import Reduction

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("svg", "png", "pdf")
_LONGEST_LIST = 16  # letters of a clique's names in a title


class Picture(NamedTuple):
    scenes: list[Scene]  # that of the graph, then that of the decomposition if there is one
    colors: dict[int, Hashable]
    clique: list[int]  # the vertices that are marked: a monochromatic forbidden set, a witness, or none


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
    ax: Axes | None = None,
    seed: int | None = 0,
    timeout: float | None = None,
) -> Axes:
    """Draw a graph, or a reduction by roles, on Matplotlib axes, and return them.

    If the coloring leaves a forbidden set monochromatic, one is marked. With `decomposition`, that is drawn
    in place of the graph. Without `ax`, a new pyplot figure of a fitting size is made.

    A `witness` is marked with its sets, or with `alone` is drawn without the rest of the graph.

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
    work = partial(compose, graph, coloring, decomposition, seed, limits, cliques, shown)
    scenes, colors, clique = limits.run(work)
    paint = canvas.Paint(colors, clique)
    if ax is None:
        from matplotlib import pyplot

        [ax] = canvas.arrange(pyplot.figure(), scenes[-1:], paint)
    canvas.render(scenes[-1], paint, ax)
    return ax


def compose(
    subject: GraphLike | Reduction[Any],
    coloring: AnyColoring | None,
    decomposition: object,
    seed: int | None,
    limits: Limits,
    cliques: Kind = MAXIMAL,
    witness: Shown | None = None,
) -> Picture:
    graph = as_input(subject)
    colors = {} if coloring is None else labels_by_vertex(coloring, graph)
    if witness:
        if decomposition is not None:
            raise InputError("a picture shows a witness or a decomposition, not both")
        return _with_witness(graph, colors, witness, seed)
    family = Family.of(make_problem(graph, None, cliques=cliques))
    require_visible_graph(graph)
    beside = [] if decomposition is None else [decomposition_scene(graph, decomposition, limits)]
    clique = _offending_clique(family, colors, limits)
    if isinstance(subject, Reduction):
        scene = reduction_scene(subject, clique)
    else:
        scene = graph_scene(family, clique, seed, limits)
    if coloring is not None and (clique or not scene.title):
        scene.title = _verdict(family, colors, clique)
    return Picture([scene, *beside], colors, clique)


def _with_witness(graph: Graph, colors: dict[int, Hashable], witness: Shown, seed: int | None) -> Picture:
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
    scene = witness_scene(graph, sets, witness.alone, seed)
    scene.title = f"A witness: {len(vertices)} vertices in {len(sets)} forbidden sets"
    return Picture([scene], colors, [] if witness.alone else vertices)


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
        raise InputError("the name of a picture must end in .svg, .png or .pdf", os.fspath(path))
    try:
        import cliquecolor.drawing.canvas  # noqa: F401
    except ImportError as error:
        raise InputError(str(error)) from None
    return format


def encode(picture: Picture, format: str) -> bytes:
    """The picture as the contents of a file."""
    from cliquecolor.drawing import canvas

    return canvas.export(picture.scenes, canvas.Paint(picture.colors, picture.clique), format)
