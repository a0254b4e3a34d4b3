import subprocess
import sys

import pytest

from tests.formats.reading import check, read, refuse
from tests.formats.samples import EDGES, SAMPLES

FORMS = {
    "plain": lambda text: text,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last newline": lambda text: text.rstrip(),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "blank lines around": lambda text: f"\n\n{text}\n\n",
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("format", SAMPLES)
def test_every_format_is_known_by_its_content_in_every_form_of_text(format, form):
    graph = check(FORMS[form](SAMPLES[format]), EDGES)
    assert (graph.format, list(graph.names)) == (format, [1, 2, 3, 4])


@pytest.mark.parametrize("format", sorted(SAMPLES.keys() - {"metis"}))
def test_blank_lines_change_nothing(format):
    check(SAMPLES[format].replace("\n", "\n\n"), EDGES)


@pytest.mark.parametrize("format", sorted(SAMPLES.keys() - {"graphml", "json"}))
def test_upper_case_and_tabs_change_nothing(format):
    check(SAMPLES[format].replace(" ", "\t"), EDGES)
    if format != "gexf":
        check(SAMPLES[format].upper(), EDGES)


@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.graph"])
@pytest.mark.parametrize("format", SAMPLES)
def test_content_outweighs_the_extension(format, name):
    check(SAMPLES[format], EDGES, name=name)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("c d\np q\ne f\n", "c-d p-q e-f"),
        ("graph theory\ntheory practice\n", "graph-theory theory-practice"),
        ("graph a {}\na b {}\n", "graph-a a-b"),
        ("<a> <b>\n<b> <c>\n", "<a>-<b> <b>-<c>"),
        ("e 1\ne 2\n", "e-1 e-2"),
    ],
)
def test_names_that_resemble_keywords_are_names(text, edges):
    assert check(text, edges).format == "edgelist"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "empty"),
        (" \n\n", None, "empty"),
        ("# nothing\n", 1, "only comments"),
        ("c\np cnf 2 1\n1 2 0\n", 2, "a formula"),
        ("s td 1 2 2\nb 1 1 2\n", None, "tree decomposition"),
        ("<!DOCTYPE html>\n<html></html>", 2, "expected <graphml>"),
    ],
)
def test_what_is_no_graph_is_refused(text, line, cause):
    refuse(text, line, cause)


def test_a_format_may_be_named_by_its_extension():
    assert read("1 2\n", format=".EDGES")[0].format == "edgelist"
    with pytest.raises(ValueError, match="choose from pace, dimacs"):
        read("1 2\n", format="xls")


def test_no_format_loads_networkx(tmp_path):
    for format, text in SAMPLES.items():
        (tmp_path / format).write_text(text)
    script = (
        "import sys; from cliquecolor.api.files import read_graph;"
        f"edges = sum(read_graph(name).m for name in {list(SAMPLES)});"
        "print(edges, {'networkx'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert result.stdout == f"{4 * len(SAMPLES)} set()\n"
