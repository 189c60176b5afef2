import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kanaseek.analyzers.errors import InputError, LimitError
from kanaseek.indexer.files import MAX_LINE_CHARS, read_lines
from kanaseek.indexer.files.lines import Text

# Smith; Suzuki Ichirō; Tanaka in hiragana; Suzuki in kanji; Yamada Tarō in half-width katakana
NAMES = ["スミス", "鈴木 一郎", "たなか", "鈴木", "ﾔﾏﾀﾞ ﾀﾛｳ"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp"]


def texts(path, **options):
    return [line.text for line in read_lines(path, **options)]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("name", NAMES)
def test_one_short_name_is_enough_to_tell_the_encoding(save, name, encoding):
    assert texts(save(f"name\r\n{name}\r\n".encode(encoding))) == ["name", name]


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp", "utf-8"])
def test_the_choice_waits_for_the_first_byte_beyond_ascii(save, encoding):
    lines = ["Smith"] * 50_000 + NAMES
    assert texts(save("\n".join(lines).encode(encoding))) == lines


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp1252") for name in ["Pérez", "Émile", "O’Brien", "Müller", "José", "Åsa Öberg", "Ñúñez"]),
        ("Иванов", "cp1251"),
        ("Dvořák", "cp1250"),
    ],
)
def test_another_code_page_is_not_taken_for_japanese(save, name, encoding):
    path = save(f"name\n{name}\n".encode(encoding))
    with pytest.raises(InputError, match=r"line 2 .*--encoding"):
        texts(path)
    assert texts(path, encoding=encoding) == ["name", name]


def test_bytes_that_are_a_name_in_two_encodings_are_a_doubt(save):
    path = save("山田".encode("euc_jp"))  # Yamada; in CP932 these bytes are ｻｳﾅﾄ, Saunato
    with pytest.raises(InputError, match=r"in doubt.*--encoding"):
        texts(path)
    assert texts(path, encoding="euc-jp") == ["山田"]


def test_windows_characters_are_read(save):
    assert texts(save("髙橋①".encode("cp932")), encoding="Shift_JIS") == ["髙橋①"]  # Takahashi, old form
    assert texts(save("スミス".encode("euc_jp") + b"\xad\xa1")) == ["スミス①"]


def test_damage_is_reported_by_line(save):
    with pytest.raises(InputError, match="line 2 is not valid utf-8"):
        texts(save("スミス\nジョン".encode() + b"\xff\n"))
    with pytest.raises(InputError, match="line 1 holds a zero byte"):
        texts(save("John\0Smith and more\n"))


def test_a_byte_order_mark_outranks_the_option(save):
    assert texts(save("スミス".encode("utf-8-sig")), encoding="cp932") == ["スミス"]


@pytest.mark.parametrize("encoding", ["klingon", "zlib", "idna", "a\0"])
def test_an_unknown_encoding_is_refused(save, encoding):
    with pytest.raises(InputError, match="unknown encoding"):
        texts(save("a"), encoding=encoding)


def test_only_line_ends_end_a_line(save):
    assert texts(save("a\u2028b\x0c\rc\r\n\nd\n\x1a")) == ["a\u2028b\x0c", "c", "", "d"]


def test_gzip_is_told_by_content_and_may_have_several_members(save):
    assert texts(save(gzip.compress(b"a\n" * 99_999) + gzip.compress(b"b\n"))) == ["a"] * 99_999 + ["b"]
    with pytest.raises(InputError, match="cut short"):
        texts(save(gzip.compress(b"a\n" * 100)[:-6]))


def test_what_cannot_be_read_is_named(save, tmp_path):
    for path, cause in [
        (tmp_path / "none", "No such file"),
        (tmp_path, "directory"),
        (save(b"%PDF-1"), "PDF"),
    ]:
        with pytest.raises(InputError, match=cause):
            texts(path)


def test_an_endless_line_is_refused_at_the_limit():
    with pytest.raises(LimitError, match=f"line 1.*{MAX_LINE_CHARS:,}"):
        list(Text(iter(lambda: b"a" * 1_000_000, None), "endless").lines())


@given(st.sampled_from(ENCODINGS), st.integers(1, 9))
def test_the_size_of_chunks_does_not_matter(encoding, size):
    data = "\r\n".join(["name", *NAMES]).encode(encoding)
    chunks = (data[start : start + size] for start in range(0, len(data), size))
    assert [line.text for line in Text(chunks, "pipe").lines()] == ["name", *NAMES]
