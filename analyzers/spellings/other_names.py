"""Pairs of words that are a letter apart, and still two names. The lists hold too few to learn them from."""

import re

_FEMININE = (
    r"(.{3,})(?:o? \1a| \1(?:ia|ina|ine|ette)|(?<=[ln]) \1[ln]e|(?<=sk)[iy]+ \1a(?:[iy]a)?"
    r"|er \1ra|ian \1ina|ael \1elle)"
)
_SYLLABLE = "(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])[iu]?(?:[aeiou](?:ng|n)?|a[io]|ei|ou)"
_PINYIN = f"(?=.*(?:x|qi|zh|ng|ao))(?:{_SYLLABLE}){{2}}"  # with a mark that few other words of its shape have


def differ_in_gender(one: str, other: str) -> bool:
    """Whether one word is the other with a feminine ending: Daniel and Daniela, or Ivanov and Ivanova."""
    return (
        one[:3] == other[:3]
        and one[-1] != other[-1]
        and any(re.fullmatch(_FEMININE, pair) for pair in (f"{one} {other}", f"{other} {one}"))
    )


def are_pinyin(one: str, other: str) -> bool:
    """Whether both are given names in correct pinyin, where each letter counts: Xiaoming and Xiaoping."""
    return bool(re.fullmatch(_PINYIN, one) and re.fullmatch(_PINYIN, other))
