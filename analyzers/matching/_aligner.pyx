"""Choose the links that best explain two names, and describe what they leave unmatched."""

from libc.math cimport exp
from libc.stdint cimport uint8_t
from libc.stdlib cimport free, malloc

# Each is 0 for one link that covers the query, so such a link's odds are the name's odds.
FEATURES = (
    "several links", "odds of several", "weakest link", "more links", "order swapped", "initials",
    "query word missing", "odds with a word missing", "share of query missing",
    "query middle missing", "query middle cut", "query minor missing", "query scraps",
    "document scraps", "document cut", "document goes on", "document middle", "middles differ", "minor differs",
)

cdef enum:
    SEVERAL, SEVERAL_ODDS, WEAKEST, MORE, SWAPPED, INITIALS
    MISSING, MISSING_ODDS, MISSING_SHARE, MIDDLE_MISSING, MIDDLE_CUT, MINOR_MISSING, SCRAPS
    THEIR_SCRAPS, THEIR_CUT, THEIR_REST, THEIR_MIDDLE, MIDDLES_DIFFER, MINOR_DIFFERS
    FEATURE_COUNT

cdef enum:  # a shape has a byte for each character of a name; see shapes.py
    SIZE = 15
    WORD_START = 16
    MINOR = 32
    VITAL = 64

cdef enum:
    BEAM = 12
    MOST_LINKS = 256
    MOST_CHOSEN = 128
    LETTER_SIZE = 3
    SCRAP_SIZE = 13  # under three kana

cdef struct Link:
    int a_start, a_end, b_start, b_end
    int index
    float odds, size, value
    bint minor, initial
    bint cuts  # may end inside a word, at a place that its route has not vouched for

cdef struct Choice:
    float value
    int link, before  # the last link, and the choice that it extends

cdef struct Gaps:
    int words, edge, middle, middle_cuts, minor, leading, initials, scraps, cuts
    float missing, minor_size, total

cdef struct Side:
    const uint8_t* shape
    int length


cdef float size_of(Side side, int start, int end) noexcept nogil:
    cdef int size = 0, at
    for at in range(start, end):
        size += side.shape[at] & SIZE
    return size


cdef bint all_minor(Side side, int start, int end) noexcept nogil:
    cdef int at
    for at in range(start, end):
        if not side.shape[at] & MINOR:
            return False
    return True


