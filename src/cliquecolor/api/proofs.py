"""Certificates of lower bounds, to and from files."""

import contextlib
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from typing import IO, NamedTuple

from cliquecolor.core.errors import CliqueColorError, InternalError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats import certificate
from cliquecolor.formats.text.document import PathLike, display_name, open_bytes
from cliquecolor.formats.text.output import atomic_output
from cliquecolor.formats.text.words import spellings
from cliquecolor.proofs.checker.claims import RejectedError, check_claims
from cliquecolor.proofs.checker.propagation import Checker
from cliquecolor.proofs.steps import hinted

_BLOCK = 1 << 20


class ProofCheck(NamedTuple):
    valid: bool
    reason: str
    lower: int | None  # the bound on the number of colors that the certificate proves, if it is valid


def write_proof(
    problem: Problem, k: int, by: str, path: PathLike, limits: Limits, singletons: bool = False
) -> None:
    """Save a certificate that colors 1..k do not suffice, as the method `by` found, or raise a LimitError.

    The text is checked as `check_proof` would check it, before any of it is written.
    """
    from cliquecolor.proofs.proving import prove

    def write_and_check(draft: IO[bytes]) -> ProofCheck:
        try:
            obstruction, steps = prove(problem, spellings(problem.graph.names), k, by, singletons, limits)
            certificate.write(replace(obstruction, kind=problem.kind), steps, draft, limits)
        except RejectedError as error:
            return ProofCheck(False, str(error), None)
        draft.seek(0)
        return _check(problem, draft, display_name(path), limits, singletons)

    with _draft() as draft:
        verdict = limits.run(lambda: write_and_check(draft))
        if verdict.lower != k + 1:
            raise InternalError(f"our own certificate fails its check: {verdict.reason}")
        draft.seek(0)
        with atomic_output(path) as file:
            while block := draft.read(_BLOCK):
                limits.check()
                file.write(block)


@contextlib.contextmanager
def _draft() -> Iterator[IO[bytes]]:
    try:
        with tempfile.TemporaryFile() as file:
            yield file
    except (BrokenPipeError, CliqueColorError):
        raise
    except OSError as error:
        raise LimitError(
            f"the proof cannot be kept in {tempfile.gettempdir()}: {error.strerror}; set TMPDIR"
        ) from None


def check_proof(problem: Problem, path: PathLike, limits: Limits, singletons: bool = False) -> ProofCheck:
    """Whether the file proves its lower bound for the problem's graph, under its lists."""

    def check() -> ProofCheck:
        with open_bytes(path) as stream:
            return _check(problem, stream, display_name(path), limits, singletons)

    return limits.run(check)


def _check(problem: Problem, stream: IO[bytes], source: str, limits: Limits, singletons: bool) -> ProofCheck:
    try:
        with contextlib.closing(certificate.Reader(stream, source, limits)) as reader:
            obstruction = reader.obstruction()
            check_claims(problem, obstruction, singletons, limits)
            formula, variables = reader.formula(obstruction), obstruction.variables
            checker = Checker(variables, formula)
            for steps in hinted(variables, formula, reader.refutation(variables), limits):
                if not checker.follow(steps):
                    raise RejectedError("the checker does not confirm the hints that were found for it")
            if not checker.refuted:
                raise RejectedError("the refutation fails at its end: it never derives the empty clause")
            reader.check_seal()
    except RejectedError as error:
        return ProofCheck(False, str(error), None)
    lower = obstruction.k + 1
    return ProofCheck(True, f"at least {lower} color{'s are' if lower != 1 else ' is'} needed", lower)
