"""Cutting a solver's refutation down to the lemmas that it needs, each deleted after its last use."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from cliquecolor.cliques.evidence import DELETE
from cliquecolor.core.arrays import Bools, Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.spool import Spool
from cliquecolor.proofs.steps import count, hinted
from cliquecolor.search.sat.encoding import flat

_BATCH = 1 << 13  # steps


class Trimmed:
    def __init__(self, variables: int, formula: Int32s, steps: Iterable[Int32s], limits: Limits) -> None:
        limits.report("trimming the refutation")
        forward = Spool(hinted(variables, formula, steps, limits))
        originals = count(formula)
        needed = np.zeros(originals + 1, bool)  # by place
        self._kept = Spool()  # last first: the hinted steps, with the lemmas that they are the last to use
        for batch in reversed(forward):
            limits.check()
            kept: list[list[int]] = []
            for start, middle, end in _last_first(batch):
                place, hints = batch[start], batch[middle + 1 : end]
                if middle == start + 1 or (place < len(needed) and needed[place]):
                    if (top := max(place, hints.max())) >= len(needed):
                        needed = np.append(needed, np.zeros(top, bool))
                    if middle == start + 1:  # whatever follows an empty clause is of no use
                        needed[:], kept, self._kept = False, [], Spool()
                    spent = hints[~needed[hints]]
                    needed[spent], needed[place] = True, False
                    kept += [batch[start:middle].tolist(), sorted(set(spent[spent > originals].tolist()))]
            self._kept.add(flat(kept))
        self.core: Bools = needed[1 : originals + 1]  # the clauses of the formula that are needed

    def steps(self) -> Iterator[list[int]]:
        lemmas: dict[int, list[int]] = {}
        for batch in reversed(self._kept):
            numbers = batch.tolist()
            for start, middle, end in _last_first(batch):
                lemma = lemmas[numbers[start]] = numbers[start + 1 : middle]
                yield lemma
                for spent in map(lemmas.pop, numbers[middle + 1 : end]):
                    if lemma and len(spent) > 1:  # a checker keeps what follows from a unit
                        yield [DELETE, *spent]

    def batches(self) -> Iterator[Int32s]:
        """The steps as arrays, with a zero after each."""
        steps = self.steps()
        while some := list(islice(steps, _BATCH)):
            yield flat(some)


def _last_first(batch: Int32s) -> Iterator[tuple[int, int, int]]:
    """Where each hinted step begins, and where its two zeros are."""
    zeros = np.flatnonzero(batch == 0).tolist()
    return reversed(list(zip([0, *(end + 1 for end in zeros[1::2])], zeros[::2], zeros[1::2], strict=False)))
