from collections import Counter

import pytest

from tests.model.runs import DECIDERS, try_seed

SEEDS = 280


@pytest.mark.thousands
def test_every_rule_and_engine_agrees_with_plain_sat_under_any_steering():
    tally = Counter()
    for seed in range(SEEDS):
        try_seed(seed, tally)
    assert not DECIDERS - set(tally), tally
    assert tally["limits"] < tally["runs"] / 5
