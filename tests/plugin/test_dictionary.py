"""The user dictionary in searches and as storage, on both engines.

The spellings are nonsense, so that only the dictionary can join them to their headwords.
"""

import json
import pickle
import random
import subprocess
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

import kanaseek
from kanaseek.analyzers.dictionary.table import KIND, VERSION
from kanaseek.analyzers.storage.tables import pack_table
from kanaseek.indexer.dictionary import store

NAMES = [
    *("Zqx", "Zqx Holdings", "Qzx", "Xqz Qwop", "Qwop, Xqz", "Xqz J. Qwop", "Xqz Jones", "Shoji"),
    "スパゲッティ",  # spaghetti
    "冷製スパゲティーの店",  # a shop for cold spaghetti
    "サーバー",  # server
    "サーバ",
    "東海林",  # Shōji or Tōkairin
    "御手洗愛",  # Mitarai Ai
    "甲乙 丙丁",  # a made-up name
]


def found(index, query):
    return [hit.source["name"] for hit in index.search(query, size=20)]


class Searches:
    @pytest.fixture
    def index(self, place):
        with kanaseek.open_index(**place, fields=["name"]) as index:
            index.add({"name": name} for name in NAMES)
            yield index

    def test_an_edit_holds_from_the_next_search_in_both_directions(self, index):
        assert found(index, "スパゲッティ")[0] == "スパゲッティ"
        index.dictionary.add("スパゲッティ", "Zqx")
        assert found(index, "スパゲッティ")[:2] == ["スパゲッティ", "Zqx"]
        assert "Zqx" in found(index, "すぱげてぃー")  # one entry covers every variant
        assert found(index, "zqx")[0] == "Zqx"
        assert {"スパゲッティ", "冷製スパゲティーの店"} <= {*found(index, "zqx")}
        assert "dictionary" in str(index.search("スパゲッティ", explain=True)[1].explanation)
        assert "zqx" in str(index.expand("スパゲッティ"))
        index.dictionary.remove("スパゲッティ")
        assert "Zqx" not in found(index, "スパゲッティ")

    def test_words_and_phrases(self, index):
        index.dictionary.add("モモンガ", "Xqz Qwop")  # flying squirrel
        index.dictionary.add("ヌペポ", ["Zqx", "Qzx"])
        index.dictionary.add("ムケケ", "Holdings")
        index.dictionary.add("サーバー", "Xqz Qwop")
        assert {*found(index, "モモンガ")} == {"Xqz Qwop", "Qwop, Xqz", "Xqz J. Qwop"}
        assert "サーバー" in found(index, "qwop xqz")
        assert "サーバー" not in found(index, "xqz")
        for query in ("ヌペポ holdings", "ヌペポHoldings", "ヌペポ・ムケケ", "ヌペポムケケ"):
            assert found(index, query)[0] == "Zqx Holdings", query
        assert "Qzx" not in found(index, "Zqx")  # two spellings of one headword are not each other

    def test_a_forbidden_match_is_gone_and_the_rest_stays(self, index):
        assert "サーバ" in found(index, "サーバー")
        index.dictionary.add("サーバー", forbidden="サーバ")
        index.dictionary.add("Zqx Holdings", forbidden="Zqx")
        assert found(index, "サーバー") == ["サーバー"]
        assert found(index, "サーバ") == ["サーバ"]
        assert found(index, "Zqx") == ["Zqx"]
        assert found(index, "Zqx Holdings") == ["Zqx Holdings"]

    def test_a_word_declared_different_keeps_its_own_spellings(self, index):
        index.dictionary.add("サーバー", "Zqx")
        index.dictionary.add("サーバ", "Qzx", collision="different")
        assert {"Zqx", "Qzx"} & {*found(index, "サーバー")} == {"Zqx"}
        assert {"Zqx", "Qzx"} & {*found(index, "ｻｰﾊﾞ")} == {"Qzx"}
        assert {"サーバー", "サーバ"} & {*found(index, "Zqx")} == {"サーバー"}
        assert {"サーバー", "サーバ"} & {*found(index, "Qzx")} == {"サーバ"}

    def test_a_reading_is_found_in_kana_and_romaji(self, index):
        index.dictionary.add("東海林", readings="しょうじ")
        index.dictionary.add("甲乙 丙丁", readings="ぬまた ももこ")
        for query in ("しょうじ", "ショージ", "Shōji", "Syouzi"):
            assert "東海林" in found(index, query), query
        assert "Shoji" in found(index, "東海林")
        for query in ("ぬまたももこ", "Momoko Numata", "ヌマタ"):
            assert found(index, query) == ["甲乙 丙丁"], query

    def test_a_reading_overrides_the_guess(self, index):
        assert found(index, "みたらいあい") == ["御手洗愛"]
        index.dictionary.add("御手洗", readings="ぬぺぽ")
        assert found(index, "みたらいあい") == found(index, "Mitarai") == []
        for query in ("ぬぺぽあい", "Ai Nupepo", "あい", "御手洗"):
            assert found(index, query) == ["御手洗愛"], query

    def test_another_machine_sees_an_edit_and_a_rebuild_keeps_it(self, index, place, command):
        assert "Zqx" not in found(index, "モモンガ")
        where = ["--index", place["name"], *(["--url", place["url"]] if "url" in place else [])]
        subprocess.run([*command, "dict", "add", "モモンガ", "Zqx", *where], check=True)
        assert "Zqx" in found(index, "モモンガ")
        index.rebuild()
        assert "Zqx" in found(index, "モモンガ")

    def test_editors_at_once_lose_nothing(self, index, place):
        def add(number):
            with kanaseek.open_index(**place) as own:
                own.dictionary.add("モモンガ", f"word{number}")

        with ThreadPoolExecutor(6) as pool:
            list(pool.map(add, range(12)))
        (entry,) = index.dictionary
        assert {*entry.spellings} == {f"word{number}" for number in range(12)}

    def test_a_kill_during_a_write_leaves_the_old_dictionary(self, index, place, command):
        index.dictionary.add("モモンガ", "Zqx")
        script = (
            "import os, kanaseek\n"
            f"index = kanaseek.open_index(**{place!r})\n"
            "index._managed.engine.store.swap_head = lambda *_: os.kill(os.getpid(), 9)\n"
            "index.dictionary.add('other', 'Qzx')"
        )
        assert subprocess.run([command[0], "-c", script]).returncode == -9
        assert [entry.headword for entry in index.dictionary] == ["モモンガ"]
        index.dictionary.add("other", "Qzx")
        assert "Zqx" in found(index, "モモンガ")

    @pytest.mark.parametrize(
        "contents", [b"damaged", pack_table(KIND, VERSION - 1, {}, {})], ids=["bad", "old"]
    )
    def test_an_unusable_cache_is_made_again(self, index, place, home, contents):
        index.dictionary.add("モモンガ", "Zqx")
        (cache,) = home.rglob("*.dictionary")
        cache.write_bytes(contents)
        with kanaseek.open_index(**place) as again:
            assert "Zqx" in found(again, "モモンガ")


