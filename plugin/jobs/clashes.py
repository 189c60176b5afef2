"""What keeps a good score from being a sure match: 裕子 against 優子, though both have ユウコ beside them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ..analyzers.matching.cores import core_of
from ..analyzers.matching.matcher import DEFAULT_THRESHOLD, Match, Matcher
from ..analyzers.text.limits import MAX_NAME_CHARS
from ..analyzers.text.names import HAN, KANA, Name
from .records import Written, script_of

Same = Callable[[str, str], float]

_CACHED = 16_384


def pair_scorer(matcher: Matcher) -> Same:
    @lru_cache(_CACHED)
    def same(a: str, b: str) -> float:
        one, other = Name(a[:MAX_NAME_CHARS]), Name(b[:MAX_NAME_CHARS])
        if one.chars == other.chars:
            return 1.0
        match = matcher.same(one, other)
        return min(match.score, DEFAULT_THRESHOLD) if legal_forms_differ(match) else match.score

    return same


def legal_forms_differ(match: Match) -> bool:
    """株式会社ミドリ and 有限会社ミドリ may be one company that changed its form, but never surely."""
    return bool(match.evidence and any(fact[0] == "legal forms opposed" for fact in match.evidence.facts))


def by_script(texts: Iterable[str]) -> dict[int, tuple[str, ...]]:
    found: dict[int, tuple[str, ...]] = {}
    for text in texts:
        script = _script(text)
        found[script] = (*found.get(script, ()), text)
    return found


def any_same(
    ours: Sequence[str], theirs: Sequence[str], same: Same, least: float = DEFAULT_THRESHOLD
) -> bool:
    return any(a == b or same(a, b) >= least for a in ours for b in theirs)


def clash(
    ours: Sequence[Written], theirs: Sequence[Written], matched: tuple[Written, Written], same: Same
) -> str:
    """What the two rows' other names say against the `matched` pair of them, if anything."""
    (one, our_reading), (other, their_reading) = matched
    if our_reading and their_reading and not any_same([our_reading], [their_reading], same):
        return "the furigana differ"
    if len(ours) == len(theirs) == 1:
        return ""
    left, right = (by_script(text for text, _ in names) for names in (ours, theirs))
    scripts = {_script(one), _script(other)}
    # A row may hold parts of the name that matched, and away from kanji a name in kana is just an alias.
    for script, word in ((HAN, "kanji"), (KANA, "kana"))[: 1 + (HAN in scripts)]:
        is_open = script in left and script in right and scripts != {script}
        if is_open and not any_same(left[script], [*right[script], " ".join(right[script])], same):
            return f"the {word} differ"
    return ""


@lru_cache(_CACHED)
def _script(text: str) -> int:
    """株式会社ニトリ is a name in kana."""
    return script_of(core_of(Name(text[:MAX_NAME_CHARS])))
