"""The labelings of a merge skeleton: the ways to pair off the classes of two signatures along its edges.

They are found by backtracking. Each edge takes as many classes as it can, and then fewer.
"""

from cliquecolor.cliquewidth.rows cimport Metered, spend


cdef struct Label:
    int own, other  # the slots that the edge joins
    int classes
    int least  # with fewer, the later edges at the other slot could not take the rest of its classes


cdef struct Labeling:
    Label* labels  # sorted by the other slot, each of which has some
    int edges
    int labeled  # how many of them so far
    int* own_left  # for each slot, the classes that no edge has taken
    int* other_left


cdef inline int next_labeling(Labeling* labeling, Metered work) except -1 nogil:
    """The first, if no edge is labeled. False after the last."""
    if labeling.labeled and not take_fewer(labeling):
        return False
    while not take_most(labeling):
        spend(work, 20)
        if not take_fewer(labeling):
            return False
    return True


cdef inline bint take_most(Labeling* labeling) noexcept nogil:
    """Label the remaining edges. False if one of them cannot take enough."""
    cdef Label* label
    cdef int most, later
    while labeling.labeled < labeling.edges:
        label, later = &labeling.labels[labeling.labeled], labeling.labeled + 1
        label.classes, label.least = 0, labeling.other_left[label.other]
        most = min(label.least, labeling.own_left[label.own])
        while later < labeling.edges and labeling.labels[later].other == label.other:
            label.least = max(label.least - labeling.own_left[labeling.labels[later].own], 0)
            later += 1
        if most < label.least:
            return False
        take(labeling, label, most)
        labeling.labeled += 1
    return True


cdef inline bint take_fewer(Labeling* labeling) noexcept nogil:
    """Go back to the last edge that can do with one class less. False if there is none."""
    cdef Label* label
    while labeling.labeled:
        label = &labeling.labels[labeling.labeled - 1]
        if label.classes > label.least:
            take(labeling, label, -1)
            return True
        take(labeling, label, -label.classes)
        labeling.labeled -= 1
    return False


cdef inline void take(Labeling* labeling, Label* label, int classes) noexcept nogil:
    label.classes += classes
    labeling.own_left[label.own] -= classes
    labeling.other_left[label.other] -= classes
