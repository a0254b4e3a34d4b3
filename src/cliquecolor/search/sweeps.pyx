"""The moves of the search that lists nothing. See `cliquecolor.search.sweeping`."""

import numpy as np

from cliquecolor.core import tuning

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.cliques.prices cimport EXAMPLE_SIZE, EXAMPLES, Examples, Pricer, Question
from cliquecolor.core.bits cimport Word, random_below, random_word, stopped

cdef enum:
    FOCUS = 50  # looks at each vertex in trouble, for each look at all; or more,
    SWEPT = 8  # so that at most about so many others are visited for each
    WINDOWS = 8  # batches for one pass through the queue. Of larger ones, much is stale when it is made
    COOLNESS = 20  # visits in conflict without a move, after which every second may take on another clique
    SETTLED = 20  # one next to the anchor of its class is visited once in so many looks
    DEAREST = 63  # the highest price at which a vertex without a color takes one
    BATCH_STEPS = 4000000  # that the proposals of one batch should take at most
    LEAST_BATCH = 8
    MOST_BATCH = 8192
    LOOK = 8  # steps to turn a color down by its examples

EXAMPLE_BYTES = sizeof(Examples)


cdef struct Move:
    int vertex
    int color  # or 0 if it stays
    int slack  # how many more cliques it may violate than the vertex does
    Word random


