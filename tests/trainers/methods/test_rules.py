import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.rules import can_read, longest_matches
from kanaseek.analyzers.errors import InputError
from kanaseek.analyzers.methods.rules import KIND, VERSION, Rule, Rules
from kanaseek.analyzers.storage.tables import Table
from kanaseek.analyzers.storage.vocabulary import Segment, Vocabulary
from kanaseek.trainers.methods.rules import Cut, frequency_cuts, halving_cuts, pack_rules, train_rules


def table(text):
    words = text.split()
    return list(zip(words[::2], words[1::2], strict=True))


SEVENTEEN = table(
    "a ア i イ u ウ e エ o オ na ナ ni ニ nu ヌ ne ネ no ノ ya ヤ yu ユ yo ヨ nya ニャ nyu ニュ nyo ニョ n ン"
)


def romaji_rules():
    """151 sounds, 32 of them with a second spelling. The paper gives these numbers but not the list."""
    rows = {
        **{"": "アイウエオ", "k": "カキクケコ", "s": "サシスセソ", "t": "タチツテト", "n": "ナニヌネノ"},
        **{"h": "ハヒフヘホ", "m": "マミムメモ", "r": "ラリルレロ", "g": "ガギグゲゴ", "z": "ザジズゼゾ"},
        **{"d": "ダヂヅデド", "b": "バビブベボ", "p": "パピプペポ"},
    }
    rules = [
        (stem + vowel, kana) for stem, row in rows.items() for vowel, kana in zip("aiueo", row, strict=True)
    ]
    for stem, kana in table("ky キ sy シ ty チ ny ニ hy ヒ my ミ ry リ gy ギ zy ジ dy ヂ by ビ py ピ"):
        rules += [(stem + vowel, kana + small) for vowel, small in zip("aiueo", "ャィュェョ", strict=True)]
    rules += table(
        "ya ヤ yu ユ yo ヨ wa ワ wi ウィ we ウェ wo ヲ n ン fa ファ fi フィ fe フェ fo フォ va ヴァ "
        "vi ヴィ vu ヴ ve ヴェ vo ヴォ tsa ツァ tsi ツィ tse ツェ tso ツォ "
        "thi ティ thu テュ dhi ディ dhu デュ ye イェ"
    )
    return rules + table(
        "shi シ chi チ tsu ツ fu フ ji ジ sha シャ shu シュ she シェ sho ショ cha チャ chu チュ "
        "che チェ cho チョ ja ジャ ju ジュ je ジェ jo ジョ ca カ cu ク co コ "
        "la ラ li リ lu ル le レ lo ロ lya リャ lyu リュ lyo リョ fwa ファ fwi フィ fwe フェ fwo フォ"
    )


def compose(rules, length):
    return [
        tuple(map("".join, zip(*chain, strict=True))) for chain in itertools.product(rules, repeat=length)
    ]


def extracted(pairs):
    return {rule for cut in frequency_cuts(pairs, reliability=1) for rule in cut}


def load(data):
    return Rules(Table(data, KIND, VERSION))


def test_two_rule_words_give_back_exactly_the_seventeen_rules():
    assert extracted(compose(SEVENTEEN, 2)) == set(SEVENTEEN)


def test_three_rule_words_give_the_seventeen_among_others():
    assert extracted(compose(SEVENTEEN, 3)) > set(SEVENTEEN)


def test_two_rule_words_give_back_exactly_the_183_romaji_rules():
    rules = romaji_rules()
    assert (len(set(rules)), len({kana for _, kana in rules})) == (183, 151)
    assert extracted(compose(rules, 2)) == set(rules)


def test_ayano_is_cut_as_in_the_papers_table_2():
    cuts = frequency_cuts(compose(SEVENTEEN, 3), reliability=1)
    assert Cut(("a", "ア"), ("yano", "ヤノ")) in cuts
    assert Cut(("aya", "アヤ"), ("no", "ノ")) in cuts


