"""What `solve` returns."""

import enum
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cliquecolor.cliques.evidence import Explanation
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import LimitError


class Status(enum.StrEnum):
    """Each equals its string."""

    OPTIMAL = "optimal"
    COLORABLE = "colorable"
    NOT_COLORABLE = "not-colorable"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


class Reason(str):
    """The message of a limit. It knows its kind, so that a result has no field but those of the JSON."""

    kind: type[LimitError]

    @staticmethod
    def of(error: LimitError) -> "Reason":
        reason = Reason(error)
        reason.kind = type(error)
        return reason


@dataclass(frozen=True, kw_only=True)
class Result:
    """An answer, or the bounds that were proven when a limit came. The fields are those of the JSON."""

    status: Status
    lower: int
    upper: int | None = None
    coloring: dict[Hashable, int] | None = field(default=None, repr=False)  # checked, with `upper` colors
    method: str  # what decided; if nothing did, what was asked for
    width: int | None = None  # of the decomposition used
    vertices: int | None = None  # None if the limit came before the graph was read
    edges: int | None = None
    seconds: float
    lower_by: str = "trivial"  # what proved each bound
    upper_by: str | None = None
    reason: str | None = None  # why the status is unknown
    proof: str | None = field(default=None, repr=False)  # the certificate, if one was asked for and found

    def __bool__(self) -> bool:
        """Whether there is a coloring, with k colors if k was given. If that is unknown, the limit raises."""
        if self.status == Status.UNKNOWN:
            kind = self.reason.kind if isinstance(self.reason, Reason) else LimitError
            raise with_bounds(kind(str(self.reason)), self)
        return self.status != Status.NOT_COLORABLE


def with_bounds(error: LimitError, result: Result) -> LimitError:
    error.lower, error.upper, error.coloring = result.lower, result.upper, result.coloring
    return error


class Answer(NamedTuple):
    """A result whose coloring is still an array. Naming many vertices takes longer than coloring them."""

    result: Result
    colors: Int32s | None = None
    names: Sequence[Hashable] = ()
    why: Explanation | None = None  # of the lower bound, if a proof is wanted
    limit: LimitError | None = None  # that came first

    def named(self) -> Result:
        if self.colors is None:
            return self.result
        return replace(self.result, coloring=dict(zip(self.names, self.colors.tolist(), strict=True)))

    def interrupt(self) -> KeyboardInterrupt:
        """Ctrl-C, with this `answer` and its `result`. For a subclass, Python would exit with 1, not 130."""
        error = KeyboardInterrupt()
        vars(error).update(answer=self._replace(why=None), result=self.named())
        return error
