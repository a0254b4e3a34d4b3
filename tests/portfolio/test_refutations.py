import json
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import cliquecolor as cc
from cliquecolor.census.outcome import Outcome, Query, Unknown
from cliquecolor.cliques.evidence import Pattern
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.search.rounds import Verdict
from tests.search.instances import substituted


def with_module_as_apex(outer, inner):
    """The module splits at `inner` colors, and the apex then settles all its cliques."""
    graph = nx.mycielski_graph(outer)
    return substituted(graph, [nx.empty_graph(1)] * (len(graph) - 1) + [nx.mycielski_graph(inner)])


@pytest.mark.parametrize(("outer", "inner"), [(9, 8), (9, 7), (8, 8), (8, 7)])
def test_a_bound_on_the_quotient_for_one_k_says_nothing_of_the_next(outer, inner):
    graph, value = as_graph(with_module_as_apex(outer, inner)), max(outer - 1, inner)
    result = cc.solve(graph)
    assert (result.status, result.lower) == ("optimal", value)
    assert cc.is_clique_coloring(graph, result.coloring)
    assert cc.solve(graph, value).status == "colorable"


def test_the_checkpoint_of_a_run_that_said_nine_gives_eight(tmp_path):
    (path := tmp_path / "old").write_bytes(Path(__file__).with_name("checkpoint-1-cones.jsonl").read_bytes())
    assert "cones" in [json.loads(line).get("by") for line in path.read_text().splitlines()]
    assert cc.solve(with_module_as_apex(9, 8), checkpoint=path).lower == 8


@pytest.mark.parametrize(("value", "is_trusted"), [(4, True), (5, False)])
def test_a_census_does_the_shards_again_whose_bounds_may_be_too_high(value, is_trusted):
    query = Query(None, None)
    for outcome in (Outcome(Counter({(70, value): 1})), Outcome(unknown=[Unknown("a:1", b":x", value, 9)])):
        record = query.dump(outcome)
        assert query.load(record) == outcome
        del record["checked"]
        assert query.load(record) == (outcome if is_trusted else None)


C5 = Pattern(np.array([0, 1, 2, 4, 3]), [2])
BESIDE_A_TRIANGLE = nx.disjoint_union(nx.cycle_graph(5), nx.complete_graph(3))


@pytest.mark.parametrize(
    ("graph", "kind", "pattern", "refuted"),
    [
        (nx.cycle_graph(5), "maximal", C5, 2),
        (nx.cycle_graph(5), "maximum", C5, 2),
        (nx.complete_graph(5), 2, C5, 2),
        (cc.Hypergraph(nx.cycle_graph(5).edges), "maximal", C5, 2),
        (nx.complete_graph(7), 3, Pattern(np.arange(7)), 3),
        (nx.path_graph(5), "maximal", C5, None),
        (nx.complete_graph(5), "maximal", C5, None),
        (nx.complete_graph(5), 3, C5, None),
        (BESIDE_A_TRIANGLE, "maximum", C5, None),
        (cc.Hypergraph([range(5)]), "maximal", C5, None),
        (nx.complete_graph(7), "maximal", Pattern(np.arange(7)), None),
        (nx.cycle_graph(7), 3, Pattern(np.arange(7)), None),
        (nx.complete_graph(7), 3, Pattern(np.array([0, 1, 2, 3, 3])), None),
    ],
)
def test_a_pattern_counts_only_as_the_checker_finds_it(graph, kind, pattern, refuted):
    arguments = Problem(as_graph(graph), cliques=kind), 2, Verdict(None, "test", pattern=pattern), Limits()
    if refuted:
        assert most_refuted(*arguments) == refuted
    else:
        with pytest.raises(cc.InternalError, match="fails our own check"):
            most_refuted(*arguments)
