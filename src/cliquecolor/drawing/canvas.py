"""Scenes on Matplotlib axes, and figures in files. This module alone imports Matplotlib."""

import io
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from cliquecolor.core.colorings import are_numbered
from cliquecolor.core.errors import InputError
from cliquecolor.drawing.scene import Disc, Scene

try:
    import matplotlib
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection, PatchCollection, PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import Circle, FancyBboxPatch, Patch, RegularPolygon
except ImportError:
    raise ImportError("drawing needs Matplotlib; install it with: pip install 'cliquecolor[draw]'") from None

# The palette of Okabe and Ito, which readers with any common color blindness can tell apart.
PALETTE = ("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#0072B2", "#D55E00", "#CC79A7", "#333333")
_DARK = {"#009E73", "#0072B2", "#D55E00", "#333333"}
_SHAPES = ((0, 0), (4, 45), (4, 0), (6, 0), (3, 0))  # corners and turn; each takes the palette anew
_INK, _SHADE, _OUTLINE = "#222222", "#EEF1F5", "#AAB2BD"
_STROKES = {
    "faint": ("#8A939E99", 0.07),
    "plain": ("#5F6873", 0.11),
    "strong": (_INK, 0.2),
    "marked": ("#000000", 0.45),
}
_AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}

_INCHES_PER_UNIT = 0.135
_LARGEST_PANEL = 20.0  # inches
_SMALLEST_PANEL = 4.5  # inches, of width: room for the title
_HEADER, _FOOTER = 0.45, 0.4  # inches, for the title and for one row of the legend
_LEGEND_COLUMNS = 8


