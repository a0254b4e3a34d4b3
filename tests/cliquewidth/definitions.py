"""The paper's potentially bad cliques and types, straight from the definitions and in exponential time."""

from itertools import combinations

from cliquecolor.cliquewidth.profiles import Profile


def potentially_bad_profile(graph, classes, vertices):
    """The profile of a clique that is maximal within the classes that it meets; None for any other set."""
    closed = [{v, *graph.neighbors(v).tolist()} for v in vertices]
    if not vertices or not all(vertices <= neighborhood for neighborhood in closed):
        return None
    extensions = set.intersection(*closed) - vertices
    inside = sum(1 << i for i, part in enumerate(classes) if part & vertices)
    complete = sum(1 << i for i, part in enumerate(classes) if part & extensions)
    return None if inside & complete else Profile(inside, complete)


def type_of(graph, classes, color_class):
    """The type at a node with these equivalence classes."""
    subsets = (subset for size in range(len(color_class)) for subset in combinations(color_class, size + 1))
    return frozenset(filter(None, (potentially_bad_profile(graph, classes, set(x)) for x in subsets)))
