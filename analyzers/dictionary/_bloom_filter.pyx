"""A Bloom filter of texts, which is asked about many spans of a name in one call.

A text is hashed letter by letter through a `Folding`, so the spans that share a start share the work.
"""

from libc.stdint cimport uint8_t, uint16_t, uint64_t

cdef enum:
    FOLDED = 0x3100  # code points from here on stay as they are
    ASCII = 128

cdef struct Hash:
    uint64_t state
    int last  # the last letter that was kept
    int length  # how many were


cdef class Folding:
    """`letters` is a table for `str.translate`. Of each pair of letters in `weak`, the second is dropped."""

    cdef uint16_t letters[FOLDED]
    cdef uint8_t weak[ASCII][ASCII]
    cdef uint64_t seed

    def __init__(self, seed, dict letters not None, weak=()):
        self.seed = seed
        for code in range(FOLDED):
            self.letters[code] = code
        for code, folded in letters.items():
            if not 0 <= code < FOLDED:
                raise ValueError(f"U+{code:04X} cannot be folded")
            self.letters[code] = folded or 0
        for pair in weak:
            first, second = pair.encode("ascii")
            self.weak[first][second] = True

    cdef inline Hash start(self) noexcept:
        return Hash(self.seed, 0, 0)

    cdef inline Hash step(self, Hash before, int letter) noexcept:
        if letter < FOLDED:
            letter = self.letters[letter]
        if not letter or letter < ASCII and before.last < ASCII and self.weak[before.last][letter]:
            return before
        cdef uint64_t state = (before.state ^ before.state >> 31 ^ <uint64_t>letter) * 0x9E3779B97F4A7C15ULL
        return Hash(state, letter, before.length + 1)

    cdef inline Hash over(self, Hash before, str text):
        cdef Py_UCS4 letter
        for letter in text:
            before = self.step(before, <int>letter)
        return before


cdef inline uint64_t mixed(Hash value) noexcept:
    cdef uint64_t state = (value.state ^ value.state >> 29) * 0xBF58476D1CE4E5B9ULL
    return state ^ state >> 32


cdef inline uint64_t four_bits(uint64_t state) noexcept:
    return 1ULL << (state & 63) | 1ULL << (state >> 6 & 63) | 1ULL << (state >> 12 & 63) | 1ULL << (state >> 18 & 63)


def add_texts(uint64_t[::1] words not None, Folding folding not None, texts):
    cdef uint64_t state
    if not words.shape[0]:
        raise ValueError("a bloom_filter needs at least one word of bits")
    for text in texts:
        state = mixed(folding.over(folding.start(), text))
        words[(state >> 32) * words.shape[0] >> 32] |= four_bits(state)


cdef class BloomFilter:
    """Each method is true if a text was added, and by chance for about one in 3,000 of the others."""

    cdef const uint64_t[::1] words
    cdef Folding folding

    def __init__(self, const uint64_t[::1] words not None, Folding folding not None):
        if not words.shape[0]:
            raise ValueError("a bloom_filter needs at least one word of bits")
        self.words, self.folding = words, folding

    cdef inline bint holds(self, Hash value) noexcept:
        cdef uint64_t state = mixed(value), bits = four_bits(state)
        return self.words[(state >> 32) * self.words.shape[0] >> 32] & bits == bits

    def __contains__(self, str text not None):
        return self.holds(self.folding.over(self.folding.start(), text))

    def has_words(self, list words not None, Py_ssize_t most):
        """Any run of up to `most` words, two neighbours in the other order, or two with one left out between."""
        cdef Folding folding = self.folding
        cdef Py_ssize_t first, last, count = len(words)
        cdef Hash alone, run
        cdef bint found = False  # looked at once for each start, so that the reads from memory overlap
        for first in range(count):
            alone = run = folding.over(folding.start(), words[first])
            found |= self.holds(alone)
            for last in range(first + 1, min(first + most, count)):
                run = folding.over(run, words[last])
                found |= self.holds(run)
            if first:
                found |= self.holds(folding.over(alone, words[first - 1]))
            if first + 2 < count:
                found |= self.holds(folding.over(alone, words[first + 2]))
            if found:
                return True
        return False

    def has_piece(
        self, str text not None, Py_ssize_t starts, Py_ssize_t shortest, Py_ssize_t longest, str no_start, str no_cut
    ):
        """Any piece of `text` with `shortest` letters or more that starts among its first `starts`.

        It folds to at most `longest` letters, starts with none of `no_start`, and is followed by none of `no_cut`.
        """
        cdef Py_ssize_t start, end, length = len(text)
        cdef Hash piece
        cdef bint found = False
        for start in range(min(starts, length)):
            if text[start] in no_start:
                continue
            piece = self.folding.start()
            for end in range(start + 1, length + 1):
                piece = self.folding.step(piece, <int>text[end - 1])
                if piece.length > longest:
                    break
                if end - start >= shortest and (end == length or text[end] not in no_cut):
                    found |= self.holds(piece)
            if found:
                return True
        return False
