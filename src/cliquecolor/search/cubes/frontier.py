"""The tasks that are still open. They form a tree: each outcome names the tasks that it leaves.

A task can start as soon as the one above it has ended, so workers never wait for each other. But outcomes are
taken in an order that depends on the tree alone, and the first coloring in that order is the answer.

One dive to the bottom gives a first estimate of the work. The largest tasks follow, and fill a cluster.
The subtrees below them come whole and at random, so that those which are done are a fair sample of the rest.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from cliquecolor.core import tuning
from cliquecolor.search.cubes.tasks import Outcome, Task

_DIVE = (-1, "", ())  # the rank of the root, and of the first task below each of these


@dataclass(order=True)
class Node:
    rank: tuple[float, str, tuple[int, ...]]
    task: Task = field(compare=False)
    outcome: Outcome | None = field(default=None, compare=False)
    below: list[Node] = field(default_factory=list, compare=False)

    @property
    def is_sampled(self) -> bool:
        return not self.rank[0]

    def child(self, place: int, task: Task) -> Node:
        if self.rank == _DIVE and not place:
            return Node(_DIVE, task)
        if self.is_sampled:
            return Node((0, self.rank[1], (*self.rank[2], place)), task)
        share = task.cubes[0].share
        return Node((-share if share > tuning.SAMPLED_SHARE else 0, task.fingerprint(), ()), task)


class Frontier:
    def __init__(self, root: Task) -> None:
        self.unstarted = [Node(_DIVE, root)]  # heaps, both
        self.untaken = self.unstarted.copy()  # the search is over when none is left
        self.done = 0  # tasks
        self.work = 0.0  # their seconds
        self.refuted = 0.0  # the share of the tree
        self._sample_work = self._sample_refuted = 0.0

    @property
    def work_left(self) -> float:
        """By the sample. Above it only easy cubes are refuted: they count little, and at twice the cost."""
        if not self.refuted:
            return math.inf
        weight = min(tuning.SAMPLED_SHARE / self.refuted, 1)
        rate = (self._sample_work + 2 * weight * self.work) / (self._sample_refuted + weight * self.refuted)
        return rate * max(1 - self.refuted, 0)

    def start(self) -> Node:
        return heapq.heappop(self.unstarted)

    def bundle(self, workers: int, sending: float) -> list[Node]:
        """Tasks for one worker, where one scheduler takes `sending` seconds for each bundle.

        While tasks are few, a bundle lasts a few times as long as sending them all, or is a fair share.
        """
        budget, count = self.unstarted[0].task.budget, len(self.unstarted)
        enough = sending * max(2 * workers, tuning.LEAST_PAYLOAD) / budget
        size = min(enough, max(count / workers, 2 * math.sqrt(count * sending / budget)), count)
        return [self.start() for _ in range(max(round(size), 1))]

    def end(self, node: Node, outcome: Outcome) -> None:
        node.outcome, node.below = outcome, [node.child(*entry) for entry in enumerate(outcome.tasks)]
        for child in node.below:
            heapq.heappush(self.unstarted, child)

    def take(self) -> Iterator[Outcome]:
        """The outcomes whose turn it is."""
        while self.untaken and (outcome := self.untaken[0].outcome):
            node = heapq.heappop(self.untaken)
            for child in node.below:
                heapq.heappush(self.untaken, child)
            refuted = node.task.share - sum(task.share for task in outcome.tasks)
            refuted *= refuted > 1e-9 * node.task.share  # and not just rounded
            self.done += 1
            self.work += outcome.work
            self.refuted += refuted
            if node.is_sampled:
                self._sample_work += outcome.work
                self._sample_refuted += refuted
            yield outcome
