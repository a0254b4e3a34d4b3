"""Which format a file has. Its content decides, and the extension helps where content leaves a doubt."""

import contextlib
import re

from cliquecolor.core import graph6
from cliquecolor.core.errors import InputError, option
from cliquecolor.core.graph import Graph
from cliquecolor.formats import catalog
from cliquecolor.formats.tabular.rows import is_cut, sample_lines
from cliquecolor.formats.tabular.signs import check_names
from cliquecolor.formats.tabular.table import DREADNAUT, Table
from cliquecolor.formats.text.document import Document, MisfitError, extension

# Of text that does not announce its format. Where several give the same graph, the first one names it.
_LAYOUTS = ("dimacs", "metis", "mtx", "matrix", "pairs", "neighbors", "edgelist")
_READINGS = {"edgelist": "edges in the first two columns", "neighbors": "lists of neighbors"}  # for advice
_READINGS |= {"matrix": "a matrix", "sets": "a set a line", "hmetis": "sets below their counts"}
_C_COMMENTS = r"(?:\s++|(?://|\#).*+|/\*(?s:.*?)\*/)*+"
_XML_PROLOG = r"(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*+>)*+"
_DIMACS_COMMENTS = r"(?:\s*+(?:[c#%].*+|e?[ \t\d]++$)){0,9999}+\s*+"  # and edges above their header
_GML_PROLOG = r'(?:\s++|(?!graph\b)[a-z]++[ \t]++(?:"[^"]*+"|[\d.]++))*+'
_PAIR = r"\d++[ \t]++\d++[ \t]*+$"
_PACE_PROBLEM = rf"(?:tww?|td|ds|vc|cep|ocr)[ \t]++\d|[a-z]*+[ \t]*+{_PAIR}\s*+e?[ \t]*+{_PAIR}"
_DOT_TITLE = r'(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*+"|[^\s{\[]*+)'
_DOT_BRACE = r"\{(?!['}].*\n\S)"  # not the attributes of an edge from a vertex called graph

