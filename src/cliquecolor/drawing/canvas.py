"""Scenes on Matplotlib axes, and figures in files. This module alone imports Matplotlib."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from cliquecolor.drawing.paint import FACE, INK, OUTLINE, SHADE, STROKES, Picture
from cliquecolor.drawing.scene import Disc, Scene

try:
    import matplotlib
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import Circle, FancyBboxPatch, Patch, RegularPolygon
except ImportError:
    raise ImportError("drawing needs Matplotlib; install it with: pip install 'cliquecolor[draw]'") from None

_AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}

_INCHES_PER_UNIT = 0.135
_LARGEST_PANEL = 20.0  # inches
_SMALLEST_PANEL = 4.5  # inches, of width: room for the title
_HEADER, _FOOTER = 0.45, 0.4  # inches, for the title and for one row of the legend
_LEGEND_COLUMNS = 8


def arrange(figure: Figure, scenes: Sequence[Scene], picture: Picture) -> list[Axes]:
    """Size the figure for the scenes side by side, and make axes for each."""
    sizes = [np.subtract(high, low) * _INCHES_PER_UNIT for low, high, _ in map(Scene.extent, scenes)]
    widths, heights = np.transpose([size * min(1, _LARGEST_PANEL / size.max()) for size in sizes])
    widths = widths.clip(_SMALLEST_PANEL * (not picture.bare))
    footer = _FOOTER * -(-len(picture.legend) // _LEGEND_COLUMNS)
    height = footer + heights.max() + _HEADER * (not picture.bare)
    figure.set_size_inches(widths.sum(), height)
    figure.subplots_adjust(0, footer / height, 1, (footer + heights.max()) / height, wspace=0)
    return list(figure.subplots(1, len(scenes), width_ratios=widths, squeeze=False)[0])


def render(scene: Scene, picture: Picture, ax: Axes, *, legend: bool = True) -> None:
    """Draw a scene as large as the axes allow."""
    unit = _fit(scene, ax)
    ax.add_collection(PolyCollection(scene.faces, facecolors=FACE, alpha=0.17, linewidths=0, zorder=0))
    for weight, (color, width) in STROKES.items():
        curves = [line.points() for line in scene.lines if line.weight == weight]
        strokes = LineCollection(curves, colors=color, linewidths=width * unit, capstyle="round", zorder=1)
        ax.add_collection(strokes)
    for (x, y), (right, top), hides_lines in scene.boxes:
        box = FancyBboxPatch((x, y), right - x, top - y, "round,pad=0,rounding_size=1.2")
        box.set(facecolor=SHADE, edgecolor=OUTLINE, linewidth=0.08 * unit, zorder=2 if hides_lines else 0)
        ax.add_patch(box)
    for disc in scene.discs:
        _add_vertex(disc, scene, picture, ax, unit)
    for (x, y), text in scene.notes:
        ax.text(x, y, text, size=unit, ha="right", va="center", color=INK, style="italic", **_AS_TYPED)
    ax.set_title(scene.title, size=11, color=INK, **_AS_TYPED)
    if legend and picture.legend:
        _add_legend(picture, ax)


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


def _add_vertex(disc: Disc, scene: Scene, picture: Picture, ax: Axes, unit: float) -> None:
    look, label = picture.look(disc.vertex), scene.labels[disc.vertex]
    shape: Patch = Circle(disc.at, 1)
    if look.corners:
        shape = RegularPolygon(disc.at, look.corners, radius=look.radius, orientation=np.radians(look.turn))
    shape.set(facecolor=look.fill, edgecolor=INK, linewidth=picture.rim(disc.vertex) * unit, zorder=3)
    ax.add_artist(shape)
    text = ax.text(*disc.at, label, ha="center", color=INK, zorder=4, **_AS_TYPED)
    if scene.label_width:
        text.set(y=disc.at[1] - 1.3, va="top", size=0.9 * unit, rotation=90 * scene.vertical_labels)
        text.set_bbox({"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5})
    else:
        text.set(va="center_baseline", size=unit * (1 if len(label) < 3 else 0.8), color=look.ink)


def _add_legend(picture: Picture, ax: Axes) -> None:
    keys = [
        Line2D([], [], ls="", ms=10, marker=(corners, 0, turn) if corners else "o", mfc=fill, mec=INK)
        for _, (fill, corners, turn) in picture.legend
    ]
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": _LEGEND_COLUMNS}
    labels = [name.replace("$", r"\$") for name, _ in picture.legend]
    ax.legend(keys, labels, frameon=False, handletextpad=0, columnspacing=0.6, fontsize=9, **place)


def export(picture: Picture, format: str) -> bytes:
    """The scenes side by side, as a file that holds no date, and in SVG holds its text as text."""
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "cliquecolor", "pdf.fonttype": 42}
    dates = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    contents = io.BytesIO()
    with matplotlib.rc_context(settings):
        figure = Figure()
        for i, ax in enumerate(arrange(figure, picture.scenes, picture)):
            render(picture.scenes[i], picture, ax, legend=not i)
        figure.savefig(contents, format=format, dpi=150, facecolor="white", metadata=dates.get(format))
    return contents.getvalue()
