"""One graph in every format: a triangle 1-2-3 with the tail 3-4. Fuzzing starts from these too."""

EDGES = "1-2 1-3 2-3 3-4"

_PAIRS = [(1, 2), (1, 3), (2, 3), (3, 4)]


def _each_node(template):
    return "".join(template.format(v) + "\n" for v in range(1, 5))


def _each_edge(template):
    return "".join(template.format(u, v) + "\n" for u, v in _PAIRS)


_XML_NODES, _XML_EDGES = _each_node('<node id="{}"/>'), _each_edge('<edge source="{}" target="{}"/>')

SAMPLES = {
    "pace": "c a comment\np tw 4 4\n" + _each_edge("{} {}"),
    "dimacs": "c a comment\np edge 4 4\n" + _each_edge("e {} {}"),
    "edgelist": "# a comment\n" + _each_edge("{} {}"),
    "csv": "Source,Target\n" + _each_edge("{},{}"),
    "tsv": "from\tto\n" + _each_edge("{}\t{}"),
    "matrix": "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
    "metis": "% a comment\n4 4\n2 3\n1 3\n1 2 4\n3\n",
    "mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n" + _each_edge("{1} {0}"),
    "graphml": f'<?xml version="1.0"?>\n<graphml>\n<graph>\n{_XML_NODES}{_XML_EDGES}</graph>\n</graphml>\n',
    "gexf": f"<gexf><graph>\n<nodes>{_XML_NODES}</nodes>\n<edges>{_XML_EDGES}</edges>\n</graph></gexf>\n",
    "gml": "graph [\n" + _each_node("node [ id {} ]") + _each_edge("edge [ source {} target {} ]") + "]\n",
    "pajek": "*Vertices 4\n" + _each_node('{0} "{0}"') + "*Edges\n" + _each_edge("{} {}"),
    "dot": 'graph g {\n1 -- {2 3} [color="red"];\n2 -- 3 -- 4:n;\n}\n',
    "json": '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}],\n"links": [\n'
    + _each_edge('{{"source": {}, "target": {}}},')[:-2]
    + "]}\n",
}

OTHERS = [
    ">>graph6<<Cx\n",
    ":CcJ\n",
    'A title,,\nweight,target,source\n1,"a, b",c\n2,c,d\n',
    ";a;b;c\na;0;1;1\nb;1;0;\nc;1;;0\n",
    "% bip unweighted\n% 2 2 1\n1 1\n2 1\n",
    '4 3\n"a b" c {}\nc d {}\nd e {}\n',
    "3 2 11\n1 2 5\n1 1 5 3 5\n1 2 5\n",
    "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1.5\n0\n",
    "*Vertices 3\n*Arcslist\n1 2 3\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n",
    "s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n",
    '1 1\n"2" 2\n3,1\n4\t2\n',
    '{"coloring": {"1": 1, "2": [2, 3]}}',
]
