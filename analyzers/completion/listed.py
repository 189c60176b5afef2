"""Complete a word of the user's dictionary: ゴッ for Gogh, once ゴッホ is listed with that spelling."""

from __future__ import annotations

from collections.abc import Iterator

from ..dictionary.overrides import UserOverrides
from ..matching.matcher import Overrides
from ..storage.vocabulary import Vocabulary
from ..text.names import Name
from .tails import OTHER_SPELLING, Begun, Completion, Tail

_MOST_WORDS = 12  # that one tail may begin


class ListedCompleter:
    """One serves one request."""

    def __init__(self, dictionary: UserOverrides, vocabulary: Vocabulary) -> None:
        self._dictionary, self._vocabulary = dictionary, vocabulary

    def completions(self, tail: Tail, vocabulary: Vocabulary) -> Iterator[Completion]:
        for _, overrides in tail.name.derived(self._words):
            yield from (Completion(item.term, OTHER_SPELLING) for item in overrides.alternatives)

    def spans(self, tail: Tail, document: Name) -> Iterator[Begun]:
        for word, overrides in tail.name.derived(self._words):
            for link in overrides.adjust(word, document, []) if overrides.adjust else ():
                if link.a_start == 0 and link.a_end >= len(tail.name.chars):
                    yield Begun(link.b_start, link.b_end, OTHER_SPELLING)

    def _words(self, typed: Name) -> list[tuple[Name, Overrides]]:
        """The listed words that `typed` begins, and that stand for something in the index."""
        words = self._dictionary.words_starting(typed, _MOST_WORDS)
        found = [(word, self._dictionary.for_query(word, self._vocabulary)) for word in words]
        return [(word, overrides) for word, overrides in found if overrides.alternatives]
