"""Tell which encoding some bytes are in, or say that it cannot be told."""

from __future__ import annotations

import codecs
import re

from ...analyzers.errors import InputError

UNDECODED = "\udcff"  # stands for bad bytes; no decoder yields a lone surrogate
# The marks of UTF-32 come first: one of them starts with a mark of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# What is called Shift_JIS is nearly always Windows' superset, which has 髙 and ①.
_ALIASES = {"shift_jis": "cp932", "windows-31j": "cp932", "utf-8-sig": "utf-8"}
# Half-width katakana as people write it: a small kana or a voicing mark only where one can stand.
_HALF_WIDTH = "(?:(?:[ｳｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｲｳｷｸｼｽﾁ-ﾄﾆﾋﾌﾐﾘ]|[ｱ-ﾜ](?![ｧ-ｮ]))[ｧ-ｮ]?ｰ?[ｯﾝ]?ｰ?)++"
_PLAUSIBLE, _MARGIN = 0.7, 0.2


def known_encoding(name: str) -> str:
    """Python's name for the encoding that a user named."""
    try:
        canonical = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        "a".encode(canonical)  # refuses codecs that are not for text, such as zlib
        if canonical in ("idna", "punycode"):
            raise LookupError(name)
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {name!r}; try utf-8, utf-16, cp932, euc-jp or cp1252") from None
    return _ALIASES.get(canonical, canonical)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that the first bytes show: by a byte-order mark, zero bytes or escapes."""
    for mark, encoding in MARKS.items():
        if head.startswith(mark):
            return encoding
    if b"\0" in head:
        # Without a mark, UTF-16 shows in its line ends and ASCII, whose zeros all fall on one side.
        for encoding in ("utf-16-le", "utf-16-be"):
            text = _decode(head, encoding) or ""
            plain = len(re.findall("[\t\n\r -~]", text))
            intact = text.count("\n") * 2 >= head.count(b"\n") or plain * 4 > len(text)
            if "\0" not in text and plain * 2 > head.count(0) and intact and not _stray_zero(head):
                return encoding
    elif head.isascii() and b"\x1b$B" in head:
        return "iso2022_jp_ext"
    return None


def _stray_zero(head: bytes) -> bool:
    """Whether this is UTF-8 with a few zero bytes in it."""
    text = _decode(head, "utf-8")
    return text is not None and text.count("\0") * 8 < len(text)


def guess_encoding(sample: bytes) -> str | None:
    """UTF-8, CP932 or EUC-JP, from whole lines that are not all ASCII. None when in doubt."""
    if _decode(sample, "utf-8") is not None:
        return "utf-8"
    text = sample.decode("utf-8", "replace")
    if len(re.findall("[À-ž぀-ヿ一-龥ｦ-ﾟ]", text)) > text.count("\ufffd"):
        return "utf-8"  # with some damage, which the reader reports by line
    readings = {name: sample.decode(name, error_handler()) for name in ("cp932", "euc_jp")}
    (second, other), (best, encoding) = sorted((_plausibility(text), name) for name, text in readings.items())
    only_valid = UNDECODED in readings[other][:-1] and UNDECODED not in readings[encoding][:-1]
    return encoding if best >= _PLAUSIBLE and (only_valid or best - second >= _MARGIN) else None


def error_handler() -> str:
    """The name of a codec error handler that puts `UNDECODED` for bad bytes."""
    codecs.register_error("kanaseek.undecoded", _mark_undecoded)
    return "kanaseek.undecoded"


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    pair = error.object[error.start : error.start + 2]
    if error.encoding == "euc_jp" and pair[:1] == b"\xad" and len(pair) == 2:  # ① and ㈱, as Windows writes
        return pair.decode("euc_jis_2004", "ignore") or UNDECODED, error.start + 2
    return UNDECODED, error.end if error.encoding.startswith("utf") else error.start + 1


def _decode(data: bytes, encoding: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeError:
        return None


def _plausibility(text: str) -> float:
    """The share of the characters beyond ASCII that look like Japanese."""
    good = total = 0.0
    for found in re.finditer("[ｦ-ﾟ]+|[^\0-\x7f]", text):
        run = found[0]
        total += len(run)
        if "ｦ" <= run[0] <= "ﾟ":
            # Émile in Windows-1252 is ﾉmile in CP932, and 山田 in EUC-JP is ｻｳﾅﾄ.
            good += len(run) if len(run) > 1 and re.fullmatch(_HALF_WIDTH, run) else 0
        elif run == UNDECODED:
            total += 3
        elif "\u3000" <= run <= "ヿ" or "！" <= run <= "～":
            good += 1
        elif run == "･":  # between half-width words; also the first byte of all katakana in EUC-JP
            good += 0.5
        else:
            before, after = text[found.start() - 1 : found.start()], text[found.end() : found.end() + 1]
            if re.search("[A-Za-z]", before + after) and (before + after).isascii():
                continue  # Pérez in Windows-1252 is P駻ez in CP932, and O’Brien is O達rien
            good += _commonness(run)
    return good / total if total else 0.0


def _commonness(character: str) -> float:
    if b"\x8e\xa6" <= character.encode("cp932", "ignore") <= b"\x8e\xdf":
        return 0.75  # also what the half-width katakana of EUC-JP look like
    row = character.encode("euc_jp", "ignore")[:1]
    if b"\xb0" <= row <= b"\xcf":  # the kanji of the first level
        return 1.0
    return 0.8 if row in (b"\xa1", b"\xa2") or "①" <= character <= "㏿" else 0.45
