"""Pick, from all the links that the routes found, a set in which no two overlap."""

from __future__ import annotations

from collections import Counter

from ..text.names import Name
from ._aligner import choose
from .routes import BASE_ODDS, INITIAL, Link
from .sizes import running_sizes

# Chosen, not fitted: they only settle which links the score gets to see.
_ROW_SHARE = 0.2  # the query's side of a link counts most
_LINK_PRICE = 24.0  # so that a word is not explained by scraps of two others
_ADJACENT = 8.0  # of two places in a text, take the one next door
_MOST_LINKS = 256


def align(query: Name, row: Name, links: list[Link]) -> list[Link]:
    """The links that explain most of the query, in its order."""
    if len(links) < 2:
        return links
    if len(links) > _MOST_LINKS:
        links = _strongest(links)
    ours, theirs = query.derived(running_sizes), row.derived(running_sizes)
    values = [
        ours[a_end] - ours[a_start]
        if source == INITIAL
        else (odds + BASE_ODDS)
        * (ours[a_end] - ours[a_start] + _ROW_SHARE * (theirs[b_end] - theirs[b_start]))
        - _LINK_PRICE
        for a_start, a_end, b_start, b_end, odds, source in links
    ]
    return choose(links, values, _ADJACENT)


def _strongest(links: list[Link]) -> list[Link]:
    """The best links of a long text, shared out among the spans of the query."""
    seen, ranked = Counter[tuple[int, int]](), list[tuple[int, int, Link]]()
    # Among equals the nearest place wins, so that the repeats of a word do not all keep the same few.
    for link in sorted(links, key=lambda link: (-link.odds, abs(link.b_start - link.a_start), link.b_start)):
        seen[link.a_start, link.a_end] += 1
        ranked.append((seen[link.a_start, link.a_end], len(ranked), link))
    return [link for _, _, link in sorted(ranked)[:_MOST_LINKS]]
