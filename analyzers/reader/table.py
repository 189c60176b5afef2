"""The layout of the readings table, which the trainer writes and the lattice kernel walks.

Everything that can stand in the lattice is a *candidate*, and candidates share one numbering:

    words   lexicon entries, grouped by spelling, cheapest first
    units   one reading of one kanji, twice: starting a word, then continuing one
    runs    text that no dictionary holds, `RUN_LENGTHS` for each kind of character

Sections:

    codes, kinds     code point -> character code; code -> kind. Variant kanji share a code.
    labels           the spelling trie, level by level; node n of the first level is code n
    children, words  where each node's children and words start, as `*_base[n // 16] + *_step[n]`
    units            code -> its first unit; a kanji's units are sorted, likeliest first
    unit_kana        for each unit: its first two and last two kana, and 8 x -ln P(reading | kanji)
    candidates       reading number << CLASS_BITS | class
    costs            of each candidate, in steps of `COST_STEP`
    readings         a marisa-trie that numbers the readings; "" means "as written"
    connections      [class, class before] -> cost, likewise
    types            class -> the paper's character type
    type_trigrams    [type, type, next type] -> cost
    kana_trigrams    [kana, kana, next kana] -> cost, inside a word made of units
    phrases          weights of the features that mark the start of a phrase

Costs count `SCALE` to the nat. `_lattice.pyx` repeats the numbers below.
"""

KIND, VERSION = "readings", 1
SCALE = 32
COST_STEP = 4
CLASS_BITS = 11
BLOCK = 16
RUN_LENGTHS = 12
LATTICE_UNITS = 6  # a kanji's rarer readings serve only to check a reading that is given
CODE_POINTS = 0x323B0

# Kinds of character. A character that the table lacks has its kind as its code.
SYMBOL, SPACE, LETTER, DIGIT, HIRAGANA, KATAKANA, KANJI, NUMERAL, REPEAT = range(9)
KINDS = 9

# Fixed classes. The class of a run is its kind; learned classes follow these.
NUMBER = DIGIT
EDGE, ON_FIRST, KUN_FIRST, ON_LATER, KUN_LATER = range(KINDS, KINDS + 5)
FIXED_CLASSES = KINDS + 5

# The paper's types: word, on reading, kun reading, hiragana, katakana, symbol.
W, O, K, H, N, S = range(6)  # noqa: E741
TYPES = 6

KANA_CODES = 88  # 0 is the edge of a word, 1 to 86 are ぁ to ゖ, and 87 is anything else


def kana_code(kana: str) -> int:
    return ord(kana) - 0x3040 if "ぁ" <= kana <= "ゖ" else KANA_CODES - 1
