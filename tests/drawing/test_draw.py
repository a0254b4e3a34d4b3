import itertools
import math
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from cliquecolor import decompose, families, reductions
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.conversions import branch_to_expression
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.drawing import draw
from cliquecolor.drawing.paint import PALETTE, Picture
from cliquecolor.drawing.pictures import compose, encode
from tests import brute


def picture(subject, coloring=None, decomposition=None, **options):
    return compose(subject, coloring, decomposition, 0, Limits(), **options)


def svg_texts(drawn):
    root = ElementTree.fromstring(encode(drawn, "svg"))
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def assert_apart(scene):
    assert all(math.dist(a.at, b.at) > 2 for a, b in itertools.combinations(scene.discs, 2))


def drawn_edges(scene, weights=("faint", "plain", "marked")):
    vertex = {disc.at: disc.vertex for disc in scene.discs}
    return sorted(sorted((vertex[e.start], vertex[e.end])) for e in scene.lines if e.weight in weights)


def inside(box, scene):
    within = (d for d in scene.discs if all(box.low[i] < d.at[i] < box.high[i] for i in (0, 1)))
    return sorted(disc.vertex + 1 for disc in within)


@settings(max_examples=30)
@given(brute.graphs(14))
def test_every_vertex_and_edge_is_drawn_and_a_monochromatic_clique_is_marked(graph):
    coloring = {v: v % 2 + 1 for v in graph}
    drawn = picture(graph, coloring)
    [scene], clique = drawn.scenes, drawn.marked
    assert sorted(disc.vertex for disc in scene.discs) == list(graph)
    assert_apart(scene)
    assert drawn_edges(scene) == sorted(map(sorted, graph.edges))
    assert drawn_edges(scene, ["marked"]) == list(map(list, itertools.combinations(clique, 2)))
    assert bool(clique) == ("monochromatic" in scene.title) != brute.is_valid(graph, coloring)
    if clique:
        assert clique in map(sorted, brute.maximal_cliques(graph))
        assert len({coloring[v] for v in clique}) == 1


def test_an_edge_bends_around_a_vertex_that_is_in_its_way():
    [scene] = picture(families.partial_k_tree(16, 3, 0.8, seed=2).graph).scenes
    bent = [line for line in scene.lines if line.bend]
    assert bent
    for line in bent:
        others = [disc.at for disc in scene.discs if disc.at not in (line.start, line.end)]
        assert min(math.dist(a, b) for a in line.points() for b in others) > 1


def test_vertices_without_a_color_make_no_monochromatic_clique():
    drawn = picture(nx.path_graph(4), {3: 10**30})
    assert (drawn.marked, drawn.scenes[0].title) == ([], "A partial coloring: 1 of 4 vertices")


def test_different_colors_look_different():
    assert len(set(map(Picture([], {v: 3 * v + 1 for v in range(40)}, [], False).look, range(40)))) == 40
    with pytest.raises(InputError, match="41 colors are too many"):
        Picture([], {v: v + 1 for v in range(41)}, [], False)


def test_names_are_drawn_as_typed_whatever_the_settings():
    names = ["$x^2$", "a$b", "<b>&amp;", r"$\nonsense{$", "<script/>"]
    graph = nx.path_graph([*names, "nul\0"])
    with matplotlib.rc_context({"text.parse_math": True, "svg.fonttype": "path"}):
        texts = svg_texts(picture(graph, {"$x^2$": 1, "a$b": 1}))
    assert {*names, r"nul\x00", "The maximal clique {$x^2$, a$b} is monochromatic"} <= set(texts)


@pytest.mark.parametrize(
    ("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml"), ("tex", b"\\")]
)
def test_the_same_input_gives_the_same_file(format, start):
    first, second = (encode(picture(nx.cycle_graph(5), {0: 1}), format) for _ in range(2))
    assert first.startswith(start)
    assert first == second


@pytest.mark.parametrize(
    "instance", [families.band(20, 6, 0.5), families.partial_k_tree(25, 3, 0.5), families.band(1, 0, 0)]
)
def test_each_bag_is_a_box_around_its_vertices(instance):
    graph, decomposition = instance
    scene = picture(graph, None, decomposition).scenes[1]
    assert [inside(box, scene) for box in scene.boxes] == list(map(sorted, decomposition.bags))
    assert len(scene.lines) == len(decomposition.edges)
    assert scene.title.endswith(f"decomposition of width {decomposition.width}")
    assert_apart(scene)


