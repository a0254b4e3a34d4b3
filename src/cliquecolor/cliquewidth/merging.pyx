"""Merging two tables, to decide or to count, by the labelings of the merge skeleton."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from cliquecolor.cliquewidth.labelings cimport Label, Labeling, next_labeling
from cliquecolor.cliquewidth.partners cimport Merged, MergeTypes, Partners, is_fatal, merged_with
from cliquecolor.cliquewidth.rows cimport Metered, Rows, at, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport Edge, add_classes, classes_in, type_in, used_slots
from cliquecolor.core.bits cimport Word
from cliquecolor.core.limbs cimport Limb, Number, add_multiple, add_product, clear, is_less, scale, trimmed


@cython.internal
cdef class Merger:
    """`start` a row, and `advance` from one labeling to the next. `weigh` each, and `build` the good ones."""

    cdef Metered work
    cdef readonly Rows types, signatures  # of the parent
    cdef int slots, most_edges  # of a signature of the parent, and of its origin
    cdef int side  # the child with fewer signatures, which are the rows
    cdef Rows rows
    cdef MergeTypes merge_types
    cdef Partners partners

    cdef int pair[2]  # the signatures of r and of s at hand
    cdef Labeling labeling
    cdef int danger  # of what it gives

    # What `build` makes of it.
    cdef Edge* edges
    cdef int edge_count
    cdef Word* signature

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
        self.signatures = new_rows(meter, self.slots)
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

    cdef readonly Rows dangers, origins
    cdef int64_t size
    cdef int bar  # the danger from which on a signature is turned away
    cdef int* tally  # how many signatures have each danger
    cdef int under_bar

    def __init__(self, skeleton, r, s, int k, meter, int64_t size):
        Merger.__init__(self, skeleton, r, s, k, meter)
        self.dangers, self.origins, self.size = new_rows(meter, 1), self.new_origins(0), size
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


cdef inline Number number(Rows rows, int64_t i) noexcept nogil:
    return Number(<Limb*>at(rows, i), 2 * rows.words)


@cython.final
cdef class Counter(Merger):
    """All `signatures` of the parent, each with a share of so many `words`, of which half a word is spare.

    A signature's share is the number of colorings in which each color has the type that one arrangement of
    the signature gives it. By symmetry, that is the same for every arrangement.
    """

    cdef readonly Rows shares
    cdef Rows r_shares, s_shares, weight

    def __init__(self, skeleton, r, s, int k, meter, int words, Rows types=None):
        Merger.__init__(self, skeleton, r, s, k, meter, types)
        self.r_shares, self.s_shares, self.weight = r.values, s.values, new_rows(meter, words, 1)
        self.shares, self.work.unpaid = new_rows(meter, words), 0

    cdef int next_signature(self) except -1 nogil:
        """Build that of the row's next labeling that may be completed. False after the last."""
        while self.advance():
            if self.weigh():
                self.build()
                return True
        return False

    cdef int add_weight(self, Number total) except -1 nogil:
        """Add this labeling's colorings: the children's, for each deal of a type's colors to its edges."""
        cdef Number left = trimmed(number(self.r_shares, self.pair[0])), weight = number(self.weight, 0)
        cdef Number right = trimmed(number(self.s_shares, self.pair[1]))
        cdef int e, earlier, dealt, classes, i
        if self.edge_count <= self.slots and self.signature[self.edge_count - 1]:  # one edge for each type
            add_product(total, left, right)
            return spend(self.work, 20 + left.length * right.length)
        clear(weight)
        add_product(weight, left, right)
        for e in range(1, self.edge_count):
            dealt, classes = 0, self.edges[e].classes
            for earlier in range(e):
                if self.edges[earlier].whole == self.edges[e].whole:
                    dealt += self.edges[earlier].classes
            for i in range(min(dealt, classes)):
                scale(weight, dealt + classes - i, i + 1)
                spend(self.work, 4 * weight.length)
        add_multiple(total, weight, 1)
        return spend(self.work, 30 + left.length * right.length)

    cdef int64_t place_of(self, const Word* signature) except -1 nogil:
        cdef int z = self.signatures.intern(signature)
        if z == self.shares.count:
            self.shares.append()
        return z

    def count(self, int first, int last):
        """Add what these rows give to `signatures` and `shares`."""
        cdef int row
        with nogil:
            for row in range(first, last):
                self.start(row)
                while self.next_signature():
                    self.add_weight(number(self.shares, self.place_of(self.signature)))
        self.work.pay()
        return self

    def absorb(self, Counter other not None):
        """Add what another has counted. If its rows follow these, all is numbered as by one counter."""
        cdef int* renamed = <int*>other.work.allocate(sizeof(int) * other.types.count)
        cdef const Word* signature
        cdef int i, slot, pruned
        with nogil:
            for i in range(other.types.count):
                renamed[i] = self.types.intern(at(other.types, i))
            for i in range(other.signatures.count):
                signature = at(other.signatures, i)
                memset(self.signature, 0, sizeof(Word) * self.slots)
                for slot in range(used_slots(signature, self.slots)):
                    pruned = renamed[type_in(signature[slot])]
                    add_classes(self.signature, pruned, classes_in(signature[slot]))
                add_multiple(number(self.shares, self.place_of(self.signature)), number(other.shares, i), 1)

    def draw(self, Rows signatures not None, Rows wanted not None, Rows tickets not None):
        """For each wanted signature, the origin at which its share passes the ticket. They come sorted."""
        cdef Rows origins = self.new_origins(wanted.count)
        cdef Rows sums = new_rows(self.work.meter, tickets.words, signatures.count)
        # For each signature, its next ticket, plus one.
        cdef int* waiting = <int*>self.work.allocate(sizeof(int) * signatures.count)
        cdef int row = 0, left = wanted.count, z, i
        with nogil:
            for i in reversed(range(wanted.count)):
                waiting[wanted.data[i]] = i + 1
            while left and row < self.rows.count:
                self.start(row)
                row += 1
                while left and self.next_signature():
                    z = signatures.intern(self.signature)
                    if waiting[z]:
                        self.add_weight(number(sums, z))
                    while waiting[z] and is_less(number(tickets, waiting[z] - 1), number(sums, z)):
                        i, left = waiting[z], left - 1
                        self.write_origin(at(origins, i - 1))
                        waiting[z] = i + 1 if i < wanted.count and wanted.data[i] == <Word>z else 0
        return origins

    def origins_of(self, Rows signatures not None, int wanted, int row):
        """Those of one signature, from this row on until they are some, and the row to go on with or None."""
        cdef Rows origins = self.new_origins(0)
        with nogil:
            while row < self.rows.count and origins.count < 100:
                self.start(row)
                while self.next_signature():
                    if signatures.intern(self.signature) == wanted:
                        self.write_origin(origins.append())
                row += 1
        return origins, row if row < self.rows.count else None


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
