"""How a picture looks, in every format. Widths are in units of the scene."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from cliquecolor.core.colorings import are_numbered
from cliquecolor.core.errors import InputError
from cliquecolor.drawing.scene import Scene, labels

# After the hues of Okabe and Ito, for readers who are color-blind. Each has its own lightness, for gray.
PALETTE = ("#E69F00", "#0072B2", "#F0E442", "#5A0F3A", "#20A070", "#88CCEE", "#8C2D04", "#111111")
_DARK = {"#0072B2", "#5A0F3A", "#20A070", "#8C2D04", "#111111"}
_SHAPES = ((0, 0), (4, 45), (4, 0), (6, 0), (3, 0))  # corners and turn; each takes the palette anew
INK, PAPER, SHADE, OUTLINE, FACE = "#222222", "#FFFFFF", "#EEF1F5", "#AAB2BD", "#7F8FA6"
_FAINT, _PLAIN = "#ADB4BC", "#5F6873"
STROKES = {"faint": (_FAINT, 0.07), "plain": (_PLAIN, 0.11), "strong": (INK, 0.2), "marked": (INK, 0.45)}


class Look(NamedTuple):
    fill: str = PAPER
    corners: int = 0  # of a circle, none
    turn: int = 0  # degrees, from a corner at the top

    @property
    def radius(self) -> float:
        return 0.8 + 1.8 / self.corners if self.corners else 1

    @property
    def ink(self) -> str:
        return PAPER if self.fill in _DARK else INK


class Picture:
    """The scene of a graph, perhaps that of its decomposition, and the look of each color.

    The `marked` vertices are those of a monochromatic forbidden set or of a witness.
    """

    def __init__(self, scenes: list[Scene], colors: dict[int, Any], marked: list[int], bare: bool) -> None:
        self.scenes = [replace(scene, title="") if bare else scene for scene in scenes]
        self._colors, self.marked, self.bare = colors, marked, bare
        used = list(set(colors.values()))
        used.sort(key=lambda c: (c, "") if isinstance(c, int) else (math.inf, repr(c)))
        looks = [Look(fill, *shape) for shape in _SHAPES for fill in PALETTE]
        if len(used) > len(looks):
            raise InputError(f"{len(used)} colors are too many to tell apart; the limit is {len(looks)}")
        # Then a color looks the same in all pictures.
        plain = are_numbered(used) and max(used, default=0) <= len(PALETTE)
        self._looks = {color: looks[color - 1 if plain else rank] for rank, color in enumerate(used)}
        self.legend = [] if bare else list(zip(labels(used), self._looks.values(), strict=True))

    def look(self, vertex: int) -> Look:
        return self._looks[self._colors[vertex]] if vertex in self._colors else Look()

    def rim(self, vertex: int) -> float:
        return 0.35 if vertex in self.marked else 0.08
