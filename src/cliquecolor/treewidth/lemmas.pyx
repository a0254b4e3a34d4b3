"""Why a table is empty. To forget a vertex is to resolve on it.

The search goes down from that table to explain why an entry is cleared: under each color of the step's
vertex, a clique is monochromatic or a child's entry is cleared. The explanation is a lemma, which keeps only
the vertices that mattered, and so serves many entries. A bag's coloring is a word, with a field a vertex.
"""

import numpy as np

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.core import tuning
from cliquecolor.core.arrays import doubled, offsets
from cliquecolor.core.errors import MemoryLimitError

cimport cython
from libc.stdint cimport INT32_MAX, int64_t

from cliquecolor.core.bits cimport Word, low_bits, lowest, random_word, stopped
from cliquecolor.treewidth.layout cimport JOIN, Tables, allows, monochromatic

cdef enum:
    CLIQUE = -1  # in place of a lemma
    UNKNOWN = -2
    BATCH = 1 << 14  # steps of DRAT


cdef struct Reason:  # colors that some vertices cannot all have
    Word fields, digits
    int lemma


cdef struct Lemma:
    Word fields, digits
    int t  # the step whose scope has its vertices
    int chain  # the clauses by which unit propagation confirms it, or 0 once it is to be written
    int inner  # the lemma whose chain ends its own, or CLIQUE
    int last_use  # a step
    int64_t premises  # where the written lemmas at the head of its chain begin; CLIQUE ends them


cdef struct Known:  # that a lemma explains some entries of a step; and in a list, the fields of such lemmas
    int t, lemma


cdef struct Visit:
    int t, digit
    Word colored


def explain(walk, cliques):
    """Fill the tables once more, and keep all. The lemmas come step by step, and go after their last use."""
    domains = walk.domains
    width = max(int(domains.sizes.max() - 1).bit_length(), 1)
    if width * (np.diff(walk.plan.scope_starts).max() + 1) > 64:
        raise MemoryLimitError("the colors of a bag do not fit a word")
    list(walk.stretches())
    assert not walk.alive
    plan = _ending(walk.plan, walk.last_step)
    explainer = Explainer(walk, plan, width)
    lemmas, made, last_use = explainer.search()
    spent = last_use < made.max()
    events = np.argsort(np.append(2 * made, 2 * last_use[spent] + 1), kind="stable")
    numbers, deleted = np.append(lemmas, lemmas[spent])[events], (events >= len(lemmas)).view(np.uint8)
    first = domains.starts[: 0 if domains.binary else None]
    steps = (
        explainer.clauses(numbers[i : i + BATCH], deleted[i : i + BATCH], first)
        for i in range(0, len(events), BATCH)
    )
    order = plan.vertex[len(plan.vertex) - 1 :].tolist() if domains.symmetric else []
    return Evidence(domains, cliques, steps, order=order, ordered=len(order))


def _ending(plan, last):
    """The steps up to this one, and then one for each vertex of its scope."""
    scope = plan.scopes[plan.scope_starts[last] : plan.scope_starts[last + 1]]
    scope_sizes = np.append(np.diff(plan.scope_starts[: last + 2]), np.arange(len(scope))[::-1])
    child_counts = np.append(np.diff(plan.child_starts[: last + 2]), np.ones(len(scope), int))
    return plan._replace(
        vertex=np.append(plan.vertex[: last + 1], scope),
        scope_starts=offsets(scope_sizes),
        scopes=np.concatenate(
            [plan.scopes[: plan.scope_starts[last]], *(scope[i:] for i in range(len(scope) + 1))]
        ),
        child_starts=offsets(child_counts),
        children=np.append(
            plan.children[: plan.child_starts[last + 1]], np.arange(last, last + len(scope), dtype=np.int32)
        ),
    )


