"""The certificate of a lower bound, as text. The manual's page on proofs describes it line by line."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import IO

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import GIVEN, MAXIMAL, MAXIMUM, Kind
from cliquecolor.formats.text import literals
from cliquecolor.formats.text.document import TextStream
from cliquecolor.formats.text.words import natural, quote, split
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checker.obstruction import Obstruction, Permutation
from cliquecolor.proofs.steps import count

# The second has permutations, the third names the kind of its cliques, and the fourth has trees and cones.
VERSIONS = (1, 2, 3, 4)

_HEADER = re.compile(r"cliquecolor certificate ([0-9]{1,9})\n")
_FORMULA_HEADER = re.compile(r"p cnf ([0-9]{1,18}) ([0-9]{1,18})\n")
_MAX_COLOR = 2**31 - 1
_MOST_PERMUTATIONS = 1000  # each takes a pass over the cliques to check
_CHARACTER_BYTES = 30  # that the lines before the formula take in memory


def write(
    obstruction: Obstruction,
    trees: Iterable[Int32s],
    steps: Iterable[Int32s],
    file: IO[bytes],
    limits: Limits,
) -> None:
    """In the oldest version that can say it."""
    checksum, trees = hashlib.sha256(), iter(trees)
    first = list(islice(trees, 1))
    version = 3 if obstruction.kind != MAXIMAL else 2 if obstruction.permutations else 1
    version = 4 if first or obstruction.heights is not None else version
    rows = _obstruction_lines(obstruction, version)
    pieces: Iterable[bytes] = (f"{' '.join(map(str, words))}\n".encode() for words in rows)
    if obstruction.heights is None:
        formula = list(obstruction.batches())
        pieces = chain(
            pieces,
            [b"p cnf %d %d\n" % (obstruction.variables, sum(map(count, formula)))],
            map(literals.spell, formula),
            (b"tree %b\n" % literals.spell(tree, True)[:-1] for tree in chain(first, trees)),
            [b"drat\n"],
            map(literals.spell, steps),
        )
    for piece in pieces:
        limits.check()
        checksum.update(piece)
        file.write(piece)
    file.write(f"sha256 {checksum.hexdigest()}\n".encode())


def _obstruction_lines(obstruction: Obstruction, version: int) -> Iterator[tuple[object, ...]]:
    names = list(map(quote, obstruction.names))
    yield "cliquecolor certificate", version
    if version > 2:
        yield "cliques", obstruction.kind
    yield "lower", obstruction.k + 1
    if obstruction.heights is not None:
        yield "cones", *obstruction.heights
    else:
        yield ("symmetry", obstruction.ordered) if obstruction.lists is None else ("lists",)
    for position, name in enumerate(names):
        yield "vertex", name, *(obstruction.lists[position] if obstruction.lists else ())
    for clique in obstruction.cliques:
        yield "clique", *(names[position] for position in clique)
    for depth, image in obstruction.permutations:
        yield "permutation", depth, *(names[position] for pair in image.items() for position in pair)
    for start in range(0, len(obstruction.image), 20):
        yield "image", *(names[position] for position in obstruction.image[start : start + 20])


class Reader:
    """Reads the parts of a certificate in their order, and holds only those before the refutation.

    Raises InputError if this is no certificate that we know, and RejectedError if it is a damaged one.
    """

    def __init__(self, stream: IO[bytes], source: str, limits: Limits) -> None:
        self._text, self._source, self._limits = TextStream(stream, source), source, limits
        self._checksum = hashlib.sha256()
        self._block, self._start = self._text.block(), 0
        if not (header := _HEADER.match(self._block)):
            raise InputError("this is not a certificate, as `solve --proof` writes them", source, 1)
        self._version, self._start = int(header[1]), header.end()
        if self._version not in VERSIONS:
            cause = f"the certificate has format version {header[1]}; this release reads up to {VERSIONS[-1]}"
            raise InputError(cause, source)

    def close(self) -> None:
        self._text.close()

    def obstruction(self) -> Obstruction:
        try:
            return _parse_obstruction(self._rows(), self._version)
        except InputError as error:
            if error.line is None:  # the archive, and not the text in it
                raise
            raise RejectedError(f"line {error.line} of the certificate is damaged: {error.cause}") from None

    def expect_formula(self, variables: int, formula: Iterable[Int32s]) -> None:
        """The text must have it literal for literal."""
        mismatch = RejectedError("the formula is not the one that the cliques give")
        header, clauses = _FORMULA_HEADER.fullmatch(self._line("drat")), 0
        if not header or int(header[1]) != variables:
            raise mismatch
        for batch in formula:
            clauses += count(batch)
            if not self._skip(literals.spell(batch).decode()):
                raise mismatch
        if int(header[2]) != clauses or not self._is_at("drat\n", *["tree "] * (self._version > 3)):
            raise RejectedError("the formula does not end with `drat`, after as many clauses as it announces")

    def trees(self, vertices: int) -> Iterator[Int32s]:
        number = 0
        while (line := self._line("drat")) != "drat\n":
            tree, size, _ = literals.read(line[5:].encode(), vertices, True)
            number += 1
            if not line.startswith("tree ") or not size:
                raise RejectedError(f"tree {number} is damaged, or has a vertex that is not listed")
            yield tree

    def steps(self, variables: int) -> Iterator[Int32s]:
        done = 0
        while not self._is_at("sha256 "):
            self._limits.report(f"checking the refutation, at line {done:,}")
            steps, size, beyond = literals.read(self._block[self._start :].encode(), variables)
            if not size:
                fault = "has a variable that the formula lacks" if beyond else "is not one step of DRAT"
                raise RejectedError(f"line {done + 1} of the refutation {fault}")
            self._start, done = self._start + size, done + count(steps)
            yield steps

    def check_seal(self) -> None:
        """The last line is the checksum of the others. Soundness does not rest on it."""
        self._checksum.update(self._block[: self._start].encode())
        rest = self._block[self._start :] + self._text.block()
        if rest.strip() != f"sha256 {self._checksum.hexdigest()}":
            raise RejectedError("the certificate was changed: its checksum does not match")

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        number, size = 2, 0
        while not self._is_at("p cnf ", *["sha256 "] * (self._version > 3)):
            size += len(line := self._line("p cnf"))
            self._limits.require(_CHARACTER_BYTES * size, "reading the certificate needs {}", self._source)
            yield number, split(line[:-1], self._source, number, names=len(line))
            number += 1

    def _is_at(self, *beginnings: str) -> bool:
        return self._fill(beginnings[0].strip()) and self._block.startswith(beginnings, self._start)

    def _line(self, awaited: str) -> str:
        self._fill(awaited)
        start, self._start = self._start, self._block.find("\n", self._start) + 1 or len(self._block)
        return self._block[start : self._start]

    def _skip(self, text: str) -> bool:
        """Whether this text comes next."""
        while text and self._fill("drat"):
            part = self._block[self._start : self._start + len(text)]
            if not text.startswith(part):
                return False
            text, self._start = text[len(part) :], self._start + len(part)
        return True

    def _fill(self, awaited: str) -> bool:
        if self._start == len(self._block):
            self._limits.check()
            self._checksum.update(self._block.encode())
            self._block, self._start = self._text.block(), 0
            if not self._block:
                raise RejectedError(f"the certificate is cut short: it has no `{awaited}` line")
        return True


def _parse_obstruction(rows: Iterator[tuple[int, list[str]]], version: int) -> Obstruction:
    kind, line = (_kind(next(rows, (2, []))[1]), 3) if version > 2 else (MAXIMAL, 2)
    lower = _setting(next(rows, (line, []))[1], "lower", line)
    second = next(rows, (line + 1, []))[1]
    listed, heights, mapped = second == ["lists"], None, []
    if version > 3 and second[:1] == ["cones"]:
        heights = [_setting(["cones", word], "cones", line + 1) for word in second[1:]]
    ordered = 0 if listed or heights is not None else _setting(second, "symmetry", line + 1)
    positions: dict[str, int] = {}
    permutations: list[Permutation] = []
    lists, cliques = [], []
    for number, row in rows:
        match row:
            case ["vertex", name, *colors] if name not in positions and (listed or not colors):
                positions[name] = len(positions)
                lists.append(_colors(colors, number))
            case ["clique", *names] if names and all(map(positions.__contains__, names)):
                cliques.append([positions[name] for name in names])
            case ["permutation", depth, *names] if version > 1 and all(map(positions.__contains__, names)):
                image = {positions[u]: positions[v] for u, v in zip(names[::2], names[1::2], strict=False)}
                if 2 * len(image) != len(names):
                    raise InputError("expected different vertices, each with its image", line=number)
                if len(permutations) == _MOST_PERMUTATIONS:
                    raise InputError(f"there are over {_MOST_PERMUTATIONS:,} permutations", line=number)
                permutations.append(Permutation(_setting([row[0], depth], "permutation", number), image))
            case ["image", *names] if heights is not None and all(map(positions.__contains__, names)):
                mapped += [positions[name] for name in names]
            case _:
                raise InputError("expected a new vertex, or a clique of the vertices above", line=number)
    if ordered > len(positions):
        raise InputError("there are not so many vertices", line=line + 1)
    return Obstruction(
        lower - 1,
        list(positions),
        cliques,
        lists if listed else None,
        ordered,
        permutations,
        kind,
        heights,
        mapped,
    )


def _kind(row: list[str]) -> Kind:
    if row[:1] == ["cliques"] and row[1:] in ([MAXIMAL], [MAXIMUM], [GIVEN]):
        return row[1]
    return _setting(row, "cliques", 2)


def _setting(row: list[str], key: str, number: int) -> int:
    value = natural(row[1]) if len(row) == 2 and row[0] == key else None
    if value is None:
        raise InputError(f"expected `{key}` and a number", line=number)
    return value


def _colors(words: list[str], number: int) -> tuple[int, ...]:
    colors = tuple(natural(word) or 0 for word in words)
    if any(first >= second for first, second in pairwise((0, *colors, _MAX_COLOR + 1))):
        raise InputError("expected colors in ascending order", line=number)
    return colors