# How a file begins, in upper or lower case, before or after its comments. The first match counts.
_SIGNATURES = {
    "edgelist": r"# Nodes: \d+ Edges: \d+$",
    "sets": r"# \d+ vertices in \d+ sets\b",
    "hmetis": r"% hypergraph in the format of hMETIS",
    "mtx": r"\s*+%*+[ \t]*+MatrixMarket\s",
    "dimacs": rf"{_DIMACS_COMMENTS}p[ \t]++(?:edges?|col|clq|sp|band|graph|cnf|wcnf)[ \t]++\d",
    "hs": rf"{_DIMACS_COMMENTS}p[ \t]++hs[ \t]++\d",
    "pace": rf"{_DIMACS_COMMENTS}p[ \t]++(?:{_PACE_PROBLEM})",
    "graph6": r">>(?:graph6|digraph6)<<",
    "sparse6": r">>sparse6<<",
    "expression": r"clique-width[ \t]+expression\b",
    "pajek": r"\*[ \t]*(?:vertices|network|edges|arcs)\b",
    "gexf": rf"{_XML_PROLOG}<(?:\w+:|!DOCTYPE\s+)?gexf\b",
    "graphml": r"<(?:\?xml|!--|!DOCTYPE|html\b|(?:\w+:)?graphml\b)",
    "hif": r'\{\s*+"(?s:.*?)(?<=")incidences"\s*+:\s*+\[\s*+[{\]]',
    "json": r'\{\s*+"(?:[^"\\]|\\.)*+"\s*+(?::|\Z)|\{\s*+"[^"]*+\Z',
    "neighbors": DREADNAUT,
    "dot": _C_COMMENTS + _DOT_TITLE + _C_COMMENTS + _DOT_BRACE,
    "gml": _GML_PROLOG + r"graph\s*+\[(?!\s*+\{)",
}
# Graph6 has brackets too, but no digits, commas or quotes.
_BRACKETED = re.compile(
    rb"(?=[^\d,\"']*+[\d,\"'])(?:\w++(?:\[\d++\])?[ \t]*+=\s*+)?(?:"
    rb"<\||[\[{](?![^\s\[\]{}]*+[\]}]\S*[ \t,;]+[^\s\[{])"  # unless it begins the first name of an edge
    rb"|(?:[\w.]*(?:array|matrix|View|Graph)|(?:Und|D)irectedEdge|edge)[(\[]"
    rb"|\([^()\n]*+\)(?:[ \t]*+,?[ \t]*+(?:\n|\Z)|(?:[ \t]*+,?[ \t]*+\([^()\n]*+\)){2})"
    rb"|\w++[ \t]*+(?:<->|\\\[UndirectedEdge\])[ \t]*+\w++[ \t]*+,)"
)
_BRACKETED_SETS = re.compile(  # but not names that are tuples
    rb"(?!\([^()\n]*+\)[ \t]++\(.*+\s++\S)(?:\w++[ \t]*+:?=\s*+)?(?:(?:frozen)?set|array)?[(\[{]"
)
# Formats that we only name, with what to save them as.
_OTHERS = {
    r"nodedef>": "Gephi's GDF; save it as GEXF",
    r"LEDA\.GRAPH": "a LEDA graph; save it as GML",
    r"(?i)dl\b[\s,:]*+(?:n[rcm]?[\s=]++\d|(?:format|labels|data)\s*+[=:])": "UCINET's DL; save it as Pajek",
    r"NAME\s*+:.*+\s++(?:TYPE|COMMENT)\s*+:": "a TSPLIB file; save its edges as an edge list",
    r"(?:\w++\s*+:=|return\b)?[\s\[]*+rec\s*+\(": "a record of GAP; save its edges as an edge list",
    r"(?:.*+\n){0,3}?\w++\s*+:=|gap>|Digraph\(": "code for Magma, Maple or GAP; save it as graph6",
    r"(?:<(?:.*+\n){3})?(?:\s*+\(\d++, \d++\)\t[\d.]++$){2}": "a matrix as SciPy prints it; use mmwrite",
    r"\d++,\d++,[ud],": "a file of Graphs.jl; save it as an edge list",
    r"\d++ [a-z]++(?:,[a-z]++){2,}+$": "the ASCII code of plantri; run that with -g, for graph6",
    r"\S++[ \t]++(pp|pd)[ \t]++\S.*+\s++\S++[ \t]++(?:pp|pd)[ \t]": "Cytoscape's SIF; save it as GraphML",
    r"(?:\d++(?:[ \t]++[^\d\s].*+)?\s*?\n){2,}+#\s*?\n\s*+\d++[ \t]++\d": "TGF; save it as GraphML",
    r"(?:# \S++\n(?:[^#\s]++(?: [\d.]++)?\n)*+){2}(?=# \S++\n[^#\s]++\n|\Z)": "LGL; save it as edges",
}
_OTHER_EXTENSIONS = {".sif": "Cytoscape's SIF", ".tgf": "TGF", ".lgl": "LGL"}
_TD = re.compile(rb"(?i)(?:\s*+[c#%].*+)*+\s*+(?:(?P<header>s\s+td\s+\d)|b\s+\d|p\s+\w+\s+\d|\d+[ \t]+\d)")
_NOT_TD = re.compile(r"\s*+\(|(?P<cw>(?:\s++|#.*+)*+clique-width[ \t]+expression\b)")
_GRAPH6 = re.compile(
    rb"""\s*+['"]?(?:(:)|&)?[?-~]++['"]?"""
    rb"""(?:[ \t]*+\n\s*+['"]?(?:[:&]?[?-~]++|;[?-~]*+)['"]?[ \t]*+(?:\n|\Z)|\s*+\Z)"""
)
_MAY_LACK_A_HEADER = ("pace", "dimacs", "mtx", "pajek")  # so that bare numbers suggest damage


def by_signature(document: Document) -> str | None:
    """The format, if it is one that announces itself."""
    starts = {0, document.after_comments()}
    for name, signature in _SIGNATURES.items():
        pattern = re.compile(signature.encode(), re.IGNORECASE | re.MULTILINE)
        if any(pattern.match(document.data, start) for start in starts):
            return name
    return None


def kind_of_decomposition(document: Document) -> str:
    """The extension that the beginning of a decomposition calls for, or else the one that it has."""
    if _TD.match(document.data):
        return ".td"
    if start := _NOT_TD.match(document.text):
        return ".cw" if start["cw"] else ".nwk"
    return extension(document.name)


