"""A walk among colorings that leave out one vertex. Each vertex that can be left out so is needed."""

import numpy as np

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word, random_below, stopped

cdef enum:
    PATIENCE = 8  # times the work of a step at each vertex, since the last one was found
    SHAKES = 2  # other vertices that try a new color at each step, or the walk would go in small circles


def rotate(incidence, domains, int v, int[::1] colors, unsigned char[::1] needed, Flag flag):
    """Begin with colors for all but v. Once v has one, a vertex in all the spoiled sets takes its place."""
    cdef const int64_t[::1] starts, first, first_color = domains.first, sizes = domains.sizes
    cdef const int[::1] members, through, palette = domains.palette
    starts, members, first, through = incidence
    cdef Sets sets = Sets(&starts[0], &members[0], &first[0], &through[0], &colors[0])
    cdef int[::1] tally = np.zeros(colors.shape[0], np.int32)
    cdef int n = colors.shape[0], successor, choices, taken, color, u, _
    cdef int64_t idle = 0, place, count, one, i
    cdef Word state = v
    needed[v], colors[v] = True, 0
    with nogil:
        while idle < PATIENCE * first[n] and not stopped(flag):
            idle += first[v + 1] - first[v] + 1
            successor, taken, choices = v, 0, 0
            for place in range(first_color[v], first_color[v] + sizes[v]):
                count = spoiled(&sets, v, palette[place], &tally[0], &one)
                for i in range(starts[one], starts[one + 1] if count else 0):
                    u = members[i]
                    if u != v and tally[u] == count:
                        choices += 1
                        if not needed[u] or idle and not random_below(&state, choices):
                            successor, taken = u, palette[place]
                        if not needed[u]:
                            needed[u], idle = True, 0
            colors[v], colors[successor] = taken, 0
            v = successor
            for _ in range(SHAKES):
                u = random_below(&state, n)
                color = palette[first_color[u] + random_below(&state, sizes[u])]
                if u != v and color != colors[u] and not spoiled(&sets, u, color, &tally[0], &one):
                    colors[u] = color


cdef struct Sets:
    const int64_t* starts
    const int* members
    const int64_t* first
    const int* through
    const int* colors


cdef inline int64_t spoiled(Sets* sets, int v, int color, int* tally, int64_t* one) noexcept nogil:
    """How many sets v would make monochromatic. The members of `one` of them get a tally of their own."""
    cdef int64_t count = 0, at, i, start, end
    one[0] = 0
    for at in range(sets.first[v], sets.first[v + 1]):
        start, end = sets.starts[sets.through[at]], sets.starts[sets.through[at] + 1]
        for i in range(start, end):
            if sets.members[i] != v and sets.colors[sets.members[i]] != color:
                break
        else:
            for i in range(start, end):
                tally[sets.members[i]] = tally[sets.members[i]] + 1 if count else 1
            one[0] = one[0] if count else sets.through[at]
            count += 1
    return count
