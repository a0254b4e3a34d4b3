"""DIMACS CNF: a line `p cnf VARIABLES CLAUSES`, then clauses as literals, each clause closed by 0."""

import re

from cliquecolor.formats.text.document import Document, Source, excerpt, read_document
from cliquecolor.reductions.formula import Formula

_COMMENT = re.compile(r"^\s*[cC]|\s[cC](?!\S)|[#%]|//")
_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_LITERAL = re.compile(r"[-+]?0{0,18}[1-9][0-9]{0,17}|0{1,18}")
_CLOSING = re.compile(r"\s*%[\s0]*")  # SATLIB ends a file with % and 0


def read_cnf(path: Source) -> Formula:
    """Read a formula in DIMACS CNF, for `cliquecolor.reductions`.

    >>> read_cnf("examples/small.cnf")
    <Formula with 4 variables and 4 clauses>
    """
    return parse(read_document(path))


def parse(document: Document) -> Formula:
    header, header_line, closed = None, 0, False
    clauses: list[list[int]] = []
    clause: list[int] = []
    for number, line in document.lines():
        closed |= bool((header or clauses) and _CLOSING.fullmatch(line))
        text = _COMMENT.split(line, maxsplit=1)[0].strip()
        if text[:1] in ("p", "P"):
            if header or clauses or clause:
                raise document.error("the `p` line must come once, before the clauses", number)
            if not (header := _HEADER.fullmatch(text)):
                raise document.error(f"expected `p cnf VARIABLES CLAUSES`, not {excerpt(text)}", number)
            header_line = number
            continue
        for word in text.replace("\N{MINUS SIGN}", "-").split():
            if not _LITERAL.fullmatch(word):
                raise document.error(f"expected a literal such as 3 or -3, or 0, not {excerpt(word)}", number)
            if (literal := int(word)) and closed:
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
    return _as_announced(Formula(clauses), int(header[1]), int(header[2]), document, header_line)


def _as_announced(formula: Formula, variables: int, clauses: int, document: Document, line: int) -> Formula:
    """The formula, unless clauses are missing: a file that is cut short could change the answer."""
    counts = f"the number of clauses is {len(formula.clauses)}, but the header says {clauses}"
    if len(formula.clauses) < clauses:
        raise document.error(f"{counts}; is the file cut short, or is a closing 0 missing?", line)
    if formula.clauses[clauses:] == [()]:
        document.warn("the 0 after the announced clauses was not read as an empty clause", document.last_line)
        formula.clauses.pop()
    elif len(formula.clauses) > clauses:
        document.warn(f"{counts}; all were read", line)
    if formula.variables > variables:
        document.warn(f"the variable {formula.variables} occurs, but the header says {variables}", line)
    formula.variables = max(formula.variables, variables)
    return formula
