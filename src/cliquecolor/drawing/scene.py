"""A picture as plain data, between the layouts and the formats. The unit is the radius of a vertex."""

import unicodedata
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph

Point: TypeAlias = tuple[float, float]
Weight: TypeAlias = Literal["faint", "plain", "strong", "marked"]

MAX_VERTICES = 500
MAX_EDGES = 10_000
LETTER = 0.62  # the width of an average letter
_LONGEST_NAME = 80
_FITS_INSIDE = 3  # letters


class Disc(NamedTuple):
    at: Point
    vertex: int


class Line(NamedTuple):
    start: Point
    end: Point
    weight: Weight = "plain"
    bend: float = 0  # how far its middle swerves to the left

    def points(self, steps: int = 24) -> list[Point]:
        if not self.bend:
            return [self.start, self.end]
        start, way = complex(*self.start), complex(*self.end) - complex(*self.start)
        left, t = 1j * way / abs(way), np.linspace(0, 1, steps + 1)
        curve = start + t * way + 4 * t * (1 - t) * self.bend * left
        return [(point.real, point.imag) for point in curve.tolist()]


class Box(NamedTuple):
    low: Point
    high: Point
    hides_lines: bool = True

    @property
    def middle(self) -> Point:
        return (self.low[0] + self.high[0]) / 2, (self.low[1] + self.high[1]) / 2


class Note(NamedTuple):
    at: Point  # the middle of its right end
    text: str


@dataclass
class Scene:
    title: str
    labels: list[str]  # of each vertex
    discs: list[Disc] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    faces: list[list[Point]] = field(default_factory=list)  # shaded polygons
    vertical_labels: bool = False

    @cached_property
    def label_width(self) -> float:
        """The room that a label takes under its vertex, or 0 if all fit inside."""
        longest = max(map(len, self.labels), default=0)
        return longest * LETTER if longest > _FITS_INSIDE else 0

    def extent(self) -> Box:
        """A box around everything, with a margin."""
        outside = self.label_width > 0
        points = [corner for box in self.boxes for corner in box[:2]]
        for (x, y), vertex in self.discs:
            length = len(self.labels[vertex]) * LETTER * outside
            side, below = (0, length) if self.vertical_labels else (length / 2, 1.4 * outside)
            points += [(x - max(side, 1), y - 1 - below), (x + max(side, 1), y + 1)]
        points += [point for line in self.lines for point in line.points()]
        points += [(x - len(text) * LETTER, y) for (x, y), text in self.notes]
        xs, ys = zip(*points or [(0, 0)], strict=True)
        return Box((min(xs) - 1, min(ys) - 1), (max(xs) + 1, max(ys) + 1))


def labels(names: Iterable[Hashable]) -> list[str]:
    """The names as typed, except for control characters, which no picture format can hold."""
    texts = (str(name) for name in names)
    short = (text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME] + "..." for text in texts)
    return ["".join(map(_visible, text)) for text in short]


def _visible(letter: str) -> str:
    return ascii(letter)[1:-1] if unicodedata.category(letter) in ("Cc", "Cs", "Cn") else letter


def require_visible(what: str, source: str | None, *amounts: tuple[int, int, str]) -> None:
    """Refuse a picture in which nothing could be made out. An amount is a number, its limit and its unit."""
    for amount, limit, unit in amounts:
        if amount > limit:
            cause = f"{what} is too large to draw: it has {amount:,} {unit}, and the limit is {limit:,}"
            raise InputError(cause, source)


def require_visible_graph(graph: Graph) -> None:
    sizes = (graph.n, MAX_VERTICES, "vertices"), (graph.m, MAX_EDGES, "edges")
    require_visible("the graph", graph.source, *sizes)
