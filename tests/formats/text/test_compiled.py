import random

import numpy as np

from cliquecolor.formats.text.compiled import NameTable
from tests.fuzz_kernels import fuzz


def test_words_are_numbered_in_order_of_appearance_as_the_table_grows():
    chance = random.Random(0)
    blocks = [
        ["".join(chance.choices("ab1é", k=chance.randint(1, 6))) for _ in range(size)]
        for size in (0, 1, 5, 300, 0, 40, 2000)
    ]
    table = NameTable(sum(len(word.encode()) + 1 for words in blocks for word in words))
    expected = {}
    for words in blocks:
        lengths = np.array([len(word.encode()) for word in words], np.int64)
        block = np.frombuffer("".join(words).encode(), np.uint8)
        numbers = table.number(block, np.cumsum(lengths) - lengths, lengths)
        assert numbers.tolist() == [expected.setdefault(word, len(expected)) for word in words]
    assert table.names() == list(expected)


def test_a_short_stretch_of_fuzzing_finds_nothing():
    fuzz(4000)
