"""GraphML, GEXF, GML and node-link JSON."""

import json

import networkx as nx
import pytest

from tests.formats.reading import check, read, refuse, shape

NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b"/>'
GML_NODES = "node [ id 1 ] node [ id 2 ]"


def graphml(body, before=""):
    return f"{before}<graphml><graph>{body}</graph></graphml>"


@pytest.mark.parametrize(
    "generate",
    [
        nx.generate_graphml,
        nx.generate_gexf,
        nx.generate_gml,
        lambda g: [json.dumps(nx.node_link_data(g, edges="links"))],
    ],
)
def test_what_networkx_writes_is_read(generate):
    odd = nx.Graph([("Zoë", 'a "b"'), ("x & <y>", "Zoë"), ("[#]", "Zoë")])
    odd.add_node("alone")
    for graph in (odd, nx.les_miserables_graph(), nx.path_graph(3)):
        assert shape(read("\n".join(generate(graph)))[0]) == shape(graph)


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        (f'<graphml xmlns="urn:other"><key id="k"/><graph>{EDGE}{NODES}</graph></graphml>', "a-b", ""),
        ('<g:graphml xmlns:g="urn:g"><g:graph><g:node id="a"/></g:graph></g:graphml>', "a", ""),
        (graphml(f'<node id="g"><graph>{NODES}{EDGE}</graph></node>'), "a-b g", ""),
        (graphml('<node id="a"><data key="k"><node id="no"/></data></node>'), "a", ""),
        (graphml(NODES + '<edge source="a" target="b" directed="true"/>'), "a-b", "direction of 1 edge"),
        (graphml(NODES + EDGE, '<!DOCTYPE graphml SYSTEM "graphml.dtd">'), "a-b", ""),
        (
            graphml('<node id="Ł"/>', '<?xml version="1.0" encoding="ISO-8859-2"?>').encode("iso-8859-2"),
            "Ł",
            "",
        ),
        (graphml('<node id="é"/>', '<?xml version="1.0" encoding="UTF-8"?>').encode("utf-16"), "é", ""),
        (f'<gexf><graph defaultedgetype="directed">{NODES}{EDGE}</graph></gexf>', "a-b", "direction"),
        (
            f'Creator "x"\ngraph\n[ {GML_NODES} ' + "edge [ source 1 target 2 ] " * 2 + "]",
            "1-2",
            "1 repeated",
        ),
        ('graph [ node [ id 1 label "Zoë" graphics [ x 1.5 ] ] # note\n ]', "Zoë", ""),
        ('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]', "1 2", "named by their ids"),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}', "a-b", ""),
        ('{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "edges": [{"source": 0, "target": 2}]}', "0-2 1", ""),
        ('{"nodes": [{"id": [0, 1]}], "edges": []}', "(0,_1)", ""),
    ],
)
def test_the_usual_forms_are_read(text, edges, warning):
    check(text, edges, warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("\n" + graphml("\n" + NODES)[:-3], 3, "cut short"),
        (graphml(NODES + '\n<edge source="a"/>'), 2, "has no target"),
        (graphml(NODES + NODES), 1, "two vertices have the id 'a'"),
        (graphml("<hyperedge/>"), 1, "hyperedge"),
        (graphml("</graph>\n<graph>"), 2, "second <graph>"),
        (graphml("&x;", '<!DOCTYPE graphml [<!ENTITY x "y">]>'), 1, "entities"),
        (graphml("&x;", '<!DOCTYPE graphml [<!ENTITY x SYSTEM "other.txt">]>'), 1, "entities"),
        (graphml('<node id="a&x;"/>', '<!DOCTYPE graphml SYSTEM "graphml.dtd">'), 1, "entities"),
        (f"graph [ {GML_NODES}\nedge [ source 1 target 2 ]\n", 1, "cut short"),
        (f"graph [ {GML_NODES}\nedge [ source 1 target 3 ] ]", 2, "no node has the id '3'"),
        (f"graph [ {GML_NODES} ]\nedge [ source 1 target 2 ]", 2, "bracket misplaced"),
        (f"graph [ {GML_NODES}\nedge [ source 1 source 2 target 2 ] ]", 2, "second source"),
        ('{"nodes": [],\n"links": [', 2, "cut short"),
        ('{"nodes": [], "adjacency": []}', 1, '"links" or "edges"'),
        ('{"nodes": [], "links": [{"source": 1}]}', None, "link 1 needs"),
        ('{"links": [[1, 2]], "links": []}', None, "twice"),
        (graphml('<node id="a"/>' + EDGE), None, "no vertex has that id"),
    ],
)
def test_what_is_damaged_is_refused(text, line, cause):
    refuse(text, line, cause)


@pytest.mark.parametrize(
    ("start", "level"), [("<graphml>", "<a>"), ("graph [", " a ["), ("graph {", "{"), ('{"nodes":', "[")]
)
def test_endless_nesting_is_refused(start, level):
    with pytest.raises(ValueError, match="nest"):
        read(start + level * 200_000)
