"""The certificate of a lower bound, as text. The manual's page on proofs describes it line by line."""

import hashlib
import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.words import natural, quote, split
from cliquecolor.proofs.certificate import Certificate, Formula, Obstruction, clause_lines
from cliquecolor.proofs.checking import RejectedError

VERSION = 1

_HEADER = re.compile(r"cliquecolor certificate ([0-9]{1,9})\n")
_FORMULA_HEADER = re.compile(r"p cnf ([0-9]{1,18}) ([0-9]{1,18})")
_CLAUSES = re.compile(r"(?:(?:-?[1-9][0-9]{0,8}+ )*+0\n)*+")
_MAX_COLOR = 2**31 - 1


def dumps(certificate: Certificate) -> str:
    obstruction, formula, refutation = certificate
    body = "".join(
        (
            f"cliquecolor certificate {VERSION}\n",
            *(" ".join(map(str, words)) + "\n" for words in _obstruction_lines(obstruction)),
            f"p cnf {formula.variables} {np.count_nonzero(formula.clauses == 0)}\n",
            clause_lines(formula.clauses),
            "drat\n",
            refutation,
        )
    )
    return body + _seal(body)


def _obstruction_lines(obstruction: Obstruction) -> Iterator[tuple[object, ...]]:
    names = list(map(quote, obstruction.names))
    yield "lower", obstruction.k + 1
    yield ("symmetry", obstruction.ordered) if obstruction.lists is None else ("lists",)
    for position, name in enumerate(names):
        yield "vertex", name, *(obstruction.lists[position] if obstruction.lists else ())
    for clique in obstruction.cliques.tolist():
        yield "clique", *(names[position] for position in clique)


def _seal(body: str) -> str:
    return f"sha256 {hashlib.sha256(body.encode()).hexdigest()}\n"


def is_sealed(text: str) -> bool:
    """Whether the last line is the checksum of the others. Soundness does not rest on it."""
    body = text[: text.rfind("\nsha256 ") + 1]
    return text[len(body) :] == _seal(body)


def parse(text: str, source: str) -> Certificate:
    """Raises InputError if this is no certificate that we know, and RejectedError if it is a damaged one."""
    header = _HEADER.match(text)
    if not header:
        raise InputError("this is not a certificate, as `cliquecolor solve --proof` writes them", source, 1)
    if int(header[1]) != VERSION:
        raise InputError(
            f"the certificate has format version {header[1]}; this release reads {VERSION}", source
        )
    marks = [header.end()]
    for mark in ("p cnf ", "drat\n", "sha256 "):
        marks.append(text.find("\n" + mark, marks[-1]) + 1)
        if not marks[-1]:
            raise RejectedError(f"the certificate is cut short: it has no `{mark.strip()}` line")
    head, formula, refutation = (text[start:end] for start, end in pairwise(marks))
    try:
        obstruction = _parse_obstruction(head.split("\n")[:-1], source)
    except InputError as error:
        raise RejectedError(f"line {error.line} of the certificate is damaged: {error.cause}") from None
    return Certificate(obstruction, _parse_formula(formula), refutation.removeprefix("drat\n"))


def _parse_obstruction(lines: list[str], source: str) -> Obstruction:
    rows = [split(line, source, number, names=len(line)) for number, line in enumerate(lines, start=2)]
    lower = _setting(rows[0], "lower", 2)
    second = rows[1] if len(rows) > 1 else []
    listed = second == ["lists"]
    ordered = 0 if listed else _setting(second, "symmetry", 3)
    positions: dict[str, int] = {}
    lists, cliques = [], []
    for number, row in enumerate(rows[2:], start=4):
        match row:
            case ["vertex", name, *colors] if name not in positions and (listed or not colors):
                positions[name] = len(positions)
                lists.append(_colors(colors, number))
            case ["clique", *names] if names and all(name in positions for name in names):
                cliques.append([positions[name] for name in names])
            case _:
                raise InputError("expected a new vertex, or a clique of the vertices above", line=number)
    if ordered > len(positions):
        raise InputError("there are not so many vertices", line=3)
    return Obstruction(
        lower - 1, list(positions), Cliques.from_lists(cliques), lists if listed else None, ordered
    )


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


def _parse_formula(text: str) -> Formula:
    first, _, clauses = text.partition("\n")
    header = _FORMULA_HEADER.fullmatch(first)
    if not (header and _CLAUSES.fullmatch(clauses) and int(header[2]) == clauses.count("\n")):
        raise RejectedError("the formula is not in DIMACS form, with as many clauses as it announces")
    return Formula(int(header[1]), np.fromstring(clauses, np.int32, sep=" "))
