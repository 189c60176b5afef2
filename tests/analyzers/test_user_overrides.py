from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.model import shipped_model
from kanaseek.analyzers.names import Name
from kanaseek.analyzers.routes import Link
from kanaseek.analyzers.tables import Table
from kanaseek.analyzers.user_entries import DictionaryEntry as Entry
from kanaseek.analyzers.user_format import Record
from kanaseek.analyzers.user_keys import Keys
from kanaseek.analyzers.user_overrides import UserOverrides
from kanaseek.analyzers.user_table import KIND, VERSION, UserTable, compile_records


def overrides(*entries):
    keys = Keys(shipped_model())
    data = compile_records([Record.of(entry, keys) for entry in entries])
    return UserOverrides(UserTable(Table(data, KIND, VERSION)), shipped_model())


def covered(headword, text):
    """The stretches of `text` that are taken for the headword."""
    name = Name(text)
    found = overrides(Entry((headword,), ("zqx",))).alternatives(name, None)
    return sorted({name.surface(item.start, item.end) for item in found})


def test_a_headword_is_found_inside_unseparated_text():
    assert covered("スパゲッティ", "ヌポポスパゲティームケ") == ["スパゲティー"]  # spaghetti, amid nonsense
    assert covered("データベース", "データベースサーバー") == ["データベース"]  # database server
    assert covered("渡辺", "株式会社渡邊商店") == ["渡邊"]  # Watanabe, with an old kanji, in a firm's name
    assert covered("霞が関", "東京霞が関ビル") == ["霞が関"]  # Kasumigaseki


def test_letters_that_are_there_by_accident_are_no_headword():
    assert covered("リン", "ダーリン") == []  # Lin, darling
    assert covered("ann", "Joanna") == []
    assert covered("東", "東京") == []  # east, Tokyo


def test_a_reading_takes_away_only_the_guesses_that_contradict_it():
    user = overrides(Entry(("東海林",), readings=("しょうじ",)))  # Shōji; also read Tōkairin

    def sources(query, reading=None):
        guess = Link(0, len(Name(query).chars), 0, 3, 5.0, "reading")
        return [link.source for link in user.adjust(Name(query), Name("東海林", reading), [guess])]

    assert sources("とうかいりん") == sources("Tokairin") == []
    assert sources("とうかいりん", reading="とうかいりん") == ["reading"]  # the row's own furigana
    assert {*sources("しょうじ")} == {"reading", "dictionary"}


TEXTS = st.text("アイーッァャンはが東海林ab1 ・&'\u3099", max_size=12)


@given(st.lists(st.tuples(*[TEXTS.filter(lambda text: Name(text).tokens)] * 3), min_size=1), TEXTS, TEXTS)
def test_every_stretch_lies_inside_its_name(words, before, after):
    user = overrides(*(Entry((a,), (b,), ("あ い",), (), (c,)) for a, b, c in words))
    query, document = Name(before + words[0][0]), Name(words[0][1] + after)
    assert all(0 <= item.start < item.end <= len(query.chars) for item in user.alternatives(query, None))
    for link in user.adjust(query, document, []):
        assert 0 <= link.a_start < link.a_end <= len(query.chars)
        assert 0 <= link.b_start < link.b_end <= len(document.chars)
