"""One name under a set of links: how much of it they explain, and which words they leave out, and why."""

from __future__ import annotations

from bisect import bisect_right

from ..text.roles import FUNCTION_WORD, GENERATION, KIND, LEGAL_FORM, NUMBER, PLACE, asides, asides_and_commas
from ..text.small_kana import FIELD_WIDTHS, bank_width, may_be_cut_off
from .rarity import UNSEEN
from .routes import INITIAL, Link
from .words import PLAIN, TELLING, Word, Wording

# The roles that a word has only because it is left out.
PART = "part of a word"  # 健 of 健一郎
SCRAP = "scrap"  # a kana or two beside a link
MIDDLE = "middle name"
ASIDE = "aside"  # ワセカ (ミネソタ州), or the customer number before a payer's name
TOPIC = "topic"  # ドビュッシーの曲
REPEAT = "repeat"  # Hikaru Utada 宇多田ヒカル
OWNER = "owner"  # 医療法人鶴谷会 runs 鶴谷病院
CUT_OFF = "cut-off word"  # past the end of a bank's field

NEEDED = TELLING | {PART, SCRAP, MIDDLE, INITIAL, GENERATION}  # the roles that are no mere dress of a name

_OWNER_ENDINGS = ("会", "学園")
_SCRAP_KANA, _CUT_OFF_KANA, _CODE_DIGITS = 2, 4, 4
_REPEAT_ODDS = 2.0


class Coverage:
    __slots__ = ("by_link", "cut", "first", "has_plain", "last", "left_out", "links", "wording")

    def __init__(self, wording: Wording, links: list[Link], other: Wording, found: list[Link]) -> None:
        """Side a of each link is this name, and side b the `other`. `found` are all that the routes gave."""
        self.wording, self.links = wording, links
        self.first, self.last = min(links).a_start, max(links).a_end
        self.by_link: list[float] = []  # the rarity that each link covers
        self.has_plain = False  # whether a word with no role is linked
        self.cut: list[Word] = []  # the words that a link ends inside
        self.left_out: list[Word] = []
        for word, size in zip(wording.words, self._cover(), strict=True):
            if size < word.end - word.start and word.role != LEGAL_FORM:
                self.cut += [word] if size else []
                self.left_out.append(self._rest_of(word, size) if size else word)
        if self.left_out:
            self._excuse(other, found)

    def missing(self) -> set[str]:
        """The roles of the words that are left out and matter."""
        return {word.role for word in self.left_out} & NEEDED

    def _cover(self) -> list[int]:
        """How many characters of each word are linked."""
        wording, words = self.wording, self.wording.words
        covered = [0] * len(words)
        for start, end, _, _, _, _ in self.links:
            # Goyo leaves nothing of ゴヨウ.
            end += end not in wording.bounds and wording.name.chars[end] in "ウー"
            rarity, at = 0.0, bisect_right(words, (start + 1,)) - 1
            while at < len(words) and (word := words[at]).start < end:
                size = min(end, word.end) - max(start, word.start)
                covered[at] += size
                rarity += word.rarity * size / (word.end - word.start)
                self.has_plain |= word.role == PLAIN
                at += 1
            self.by_link.append(rarity)
        return covered

    def _rest_of(self, word: Word, linked: int) -> Word:
        size = word.end - word.start
        is_kana = "ァ" <= self.wording.name.chars[word.start] <= "ー"
        role = SCRAP if is_kana and size - linked <= _SCRAP_KANA else PART
        return Word(word.start, word.end, role, word.rarity * (size - linked) / size)

    def _excuse(self, other: Wording, found: list[Link]) -> None:
        """Give a milder role to the words that there is a reason to leave out."""
        wording, name, first, last = self.wording, self.wording.name, self.first, self.last
        # Katsuragi, Nara is a place and its prefecture, but Curie, Marie is one name.
        remarks = name.derived(asides_and_commas if PLACE in other.roles else asides)
        aside = next((start for start in remarks if start >= last), len(name.chars))
        has_topic = name.chars.startswith("ノ", last) and any(
            word.start == last and word.role == FUNCTION_WORD for word in self.left_out
        )
        has_owner = bool(wording.legal_forms) and name.chars.endswith(_OWNER_ENDINGS, 0, first)
        their_last = max([link.b_end for link in self.links])
        is_mid_word = last not in wording.bounds
        is_cut_off = _ends_cut_off(wording, last) or _ends_cut_off(other, their_last, is_mid_word)
        has_two_scripts = name.scripts & (name.scripts - 1)
        for place, word in enumerate(self.left_out):
            start, end, role, rarity, _ = word
            is_code = end - start >= _CODE_DIGITS and role == NUMBER and bank_width(name.text)
            if is_code or (start >= aside and role != NUMBER):
                role = ASIDE
            elif has_topic and start > last and role == PLAIN:
                role = TOPIC
            elif has_owner and end <= first:
                role = OWNER
            elif is_cut_off and end > last:
                role = CUT_OFF
            elif has_two_scripts and self._is_repeat(word, found):
                role = REPEAT
            elif (
                role == PLAIN
                and first < start < last
                and not (wording.is_organization or wording.is_kanji(word))
            ):
                role = MIDDLE
            else:
                continue
            self.left_out[place] = Word(start, end, role, rarity)

    def _is_repeat(self, word: Word, found: list[Link]) -> bool:
        """Whether the word says again, in another script or in brackets, what a linked word says."""
        name = self.wording.name
        is_latin = name.chars[word.start].isascii()
        return any(
            link.b_start < spare.b_end
            and spare.b_start < link.b_end
            and (name.chars[link.a_start].isascii() != is_latin or name.derived(asides))
            for spare in found
            if spare.odds >= _REPEAT_ODDS and spare.a_start <= word.start and word.end <= spare.a_end
            for link in self.links
        )


def _ends_cut_off(wording: Wording, linked: int, is_mid_word: bool = False) -> bool:
    """Whether the name is bank kana, linked up to its last few kana, that fills a field or ends mid-word."""
    name = wording.name
    if linked + _CUT_OFF_KANA < len(name.chars) or not may_be_cut_off(name.text):
        return False
    if any(_is_whole(word) for word in wording.words if word.start >= linked):
        return False
    width = bank_width(name.text)  # the last place stays empty if a voiced kana did not fit
    return (is_mid_word and linked == len(name.chars)) or width in FIELD_WIDTHS or width + 1 in FIELD_WIDTHS


def _is_whole(word: Word) -> bool:
    """Whether a name's last kana are a word, as ｷﾞﾝｺｳ and ﾃﾞﾝｼ are, and so not what a cut left of one."""
    if word.role == PLAIN:
        return word.end - word.start > _SCRAP_KANA and word.rarity < UNSEEN
    return word.role in (KIND, LEGAL_FORM)
