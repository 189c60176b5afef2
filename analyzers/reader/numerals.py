"""Read numbers, and the sound changes between a number and its counter: 3本 = さんぼん."""

from __future__ import annotations

import re

from .sound_changes import half_voiced, voiced

NUMERALS = "〇一二三四五六七八九十百千万億兆"

_DIGITS = ("ぜろ", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう")
_TO_DIGITS = str.maketrans(NUMERALS[:10], "0123456789", ",")
_SMALL = {"十": 10, "百": 100, "千": 1000}
_LARGE = {"万": 10**4, "億": 10**8, "兆": 10**12}
_IRREGULAR = {300: "さんびゃく", 600: "ろっぴゃく", 800: "はっぴゃく", 3000: "さんぜん", 8000: "はっせん"}

# Each counter's plain reading. Those that start with k, s, t, h or p can clip the number before them.
_COUNTERS = dict(
    item.split(":")
    for item in (  # noqa: SIM905 - a list of sixty would take sixty lines
        "本:ほん 匹:ひき 杯:はい 分:ふん 泊:はく 発:はつ 歩:ほ 票:ひょう 編:へん 篇:へん 品:ひん "
        "敗:はい 班:はん 回:かい 階:かい 個:こ 件:けん 軒:けん 校:こう 曲:きょく 巻:かん 期:き "
        "機:き 区:く 局:きょく 級:きゅう ヶ月:かげつ ケ月:かげつ か月:かげつ カ月:かげつ ヵ月:かげつ "
        "箇月:かげつ ヶ所:かしょ か所:かしょ カ所:かしょ 箇所:かしょ ヶ国:かこく か国:かこく カ国:かこく "
        "歳:さい 才:さい 冊:さつ 足:そく 隻:せき 週:しゅう 週間:しゅうかん 周:しゅう 周年:しゅうねん "
        "社:しゃ 種:しゅ 種類:しゅるい 章:しょう 勝:しょう 世紀:せいき 世:せい 点:てん 頭:とう 通:つう "
        "着:ちゃく 丁目:ちょうめ 等:とう 分間:ふんかん 年:ねん 年間:ねんかん 年生:ねんせい 年度:ねんど "
        "円:えん 人:にん 時:じ 時間:じかん 月:がつ 日:にち 日間:にちかん つ:つ "
        "枚:まい 台:だい 代:だい 番:ばん 度:ど 号:ごう 名:めい 段:だん 倍:ばい 位:い 秒:びょう 条:じょう"
    ).split()
)
_VOICED_AFTER_N = ("本", "匹", "杯", "階", "軒", "足")
_SHORT_FOUR = ("年", "年間", "年生", "年度", "円", "人", "時", "時間")
_OLD_ENDINGS = {"月": {"よん": "し", "なな": "しち", "きゅう": "く"}, "時": {"なな": "しち", "きゅう": "く"}}
_THINGS = dict(enumerate(("ひと", "ふた", "みっ", "よっ", "いつ", "むっ", "なな", "やっ", "ここの"), 1))
_DAYS = _THINGS | {2: "ふつ", 6: "むい", 7: "なの", 8: "よう", 10: "とお", 20: "はつ"}
_DAYS |= {14: "じゅうよっ", 24: "にじゅうよっ"}


def value_of(number: str) -> int | None:
    """36万5880, 二十三 and 一九八四 have values; 007, 3.14 and 万万 have none."""
    digits = number.translate(_TO_DIGITS)
    if len(digits) > 32 or not re.fullmatch("0|[1-9十百千][0-9十百千万億兆]*", digits):
        return None
    total = group = 0
    small, large = 10**4, 10**16  # units must fall
    for count, unit in re.findall("([0-9]*)([十百千万億兆]|$)", digits):
        if unit in _SMALL:
            if _SMALL[unit] >= small:
                return None
            small = _SMALL[unit]
            group += int(count or 1) * small
            continue
        group += int(count or 0)
        if unit and (_LARGE[unit] >= large or not group):
            return None
        large, small = _LARGE.get(unit, 1), 10**4
        total, group = total + group * large, 0
    return total if total < 10**16 else None


def _say(value: int) -> str:
    reading = ""
    for size, unit in ((10**12, "ちょう"), (10**8, "おく"), (10**4, "まん")):
        count, value = divmod(value, size)
        if count:
            reading += _clip(_say(count), unit) + unit
    for size, unit in ((1000, "せん"), (100, "ひゃく"), (10, "じゅう")):
        count, value = divmod(value, size)
        if count:
            reading += _IRREGULAR.get(count * size) or _DIGITS[count] * (count > 1) + unit
    return reading + _DIGITS[value] if value or not reading else reading


def read_number(number: str) -> str:
    """The reading of folded digits and numerals. What has no value is read digit by digit."""
    if (value := value_of(number)) is not None:
        return _say(value)
    whole, point, fraction = number.partition(".")
    if point and "." not in fraction:
        head = "れい" if whole == "0" else _clip(read_number(whole), "てん")
        return f"{head}てん{_spell(fraction)}"
    return _spell(number)


def _spell(number: str) -> str:
    units = {
        "十": "じゅう",
        "百": "ひゃく",
        "千": "せん",
        "万": "まん",
        "億": "おく",
        "兆": "ちょう",
        ".": "てん",
    }
    return "".join(units.get(sign) or _DIGITS[int(sign)] for sign in number.translate(_TO_DIGITS))


def _clip(number: str, counter: str) -> str:
    hard = counter[0] in "かきくけこはひふへほ"
    if (hard or counter[0] in "さしすせそたちつてと") and number.endswith(("いち", "はち", "じゅう")):
        return number[:-1] + "っ"
    return number[:-1] + "っ" if hard and number.endswith(("ろく", "ゃく")) else number


def is_counter(word: str) -> bool:
    return word in _COUNTERS or word.removesuffix("目") in _COUNTERS


def count(number: str, counter: str, *, after_month: bool = False) -> tuple[str, str]:
    """The readings of a number and of the counter after it. The second is empty if they read as one."""
    if counter not in _COUNTERS:  # 二人目, the second person
        head, tail = count(number, counter.removesuffix("目"))
        return head, tail + "め"
    value, head, tail = value_of(number) or 0, read_number(number), _COUNTERS[counter]
    if counter == "つ":
        return _THINGS.get(value, head), tail
    if counter == "人" and value in (1, 2):
        return _THINGS[value], "り"
    if counter == "日" and value == 1 and after_month:
        return "ついたち", ""
    if counter == "歳" and number == "二十":
        return "はたち", ""
    if counter[0] == "日" and value > 1 and value in _DAYS:
        return _DAYS[value], "か" + tail.removeprefix("にち")
    endings = _OLD_ENDINGS.get(counter[0], {}) | ({"よん": "よ"} if counter in _SHORT_FOUR else {})
    for ending, old in endings.items():
        if head.endswith(ending):
            return head.removesuffix(ending) + old, tail
    head = _clip(head, tail)
    if counter in _VOICED_AFTER_N and head.endswith(("さん", "せん", "ぜん", "まん")):
        return head, voiced(tail)
    if head.endswith("っ") or (head.endswith("ん") and counter not in _VOICED_AFTER_N):
        return head, half_voiced(tail)
    return head, tail
