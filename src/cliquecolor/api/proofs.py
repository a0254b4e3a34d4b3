"""Certificates of lower bounds, to and from files."""

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import IO, NamedTuple

from cliquecolor.api.inputs import NamedLists, make_problem
from cliquecolor.cliques.evidence import Explanation
from cliquecolor.core.errors import CliqueColorError, InputError, InternalError, InvalidProofError
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.spool import no_room
from cliquecolor.formats import certificate, lrat
from cliquecolor.formats.text.document import PathLike, display_name, excerpt, open_bytes
from cliquecolor.formats.text.output import atomic_output
from cliquecolor.formats.text.words import spellings
from cliquecolor.portfolio.methods import find_evidence
from cliquecolor.proofs.certifying import certify, obvious
from cliquecolor.proofs.checker.judge import Judge
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checking import lead

_BLOCK = 1 << 20


class ProofCheck(NamedTuple):
    valid: bool
    reason: str | None
    lower: int | None  # the bound on the number of colors that the certificate proves, if it is valid
    rests_on: str | None = None  # a theorem that the checker takes for granted
    unwritten: Sequence[InputError] = ()  # why the files for other checkers failed


def verify_proof(
    graph: GraphLike,
    path: PathLike,
    *,
    cliques: str | int = "maximal",
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> int:
    """The lower bound that a certificate proves for this graph. Raises `InvalidProofError` if it proves none.

    >>> import cliquecolor as cc, networkx as nx
    >>> cc.solve(nx.petersen_graph(), proof="petersen.cert").proof
    'petersen.cert'
    >>> verify_proof(nx.petersen_graph(), "petersen.cert")
    3
    """
    problem = make_problem(graph, None, lists, cliques=cliques, singletons=singletons)
    check = check_proof(problem, path, Limits(timeout, memory, threads, progress))
    if check.lower is None:
        raise InvalidProofError(f"{display_name(path)}: {check.reason}")
    return check.lower


def write_proof(problem: Problem, k: int, why: Explanation | None, path: PathLike, limits: Limits) -> None:
    """Save a certificate that colors 1..k do not suffice, or raise a LimitError.

    The text is checked as `check_proof` would check it, before any of it is written.
    """

    def write_and_check(draft: IO[bytes]) -> None:
        evidence = obvious(problem, k, limits) or find_evidence(problem, k, why, limits)
        try:
            obstruction, trees, steps = certify(evidence, k, partial(_spelled, problem.graph), limits)
            certificate.write(replace(obstruction, kind=problem.kind), trees, steps, draft, limits)
            draft.seek(0)
            if (_check(problem, draft, "the proof", limits).lower or 0) <= k:
                raise RejectedError(f"it does not rule out {k} colors")
        except RejectedError as error:
            raise InternalError(f"our own certificate fails its check: {error}") from None

    try:
        with tempfile.TemporaryFile() as draft:
            limits.run(lambda: write_and_check(draft))
            draft.seek(0)
            with atomic_output(path) as file:
                while block := draft.read(_BLOCK):
                    limits.check()
                    file.write(block)
    except CliqueColorError:
        raise
    except OSError as error:
        raise no_room(error.strerror) from None


def _spelled(graph: Graph, vertices: list[int]) -> list[str]:
    names = spellings([graph.names[v] for v in vertices])
    for v, name in zip(vertices, names, strict=True):
        if graph.find(name) != v:
            raise InputError(f"two vertices would both be written as {excerpt(name)}; rename one")
    return names


def check_proof(
    problem: Problem,
    path: PathLike,
    limits: Limits,
    cnf_out: PathLike | None = None,
    lrat_out: PathLike | None = None,
) -> ProofCheck:
    """Whether the file proves its lower bound for the problem's graph, under its lists.

    Only if it does are its formula and its refutation written for other checkers.
    """

    def check() -> ProofCheck:
        with open_bytes(path) as stream:
            return _check(problem, stream, display_name(path), limits, cnf_out, lrat_out)

    try:
        return limits.run(check)
    except RejectedError as error:
        return ProofCheck(False, str(error), None)


def _check(
    problem: Problem,
    stream: IO[bytes],
    source: str,
    limits: Limits,
    cnf_out: PathLike | None = None,
    lrat_out: PathLike | None = None,
) -> ProofCheck:
    """Raises `RejectedError` unless the certificate is valid."""
    with (
        contextlib.closing(certificate.Reader(stream, source, limits)) as reader,
        contextlib.ExitStack() as files,
    ):
        obstruction = reader.obstruction()
        has_cones = obstruction.heights is not None
        if has_cones and (cnf_out or lrat_out):
            raise InputError("a certificate of cones has no formula to write", source)
        judge, listener = Judge(problem, obstruction, limits), None
        if not has_cones:
            variables = obstruction.variables
            reader.expect_formula(variables, judge.build_formula())
            if lrat_out:
                file = files.enter_context(atomic_output(lrat_out))
                listener = lrat.LratWriter(variables, judge.clauses(with_lemmas=False), file).hear
            trees, steps = reader.trees(len(obstruction.names)), reader.steps(variables)
            lead(judge, obstruction, trees, steps, limits, listener)
        lower = judge.lower_bound()
        reader.check_seal()
        unwritten: list[InputError] = []
        with _collecting(unwritten):
            files.close()
    if cnf_out:
        with _collecting(unwritten), atomic_output(cnf_out) as file:
            lrat.write_cnf(variables, judge.clauses(with_lemmas=False), file)
    return ProofCheck(True, None, lower, "Stiebitz's theorem" if has_cones else None, unwritten)


@contextlib.contextmanager
def _collecting(errors: list[InputError]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        errors.append(error)
