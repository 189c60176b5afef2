from kanaseek.analyzers.variants._spelling import EditPenalties
from kanaseek.trainers.sources.sudachi import SudachiEntry
from kanaseek.trainers.variants.dictionary import compile_dictionaries
from kanaseek.trainers.variants.entries import add_lemmas, read_dictionaries
from kanaseek.trainers.variants.groups import Groups
from kanaseek.trainers.variants.penalties import PAPER_SMOOTHING, learn_penalties
from kanaseek.trainers.variants.table import Draft, flat_penalties

EDICT = """header
ビル /(n) building/(P)/
ビール /(n) beer/(P)/
アボカド /(n) avocado/(P)/
アボガド /(n) avocado/
データ /(n) data/
ベース /(n) base/
データベース /(n) database/
カー /(n) car/
ペット /(n) pet/
カーペット /(n) carpet/
"""


def test_the_papers_formula():
    unit = EditPenalties(flat_penalties(1))
    pairs = [("アイウ", "アィウ"), *[("アイウカ", "アイウコ")] * 6]
    penalties = EditPenalties(learn_penalties(pairs[:1], unit, PAPER_SMOOTHING))
    assert penalties.penalty("イ", "ィ") == 1  # floor(1 / (2 / 3))
    assert penalties.penalty("イ", "エ") == 9  # never seen
    assert EditPenalties(learn_penalties(pairs, unit, 20)).penalty("カ", "コ") == 3  # (6 + 20) // (6 + 1)


def test_a_small_dictionary(tmp_path):
    (tmp_path / "edict").write_text(EDICT, "euc_jp")
    (tmp_path / "enamdict").write_text("header\nマリー /(f) Marie/\n", "euc_jp")
    entries = read_dictionaries(tmp_path, {"marie"})
    assert entries.words["マリー"].names == []
    draft = compile_dictionaries(entries)
    variants = draft.compile()
    assert [variants.key(word) for word in ("アボガド", "ビル", "ビール")] == ["アボカド", "ビル", "ビール"]
    assert variants.split("データベース") == ((0, 3), (3, 6))
    assert variants.split("カーペット") == ()
    assert Draft.of(variants).pack() == draft.pack()


def test_a_spelling_with_a_meaning_of_its_own_is_related_but_keeps_its_key(tmp_path):
    lines = ["キッチン /(n) kitchen/(P)/", "キチン /(n) (1) kitchen/(n) (2) chitin/"]
    lines += ["レイヤー /(n) (1) layer/(n) (2) cosplayer/", "レイヤ /(n) layer/"]
    lines += ["ストライク /(n) strike (baseball)/(P)/", "ストライキ /(n) strike (walkout)/(P)/"]
    (tmp_path / "edict").write_text(EDICT + "\n".join(lines), "euc_jp")
    (tmp_path / "enamdict").write_text("header\n", "euc_jp")
    variants = compile_dictionaries(read_dictionaries(tmp_path)).compile()
    assert variants.key("レイヤ") == variants.key("レイヤー")
    assert variants.key("ストライク") != variants.key("ストライキ")
    assert variants.key("キチン") != variants.key("キッチン")
    assert variants.lexicon.related("キチン") == ["キッチン"]


def test_lemmas_link_and_veto(tmp_path):
    lines = ["タイマー /(n) timer/(P)/", "タイマ /(n) timer/", "バレー /(n) volley/", "バレ /(n) volley/"]
    (tmp_path / "edict").write_text(EDICT + "\n".join(lines), "euc_jp")
    (tmp_path / "enamdict").write_text("header\n", "euc_jp")
    entries = read_dictionaries(tmp_path)
    assert compile_dictionaries(entries).head("バレ") == "バレー"
    lemmas = {"カーペット": "カーペット", "カーベット": "カーペット", "バレー": "バレー", "バレ": "ばれ"}
    lemmas |= {"ベース": "ベース", "ペット": "ベース"}  # too unlike to be spellings of one word
    lemmas |= {"タイマー": "タイマー", "タイマ": "タイマ"}  # one entry of edict, but for a final ー
    noun = ("名詞", "普通名詞", "一般", "*")
    add_lemmas(entries, [SudachiEntry(word, word, lemma, noun, word) for word, lemma in lemmas.items()])
    variants = compile_dictionaries(entries).compile()
    keys = {"カーベット": "カーペット", "バレ": "バレ", "ペット": "ペット", "タイマ": "タイマー"}
    assert {word: variants.key(word) for word in keys} == keys
    assert variants.lexicon.other_spellings("カーペット") == ["カーベット"]
    assert variants.lexicon.related("バレ") == ["バレー"]


def test_a_chain_of_groups_stays_one_group():
    groups = Groups()
    for follower, leader in ("ab", "bc", "cd", "de"):
        groups.join(follower, leader)
    assert {groups.find(word) for word in "abcde"} == {"e"}
