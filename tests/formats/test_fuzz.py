import random
import re

import pytest

from tests.formats.fuzz import feed, seeds

_PIECES = [
    b"",
    b"\n",
    b" ",
    b'"',
    b",",
    b"0",
    b"-1",
    b"9" * 30,
    b"9" * 5000,
    b"#",
    b"{",
    b"]",
    b"\xff",
    b"\xc2\xb2",
]


def mutated(data, rng):
    words = re.findall(rb"\w+|\W", data[1:])
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(words) + 1)
        words[start : start + rng.choice([0, 1, 1, 2, 8, 999])] = [
            rng.choice(rng.choice([_PIECES, words or [b""]]))
        ]
    return data[:1] + b"".join(words)


@pytest.mark.parametrize("seed", list(seeds()), ids=lambda seed: seed[:12].hex())
def test_damaged_files_give_a_graph_or_our_own_error(seed):
    rng = random.Random(seed)
    for _ in range(150):
        feed(mutated(seed, rng))
