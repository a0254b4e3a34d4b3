from collections import Counter
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.cliquewidth.unpruned import merge_signatures


def signature(types):
    return frozenset(Counter(types).items())


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=6))
def test_the_labelings_of_the_skeleton_account_for_every_arrangement(pairs):
    def skeleton(x, y):
        return (x + 2 * y) % 5

    r, s = zip(*pairs, strict=True)
    merged = [list(map(skeleton, r, arranged)) for arranged in set(permutations(s))]
    assert set(merge_signatures(skeleton, signature(r), signature(s))) == set(map(signature, merged))
