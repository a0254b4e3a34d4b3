"""What people call the columns of a table, and which two of those hold the edges."""

import re

from cliquecolor.formats.tabular.rows import Row, is_number

MISSING = {"na", "nan", "null", "none", "inf"}

_NEIGHBORS = re.compile(r"(?i).*(?:neighbou?r|adjacen|friends|connections|targets|links).*")
_NOUNS = r"(?:node|vertex|id|name|label|index|user)*"
_ENDS = [  # the surest first
    (re.compile(f"{_NOUNS}(?:{tail}){_NOUNS}"), re.compile(f"{_NOUNS}(?:{head}){_NOUNS}"))
    for tail, head in [
        ("source|src", "target|tgt|trg|dst|dest|destination"),
        ("from|von", "to|nach"),
        ("origin|sender|tail|parent", "destination|dest|receiver|recipient|head|child"),
    ]
]
_NUMBERED = re.compile(r"(.*[^\W\d_])(?:[\W_]*1|[\W_]+a|(?<=...)(?-i:A))", re.IGNORECASE)
_CUSTOMARY = (["u", "v"], ["i", "j"], ["start", "end"])  # likely headings, but possible vertices
_PAIRED = (*_CUSTOMARY, ["a", "b"], ["x", "y"], ["0", "1"], ["v1", "v2"])  # once known to be headings
_NO_VERTICES = re.compile(
    r"|id|index|(?:(?:hyper)?edge|set|block|group)(?:id)?|key|weight|value|cost|count|size|length|distance"
    r"|score|rating|type|label|date|time|timestamp|year"
)


def _plain(field: str) -> str:
    return re.sub(r"[\W_]", "", field.lower())


def heads_vertices(field: str) -> bool:
    """Whether a column of this name may hold vertices."""
    return not _NO_VERTICES.fullmatch(_plain(field))


def heads_neighbors(fields: list[str]) -> bool:
    return any(fields[1:]) and all(map(_NEIGHBORS.fullmatch, filter(None, fields[1:])))


def named_ends(fields: list[str]) -> tuple[int, int] | None:
    """The columns that a header calls source and target, or the like."""
    plain = [_plain(field) for field in fields]
    for patterns in _ENDS:
        tails, heads = ([i for i, name in enumerate(plain) if end.fullmatch(name)] for end in patterns)
        if tails and heads:
            named = [name.endswith(("name", "label")) for name in plain]  # ids tell vertices apart better
            return min(tails, key=named.__getitem__), min(heads, key=named.__getitem__)
    return None


def _numbered_ends(fields: list[str], body: list[Row]) -> tuple[int, int] | None:
    """Columns such as node1 and node2, or Gene A and Gene B, unless the vertices are called like that."""
    plain = [_plain(field) for field in fields]
    for i, field in enumerate(fields[:20]):
        if len(field) < 100 and (match := _NUMBERED.fullmatch(field)):
            stem = _plain(match[1])
            partner = stem + ("2" if field[-1] == "1" else "b")
            if partner in plain and not any(_plain(x).startswith(stem) for row in body for x in row.fields):
                return i, plain.index(partner)
    return None


def are_usual(fields: list[str], body: list[Row]) -> bool:
    """Whether a first row, whose words occur nowhere else, is a header of a usual kind."""
    first = list(map(_plain, fields[:2]))
    is_comment = fields[0][:1] in ("#", "%") and not any("#" in row.fields[0] for row in body)
    is_unnamed = first == ["0", "1"] and not any(is_number(x) for row in body for x in row.fields[:2])
    has_index = not fields[0] and len(fields) > 2 and any(row.fields[0] for row in body)  # of pandas
    is_named = first in _CUSTOMARY or _numbered_ends(fields, body) or heads_neighbors(fields)
    return bool((is_comment and not any(map(is_number, fields))) or is_unnamed or has_index or is_named)


def ends(fields: list[str], body: list[Row]) -> tuple[int, int] | None:
    """The two columns of the edges, if a header leaves no others."""
    if found := named_ends(fields) or _numbered_ends(fields, body):
        return found
    plain, width = list(map(_plain, fields)), max(len(row.fields) for row in body)
    if width < len(fields) or len(fields) < 2 or (width == 2 and not {"weight", "label"} & set(plain)):
        return 0, 1  # a title, or there is no choice
    columns = [i for i, name in enumerate(fields) if heads_vertices(name)]
    for i in columns:
        if plain[i : i + 2] in _PAIRED:
            return i, i + 1
    cells = [[x for row in body for x in row.fields[i : i + 1]] for i in range(len(fields))]
    for is_other in (re.compile(r"[-+]?\d*[.,]\d+").fullmatch, is_number):  # fractions go first
        columns = [i for i in columns if len(columns) < 3 or not any(map(is_other, cells[i]))]
    return (columns[0], columns[1]) if len(columns) == 2 else None
