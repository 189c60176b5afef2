"""Prefer a link for each word to one link over several.

The ranking rewards a match of several words. If 田中太郎 matched itself in one link and 太郎 田中 in
two, the second would come first.
"""

from __future__ import annotations

from collections import defaultdict

from .routes import Link


def without_joins(links: list[Link], tolerance: float) -> list[Link]:
    """Drop each link that two others make up, unless one of those has odds lower by `tolerance`."""
    if len(links) < 3:
        return links
    odds = {link[:4]: link.odds for link in links}
    starting = defaultdict(list)
    for link in links:
        starting[link.a_start, link.b_start].append(link)

    def is_join(link: Link) -> bool:
        least = link.odds - tolerance
        return any(
            head.odds > least and odds.get((head.a_end, link.a_end, head.b_end, link.b_end), least) > least
            for head in starting[link.a_start, link.b_start]
        )

    return [link for link in links if not is_join(link)]
