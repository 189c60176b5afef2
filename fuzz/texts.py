"""Turn a fuzzer's bytes into the texts that our code has rules for. Random UTF-8 seldom is one."""

from kanaseek.analyzers.text.limits import MAX_QUERY_WORDS, MAX_WORD_CHARS

_PIECES = [
    *"abcdefghijklmnopqrstuvwxyz",
    *map(chr, range(ord("ァ"), ord("ヺ") + 1)),
    *"ーーーあいうおんっょゔゝゞヽヾｶｰﾞﾟ゛\u3099\u309a・＝〜",
    *"     -'&.,/\t\n\0\u200b\u200d\u0301\u0304\ufe00\ud800",
    *"019２ⅧAIXVōüßİǆ㍿㌔ﷺ山田夏目漱石一十百万年日々ヶ〇髙𠮷Иαกิ한😀",
    *[
        "ドヴォルザーク",
        "コンピュータ",
        "スミス",
        "やまだ",
        "東京",
        "dvorak",
        "smith",
        "taro",
        "tsch",
        "ough",
    ],
]
_REPEAT, _LONGEST_WORD, _MOST_WORDS, _ANY, SEPARATOR = range(251, 256)
_MOST_CHARS = 1_100


def texts(data: bytes, count: int) -> list[str]:
    return [text(part) for part in [*data.split(bytes([SEPARATOR])), *[data] * count][:count]]


def text(data: bytes) -> str:
    """A byte is a piece of text, or lengthens what came before to about a limit."""
    made, codes = "", iter(data)
    for code in codes:
        head, space, word = made.rpartition(" ")
        if code == _REPEAT:
            made *= 2
        elif code == _LONGEST_WORD:
            made = head + space + (word * 2 * MAX_WORD_CHARS)[: MAX_WORD_CHARS + 1 - next(codes, 1) % 3]
        elif code == _MOST_WORDS:
            made = " ".join((made.split() * MAX_QUERY_WORDS)[:MAX_QUERY_WORDS])
        elif code == _ANY:
            made += chr(next(codes, 0) << 8 | next(codes, 0))
        else:
            made += _PIECES[code % len(_PIECES)]
        made = made[:_MOST_CHARS]
    return made


def encode(*samples: str) -> bytes:
    """Bytes that `texts` turns into these."""
    return bytes([SEPARATOR]).join(
        b"".join(
            bytes([_PIECES.index(c)]) if c in _PIECES else bytes([_ANY, *divmod(ord(c), 256)]) for c in sample
        )
        for sample in samples
    )


TEXT_SEEDS = [
    encode("ドヴォルザーク", "Antonín Dvořák"),
    encode("夏目漱石の本1984年", "Natsume Sōseki"),
    encode("ｺﾝﾋﾟｭｰﾀｰ・ウイルス", "コンピュータウィルス"),
    encode("ルイ14世 アイビーエム", "Louis XIV & I.B.M.'s"),
    encode("Владимир Τσίπρας 손흥민", "Vladimr Tsipras Son Heung-min"),
    encode("習近平 鲁迅 Murakmi", "シー・ジンピン 魯迅 村上"),
    encode("やまだたろう", "Taro Yamada"),
    encode("ストラ") + bytes([_LONGEST_WORD, 1, SEPARATOR]) + encode("stra") + bytes([_LONGEST_WORD, 1]),
    encode("スミス taro 山田 コンピュータ") + bytes([_MOST_WORDS]),
]
