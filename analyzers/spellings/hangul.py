"""Take Hangul syllables apart into their letters, the jamo."""

_FIRST, _LAST = "\uac00", "\ud7a3"
_INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
_FINALS = ("", *"ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")
_CARRIED = "ㄱㄴㄹㅁㅂ"
_SILENT = "ㅇㅎ"


def is_hangul(word: str) -> bool:
    return _FIRST <= word[0] <= _LAST


def jamo_of(syllable: str) -> tuple[str, str, str]:
    """The initial, the vowel and the final, which may be empty."""
    rest, final = divmod(ord(syllable) - ord(_FIRST), len(_FINALS))
    initial, vowel = divmod(rest, len(_VOWELS))
    return _INITIALS[initial], _VOWELS[vowel], _FINALS[final]


def _syllable(initial: str, vowel: str, final: str) -> str:
    number = (_INITIALS.index(initial) * len(_VOWELS) + _VOWELS.index(vowel)) * len(_FINALS)
    return chr(ord(_FIRST) + number + _FINALS.index(final))


def as_said(first: str, second: str) -> list[tuple[str, str]]:
    """A final consonant carries over to a vowel, and katakana follows the ear: 연아 is 여나, ヨナ."""
    (initial, vowel, final), (onset, *rest) = jamo_of(first), jamo_of(second)
    if final and final in _CARRIED and onset in _SILENT:
        return [(_syllable(initial, vowel, ""), _syllable(final, *rest))]
    return []


def as_written(first: str, second: str) -> list[tuple[str, str]]:
    """The reverse of `as_said`."""
    (initial, vowel, final), (onset, *rest) = jamo_of(first), jamo_of(second)
    if not final and onset in _CARRIED:
        return [(_syllable(initial, vowel, onset), _syllable(silent, *rest)) for silent in _SILENT]
    return []
