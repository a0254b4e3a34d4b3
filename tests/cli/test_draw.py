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
        ("g.gr", "g.gif", "must end in .svg, .png, .pdf or .tex"),
        ("g.gr", "missing/g.svg", "cannot write the file"),
    ],
)
def test_what_cannot_be_drawn_gets_a_message_and_no_file(graph, name, message, capfd):
    assert run(["draw", graph, "-o", name]) == 2
    assert message in capfd.readouterr().err
    assert not Path(name).exists()


@pytest.mark.parametrize(
    "text",
    [
        "vertex,x,y\r\n1,0,0\r\n2,1.5,-1\r\n3,3e0,0\r\n",
        "# shuffled\n3\t3\t0\n\n1 (0, 0)\n2 1.5 \N{MINUS SIGN}1  # low\n",
        '{"1": [0, 0], "2": [1.5, -1], "3": [3, 0]}',
    ],
)
def test_a_layout_file_is_read_as_people_write_it(text):
    Path("clean.txt").write_text("1 0 0\n2 1.5 -1\n3 3 0\n")
    Path("other.txt").write_text(text, "utf-8", newline="")
    for layout in ("clean.txt", "other.txt", "auto"):
        assert run(["draw", "g.gr", "--layout", layout, "--bare", "-o", f"{layout}.tex"]) == 0
    assert (
        Path("clean.txt.tex").read_text() == Path("other.txt.tex").read_text() != Path("auto.tex").read_text()
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0 0\n2 1\n", "at.txt:2: vertex '2' needs two numbers"),
        ("1 0 0\n2 nan 1\n", "at.txt:2: vertex '2' needs two numbers"),
        ("1;0,5;1,5\n", "at.txt:1: vertex '1' needs two numbers"),
        ("1 0 (1)\n", "at.txt:1: vertex '1' needs two numbers"),
        ("7 0 0\n", "at.txt:1: g.gr has no vertex '7'"),
        ("1 0 0\n1 0 1\n", "at.txt:2: vertex '1' appears again"),
        ("1 0 0\n2 0 1\n", "for the vertex 3"),
    ],
)
def test_a_bad_layout_file_gets_a_message(text, message, capfd):
    Path("at.txt").write_text(text)
    assert run(["draw", "g.gr", "--layout", "at.txt", "-o", "g.tex"]) == 2
    assert message in capfd.readouterr().err
