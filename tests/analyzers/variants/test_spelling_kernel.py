"""The spelling kernel against plain Python twins."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.storage.vocabulary import Segment
from kanaseek.analyzers.text.alphabets import KANA_ALPHABET
from kanaseek.analyzers.variants._spelling import EditPenalties, Rewriter
from kanaseek.trainers.variants.rules import check_rules, compile_rules

WORDS = st.text("アイィウヴツッテカキャヤー", min_size=1, max_size=8)
COSTS = np.random.default_rng(0).integers(1, 6, (88, 88), np.uint8)
COSTS = np.minimum(COSTS, COSTS.T)


def cost(x, y):
    return 0 if x == y else int(COSTS[tuple(KANA_ALPHABET.encode((x or "\0") + (y or "\0")))])


def plain_penalty(a, b):
    row = [sum(cost("", y) for y in b[:end]) for end in range(len(b) + 1)]
    for x in a:
        above, row = row, [row[0] + cost(x, "")]
        for j, y in enumerate(b):
            row.append(min(above[j] + cost(x, y), above[j + 1] + cost(x, ""), row[j] + cost("", y)))
    return row[-1]


def plain_rewrite(rules, word):
    done = ""
    while word:
        letter, word = word[0], word[1:]
        pair = done[-1:] + letter
        if done and pair in rules and not (len(done) == 1 and rules[pair] == letter != done):
            done, word = done[:-1], rules[pair] + word
        elif letter in rules and (done or rules[letter]):
            word = rules[letter] + word
        else:
            done += letter
    return done


@given(WORDS, WORDS, st.integers(0, 12))
def test_penalty_and_edits(a, b, budget):
    speller = EditPenalties(COSTS)
    assert speller.penalty(a, b, budget) == min(plain_penalty(a, b), budget + 1)
    assert sum(cost(x, y) for _, x, _, y in speller.edits(a, b)) == plain_penalty(a, b)


@given(st.sets(WORDS, max_size=30), WORDS, st.integers(0, 12))
def test_neighbours(words, word, budget):
    wanted = sorted((p, other) for other in words if (p := plain_penalty(other, word)) <= budget)
    assert EditPenalties(COSTS).neighbours(Segment.build(words).kana, word, budget) == wanted


def test_too_many_neighbours_keeps_the_cheapest():
    words = [a + b for a in KANA_ALPHABET.letters for b in "アイウエオ"]
    found = EditPenalties(COSTS).neighbours(Segment.build(words).kana, "ンオ", 99)
    assert [p for p, _ in found] == sorted(plain_penalty(word, "ンオ") for word in words)[:256]


@pytest.mark.parametrize("rules", compile_rules(), ids=["light", "deep", "loose"])
@given(word=WORDS)
def test_rewriting(rules, word):
    assert Rewriter(rules).apply(word) == plain_rewrite(rules, word)


@pytest.mark.parametrize("word", ["", "abc", "ア" * 64])
def test_other_input_is_left_alone(word):
    assert Rewriter({"アア": "ア"}).apply(word) == word
    assert EditPenalties(COSTS).penalty(word, "カ" * 20, 3) == 4


@pytest.mark.parametrize(
    "rules", [[("ア", "イ"), ("ア", "ウ")], [("ア", "イ"), ("イ", "ア")], [("ア", "イイ")]]
)
def test_repeated_circular_and_lengthening_rules_are_refused(rules):
    with pytest.raises(ValueError):
        check_rules(rules)
