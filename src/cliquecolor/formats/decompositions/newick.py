"""Rooted branch decompositions in the Newick format, with vertex names at the leaves: `((1,2),(3,4));`

Branch lengths, names of inner nodes and [comments] are skipped. A node with more than two children becomes
a caterpillar over them, from left to right. An underscore stays an underscore.
"""

import re

import numpy as np

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.formats.text.document import excerpt
from cliquecolor.formats.text.words import NUMBER, spellings

_BARE = r"[^\s()\[\]',:;]+"
_NAME = rf"{_BARE}|'(?:[^']++|'')*+'"
_TOKEN = re.compile(rf"(?P<skip>\s+|\[[^\]]*+\])|(?P<name>{_NAME})|(?P<length>:\s*(?:{_BARE})?)|(?P<mark>.)")
_NOT_IN_NEWICK = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufeff]")  # it has no escapes
_STRAY = {"'": "a quote is never closed", "[": "a comment is never closed", "]": "a ] closes no comment"}


def parse(text: str, source: str | None = None) -> BranchDecomposition:
    """Until the number of leaves is known, merge i is the node ~i."""
    names: list[str] = []
    pairs: list[tuple[int, int]] = []
    unclosed: list[int | None] = []  # for each open parenthesis, its children so far as one node
    node, last, position = None, "", 0  # the subtree that has just ended, and the token before

    def error(found: str) -> InputError:
        expected = "a vertex name" if node is None else "a comma or )" if unclosed else "the end"
        expected = "a number as a branch length" if found[:1] == ":" and node is not None else expected
        cause = f"expected {expected} in the Newick tree, but found {excerpt(found) if found else 'the end'}"
        return InputError(_STRAY.get(found, cause), source, text.count("\n", 0, position) + 1)

    for match in filter(lambda match: match.lastgroup != "skip", _TOKEN.finditer(text)):
        token, position, is_name = match[0], match.start(), match.lastgroup == "name"
        is_length = token[0] == ":" != last[:1] and NUMBER.fullmatch(token[1:].strip())
        is_note = node is not None and (is_length or (is_name and last == ")"))
        if last == ";":
            raise error(token)
        if node is None and token == "(":
            unclosed.append(None)
        elif node is None and is_name:
            node = len(names)
            names.append(token[1:-1].replace("''", "'") if token[0] == "'" else token)
        elif node is not None and unclosed and token in (",", ")"):
            if (earlier := unclosed.pop()) is not None:
                pairs.append((earlier, node))
                node = -len(pairs)
            if token == ",":
                unclosed.append(node)
                node = None
        elif not (is_note or (token == ";" and not unclosed)):
            raise error(token)
        last = token
    if unclosed or not last:
        raise error("")
    merges = np.array(pairs, np.int32).reshape(-1, 2)
    merges[merges < 0] = len(names) + ~merges[merges < 0]
    return BranchDecomposition(names, merges, source)


def _quoted(text: str) -> str:
    # Other programs read a bare underscore as a space. A lone leaf must not pass for another kind of file.
    is_bare = re.fullmatch(_BARE, text) and "_" not in text and not text.startswith(("BZh", "#", "%"))
    return text if is_bare else "'" + text.replace("'", "''") + "'"


def dumps(decomposition: BranchDecomposition) -> str:
    n, merges = len(decomposition.names), decomposition.merges.tolist()
    names, pieces = spellings(decomposition.names, _NOT_IN_NEWICK), []
    pending: list[int | str] = [";\n", 2 * n - 2] if n else [";\n"]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif item < n:
            pieces.append(_quoted(names[item]))
        else:
            r, s = merges[item - n]
            pending += [")", s, ",", r, "("]
    return "".join(pieces)
