"""An argument of the wrong type is bad input, in every public function that takes it."""

import inspect

import networkx as nx
import numpy as np
import pytest

import cliquecolor as cc

GRAPH = nx.cycle_graph(5)
REQUIRED = {"graph": GRAPH, "graphs": [GRAPH], "k": 3, "coloring": [1, 2, 1, 2, 3], "path": "missing.cert"}
REQUIRED |= {"n": 5, "at_least": 2}
BAD = {
    "threads": ["2", 2.5, 0],
    "timeout": ["5", -1, float("nan"), [1]],
    "memory": ["lots", [1], -1],
    "seed": ["1", 0.5],
    "k": ["3", 2.5, np.array([2, 3])],
    "n": ["1", -1],
    "method": ["magic", ["auto"]],
    "kind": [None],
    "cliques": [1, None, np.array([2, 3])],
    "lists": [[1], {0: 1}],
    "effort": ["1", float("inf")],
    "at_least": ["3", 2.5, -1],
    "proof": [1, ""],
    "checkpoint": [1, "no/folder/c.jsonl"],
    **{name: ["no"] for name in ("singletons", "hereditary", "critical", "each", "up_to_renaming")},
    **{name: ["no"] for name in ("progress", "plain")},
}
FUNCTIONS = [
    function
    for function in map(cc.__getattr__, cc.__all__)
    if inspect.isfunction(function) and "timeout" in inspect.signature(function).parameters
    if function is not cc.draw
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_a_bad_option_is_an_input_error(function):
    names = inspect.signature(function).parameters
    given = {name: value for name, value in REQUIRED.items() if name in names}
    for name in names:
        for value in BAD.get(name, []):
            with pytest.raises(cc.InputError) as caught:
                function(**given | {name: value})
            assert "missing.cert" not in str(caught.value)


@pytest.mark.parametrize(
    "call",
    [
        lambda: cc.families.gnp(5, 0.5, seed="1"),
        lambda: cc.families.parity_grid(2, 2, odd="even"),
        lambda: cc.families.shuffled(GRAPH),
        lambda: cc.reductions.list_coloring(GRAPH, [1], 3),
        lambda: cc.reductions.list_coloring(GRAPH, {0: 1}, 3),
        lambda: cc.module_width(GRAPH, cc.decompose(GRAPH)),
        lambda: cc.TreeDecomposition.from_bags([1, 2]),
        lambda: cc.BranchDecomposition.from_merges("ab", None),
        lambda: cc.Expression.create([], 1),
        lambda: cc.read_graph("examples/petersen.gr", 1),
        lambda: cc.write_graph(GRAPH, 1),
        lambda: cc.write_coloring([1, 2, 1, 2, 3], [], GRAPH),
    ],
)
def test_a_bad_part_of_an_instance_is_an_input_error(call):
    with pytest.raises(cc.InputError):
        call()


def test_the_numbers_of_numpy_will_do():
    options = {"threads": np.int64(1), "timeout": np.float32(60), "singletons": np.True_, "seed": np.uint8(1)}
    assert cc.solve(GRAPH, np.int32(3), cliques=np.int8(2), **options).upper == 3