@cython.final
@cython.internal
cdef class Explainer:
    """`plan` ends with the empty table, and then with a step for each vertex of its scope."""

    cdef Tables tables
    cdef object limits
    cdef const int[::1] vertex, scopes, children
    cdef const int64_t[::1] scope_starts, child_starts
    cdef int empty, longest_chain
    cdef int width  # the bits of a field; a word has room for those of a bag
    cdef int[::1] shift, digits  # by vertex
    cdef Visit[::1] stack
    cdef Reason[:, ::1] reasons  # by depth and digit

    cdef Lemma[::1] lemmas
    cdef int[::1] premises
    cdef Known[::1] table, shapes  # a hash table; and lists in which `t` is the next place
    cdef int[::1] first_shape  # by step
    cdef int64_t lemma_count, premise_count, known_count, shape_count

    def __init__(self, walk, plan, int width):
        self.tables, self.limits = walk.tables, walk.limits
        self.empty, self.width, self.longest_chain = walk.last_step, width, tuning.CHAIN
        self.vertex, self.scope_starts, self.scopes = plan.vertex, plan.scope_starts, plan.scopes
        self.child_starts, self.children = plan.child_starts, plan.children
        self.shift, self.digits = np.zeros((2, walk.domains.n), np.int32)
        self.stack = np.zeros(len(plan.vertex), "i4, i4, u8")
        self.reasons = np.zeros((len(plan.vertex), 1 << width), np.dtype("u8, u8, i4", align=True))
        self.lemmas, self.premises = np.zeros(1024, "u8, u8, i4, i4, i4, i4, i8"), np.zeros(1024, np.int32)
        self.table, self.shapes = np.full(2048, -1, "i4, i4"), np.zeros(1024, "i4, i4")
        self.first_shape = np.full(len(plan.vertex), -1, np.int32)
        cdef int t, shift
        cdef Word taken
        for t in reversed(range(len(plan.vertex))):
            if self.vertex[t] != JOIN:
                taken, shift = self.fields_of(t, ~<Word>0), 0
                while taken >> shift & 1:
                    shift += width
                self.shift[self.vertex[t]] = shift

    def search(self):
        """For each lemma that is to be written: its number, its step, and that of its last use.

        If colors are interchangeable, the vertex of the last step is refuted only for the first.
        """
        cdef int depth = 0
        cdef Reason reason = Reason(0, 0, UNKNOWN)
        cdef Visit* visit
        cdef Word field, now
        self.stack[0] = Visit(self.vertex.shape[0] - 1, 0, 0)
        with nogil:
            while depth >= 0 and not stopped(self.tables.flag):
                self.make_room()
                visit = &self.stack[depth]
                field = self.field(self.vertex[visit.t])
                if reason.lemma == UNKNOWN:
                    now = self.give_color(visit, field)
                    reason = self.look_up(visit.t, now)
                if reason.lemma == UNKNOWN:
                    self.stack[depth + 1] = Visit(self.cleared_child(visit.t), 0, now)
                    depth += 1
                    continue
                if reason.fields & field and (depth or not self.tables.symmetric):
                    self.reasons[depth, visit.digit] = reason
                    visit.digit += 1
                    if visit.digit < self.tables.radix[self.vertex[visit.t]]:
                        reason.lemma = UNKNOWN
                        continue
                    reason = self.resolve(visit.t, field, &self.reasons[depth, 0], visit.digit)
                self.remember(visit.t, reason.lemma)
                depth -= 1
        self.limits.check()
        self.write(reason.lemma)
        lemmas = self.lemmas.base[: self.lemma_count]
        written = np.flatnonzero(lemmas["f3"] == 0)
        return written, lemmas["f2"][written], lemmas["f5"][written]

    def clauses(self, const int64_t[::1] numbers, const unsigned char[::1] deleted, const int64_t[::1] first):
        """Steps of DRAT. Vertex v has the variables after `first[v]`, or for two colors just v + 1."""
        steps = np.empty(numbers.shape[0] * (64 // self.width + 2), np.int32)
        cdef int[::1] out = steps
        cdef int64_t size = 0, i, j
        cdef int v, digit
        cdef Lemma* lemma
        for i in range(numbers.shape[0]):
            lemma, out[size] = &self.lemmas[numbers[i]], INT32_MAX
            size += deleted[i]
            for j in reversed(range(self.scope_starts[lemma.t], self.scope_starts[lemma.t + 1])):
                v = self.scopes[j]
                digit = (lemma.digits & self.field(v)) >> self.shift[v]
                out[size] = -(first[v] + digit + 1) if first.shape[0] else -v - 1 if digit else v + 1
                size += lemma.fields >> self.shift[v] & 1
            out[size], size = 0, size + 1
        return steps[:size]

    cdef inline Word field(self, int v) noexcept nogil:
        return 0 if v == JOIN else low_bits(self.width) << self.shift[v]

    cdef inline Word fields_of(self, int t, Word places) noexcept nogil:
        cdef Word fields = 0
        places &= low_bits(self.scope_starts[t + 1] - self.scope_starts[t])
        while places:
            fields |= self.field(self.scopes[self.scope_starts[t] + lowest(places)])
            places &= places - 1
        return fields

    cdef inline Word give_color(self, Visit* visit, Word field) noexcept nogil:
        cdef int v = self.vertex[visit.t]
        if v == JOIN:
            return visit.colored
        self.digits[v] = visit.digit
        return visit.colored & ~field | <Word>visit.digit << self.shift[v]

    cdef Reason look_up(self, int t, Word now) noexcept nogil:
        """A monochromatic clique of the step, or else a known lemma of a child."""
        cdef Word fields
        cdef int64_t i
        cdef int v = self.vertex[t], shape, lemma
        cdef const Word* clique = NULL
        if t <= self.empty and v != JOIN:
            clique = monochromatic(self.tables, t, &self.digits[0])
        if clique:
            fields = self.fields_of(t, clique[0]) | self.field(v)
            return Reason(fields, now & fields, CLIQUE)
        for i in range(self.child_starts[t], self.child_starts[t + 1]):
            shape = self.first_shape[self.children[i]]
            while shape >= 0:
                fields = self.lemmas[self.shapes[shape].lemma].fields
                lemma = self.place(self.children[i], fields, now & fields).lemma
                if lemma >= 0:
                    return Reason(fields, now & fields, lemma)
                shape = self.shapes[shape].t
        return Reason(0, 0, UNKNOWN)

    cdef int cleared_child(self, int t) noexcept nogil:
        cdef int64_t i = self.child_starts[t]
        while i + 1 < self.child_starts[t + 1] and allows(self.tables, self.children[i], &self.digits[0]):
            i += 1
        return self.children[i]

    cdef Reason resolve(self, int t, Word field, const Reason* reasons, int count) noexcept nogil:
        """Clauses rule out all colors but one, and propagation goes on with the chain of that one."""
        cdef Lemma lemma = Lemma(0, 0, t, count, CLIQUE, t, self.premise_count)
        cdef int longest = 0, i
        for i in range(count):
            lemma.fields |= reasons[i].fields & ~field
            lemma.digits |= reasons[i].digits & ~field
            if reasons[i].lemma != CLIQUE and self.lemmas[reasons[i].lemma].chain > longest:
                lemma.inner, longest = reasons[i].lemma, self.lemmas[reasons[i].lemma].chain
        for i in range(count):
            if reasons[i].lemma != CLIQUE and reasons[i].lemma != lemma.inner:
                self.write(reasons[i].lemma)
                self.premises[self.premise_count] = reasons[i].lemma
                self.premise_count += 1
        self.premises[self.premise_count], lemma.chain = CLIQUE, count + max(longest - 1, 0)
        self.lemmas[self.lemma_count] = lemma
        self.premise_count, self.lemma_count = self.premise_count + 1, self.lemma_count + 1
        if lemma.chain > self.longest_chain:
            self.write(self.lemma_count - 1)
        return Reason(lemma.fields, lemma.digits, self.lemma_count - 1)

    cdef void write(self, int number) noexcept nogil:
        cdef int t = self.lemmas[number].t, link = number if self.lemmas[number].chain else CLIQUE
        cdef int64_t i
        self.lemmas[number].chain = 0
        while link != CLIQUE:
            i = self.lemmas[link].premises
            while self.premises[i] != CLIQUE:
                self.lemmas[self.premises[i]].last_use = max(self.lemmas[self.premises[i]].last_use, t)
                i += 1
            link = self.lemmas[link].inner

    cdef inline Known* place(self, int t, Word fields, Word digits) noexcept nogil:
        """In the hash table: that of the step's lemma with these colors, or a free one."""
        cdef Word state = digits * 0x2545F4914F6CDD1DULL + fields + (<Word>t << 40), at = random_word(&state)
        cdef Known* known
        while True:
            known, at = &self.table[at & (self.table.shape[0] - 1)], at + 1
            if known.t < 0 or (
                known.t == t
                and self.lemmas[known.lemma].fields == fields
                and self.lemmas[known.lemma].digits == digits
            ):
                return known

    cdef void remember(self, int t, int number) noexcept nogil:
        cdef Lemma* lemma = &self.lemmas[number]
        cdef int shape = self.first_shape[t]
        self.place(t, lemma.fields, lemma.digits)[0] = Known(t, number)
        self.known_count += 1
        while shape >= 0 and self.lemmas[self.shapes[shape].lemma].fields != lemma.fields:
            shape = self.shapes[shape].t
        if shape < 0:
            self.shapes[self.shape_count] = Known(self.first_shape[t], number)
            self.first_shape[t], self.shape_count = self.shape_count, self.shape_count + 1

    cdef inline int make_room(self) except -1 nogil:
        """For one more lemma."""
        if (
            2 * self.known_count >= self.table.shape[0]
            or self.premise_count + (1 << self.width) >= self.premises.shape[0]
        ):
            with gil:
                self.grow()
        return 0

    cdef int grow(self) except -1:
        """There are no more lemmas or shapes than are known, and so at most half the table's places."""
        cdef Known[::1] old = self.table
        cdef Known known
        cdef Lemma lemma
        cdef int64_t i
        self.limits.require(self.tables.bits.nbytes + 250 * self.known_count, "the lemmas so far need {}")
        self.limits.report("explaining the tables")
        while self.premise_count + (1 << self.width) >= self.premises.shape[0]:
            self.premises = doubled(self.premises.base)
        if 2 * self.known_count >= old.shape[0]:
            self.table = np.full(2 * old.shape[0], -1, "i4, i4")
            self.lemmas, self.shapes = doubled(self.lemmas.base), doubled(self.shapes.base)
            for i in range(old.shape[0]):
                known = old[i]
                if known.t >= 0:
                    lemma = self.lemmas[known.lemma]
                    self.place(known.t, lemma.fields, lemma.digits)[0] = known
        return 0