class Paint:
    """The fill and the shape of each vertex, and the vertices of the clique that is marked."""

    def __init__(self, colors: Mapping[int, Any], marked: Collection[int]) -> None:
        self.colors, self.marked = colors, marked
        used = list(set(colors.values()))
        used.sort(key=lambda c: (c, "") if isinstance(c, int) else (math.inf, repr(c)))
        if len(used) > len(PALETTE) * len(_SHAPES):
            most = len(PALETTE) * len(_SHAPES)
            raise InputError(f"{len(used)} colors are too many to tell apart; the limit is {most}")
        # Then a color looks the same in all pictures.
        plain = are_numbered(used) and max(used, default=0) <= len(PALETTE)
        places = {color: color - 1 if plain else rank for rank, color in enumerate(used)}
        self.looks = {c: (PALETTE[i % len(PALETTE)], _SHAPES[i // len(PALETTE)]) for c, i in places.items()}

    def look(self, vertex: int) -> tuple[str, tuple[int, int]]:
        return self.looks[self.colors[vertex]] if vertex in self.colors else ("white", _SHAPES[0])


def arrange(figure: Figure, scenes: Sequence[Scene], paint: Paint) -> list[Axes]:
    """Size the figure for the scenes side by side, and make axes for each."""
    sizes = [np.subtract(high, low) * _INCHES_PER_UNIT for low, high, _ in map(Scene.extent, scenes)]
    sizes = [size * min(1, _LARGEST_PANEL / size.max()) for size in sizes]
    widths = [max(size[0], _SMALLEST_PANEL) for size in sizes]
    height = max(size[1] for size in sizes)
    footer = 0.1 + _FOOTER * -(-len(paint.looks) // _LEGEND_COLUMNS)
    total = np.array([sum(widths) + 0.3 * len(scenes), height + _HEADER + footer])
    figure.set_size_inches(*total)
    lefts = np.cumsum([0.15, *(width + 0.3 for width in widths)])
    places = ((left, footer, width, height) for left, width in zip(lefts, widths, strict=False))
    return [figure.add_axes(tuple(place / np.tile(total, 2))) for place in places]


def render(scene: Scene, paint: Paint, ax: Axes, *, legend: bool = True) -> None:
    """Draw a scene as large as the axes allow."""
    unit = _fit(scene, ax)
    ax.add_collection(PolyCollection(scene.faces, facecolors="#7F8FA6", alpha=0.17, linewidths=0, zorder=0))
    for weight, (color, width) in _STROKES.items():
        curves = [line.points() for line in scene.lines if line.weight == weight]
        strokes = LineCollection(curves, colors=color, linewidths=width * unit, capstyle="round", zorder=1)
        ax.add_collection(strokes)
    for (x, y), (right, top), hides_lines in scene.boxes:
        box = FancyBboxPatch((x, y), right - x, top - y, "round,pad=0,rounding_size=1.2")
        box.set(facecolor=_SHADE, edgecolor=_OUTLINE, linewidth=0.08 * unit, zorder=2 if hides_lines else 0)
        ax.add_patch(box)
    shapes = [_shape(disc, paint, unit) for disc in scene.discs]
    if shapes:
        ax.add_collection(PatchCollection(shapes, match_original=True, zorder=3))
    _write_labels(scene, paint, ax, unit)
    for (x, y), text in scene.notes:
        ax.text(x, y, text, size=unit, ha="right", va="center", color=_INK, style="italic", **_AS_TYPED)
    ax.set_title(scene.title, size=11, color=_INK, **_AS_TYPED)
    if legend and paint.looks:
        _add_legend(paint, ax)


def _fit(scene: Scene, ax: Axes) -> float:
    """Show the whole scene, and return the size of its unit in points."""
    extent = scene.extent()
    room = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    unit = float((room / np.subtract(extent.high, extent.low)).min())
    middle, reach = extent.middle, room / unit / 2
    ax.set_xlim(middle[0] - reach[0], middle[0] + reach[0])
    ax.set_ylim(middle[1] - reach[1], middle[1] + reach[1])
    ax.set_aspect("equal")
    ax.set_axis_off()
    return unit


def _shape(disc: Disc, paint: Paint, unit: float) -> Patch:
    fill, (corners, turn) = paint.look(disc.vertex)
    shape: Patch = Circle(disc.at, 1)
    if corners:
        shape = RegularPolygon(disc.at, corners, radius=0.8 + 1.8 / corners, orientation=np.radians(turn))
    outline, width = ("black", 0.35) if disc.vertex in paint.marked else (_INK, 0.08)
    shape.set(facecolor=fill, edgecolor=outline, linewidth=width * unit)
    return shape


def _write_labels(scene: Scene, paint: Paint, ax: Axes, unit: float) -> None:
    inside = not scene.label_width
    for (x, y), vertex in scene.discs:
        label = scene.labels[vertex]
        text = ax.text(x, y, label, ha="center", color=_INK, zorder=4, **_AS_TYPED)
        if inside:
            text.set(va="center_baseline", size=unit * (1 if len(label) < 3 else 0.8))
            text.set_color("white" if paint.look(vertex)[0] in _DARK else _INK)
        else:
            text.set(y=y - 1.3, va="top", size=0.9 * unit, rotation=90 * scene.vertical_labels)
            text.set_bbox({"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5})


def _add_legend(paint: Paint, ax: Axes) -> None:
    keys = [
        Line2D([], [], ls="", ms=10, marker=(corners, 0, turn) if corners else "o", mfc=fill, mec=_INK)
        for fill, (corners, turn) in paint.looks.values()
    ]
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": _LEGEND_COLUMNS}
    labels = [str(color).replace("$", r"\$") for color in paint.looks]
    ax.legend(keys, labels, frameon=False, handletextpad=0, columnspacing=0.6, fontsize=9, **place)


def export(scenes: Sequence[Scene], paint: Paint, format: str) -> bytes:
    """The scenes side by side, as a file that holds no date, and in SVG holds its text as text."""
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "cliquecolor", "pdf.fonttype": 42}
    dates = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    contents = io.BytesIO()
    with matplotlib.rc_context(settings):
        figure = Figure()
        for i, (scene, ax) in enumerate(zip(scenes, arrange(figure, scenes, paint), strict=True)):
            render(scene, paint, ax, legend=not i)
        figure.savefig(contents, format=format, dpi=150, facecolor="white", metadata=dates.get(format))
    return contents.getvalue()
