"""DIMACS CNF: a line `p cnf VARIABLES CLAUSES`, then clauses as literals, each clause closed by 0."""

import re
from typing import NamedTuple

from cliquecolor.formats.text.document import Document, Source, excerpt, read_document
from cliquecolor.reductions.formula import Formula

_COMMENT = re.compile(r"^\s*[cC]|\s[cC](?!\S)|[#%]|//")
_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_LITERAL = re.compile(r"[-+]?0{0,18}[1-9][0-9]{0,17}|0{1,18}")
_CLOSING = re.compile(r"\s*%[\s0]*")  # SATLIB ends a file with % and 0


class _Header(NamedTuple):
    variables: int
    clauses: int
    line: int


def read_cnf(path: Source) -> Formula:
    """Read a formula in DIMACS CNF, for `cliquecolor.reductions`.

    >>> read_cnf("examples/small.cnf")
    <Formula with 4 variables and 4 clauses>
    """
    return parse(read_document(path))


def parse(document: Document) -> Formula:
    header = None
    clauses: list[list[int]] = []
    clause: list[int] = []
    closed = False
    for number, line in document.lines():
        closed |= bool((header or clauses) and _CLOSING.fullmatch(line))
        text = _COMMENT.split(line, maxsplit=1)[0].strip()
        if text[:1] in ("p", "P"):
            if header or clauses or clause:
                raise document.error("the `p` line must come once, before the clauses", number)
            header = _header(text, document, number)
            continue
        for literal in _literals(text, document, number):
            if closed and literal:
                raise document.error("a clause follows the closing %", number)
            if literal:
                clause.append(literal)
            elif not closed:
                clauses.append(clause)
                clause = []
    if header is None and not clauses:
        raise document.error("this is not DIMACS CNF: it has no `p cnf` line and no clause that ends in 0")
    if clause:
        clauses.append(clause)
    if header is None:
        document.warn("the `p cnf` line is missing")
        return Formula(clauses)
    return _as_announced(clauses, header, document)


def _header(text: str, document: Document, number: int) -> _Header:
    match = _HEADER.fullmatch(text)
    if match is None:
        raise document.error(f"expected `p cnf VARIABLES CLAUSES`, not {excerpt(text)}", number)
    return _Header(int(match[1]), int(match[2]), number)


def _literals(text: str, document: Document, number: int) -> list[int]:
    words = text.replace("\N{MINUS SIGN}", "-").split()
    for word in words:
        if not _LITERAL.fullmatch(word):
            raise document.error(f"expected a literal such as 3 or -3, or 0, not {excerpt(word)}", number)
    return list(map(int, words))


def _as_announced(clauses: list[list[int]], header: _Header, document: Document) -> Formula:
    """The formula, unless clauses are missing: a file that is cut short could change the answer."""
    counts = f"the number of clauses is {len(clauses)}, but the header says {header.clauses}"
    if len(clauses) < header.clauses:
        raise document.error(f"{counts}; is the file cut short, or is a closing 0 missing?", header.line)
    if len(clauses) == header.clauses + 1 and not clauses[-1]:
        document.warn("the 0 after the announced clauses was not read as an empty clause", document.last_line)
        clauses.pop()
    elif len(clauses) > header.clauses:
        document.warn(f"{counts}; all were read", header.line)
    used = max((abs(literal) for clause in clauses for literal in clause), default=0)
    if used > header.variables:
        document.warn(f"the variable {used} occurs, but the header says {header.variables}", header.line)
    return Formula(clauses, max(used, header.variables))
