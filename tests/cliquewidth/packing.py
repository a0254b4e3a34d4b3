"""Packed tables as plain values: a type is a bit mask, and a signature a sorted tuple of types."""

import math
from collections import Counter

from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.skeletons import Planner
from cliquecolor.cliquewidth.tables import Table
from cliquecolor.core.limits import Limits


def meter():
    return Meter(Limits())


def plan_of(graph, branch, largest=math.inf):
    return Planner(graph, branch, find_nodes(graph, branch, meter())[0], meter()).plan(meter(), largest)


def fields(row, bits, count):
    return [row >> bits * i & (1 << bits) - 1 for i in range(count)]


def packed(signatures, ranking):
    types = sorted({0}.union(*signatures))
    slots = [[types.index(x) << 32 | n for x, n in sorted(Counter(z).items())] for z in signatures]
    rows = [sum(slot << 64 * i for i, slot in enumerate(row)) for row in slots]
    words = max(map(len, slots), default=1)
    return Table(Rows.of(meter(), ranking.below.words, types), Rows.of(meter(), words, rows), None)


def unpacked(table):
    slots = (fields(row, 64, table.signatures.words) for row in table.signatures)
    return [tuple(sorted(table.types[x >> 32] for x in row for _ in range(x & 0xFFFFFFFF))) for row in slots]
