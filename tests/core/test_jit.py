import os
import subprocess
import sys

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.bits import (
    bit,
    low_bits,
    lowest,
    popcount,
    random_state,
    random_word,
    reverse,
    shift_right,
)
from cliquecolor.core.jit import fast, kernel


@kernel
def operations(word, places):
    return (
        popcount(word),
        lowest(word | bit(63)),
        reverse(word),
        shift_right(word, places),
        low_bits(places + 1),
    )


@given(word=st.integers(0, 2**64 - 1), places=st.integers(0, 63))
def test_word_operations_mean_the_same_interpreted_and_compiled(word, places, both_tiers):
    digits = f"{word:064b}"
    results = fast(operations, 1)(random_state(word)[0], places)
    expected = (
        digits.count("1"),
        f"1{digits[1:]}"[::-1].index("1"),
        int(digits[::-1], 2),
        word >> places,
        2 ** (places + 1) - 1,
    )
    assert tuple(int(result) % 2**64 for result in results) == expected


@kernel
def overflows(word):
    return word + 1 < word


def test_signed_words_wrap_around(both_tiers):
    assert fast(overflows, 1)(np.int64(2**63 - 1))


def test_the_generator_is_splitmix64(both_tiers):
    assert np.int64(fast(random_word, 1)(random_state(0))).astype(np.uint64) == 0xE220A8397B1DCDAF


def test_a_cached_kernel_follows_a_change_in_another_file_and_survives_a_damaged_cache(tmp_path):
    head = "from cliquecolor.core.jit import fast, kernel\n"
    (tmp_path / "outer.py").write_text(
        f"{head}from inner import g\n@kernel\ndef f():\n    return g()\nprint(fast(f, 1e9)())"
    )

    def answer(value):
        (tmp_path / "inner.py").write_text(f"{head}@kernel\ndef g():\n    return {value}")
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return int(subprocess.check_output([sys.executable, "-B", "outer.py"], cwd=tmp_path, env=environment))

    assert (answer(1), answer(2)) == (1, 2)
    cached = list(tmp_path.rglob("*.nb?"))
    assert cached
    for file in cached:
        file.write_bytes(b"damaged")
    assert answer(2) == 2
