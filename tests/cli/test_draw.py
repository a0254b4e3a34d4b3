from pathlib import Path

import pytest

from cliquecolor.cli.app import run


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.gr").write_text("p tw 3 2\n1 2\n2 3\n")
    Path("g.td").write_text("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n")
    Path("bad.txt").write_text("1 1\n2 2\n3 2\n")
    Path("large.gr").write_text("p tw 100000 0\n")


def test_the_picture_has_the_graph_with_its_offending_clique_and_the_decomposition():
    assert run(["draw", "g.gr", "--coloring", "bad.txt", "--decomposition", "g.td", "-o", "g.svg"]) == 0
    assert "The maximal clique {2, 3} is monochromatic" in Path("g.svg").read_text()
    assert "Path decomposition of width 1" in Path("g.svg").read_text()


@pytest.mark.parametrize(("name", "start"), [("g.PNG", b"\x89PNG"), ("g.pdf", b"%PDF")])
def test_the_extension_picks_the_format(name, start):
    assert run(["draw", "g.gr", "-o", name]) == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("graph", "name", "message"),
    [
        ("large.gr", "g.svg", "large.gr: the graph is too large to draw: it has 100,000 vertices"),
        ("g.gr", "g.gif", "must end in .svg, .png or .pdf"),
        ("g.gr", "missing/g.svg", "cannot write the file"),
    ],
)
def test_what_cannot_be_drawn_gets_a_message_and_no_file(graph, name, message, capfd):
    assert run(["draw", graph, "-o", name]) == 2
    assert message in capfd.readouterr().err
    assert not Path(name).exists()
