"""Find a clique coloring, or the clique chromatic number."""

import dataclasses
import os
import warnings

from cliquecolor.api.inputs import Coloring, NamedLists, make_problem, starting_from
from cliquecolor.api.result import Answer, Reason, Result, Status, with_bounds
from cliquecolor.api.verifying import start_fault
from cliquecolor.bounds import Bounds
from cliquecolor.cliques.hypergraph import LONE_SET
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.colorings import AnyColoring
from cliquecolor.core.errors import InputError, InputWarning, LimitError
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.text.output import file_name, try_output
from cliquecolor.portfolio.methods import require_method, settle


def solve(
    graph: GraphLike,
    k: int | None = None,
    *,
    cliques: str | int = "maximal",
    method: str = "auto",
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    seed: int | None = 0,
    scheduler: object = None,
    checkpoint: str | os.PathLike[str] | None = None,
    start: AnyColoring | None = None,
    proof: str | os.PathLike[str] | None = None,
) -> Result:
    """Color the graph with as few colors as possible, or with colors 1..k.

    `cliques` names the sets that must not be monochromatic: the "maximal" cliques, the "maximum" ones, or all
    of one size. Those of a `Hypergraph` are its own.

    `lists` maps vertices to the colors that they may take. With `singletons`, an isolated vertex counts
    as a maximal clique. If `timeout` (seconds) or `memory` (bytes, or text like "4G") comes first, the
    status is "unknown", and the result has the bounds and the best coloring so far. After Ctrl-C, that is the
    `result` of the `KeyboardInterrupt`. With `progress`, a long run shows a bar in a terminal or a notebook.

    A hard graph is cut into cubes. With a Dask `scheduler`, as an address or a client, its workers take them.
    Finished work is recorded in the file `checkpoint`, from which a later call resumes.

    `start` is a coloring to improve on. If it is not valid, it is only a hint, and a warning says so.

    A certificate of the lower bound goes to the file `proof`. If a limit comes first or the disk fills up, a
    warning says so, and the result's `proof` is None.

    >>> import networkx as nx
    >>> result = solve(nx.cycle_graph(5))
    >>> result.status, result.lower, result.upper
    ('optimal', 3, 3)
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, k, lists, decomposition, seed, cliques, singletons)
    problem = starting_from(problem, start)
    if checkpoint is not None:
        try_output(checkpoint := file_name(checkpoint), in_place=True)
    if proof is not None:
        try_output(proof := file_name(proof))
    problem = problem._replace(scheduler=scheduler, checkpoint=checkpoint, proving=proof is not None)
    answer = solve_problem(problem, method, limits)
    if proof is not None:
        try:
            answer = certified(problem, answer, proof, limits)
        except (LimitError, InputError) as error:
            warnings.warn(str(error), stacklevel=2)
    return answer.named()


def clique_coloring(
    graph: GraphLike,
    k: int | None = None,
    *,
    cliques: str | int = "maximal",
    method: str = "auto",
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    seed: int | None = 0,
) -> Coloring | None:
    """A clique coloring with colors 1..k, or with the fewest; None if there is none. A limit raises.

    >>> import networkx as nx
    >>> clique_coloring(nx.cycle_graph(5), k=2) is None
    True
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, k, lists, decomposition, seed, cliques, singletons)
    result = solve_problem(problem, method, limits).named()
    return result.coloring if result else None


def clique_chromatic_number(
    graph: GraphLike,
    *,
    cliques: str | int = "maximal",
    method: str = "auto",
    decomposition: object = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    seed: int | None = 0,
) -> int:
    """The least number of colors that leaves no maximal clique monochromatic. A limit raises.

    >>> import networkx as nx
    >>> clique_chromatic_number(nx.complete_graph(10))
    2
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, None, None, decomposition, seed, cliques, singletons)
    bounds, error = _run(problem, method, limits)  # on a small graph, a `Result` would show in the time
    if error:
        raise with_bounds(error, _answer(problem, bounds, method, limits).named())
    if bounds.upper is None:
        if problem.graph.is_primal:
            raise InputError(LONE_SET)
        raise InputError("an isolated vertex counts as a clique here, so the graph has no clique coloring")
    return bounds.upper


def certified(problem: Problem, answer: Answer, path: str, limits: Limits) -> Answer:
    """The answer with its certificate. A limit raises, and so does a file that cannot be written."""
    from cliquecolor.api.proofs import write_proof

    if answer.limit:  # which may be that the cluster is gone
        problem = problem._replace(scheduler=None)
    try:
        write_proof(problem, answer.result.lower - 1, answer.why, path, limits)
    except LimitError as error:
        raise type(error)(f"no proof was found within the limits: {error}") from None
    except KeyboardInterrupt:
        raise answer.interrupt() from None
    return answer._replace(result=dataclasses.replace(answer.result, proof=path))


def solve_problem(problem: Problem, method: str, limits: Limits) -> Answer:
    """Run one method. At a limit the result is unknown."""
    bounds, error = _run(problem, method, limits)
    return _answer(problem, bounds, method, limits, Reason.of(error) if error else None)._replace(limit=error)


def _run(problem: Problem, method: str, limits: Limits) -> tuple[Bounds, LimitError | None]:
    require_method(method, bool(problem.lists), problem.has_cubes, problem.kind)
    bounds = Bounds(problem, limits)
    try:
        if problem.start is not None:
            _offer_start(problem, problem.start, bounds, limits)
        settle(problem, method, bounds, limits)
    except LimitError as error:
        if not bounds.settled:
            return bounds, error
    except KeyboardInterrupt:
        raise _answer(problem, bounds, method, limits, "interrupted").interrupt() from None
    return bounds, None


def _offer_start(problem: Problem, start: Int32s, bounds: Bounds, limits: Limits) -> None:
    if fault := start_fault(problem, start, limits):
        message = f"the coloring to start from is only a hint: {fault.reason}"
        warnings.warn(message, InputWarning, stacklevel=5)
    else:
        bounds.offer(start, "start", lambda _: True)  # it has just passed the verifier


def _answer(
    problem: Problem, bounds: Bounds, method: str, limits: Limits, reason: str | None = None
) -> Answer:
    bounds = bounds.snapshot()  # work that a limit left behind may still write to the original
    graph, colors = problem.graph, bounds.coloring
    if not bounds.settled:
        status = Status.UNKNOWN
    elif bounds.impossible or (problem.k is not None and bounds.lower > problem.k):
        status, colors = Status.NOT_COLORABLE, None
    else:
        status = Status.OPTIMAL if problem.k is None else Status.COLORABLE
    result = Result(
        status=status,
        lower=int(bounds.lower),
        upper=None if colors is None else bounds.upper,
        method=(bounds.decided_by or "trivial") if bounds.settled and method == "auto" else method,
        width=bounds.width,
        vertices=graph.n,
        edges=graph.size,
        seconds=round(limits.elapsed, 4),
        lower_by=bounds.lower_by,
        upper_by=None if colors is None else bounds.upper_by,
        reason=None if bounds.settled else reason,
    )
    return Answer(result, colors, graph.names, bounds.why)
