"""Every speed target, each beside its peer in the same run. Run it on a quiet machine.

python -m benchmarks.speed [--url URL] [--names N] [--only PART ...]

The rows for Elasticsearch need --url, and load a million names into it twice.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

import kanaseek
from kanaseek._searcher import Searcher
from kanaseek.analyzers.matching.matcher import Overrides
from kanaseek.analyzers.storage.model import Model
from kanaseek.analyzers.storage.vocabulary import Vocabulary
from kanaseek.analyzers.text.names import Name
from kanaseek.trainers.transliteration.table import train_joint

from . import dictionary, made_people, scale
from .common import indexed, print_table, sample
from .held_out import training_words
from .lists import read_task
from .peers import Phonetisaurus, refuse_slow_server, romanize, train_phonetisaurus
from .tasks import pairs_of

Row = tuple[str, str, str, str]  # the measure, ours, the peer's, and how they compare

_NAMES, _MILLION = 100_000, 1_000_000
_ROUNDS = 5
_COMPANIES = 500
_COMPANY_TASKS = (("english", "japanese"), ("japanese", "english"), ("japanese", "transfer"))
_SEARCH = [
    sys.executable,
    "-m",
    "kanaseek",
    "search",
    "--index",
    scale.index_name(_NAMES),
    "--home",
    scale.HOME,
]


def _row(measure: str, ours: float, peer: float, unit: str = "ms") -> Row:
    times = 1000 if unit == "ms" else 1
    return (
        measure,
        f"{ours * times:.2f} {unit}",
        f"{peer * times:.2f} {unit}",
        f"{peer / ours:.1f} times as fast",
    )


def _slower(measure: str, ours: float, peer: float) -> Row:
    return *_row(measure, ours, peer)[:3], f"{ours / peer:.1f} times as long"


def _seconds(call: Callable[..., object], *arguments: object, **options: object) -> float:
    started = time.perf_counter()
    call(*arguments, **options)
    return time.perf_counter() - started


@cache
def _word_lists() -> list[list[str]]:
    """One for each round. All words are distinct, so that no cache answers."""
    words = sample(sorted({kana for kana, _ in pairs_of("names_test") if kana.isalpha()}), _ROUNDS * 600)
    return [words[number::_ROUNDS] for number in range(_ROUNDS)]


@cache
def _peer() -> Phonetisaurus:
    return train_phonetisaurus(pair[::-1] for pair in training_words())


def _beside_phonetisaurus(ours: Callable[[list[str]], float]) -> tuple[float, float]:
    """The two take turns, since a shared machine changes speed from one minute to the next."""
    times = [(ours(words), _peer().seconds_per_word(words)) for words in _word_lists()]
    return statistics.median(time for time, _ in times), statistics.median(time for _, time in times)


def _expanding(searcher: Searcher, vocabulary: Vocabulary, words: list[str]) -> float:
    return statistics.mean(
        _seconds(lambda w: searcher.plan(Name(w), vocabulary, Overrides()), word) for word in words
    )


def expansion() -> Iterator[Row]:
    for size in (_NAMES, 500_000, 2_000_000):
        searcher, vocabulary = Searcher(Model()), Vocabulary.of(made_people.many_words(size))
        ours = partial(_expanding, searcher, vocabulary)
        ours([kana for kana, _ in made_people.name_words()[:200]])
        yield _row(f"expanding one word against {size:,}; Phonetisaurus", *_beside_phonetisaurus(ours))


def embedded() -> Iterator[Row]:
    scale.build(_NAMES)
    queries = made_people.queries(5_000)

    def run(lines: list[str]) -> float:
        text = "\n".join(lines).encode()
        return _seconds(subprocess.run, [*_SEARCH, "-"], input=text, capture_output=True, check=True)

    run(queries[:1])
    times = _beside_phonetisaurus(lambda _: (run(queries) - run(queries[:1])) / len(queries))
    yield _row("a whole embedded search, through `search -`; Phonetisaurus", *times)


def companies() -> Iterator[Row]:
    """No query is asked twice, so that no cache answers."""
    words = sample(sorted({kana for kana, _ in pairs_of("names_test") if kana.isalpha()}), 3 * _COMPANIES)
    with indexed(sorted({latin for _, latin in pairs_of("names_train", "names_test")})) as open_words:
        by_word = open_words().search
        for number, (held, asked) in enumerate(_COMPANY_TASKS):
            documents, pairs, _ = read_task(f"companies:{held}:{asked}", "test", _COMPANIES)
            with indexed(documents) as open_companies:
                by_name, both = open_companies().search, zip(pairs, words[number::3], strict=False)
                times = [(_seconds(by_name, name), _seconds(by_word, word)) for (name, _), word in both]
            ours, peer = map(statistics.median, zip(*times[len(times) // 5 :], strict=True))
            yield _slower(f"companies, {held} ← {asked}; one rare katakana word", ours, peer)


def cold() -> Iterator[Row]:
    scale.build(_NAMES)
    commands = [*_SEARCH, made_people.queries(1)[0]], [sys.executable, "-c", "import numpy"]
    runs = [
        [_seconds(subprocess.run, c, capture_output=True, check=True) for c in commands] for _ in range(21)
    ]
    ours, peer = (statistics.median(times) for times in zip(*runs, strict=True))
    yield _slower("`kanaseek search` from a cold start; `import numpy`", ours, peer)


def training() -> Iterator[Row]:
    pairs = [pair for pair in training_words() if all(map(str.isalpha, pair))][::3]
    peer = train_phonetisaurus((pair[::-1] for pair in pairs), fresh=True).training_seconds
    yield _row(
        f"training the joint model on {len(pairs):,} pairs; Phonetisaurus",
        _seconds(train_joint, pairs),
        peer,
        "s",
    )


def batch() -> Iterator[Row]:
    yield "a batch of searches on two cores; one core", "", "", f"{scale.batch_speedup():.2f} times as fast"


def user_dictionary() -> Iterator[Row]:
    for kind, entries in dictionary.DICTIONARIES.items():
        with tempfile.TemporaryDirectory() as folder:
            times = dictionary.measure(folder, entries())
        without, with_it = dictionary.means(times[dictionary.ALL])
        measure = f"a search with a dictionary of {dictionary.ENTRIES:,} {kind}; with none"
        yield *_row(measure, with_it, without)[:3], f"{with_it / without - 1:.1%} slower"


def server(url: str, count: int) -> Iterator[Row]:
    from elasticsearch import Elasticsearch

    refuse_slow_server(url)
    ours, plain = scale.bulk_rates(url, [latin for _, latin in made_people.people(count)])
    yield (
        f"indexing {count:,} names; the plain bulk helper",
        f"{ours:,.0f} a second",
        f"{plain:,.0f} a second",
        f"{ours / plain:.0%} of its rate",
    )
    with Elasticsearch(url) as client:
        yield from server_search(url, client, "as loaded", count)
        both = [scale.BULK_INDEX, scale.PLAIN_INDEX]  # a fuzzy match walks the terms of every segment
        client.options(request_timeout=600).indices.forcemerge(index=both, max_num_segments=1)
        client.indices.refresh(index=both)
        yield from server_search(url, client, "merged to one segment", count)


def server_search(url: str, client, state: str, count: int) -> Iterator[Row]:
    def match(query: str, **options: str) -> None:
        client.search(index=scale.PLAIN_INDEX, query={"match": {"name": {"query": query, **options}}})

    people = [(kana, latin, romanize(kana)) for kana, latin in made_people.people(min(count // 100, 7_000))]
    with kanaseek.open_index(scale.BULK_INDEX, url=url, home=scale.HOME) as index:
        times = [
            (_seconds(index.search, kana), _seconds(match, latin), _seconds(match, romaji, fuzziness="AUTO"))
            for kana, latin, romaji in people
        ]
    warm = times[len(times) * 5 // 7 :]
    ours, plain, fuzzy = (statistics.quantiles(side, n=100) for side in zip(*warm, strict=True))
    measure = f"a whole search on Elasticsearch over {count:,} names {state}"
    yield _slower(f"{measure}, median; a plain match of the right spelling", ours[49], plain[49])
    yield _row(f"{measure}, median; a fuzzy match", ours[49], fuzzy[49])
    yield _row(f"{measure}, 99th percentile; a fuzzy match", ours[98], fuzzy[98])


PARTS = {
    part.__name__: part for part in (expansion, embedded, companies, cold, batch, training, user_dictionary)
}


def rows(names: Sequence[str], url: str | None, count: int) -> Iterator[Row]:
    for name in names:
        if name != "server":
            yield from PARTS[name]()
        elif url:
            yield from server(url, count)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--url", help="an Elasticsearch server")
    parser.add_argument("--only", nargs="+", choices=[*PARTS, "server"], default=[*PARTS, "server"])
    parser.add_argument("--names", type=int, default=_MILLION, help="how many to load into the server")
    options = parser.parse_args()
    print_table(
        ["measure; peer", "kanaseek", "peer", "ratio"], rows(options.only, options.url, options.names)
    )


if __name__ == "__main__":
    main()
