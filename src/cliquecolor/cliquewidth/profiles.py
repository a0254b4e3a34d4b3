"""Profiles: all that the rest of the graph can see of a potentially bad clique.

A clique is potentially bad for a color class that contains it, if it is maximal within the equivalence
classes that it meets. Throughout, t is a node with children r and s. These are the paper's definitions,
on bit masks.
"""

from functools import lru_cache
from typing import NamedTuple, TypeAlias

from cliquecolor.decompositions.branch.operators import ClassSet, Operator, members


class Profile(NamedTuple):
    inside: ClassSet  # the classes that the clique meets
    complete: ClassSet  # the other classes with a vertex adjacent to all of it


Type: TypeAlias = frozenset[Profile]  # of a color class: those of the cliques that are potentially bad for it

VERTEX = Profile(1, 0)  # of the one clique at a leaf
EMPTY = Profile(0, -1)  # of the empty set, to which every class is complete


@lru_cache(1 << 14)
def complete_to(neighbors: tuple[ClassSet, ...], classes: ClassSet) -> ClassSet:
    """The classes of the other child that are adjacent in H_t to all of these. Of no classes, that is -1."""
    common = -1
    for i in members(classes):
        common &= neighbors[i]
    return common


@lru_cache(1 << 14)
def bubbles(bubble: tuple[int, ...], classes: ClassSet) -> ClassSet:
    """The image of some classes of a child under its bubble map."""
    image = 0
    for i in members(classes):
        image |= 1 << bubble[i]
    return image


def merge_profile(t: Operator, r: Profile, s: Profile) -> Profile | None:
    """The profile of the union of two potentially bad cliques, or None if they are not compatible.

    They are compatible if their classes form a biclique of H_t, and no class that extends the biclique and
    has a vertex complete to its own side's clique is a bubble buddy of it, that is, in one of its bubbles.
    """
    beside_r, beside_s = complete_to(t.r.neighbors, r.inside), complete_to(t.s.neighbors, s.inside)
    if s.inside & ~beside_r:
        return None
    inside = bubbles(t.r.bubble, r.inside) | bubbles(t.s.bubble, s.inside)
    complete = bubbles(t.r.bubble, r.complete & beside_s) | bubbles(t.s.bubble, s.complete & beside_r)
    return None if inside & complete else Profile(inside, complete)


def lift_profile(t: Operator, r: Profile) -> Profile | None:
    """The profile at t of a potentially bad clique of r, or None if it is not liftable."""
    return merge_profile(t, r, EMPTY)


def merge_type(t: Operator, r: Type, s: Type) -> Type:
    """The type of the union of two color classes, one below each child."""
    merged = [merge_profile(t, p, q) for p in r for q in s]
    lifted = [lift_profile(t, p) for p in r] + [lift_profile(t.swapped(), q) for q in s]
    return frozenset(filter(None, merged + lifted))
