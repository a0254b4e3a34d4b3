"""Read the files that a command names, within its limits."""

from cliquecolor.api.files import read_decomposition, read_input, read_lists
from cliquecolor.api.inputs import kind_of, numbered_lists
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.formats.text.document import Document


def load_problem(
    limits: Limits,
    graph_file: str | Document,
    format: str | None,
    k: int | None = None,
    decomposition_file: str | None = None,
    lists_file: str | None = None,
    seed: int = 0,
    use_expression: bool = True,
    cliques: str = MAXIMAL,
    singletons: bool = False,
) -> Problem:
    """With `use_expression`, a graph that is given as an expression is its own decomposition."""

    def load() -> Problem:
        limits.report("reading")
        graph, expression = read_input(graph_file, format)
        decomposition: object = expression if use_expression else None
        if decomposition_file is not None:
            decomposition = read_decomposition(decomposition_file, graph)
        lists = None if lists_file is None else numbered_lists(graph, read_lists(lists_file, graph))
        return Problem(
            graph, k, lists, decomposition, seed, cliques=kind_of(cliques, graph), singletons=singletons
        )

    return limits.run(load)
