"""Reading accuracy, segmentation and speed of the reader, beside SudachiPy and pykakasi.

python -m benchmarks.readings [--split dev] [--model DIR] [--anthy FOLDER] [--paper]
"""

import argparse
import re
import time
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from pathlib import Path

from kanaseek.analyzers.reader.reader import Reader, load_reader
from kanaseek.analyzers.storage.model import Model
from kanaseek.analyzers.text.folding import GAP, KANJI, fold, to_hiragana
from kanaseek.trainers.reader.corpus import Annotated, parse_sentence
from kanaseek.trainers.shipped.readings import training_sentences

from . import fujisaki
from .anthy import read_examples
from .common import data_file, print_table, read_tsv

Words = Sequence[Sequence]  # each starts with its surface and its reading
_KANJI = re.compile(f"[{KANJI}]")
_STEM = re.compile(f"[{KANJI}ァ-ヺー]{{2}}")


def text_of(words: Words) -> str:
    return "".join(word[0] for word in words)


def offsets(words: Words) -> list[int]:
    return list(accumulate((len(word[0]) for word in words), initial=0))


def pieces(gold: Words, found: Words) -> list[tuple[str, str, str]]:
    """Text, right reading and found reading, between the boundaries that both share."""
    text, sides = text_of(gold), [(offsets(words), words) for words in (gold, found)]
    result = []
    for start, end in pairwise(sorted(set(sides[0][0]) & set(sides[1][0]))):
        right, given = (
            to_hiragana(fold("".join(w[1] for w in words[cuts.index(start) : cuts.index(end)]))).replace(
                GAP, ""
            )
            for cuts, words in sides
        )
        result.append((text[start:end], right, given))
    return result


def reading_accuracy(corpus: list[list[Annotated]], read: Callable[[str], Words]) -> float:
    counted = [
        (len(_KANJI.findall(text)), right == given)
        for gold in corpus
        for text, right, given in pieces(gold, read(text_of(gold)))
    ]
    return sum(kanji for kanji, is_right in counted if is_right) / sum(kanji for kanji, _ in counted)


def unit_cuts(words: Words, starts_phrase: Sequence[bool]) -> set[int]:
    """The paper's cuts: before a phrase, and between two words that meet in kanji or katakana."""
    text = text_of(words)
    inner = zip(offsets(words)[1:-1], starts_phrase[1:], strict=True)
    return {cut for cut, is_phrase in inner if is_phrase or _STEM.fullmatch(text[cut - 1 : cut + 1])}


def segmentation(corpus: list[list[Annotated]], reader: Reader) -> tuple[int, int, int]:
    """The paper's e, f and g: right cuts, extra cuts and missed cuts."""
    right = extra = missed = 0
    for gold in corpus:
        words, classes = reader.classify(text_of(gold))
        wanted = unit_cuts(gold, [word.starts_phrase for word in gold])
        found = unit_cuts(words, reader.phrase_starts(words, classes))
        right, extra, missed = right + len(wanted), extra + len(found - wanted), missed + len(wanted - found)
    return right, extra, missed


def peers() -> dict[str, Callable[[str], Words]]:
    import pykakasi
    import sudachipy

    sudachi, kakasi = sudachipy.Dictionary().tokenizer(), pykakasi.kakasi()
    return {
        "SudachiPy": lambda text: [(m.surface(), m.reading_form()) for m in sudachi.tokenize(text)],
        "pykakasi": lambda text: [(item["orig"], item["hira"]) for item in kakasi.convert(text)],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--model")
    parser.add_argument("--anthy", type=Path, help="also read everyday text, from Anthy's folder `corpus`")
    parser.add_argument("--paper", action="store_true", help="add Fujisaki's method alone, part by part")
    options = parser.parse_args()
    corpus = [parse_sentence(row["sentence"]) for row in read_tsv(f"sentences_{options.split}.tsv")]
    texts = [text_of(gold) for gold in corpus]
    reader = Model(options.model).part(load_reader)
    systems = {"kanaseek": reader.read, **peers()}
    if options.paper:
        parts = fujisaki.readers(training_sentences(data_file("sentences_train.tsv").parent))
        systems |= {name: part.read for name, part in parts}
    corpora = {"encyclopedia": corpus}
    if options.anthy:
        corpora["everyday"] = read_examples(options.anthy, options.split)
    seconds = dict.fromkeys(systems, float("inf"))
    for _ in range(7):  # in turns, so that a busy machine slows all alike
        for name, read in systems.items():
            started = time.process_time()
            for text in texts:
                read(text)
            seconds[name] = min(seconds[name], time.process_time() - started)
    characters = sum(map(len, texts))
    print_table(
        ("reader", *corpora, "characters a second"),
        (
            (
                name,
                *(f"{reading_accuracy(gold, read):.2%}" for gold in corpora.values()),
                f"{characters / seconds[name]:,.0f}",
            )
            for name, read in systems.items()
        ),
    )
    right, extra, missed = segmentation(corpus, reader)
    print()
    print_table(
        ("cuts", "extra", "missed", "segmentation"),
        [(right, extra, missed, f"{1 - (extra + missed) / right:.2%}")],
    )


if __name__ == "__main__":
    main()
