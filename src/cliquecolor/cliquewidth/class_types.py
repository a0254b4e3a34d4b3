"""The type of a color class: the profiles of the cliques that are potentially bad for it."""

from collections.abc import Sequence, Set
from itertools import combinations
from typing import TypeAlias

from cliquecolor.cliquewidth.profiles import Profile, lift_profile, merge_profile, potentially_bad_profile
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch.operators import Operator

Type: TypeAlias = frozenset[Profile]


def type_of(graph: Graph, classes: Sequence[Set[int]], color_class: Set[int]) -> Type:
    """The type at a node with these equivalence classes, from the definition and in exponential time."""
    subsets = (subset for size in range(len(color_class)) for subset in combinations(color_class, size + 1))
    return frozenset(filter(None, (potentially_bad_profile(graph, classes, set(x)) for x in subsets)))


def merge_type(t: Operator, r: Type, s: Type) -> Type:
    """The type of the union of two color classes, one below each child."""
    merged = [merge_profile(t, p, q) for p in r for q in s]
    lifted = [lift_profile(t, p) for p in r] + [lift_profile(t.swapped(), q) for q in s]
    return frozenset(filter(None, merged + lifted))
