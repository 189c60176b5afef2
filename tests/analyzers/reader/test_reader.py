from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.reader import table as rt
from kanaseek.analyzers.reader.reader import Word, load_reader
from kanaseek.analyzers.storage.model import shipped_model

MIXED = "東京都日本人大学生々一三十本のはをっゃーアメリカヶｶﾞ゙゛12.,aＡé 　。、\n\0\ud800𠮷髙\U000e0100㍿😀"


@pytest.fixture(scope="module")
def reader():
    return shipped_model().part(load_reader)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("私は学校へ行く", "私/わたし は/は 学校/がっこう へ/へ 行く/いく"),  # I go to school
        ("会議を行う", "会議/かいぎ を/を 行う/おこなう"),  # to hold a meeting: the same kanji as "go"
        ("夏目漱石", "夏目/なつめ 漱石/そうせき"),  # a novelist
        ("髙橋", "髙橋/たかはし"),  # a family name, with a variant kanji
        ("葛\U000e0100城", "葛\U000e0100城/かつらぎ"),  # with a variation selector
        ("ﾊﾟﾝを3本", "ﾊﾟﾝ/ぱん を/を 3/さん 本/ぼん"),  # three loaves
        ("４月１日", "４/し 月/がつ １日/ついたち"),  # the first of April
        ("Café 東京", "Café/Café  /  東京/とうきょう"),
    ],
)
def test_words_and_readings(reader, text, words):
    assert " ".join(f"{word.surface}/{word.reading}" for word in reader.read(text)) == words


@pytest.mark.parametrize(
    ("text", "kana"),
    [
        ("お申込み下さい", "おもうしこみください"),  # please apply: the okurigana is cut short
        ("取扱い", "とりあつかい"),  # handling
        ("我が家", "わがや"),  # our home
        ("お気軽に", "おきがるに"),  # feel free
        ("今日は暑い", "きょうはあつい"),  # it is hot today
        ("喫煙者の方は", "きつえんしゃのかたは"),  # those who smoke
        ("急いだ方がいい", "いそいだほうがいい"),  # better hurry
        ("公園に行った", "こうえんにいった"),  # went to the park
        ("調査を行った", "ちょうさをおこなった"),  # carried out a survey
        ("高木", "たかぎ"),  # a family name, and a rare word for a tall tree
        ("上田信金", "うえだしんきん"),  # a bank
        ("小鳥遊", "たかなし"),  # a listed family name, which its kanji do not spell
    ],
)
def test_everyday_words(reader, text, kana):
    assert "".join(word.reading for word in reader.read(text)) == kana


def test_a_word_in_no_dictionary_is_read_kanji_by_kanji(reader):
    assert 2 not in dict(reader.lattice.spellings("熔璧", 0))
    assert "".join(word.reading for word in reader.read("熔璧")) == "ようへき"


@given(st.text(MIXED, max_size=30) | st.text(max_size=10))
def test_surfaces_join_up_to_any_text(reader, text):
    words = reader.read(text)
    assert "".join(word.surface for word in words) == text
    assert all(word.surface == text[word.start : word.end] != "" for word in words)
    assert [word.start for word in words[1:]] == [word.end for word in words[:-1]]


@given(st.text(MIXED, max_size=20))
def test_alternatives_are_distinct_and_their_probabilities_fall(reader, text):
    readings, probabilities = zip(*reader.alternatives(text, 5), strict=True)
    assert len(set(readings)) == len(readings)
    assert list(probabilities) == sorted(probabilities, reverse=True)
    assert 0 < sum(probabilities) <= 1.0001


def test_alternatives_hold_both_readings_of_a_given_name(reader):
    assert {"たなかゆうこ", "たなかひろこ"} <= dict(reader.alternatives("田中裕子", 5)).keys()


@pytest.mark.parametrize("piece", ["東京へ行く。", "あ", "ア", "1", "々", "生"])
def test_a_long_text_is_read_in_pieces(reader, piece):
    text = piece * 2_500
    assert "".join(word.surface for word in reader.read(text)) == text


def test_threads_share_a_reader(reader):
    texts = [f"{n}人の学生が京都へ行った" for n in range(200)]  # n students went to Kyoto
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(reader.read, texts)) == [reader.read(text) for text in texts]


def plain_search(reader, text):
    """The kernel's twin: the (start, end, class) of each node of the best path."""
    table = reader.table
    candidates, costs, links, types, by_type, by_kana, units = map(
        table.array,
        ("candidates", "costs", "connections", "types", "type_trigrams", "kana_trigrams", "unit_kana"),
    )
    readings, first_unit = table.trie("readings"), len(costs) - rt.KINDS * rt.RUN_LENGTHS - 2 * len(units)
    edges = memoryview(reader.lattice.edges(text)).cast("i").tolist()
    # Each node: cost, path, last two types, last two kana.
    ending = {0: [(0, [(0, 0, rt.EDGE)], (rt.S, rt.S), None)]}
    for start, end, candidate in [*zip(*[iter(edges)] * 3, strict=True), (len(text), -1, None)]:
        cls = rt.EDGE if candidate is None else int(candidates[candidate]) % (1 << rt.CLASS_BITS)
        is_unit = candidate is not None and 0 <= candidate - first_unit < 2 * len(units)
        kana = (
            [*map(rt.kana_code, readings.restore_key(int(candidates[candidate]) >> rt.CLASS_BITS))]
            if is_unit
            else []
        )
        options = []
        for total, path, kinds, history in ending[start]:
            cost = int(links[cls, path[-1][2]]) * rt.COST_STEP + int(by_type[*kinds, types[cls]])
            cost += 0 if candidate is None else int(costs[candidate]) * rt.COST_STEP
            if cls in (rt.ON_LATER, rt.KUN_LATER):
                if history is None:
                    continue
                said = [*history, *kana]
                cost += sum(int(by_kana[*said[at : at + 3]]) for at in range(min(len(kana), 2)))
            else:
                said = [0, *kana]
                cost += int(by_kana[*history, 0]) if history else 0
            step = (start, end, cls)
            options.append((total + cost, [*path, step], (kinds[1], types[cls]), said[-2:] if kana else None))
        ending.setdefault(end, []).append(min(reversed(options), key=lambda option: option[0]))
    return ending[-1][0][1][1:-1]


@given(st.text("東京都日本人大学生熔璧のはをアメリカ1a", min_size=1, max_size=7))
def test_the_kernel_agrees_with_its_plain_twin(reader, text):
    path = plain_search(reader, text)
    words, classes, _ = reader.lattice.best(text, text, 10**6, Word)
    firsts = [(start, cls) for start, _, cls in path if cls not in (rt.ON_LATER, rt.KUN_LATER)]
    assert [(word.start, cls) for word, cls in zip(words, classes, strict=True)] == firsts


@given(st.text("東京都日本人大学生熔璧のはをアメリカ1a", min_size=1, max_size=7))
def test_the_nodes_over_each_character_share_all_the_probability(reader, text):
    nodes = reader.lattice.graph(text, text, 10**6, 1e-9)
    for at in range(len(text)):
        assert sum(node[5] for node in nodes if node[1] <= at < node[2]) == pytest.approx(1, abs=1e-3)
