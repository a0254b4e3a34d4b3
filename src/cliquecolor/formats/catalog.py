"""The graph formats. Each has a module with `parse(document)` or a layout, and maybe `write(graph)`."""

import importlib
import os
from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

from cliquecolor.core.arguments import require_type
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.text.document import PathLike, excerpt, extension


class Format(NamedTuple):
    name: str
    module: str
    extensions: str
    writes: bool = False
    colors: bool = False  # whether `write` also takes a coloring, which `parse_colors` reads back
    has_sets: bool = False

    @property
    def is_tabular(self) -> bool:
        return self.module.startswith("tabular.")

    def load(self) -> ModuleType:
        return importlib.import_module(f"cliquecolor.formats.{self.module}")

    def write(self, graph: Graph) -> Iterator[str]:
        """PACE's formats are dialects of DIMACS and hMETIS."""
        dialect = {"is_pace": True} if self.name in ("pace", "hs") else {}
        yield from self.load().write(graph, **dialect)


FORMATS = (
    Format("pace", "graphs.dimacs", ".gr", writes=True),
    Format("dimacs", "graphs.dimacs", ".col .clq .dimacs", writes=True),
    Format("edgelist", "tabular.edgelist", ".edgelist .edges .el .txt .konect .snap", writes=True),
    Format("csv", "tabular.edgelist", ".csv"),
    Format("tsv", "tabular.edgelist", ".tsv .tab"),
    Format("matrix", "tabular.matrix", ""),
    Format("neighbors", "tabular.neighbors", ".adjlist .lst .dre"),
    Format("pairs", "tabular.pairs", ""),
    Format("bracketed", "graphs.bracketed", ""),
    Format("graph6", "graphs.graph6", ".g6 .graph6", writes=True),
    Format("sparse6", "graphs.graph6", ".s6 .sparse6"),
    Format("metis", "graphs.metis", ".graph .metis"),
    Format("mtx", "graphs.mtx", ".mtx .mm .matrixmarket"),
    Format("graphml", "graphs.graphml", ".graphml", writes=True, colors=True),
    Format("gexf", "graphs.graphml", ".gexf"),
    Format("gml", "graphs.gml", ".gml"),
    Format("pajek", "graphs.pajek", ".net .paj"),
    Format("dot", "graphs.dot", ".dot .gv", writes=True, colors=True),
    Format("json", "graphs.node_link", ".json"),
    Format("expression", "decompositions.expression", ".cw"),
    Format("hmetis", "graphs.hmetis", ".hgr", writes=True, has_sets=True),
    Format("hs", "graphs.hmetis", ".hs", writes=True, has_sets=True),
    Format("sets", "tabular.sets", ".sets", writes=True, has_sets=True),
    Format("hif", "graphs.hif", ".hif", writes=True, has_sets=True),
)
_BY_EXTENSION = {suffix: format for format in FORMATS for suffix in format.extensions.split()}
EXTENSIONS = set(_BY_EXTENSION)
_BY_NAME = {format.name: format for format in FORMATS}


def named(name: str) -> Format:
    """The format with this name or extension."""
    require_type(name, str, "the name of a format")
    key = name.lower().replace("-", "").replace("_", "").lstrip(".")
    format = _BY_NAME.get(key) or _BY_EXTENSION.get(f".{key}")
    if format is None:
        raise InputError(f"there is no format {excerpt(name)}; choose from {', '.join(_BY_NAME)}")
    return format


def of_path(path: PathLike | None) -> Format | None:
    """The format that a file's extension stands for."""
    return _BY_EXTENSION.get(extension(path))


def for_writing(
    path: PathLike | None, name: str | None = None, with_colors: bool = False, with_sets: bool = False
) -> Format:
    """The format that is named, or else that of the extension, or else PACE or hMETIS, if we write it."""
    defaults = {"": "hmetis", ".txt": "sets", ".json": "hif"} if with_sets else {"": "pace"}
    name = name or defaults.get(extension(path))
    chosen = named(name) if name else of_path(path)
    able = [x for x in FORMATS if (x.colors if with_colors else x.writes and x.has_sets == with_sets)]
    if chosen is None or chosen not in able:
        what = "a graph with its coloring" if with_colors else "a hypergraph" if with_sets else "a graph"
        choices = ", ".join(format.extensions.split()[0] for format in able)
        cause = f"cannot write {what} as {name or extension(path)}; choose from {choices}"
        raise InputError(cause, None if path is None else os.fspath(path))
    return chosen
