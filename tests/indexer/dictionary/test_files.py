"""Telling a kuromoji user dictionary from Solr synonyms, when both are lines with commas."""

import pytest

from kanaseek import DictionaryEntry, InputError
from kanaseek.indexer.dictionary.files import DictionaryFile


@pytest.fixture
def read(tmp_path):
    def read(*lines, format=None):
        path = tmp_path / "words.txt"
        path.write_text("\n".join(lines), "utf-8")
        file = DictionaryFile(path, format)
        assert file.problems == []
        return [incoming.entry for incoming in file.incoming]

    return read


@pytest.mark.parametrize("tag", ["カスタム名詞", "名詞-固有名詞", "brand"])  # custom noun, proper noun
def test_a_tag_is_never_a_synonym(read, tag):
    entries = read(f"iPhone,iPhone,iPhone,{tag}", f"iPad,iPad,ipad,{tag}")
    assert [entry.words for entry in entries] == [("iPhone", "iPhone"), ("iPad", "ipad")]


def test_a_reading_that_is_not_kana_is_a_spelling(read):
    lines = ["朝日,朝日,アサヒ,名詞", "東芝,東芝,TOSHIBA,名詞", "日立,日立,*,名詞", "☆,☆,ホシ,記号"]
    assert read(*lines) == [
        DictionaryEntry(("朝日",), readings=("アサヒ",)),  # Asahi
        DictionaryEntry(("東芝",), spellings=("TOSHIBA",)),
        DictionaryEntry(("日立",)),  # Hitachi
    ]


@pytest.mark.parametrize("line", ["PC,pc,ピーシー,パソコン", "ipod,i pod,アイポッド,アイポット"])
def test_four_synonyms_keep_every_word(read, line):
    assert [entry.words for entry in read(line)] == [tuple(line.split(","))]


@pytest.mark.parametrize(
    "lines",
    [
        ["ipod,i pod,アイ ポッド,アイポッド"],
        ["tv,tv,television,telly"],
        ["朝日,朝日,アサヒ,名詞", "tv,telly", "pc,computer"],
    ],
)
def test_a_format_in_doubt_is_refused(read, lines):
    with pytest.raises(InputError, match="--format"):
        read(*lines)
    assert len(read(*lines, format="solr")) == len(lines)
