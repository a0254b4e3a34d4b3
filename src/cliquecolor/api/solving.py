"""Find a clique coloring, or the clique chromatic number."""

import dataclasses
import importlib
import os
import warnings
from typing import NamedTuple

import numpy as np

from cliquecolor.api.inputs import Coloring, NamedLists, make_problem, starting_from
from cliquecolor.api.result import Answer, Reason, Result, Status, with_bounds
from cliquecolor.api.verifying import start_fault
from cliquecolor.bounds import Bounds, Method
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.arguments import choice
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.colorings import AnyColoring
from cliquecolor.core.errors import InputError, InputWarning, InternalError, LimitError, option
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Kind, Problem
from cliquecolor.formats.text.output import file_name, try_output
from cliquecolor.search import small


class _Entry(NamedTuple):
    module: str  # whose `run` is a `Method`; loaded only when it is asked for
    takes_lists: bool
    has_cubes: bool = False
    any_sets: bool = True  # and not only maximal cliques


METHODS = {
    "auto": _Entry("cliquecolor.portfolio.auto", True, True),
    "treewidth": _Entry("cliquecolor.treewidth.method", True),
    "cliquewidth": _Entry("cliquecolor.cliquewidth.method", False, any_sets=False),
    "sat": _Entry("cliquecolor.portfolio.sat", True, True),
    "subsets": _Entry("cliquecolor.search.subsets.method", False),
}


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
    status is "unknown", and the result has the bounds and the best coloring so far.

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
    limits = Limits(timeout, memory, threads)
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
    seed: int | None = 0,
) -> Coloring | None:
    """A clique coloring with colors 1..k, or with the fewest; None if there is none. A limit raises.

    >>> import networkx as nx
    >>> clique_coloring(nx.cycle_graph(5), k=2) is None
    True
    """
    limits = Limits(timeout, memory, threads)
    problem = make_problem(graph, k, lists, decomposition, seed, cliques, singletons)
    return _answer(problem, _settle(problem, method, limits), method, limits).named().coloring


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
    seed: int | None = 0,
) -> int:
    """The least number of colors that leaves no maximal clique monochromatic. A limit raises.

    >>> import networkx as nx
    >>> clique_chromatic_number(nx.complete_graph(10))
    2
    """
    limits = Limits(timeout, memory, threads)
    problem = make_problem(graph, None, None, decomposition, seed, cliques, singletons)
    upper = _settle(problem, method, limits).upper
    if upper is None:
        raise InputError(
            "a set of one vertex is always monochromatic, so the hypergraph has no coloring"
            if problem.graph.is_primal
            else "an isolated vertex counts as a clique here, so the graph has no clique coloring"
        )
    return upper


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


def _settle(problem: Problem, method: str, limits: Limits) -> Bounds:
    """A limit raises, with the bounds so far. On a small graph, making a `Result` would show in the time."""
    bounds, error = _run(problem, method, limits)
    if error:
        raise with_bounds(error, _answer(problem, bounds, method, limits).named())
    return bounds


def _run(problem: Problem, method: str, limits: Limits) -> tuple[Bounds, LimitError | None]:
    with_cubes = problem.scheduler is not None or problem.checkpoint is not None
    require_method(method, bool(problem.lists), with_cubes, problem.kind)
    bounds = Bounds(problem, limits)
    try:
        if problem.start is not None:
            _offer_start(problem, problem.start, bounds, limits)
        _settle_trivially(problem, bounds, limits)
        if not bounds.settled and method == "auto" and not with_cubes:
            _settle_small(problem, bounds, limits)
        if bounds.lower < 2 and not bounds.settled:  # whether there is any clique of a size can be hard
            limits.run(lambda: _settle_without_sets(problem, bounds, limits))
        if not bounds.settled:
            run: Method = importlib.import_module(METHODS[method].module).run
            limits.run(lambda: run(problem, bounds, limits))
    except LimitError as error:
        if not bounds.settled:
            return bounds, error
    except KeyboardInterrupt:
        raise _answer(problem, bounds, method, limits, "interrupted").interrupt() from None
    if not bounds.settled:
        raise InternalError(f"the method {method} ended without an answer")
    return bounds, None


def require_method(method: str, with_lists: bool, with_cubes: bool = False, kind: Kind = MAXIMAL) -> None:
    if not METHODS[choice(method, METHODS, "method")].takes_lists and with_lists:
        able = ", ".join(name for name, entry in METHODS.items() if entry.takes_lists)
        raise InputError(f"the method {method} cannot take lists; choose from {able}")
    if with_cubes and not METHODS[method].has_cubes:
        able = ", ".join(name for name, entry in METHODS.items() if entry.has_cubes)
        raise InputError(f"the method {method} takes no scheduler and no checkpoint; choose from {able}")
    if kind != MAXIMAL and not METHODS[method].any_sets:
        cause = f"the method {method} serves only the maximal cliques of a graph"
        raise InputError(f"{cause}; use {option('method', 'auto')}")


def _offer_start(problem: Problem, start: Int32s, bounds: Bounds, limits: Limits) -> None:
    if fault := start_fault(problem, start, limits):
        warnings.warn(
            f"the coloring to start from is only a hint: {fault.reason}", InputWarning, stacklevel=5
        )
    else:
        bounds.offer(start, "start", lambda _: True)  # it has just passed the verifier


def _settle_trivially(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """What follows from the definition alone."""
    lone = Family.of(problem).lone_vertex(problem.singletons)
    if lone is not None or not all((problem.lists or {}).values()):
        bounds.refute_all("trivial")
    elif not problem.graph.size:
        _settle_without_sets(problem, bounds, limits)


def _settle_without_sets(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """If nothing is forbidden, each vertex takes its least color. Anything needs two."""
    if problem.graph.size and not Family.of(problem).is_empty(limits):
        bounds.refute(1, "trivial")
        return
    colors, lists = np.ones(problem.graph.n, np.int32), problem.lists or {}
    colors[list(lists)] = [allowed[0] for allowed in lists.values()]
    bounds.refute(int(colors.max(initial=0)) - 1, "trivial")
    if not bounds.settled:
        bounds.offer(colors, "trivial")


def _settle_small(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """Most small graphs are done sooner than a thread can start, or the portfolio can be imported."""
    plain = not (problem.lists or problem.graph.is_primal) and problem.decomposition is None
    if plain and problem.graph.n <= small.MOST_VERTICES:
        limits.check()
        most = min(small.MOST_VERTICES, small.MOST_VERTICES if problem.k is None else problem.k)
        lower, colors = small.color_small(problem.graph, problem.kind, most, tuning.SMALL_STEPS)
        bounds.refute(lower - 1, small.NAME)
        if colors is not None:
            bounds.offer(colors, small.NAME)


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
