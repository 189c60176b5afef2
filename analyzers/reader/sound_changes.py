"""How a reading changes inside a compound."""

_VOICED = dict(
    zip("かきくけこさしすせそたちつてとはひふへほ", "がぎぐげござじずぜぞだぢづでどばびぶべぼ", strict=True)
)
_HALF_VOICED = dict(zip("はひふへほ", "ぱぴぷぺぽ", strict=True))


def voiced(reading: str) -> str:
    """山 + 川 (かわ) = やまがわ."""
    return _VOICED.get(reading[:1], reading[:1]) + reading[1:]


def half_voiced(reading: str) -> str:
    """出 + 発 (はつ) = しゅっぱつ."""
    return _HALF_VOICED.get(reading[:1], reading[:1]) + reading[1:]


def clipped(reading: str) -> str:
    """学 (がく) + 校 = がっこう."""
    return reading[:-1] + "っ" if len(reading) > 1 and reading[-1] in "つちくき" else reading


def changed_forms(reading: str) -> list[str]:
    """The other forms that `reading` can take."""
    heads = (reading, voiced(reading), half_voiced(reading))
    return sorted({form for head in heads for form in (head, clipped(head))} - {reading})