def announced(document: Document) -> catalog.Format | None:
    """The format, unless the text is bare rows."""
    hint, start = catalog.of_path(document.name), document.after_comments()
    if name := by_signature(document):
        return catalog.named(name)
    if (td := _TD.match(document.data)) and td["header"]:
        raise document.error(f"this is a tree decomposition, not a graph; use {option('decomposition')}")
    suffix, lines = extension(document.name), sample_lines(document)
    if (match := _GRAPH6.match(document.data)) and not _are_words(hint, lines):
        return catalog.named("sparse6" if match[1] else "graph6")
    if hint and hint.has_sets:
        return hint
    heads = [document.data[i : i + (1 << 16)].lstrip() for i in {0, start}]
    for signature, what in _OTHERS.items():
        if any(re.match(signature.encode(), head, re.MULTILINE) for head in heads):
            raise document.error(f"this seems to be {what}", 1)
    if other := _OTHER_EXTENSIONS.get(suffix):
        raise document.error(f"this seems to be {other}; save it as GraphML, or as an edge list", 1)
    if _BRACKETED.match(document.data, start):
        return hint if suffix == ".json" and heads[0].startswith(b"[[") else catalog.named("bracketed")
    if not hint or hint.is_tabular or hint.name == "metis":
        return None
    are_numbers = all(re.fullmatch(r"\s*\d[\d.eE+\s-]*", line) for line in lines or [""])
    return None if are_numbers and hint.name not in _MAY_LACK_A_HEADER else hint


def _are_words(hint: catalog.Format | None, lines: list[str]) -> bool:
    """Whether lines in the letters of graph6 are just words, perhaps with a bar between them."""
    try:
        graph6.decode(lines[0].strip().strip("'\"").encode())
    except InputError:  # a cut would have hit only the last line
        is_table = hint is not None and hint.name in ("csv", "sets")
        return not is_cut(lines[0]) and (len(lines) > 1 or is_table)
    return False


def parse(document: Document, format: catalog.Format | None) -> tuple[Graph, str]:
    """The graph and the name of its format. A refusal names the formats that would read it instead."""
    try:
        return _parse(document, format)
    except MisfitError as error:
        causes = [error.cause]
        for name in error.formats:  # only the first may have doubts to be lifted
            with contextlib.suppress(InputError):
                trial = document._replace(sure=name == error.formats[0], notes=[])
                check_names(document._replace(sure=False), _parse(trial, catalog.named(name))[0])
                causes.append(f"for {_READINGS.get(name, name)}, use {option('format', name)}")
        raise document.error("; ".join(causes), error.line) from None


def _parse(document: Document, format: catalog.Format | None) -> tuple[Graph, str]:
    if format and not format.is_tabular:
        return format.load().parse(document), format.name
    hint = format or (None if extension(document.name) == ".txt" else catalog.of_path(document.name))
    table = Table(document, called := hint.name if hint else None)
    texts = (document, table.document) if called == "sets" else ()  # a first set in brackets is no title
    if text := next((x for x in texts if _BRACKETED_SETS.match(x.data, x.after_comments())), None):
        graph, name = catalog.named("bracketed").load().parse_sets(text), "sets"
    elif format:
        graph, name = _decide(table, ("matrix", "edgelist") if called in ("csv", "tsv") else (format.name,))
    else:
        graph, name = _decide(table, _LAYOUTS)
    for note in table.notes:
        document.warn(*note)
    if name in ("matrix", "edgelist") and table.delimiter:
        name = "tsv" if table.delimiter == "\t" else "csv"
    return graph, format.name if format else name


def _decide(table: Table, layouts: tuple[str, ...]) -> tuple[Graph, str]:
    """Those that fit read the text, and one graph must be left. If none fits, the last one says why."""
    fitting = []
    for name in layouts if len(layouts) > 1 else ():
        with contextlib.suppress(InputError):
            fitting += [name] * catalog.named(name).load().fits(table)
    graphs, notes, errors = {}, {}, []
    for name in fitting or layouts[-1:]:
        try:
            graphs[name], notes[name] = _read(table, catalog.named(name)), table.notes.copy()
        except InputError as error:
            errors.append(error)
        table.notes.clear()
    if not graphs:
        raise errors[0]
    chosen = min(graphs, key=lambda name: name != table.called)  # the extension breaks a tie
    contents = ((tuple(graph.names), graph.edges().tobytes()) for graph in graphs.values())
    if chosen != table.called and len(graphs) > 1 and len(set(contents)) > 1:
        line = table.whole.line_at(table.whole.after_comments())
        raise table.whole.error("this can be read as several graphs", line, *graphs)
    table.notes += notes[chosen]
    return graphs[chosen], chosen


def _read(table: Table, format: catalog.Format) -> Graph:
    graph: Graph = format.load().read(table) if format.is_tabular else format.load().parse(table.whole)
    if not (format.has_sets or table.whole.data.startswith(b"# Nodes:")):  # our names are exact
        check_names(table.whole, graph, format.name)
    return graph
