from collections import Counter

import pytest

from tests.model.runs import DECIDERS, try_seed

SEEDS = 250


@pytest.mark.thousands
@pytest.mark.parametrize("part", range(2))
def test_every_rule_and_engine_agrees_with_plain_sat_under_any_steering(part):
    tally = Counter()
    for seed in range(part * SEEDS, (part + 1) * SEEDS):
        try_seed(seed, tally)
    assert not DECIDERS - set(tally), tally
    assert tally["limits"] < tally["runs"] / 5
