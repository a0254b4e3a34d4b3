"""Clique-width expressions as text (`.cw`): a header, and then one operation a line, in postfix order.

    clique-width expression 1
    create a 1
    create "b c" 2    # a name with spaces is a JSON string
    union
    join 1 2
    relabel 2 1

`create` puts a graph on a stack, `union` replaces the top two by one, and the others act on the top one.
"""

import json
import re
from collections.abc import Hashable

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.expression import Expression
from cliquecolor.decompositions.expression.evaluation import Step
from cliquecolor.formats.text.words import spellings

_HEADER = "clique-width expression"
_VERSION = "1"
_BARE = r'[^\s"#]+'
_WORD = re.compile(rf'{_BARE}|"(?:[^"\\]++|\\.)*+"?|#.*')
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
# For each operation: how it is written, and how many graphs it takes from the stack.
_OPERATIONS = {
    "create": ("create VERTEX LABEL", 0),
    "union": ("union", 2),
    "join": ("join LABEL LABEL", 1),
    "relabel": ("relabel LABEL LABEL", 1),
}


def parse(text: str, source: str | None = None) -> Expression:
    lines = ([word for word in _WORD.findall(line) if word[0] != "#"] for line in text.split("\n"))
    rows = ((number, words) for number, words in enumerate(lines, 1) if words)
    line, header = next(rows, (None, []))
    if header[:-1] != _HEADER.split():
        cause = f"expected the line '{_HEADER} {_VERSION}'"
        raise InputError(cause if header else f"the file is empty; {cause}", source, line)
    if header[-1] != _VERSION:
        cause = f"this is version {header[-1][:20]} of the format, and only {_VERSION} can be read"
        raise InputError(cause, source, line)
    steps, depth = [], 0
    for number, words in rows:
        try:
            steps.append(_step(words, depth))
        except InputError as error:
            raise InputError(error.cause, source, number) from None
        depth += 1 - _OPERATIONS[words[0]][1]
    if depth > 1:
        raise InputError(f"the expression ends with {depth} separate graphs; a union is missing", source)
    if all(_INTEGER.fullmatch(name) for operation, name, _ in steps if operation == "create"):
        steps = [("create", int(step[1]), step[2]) if step[0] == "create" else step for step in steps]
    return Expression(steps, source)


def _step(words: list[str], depth: int) -> Step:
    """The step on one line, given the number of graphs on the stack."""
    operation = words[0]
    if operation not in _OPERATIONS:
        raise InputError(f"expected create, union, join or relabel, but found {operation[:40]!r}")
    form, operands = _OPERATIONS[operation]
    if len(words) != len(form.split()):
        raise InputError(f"expected '{form}'")
    if depth < operands:
        raise InputError(f"{operation} needs {'two graphs' if operands == 2 else 'a graph'} before it")
    if operation == "union":
        return "union", None, None
    if operation == "create":
        return "create", _name(words[1]), _label(words[2])
    if operation == "join" and words[1] == words[2]:
        raise InputError("a join needs two different labels")
    return operation, _label(words[1]), _label(words[2])


def _name(word: str) -> str:
    try:
        return str(json.loads(word)) if word[0] == '"' else word
    except ValueError:
        raise InputError(f"the quoted name {word[:40]} is not a JSON string") from None


def _label(word: str) -> int:
    if not _INTEGER.fullmatch(word) or int(word) < 1:
        raise InputError(f"a label is an integer from 1, not {word[:40]!r}")
    return int(word)


def _quoted(name: Hashable) -> str:
    text = str(name)
    return text if re.fullmatch(_BARE, text) and text.isprintable() else json.dumps(text)


def dumps(expression: Expression) -> str:
    spellings(expression.names)
    lines = ("union\n" if op == "union" else f"{op} {_quoted(i)} {j}\n" for op, i, j in expression.steps)
    return f"{_HEADER} {_VERSION}\n" + "".join(lines)
