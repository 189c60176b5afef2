"""Compile the lexicon: the dictionary pairs that the model cannot find by sound."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import marisa_trie

from ...analyzers.matching.routes import FLOOR_ODDS
from ...analyzers.storage.tables import pack_table
from ...analyzers.storage.vocabulary import Vocabulary
from ...analyzers.text.names import DIGITS, KANA, LATIN, Name
from ...analyzers.transliteration._decoder import EVIDENCE
from ...analyzers.transliteration.accents import unmarked
from ...analyzers.transliteration.decoder import MEDIUM, Decoder
from ...analyzers.transliteration.lexicon import KIND, VERSION
from ..sources.debian_pairs import Phrase
from .alignment import Pair
from .word_pairs import cut

_HARD_WORD, _TRANSLATION = 3, 2  # odds
_HARD_COST = 9.0  # in nats, either way; the beam often loses such a pair
_DOUBTED_ODDS = 1.0  # the model finds ニーチェ for Nietzsche, but would not believe it


def compile_lexicon(phrases: Sequence[Phrase], words: Sequence[Pair], decoder: Decoder) -> bytes:
    entries = [
        *_translations(phrases, decoder),
        *_hard_words([*words, *_family_names(phrases, decoder)], decoder),
        *_crowded_out(words, decoder),
    ]
    best: dict[tuple[str, str], int] = {}
    for latin, japanese, odds in sorted(entries, key=lambda entry: entry[2]):
        best[latin.replace(" ", ""), japanese] = best[japanese.replace(" ", ""), latin] = odds
    keys = sorted(f"{name}\t{odds}{other}" for (name, other), odds in best.items())
    return pack_table(KIND, VERSION, {"pairs": marisa_trie.Trie(keys)}, {})


def _translations(phrases: Iterable[Phrase], decoder: Decoder) -> Iterator[tuple[str, str, int]]:
    """Proper names (ドイツ, Germany) and the first short gloss of a loanword (パソコン)."""
    for phrase in phrases:
        proper = phrase.latin[0].isupper()
        if phrase.rank > (2 if proper else 0) or phrase.latin.count(" ") > (3 if proper else 1):
            continue
        latin, kana = Name(phrase.latin), Name(phrase.kana)
        if latin.scripts & ~DIGITS == LATIN and kana.scripts == KANA and len(latin.chars) < 48:
            ours, theirs = (tuple(token.text for token in name.tokens) for name in (latin, kana))
            if latin.scripts & DIGITS or len(cut(ours, theirs, decoder.kernel)) < min(len(ours), len(theirs)):
                yield " ".join(ours), kana.chars, _TRANSLATION


def _family_names(phrases: Iterable[Phrase], decoder: Decoder) -> Iterator[Pair]:
    """Famous people are listed under one name: ニーチェ is "Nietzsche, Friedrich Wilhelm"."""
    for phrase in phrases:
        if phrase.kind == "person" and "," in phrase.latin:
            latin, kana = Name(phrase.latin.partition(",")[0]), Name(phrase.kana)
            if (
                latin.scripts == LATIN
                and len(latin.tokens) == 1
                and decoder.kernel.odds(kana.chars, latin.chars) > FLOOR_ODDS
            ):
                yield latin.chars, kana.chars


def _hard_words(words: Iterable[Pair], decoder: Decoder) -> Iterator[tuple[str, str, int]]:
    costs = [EVIDENCE.index("cost from latin"), EVIDENCE.index("cost from kana")]
    for latin, kana in words:
        evidence = decoder.kernel.evidence(kana, latin)
        if (
            max(evidence[column] for column in costs) > _HARD_COST
            or decoder.kernel.odds(kana, latin) < _DOUBTED_ODDS
        ):
            yield unmarked(latin), kana, _HARD_WORD if len(latin) > 3 else 1


def _crowded_out(words: Iterable[Pair], decoder: Decoder) -> Iterator[tuple[str, str, int]]:
    """The spellings that the beam loses beside a likelier one: エナジー, beside エネルギー."""
    spellings = defaultdict(set)
    for latin, kana in words:
        spellings[unmarked(latin)].add(kana)
    for latin, listed in spellings.items():
        if len(listed) > 1 and len(latin) > 3:
            found = decoder.in_vocabulary(latin, True, Vocabulary.of(listed), len(listed), MEDIUM)
            yield from ((latin, kana, _HARD_WORD) for kana in listed - {item.word for item in found})