def test_a_branch_decomposition_or_an_expression_has_each_vertex_at_one_leaf():
    graph, branch = families.cograph(12)
    for decomposition in (branch, branch_to_expression(graph, branch)):
        scene = picture(graph, None, decomposition).scenes[1]
        assert sorted(disc.vertex for disc in scene.discs) == list(range(12))
        assert scene.title == "Branch decomposition of module-width 1"
        assert_apart(scene)


@pytest.mark.parametrize(
    "reduction",
    [
        reductions.nae_sat([]),
        reductions.sat([[1, 2, 3], [-1, 2], []], 2),
        reductions.sat([[1, -2]], 4),
        reductions.sat_to_list_coloring([[1, -2], []], 3),
        reductions.sat_to_list_coloring([[1, -1]], 4, group_size=1),
        reductions.list_coloring(nx.petersen_graph(), {v: [1] for v in range(10)}, 3),
        reductions.list_coloring(nx.empty_graph(0), {}, 2),
    ],
)
def test_a_reduction_is_drawn_in_rows_by_role_with_its_deletion_set_shaded(reduction):
    [scene] = picture(reduction).scenes
    assert_apart(scene)
    assert drawn_edges(scene) == reduction.graph.edges().tolist()
    assert sorted(v for box in scene.boxes for v in inside(box, scene)) == reduction.deletion_set
    for (_, y), vertex in scene.discs:
        assert any(reduction.roles[vertex + 1] in note.text for note in scene.notes if note.at[1] == y)


def test_the_colors_differ_in_gray_and_the_first_four_by_far():
    grays = [np.dot(to_rgb(color), (0.299, 0.587, 0.114)) for color in PALETTE] + [1]
    assert min(np.diff(sorted(grays))) > 0.06 and min(np.diff(sorted(grays[:4]))) > 0.17


@pytest.mark.parametrize("scale", [1, 1e-300, 1e308])
def test_given_positions_keep_their_shape(scale):
    graph = nx.petersen_graph()
    pos = {v: scale * xy.astype(float) for v, xy in nx.shell_layout(graph, [range(5, 10), range(5)]).items()}
    [scene] = picture(graph, pos={str(v): point for v, point in pos.items()} | {"other": None}).scenes
    drawn, given = np.array([disc.at for disc in scene.discs]), np.array([pos[v] for v in graph]) / scale
    stretch = np.ptp(drawn[:, 0]) / np.ptp(given[:, 0])
    assert np.allclose(drawn - drawn[0], stretch * (given - given[0]))
    assert_apart(scene)


@pytest.mark.parametrize("subject", [nx.path_graph(3), nx.cycle_graph(90), reductions.nae_sat([[1, 2]])])
def test_a_circle_has_the_vertices_in_order_at_equal_steps(subject):
    [scene] = picture(subject, pos="circular").scenes
    points = np.array([complex(*disc.at) for disc in scene.discs])
    points -= points.mean()
    assert np.allclose(np.roll(points, 1) / points, np.exp(2j * np.pi / len(points)))
    assert_apart(scene)


@pytest.mark.parametrize(
    ("pos", "message"),
    [
        ({0: (0, 0)}, "two finite numbers for the vertex 1"),
        *(
            ({0: (0, 0), 1: bad}, "two finite")
            for bad in [(1, 2, 3), (1, math.nan), "ab", None, (10**400, 0)]
        ),
        ({0: (0, 0), 1: (0.0, -0.0)}, "the vertices 0 and 1 at one point"),
        ("spring", "choose from auto, circular"),
        (np.eye(2), "no layout"),
    ],
)
def test_a_bad_layout_is_refused(pos, message):
    with pytest.raises(InputError, match=message):
        draw(nx.path_graph(2), pos=pos, ax=Figure().subplots())


def test_a_bare_picture_has_no_text_but_the_names():
    graph, coloring = nx.path_graph("ab"), {"a": 1, "b": 2}
    ax = draw(graph, coloring, bare=True, ax=Figure().subplots())
    assert (ax.get_title(), ax.get_legend()) == ("", None)
    drawn = picture(graph, coloring, TreeDecomposition.from_bags(["ab"]), bare=True)
    assert svg_texts(drawn) == ["a", "b", "a", "b"]
    assert encode(drawn, "tex").count(rb"\node") == 4


