"""Certificates of lower bounds, to and from files."""

from cliquecolor.core.errors import InternalError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists
from cliquecolor.formats import certificate
from cliquecolor.formats.text.document import PathLike, display_name, read_text
from cliquecolor.formats.text.output import write_text
from cliquecolor.formats.text.words import spellings
from cliquecolor.proofs.checking import ProofCheck, RejectedError, check
from cliquecolor.proofs.proving import prove


def write_proof(
    graph: Graph, k: int, path: PathLike, limits: Limits, lists: Lists | None = None, singletons: bool = False
) -> None:
    """Save a certificate that colors 1..k do not suffice, as the caller knows, or raise a LimitError.

    The text is checked as `check_proof` would check it, before any of it is written.
    """

    def checked_text() -> str:
        text = certificate.dumps(prove(graph, spellings(graph.names), k, limits, lists, singletons))
        verdict = _check_text(graph, text, display_name(path), limits, lists, singletons)
        if verdict.lower != k + 1:
            raise InternalError(f"our own certificate fails its check: {verdict.reason}")
        return text

    write_text(path, limits.run(checked_text))


def check_proof(
    graph: Graph, path: PathLike, limits: Limits, lists: Lists | None = None, singletons: bool = False
) -> ProofCheck:
    """Whether the file proves its lower bound for this graph, under these lists."""
    return limits.run(
        lambda: _check_text(graph, read_text(path), display_name(path), limits, lists, singletons)
    )


def _check_text(
    graph: Graph, text: str, source: str, limits: Limits, lists: Lists | None, singletons: bool
) -> ProofCheck:
    limits.require(8 * len(text), "reading the certificate needs {}", source)
    try:
        parsed = certificate.parse(text, source)
        check(graph, parsed, limits, lists, singletons)
    except RejectedError as error:
        return ProofCheck(False, str(error), None)
    if not certificate.is_sealed(text):
        return ProofCheck(False, "the certificate was changed: its checksum does not match", None)
    lower = parsed.obstruction.k + 1
    return ProofCheck(True, f"at least {lower} color{'s are' if lower != 1 else ' is'} needed", lower)
