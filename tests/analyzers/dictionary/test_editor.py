"""The five steps. サーバー, サーバ and サーヴァー all spell "server", and have one key."""

import pytest

from kanaseek.analyzers.dictionary.editor import Editor
from kanaseek.analyzers.dictionary.entries import new_entry
from kanaseek.analyzers.dictionary.keys import Keys
from kanaseek.analyzers.errors import InputError, LimitError
from kanaseek.analyzers.storage.model import shipped_model


def entry(headword, spellings=(), readings=(), variants=(), forbidden=()):
    return new_entry(headword, spellings, readings, variants, forbidden)


def never(headword, existing):
    raise AssertionError(f"asked about {headword} and {existing}")


@pytest.fixture
def editor():
    editor = Editor(Keys(shipped_model()))
    editor.add(entry("サーバー", "server"), never)
    return editor


def test_a_listed_headword_is_not_asked_about(editor):
    assert editor.add(entry("サーバー", ["host", "server"]), never).spellings == ("server", "host")
    assert editor.add(entry("ｻｰﾊﾞｰ", "box"), never).headwords == ("サーバー", "ｻｰﾊﾞｰ")
    assert editor.add(entry("サーバ", variants="サーバー"), never).headword == "サーバー"


def test_the_same_word_joins_the_entry_and_is_asked_about_once(editor):
    asked = []
    editor.add(entry("サーバ", "host"), lambda *question: not asked.append(question))
    assert editor.add(entry("サーバ", "box"), never).spellings == ("server", "host", "box")
    assert asked == [("サーバ", ("サーバー",))]


def test_a_different_word_has_its_own_entry_and_no_variants(editor):
    assert editor.add(entry("サーバ", "Sava"), lambda *_: False).different
    assert editor.add(entry("サーバ", "Sarva"), never).spellings == ("Sava", "Sarva")
    assert editor.find("サーヴァー").entry.spellings == ("server",)
    assert not list(editor.collisions())


def test_forbidding_a_word_says_that_it_is_different(editor):
    assert editor.add(entry("サーバ", forbidden="サーバー"), never).different


def test_removing(editor):
    editor.add(entry("サーバー", "host"), never)
    with pytest.raises(InputError, match="to change サーバー, name that"):
        editor.remove("サーバ", [])
    with pytest.raises(InputError, match="does not have box"):
        editor.remove("サーバー", ["box"])
    assert editor.remove("サーバー", ["HOST"]).spellings == ("server",)
    assert editor.remove("サーバー", ["server"]) is None
    assert not list(editor)


def test_an_entry_cannot_contradict_itself_or_grow_without_end(editor):
    with pytest.raises(InputError, match="would match server and forbid Server"):
        editor.add(entry("サーバー", forbidden="Server"), never)
    with pytest.raises(LimitError):
        editor.add(entry("サーバー", [f"word{number}" for number in range(200)]), never)
    assert editor.find("サーバー").entry.words == ("サーバー", "server")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([" "], "headword is empty"),
        (["a", "!?"], "no letter or digit"),
        (["a\tb"], "control character"),
        (["a", [7]], "must be text"),
        (["a", (), "abc"], "is not kana"),
        (["a" * 201], "limit is 200"),
    ],
)
def test_words_that_could_never_match_are_refused(words, message):
    with pytest.raises(InputError, match=message):
        entry(*words)
