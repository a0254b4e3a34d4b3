"""What the subcommands of `reduce` share: build, write, solve, and answer in the source problem's terms."""

import logging
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from cliquecolor.api.files import write_coloring, write_lists
from cliquecolor.api.inputs import Coloring, make_problem
from cliquecolor.api.result import Status
from cliquecolor.api.solving import METHODS, require_method, solve_problem
from cliquecolor.cli import paths
from cliquecolor.cli.console import Exit, explain, limited
from cliquecolor.cli.instance_files import as_read_back, write_instance
from cliquecolor.core.errors import InputError, InternalError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.drawing.graph_scene import require_visible_graph
from cliquecolor.drawing.pictures import compose, encode, picture_format
from cliquecolor.formats.text.output import atomic_output, write_pieces
from cliquecolor.reductions import Reduction

log = logging.getLogger(__name__)


class Outputs(NamedTuple):
    graph: str | None
    decomposition: str | None
    roles: str | None
    picture: str | None
    lists: str | None = None


class Settings(NamedTuple):
    solve: bool
    method: str
    timeout: float | None
    memory: str | None
    threads: int | None
    seed: int
    verbose: bool


class Answers(NamedTuple):
    """How the source problem says yes, no and unknown."""

    yes: Callable[[Any], None]
    no: str
    unknown: str


def _print_assignment(assignment: Mapping[int, bool]) -> None:
    print("s SATISFIABLE")
    literals = " ".join([*(str(x if value else -x) for x, value in assignment.items()), "0"])
    print(textwrap.fill(literals, 78, initial_indent="v ", subsequent_indent="v ", break_on_hyphens=False))


FORMULA = Answers(_print_assignment, "s UNSATISFIABLE", "s UNKNOWN")
LISTS = Answers(lambda coloring: write_coloring(coloring, "-", None), "not colorable", "unknown")


def run(
    build: Callable[[], Reduction[Any]],
    inputs: list[str | None],
    answers: Answers,
    outputs: Outputs,
    settings: Settings,
) -> None:
    explain(settings.verbose)
    if outputs.graph is None and not settings.solve and outputs.picture is None:
        outputs = outputs._replace(graph="-")
    kinds = paths.GRAPH, paths.DECOMPOSITION, paths.ROLES, paths.PICTURE, paths.LISTS
    answer = "-" if settings.solve else None
    paths.check_paths(inputs, *zip(outputs, kinds, strict=True), (answer, paths.COLORING))
    require_method(settings.method, outputs.lists is not None)
    kind = None if outputs.picture is None else picture_format(outputs.picture)
    try:
        with limited(settings.timeout, settings.memory, settings.threads) as limits:
            reduction = limits.run(build)
            log.info("built %d vertices and %d edges", reduction.graph.n, reduction.graph.m)
            if kind:
                require_visible_graph(reduction.graph)
            _write(reduction, outputs)
            coloring = _solve(reduction, settings, limits) if settings.solve else None
    except (LimitError, KeyboardInterrupt):
        if settings.solve:
            print(answers.unknown)
        raise
    if coloring is not None:
        answers.yes(_solution(reduction, coloring))
    elif settings.solve:
        print(answers.no)
    if kind:
        with atomic_output(outputs.picture) as file:
            file.write(encode(compose(reduction, coloring, None, settings.seed, Limits()), kind))
    raise SystemExit(Exit.NO if settings.solve and coloring is None else Exit.DONE)


def _write(reduction: Reduction[Any], outputs: Outputs) -> None:
    decomposition = None if outputs.decomposition is None else reduction.decomposition
    write_instance(reduction.graph, outputs.graph, decomposition, outputs.decomposition)
    graph = as_read_back(reduction.graph, outputs.graph)
    if outputs.lists is not None and reduction.lists is not None:
        write_lists(dict(zip(graph.names, reduction.lists.values(), strict=True)), outputs.lists, graph)
    if outputs.roles is not None:
        deleted = set(reduction.deletion_set)
        rows = zip(graph.names, reduction.roles.items(), strict=True)
        lines = (f"{name} {role} {'deleted' if v in deleted else 'kept'}\n" for name, (v, role) in rows)
        write_pieces(outputs.roles, lines)


def _solve(reduction: Reduction[Any], settings: Settings, limits: Limits) -> Coloring | None:
    """A coloring, or None if there is none. A limit raises."""
    lists = reduction.lists
    if reduction.assumed and METHODS[settings.method].takes_lists:
        lists = {v: (color,) for v, color in reduction.assumed.items()}
    problem = make_problem(reduction.graph, reduction.k, lists, None, settings.seed)
    result = solve_problem(problem, settings.method, limits).named()
    if result.status == Status.UNKNOWN:
        raise LimitError(result.reason)
    return result.coloring


def _solution(reduction: Reduction[Any], coloring: Coloring) -> object:
    try:
        return reduction.to_solution(coloring)
    except InputError as error:
        raise InternalError(f"a clique coloring maps to no solution: {error}") from None