NAMES = ["a_1", "50%", r"\input{x}", "$x^2$", "a&b#~", "<|>", "^^M", "}]", "x--y", "#FF0000"]


def test_tikz_has_every_vertex_and_edge_and_no_name_as_a_command():
    text = encode(picture(nx.cycle_graph(NAMES), bare=True), "tex").decode()
    assert text.count("circle[") == text.count(r"\path[draw=") == len(NAMES)
    labels = re.findall(r"^\\node.*?\) \{(.*)\};$", text, re.MULTILINE)
    signs = r"\\texttt\{\\char(\d+)\}|\\mbox\{(.)\}"
    assert all(re.sub(signs, "", label).isalnum() or not re.sub(signs, "", label) for label in labels)
    assert [re.sub(signs, lambda sign: sign[2] or chr(int(sign[1])), label) for label in labels] == NAMES


@pytest.mark.skipif(not shutil.which("pdflatex") or not shutil.which("pdftotext"), reason="needs LaTeX")
@pytest.mark.parametrize("main", ["picture", "paper"])
def test_latex_compiles_the_tikz_alone_and_in_a_paper(main, tmp_path):
    graph = nx.wheel_graph([*NAMES, "\u00e9\u0105\u4e2d"])
    drawn = picture(graph, dict(zip(graph, graph, strict=True)), decompose(graph))
    (tmp_path / "picture.tex").write_bytes(encode(drawn, "tex"))
    paper = r"\documentclass{standalone}\usepackage{tikz}\begin{document}\input{picture} after\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    subprocess.run(["pdflatex", "-halt-on-error", main], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)
    text = subprocess.check_output(["pdftotext", "-raw", f"{main}.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    assert [name for name in [*NAMES, "[U+4E2D]"] if name not in text] == []
    assert ("after" in text) == (main == "paper")


def test_draw_uses_the_axes_that_it_is_given():
    left, right = Figure().subplots(1, 2)
    graph = nx.path_graph("abc")
    assert draw(graph, {"a": 1, "b": 2, "c": 1}, ax=left) is left
    draw(graph, decomposition=TreeDecomposition.from_bags(["ab", "bc"]), ax=right)
    assert left.get_title() == "A clique coloring with 2 colors"
    assert [text.get_text() for text in right.texts] == ["a", "b", "b", "c"]


def test_without_axes_draw_makes_a_figure():
    matplotlib.use("agg")
    from matplotlib import pyplot

    ax = draw(nx.path_graph(2))
    assert ax.figure is pyplot.gcf()
    pyplot.close(ax.figure)


@pytest.mark.parametrize("subject", [nx.Graph(), reductions.sat_to_list_coloring([], 3)])
def test_the_graph_without_vertices_is_an_empty_picture(subject):
    drawn = picture(subject, {}, TreeDecomposition.from_bags([[]]))
    assert [scene.discs for scene in drawn.scenes] == [[], []]
    assert "Path decomposition of width -1" in svg_texts(drawn)


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        ((as_graph(nx.empty_graph(501)), None), "501 vertices"),
        (families.gnp(200, 1), "19,900 edges"),
        (families.band(300, 1, 1), "299 bags"),
        (families.cograph(300, 0), "300 leaves"),
    ],
)
def test_what_is_too_large_to_see_gets_a_message(instance, message):
    with pytest.raises(InputError, match=f"too large to draw: it has {message}"):
        picture(instance[0], None, instance[1])


def run_without(modules, tmp_path, name="g.svg"):
    (tmp_path / "g.gr").write_text("p tw 3 2\n1 2\n2 3\n")
    hide = f"import sys; sys.modules.update(dict.fromkeys({modules}))"
    code = f"{hide}; from cliquecolor.__main__ import main; main()"
    command = [sys.executable, "-c", code, "draw", "g.gr", "-o", name]
    return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=300)


def test_without_matplotlib_a_message_says_what_to_install(tmp_path):
    result = run_without(["matplotlib"], tmp_path)
    assert result.returncode == 2
    assert "pip install 'cliquecolor[draw]'" in result.stderr
    assert run_without(["matplotlib"], tmp_path, "g.tex").returncode == 0


def test_the_layouts_need_neither_scipy_nor_graphviz(tmp_path):
    assert run_without(["scipy", "pydot", "pygraphviz"], tmp_path).returncode == 0
    assert (tmp_path / "g.svg").read_bytes().startswith(b"<?xml")
