"""Going through the labelings of a node's merge skeleton, for the pairs of its children's signatures."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from cliquecolor.cliquewidth.labelings cimport Label, next_labeling
from cliquecolor.cliquewidth.merge_types cimport Merged, merged_with
from cliquecolor.cliquewidth.partners cimport is_fatal
from cliquecolor.cliquewidth.rows cimport at, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport add_classes, classes_in, type_in, used_slots


cdef class Merger:
    """`start` a row, and `advance` from one labeling to the next. `weigh` each, and `build` the good ones."""

    def __init__(self, skeleton, r, s, int k, meter, Rows types=None):
        self.work, self.side = Metered(meter), len(r.signatures) > len(s.signatures)
        own, other = (s, r) if self.side else (r, s)
        self.rows = own.signatures
        self.types = new_rows(meter, skeleton.ranking.below.words) if types is None else types
        self.merge_types = MergeTypes(skeleton, self.side, own, other, self.types, self.work)
        self.partners = Partners(other, skeleton.children[1 - self.side].below, self.rows.words, self.work)
        cdef int64_t height = self.rows.words, width = self.partners.signatures.words
        self.most_edges = min(k, height * width)
        self.slots = min(self.most_edges, most_classes(r.signatures) + most_classes(s.signatures) + 1)
        self.labeling.labels = <Label*>self.work.allocate(sizeof(Label) * height * width)
        self.labeling.own_left = <int*>self.work.allocate(sizeof(int) * height)
        self.labeling.other_left = <int*>self.work.allocate(sizeof(int) * width)
        self.edges = <Edge*>self.work.allocate(sizeof(Edge) * self.most_edges)
        self.signature = <Word*>self.work.allocate(sizeof(Word) * self.slots)

    cdef int start(self, int row) except -1 nogil:
        cdef int slots = used_slots(at(self.rows, row), self.rows.words)
        self.pair[self.side], self.labeling.labeled = row, 0
        self.merge_types.fix(at(self.rows, row), slots)
        return self.partners.start(self.merge_types.fixed, slots)

    cdef int advance(self) except -1 nogil:
        """Go to the row's next labeling without a fatal edge. False after the last."""
        while True:
            if not self.labeling.labeled:
                if not self.partners.advance():
                    return False
                self.lay_edges()
            spend(self.work, 15 + 20 * self.labeling.edges)
            if next_labeling(&self.labeling, self.work):
                return True

    cdef void lay_edges(self) noexcept nogil:
        """Those between the row and the current partner that are not fatal."""
        self.pair[1 - self.side], self.labeling.edges = self.partners.current, 0
        cdef const Word* row = at(self.rows, self.pair[self.side])
        cdef const Word* partner = at(self.partners.signatures, self.partners.current)
        cdef int height = used_slots(row, self.rows.words), own, other
        for own in range(height):
            self.labeling.own_left[own] = classes_in(row[own])
        for other in range(used_slots(partner, self.partners.signatures.words)):
            self.labeling.other_left[other] = classes_in(partner[other])
            for own in range(height):
                self.labeling.labels[self.labeling.edges] = Label(own, other, 0, 0)
                self.labeling.edges += not is_fatal(self.partners, own, other)

    cdef bint weigh(self) noexcept nogil:
        """Find the labeling's danger. False if it leaves an outside vertex without a color."""
        cdef const Word* partner = at(self.partners.signatures, self.partners.current)
        cdef const Merged* merged
        cdef Word blocked = ~<Word>0
        cdef const Label* label
        cdef int e
        self.danger = 0
        for e in range(self.labeling.edges):
            label = &self.labeling.labels[e]
            if label.classes:
                merged = merged_with(self.merge_types, label.own, type_in(partner[label.other]))
                self.danger += label.classes * merged.danger
                blocked &= merged.blocked
        return not blocked

    cdef Word* build(self) except NULL nogil:
        """The labeling's `edges`, and its signature."""
        cdef const Word* row = at(self.rows, self.pair[self.side])
        cdef const Word* partner = at(self.partners.signatures, self.partners.current)
        cdef Edge* edge = self.edges
        cdef const Label* label
        cdef int e
        cdef int slot, other
        for slot in range(self.slots):
            self.signature[slot] = 0
        for e in range(self.labeling.edges):
            label = &self.labeling.labels[e]
            if label.classes:
                other = type_in(partner[label.other])
                edge.part[self.side], edge.part[1 - self.side] = type_in(row[label.own]), other
                edge.whole, edge.classes = self.merge_types.number(label.own, other), label.classes
                add_classes(self.signature, edge.whole, edge.classes)
                edge += 1
        self.edge_count = edge - self.edges
        spend(self.work, 20 + self.edge_count * (15 + 15 * self.types.words))
        return self.signature

    cdef Rows new_origins(self, int count):
        return new_rows(self.work.meter, 1 + 2 * self.most_edges, count)

    cdef void write_origin(self, Word* origin) noexcept nogil:
        memcpy(origin, self.pair, sizeof(Word))
        memcpy(origin + 1, self.edges, sizeof(Edge) * self.edge_count)


