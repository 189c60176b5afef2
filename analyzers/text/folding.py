"""Fold width, case, accents and look-alike marks, without losing track of offsets.

Folding has two stages. The first replaces each character by one or more, whatever its neighbours.
The second looks at neighbours but keeps the length, leaving `GAP` where a character went away.
So the origin of each folded character follows from the first stage alone.
"""

import re
import unicodedata

GAP = "\0"  # a character that belongs to the one before it: an accent, a voicing mark, a selector
KATAKANA = "ァ-ヺー"
HIRAGANA = "ぁ-ゖ"
KANJI = "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af々〆〇"

_VOICED, _HALF_VOICED = "\u3099", "\u309a"
_SPECIAL = {
    # Letters that Unicode does not decompose.
    **dict(zip("øłđðħıŧŋəɛɔĸ", "olddhitnaeok", strict=True)),
    **{"æ": "ae", "œ": "oe", "þ": "th"},
    **dict.fromkeys("’‘`´ʼʻʽʾʿʹ′＇", "'"),
    **dict.fromkeys("‐‑‒–—―−─━⁃﹣－〜～〰~", "-"),
    # NFKC would turn the spacing voicing marks into a space and a mark.
    **{"゛": _VOICED, "゜": _HALF_VOICED},
    **{"ヷ": "ヴァ", "ヸ": "ヴィ", "ヹ": "ヴェ", "ヺ": "ヴォ", "〻": "々"},
    **dict(zip("ㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ", "クシストヌハヒフヘホムラリルレロ", strict=True)),
    # NFKC would glue letters to the name before these.
    **dict.fromkeys("™℠\0\u200b", " "),
}
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_TO_HIRAGANA = {kata: hira for hira, kata in _TO_KATAKANA.items()}


def _fold_character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    folded = ""
    for part in unicodedata.normalize("NFKC", character).casefold():
        base = unicodedata.normalize("NFD", part)[0]
        category = unicodedata.category(part)
        if part in _SPECIAL:
            folded += _SPECIAL[part]
        elif part in (_VOICED, _HALF_VOICED):
            folded += part
        elif category == "Cf" or (category == "Mn" and not "\u0900" <= part < "\u1100"):
            folded += GAP  # the marks of Indic scripts and Thai are vowels, so they stay
        elif category == "Cs":
            folded += " "
        else:
            folded += _SPECIAL.get(base, base) if base < "\u0400" else part  # Latin and Greek
    return folded


class _Characters(dict[int, str]):
    """The first stage, filled as characters are met so that importing costs nothing."""

    def __missing__(self, code: int) -> str:
        self[code] = folded = _fold_character(chr(code))
        return folded


_CHARACTERS = _Characters()
_NEEDS_CONTEXT = re.compile(f"[{_VOICED}{_HALF_VOICED}ヽヾゝゞ一ケヵ-]")
_VOICING = re.compile(f"(.?)([{_VOICED}{_HALF_VOICED}])", re.DOTALL)
_ITERATION = re.compile(f"([{KATAKANA}{HIRAGANA}])({GAP}*)([ヽヾゝゞ]+)")
# コンピュ－タ has a long vowel. ジャン-ポール has none, since ン cannot be long, nor has ボーイング-747.
_DASH = re.compile(f"(?<=[{KATAKANA}{HIRAGANA}{GAP}])(?<![ンッーんっ])-(?![a-z0-9])")
# スーパ一 has a long vowel, and アメリカ一周 has the numeral.
_ONE = f"(?<=[{KATAKANA}{GAP}])(?<![ンッーヶ])一(?![{KANJI}{HIRAGANA}])"
_KE = f"(?<=[{KANJI}])[ケヵ](?=[{KANJI}])"  # 茅ケ崎 = 茅ヶ崎
_KANA = re.compile(f"[{KATAKANA}{HIRAGANA}]")


def _voice(found: re.Match[str]) -> str:
    composed = unicodedata.normalize("NFC", found[0])
    if "ヷ" <= composed <= "ヺ":  # ワ゛ is ヴァ, as ヷ is
        return _SPECIAL[composed]
    return (composed if len(composed) == len(found[1]) else found[1]) + GAP


def _repeat(found: re.Match[str]) -> str:
    plain = unicodedata.normalize("NFD", found[1])[0]
    voiced = unicodedata.normalize("NFC", plain + _VOICED)[0]
    if voiced in _SPECIAL:  # ヷ is no letter of ours
        voiced = plain
    return found[1] + found[2] + "".join(voiced if mark in "ヾゞ" else plain for mark in found[3])


def _lengthen(found: re.Match[str]) -> str:
    before = found.string[max(found.start() - 4, 0) : found.start()].rstrip(GAP)[-1:]
    return "ー" if _KANA.match(before) else found[0]


def fold(text: str) -> str:
    """Fold `text`. The result may hold `GAP`; hiragana stays hiragana."""
    if text.isascii() and text.isprintable() and "`" not in text and "~" not in text:
        return text.lower()
    folded = text.translate(_CHARACTERS)
    if folded.isascii() or not _NEEDS_CONTEXT.search(folded):
        return folded
    folded = _ITERATION.sub(_repeat, _VOICING.sub(_voice, folded))
    folded = _DASH.sub(_lengthen, folded)
    # Classes of kanji take milliseconds to compile, so these two wait until they are needed.
    if "一" in folded:
        folded = re.sub(_ONE, _lengthen, folded)
    if ("ケ" in folded or "ヵ" in folded) and max(folded) > "ー":
        folded = re.sub(_KE, "ヶ", folded)
    return folded


def origins(text: str) -> list[int]:
    """For each character of `fold(text)`, the index in `text` that it came from."""
    return [index for index, character in enumerate(text) for _ in _CHARACTERS[ord(character)]]


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)