cdef int choose(const Link* links, int count, Choice* choices, int* chosen) noexcept nogil:
    """Beam search along the query for links that overlap on neither side. Returns how many."""
    cdef int made = 1, n, k, best, at, found, top = 0
    cdef float value
    cdef const Link* link
    cdef const Link* other
    cdef Choice* fresh
    choices[0] = Choice(0, -1, -1)
    for n in range(count):
        link, fresh, found = &links[n], choices + made, 0
        for k in range(made):
            value = choices[k].value + link.value
            if k:
                other = &links[choices[k].link]
                if other.a_end > link.a_start:
                    continue
                if other.b_end == link.b_start:  # of two places in a text, take the one next door
                    value += 8
            if found == BEAM and value <= fresh[BEAM - 1].value:
                continue
            at = k
            while at and not (links[choices[at].link].b_start < link.b_end and link.b_start < links[choices[at].link].b_end):
                at = choices[at].before
            if at:
                continue
            best = min(found, BEAM - 1)
            while best and fresh[best - 1].value < value:
                fresh[best] = fresh[best - 1]
                best -= 1
            fresh[best] = Choice(value, n, k)
            found = min(found + 1, BEAM)
        if fresh[0].value > choices[top].value or top == 0:
            top = made
        made += min(found, 4) if count > 32 else found
    found = 0
    while top and found < MOST_CHOSEN:
        chosen[found], top = choices[top].link, choices[top].before
        found += 1
    for n in range(found // 2):
        chosen[n], chosen[found - 1 - n] = chosen[found - 1 - n], chosen[n]
    return found


cdef void add_gap(Gaps* gaps, Side side, int start, int end, bint between, bint cut_before, bint cut_after) noexcept nogil:
    """Count the words of an unmatched span."""
    cdef int stop
    cdef float size
    cdef bint cut, partial
    while start < end:
        stop = start + 1
        while stop < end and not side.shape[stop] & WORD_START:
            stop += 1
        size = size_of(side, start, stop)
        partial = not side.shape[start] & WORD_START or stop < side.length and not side.shape[stop] & WORD_START
        cut = partial and (cut_before and not side.shape[start] & WORD_START or cut_after and stop == end)
        if not partial and side.shape[start] & MINOR:
            gaps.minor += 1
            gaps.leading += end < side.length and not side.shape[start] & VITAL  # Al Gore, not Gore Inc.
            gaps.initials += stop - start == 1 and side.shape[start] & SIZE == LETTER_SIZE
            gaps.minor_size += size
        else:
            gaps.missing += size
            if cut and size < SCRAP_SIZE:
                gaps.scraps += 1
            else:
                gaps.cuts += cut and not between
                if between and not side.shape[start] & VITAL and (cut or not partial):
                    gaps.middle += 1
                    gaps.middle_cuts += cut
                else:
                    gaps.edge += 1
        start = stop


cdef Gaps find_gaps(Side side, const Link** links, int count, bint is_query) noexcept nogil:
    """`links` are in the order of this side. A gap is in the middle if major links are on both sides."""
    cdef Gaps gaps = Gaps(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, size_of(side, 0, side.length))
    cdef int n, at = 0, end, first = count, last = -1
    for n in range(side.length):
        gaps.words += side.shape[n] & WORD_START != 0
    for n in range(count):
        if not links[n].minor:
            first, last = min(first, n), n
    for n in range(count + 1):
        end = side.length if n == count else links[n].a_start if is_query else links[n].b_start
        add_gap(&gaps, side, at, end, first < n <= last, n > 0 and links[n - 1].cuts, n < count and links[n].cuts)
        if n < count:
            at = links[n].a_end if is_query else links[n].b_end
    return gaps


cdef float describe(Side a, Side b, const Link** links, int count, float* features, float* share) noexcept nogil:
    """Fill in the features, and the share of the document that is matched. Returns the mean odds."""
    cdef const Link* by_b[MOST_CHOSEN]
    cdef int n, k, major = 0, previous = -1
    cdef float size = 0, mean = 0, weakest = 99, weight
    for n in range(FEATURE_COUNT):
        features[n] = 0
    for n in range(count):
        k = n
        while k and by_b[k - 1].b_start > links[n].b_start:
            by_b[k] = by_b[k - 1]
            k -= 1
        by_b[k] = links[n]
        weight = links[n].size * (0.05 if links[n].minor else 1)
        size += weight
        mean += weight * links[n].odds
        features[INITIALS] = min(features[INITIALS] + links[n].initial, 2)
        if not links[n].minor:
            major += 1
            weakest = min(weakest, links[n].odds)
            if links[n].b_start < previous:
                features[SWAPPED] = 1
            previous = links[n].b_start
    mean /= size
    cdef Gaps ours = find_gaps(a, links, count, True), theirs = find_gaps(b, by_b, count, False)
    if major > 1:
        features[SEVERAL], features[WEAKEST], features[MORE] = 1, max(mean - weakest, 0), min(major - 2, 2)
        features[SEVERAL_ODDS] = 0 if ours.edge else min(mean, 4)
    if count > 1:
        features[THEIR_REST], features[THEIR_MIDDLE] = theirs.edge > 0, min(theirs.middle, 3)
    features[MISSING], features[MISSING_ODDS] = ours.edge > 0, max(mean, 0) if ours.edge else 0
    features[MISSING_SHARE] = ours.missing / ours.total
    features[MIDDLE_MISSING], features[MINOR_MISSING], features[SCRAPS] = ours.middle, min(ours.minor, 2), ours.scraps
    features[MIDDLE_CUT] = ours.middle_cuts
    if ours.words > 1:  # where words are set apart, アントニン is not Ann with a middle name
        features[SCRAPS] += ours.middle_cuts
    features[THEIR_SCRAPS], features[THEIR_CUT] = theirs.scraps, theirs.cuts
    features[MIDDLES_DIFFER] = ours.middle > 0 and theirs.middle + theirs.initials > 0
    features[MINOR_DIFFERS] = ours.leading + ours.initials > 0 and theirs.edge + theirs.middle > 0 or ours.initials * theirs.initials > 0
    share[0] = 1 - (theirs.missing + 0.3 * theirs.minor_size) / theirs.total
    # However sure the family name is, M. Kafka is not Franz.
    return min(mean, 6) if features[MINOR_DIFFERS] else mean


cdef class Aligner:
    cdef float weights[FEATURE_COUNT]
    cdef frozenset cutting
    cdef str initial

    def __init__(self, weights, cutting, initial):
        """Links from the `cutting` sources may end anywhere in a word. `initial` is the source of initials."""
        self.cutting, self.initial = frozenset(cutting), initial
        for index, name in enumerate(FEATURES):
            self.weights[index] = weights.get(name, 0)

    def align(self, bytes query_shape, bytes document_shape, list found, list described=None):
        """The score from 0 to 1, and the chosen links. `described` gets the mean odds and the features."""
        cdef Side a = Side(query_shape, len(query_shape)), b = Side(document_shape, len(document_shape))
        score, chosen = self.score_best(a, b, found, described)
        # One link across words may hide two that score higher, as they would in the other order.
        for link in chosen:
            if link[5] in self.cutting and crosses_words(a, b, link):
                again = None if described is None else []
                other = self.score_best(a, b, [k for k in found if not crosses_words(a, b, k)], again)
                if other[0] > score:
                    if described is not None:
                        described[:] = again
                    return other
                break
        return score, chosen

    cdef tuple score_best(self, Side a, Side b, list found, list described):
        cdef Link links[MOST_LINKS]
        cdef const Link* kept[MOST_CHOSEN]
        cdef int chosen[MOST_CHOSEN]
        cdef float features[FEATURE_COUNT]
        cdef float mean, share
        cdef double score, best = -1
        cdef int count, n, weakest
        if len(found) > MOST_LINKS:
            found = strongest(found)
        count = self.read_links(a, b, found, links)
        if not count:
            return 0.0, []
        cdef Choice* choices = <Choice*>malloc((1 + BEAM * count) * sizeof(Choice))
        if choices == NULL:
            raise MemoryError
        count = choose(links, count, choices, chosen)
        free(choices)
        for n in range(count):
            kept[n] = &links[chosen[n]]
        while True:  # a doubtful link may explain less than a missing word does
            mean = describe(a, b, kept, count, features, &share)
            score, weakest = mean, 0
            for n in range(FEATURE_COUNT):
                score += self.weights[n] * features[n]
            score = (0.75 + 0.25 * share) / (1 + exp(-score))
            if score <= best:
                break
            best, result = score, [found[kept[n].index] for n in range(count)]
            if described is not None:
                described[:] = [mean] + [features[n] for n in range(FEATURE_COUNT)]
            for n in range(count):
                if kept[n].odds < kept[weakest].odds:
                    weakest = n
            if count == 1 or kept[weakest].odds > 0:
                break
            count -= 1
            for n in range(weakest, count):
                kept[n] = kept[n + 1]
        return best, result

    cdef int read_links(self, Side a, Side b, list found, Link* links) except -1:
        """Copy the links, sorted along the query."""
        cdef Link link
        cdef int count = 0, at
        for item in found:
            link.a_start, link.a_end, link.b_start, link.b_end = item[0], item[1], item[2], item[3]
            link.odds, link.index = item[4], count
            if not (0 <= link.a_start < link.a_end <= a.length and 0 <= link.b_start < link.b_end <= b.length):
                raise ValueError(f"{item} lies outside its names")
            link.size = size_of(a, link.a_start, link.a_end)
            link.cuts = item[5] in self.cutting
            link.initial = item[5] == self.initial
            link.minor = link.initial or all_minor(a, link.a_start, link.a_end)
            link.value = (link.odds + 12) * (link.size + <float>0.2 * size_of(b, link.b_start, link.b_end)) - 24
            if link.initial:
                link.value = 1 + link.size
            at = count
            while at and links[at - 1].a_start > link.a_start:
                links[at] = links[at - 1]
                at -= 1
            links[at] = link
            count += 1
        return count


cdef bint crosses_words(Side a, Side b, link) except -1:
    cdef int at
    for at in range(max(link[0], 0) + 1, min(link[1], a.length)):
        if a.shape[at] & WORD_START:
            return True
    for at in range(max(link[2], 0) + 1, min(link[3], b.length)):
        if b.shape[at] & WORD_START:
            return True
    return False


cdef list strongest(list links):
    """The best links of a long text, shared out among the spans of the query."""
    seen, ranked = {}, []
    # Among equals the nearest place wins, so that the repeats of a word do not all keep the same few.
    for link in sorted(links, key=lambda link: (-link[4], abs(link[2] - link[0]), link[2])):
        seen[link[:2]] = rank = seen.get(link[:2], 0) + 1
        ranked.append((rank, len(ranked), link))
    return [link for _, _, link in sorted(ranked)[:MOST_LINKS]]
