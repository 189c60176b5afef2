"""What an IME leaves in a search box."""

from pathlib import Path

import pytest

from kanaseek.analyzers.completion import keyboard
from kanaseek.analyzers.completion.keyboard import as_kana, has_ime_keys, split_pending


@pytest.mark.parametrize(
    ("text", "stem", "keys"),
    [("もーつぁr", "もーつぁ", "r"), ("どびゅっｓｈ", "どびゅっ", "sh"), ("手塚おさm", "手塚おさ", "m")],
)
def test_keys_with_no_vowel_yet_are_pending(text, stem, keys):
    assert split_pending(text) == (stem, keys)


@pytest.mark.parametrize("text", ["Mozr", "ビタミンC", "ソニーbk", "あくた", ""])
def test_other_letters_are_not(text):
    assert split_pending(text) == (text, "")


@pytest.mark.parametrize(
    ("keys", "typed"),
    [
        ("mo-tuxaruto", ("モーツァルト", "")),  # Mozart
        ("dobyussh", ("ドビュッ", "sh")),  # Debuss…
        ("jonn/sumisu", ("ジョン・スミス", "")),  # John Smith
        ("konnno", ("コンノ", "")),
        ("konno", ("コンノ", "")),
        ("smith", None),
    ],
)
def test_keys_typed_with_the_ime_off_become_kana(keys, typed):
    assert as_kana(keys) == typed


def test_only_marks_that_no_romanization_has_show_an_ime():
    assert list(map(has_ime_keys, ["mo-tu", "tuxa", "akutagawa"])) == [True, True, False]


def test_no_keys_give_two_kana():
    lines = Path(keyboard.__file__).with_suffix(".tsv").read_text("utf-8").splitlines()[1:]
    keys = [key for line in lines for key in line.split("\t")[1].split()]
    assert len(keys) == len(set(keys)) > 200
