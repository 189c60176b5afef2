"""Katakana variants: keys beside their peers, search, compounds, and the miner.

python -m benchmarks.variants            report on variants.tsv
python -m benchmarks.variants dev        words hidden from the dictionaries, for tuning
python -m benchmarks.variants miner      precision and recall on Debian's manuals
"""

import argparse
import tempfile
import unicodedata
import zlib
from collections.abc import Callable, Iterator, Sequence
from statistics import mean

import kanaseek
from benchmarks.common import data_file, indexed, print_table, read_tsv
from kanaseek.analyzers.storage.model import shipped_model
from kanaseek.analyzers.storage.vocabulary import Segment
from kanaseek.analyzers.variants._spelling import EditPenalties
from kanaseek.analyzers.variants.keys import Variants
from kanaseek.trainers.shipped.variants import debian_texts, segmenter, training_entries
from kanaseek.trainers.variants.corpus import Corpus
from kanaseek.trainers.variants.dictionary import compile_dictionaries
from kanaseek.trainers.variants.entries import Entries
from kanaseek.trainers.variants.miner import MAX_ACCEPTED_PENALTY, MIN_COSINE, mine
from kanaseek.trainers.variants.table import Pair, flat_penalties

_MARKS = dict.fromkeys(map(ord, "ーッ\u3099\u309a")) | str.maketrans("ァィゥェォャュョ", "アイウエオヤユヨ")


def percent(flags: Sequence[bool]) -> str:
    return f"{100 * sum(flags) / max(len(flags), 1):.1f}%"


def kuromoji_stem(word: str) -> str:
    """The rule of Lucene's JapaneseKatakanaStemFilter: drop a final ー from four letters or more."""
    return word.removesuffix("ー") if len(word) >= 4 else word


def key_functions() -> Iterator[tuple[str, Callable[[str], str]]]:
    yield "kuromoji's stem rule", kuromoji_stem
    try:
        from sudachipy import Dictionary

        sudachi = Dictionary().tokenizer()
    except ImportError:
        print("Sudachi is left out: pip install sudachipy sudachidict_core")
    else:
        yield "Sudachi", lambda word: "".join(m.normalized_form() for m in sudachi.tokenize(word))
    yield "kanaseek", kanaseek.normalize


def _pairs() -> list[list[tuple[str, str]]]:
    """The pairs that are one word, and those that only look alike."""
    rows = read_tsv("variants.tsv")
    return [
        [(row["a"], row["b"]) for row in rows if row["label"] == label] for label in ("same", "different")
    ]


def shares_with_one_key(key: Callable[[str], str]) -> list[float]:
    return [mean(key(a) == key(b) for a, b in pairs) for pairs in _pairs()]


def shares_found() -> list[float]:
    with indexed(sorted({a for pairs in _pairs() for a, _ in pairs})) as open_index:
        search = open_index().search
        return [mean(a in [hit.source["name"] for hit in search(b)] for a, b in pairs) for pairs in _pairs()]


def report() -> None:
    print_table(
        ("keys", "same pairs joined", "different pairs merged"),
        [(name, *shares_with_one_key(key)) for name, key in key_functions()],
    )
    print()
    print_table(("search", "found", "look-alikes returned"), [("kanaseek", *shares_found())])


def is_hidden(word: str) -> bool:
    return zlib.crc32(word.encode()) % 4 == 0


def label(entries: Entries, a: str, b: str) -> bool | None:
    """Same if edict has both in one entry, different if they share no gloss, else unsure."""
    x, y = entries.words.get(a), entries.words.get(b)
    if not (x and y and x.senses and y.senses) or x.native or y.native:
        return None
    if not set(x.senses).isdisjoint(y.senses):
        return True
    return False if set(x.glosses()).isdisjoint(y.glosses()) else None


def bare(word: str) -> str:
    return unicodedata.normalize("NFD", word).translate(_MARKS)


def dev_pairs(entries: Entries) -> dict[str, list[Pair]]:
    """Loanwords up to two edits apart if same, one if different."""
    words = sorted(word for word, facts in entries.words.items() if facts.senses and len(word) > 2)
    trie, unit = Segment.build(words).kana, EditPenalties(flat_penalties(1))
    by_sense: dict[object, list[str]] = {}
    for word in words:
        by_sense.setdefault(entries.words[word].senses[0], []).append(word)
    same = [(a, b) for group in by_sense.values() for a in group for b in group if a < b]
    close = [(a, b) for a in words for _, b in unit.neighbours(trie, a, 1) if a < b]
    different = [pair for pair in close if label(entries, *pair) is False]
    return {
        "same": [pair for pair in same if label(entries, *pair) and unit.penalty(*pair) <= 2],
        "different by one letter": different,
        "different by ー, ッ, size or voicing": [(a, b) for a, b in different if bare(a) == bare(b)],
    }


