import pytest

from cliquecolor import families
from cliquecolor.api.files import read_decomposition, read_graph
from cliquecolor.cli.app import run
from cliquecolor.cli.generate import FAMILIES
from cliquecolor.formats import catalog

pytestmark = pytest.mark.filterwarnings("error")

HOST = "p tw 3 2\n1 2\n2 3\n"
EXAMPLES = {
    "band 30 3 0.5": lambda: families.band(30, 3, 0.5, 7),
    "partial-k-tree 30 3 .5": lambda: families.partial_k_tree(30, 3, 0.5, 7),
    "parity-grid 2 3": lambda: families.parity_grid(2, 3, True, 7),
    "parity_grid 2 3 even": lambda: families.parity_grid(2, 3, False, 7),
    "complete-bipartite 2 5": lambda: families.complete_bipartite(2, 5),
    "labeled-joins 30 3 0.5": lambda: families.labeled_joins(30, 3, 0.5, 7),
    "cograph 30": lambda: families.cograph(30, seed=7),
    "substitution host.gr 2": lambda: families.substitution(read_graph("host.gr"), 2, 7),
    "Mycielski 4": lambda: families.mycielski(4),
    "gadget 3": lambda: families.gadget(3),
    "line-of-complete 5": lambda: families.line_of_complete(5),
    "gnp 30 1": lambda: families.gnp(30, 1, 7),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "host.gr").write_text(HOST)


def test_every_family_has_a_command():
    assert {build.__name__ for build, _, _ in FAMILIES.values()} == set(families.__all__) - {
        "Instance",
        "shuffled",
    }


@pytest.mark.parametrize("words", EXAMPLES)
def test_the_command_prints_the_graph_of_the_python_function(words, capfd):
    assert run(["generate", *words.split(), "--seed", "7"]) == 0
    graph = EXAMPLES[words]().graph
    edges = "".join(f"{u + 1} {v + 1}\n" for u, v in graph.edges().tolist())
    assert capfd.readouterr() == (f"p tw {graph.n} {graph.m}\n{edges}", "")


@pytest.mark.parametrize(
    "suffix", [f.extensions.split()[0] for f in catalog.FORMATS if f.writes and not f.has_sets]
)
@pytest.mark.parametrize(
    ("words", "decomposition"),
    [
        ("band 25 3 0.25", "d.td"),
        ("band 25 3 0.25", "d.nwk"),
        ("labeled-joins 25 3 0.15", "d.nwk"),
        ("labeled-joins 25 3 0.15", "d.cw"),
    ],
)
def test_the_decomposition_fits_the_graph_in_every_format(words, decomposition, suffix):
    files = ["-o", f"g{suffix}", "--decomposition-out", decomposition]
    assert run(["generate", *words.split(), "--shuffle", *files]) == 0
    graph = read_graph(f"g{suffix}")
    assert graph.n == 25
    assert not graph.degrees.all()  # isolated vertices are the hard case for an edge list
    assert len(read_decomposition(decomposition, graph).names) == 25


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("bands 1", "there is no family 'bands'; choose from band, "),
        ("band 5 2", "band N W P: the number of parameters is wrong"),
        ("mycielski 3 3", "mycielski P: the number of parameters is wrong"),
        ("band 5 two 1", "W must be a number, not 'two'"),
        ("band 5.5 2 1", "n must be a whole number"),
        ("gnp 5 50", "p must be a probability from 0 to 1"),
        ("parity-grid 2 2 yes", "odd or even"),
        ("mycielski 99", "over the limit"),
        ("substitution missing.gr 2", "missing.gr: No such file"),
        ("gnp 5 1 --format graph6", "the extension of -o"),
        ("gnp 5 1 --decomposition-out d.td", "gnp comes without a decomposition"),
        ("cograph 5 --decomposition-out d.td", "write it as .nwk or .cw"),
        ("band 5 2 1 --decomposition-out g.gr", "two outputs would go to g.gr"),
    ],
)
def test_a_wrong_request_gets_a_message_and_writes_nothing(words, message, capfd, tmp_path):
    assert run(["generate", *words.split(), "-o", "g.gr"]) == 2
    assert message in capfd.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["host.gr"]