@cython.final
cdef class Pool(Merger):
    """The least dangerous `signatures` of the parent, each with its danger and one of its origins."""

    cdef readonly Rows signatures, dangers, origins
    cdef int64_t size
    cdef int bar  # the danger from which on a signature is turned away
    cdef int* tally  # how many signatures have each danger
    cdef int under_bar

    def __init__(self, skeleton, r, s, int k, meter, int64_t size):
        Merger.__init__(self, skeleton, r, s, k, meter)
        self.signatures, self.dangers = new_rows(meter, self.slots), new_rows(meter, 1)
        self.origins, self.size = self.new_origins(0), size
        self.bar = 1 + k * self.merge_types.greatest_danger
        self.tally = <int*>self.work.allocate(sizeof(int) * self.bar)

    def fill(self, int64_t breadth):
        """Row i offers up to `breadth` / (i + 1) new signatures. Once the pool is full, old ones count too.

        Returns whether any may be left out.
        """
        cdef bint truncated = False
        cdef int64_t row, quota, known
        with nogil:
            for row in range(self.rows.count):
                quota = max(breadth // (row + 1), 1)
                self.start(row)
                while self.advance():
                    if not quota:
                        truncated = True
                        break
                    known = self.signatures.count
                    if self.weigh():
                        if self.danger < self.bar:
                            self.admit()
                        else:
                            truncated = True
                    quota -= self.signatures.count > min(known, self.size)
        self.work.pay()
        return truncated

    cdef int admit(self) except -1 nogil:
        """If the signature is new, keep it, and lower the bar until no more than `size` are under it."""
        if self.signatures.intern(self.build()) < self.dangers.count:
            return 0
        push(self.dangers, self.danger)
        self.write_origin(self.origins.append())
        self.tally[self.danger] += 1
        self.under_bar += 1
        while self.under_bar > self.size:
            self.bar -= 1
            self.under_bar -= self.tally[self.bar]
        return 0


cdef int64_t most_classes(Rows signatures) noexcept:
    """That are not of the empty type."""
    cdef int64_t most = 0, classes, i, slot
    for i in range(signatures.count):
        classes = 0
        for slot in range(signatures.words):
            classes += classes_in(at(signatures, i)[slot]) if type_in(at(signatures, i)[slot]) else 0
        most = max(most, classes)
    return most


def read_origin(Rows origins not None, int i):
    """The signatures of r and s, and for each edge the types of r, s and the parent, and its classes."""
    cdef const int* pair = <int*>at(origins, i)
    cdef const Edge* edge = <Edge*>(pair + 2)
    edges = []
    while len(edges) < origins.words // 2 and edge.classes:
        edges.append((edge.part[0], edge.part[1], edge.whole, edge.classes))
        edge += 1
    return pair[0], pair[1], edges
