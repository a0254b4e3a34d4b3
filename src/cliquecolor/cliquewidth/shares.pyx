"""Merging tables that count.

A signature's share is the number of colorings in which each color has the type that one arrangement of the
signature gives it. By symmetry, that is the same for every arrangement.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from cliquecolor.cliquewidth.merging cimport Merger
from cliquecolor.cliquewidth.rows cimport Rows, at, new_rows, spend
from cliquecolor.cliquewidth.slots cimport add_classes, classes_in, type_in, used_slots
from cliquecolor.core.bits cimport Word
from cliquecolor.core.limbs cimport Limb, Number, add_multiple, add_product, clear, is_less, scale, trimmed


cdef inline Number number(Rows rows, int64_t i) noexcept nogil:
    return Number(<Limb*>at(rows, i), 2 * rows.words)


@cython.final
cdef class Counter(Merger):
    """A share of the parent has so many `words`, of which it leaves half a word spare."""

    cdef readonly Rows signatures, shares
    cdef Rows r_shares, s_shares, weight

    def __init__(self, skeleton, r, s, int k, meter, int words, Rows types=None):
        Merger.__init__(self, skeleton, r, s, k, meter, types)
        self.r_shares, self.s_shares, self.weight = r.values, s.values, new_rows(meter, words, 1)
        self.signatures, self.shares = new_rows(meter, self.slots), new_rows(meter, words)
        self.work.unpaid = 0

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
