"""Why a graph needs its colors: witnesses, and the hereditary number."""

from cliquecolor.api.inputs import NamedLists, make_problem
from cliquecolor.core.arguments import flag
from cliquecolor.core.errors import LimitError
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.witnesses.finding import INTERRUPTED, Witness, find_witness
from cliquecolor.witnesses.induced import Induced


def witness(
    graph: GraphLike,
    k: int | None = None,
    *,
    hereditary: bool = False,
    cliques: str | int = "maximal",
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    seed: int | None = 0,
) -> Witness | None:
    """A few vertices whose forbidden sets, as the whole graph has them, rule out k colors; None if k do.

    Without k, it is one less than the graph needs. With `hereditary` they induce a subgraph that needs more
    than k colors by its own cliques, or without k the most. At a limit, the result is the best so far and has
    a `reason`; if there is none yet, the limit raises.

    >>> import networkx as nx
    >>> found = witness(nx.petersen_graph())
    >>> len(found.witness), found.lower, found.minimal
    (5, 3, True)
    """
    problem = make_problem(graph, k, lists, None, seed, cliques, singletons)
    limits = Limits(timeout, memory, threads, progress)
    with limits.watched():
        found = find_witness(problem, limits, flag(hereditary, "hereditary"))
    if found and found.reason == INTERRUPTED:
        vars(interrupt := KeyboardInterrupt()).update(result=found)
        raise interrupt
    return found


def hereditary_clique_chromatic_number(
    graph: GraphLike,
    *,
    cliques: str | int = "maximal",
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> int:
    """The greatest clique chromatic number of an induced subgraph. A limit raises, with the `lower` so far.

    >>> import networkx as nx
    >>> hereditary_clique_chromatic_number(nx.wheel_graph(6))  # two colors suffice for the whole
    3
    """
    problem = make_problem(graph, None, cliques=cliques)
    induced = Induced(problem, limits := Limits(timeout, memory, threads, progress))
    try:
        with limits.watched():
            induced.search()
    except (LimitError, KeyboardInterrupt) as error:
        vars(error).update(lower=induced.best[0])
        raise
    return induced.best[0]