def plain_cuts(pairs, reliability, threshold):
    """The paper's two loops, counting every frequency afresh. Each kana here is one unit."""
    cuts = []
    for latin, kana in pairs:
        places = set()
        for step in (1, -1):
            words = [(a[::step], k[::step]) for a, k in pairs]
            a, k = latin[::step], kana[::step]
            f = {
                (i, j): sum(x.startswith(a[:i]) and y.startswith(k[:j]) for x, y in words)
                for i in range(len(a) + 1)
                for j in range(len(k))
            }
            found = {}
            for j, i in itertools.product(range(1, len(k)), range(1, len(a) - (step < 0))):
                if j in found:
                    continue
                if f[i, j] < reliability:
                    break
                if (a[i - 1] in "aeiou") == (step == 1) and f[i + 1, j] / f[i, j] < threshold:
                    found[j] = i
            places |= {(i, j) if step == 1 else (len(a) - i, len(k) - j) for j, i in found.items()}
        cuts += [Cut((latin[:i], kana[:j]), (latin[i:], kana[j:])) for i, j in sorted(places)]
    return cuts


@given(
    st.lists(st.tuples(st.text("aikn", min_size=1, max_size=5), st.text("アカ", min_size=1, max_size=3))),
    st.integers(1, 3),
    st.sampled_from([1 / 3, 0.6, 1]),
)
def test_cuts_are_those_of_the_plain_loops(pairs, reliability, threshold):
    assert frequency_cuts(pairs, reliability, threshold) == plain_cuts(pairs, reliability, threshold)


@pytest.mark.parametrize(
    ("pair", "halves"),
    [
        (("hawatmeh", "ハワトメ"), "hawa ハワ tmeh トメ"),  # these three are in the paper's table 6
        (("janca", "ヤンカ"), "ja ヤン nca カ"),
        (("paxton", "パクストン"), "pax パクス ton トン"),
        (("catto", "キャット"), "ca キャッ tto ト"),  # no half starts with a small kana
        (("maria", "マリア"), "ma マリ ria ア"),
    ],
)
def test_halving(pair, halves):
    assert halving_cuts([pair]) == [Cut(*table(halves))]


@pytest.fixture
def rules():
    return load(pack_rules([Cut(("ka", "カ"), ("ne", "ネ"))] * 3 + [Cut(("ca", "カ"), ("ne", "ン"))]))


def test_a_table_lists_its_rules(rules):
    assert list(rules) == [
        Rule("ca", "カ", 1, 0),
        Rule("ka", "カ", 3, 0),
        Rule("ne", "ネ", 0, 3),
        Rule("ne", "ン", 0, 1),
    ]


def test_a_pair_scores_as_its_chain_of_rules(rules):
    assert rules.scores(["カネ"], ["kane"]) == [pytest.approx(math.log(3 / 4 * 3 / 5))]
    assert rules.odds("カネ", "kane") > rules.odds("カン", "kane") > rules.odds("カネ", "kano") == -math.inf


def test_search_finds_what_the_rules_can_spell(rules):
    vocabulary = Vocabulary([Segment.build(["cane", "kano", "カン"]), Segment.build(["kane", "cane"])])
    assert rules.to_latin("カネ", vocabulary, 5) == [(w, rules.odds("カネ", w)) for w in ("kane", "cane")]
    assert [word for word, _ in rules.to_kana("kane", vocabulary, 5)] == ["カン"]
    assert [word for word, _ in rules.to_kana("kane", None, 5)] == ["カネ", "カン"]
    assert [word for word, _ in rules.to_latin("カネ", None, 1)] == ["kane"]


def test_coverage_is_measured_by_longest_match(rules):
    assert longest_matches(rules, "kane") == ["ka", "ne"]
    assert longest_matches(rules, "kan") is None
    assert can_read(rules, ["ka", "ne"], "カン")
    assert not can_read(rules, ["ka", "ne"], "カネン")


def test_training_ignores_order_and_repeats():
    pairs = compose(SEVENTEEN, 3)[::3]
    assert train_rules(pairs) == train_rules(pairs[::-1] * 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"reliability": 0}, "R is 0"), ({"threshold": math.nan}, "T is nan"), ({"reliability": 99}, "lower R")],
)
def test_useless_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        train_rules(compose(SEVENTEEN, 2), **options)
