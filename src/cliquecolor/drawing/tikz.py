"""A picture as TikZ, in a file that LaTeX compiles by itself, and that a paper can also take as input."""

import re
from collections.abc import Iterator
from itertools import starmap

import numpy as np

from cliquecolor.drawing.paint import FACE, INK, OUTLINE, PAPER, SHADE, STROKES, Look, Picture
from cliquecolor.drawing.scene import Box, Point, Scene

_UNIT, _LARGEST = 8, 1440  # points
_LETTER = 6  # points, in a title
# A letter that pdfLaTeX does not know would stop it, and so gives way to its code point.
_FILE = r"""\ifdefined\tikzpicture\else
\documentclass[tikz,border=2pt]{standalone}
\begin{document}\def\cliquecolorend{\end{document}}\fi
\begin{tikzpicture}[x=%.3fpt, y=%.3fpt, line cap=round, font=\fontsize{10}{12}\selectfont, inner sep=1pt]
\def\letter#1#2{\def\TextSymbolUnavailable##1{[U+#2]}\ifdefined\Umathchar#1\else
  \ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}
%s
\end{tikzpicture}\csname cliquecolorend\endcsname
"""


def export(picture: Picture) -> bytes:
    extents = [scene.extent() for scene in picture.scenes]
    unit = min(_UNIT, _LARGEST / max(np.subtract(high, low).max() for low, high, _ in extents))
    left, rows = 0.0, list[str]()
    for scene, ((start, bottom), (end, top), _) in zip(picture.scenes, extents, strict=True):
        middle, room = (start + end) / 2, max(end - start, len(scene.title) * _LETTER / unit)
        rows += [rf"\begin{{scope}}[shift={{{_at((left + room / 2 - middle, -top))}}}]"]
        rows += _scene(scene, picture, unit)
        rows += [_node("above", (middle, top), scene.title)] * bool(scene.title)
        if picture.legend and not left:
            style = f"below, align=flush center, text width={room * unit:.0f}pt"
            rows += [rf"\node[{style}] at {_at((middle, bottom))} {{", *starmap(_key, picture.legend), "};"]
        rows += [r"\end{scope}"]
        left += room + 2
    body = "\n".join(rows)
    codes = sorted(set(re.findall("#(.{6})", body)))  # which are the names of the colors too
    colors = [rf"\definecolor{{{code}}}{{HTML}}{{{code}}}" for code in codes]
    return (_FILE % (unit, unit, "\n".join([*colors, body.replace("#", "")]))).encode()


def _scene(scene: Scene, picture: Picture, unit: float) -> Iterator[str]:
    def box(box: Box) -> str:
        style = f"fill={SHADE}, draw={OUTLINE}, rounded corners={1.2 * unit:.2f}pt"
        return rf"\path[{style}] {_at(box.low)} rectangle {_at(box.high)};"

    yield from (box(shaded) for shaded in scene.boxes if not shaded.hides_lines)
    for face in scene.faces:
        yield rf"\path[fill={FACE}, opacity=0.17] {' -- '.join(map(_at, face))} -- cycle;"
    for weight, (color, width) in STROKES.items():
        for line in (line for line in scene.lines if line.weight == weight):
            start, *controls, end = map(_at, line._replace(bend=1.5 * line.bend).points(3))
            way = f".. controls {' and '.join(controls)} .." if controls else "--"
            yield rf"\path[draw={color}, line width={width * unit:.2f}pt] {start} {way} {end};"
    yield from (box(bag) for bag in scene.boxes if bag.hides_lines)
    yield from (_shape(at, picture.look(v), picture.rim(v) * unit) for at, v in scene.discs)
    under = f"fill={PAPER}, fill opacity=0.7, text opacity=1, scale={0.09 * unit:.3f}, "
    under += "rotate=90, anchor=east" if scene.vertical_labels else "anchor=north"
    for (x, y), v in scene.discs:
        inside = f"text={picture.look(v).ink}, scale={unit * (0.1 if len(scene.labels[v]) < 3 else 0.08):.3f}"
        yield _node(*(under, (x, y - 1.3)) if scene.label_width else (inside, (x, y)), scene.labels[v])
    yield from (_node(rf"left, scale={0.1 * unit:.3f}", *note) for note in scene.notes)


def _key(name: str, look: Look) -> str:
    return rf"\tikz[x=4pt, y=4pt, baseline=-3pt]{{{_shape((0, 0), look, 0.4)}}}~{_text(name)}\hspace{{1ex}}"


def _shape(at: Point, look: Look, rim: float) -> str:
    angles = (90 + look.turn + 360 // look.corners * i for i in range(look.corners))
    corners = "".join(f"+({angle}:{look.radius:.2f}) -- " for angle in angles)
    outline = f"{corners}cycle" if corners else "circle[radius=1]"
    return rf"\path[fill={look.fill}, draw={INK}, line width={rim:.2f}pt] {_at(at)} {outline};"


def _node(style: str, at: Point, text: str) -> str:
    return rf"\node[{style}] at {_at(at)} {{{_text(text)}}};"


def _at(point: Point) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"


def _text(text: str) -> str:
    """A sign goes by its number in the typewriter font, which has them all, so none can be a command."""

    def spelled(sign: str) -> str:
        if not sign.isascii():
            return rf"\letter{{{sign}}}{{{ord(sign):04X}}}"
        return rf"\mbox{{{sign}}}" if sign in "-," else rf"\texttt{{\char{ord(sign)}}}"

    return re.sub(r"[^A-Za-z0-9 .()+=/]", lambda match: spelled(match[0]), text)