def score_dev(entries: Entries, variants: Variants, sets: dict[str, list[Pair]]) -> None:
    rows = []
    for name, every in sets.items():
        for hidden in (1, 2):
            pairs = [pair for pair in every if sum(map(is_hidden, pair)) == hidden]
            keyed = percent([variants.key(a) == variants.key(b) for a, b in pairs])
            rows.append(
                (name, hidden, len(pairs), keyed, percent([variants.odds(*pair) > 0 for pair in pairs]))
            )
    print_table(("pairs", "hidden words", "count", "one key", "odds above 0"), rows)

    hidden_words = {word: facts for word, facts in entries.words.items() if is_hidden(word)}
    dotted = [(word, facts.dots) for word, facts in hidden_words.items() if facts.dots]
    single = [
        w for w, facts in hidden_words.items() if facts.glosses() and max(map(len, facts.glosses())) == 1
    ]
    single = [word for word in single if not hidden_words[word].native and not hidden_words[word].dots]
    cut = [dots <= {end for _, end in variants.split(word)} for word, dots in dotted]
    print()
    print_table(
        ("hidden words", "count", "share"),
        [
            ("compounds split at every dot", len(cut), percent(cut)),
            ("one-word glosses split", len(single), percent([bool(variants.split(word)) for word in single])),
        ],
    )


def dev() -> None:
    entries = training_entries(data_file("names_test.tsv").parent)
    variants = compile_dictionaries(entries.without(set(filter(is_hidden, entries.words)))).compile()
    score_dev(entries, variants, dev_pairs(entries))


def miner() -> None:
    """The dictionary labels the candidates, so the table under the miner has seen none of their words."""
    entries = training_entries(data_file("names_test.tsv").parent)
    with tempfile.TemporaryFile("w+", encoding="utf-8") as spool:
        seen = Corpus(debian_texts(), spool, str.split).counts
    base = compile_dictionaries(entries.without(seen)).compile()
    mined = mine(debian_texts(), base, segmenter(shipped_model()))

    # As in the paper, the true pairs are sought among all those up to a penalty of 12.
    trie, speller = Segment.build(seen).kana, EditPenalties(mined.penalties)
    pool = {frozenset((a, b)) for a in seen for _, b in speller.neighbours(trie, a, 12) if a != b}
    labels = {pair: label(entries, *pair) for pair in pool}
    wanted = sum(verdict is True for verdict in labels.values())
    rules = {
        "penalty alone": lambda c: c.penalty <= MAX_ACCEPTED_PENALTY,
        "penalty and context, the paper's rule": lambda c: (
            c.penalty <= MAX_ACCEPTED_PENALTY and c.cosine >= MIN_COSINE
        ),
        "`train variants`": lambda c: c.same,
        "of these, by the table's keys": lambda c: c.reason == "key",
        "of these, only by mining": lambda c: c.reason == "mined",
    }
    rows = []
    for name, accepts in rules.items():
        verdicts = [labels.get(frozenset(c[:2])) for c in mined.candidates if accepts(c)]
        right, wrong = verdicts.count(True), verdicts.count(False)
        precision, recall = 100 * right / (right + wrong), 100 * right / wanted
        scores = (precision, recall, 2 * precision * recall / (precision + recall))
        rows.append((name, *(f"{score:.1f}" for score in scores), right + wrong, verdicts.count(None)))
    print(f"{len(seen):,} words; {wanted} same and {list(labels.values()).count(False):,} different pairs\n")
    print_table(("accepted by", "precision", "recall", "F", "labelled", "unlabelled"), rows)
    only_mined = sorted((c for c in mined.candidates if c.reason == "mined"), key=lambda c: -seen[c.b])
    print("\nonly mining finds:", ", ".join(f"{c.a} = {c.b}" for c in only_mined))


if __name__ == "__main__":
    tasks = {"report": report, "dev": dev, "miner": miner}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("task", nargs="?", choices=tasks, default="report")
    tasks[parser.parse_args().task]()
