"""Going through the labelings of a node's merge skeleton, for all pairs of its children's signatures.

A table's types are interned, and type 0 is that of the empty class. A signature has a slot for each type that
occurs, with the type above the number of its classes; the slots are sorted, and the spare ones are zero.
An origin is the two signatures in one word, followed by the labeled edges.
"""

from libc.string cimport memcpy, memset

from cliquecolor.cliquewidth.rows cimport (
    at,
    has,
    list_bits,
    list_worst,
    meets,
    new_rows,
    push,
    put,
    spend,
    unite,
    words_for,
)
from cliquecolor.core.bits cimport bit, low_bits, lowest

cdef enum:
    KNOWN = 1 << 18  # merge types that are remembered, unless one row needs more
    FEW = 4  # words, which cost less to unite than a guess that fails


cdef class Merger(Metered):
    """`start` a row, and `advance` from one labeling to the next. None has a fatal edge."""

    def __init__(self, skeleton, r, s, int k, meter, Rows types=None):
        Metered.__init__(self, meter)
        self.side = len(r.signatures) > len(s.signatures)
        own, other = (s, r) if self.side else (r, s)
        self.own_types, self.own_signatures = own.types, own.signatures
        self.other_types, self.other_signatures = other.types, other.signatures
        self.own_below, self.other_below = (skeleton.children[i].below for i in (self.side, 1 - self.side))
        self.starts, self.merges = skeleton.merges[self.side]
        self.below = skeleton.ranking.below
        self.fatal = self.below.count - 1
        cdef int64_t height = self.own_signatures.words, width = self.other_signatures.words
        self.most_edges = min(k, height * width)
        self.slots = min(self.most_edges, most_classes(r.signatures) + most_classes(s.signatures) + 1)
        cdef int64_t ranks = max(self.own_below.count, self.other_below.count, self.below.count)
        self.scratch = <Word*>self.allocate(sizeof(Word) * words_for(ranks))
        self.listed = <int*>self.allocate(sizeof(int) * ranks)
        self.types = new_rows(meter, self.below.words) if types is None else types
        self.types.intern(self.scratch)
        self.index_partners()
        self.heads = <int*>self.allocate(sizeof(int) * (height + 1) * self.other_below.count)
        self.deadly = <Word*>self.allocate(sizeof(Word) * self.other_below.words)
        self.links = new_rows(meter, 1, 1)
        self.link(self.heads + height * self.other_below.count, 0)
        self.lifts = self.links.count
        self.partners = <Word*>self.allocate(sizeof(Word) * (height * width + 1) * self.partner_words)
        self.fatal_with = self.partners + self.partner_words
        self.cells = <Cell*>self.allocate(sizeof(Cell) * (height + 1) * (width + 1))
        self.spare = <int*>(self.cells + height * width)
        self.wanted = self.spare + height
        self.edges = <Edge*>self.allocate(sizeof(Edge) * self.most_edges + sizeof(Word) * self.slots)
        self.signature = <Word*>(self.edges + self.most_edges)

    cdef int index_partners(self) except -1:
        cdef Rows types = self.other_types, signatures = self.other_signatures
        cdef int64_t rows = KNOWN // types.count + self.own_signatures.words, size = 1, y
        cdef int slot, i
        cdef const Word* pruned
        while size < min(self.own_types.count, rows) * types.count:
            size *= 2
        self.known, self.known_mask = <Known*>self.allocate(sizeof(Known) * size), size - 1
        self.partner_words = words_for(signatures.count)
        self.having = new_rows(self.meter, signatures.words * self.partner_words, self.other_below.count)
        self.worst = new_rows(self.meter, 1)
        self.worst_starts = <int64_t*>self.allocate(8 * (types.count + 1))
        with nogil:
            for y in range(types.count):
                spend(self, 50 + 10 * types.words)
                push(self.worst, 0)  # the empty clique
                for i in range(list_worst(at(types, y), self.other_below, self.scratch, self.listed)):
                    push(self.worst, self.listed[i])
                self.worst_starts[y + 1] = self.worst.count
            for y in range(signatures.count):
                for slot in range(signatures.words):
                    spend(self, 20 + 20 * types.words)
                    pruned = at(types, type_in(at(signatures, y)[slot]))
                    for i in range(list_bits(pruned, types.words, self.listed)):
                        put(at(self.having, self.listed[i]) + slot * self.partner_words, y)
        return 0

    cdef int link(self, int* heads, int own) except -1 nogil:
        """Note what this rank adds to the merge type with each rank of the other child."""
        cdef Word i, merge
        for i in range(self.starts.data[own], self.starts.data[own + 1]):
            merge = self.merges.data[i]
            push(self.links, 0)
            (<Link*>self.links.data)[self.links.count - 1] = Link(<int>merge, heads[merge >> 32])
            heads[merge >> 32] = self.links.count - 1
            if <int>merge == self.fatal:
                put(self.deadly, merge >> 32)
        return spend(self, 5 * (self.starts.data[own + 1] - self.starts.data[own]))

    cdef int start(self, int row) except -1 nogil:
        cdef const Word* signature = at(self.own_signatures, row)
        cdef int64_t ranks = self.other_below.count, width = self.other_signatures.words, w
        cdef int slot, i, j
        cdef int* heads
        cdef const Word* pruned
        cdef Word barred, fatal
        self.pair[self.side], self.pair[1 - self.side], self.cell = row, 0, -1
        self.height, self.links.count = used_slots(signature, self.own_signatures.words), self.lifts
        for slot in range(self.height):
            heads, pruned = self.heads + slot * ranks, at(self.own_types, type_in(signature[slot]))
            memcpy(heads, self.heads + self.own_signatures.words * ranks, sizeof(int) * ranks)
            for i in range(list_worst(pruned, self.own_below, self.scratch, self.listed)):
                self.link(heads, self.listed[i])
            self.mark_fatal(slot)
        for w in range(self.partner_words):  # each class on either side needs one that it can merge with
            barred = ~low_bits(self.other_signatures.count - 64 * w)
            for i in range(self.height):
                fatal = ~barred
                for j in range(width):
                    fatal &= self.fatal_with[(i * width + j) * self.partner_words + w]
                barred |= fatal
            for j in range(width):
                fatal = ~barred
                for i in range(self.height):
                    fatal &= self.fatal_with[(i * width + j) * self.partner_words + w]
                barred |= fatal
            self.partners[w] = ~barred
        return spend(self, 100 + self.height * (2 * ranks + 20 * self.having.words))

    cdef void mark_fatal(self, int slot) noexcept nogil:
        cdef Word* fatal_with = self.fatal_with + slot * self.having.words
        cdef int rank, i
        memset(fatal_with, 0, sizeof(Word) * self.having.words)
        for i in range(list_bits(self.deadly, self.other_below.words, self.listed)):
            rank = self.listed[i]
            self.deadly[rank >> 6] ^= bit(rank)
            # A type that has a rank has those below it too.
            if not meets(at(self.other_below, rank), self.deadly, words_for(rank)):
                unite(fatal_with, at(self.having, rank), self.having.words)
            put(self.deadly, rank)
        memset(self.deadly, 0, sizeof(Word) * self.other_below.words)

    cdef int advance(self) except -1 nogil:
        """Go to the row's next labeling, and fill `edges` and `signature`. False after the last."""
        while not self.next_labeling():
            if not self.next_partner():
                return False
        cdef const Word* own = at(self.own_signatures, self.pair[self.side])
        cdef const Word* other = at(self.other_signatures, self.pair[1 - self.side])
        cdef const Cell* cell = self.cells
        cdef Edge* edge = self.edges
        cdef int i, j
        for i in range(self.slots):
            self.signature[i] = 0
        for j in range(self.width):
            for i in range(self.height):
                if cell.classes:
                    edge.part[self.side], edge.part[1 - self.side] = type_in(own[i]), type_in(other[j])
                    edge.whole, edge.classes = self.merge_type(i, type_in(other[j])), cell.classes
                    add_classes(self.signature, edge.whole, cell.classes)
                    edge += 1
                cell += 1
        self.edge_count = edge - self.edges
        spend(self, 20 + self.edge_count * (10 + 2 * self.below.words))
        return True

    cdef bint next_partner(self) noexcept nogil:
        cdef int w = self.pair[1 - self.side] >> 6, i
        while not self.partners[w]:
            w += 1
            if w == self.partner_words:
                return False
        self.pair[1 - self.side] = 64 * w + lowest(self.partners[w])
        self.partners[w] &= self.partners[w] - 1
        cdef const Word* other = at(self.other_signatures, self.pair[1 - self.side])
        self.width, self.cell = used_slots(other, self.other_signatures.words), 0
        for i in range(self.height):
            self.spare[i] = classes_in(at(self.own_signatures, self.pair[self.side])[i])
        for i in range(self.width):
            self.wanted[i] = classes_in(other[i])
        return True

    cdef int next_labeling(self) except -1 nogil:
        """Backtrack through the cells, column by column. Each takes as many classes as it can, then fewer."""
        cdef int c = self.cell, i = 0, j = 0, partner = self.pair[1 - self.side], change, later, step
        cdef bint forward = c == 0
        cdef Cell* cell
        if c > 0:
            c, i, j = c - 1, self.height - 1, self.width - 1
        while c >= 0 and j < self.width:
            cell, change = self.cells + c, -1
            if forward:
                cell.classes, cell.least, change = 0, self.wanted[j], min(self.spare[i], self.wanted[j])
                for later in range(i + 1, self.height):
                    cell.least -= self.spare[later]
                if has(self.fatal_with + i * self.having.words + j * self.partner_words, partner):
                    change = 0
            forward = cell.classes + change >= max(cell.least, 0)
            change = change if forward else -cell.classes
            cell.classes += change
            self.spare[i] -= change
            self.wanted[j] -= change
            step = 1 if forward else -1
            c, i = c + step, i + step
            if not 0 <= i < self.height:
                i, j = i - step * self.height, j + step
            spend(self, 4)
        self.cell = c
        return c >= 0

    cdef int merge_type(self, int slot, int other) except -1 nogil:
        """Of the type in a slot of the row, and a type of the other child."""
        cdef int own = type_in(at(self.own_signatures, self.pair[self.side])[slot]), i
        cdef Known* known = &self.known[(own * self.other_types.count + other) & self.known_mask]
        if known.own == own + 1:
            return known.whole
        cdef const int* heads = self.heads + slot * self.other_below.count
        cdef const Link* links = <Link*>self.links.data
        cdef Word* merged = self.scratch
        cdef const Word* below = self.below.data
        cdef int64_t words = self.below.words, worst
        memset(merged, 0, sizeof(Word) * self.below.words)
        for worst in range(self.worst_starts[other], self.worst_starts[other + 1]):
            i = heads[self.worst.data[worst]]
            while i:
                if words <= FEW:
                    unite(merged, below + links[i].rank * words, words)
                elif not has(merged, links[i].rank):
                    unite(merged, below + links[i].rank * words, words_for(links[i].rank))
                i = links[i].next
        known[0] = Known(own + 1, self.types.intern(merged))
        return known.whole

    cdef void write_origin(self, Word* origin) noexcept nogil:
        memcpy(origin, self.pair, sizeof(Word))
        memcpy(origin + 1, self.edges, sizeof(Edge) * self.edge_count)

    def some_signatures(self, int64_t breadth):
        """Row i gives up to `breadth` / (i + 1) new signatures. Returns them, an origin of each, and whether
        that left any out."""
        cdef Rows found = new_rows(self.meter, self.slots)
        cdef Rows origins = new_rows(self.meter, 1 + 2 * self.most_edges)
        cdef bint truncated = False
        cdef int64_t row, quota
        with nogil:
            for row in range(self.own_signatures.count):
                quota = found.count + max(breadth // (row + 1), 1)
                self.start(row)
                while self.advance():
                    if found.intern(self.signature) == origins.count:
                        self.write_origin(origins.append())
                        if found.count == quota:
                            truncated |= self.advance()
                            break
        self.pay()
        return found, origins, truncated

    def origins_of(self, Rows signatures not None, int wanted, int row):
        """Those of one signature, from this row on until they are some, and the row to go on with or None."""
        cdef Rows origins = new_rows(self.meter, 1 + 2 * self.most_edges)
        with nogil:
            while row < self.own_signatures.count and origins.count < 100:
                self.start(row)
                while self.advance():
                    if signatures.intern(self.signature) == wanted:
                        self.write_origin(origins.append())
                row += 1
        return origins, row if row < self.own_signatures.count else None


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
