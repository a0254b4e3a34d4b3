"""Hunts for graphs that are known to exist, over ten seeds: from Python, and as whole commands."""

import statistics
import time

import cliquecolor as cc
from benchmarks import harness

SEEDS = range(10)
HUNTS = (
    {"n": 22, "at_least": 5, "max_clique": 2},
    {"n": 22, "at_least": 5},
    {"n": 14, "at_least": 3, "cliques": 3, "max_clique": 3},
    {"n": 16, "at_least": 6, "cliques": 2, "max_clique": 3},
    {"n": 24, "at_least": 4, "cliques": 3, "max_clique": 4},
    {"n": 22, "at_least": 4, "cliques": 3, "max_clique": 4},
    {"n": 21, "at_least": 4, "cliques": 3, "max_clique": 4},
)
LIMIT = 60


def rows():
    cc.hunt(5, 3)  # for the imports
    for quest in HUNTS:
        words = " ".join(
            f"{'-' * min(len(name), 2)}{name.replace('_', '-')} {x}" for name, x in quest.items()
        )
        found, alone, whole = 0, [], []
        for seed in SEEDS:
            start = time.process_time()
            found += cc.hunt(**quest, seed=seed, threads=1, timeout=LIMIT).status == "found"
            alone.append(time.process_time() - start)
            command = [*harness.CLIQUECOLOR, "hunt", *words.split(), "--seed", seed]
            whole.append(harness.run_process(command, LIMIT).seconds)
        yield f"`{words}`", found, statistics.median(alone), max(alone), statistics.median(whole)


def main():
    harness.parser(__doc__).parse_args()
    header = ["hunt", "found", "Python, one thread, CPU s", "the slowest", "command, all threads, s"]
    harness.print_table("Hunting", header, rows())


if __name__ == "__main__":
    main()
