"""Weighted rewrites of a word in a to z: the cost of one spelling, and a beam search in a word trie.

Each letter becomes up to four letters, at a cost that depends on its neighbours. Two kinds of typo
are open everywhere: a stray letter, in place of one or beside it, and a swap of two neighbours.
"""

from libc.stdint cimport int16_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memset

include "../transliteration/_word_trie.pxi"

cdef enum:
    LONGEST = 31  # letters in a word
    STEPS = 32  # of cost in a nat
    CEILING = 32 * STEPS  # no spelling costs this much
    MOST_BEAM = 128
    MOST_OFFERS = 4096  # at one position
    SLOTS = 512  # of the hash table that keeps a node from entering a beam twice
    MOST_JOINED = 3
    MOST_WORDS = 64  # of a name, that `near` looks at
    DEPTH = 5
    # What a search refunds for each letter that a rewrite adds, and charges for each that it drops. A longer
    # word is less likely by chance. Without this, Suki and Sui would crowd out Suzuki for Suzki.
    LETTER = 2 * STEPS

LONGEST_WORD, COST_STEPS, LETTER_REFUND = LONGEST, STEPS, LETTER // STEPS
CONTEXT = (0, 1, -1, 2, -2)  # the places around a letter, in the order in which the context tree asks
cdef int[DEPTH] AROUND = CONTEXT

cdef struct Word:
    int size
    uint8_t padded[LONGEST + 6]  # letter i is at i + 2, as 1 to 26, with 0 around the word

cdef struct State:
    uint32_t node
    uint32_t letters  # those added since `parent`, five bits each
    int16_t parent
    int16_t cost
    int16_t following  # the next offer of the same cost

cdef struct Offers:  # the states that may enter the next beam, listed by cost
    State states[MOST_OFFERS]
    int16_t first[CEILING]
    int count
    int limit
    uint32_t lengths


cdef inline bint append(Word* word, str text):
    """False if the letters do not fit, or are not all a to z."""
    cdef Py_UCS4 letter
    if word.size + len(text) > LONGEST:
        return False
    for letter in text:
        if not 97 <= <int> letter <= 122:
            return False
        word.padded[word.size + 2] = <int> letter - 96
        word.size += 1
    return True


cdef inline bint read(Word* word, str text):
    memset(word, 0, sizeof(Word))
    return append(word, text) and word.size > 0


cdef inline void offer(Offers* offers, const Node* trie, State* kept, int parent, uint32_t letters, int cost) noexcept nogil:
    cdef uint32_t node = kept[parent].node, rest = letters
    cost += kept[parent].cost
    if cost > offers.limit or offers.count == MOST_OFFERS:
        return
    while rest:
        node = child(trie, node, rest & 31, False)
        if not node:
            return
        rest >>= 5
    if trie[node].lengths & offers.lengths:
        offers.states[offers.count] = State(node, letters, parent, cost, offers.first[cost])
        offers.first[cost] = offers.count
        offers.count += 1


cdef int keep_cheapest(Offers* offers, State* kept, int count, int beam) noexcept nogil:
    """Append the cheapest offers of distinct nodes to `kept`, and return its new length."""
    cdef uint32_t taken[SLOTS]
    cdef int cost, at, slot, full = count + beam
    memset(taken, 0, sizeof(taken))
    for cost in range(offers.limit + 1):
        at = offers.first[cost]
        while at >= 0 and count < full:
            slot = offers.states[at].node * 2654435761U >> 16 & (SLOTS - 1)
            while taken[slot] and taken[slot] != offers.states[at].node + 1:
                slot = (slot + 1) & (SLOTS - 1)
            if not taken[slot]:
                taken[slot] = offers.states[at].node + 1
                kept[count] = offers.states[at]
                count += 1
            at = offers.states[at].following
    return count


cdef str spell(const State* kept, int at):
    cdef char text[4 * LONGEST]
    cdef int start = sizeof(text), shift
    while at:
        for shift in range(15, -1, -5):
            if kept[at].letters >> shift & 31:
                start -= 1
                text[start] = 96 + (kept[at].letters >> shift & 31)
        at = kept[at].parent
    return text[start : sizeof(text)].decode("ascii")


cdef inline bint spells(const Node* trie, uint32_t node, const uint8_t* rest) noexcept nogil:
    """Whether the letters from `rest` on lead from `node`, which is not the root, to the end of a word."""
    while node and rest[0]:
        node = child(trie, node, rest[0], False)
        rest += 1
    return node and trie[node].lengths & 1


