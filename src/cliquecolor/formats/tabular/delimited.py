"""CSV and TSV: a list of edges or an adjacency matrix, whichever the first rows show."""

from itertools import chain, islice

from cliquecolor.core.graph import Graph
from cliquecolor.formats.tabular.edgelist import read_edges
from cliquecolor.formats.tabular.matrix import find_shape, read_matrix
from cliquecolor.formats.tabular.rows import SAMPLE, find_delimiter, read_rows, sample_lines
from cliquecolor.formats.text.document import Document


def parse(document: Document) -> Graph:
    lines = sample_lines(document) or document.text.splitlines()[:SAMPLE]  # every name may begin with #
    delimiter = find_delimiter(lines)
    if delimiter is None and all("\t" in line for line in lines):
        delimiter = "\t"
    rows = read_rows(document, delimiter)
    head = list(islice(rows, SAMPLE))
    if shape := find_shape(document, head):
        return read_matrix(document, chain(head, rows), shape)
    return read_edges(document, delimiter)
