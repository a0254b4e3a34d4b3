"""Checkpoints whose records list cubes, and not tasks. The queue that made tasks of those runs again."""

from collections import deque
from collections.abc import Callable

from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.search.cubes.grounds import Grounds
from cliquecolor.search.cubes.tasks import WHOLE, Conquest, Cube, Task


def tasks_left(job: Conquest, checkpoint: Checkpoint, keep: Callable[[Grounds], None]) -> list[Task] | None:
    """None if the checkpoint has no such records. No number here may change: they are in the fingerprints."""
    least = 0.02 + 1e-6 * len(job.constraints.cliques) if job.name == "branching" else job.least_budget
    key, done, waiting = job.fingerprint(), 0, [([WHOLE], True)]
    ready: deque[Task] = deque()
    left: list[Task] = []
    while ready or (waiting and not left):
        while waiting and not left and len(ready) < 8 + done // 2:
            ready.append(Task(*waiting.pop(), max(min(least * (1 + done / 100), 4.0), least)))
        task = ready.popleft()
        record = checkpoint.recall(f"{key}:{task.fingerprint()}", task.fingerprint())
        if record is None or record["colors"] is not None:
            left.append(task)
            continue
        done, untried, size = done + 1, Cube.load(record["untried"]), max(record["refuted"], 1)
        waiting += [(untried[i : i + size], not record["refuted"]) for i in range(0, len(untried), size)]
        waiting += [([cube], True) for cube in Cube.load(record["hard"])]
        if "grounds" in record:
            keep(Grounds.load(record["grounds"]))
    return [job.task(*entry) for entry in [*(task[:2] for task in left), *waiting]] if done else None