def one_typo_away(str source, const uint32_t[:, ::1] word_trie):
    """Every word of the trie that differs by one letter or one swap, some twice. A beam would miss a few."""
    cdef const Node* trie = <const Node*> &word_trie[0, 0]
    cdef Word word
    cdef const uint8_t* a = word.padded + 2
    cdef uint32_t node = 0, below
    cdef int i, letter
    found = []
    if not read(&word, source):
        return found
    for i in range(word.size + 1):
        for letter in range(1, 27):
            if not trie[node].letters >> letter & 1:
                continue
            below = child(trie, node, letter, False)
            if spells(trie, below, a + i):
                found.append(source[:i] + chr(96 + letter) + source[i:])
            if i < word.size and letter != a[i] and spells(trie, below, a + i + 1):
                found.append(source[:i] + chr(96 + letter) + source[i + 1 :])
            if letter == a[i + 1]:
                if spells(trie, below, a + i + 2):
                    found.append(source[:i] + source[i + 1 :])
                if letter != a[i] and spells(trie, child(trie, below, a[i], False), a + i + 2):
                    found.append(source[:i] + source[i + 1] + source[i] + source[i + 2 :])
        if i == word.size - 1 and node and trie[node].lengths & 1:
            found.append(source[:i])
        node = child(trie, node, a[i], False) if i < word.size else 0
        if not node:
            break
    return found


cdef inline void lower(int* cell, int cost) noexcept nogil:
    if cost < cell[0]:
        cell[0] = cost


