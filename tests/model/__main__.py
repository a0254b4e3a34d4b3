"""The tester, on fresh seeds for as long as it is given."""

import argparse
import itertools
import random
import sys
import time
import traceback
from collections import Counter

from tests.model.runs import DECIDERS, try_seed

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--minutes", type=float, default=60)
parser.add_argument(
    "--seed", type=int, default=random.randrange(10**9), help="the first; a failure names its own"
)
options = parser.parse_args()

tally, end = Counter(), time.monotonic() + 60 * options.minutes
for seed in itertools.count(options.seed):
    try:
        try_seed(seed, tally)
    except Exception:
        traceback.print_exc()
        tally["failures"] += 1
    if time.monotonic() > end:
        break
print(f"seeds {options.seed} to {seed}:", ", ".join(f"{name} {count}" for name, count in tally.most_common()))
if idle := DECIDERS - set(tally):
    print("decided nothing:", ", ".join(sorted(idle)))
sys.exit(1 if tally["failures"] or idle else 0)
