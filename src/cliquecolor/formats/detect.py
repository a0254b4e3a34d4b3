"""Which format a file has. Its content decides, and the extension helps where content leaves a doubt."""

import re
from itertools import islice

from cliquecolor.core.errors import InputError
from cliquecolor.formats.tabular.layouts import layout, without_preamble
from cliquecolor.formats.tabular.matrix import find_shape
from cliquecolor.formats.tabular.neighbors import DREADNAUT
from cliquecolor.formats.tabular.rows import SAMPLE, counts_up, find_delimiter, read_rows, sample_lines
from cliquecolor.formats.text.document import Document, extension

_C_COMMENTS = r"(?:\s++|(?://|\#).*+|/\*(?s:.*?)\*/)*+"
_XML_PROLOG = r"(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*+>)*+"
_DIMACS_COMMENTS = r"(?:\s*+(?:[c#%].*+|e?[ \t\d]++$)){0,9999}+\s*+"  # and edges above their header
_GML_PROLOG = r'(?:\s++|(?!graph\b)[a-z]++[ \t]++(?:"[^"]*+"|[\d.]++))*+'
_PAIR = r"\d++[ \t]++\d++[ \t]*+$"
_PACE_PROBLEM = rf"(?:tww?|td|ds|vc|cep|hs|ocr)[ \t]++\d|[a-z]*+[ \t]*+{_PAIR}\s*+e?[ \t]*+{_PAIR}"
_DOT_TITLE = r'(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*+"|[^\s{\[]*+)'
_DOT_BRACE = r"\{(?!['}].*\n\S)"  # not the attributes of an edge from a vertex called graph

# How a file begins, in upper or lower case, before or after its comments. The first match counts.
_SIGNATURES = {
    "edgelist": r"# Nodes: \d+ Edges: \d+$",
    "mtx": r"\s*+%*+[ \t]*+MatrixMarket\s",
    "dimacs": rf"{_DIMACS_COMMENTS}p[ \t]++(?:edges?|col|clq|sp|band|graph|cnf|wcnf)[ \t]++\d",
    "pace": rf"{_DIMACS_COMMENTS}p[ \t]++(?:{_PACE_PROBLEM})",
    "graph6": r">>(?:graph6|digraph6)<<",
    "sparse6": r">>sparse6<<",
    "expression": r"clique-width[ \t]+expression\b",
    "pajek": r"\*[ \t]*(?:vertices|network|edges|arcs)\b",
    "gexf": rf"{_XML_PROLOG}<(?:\w+:|!DOCTYPE\s+)?gexf\b",
    "graphml": r"<(?:\?xml|!--|!DOCTYPE|html\b|(?:\w+:)?graphml\b)",
    "json": r'\{\s*+"(?:[^"\\]|\\.)*+"\s*+(?::|\Z)|\{\s*+"[^"]*+\Z',
    "neighbors": DREADNAUT,
    "dot": _C_COMMENTS + _DOT_TITLE + _C_COMMENTS + _DOT_BRACE,
    "gml": _GML_PROLOG + r"graph\s*+\[(?!\s*+\{)",
}
# Graph6 has brackets too, but no digits, commas or quotes.
_GROUP = r"\([^()\n]*+\)"
_BRACKETED = re.compile(
    (
        r"(?=[^\d,\"']*+[\d,\"'])(?:\w++(?:\[\d++\])?[ \t]*+=\s*+)?(?:"
        r"<\||[\[{](?![^\s\[\]{}]*+[\]}]\S*[ \t,;]+[^\s\[{])"  # unless it begins the first name of an edge
        r"|(?:[\w.]*(?:array|matrix|View|Graph)|(?:Und|D)irectedEdge|edge)[(\[]"
        rf"|{_GROUP}(?:[ \t]*+,?[ \t]*+(?:\n|\Z)|(?:[ \t]*+,?[ \t]*+{_GROUP}){{2}})"
        r"|\w++[ \t]*+(?:<->|\\\[UndirectedEdge\])[ \t]*+\w++[ \t]*+,)"
    ).encode()
)
# Formats that we only name, with what to save them as.
_OTHERS = {
    r"nodedef>": "Gephi's GDF; save it as GEXF",
    r"LEDA\.GRAPH": "a LEDA graph; save it as GML",
    r"dl\b[\s,]*+n[rcm]?\s*+=": "UCINET's DL; save it as Pajek",
    r"NAME\s*+:.*+\s++(?:TYPE|COMMENT)\s*+:": "a TSPLIB file; save its edges as an edge list",
    r"\w++\s*+:=": "code for Magma, Maple or GAP; save it as graph6",
    r"\d++,\d++,[ud],": "a file of Graphs.jl; save it as an edge list",
    r"\d++ [a-z]++(?:,[a-z]++){2,}+$": "the ASCII code of plantri; run that with -g, for graph6",
    r"\S++[ \t]++(pp|pd)[ \t]++\S.*+\s++\S++[ \t]++(?:pp|pd)[ \t]": "Cytoscape's SIF; save it as GraphML",
    r"(?:\d++(?:[ \t]++[^\d\s].*+)?\s*?\n){2,}+#\s*?\n\s*+\d++[ \t]++\d": "TGF; save it as GraphML",
    r"#.*+\n# GMT.*+\n#.*+\n(?:.*+\n){1,50}?\S++ \{": "a multiline list; use write_adjlist",
    r"(?:# \S++\n(?:[^#\s]++(?: [\d.]++)?\n)*+){2}(?=# \S++\n[^#\s]++\n|\Z)": "LGL; save it as edges",
}
_OTHER_EXTENSIONS = {".sif": "Cytoscape's SIF", ".tgf": "TGF", ".lgl": "LGL"}
_TD = re.compile(rb"(?i)(?:\s*+[c#%].*+)*+\s*+(?:(?P<header>s\s+td\s+\d)|b\s+\d|p\s+\w+\s+\d|\d+[ \t]+\d)")
_GRAPH6 = re.compile(
    rb"""\s*+['"]?(?:(:)|&)?[?-~]++['"]?"""
    rb"""(?:[ \t]*+\n\s*+['"]?(?:[:&]?[?-~]++|;[?-~]*+)['"]?[ \t]*+(?:\n|\Z)|\s*+\Z)"""
)
_MARKED_EDGE = re.compile(r"(?i)\s*e\s+\d+\s+\d+\s*")
_TABLES = (None, "edgelist", "csv", "tsv", "metis", "neighbors")
_MAY_LACK_A_HEADER = ("pace", "dimacs", "mtx", "pajek")  # so that bare numbers suggest damage


