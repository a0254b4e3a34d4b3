"""Feed damaged bytes to the compiled code that reads users' input, and compare it with plain Python.

`make fuzz` runs this under the sanitizers; the tests run a short stretch of it.
"""

import random
import sys

import networkx as nx
import numpy as np

from cliquecolor.census import lines
from cliquecolor.core.errors import InputError
from cliquecolor.formats.graphs.graph6 import decode_line
from cliquecolor.formats.text.compiled import NameTable, fill_numbers

_SEEDS = [
    write(nx.gnp_random_graph(n, p, seed=n), header=False).strip()
    for write in (nx.to_graph6_bytes, nx.to_sparse6_bytes)
    for n in (1, 2, 3, 4, 7, 8, 9, 16, 17, 32, 33, 62, 63, 64, 65)
    for p in (0.05, 0.5)
]


def damaged(line, rng):
    for _ in range(rng.randrange(4)):
        at = rng.choice([rng.randint(0, 4), rng.randint(0, len(line)), max(len(line) - 1, 0)])
        junk = bytes(rng.choice([rng.randrange(256), rng.randrange(63, 127), *b":~?\r"]) for _ in range(2))
        line = line[:at] + junk[: rng.randrange(3)] + line[at + rng.choice([0, 1, 1, 2, 999]) :]
    return line


def check_decoder(rng):
    line = damaged(rng.choice(_SEEDS), rng)
    # A copy of exactly this size, so that the sanitizer sees a read past its end.
    neighborhoods = lines.neighborhoods(np.frombuffer(line, np.uint8).copy())
    if neighborhoods is not None:
        try:
            graph = decode_line(line)
        except InputError as error:
            raise AssertionError(f"only the full decoder refuses {line!r}") from error
        assert neighborhoods == [sum(1 << u for u in graph.neighbors(v).tolist()) for v in range(graph.n)], (
            line
        )


def check_names(rng):
    alphabet = rng.choice(["ab", "aé\0\r", "0123456789"])
    blocks = [
        ["".join(rng.choices(alphabet, k=rng.randint(1, 4))) for _ in range(rng.randrange(60))]
        for _ in range(3)
    ]
    table, expected = NameTable(sum(len(" ".join(words).encode()) + 1 for words in blocks)), {}
    for words in blocks:
        lengths = np.array([len(word.encode()) for word in words], np.int64)
        block = np.frombuffer(" ".join(words).encode(), np.uint8).copy()
        numbers = table.number(block, np.cumsum(lengths + 1) - lengths - 1, lengths)
        assert numbers.tolist() == [expected.setdefault(word, len(expected)) for word in words]
    assert table.names() == list(expected)
    try:  # places outside the block must raise, and never be read
        table.number(block, np.array([rng.randint(-9, len(block) + 9)]), np.array([len(block) + 1]))
    except IndexError:
        return
    raise AssertionError("a word that leaves its block was read")


def check_writer(rng):
    template = "".join(rng.choices(["\0", " ", "é", "-"], k=rng.randrange(5))) + "\0"
    numbers = [rng.randint(-(2**63), 2**63 - 1) >> rng.randrange(65) for _ in range(3 * template.count("\0"))]
    numbers[0] = rng.choice([0, -(2**63), 2**63 - 1, 10, -1])
    assert fill_numbers(template.encode(), np.array(numbers)) == 3 * template.replace("\0", "%s") % tuple(
        numbers
    )


def fuzz(rounds, seed=0):
    rng = random.Random(seed)
    for check in rng.choices([check_decoder, check_names, check_writer], [18, 1, 1], k=rounds):
        check(rng)


if __name__ == "__main__":
    fuzz(int(sys.argv[1]), seed := random.randrange(1 << 32))
    print(f"{sys.argv[1]} rounds from seed {seed} found nothing")
