"""What is shared out, and to whom."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Protocol, TypeAlias, TypeVar

from cliquecolor.core.limits import Limits

Record: TypeAlias = dict[str, Any]  # as JSON has it


class Shard(Protocol):
    """A unit of work, which can be sent to another machine."""

    def fingerprint(self) -> str:
        """Text that is the same in another run only if the work is."""


S = TypeVar("S", bound=Shard)
S_contra = TypeVar("S_contra", bound=Shard, contravariant=True)
T = TypeVar("T")


class Job(Protocol[S_contra, T]):
    """What all shards have in common, and what is done with each."""

    def run(self, shard: S_contra, limits: Limits) -> T: ...

    def dump(self, outcome: T) -> Record | None:
        """An outcome as a checkpoint keeps it. None if it is not to be kept."""

    def load(self, record: Record) -> T | None:
        """None if the shard is to be done again."""


class Workers(Protocol):
    def slots(self) -> int:
        """How many shards can run at once, as of now."""

    def hire(self, job: Job[S, T], limits: Limits) -> Callable[[list[S]], list[Future[T]]]:
        """A function that starts a bundle of shards of this job. They may end, fail or be canceled as one."""