def by_signature(document: Document) -> str | None:
    """The format, if it is one that announces itself."""
    starts = {0, document.after_comments()}
    for name, signature in _SIGNATURES.items():
        pattern = re.compile(signature.encode(), re.IGNORECASE | re.MULTILINE)
        if any(pattern.match(document.data, start) for start in starts):
            return name
    return None


def resembles_td(document: Document) -> bool:
    """Whether a decomposition begins with a line of the PACE formats, and so is neither Newick nor .cw."""
    return bool(_TD.match(document.data))


def detect(document: Document, hint: str | None) -> tuple[Document, str]:
    """The name of the format, and what of the document is in it. `hint` is the format of the extension."""
    if name := by_signature(document):
        return document, name
    if (td := _TD.match(document.data)) and td["header"]:
        raise document.error("this is a tree decomposition, not a graph; give it with --decomposition")
    if (match := _GRAPH6.match(document.data)) and not (hint == "csv" and b"|" in match[0]):
        return document, "sparse6" if match[1] else "graph6"
    _refuse_others(document)
    if _BRACKETED.match(document.data, document.after_comments()):
        return document, "json" if hint == "json" and document.data.lstrip().startswith(
            b"[["
        ) else "bracketed"
    body = without_preamble(document) if hint in _TABLES else document
    return body, _by_lines(body, hint)


def _refuse_others(document: Document) -> None:
    head = document.data[: 1 << 16].lstrip()
    for signature, what in _OTHERS.items():
        if re.match(signature.encode(), head, re.MULTILINE):
            raise document.error(f"this seems to be {what}", 1)
    if other := _OTHER_EXTENSIONS.get(extension(document.name)):
        raise document.error(f"this seems to be {other}; save it as GraphML, or as an edge list", 1)


def _by_lines(document: Document, hint: str | None) -> str:
    lines = sample_lines(document)
    uncommented = [line for line in lines if line[0] not in "cC"]
    if len(uncommented) > 1 and all(map(_MARKED_EDGE.fullmatch, uncommented)):
        return "dimacs"
    numbers = [line.split() for line in lines] if lines and all(map(_is_numeric, lines)) else []
    if hint and hint not in _TABLES and (hint in _MAY_LACK_A_HEADER or not numbers):
        return hint
    counted = None if document.order is not None else _numeric_format(document, numbers, hint)
    return counted or _table_format(document, lines, hint)


def _is_numeric(line: str) -> bool:
    return not line.strip("0123456789.eE+- \t") and line.strip()[0].isdigit()


def _numeric_format(document: Document, rows: list[list[str]], hint: str | None) -> str | None:
    """METIS, or Matrix Market without its banner, if the first line counts the rest in their way."""
    if not rows or not all(word.isdigit() and len(word) < 30 for word in rows[0]):
        return None
    from cliquecolor.formats.graphs import metis

    widths = {len(row) for row in rows[1:]}
    if metis.has_room(document):
        if hint == "metis" or (len(widths) > 1 and 1 in widths and len(rows) > 3):
            return "metis"
        if metis.is_consistent(document):
            if widths != {2} or len(rows[0]) != 2 or not metis.passes_for_edges(document):
                return "metis"
            if _is_called_edge_list(document, hint):
                return hint
            cause = "this may be METIS, or counts and then edges; use --format metis or --format edgelist"
            raise document.error(cause, document.line_at(document.after_comments()))
    elif hint == "metis" and len(widths) > 1:
        return "metis"
    if len(rows[0]) == 3 and rows[0][0] == rows[0][1] and widths in ({2}, {3}):
        n, entries = int(rows[0][0]), int(rows[0][2])
        inside = all(word.isdigit() and len(word) < 30 and int(word) <= n for row in rows for word in row[:2])
        if inside and (widths == {2} or (n > 1 and entries >= len(rows) - 1)):
            return "mtx"
    return None


def _is_called_edge_list(document: Document, hint: str | None) -> bool:
    return hint == "edgelist" and extension(document.name) != ".txt"


def _table_format(document: Document, lines: list[str], hint: str | None) -> str:
    delimiter = find_delimiter(lines, prefer_blanks=_is_called_edge_list(document, hint))
    other = layout(document, lines)
    may_be_square = any(len(line.split(delimiter, 2)) > 2 for line in lines) or document.order == len(lines)
    if other != "matrix" and may_be_square and (other or not delimiter):
        try:
            if find_shape(document, list(islice(read_rows(document, delimiter), SAMPLE))):
                other = None if delimiter else "matrix"
        except InputError:
            if other != "neighbors" or not counts_up([line.split(delimiter)[0] for line in lines]):
                raise
    if other:
        return other
    if hint in ("csv", "tsv") and (not lines or (delimiter is None and all("\t" in line for line in lines))):
        return hint
    return "edgelist" if not delimiter else "tsv" if delimiter == "\t" else "csv"