@cython.final
cdef class Sweeper:
    """A coloring in which 0 is no color, with the number of violated cliques through each vertex.

    `colors` must violate no clique, and is changed in place. The other vertices first take their color in
    `hint`, or else their least that is free. `anchors[c]` is adjacent to most of class c, or is -1.
    """

    cdef Pricer pricer
    cdef const int64_t[::1] first, sizes
    cdef const int[::1] palette, hint, anchors
    cdef int[::1] color
    cdef readonly int[::1] conflicts  # by vertex
    cdef unsigned char[::1] stuck  # by vertex: such visits, modulo 256
    cdef readonly int64_t troubles  # the violated cliques, and the vertices without a color
    cdef int[:, :, ::1] examples  # by vertex and digit: cliques that lately made the color dear
    cdef bint remembers
    cdef Word random
    cdef int64_t patience

    cdef int placed  # the vertices that have had their first try
    cdef int[::1] queue  # a ring, with every vertex in trouble that is not in the batch
    cdef unsigned char[::1] queued
    cdef int head, waiting
    cdef int sweeping  # the last of the others that was looked at,
    cdef double owed  # and how many of them are due
    cdef Move batch[MOST_BATCH]
    cdef readonly int visits  # in the batch
    cdef readonly int64_t visit_steps  # of a recent proposal

    def __init__(self, Pricer pricer, domains, colors, hint, anchors, bint remembers, Word random):
        self.pricer, self.random, self.remembers = pricer, random, remembers
        self.first, self.sizes, self.palette = domains.first, domains.sizes, domains.palette
        self.color, self.hint, self.anchors = colors, hint, anchors
        self.conflicts, self.queue = np.zeros((2, len(colors)), np.int32)
        self.queued, self.stuck = np.zeros((2, len(colors)), np.uint8)
        self.troubles = len(colors) - np.count_nonzero(colors)
        self.visit_steps, self.patience = BATCH_STEPS, tuning.PRICE_STEPS
        if remembers:
            self.examples = np.zeros((len(colors), domains.sizes.max(), EXAMPLES * EXAMPLE_SIZE), np.int32)

    def advance(self, int64_t steps, int64_t shared):
        """Search for about so many steps, or up to a batch that is expected to take `shared` steps.

        That is then for the caller to `propose` and to `commit`.
        """
        cdef int64_t last_step = self.pricer.steps + steps
        with nogil:
            while self.troubles and self.pricer.steps < last_step and not stopped(self.pricer.flag):
                if self.placed < self.color.shape[0]:
                    self.place(self.placed)
                    self.push(self.placed)
                    self.placed += 1
                    continue
                self.gather()
                if self.visits * self.visit_steps >= shared:
                    break
                self.commit_all(self.propose_all(self.pricer, 0, 1))

    def propose(self, Pricer pricer, int part, int parts):
        """For a part of the batch. Threads may do so at once, each with a pricer. Returns the steps."""
        cdef int64_t steps
        with nogil:
            steps = self.propose_all(pricer, part, parts)
        return steps

    def commit(self, int64_t steps):
        """End a batch whose proposals took so many steps."""
        with nogil:
            self.commit_all(steps)

    cdef inline bint in_trouble(self, int v) noexcept nogil:
        return self.conflicts[v] > 0 or self.color[v] == 0

    cdef inline int anchor(self, int c) noexcept nogil:
        return self.anchors[c] if c < self.anchors.shape[0] else -1

    cdef inline Question question(self, int v, int c, int most) noexcept nogil:
        return Question(v, c, most, self.anchor(c), self.patience, NULL, NULL, 0)

    cdef void place(self, int v) noexcept nogil:
        cdef int64_t digit = -1 if self.hint[v] else 0
        cdef Question question
        while not self.color[v] and digit < self.sizes[v]:
            question = self.question(v, self.hint[v] if digit < 0 else self.palette[self.first[v] + digit], 0)
            if self.pricer.count(&self.color[0], &question) == 0:
                self.color[v] = question.color
                self.troubles -= 1
            digit += 1

    cdef inline void push(self, int v) noexcept nogil:
        if self.in_trouble(v) and not self.queued[v]:
            self.queue[(self.head + self.waiting) % self.queue.shape[0]] = v
            self.queued[v], self.waiting = True, self.waiting + 1

    cdef void gather(self) noexcept nogil:
        """A part of the queue, and in proportion some of the others."""
        cdef int n = self.color.shape[0], taken = self.waiting // WINDOWS + 1, v, anchor
        cdef int64_t size = min(max(BATCH_STEPS // self.visit_steps, LEAST_BATCH), MOST_BATCH)
        cdef double others = min(<double>n / FOCUS, SWEPT * (self.waiting + SWEPT)) / self.waiting
        while self.visits < size and (taken or self.owed >= 1):
            if self.owed >= 1:
                v = self.sweeping = self.sweeping + 1 if self.sweeping + 1 < n else 0
                self.owed -= 1
                anchor = self.anchor(self.color[v])
                if self.in_trouble(v) or (
                    anchor >= 0 and self.pricer.adjacent(anchor, v) and random_below(&self.random, SETTLED)
                ):
                    continue
            else:
                v = self.queue[self.head]
                self.head, self.waiting, self.queued[v] = (self.head + 1) % n, self.waiting - 1, False
                taken, self.owed = taken - 1, self.owed + others
                if not self.in_trouble(v):
                    continue
            self.enlist(v)
        self.pricer.steps += LOOK

    cdef inline void enlist(self, int v) noexcept nogil:
        cdef int slack = 0
        while self.conflicts[v] and random_below(&self.random, COOLNESS + self.stuck[v]) >= COOLNESS:
            slack += 1
        self.stuck[v] = self.stuck[v] + 1 if self.conflicts[v] else 0
        self.batch[self.visits] = Move(v, 0, slack, random_word(&self.random))
        self.visits += 1

    cdef int64_t propose_all(self, Pricer pricer, int part, int parts) noexcept nogil:
        cdef int64_t before = pricer.steps
        cdef Move* move
        cdef int i
        for i in range(self.visits * part // parts, self.visits * (part + 1) // parts):
            move = &self.batch[i]
            move.color = self.cheapest(pricer, move)
            while not move.color and not self.color[move.vertex] and move.slack < DEAREST:
                move.slack = 4 * move.slack + 3
                move.color = self.cheapest(pricer, move)
        return pricer.steps - before

    cdef int cheapest(self, Pricer pricer, Move* move) noexcept nogil:
        """The other color with the least price, if the move can pay that; or else 0."""
        cdef int v = move.vertex, most = self.conflicts[v] + move.slack, size = self.sizes[v]
        cdef int digit = random_below(&move.random, size), best = 0, c, price
        cdef Question question
        for _ in range(size):
            digit = digit + 1 if digit + 1 < size else 0
            c = self.palette[self.first[v] + digit]
            if c == self.color[v]:
                continue
            question = self.question(v, c, most)
            if self.remembers:
                question.examples = <Examples*>&self.examples[v, digit, 0]
                pricer.steps += LOOK
                if most < EXAMPLES and self.standing(question.examples, c) > most:
                    continue
            price = pricer.count(&self.color[0], &question)
            if price == 0:
                return c
            if price <= most:
                best, most = c, price - 1
        return best

    cdef inline int standing(self, Examples* examples, int c) noexcept nogil:
        """How many of them still lie in the class."""
        cdef int count = 0, i, j
        cdef const int* others
        for i in range(EXAMPLES):
            others, j = examples.others[i], 0
            while j < EXAMPLE_SIZE and others[j] and self.color[others[j] - 1] == c:
                j += 1
            count += j == EXAMPLE_SIZE or (j > 0 and others[j] == 0)
        return count

    cdef void commit_all(self, int64_t steps) noexcept nogil:
        cdef int i
        if self.visits:
            self.visit_steps = steps // self.visits + 1
        for i in range(self.visits):
            if self.batch[i].color and self.troubles:
                self.make(self.batch[i])
            self.push(self.batch[i].vertex)
        self.visits = 0

    cdef void make(self, Move move) noexcept nogil:
        """Unless the moves since it was proposed have made it too dear, or its cliques too hard to find."""
        cdef int v = move.vertex, conflicts = self.conflicts[v]
        cdef Question joining = self.question(v, move.color, conflicts + move.slack * self.in_trouble(v))
        cdef Question leaving = self.question(v, self.color[v], conflicts - 1)
        cdef int price = self.tally(joining, 1)
        cdef int64_t arc
        if price <= joining.most and conflicts:
            self.tally(leaving, -1)
            if self.conflicts[v] > price:
                self.tally(leaving, 1)
                price = joining.most + 1
        if price > joining.most:
            self.tally(joining, -1)
            return
        self.troubles += price - conflicts - (self.color[v] == 0)
        self.color[v], self.stuck[v] = move.color, 0
        if price:  # they go before v does, which would mostly just move back
            for arc in range(self.pricer.indptr[v], self.pricer.indptr[v + 1]):
                self.push(self.pricer.indices[arc])

    cdef inline int tally(self, Question question, int change) noexcept nogil:
        """Add to the conflicts of the cliques' vertices. The search repeats exactly, so it can be undone."""
        question.tally, question.change = &self.conflicts[0], change
        return self.pricer.count(&self.color[0], &question)
