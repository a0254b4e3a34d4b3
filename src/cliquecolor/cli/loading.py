"""Read the files that a command names, within its limits."""

from typing import NamedTuple

from cliquecolor.api.files import read_decomposition, read_input, read_lists
from cliquecolor.api.inputs import make_problem
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.formats.text.document import Document


class Question(NamedTuple):
    """The options that make a `Problem` of a graph file. A command declares those that it takes."""

    format: str | None = None
    k: int | None = None
    decomposition: str | None = None
    lists: str | None = None
    cliques: str = MAXIMAL
    singletons: bool = False
    seed: int = 0

    @property
    def files(self) -> list[str | None]:
        return [self.decomposition, self.lists]

    def load(self, source: str | Document, limits: Limits, use_expression: bool = True) -> Problem:
        """With `use_expression`, a graph that is given as an expression is its own decomposition."""

        def read() -> Problem:
            limits.report("reading")
            graph, expression = read_input(source, self.format)
            decomposition: object = expression if use_expression else None
            if self.decomposition is not None:
                decomposition = read_decomposition(self.decomposition, graph)
            lists = None if self.lists is None else read_lists(self.lists, graph)
            problem = make_problem(graph, self.k, lists, None, self.seed, self.cliques, self.singletons)
            return problem._replace(decomposition=decomposition)  # reading has validated it

        return limits.run(read)
