"""Choose the set of links that is worth most, among those that overlap on neither side."""

from libc.stdlib cimport free, malloc

cdef enum:
    BEAM = 12  # sets kept that end with each link
    NARROW_BEAM = 4  # the same, among more than FEW links
    FEW = 32

cdef struct Link:
    int a_start, a_end, b_start, b_end
    int index
    float value

cdef struct Choice:
    float value
    int link, before  # the last link, and the choice that it extends


cdef bint overlaps(const Link* links, const Choice* choices, int at, const Link* link) noexcept nogil:
    """Whether a link of the choice `at` shares a part of side b with `link`."""
    while at:
        if links[choices[at].link].b_start < link.b_end and link.b_start < links[choices[at].link].b_end:
            return True
        at = choices[at].before
    return False


cdef int search(const Link* links, int count, float adjacent, Choice* choices) noexcept nogil:
    """Beam search along side a. Returns the best choice."""
    cdef int made = 1, n, k, place, found, top = 0
    cdef float value
    cdef const Link* link
    cdef Choice* fresh
    choices[0] = Choice(0, -1, -1)
    for n in range(count):
        link, fresh, found = &links[n], choices + made, 0
        for k in range(made):
            value = choices[k].value + link.value
            if k:
                if links[choices[k].link].a_end > link.a_start:
                    continue
                if links[choices[k].link].b_end == link.b_start:
                    value += adjacent
            if found == BEAM and value <= fresh[BEAM - 1].value or overlaps(links, choices, k, link):
                continue
            place = min(found, BEAM - 1)
            while place and fresh[place - 1].value < value:
                fresh[place] = fresh[place - 1]
                place -= 1
            fresh[place] = Choice(value, n, k)
            found = min(found + 1, BEAM)
        if top == 0 or fresh[0].value > choices[top].value:
            top = made
        made += min(found, NARROW_BEAM) if count > FEW else found
    return top


def choose(list found not None, list values not None, float adjacent):
    """The best of the links `found`, in the order of side a. Each is worth its item of `values`.

    Two links that follow each other on side b are worth `adjacent` more.
    """
    cdef int count = len(found), n, at
    cdef Link link
    if len(values) != count:
        raise ValueError("each link needs a value")
    cdef Link* links = <Link*>malloc((1 + count) * sizeof(Link))
    cdef Choice* choices = <Choice*>malloc((1 + BEAM * count) * sizeof(Choice))
    try:
        if links == NULL or choices == NULL:
            raise MemoryError
        for n in range(count):
            item = found[n]
            link, at = Link(item[0], item[1], item[2], item[3], n, values[n]), n
            while at and links[at - 1].a_start > link.a_start:
                links[at] = links[at - 1]
                at -= 1
            links[at] = link
        chosen, at = [], search(links, count, adjacent, choices)
        while at:
            chosen.append(found[links[choices[at].link].index])
            at = choices[at].before
        chosen.reverse()
        return chosen
    finally:
        free(links)
        free(choices)
