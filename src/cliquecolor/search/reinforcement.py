"""Belief propagation with reinforcement, which colors sparse sets that are close to having no coloring.

Each set tells each member how likely the others are to share each color, and a vertex believes in a color as
the product of what it is told. Its likeliest color gets a bonus, of random size, that grows from sweep to
sweep until the beliefs have frozen into a coloring. A run that fails is followed by a slower one.
"""

import itertools
import math
from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import offsets, runs
from cliquecolor.core.limits import Limits
from cliquecolor.search import local
from cliquecolor.search.beliefs import MATCHINGS, Beliefs, first_fit
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Verdict

NAME = "beliefs"


def fits(constraints: Constraints, limits: Limits) -> bool:
    """Whether the walk does, and a message to each member of each set."""
    domains, cliques, _ = constraints
    size = 8 * (len(local.palette_of(domains)) + 2) * (domains.n + len(cliques.members))
    return local.fits(constraints, limits) and size <= limits.memory // 4


def _is_promising(constraints: Constraints) -> bool:
    """By the logarithm of the number of colorings, in the mean over random sets of these sizes."""
    domains, cliques, _ = constraints
    counts, k = np.bincount(cliques.sizes)[2:], max(len(local.palette_of(domains)), 2.0)
    entropy = np.log(domains.sizes).sum() + counts @ np.log1p(-(k ** -np.arange(1.0, len(counts) + 1)))
    return bool(0 < entropy < tuning.EASY_ENTROPY * domains.n)


class Reinforcement:
    """A search for one k, which goes on where its last round ended. No domain may be empty."""

    def __init__(self, constraints: Constraints, limits: Limits, seed: int, threads: Threads | None) -> None:
        self._constraints, self._limits, self._threads = constraints, limits, threads or Threads(1)
        self._random = np.random.default_rng(seed % 2**64)
        self._palette, self._allowed = local.columns(constraints.domains)
        self._sweep = costs.belief_sweep(len(constraints.cliques.members), len(self._palette))
        self._least = tuning.THREADED_BELIEFS / constraints.cliques.sizes.mean()  # sets for a thread
        self._work, self._credit = self._runs(), 0.0
        self._verdict: Verdict | None = None

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        self._credit += seconds
        while self._credit > 0 and not self._verdict:
            self._credit -= self._sweep * next(self._work)
            self._limits.check()
        return self._verdict

    def _runs(self) -> Iterator[float]:
        """Yields the time that passes, in sweeps. The more a run is in doubt, the longer it is put off."""
        n, layout = self._constraints.domains.n, None
        doubt = least = 0 if _is_promising(self._constraints) else math.inf
        for run in itertools.count(1):
            sweeps = run * tuning.FIRST_RUN
            yield sweeps * min(doubt, tuning.LONGEST_REST)
            violations = yield from self._run(*(layout := layout or self._lay_out()), sweeps)
            doubt = least + violations / (tuning.CLOSE * n) + run * tuning.DOUBT_PER_RUN

    def _run(self, cliques: Cliques, cuts: list[int], sweeps: int) -> Generator[float, None, float]:
        """Returns its fewest violated sets. The walk tries to mend the last few, and again at the end."""
        beliefs = Beliefs(cliques, self._allowed, self._random)
        close, few = tuning.CLOSE * len(self._allowed), tuning.MENDED * len(self._allowed)
        fewest, last_sweep = math.inf, sweeps
        for sweep in itertools.count(1):
            if (violations := self._renew(beliefs, cuts, tuning.STRONGEST * sweep / sweeps)) < fewest:
                best, fewest = self._palette[beliefs.color], violations
                last_sweep = sweep + sweeps // 10 + 1 if fewest <= close else sweeps
            if fewest <= (close if sweep >= last_sweep else few):
                walk = local.LocalSearch(self._constraints, self._limits, sweep, best)
                if verdict := walk.step(self._sweep * tuning.MENDING):
                    self._verdict = verdict._replace(by=NAME)
                few = 0
            yield 1
            if sweep >= last_sweep:
                break
        return fewest

    def _renew(self, beliefs: Beliefs, cuts: list[int], strength: float) -> int:
        """Each bonus, and then each message. Returns how many sets the likeliest colors violate."""
        spread, reinforce = self._threads.spread, partial(beliefs.reinforce, strength)
        spread(partial(reinforce, int(self._random.integers(2**63))), 0, len(self._allowed), self._least)
        shares = (spread(beliefs.propagate, *span, self._least) for span in itertools.pairwise(cuts))
        return sum(map(sum, shares)) + beliefs.propagate(cuts[-1], len(self._constraints.cliques))

    def _lay_out(self) -> tuple[Cliques, list[int]]:
        """Matching by matching, which threads can share. In the order of a listing, colors swing in step."""
        cliques = self._constraints.cliques
        numbers = first_fit(cliques, len(self._allowed))
        order, counts = np.argsort(numbers, kind="stable"), np.bincount(numbers)[:MATCHINGS]
        sizes = cliques.sizes[order]
        cuts = offsets(counts[: np.count_nonzero(counts >= 2 * self._least)]).tolist()
        return Cliques(offsets(sizes), cliques.members[runs(cliques.starts[order], sizes)]), cuts
