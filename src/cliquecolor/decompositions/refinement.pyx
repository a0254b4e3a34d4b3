"""The ordered vertex partitioning of McConnell and Spinrad. See `cliquecolor.decompositions.modular`."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, stopped

cdef enum Kind:
    LEAF, PARALLEL, SERIES, PRIME


cdef struct Span:  # of places in the order
    int first
    int end


cdef struct Split:  # two neighboring spans that have yet to refine each other
    int first
    int middle
    int end


cdef struct Module:
    int kind
    int parent
    int first
    int end


def strong_modules(graph, Flag flag):
    """An order of the vertices, and a row (kind, parent, first, end) for each strong module, leaves first."""
    cdef Partition partition = Partition(graph, flag)
    with nogil:
        partition.decompose()
    return partition.order.base, partition.tree.base[: partition.nodes].view(np.int32).reshape(-1, 4)


@cython.final
@cython.internal
cdef class Partition:
    cdef const int64_t[::1] indptr
    cdef const int[::1] indices
    cdef Flag flag
    cdef int[::1] order, place  # each the inverse of the other
    cdef int[::1] part  # of each vertex
    cdef Span[::1] span  # of each part
    cdef Span[::1] reach  # what a part spans with the parts that tell it apart from the center
    cdef int[::1] marked  # how many vertices of each part are gathered at one of its ends
    cdef int[::1] touched  # the parts with a marked vertex
    cdef Split[::1] splits
    cdef int parts, touches, unrefined  # how many there are of each
    cdef int[::1] seen_by
    # For vertices in the larger half of a split, a linked list of their neighbors in the smaller one.
    cdef int[::1] listed, head, neighbor, following
    cdef Module[::1] tree, pending
    cdef int nodes, waiting

    def __init__(self, graph, Flag flag):
        n = self.nodes = graph.n
        self.indptr, self.indices, self.flag, self.parts = graph.indptr, graph.indices, flag, 1
        self.order, self.place = np.arange(n, dtype=np.int32), np.arange(n, dtype=np.int32)
        self.part, self.marked, self.touched, self.listed = np.zeros((4, n), np.int32)
        self.seen_by, self.head = np.full((2, n), -1, np.int32)
        self.neighbor, self.following = np.empty((2, graph.m), np.int32)
        self.span, self.reach = np.zeros((2, n), "i4,i4")
        self.splits = np.empty(n, "i4,i4,i4")
        self.tree, self.pending = np.zeros(2 * n, "i4,i4,i4,i4"), np.empty(n, "i4,i4,i4,i4")
        if n:
            self.span[0], self.pending[0], self.waiting = Span(0, n), Module(LEAF, -1, 0, n), 1

    cdef void decompose(self) noexcept nogil:
        cdef Module whole, around
        cdef int inner, outer
        while self.waiting and not stopped(self.flag):
            self.waiting -= 1
            whole = self.pending[self.waiting]
            inner = self.order[whole.first]
            if whole.end - whole.first > 1:
                self.refine_around(inner, whole.first, whole.end)
            self.tree[inner] = Module(LEAF, -1, self.place[inner], self.place[inner] + 1)
            self.find_reach(whole.first, self.place[inner], whole.end)
            while self.tree[inner].end - self.tree[inner].first < whole.end - whole.first:
                around = self.next_module(whole, self.tree[inner].first, self.tree[inner].end)
                outer = whole.parent
                if not self.continues(around, whole):
                    outer, self.tree[self.nodes] = self.nodes, around
                    self.nodes += 1
                self.postpone(around.first, self.tree[inner].first, outer)
                self.postpone(self.tree[inner].end, around.end, outer)
                self.tree[inner].parent, inner = outer, outer
            if inner != whole.parent:
                self.tree[inner].parent = whole.parent

    cdef bint continues(self, Module top, Module whole) noexcept nogil:
        """Whether this is the whole, and its children belong to the series or parallel node above it."""
        if top.end - top.first < whole.end - whole.first or whole.parent < 0:
            return False
        return top.kind != PRIME and top.kind == self.tree[whole.parent].kind

    cdef void postpone(self, int first, int end, int parent) noexcept nogil:
        while first < end:
            self.pending[self.waiting] = Module(LEAF, parent, first, self.span_at(first).end)
            self.waiting += 1
            first = self.span_at(first).end

    cdef inline Span span_at(self, int place) noexcept nogil:
        return self.span[self.part[self.order[place]]]

    cdef void refine_around(self, int v, int first, int end) noexcept nogil:
        """Refine a part into v and the maximal modules without v. Neighbors go to v's right."""
        cdef int most_parts = self.parts + end - first - 1
        cdef int64_t arc
        cdef Span left, right
        for arc in range(self.indptr[v], self.indptr[v + 1]):
            if first <= self.place[self.indices[arc]] < end:
                self.mark(self.indices[arc], first, first)
        self.split_marked(first, first)
        self.mark(v, first, first)
        self.split_marked(first, first)
        while self.unrefined and self.parts < most_parts and not stopped(self.flag):
            self.unrefined -= 1
            left = Span(self.splits[self.unrefined].first, self.splits[self.unrefined].middle)
            right = Span(left.end, self.splits[self.unrefined].end)
            if left.end - left.first <= right.end - right.first:
                self.refine_halves(left, right, self.place[v])
            else:
                self.refine_halves(right, left, self.place[v])
        self.unrefined = 0

    cdef void refine_halves(self, Span smaller, Span larger, int center) noexcept nogil:
        """Split the parts in each span by the vertices in the other, reading only the smaller one's edges."""
        cdef int links = 0, lists = 0, pivot, u, v, i
        cdef int64_t arc
        for pivot in range(smaller.first, smaller.end):
            u = self.order[pivot]
            for arc in range(self.indptr[u], self.indptr[u + 1]):
                v = self.indices[arc]
                if larger.first <= self.place[v] < larger.end:
                    self.mark(v, pivot, center)
                    if self.head[v] < 0:
                        self.listed[lists] = v
                        lists += 1
                    self.neighbor[links], self.following[links], self.head[v] = u, self.head[v], links
                    links += 1
            self.split_marked(pivot, center)
        for i in range(lists):
            v = self.listed[i]
            while self.head[v] >= 0:
                self.mark(self.neighbor[self.head[v]], self.place[v], center)
                self.head[v] = self.following[self.head[v]]
            self.split_marked(self.place[v], center)

    cdef inline void mark(self, int v, int pivot, int center) noexcept nogil:
        cdef int part = self.part[v], marked = self.marked[part]
        cdef Span span = self.span[part]
        cdef int target = span.first + marked if goes_left(span, pivot, center) else span.end - 1 - marked
        cdef int other = self.order[target]
        if not marked:
            self.touched[self.touches] = part
            self.touches += 1
        self.order[self.place[v]], self.place[other] = other, self.place[v]
        self.order[target], self.place[v] = v, target
        self.marked[part] += 1

    cdef inline void split_marked(self, int pivot, int center) noexcept nogil:
        cdef int part, marked, middle, i, place
        cdef Span span
        for i in range(self.touches):
            part = self.touched[i]
            span, marked = self.span[part], self.marked[part]
            self.marked[part] = 0
            if marked == span.end - span.first:
                continue
            if goes_left(span, pivot, center):
                middle = self.span[part].first = span.first + marked
                self.span[self.parts] = Span(span.first, middle)
            else:
                middle = self.span[part].end = span.end - marked
                self.span[self.parts] = Span(middle, span.end)
            for place in range(self.span[self.parts].first, self.span[self.parts].end):
                self.part[self.order[place]] = self.parts
            self.splits[self.unrefined] = Split(span.first, middle, span.end)
            self.parts += 1
            self.unrefined += 1
        self.touches = 0

    cdef void find_reach(self, int first, int center, int end) noexcept nogil:
        cdef int place = first, left, right, after, v
        cdef int64_t arc
        while place < end:
            v, left, right, after = self.order[place], place, end, self.span_at(place).end
            if place != center:
                for arc in range(self.indptr[v], self.indptr[v + 1]):
                    self.seen_by[self.indices[arc]] = v
                    if first <= self.place[self.indices[arc]] < center:
                        left = min(left, self.span[self.part[self.indices[arc]]].first)
                while right > max(after, center + 1) and self.seen_by[self.order[right - 1]] == v:
                    right = self.span_at(right - 1).first
                self.reach[self.part[v]] = Span(left, right)
            place = after

    cdef Module next_module(self, Module whole, int left, int right) noexcept nogil:
        """The least module around the module left..right-1."""
        cdef int low = max(left - 1, whole.first), high = min(right + 1, whole.end), part
        if left > whole.first:
            part = self.part[self.order[left - 1]]
            if self.reach[part].first == self.span[part].first and self.reach[part].end <= right:
                return Module(PARALLEL, -1, self.span[part].first, right)
        if right < whole.end:
            part = self.part[self.order[right]]
            if self.reach[part].first >= left and self.reach[part].end == self.span[part].end:
                return Module(SERIES, -1, left, self.span[part].end)
        while low < left or right < high:
            part = self.part[self.order[left - 1 if low < left else right]]
            left, right = min(left, self.span[part].first), max(right, self.span[part].end)
            low, high = min(low, self.reach[part].first), max(high, self.reach[part].end)
        return Module(PRIME, -1, left, right)


cdef inline bint goes_left(Span part, int pivot, int center) noexcept nogil:
    """Whether a pivot's neighbors go to the left of their part: the rule that keeps modules intervals."""
    return pivot < part.first < center or center < part.first < pivot
