import itertools
import math
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

from cliquecolor import families, reductions
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.conversions import branch_to_expression
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.drawing import draw
from cliquecolor.drawing.canvas import Paint
from cliquecolor.drawing.pictures import compose, encode
from tests import brute


def picture(subject, coloring=None, decomposition=None):
    return compose(subject, coloring, decomposition, 0, Limits())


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
    [scene], _, clique = picture(graph, coloring)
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
    assert (drawn.clique, drawn.scenes[0].title) == ([], "A partial coloring: 1 of 4 vertices")


def test_different_colors_look_different():
    assert len(set(Paint({v: 3 * v + 1 for v in range(40)}, []).looks.values())) == 40
    with pytest.raises(InputError, match="41 colors are too many"):
        Paint({v: v + 1 for v in range(41)}, [])


def test_names_are_drawn_as_typed_whatever_the_settings():
    names = ["$x^2$", "a$b", "<b>&amp;", r"$\nonsense{$", "<script/>"]
    graph = nx.path_graph([*names, "nul\0"])
    with matplotlib.rc_context({"text.parse_math": True, "svg.fonttype": "path"}):
        texts = svg_texts(picture(graph, {"$x^2$": 1, "a$b": 1}))
    assert {*names, r"nul\x00", "The maximal clique {$x^2$, a$b} is monochromatic"} <= set(texts)


@pytest.mark.parametrize(("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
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


def run_without(modules, tmp_path):
    (tmp_path / "g.gr").write_text("p tw 3 2\n1 2\n2 3\n")
    hide = f"import sys; sys.modules.update(dict.fromkeys({modules}))"
    code = f"{hide}; from cliquecolor.__main__ import main; main()"
    command = [sys.executable, "-c", code, "draw", "g.gr", "-o", "g.svg"]
    return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=300)


def test_without_matplotlib_a_message_says_what_to_install(tmp_path):
    result = run_without(["matplotlib"], tmp_path)
    assert result.returncode == 2
    assert "pip install 'cliquecolor[draw]'" in result.stderr


def test_the_layouts_need_neither_scipy_nor_graphviz(tmp_path):
    assert run_without(["scipy", "pydot", "pygraphviz"], tmp_path).returncode == 0
    assert (tmp_path / "g.svg").read_bytes().startswith(b"<?xml")
