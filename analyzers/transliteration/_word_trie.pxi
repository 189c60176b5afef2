# Walking the array that word_trie.py builds.

cdef struct Node:
    uint32_t children
    uint32_t letters
    uint32_t lengths
    uint32_t label


cdef inline float words_below(const Node* node) noexcept nogil:
    return (node.label >> 16) * <float>(1.0 / 1024)


cdef extern from *:
    """
    static inline int count_bits(unsigned x) {
        x -= x >> 1 & 0x55555555u;
        x = (x & 0x33333333u) + (x >> 2 & 0x33333333u);
        return (int)(((x + (x >> 4)) & 0x0F0F0F0Fu) * 0x01010101u >> 24);
    }
    """
    int count_bits(unsigned x) noexcept nogil


cdef inline uint32_t child(const Node* trie, uint32_t node, uint32_t code, bint is_kana) noexcept nogil:
    """The child of `node` by that letter, or 0."""
    cdef const Node* at = trie + node
    cdef uint32_t first = at.children, count, half
    if not at.letters >> (code & 31) & 1:
        return 0
    if not is_kana:
        return first + count_bits(at.letters & ((1U << code) - 1))
    count = at.label >> 8 & 255
    while count > 1:
        half = count >> 1
        first += half if trie[first + half].label & 255 <= code else 0
        count -= half
    return first if trie[first].label & 255 == code else 0