cdef class Rewrites:
    """Costs are in nats. A word that is empty, too long or not all a to z has no spellings.

    `contexts[node, letter]` is the child of a node of the context tree, or 0. Its options are
    `options[firsts[node]:firsts[node + 1]]`, cheapest first: cost << 23 | length << 20 | letters.
    `trigrams` holds the cost of each letter after each two, in the spellings that come out.
    """

    cdef const uint16_t[:, ::1] contexts
    cdef const uint32_t[::1] firsts, options
    cdef const uint16_t[:, :, ::1] trigrams
    cdef int stray, swap

    def __init__(self, contexts, firsts, options, trigrams, double stray, double swap):
        self.contexts, self.firsts, self.options, self.trigrams = contexts, firsts, options, trigrams
        self.stray, self.swap = round(stray * STEPS), round(swap * STEPS)

    cdef inline int context(self, const uint8_t* letter) noexcept nogil:
        cdef int depth, node = 0
        for depth in range(DEPTH):
            if not self.contexts[node, letter[AROUND[depth]]]:
                break
            node = self.contexts[node, letter[AROUND[depth]]]
        return node

    cdef int cheapest(self, const Word* source, const Word* target, int limit) noexcept nogil:
        """The least cost of rewriting `source` as `target`, or CEILING if that is over `limit`."""
        cdef int costs[LONGEST + 2][LONGEST + 1]
        cdef const uint8_t* a = source.padded + 2
        cdef const uint8_t* b = target.padded + 2
        cdef int i, j, at, node, cost, length, n = source.size, m = target.size, dead = 0
        cdef uint32_t ahead, option
        for j in range(m + 1):
            costs[0][j] = costs[1][j] = CEILING
        costs[0][0] = 0
        for i in range(n):
            for j in range(m + 1):
                costs[i + 2][j] = CEILING
            node, dead = self.context(a + i), dead + 1
            for j in range(m + 1):
                cost = costs[i][j]
                if cost > limit:
                    continue
                dead = 0
                ahead = b[j] | b[j + 1] << 5 | b[j + 2] << 10 | b[j + 3] << 15
                for at in range(self.firsts[node], self.firsts[node + 1]):
                    option = self.options[at]
                    if cost + <int> (option >> 23) > limit:
                        break
                    length = option >> 20 & 7
                    if not (option ^ ahead) & ((1U << 5 * length) - 1):
                        lower(&costs[i + 1][j + length], cost + (option >> 23))
                if j < m:
                    lower(&costs[i + 1][j + 1], cost + self.stray)
                if j + 1 < m:
                    if b[j + 1] == a[i] or (i == n - 1 and b[j] == a[i]):
                        lower(&costs[i + 1][j + 2], cost + self.stray)
                    if b[j + 1] == a[i] and b[j] == a[i + 1]:
                        lower(&costs[i + 2][j + 2], cost + self.swap)
            if dead == 2:  # a swap can jump one row, but not two
                return CEILING
        return costs[n][m] if costs[n][m] <= limit else CEILING

    def cost(self, str source, str target):
        """The cost of the cheapest way from `source` to `target`, up to 32."""
        cdef Word a, b
        return (self.cheapest(&a, &b, CEILING - 1) if read(&a, source) and read(&b, target) else CEILING) / <double> STEPS

    def chance(self, str spelling):
        """The cost of meeting `spelling` by chance."""
        cdef Word word
        cdef int i, cost = 0
        if not read(&word, spelling):
            return 0.0
        for i in range(word.size + 1):
            cost += self.trigrams[word.padded[i], word.padded[i + 1], word.padded[i + 2]]
        return cost / <double> STEPS

    def near(self, list sources, list targets, double per_letter, double most):
        """The spans of two lists of tokens that cost at most `most`, and `per_letter` of the longer.

        Each is the two spans, then their cost. A span is a token.
        On one side at a time, it may also be up to three that follow each other.
        """
        cdef Word words[2][MOST_JOINED * MOST_WORDS]
        cdef int spans[2][MOST_JOINED * MOST_WORDS][3]  # start, end, tokens
        cdef int counts[2]
        cdef int side, i, j, start, end, longer, shorter, count, opened, cost
        for side in range(2):
            count = opened = 0
            for token in (targets if side else sources)[:MOST_WORDS]:
                text, start, end = token[0], token[2], token[3]
                j, opened = opened, count
                for i in range(j, opened):
                    if spans[side][i][1] == start and spans[side][i][2] < MOST_JOINED:
                        words[side][count] = words[side][i]
                        spans[side][count] = [spans[side][i][0], end, spans[side][i][2] + 1]
                        count += append(&words[side][count], text)
                spans[side][count] = [start, end, 1]
                count += read(&words[side][count], text)
            counts[side] = count
        found = []
        for i in range(counts[0]):
            for j in range(counts[1]):
                longer, shorter = max(words[0][i].size, words[1][j].size), min(words[0][i].size, words[1][j].size)
                if (spans[0][i][2] > 1 and spans[1][j][2] > 1) or 2 * longer > 3 * shorter + 5:
                    continue
                cost = self.cheapest(&words[0][i], &words[1][j], steps(min(most, per_letter * longer)))
                if cost < CEILING:
                    found.append((spans[0][i][0], spans[0][i][1], spans[1][j][0], spans[1][j][1], cost / <double> STEPS))
        return found

    def search(self, str source, const uint32_t[:, ::1] word_trie, double most, int beam, int count):
        """Up to `count` words of the trie that cost at most `most`, cheapest first, with their costs.

        These costs are after the refund for letters, which takes no rewrite below 0.
        """
        cdef const Node* trie = <const Node*> &word_trie[0, 0]
        cdef State kept[(LONGEST + 1) * MOST_BEAM]
        cdef int starts[LONGEST + 2]  # of each position's beam in `kept`
        cdef Offers offers
        cdef Word word
        cdef const uint8_t* a = word.padded + 2
        cdef int i, at, left
        if not read(&word, source):
            return []
        kept[0] = State(0, 0, 0, 0, 0)
        starts[0], starts[1], offers.limit = 0, 1, steps(most)
        for i in range(word.size):
            left = word.size - 1 - i
            # The letters left may shrink to about a third, or grow to twice and three more.
            offers.lengths = (~0U >> max(28 - 2 * left, 0)) & (~0U << left // 3) if left else 1
            offers.count = 0
            memset(offers.first, 255, (offers.limit + 1) * sizeof(int16_t))
            self.extend(&offers, trie, kept, starts[i], starts[i + 1], a + i)
            for at in range(starts[i - 1] if i else 1, starts[i]):
                offer(&offers, trie, kept, at, a[i] | a[i - 1] << 5, self.swap)
            starts[i + 2] = keep_cheapest(&offers, kept, starts[i + 1], min(beam if left else count, MOST_BEAM))
        return [(spell(kept, at), kept[at].cost / <double> STEPS) for at in range(starts[word.size], starts[word.size + 1])]

    cdef void extend(self, Offers* offers, const Node* trie, State* kept, int first, int end, const uint8_t* letter) noexcept nogil:
        cdef int state, at, cost, node = self.context(letter), added = max(self.stray - LETTER, 0)
        cdef uint32_t stray
        for state in range(first, end):
            for at in range(self.firsts[node], self.firsts[node + 1]):
                if kept[state].cost + <int> (self.options[at] >> 23) > offers.limit + 3 * LETTER:
                    break
                cost = <int> (self.options[at] >> 23) + LETTER * (1 - <int> (self.options[at] >> 20 & 7))
                offer(offers, trie, kept, state, self.options[at] & 0xFFFFF, max(cost, 0))
            if kept[state].cost + added > offers.limit:
                continue
            for stray in range(1, 27):
                if trie[kept[state].node].letters >> stray & 1:
                    offer(offers, trie, kept, state, stray, self.stray)
                    offer(offers, trie, kept, state, stray | letter[0] << 5, added)
                if not letter[1]:
                    offer(offers, trie, kept, state, letter[0] | stray << 5, added)


cdef inline int steps(double nats) noexcept nogil:
    return <int> max(0.0, min(nats * STEPS, CEILING - 1))