class TestEmbedded(Searches):
    @pytest.fixture
    def place(self):
        return {"name": "names"}

    def test_a_newer_format_is_refused_by_name_and_can_be_replaced(self, index, tmp_path):
        index._managed.catalog.write_blob("dictionary", b'{"kind": "dictionary", "version": 99}', None)
        with pytest.raises(kanaseek.ModelError, match=r"dictionary of index 'names'.*version 99"):
            index.search("Zqx")
        (tmp_path / "copy.tsv").write_text("モモンガ\tZqx\n", "utf-8")
        index.dictionary.import_file(tmp_path / "copy.tsv", replace=True)
        assert "Zqx" in found(index, "モモンガ")

    def test_version_1_is_read_and_its_keys_follow_the_model(self, index):
        stored = '{"kind":"dictionary","version":1,"keys":"old"}\nx\t\t[["モモンガ"],["Zqx"],[],[],[],false]'
        index._managed.catalog.write_blob("dictionary", stored.encode(), None)
        assert "Zqx" in found(index, "モモンガ")

    def test_a_collision_carries_both_headwords(self, index):
        index.dictionary.add("サーバー", "Zqx")
        with pytest.raises(kanaseek.HeadwordCollisionError) as caught:
            index.dictionary.add("サーバ", "Qzx")
        error = pickle.loads(pickle.dumps(caught.value))
        assert (error.headword, error.existing) == ("サーバ", ("サーバー",))


