"""A count in cubes. Each is counted within its budget, or else cut, and the counts add up."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cliquecolor.cluster.checkpoint import Checkpoint, Record
from cliquecolor.cluster.job import Window, Workers
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import tuning
from cliquecolor.core.errors import LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.search.counter import Counter
from cliquecolor.search.cubes.frontier import Frontier, Node
from cliquecolor.search.cubes.tasks import WHOLE, Cube, Idle, Outcome, Task


class Tally(NamedTuple):
    """The job. Its counters serve again, for the sake of their caches."""

    make: Callable[[Limits], Counter]
    idle: Idle[Counter]

    def run(self, shard: Task, limits: Limits) -> Outcome:
        counter = self.idle.take(lambda: self.make(limits))
        try:
            count = None if shard.cut else counter.enter(shard.cubes[0].choices).count(limits, shard.budget)
        except LimitError:
            del counter  # a future keeps the error, and that this frame, until the next full collection
            self.idle.clear()
            raise
        cubes, total = deque(shard.cubes if count is None else []), count or 0
        while 0 < len(cubes) < 4 * tuning.FAN:
            limits.check()
            cube, share = cubes.popleft()
            if choices := counter.branch(cube):
                cubes += (Cube((*cube, choice), share / len(choices)) for choice in choices)
            else:
                total += counter.enter(cube).count(limits) or 0
        self.idle.append(counter)
        return Outcome(None, [Task([cube], False, shard.budget) for cube in cubes], 0, colorings=total)

    def dump(self, outcome: Outcome) -> Record:
        return {"tasks": outcome.tasks, "colorings": hex(outcome.colorings)}

    def load(self, record: Record) -> Outcome:
        return Outcome(None, Task.load(record["tasks"]), 0, colorings=int(record["colorings"], 16))

    def total(
        self, threads: Threads, cluster: Workers | None, checkpoint: Checkpoint | None, limits: Limits
    ) -> Iterator[int | None]:
        """None from time to time, and then the count."""
        workers = cluster or threads
        window, total = Window(self, workers, checkpoint, limits), 0
        nodes: dict[object, Node] = {}  # by their futures
        frontier = Frontier(Task([WHOLE], True, tuning.LONGEST_TASK))
        while frontier.untaken:
            yield None
            while frontier.unstarted and len(nodes) < tuning.BACKLOG * workers.slots():
                node = frontier.start()
                [future] = window.add({node.task.fingerprint(): node.task})
                nodes[future] = node
                future.add_done_callback(threads.note_end)
            threads.changed.wait(0.02)
            threads.changed.clear()
            for future in window.ended():
                frontier.end(nodes.pop(future), future.result())
            total += sum(outcome.colorings for outcome in frontier.take())
            limits.report("counting", frontier.refuted, 1)
        yield total
