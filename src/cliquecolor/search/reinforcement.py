"""Belief propagation with reinforcement, which colors sparse sets that are close to having no coloring.

Each set tells each member how likely the others are to share each color, and a vertex believes in a color as
the product of what it is told. Its likeliest color gets a bonus, of random size, that grows from sweep to
sweep until the beliefs have frozen into a coloring. A run that fails is followed by a slower one.
"""

import itertools
import math
from collections.abc import Generator, Iterator

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import offsets, runs
from cliquecolor.core.limits import Limits
from cliquecolor.search import local
from cliquecolor.search.beliefs import Beliefs
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Verdict

NAME = "beliefs"


def fits(constraints: Constraints, limits: Limits) -> bool:
    """Whether the walk does, and a message to each member of each set."""
    domains, cliques, _ = constraints
    size = 8 * (len(local.palette_of(domains)) + 2) * (domains.n + len(cliques.members))
    return local.fits(constraints, limits) and size <= limits.memory // 4


class Reinforcement:
    """A search for one k, which goes on where its last round ended. No domain may be empty."""

    def __init__(self, constraints: Constraints, limits: Limits, seed: int) -> None:
        self._constraints, self._limits = constraints, limits
        self._random = np.random.default_rng(seed % 2**64)
        self._palette, self._allowed = local.columns(constraints.domains)
        self._sweep = costs.belief_sweep(len(constraints.cliques.members), len(self._palette))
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
        n, doubt = self._constraints.domains.n, 0.0
        is_promising = 0 < self._entropy() < tuning.EASY_ENTROPY * n
        for run in itertools.count(1):
            sweeps = run * tuning.FIRST_RUN
            yield sweeps * min(doubt if is_promising else math.inf, tuning.LONGEST_REST)
            violations = yield from self._run(sweeps)
            doubt = violations / (tuning.CLOSE * n) + run * tuning.DOUBT_PER_RUN

    def _entropy(self) -> float:
        """The logarithm of the number of colorings, in the mean over random sets of these sizes."""
        (domains, cliques, _), k = self._constraints, float(len(self._palette))
        counts = np.bincount(cliques.sizes)[2:]
        return float(np.log(domains.sizes).sum() + counts @ np.log1p(-(k ** -np.arange(1, len(counts) + 1))))

    def _run(self, sweeps: int) -> Generator[float, None, float]:
        """Returns its fewest violated sets. The walk tries to mend the last few, and again at the end."""
        beliefs = Beliefs(self._shuffled(), self._allowed, int(self._random.integers(2**63)))
        close, few = tuning.CLOSE * len(self._allowed), tuning.MENDED * len(self._allowed)
        fewest, last_sweep = math.inf, sweeps
        for sweep in itertools.count(1):
            if (violations := beliefs.sweep(tuning.STRONGEST * sweep / sweeps)) < fewest:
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

    def _shuffled(self) -> Cliques:
        """In the order of a listing, or of its pieces, the colors swing in step and do not settle."""
        cliques = self._constraints.cliques
        order = self._random.permutation(len(cliques))
        sizes = cliques.sizes[order]
        return Cliques(offsets(sizes), cliques.members[runs(cliques.starts[order], sizes)])
