"""Pajek networks: `*Vertices n`, and then sections of edges, lists of neighbors or matrices."""

import math
import re
from array import array

import numpy as np

from cliquecolor.core.containers import fold, no_edge_mark
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, check_order, labels_or_ids
from cliquecolor.formats.tabular.matrix import nonzero_entries
from cliquecolor.formats.tabular.rows import Row, is_number
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import natural

# Pajek has no escapes, but networkx writes \" and \\. They count where they explain a whole quoted word.
_WORD = re.compile(r'"((?:[^"\\]|\\["\\])*+)"(?!\S)|"(.*?)(?:"(?!\S)|$)|(\S+)')
_ESCAPE = re.compile(r"\\(.)")
_MAX_UNLABELED = 1_000_000  # beside labeled vertices, each needs a string
_RELATION = re.compile(r"\d+:")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")  # of a project file


class _Network:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.n = -1
        self.first_mode = 0  # in a two-mode network, the number of vertices that a matrix has rows for
        self.labels: dict[int, str] = {}
        self.by_label: dict[str, int] = {}
        self.ends = array("i")
        self.entries, self.values = array("i"), array("d")  # of matrices; the values beside the diagonal
        self.arcs = self.weights = 0
        self.has_links = False
        self.section = "network"
        self.rows = 0  # read in this section
        self.expected = 0  # rows that the section must have

    def begin(self, row: Row) -> None:
        """Start the section that this row heads."""
        self.finish(row.line)
        name, counts = row.fields[0].lower(), [natural(word) for word in row.fields[1:3]]
        if self.section in _OTHER_OBJECTS and name == "vertices":
            return
        self.section, self.rows, self.expected = name, 0, 0
        if name in ("network", "vertices") and self.n >= 0:
            raise self.document.error("a second network; a file must hold one graph", row.line)
        if name == "vertices":
            if not counts or counts[0] is None:
                raise self.document.error("expected `*Vertices COUNT`", row.line)
            self.n, self.first_mode = counts[0], min(counts[-1] or 0, counts[0]) if len(counts) > 1 else 0
            check_order(self.document, self.n, row.line)
        elif name in _LINKS:
            if self.n < 0:
                cause = f"*{name} comes before any `*Vertices COUNT`, which a Pajek file needs"
                raise self.document.error(cause, row.line)
            self.has_links = True
            announced = (counts[0] or 0) if len(counts) == 1 and name in ("edges", "arcs") else 0
            self.expected = self.first_mode or self.n if name == "matrix" else announced
        elif name not in ("network", "description", *_OTHER_OBJECTS):
            raise self.document.error(f"a Pajek network has no section {excerpt('*' + name)}", row.line)

    def finish(self, line: int | None = None) -> None:
        if self.rows < self.expected:
            cause = f"*{self.section} needs {self.expected} lines, but has {self.rows}"
            raise self.document.error(cause, line) if line else self.document.miscounted(cause)

    def add(self, row: Row) -> None:
        if self.section == "vertices":
            self._add_vertex(row)
        elif self.section == "matrix":
            self._add_matrix_row(row)
        elif self.section in _LINKS:
            self._add_links(row)
        elif self.section == "network":
            raise self.document.error("expected `*Vertices COUNT`", row.line)
        self.rows += 1

    def _vertex(self, word: str, line: int) -> int:
        number = natural(word)
        if number is not None and 1 <= number <= self.n:
            return number - 1
        if number is not None or word not in self.by_label or len(self.by_label) < len(self.labels):
            raise self.document.error(f"expected a vertex in 1..{self.n}, not {excerpt(word)}", line)
        return self.by_label[word]

    def _add_vertex(self, row: Row) -> None:
        v = self._vertex(row.fields[0], row.line)
        if v in self.labels:
            raise self.document.error(f"vertex {v + 1} appears twice; is an *Edges line missing?", row.line)
        self.labels[v] = row.fields[1] if len(row.fields) > 1 and row.fields[1] else str(v + 1)
        self.by_label[self.labels[v]] = v

    def _add_links(self, row: Row) -> None:
        words = row.fields[1:] if _RELATION.fullmatch(row.fields[0]) else row.fields
        is_list = self.section.endswith("list")
        if len(words) < (1 if is_list else 2):
            raise self.document.error("an edge needs two vertices", row.line)
        tail, *heads = (self._vertex(word, row.line) for word in (words if is_list else words[:2]))
        for head in heads:
            self.ends.extend((tail, head))
        self.arcs += len(heads) if self.section.startswith("arcs") else 0
        self.weights += not is_list and len(words) > 2 and is_number(words[2])

    def _add_matrix_row(self, row: Row) -> None:
        if self.rows == self.expected:
            raise self.document.error(f"the matrix has more than {self.expected} rows", row.line)
        for column, value in nonzero_entries(self.document, row, self.n - self.first_mode).items():
            if self.rows != self.first_mode + column:
                self.values.append(value)
            if abs(value) != math.inf:
                self.entries.extend((self.rows, self.first_mode + column))
                self.weights += value != 1

    def graph(self) -> Graph:
        document = self.document
        self.finish()
        if self.n < 0:
            raise document.error("there is no line `*Vertices COUNT`", 1)
        if not self.has_links and 0 < len(self.labels) < self.n:
            raise document.miscounted("the list of vertices stops early")
        if not self.has_links and self.n > 1:
            raise document.miscounted("there is no section of edges, not even an empty `*Edges`")
        if len(self.values) == self.n * (self.n - 1) and (cause := no_edge_mark(np.array(self.values))):
            raise document.error(cause, document.last_line)
        folded, arcs = fold(np.frombuffer(self.entries, np.int32).reshape(-1, 2))
        edges = np.concatenate((np.frombuffer(self.ends, np.int32).reshape(-1, 2), folded))
        if self.labels and self.n - len(self.labels) > _MAX_UNLABELED:
            document.warn("most vertices have no label, so all are named by their numbers")
            self.labels.clear()
        if not self.labels:
            return build(document, range(1, self.n + 1), edges, arcs=self.arcs + arcs, weights=self.weights)
        ids = [str(v + 1) for v in range(self.n)]
        names = labels_or_ids(document, [self.labels.get(v, name) for v, name in enumerate(ids)], ids)
        return build(document, names, edges, arcs=self.arcs + arcs, weights=self.weights)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [_ESCAPE.sub(r"\1", escaped) or quoted or bare for escaped, quoted, bare in _WORD.findall(line)]


def parse(document: Document) -> Graph:
    network = _Network(document)
    for number, line in document.lines():
        line = line.strip()
        if line.startswith("*"):
            network.begin(Row(number, line[1:].replace(":", " :").split() or [""]))
        elif line and line[0] not in "%#":
            network.add(Row(number, _words(line)))
    return network.graph()
