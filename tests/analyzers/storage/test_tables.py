import math

import marisa_trie
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek import ModelError
from kanaseek.analyzers.storage.tables import open_table, pack_table
from kanaseek.analyzers.storage.vocabulary import Segment, Vocabulary

DATA = pack_table(
    "toy", 2, {"numbers": np.arange(6).reshape(2, 3), "words": marisa_trie.Trie(["a"])}, {"n": 1}
)


def test_a_table_opens_whole(tmp_path):
    (tmp_path / "toy").write_bytes(DATA)
    table = open_table(tmp_path / "toy", "toy", 3)
    assert (table.version, table.meta, list(table.trie("words"))) == (2, {"n": 1}, ["a"])
    assert table.array("numbers").tolist() == [[0, 1, 2], [3, 4, 5]]


@pytest.mark.parametrize(
    ("data", "kind", "version", "message"),
    [
        (b"", "toy", 2, "damaged"),
        (DATA[:-1], "toy", 2, "checksum"),
        (DATA[:-1] + b"!", "toy", 2, "checksum"),
        (DATA, "other", 2, "holds a toy table"),
        (DATA, "toy", 1, "upgrade kanaseek"),
    ],
    ids=["empty", "cut", "changed", "kind", "newer"],
)
def test_a_wrong_table_is_refused_by_name(tmp_path, data, kind, version, message):
    (tmp_path / "mine.ksk").write_bytes(data)
    with pytest.raises(ModelError, match=f"mine.ksk.*{message}"):
        open_table(tmp_path / "mine.ksk", kind, version)


@given(st.sets(st.text("abz", min_size=1, max_size=5)))
def test_the_node_trie_holds_exactly_the_words(words):
    nodes = Segment.build([*words, "~サバ"]).latin.tolist()

    def below(node, prefix):
        first, _, lengths, label = nodes[node]
        found = [prefix] if lengths & 1 else []
        for child in range(first, first + (label >> 8 & 255)):
            found += below(child, prefix + chr(96 + (nodes[child][3] & 255)))
        assert lengths == sum({1 << len(word) - len(prefix) for word in found})
        assert round(math.exp((label >> 16) / 1024)) == max(len(found), 1)
        return found

    assert below(0, "") == sorted(words)


def test_segments_are_searched_as_one():
    vocabulary = Vocabulary([Segment.build(["new"]), Segment.build(["newton", "ニュー"])])
    assert vocabulary.prefixes("newtonian") == {"new", "newton"}
    assert ("ニュー" in vocabulary, "ne" in vocabulary, vocabulary.has_prefix("ne")) == (True, False, True)