class Patches:
    """The same, with a dictionary that is large enough to be stored as a base and a patch."""

    @pytest.fixture(autouse=True)
    def small_patches(self, monkeypatch):
        monkeypatch.setattr(store, "MAX_PATCH_ENTRIES", 3)

    @pytest.fixture
    def large(self, place, tmp_path):
        (tmp_path / "words.tsv").write_text("モモンガ\tZqx\nサーバー\tQzx\na\tb\nc\td\ne\tf\n", "utf-8")
        with kanaseek.open_index(**place, fields=["name"]) as index:
            index.add({"name": name} for name in NAMES)
            index.dictionary.import_file(tmp_path / "words.tsv")
            yield index

    def test_an_edit_stores_only_what_changed_and_holds_on_another_machine(self, large, place, home):
        large.dictionary.remove("モモンガ")
        large.dictionary.add("ヌペポ", "Zqx")
        assert large._catalog.read_blob("dictionary").data.count(b"\n") == 2
        with pytest.raises(kanaseek.HeadwordCollisionError):
            large.dictionary.add("サーバ", "Xqz")
        (cache,) = home.rglob("*.dictionary")
        cache.unlink()
        with kanaseek.open_index(**place) as other:
            answers = [found(other, word) for word in ("モモンガ", "ヌペポ", "サーバー")]
            assert [{"Zqx", "Qzx"} & {*names} for names in answers] == [set(), {"Zqx"}, {"Qzx"}]

    def test_editors_at_once_lose_nothing_while_bases_are_replaced(self, large, place):
        def add(number):
            with kanaseek.open_index(**place) as own:
                own.dictionary.add(f"word{number}", "Zqx")

        with ThreadPoolExecutor(4) as pool:
            list(pool.map(add, range(9)))
        assert len(list(large.dictionary)) == 5 + 9


class TestPatchesEmbedded(Patches):
    @pytest.fixture
    def place(self):
        return {"name": "names"}

    def test_any_edits_give_what_a_whole_dictionary_would(self, large, monkeypatch, home):
        whole, chance = kanaseek.open_index("whole", fields=["name"]), random.Random(1)
        whole.add({"name": name} for name in NAMES)
        heads = [
            "モモンガ",
            "サーバー",
            "サーバ",
            "東海林",
            "御手洗",
            "スパゲティ",
            "Xqz Qwop",
            "a",
            "c",
            "e",
        ]
        edits = [lambda d, entry=entry: d.add(entry.headword, entry.spellings) for entry in large.dictionary]
        for _ in range(60):
            head, word = chance.choice(heads), chance.choice(["Zqx", "Qzx", "Shoji"])
            field = chance.choice([{"spellings": word}, {"forbidden": word}, {"readings": "ぬぺぽ"}, None])
            edits.append(
                lambda d, h=head, f=field: d.add(h, **f, collision="different") if f else d.remove(h)
            )
        for number, edit in enumerate(edits):
            for index, most in ((whole, 99), (large, 3)):
                monkeypatch.setattr(store, "MAX_PATCH_ENTRIES", most)
                with suppress(kanaseek.InputError):
                    edit(index.dictionary)
            if number >= 5:
                assert list(large.dictionary) == list(whole.dictionary)
                for query in (*heads, "Zqx", "Nupepo"):
                    assert large.search(query) == whole.search(query)
        stored = [zlib.decompress(path.read_bytes()) for path in home.glob("indexes/names/records/*")]
        assert sum(data.startswith(b'{"kind":"dictionary"') for data in stored) == 2  # no old base is left

    def test_a_lost_base_is_named_and_can_be_replaced(self, large, tmp_path):
        catalog = large._catalog
        catalog.store.remove([json.loads(catalog.read_blob("dictionary").data)["base"]])
        with pytest.raises(kanaseek.ModelError, match=r"dictionary of index 'names'.*damaged"):
            large.dictionary.collisions()
        assert large.dictionary.import_file(tmp_path / "words.tsv", replace=True) == 5
        assert "Zqx" in found(large, "モモンガ")

    def test_a_patch_follows_the_keys_of_another_model(self, large):
        large.dictionary.remove("モモンガ")
        data, revision = large._catalog.read_blob("dictionary")
        stale = data.replace(b'"keys":"', b'"keys":"old').replace(b"\n", b"\nold")
        large._catalog.write_blob("dictionary", stale, revision)
        assert "Zqx" not in found(large, "モモンガ")


class TestPatchesOnServer(Patches):
    @pytest.fixture
    def place(self, server_url, server_prefix):
        return {"name": server_prefix, "url": server_url}


class TestServer(Searches):
    @pytest.fixture
    def place(self, server_url, server_prefix):
        return {"name": server_prefix, "url": server_url}
