"""MRR@10 of every method and of the peers, on every task between katakana and the alphabet.

With --url the default method also runs on that server, and so does the fuzzy peer.
"""

import argparse
from collections.abc import Callable, Sequence
from statistics import mean

import kanaseek
from kanaseek.analyzers.methods.registry import METHODS
from kanaseek.analyzers.text.names import KANA, LATIN, Name

from .common import indexed, print_table, reciprocal_rank
from .held_out import held_out_model, training_words
from .peers import fuzzy_search, train_phonetisaurus
from .tasks import Query, Task, all_tasks, pairs_of

Search = Callable[[Query], Sequence[str]]


def searching(index: kanaseek.Index) -> Search:
    def search(query: Query) -> list[str]:
        hits = index.search(query.text, size=10 + len(query.also_right), min_score=0)
        return [hit.source["name"] for hit in hits]

    return search


def measure(task: Task, search: Search) -> float:
    return mean(reciprocal_rank(search(query), query.answer, query.also_right) for query in task.queries)


def phonetisaurus_search(task: Task) -> Search:
    """Look up each word's 50 best spellings. A document earns 1 / rank for each word that it has."""
    to_kana = "reversed" in task.name
    model = train_phonetisaurus(pair if to_kana else pair[::-1] for pair in training_words())
    script = LATIN if to_kana else KANA
    spellings = model.spell(
        {t.text for query in task.queries for t in Name(query.text).tokens if t.script == script}
    )
    postings: dict[str, list[tuple[str, int]]] = {}
    for document in task.documents:
        name = Name(document)
        for word in {name.chars, *(token.text for token in name.tokens)}:
            postings.setdefault(word, []).append((document, len(name.tokens)))

    def search(query: Query) -> list[str]:
        scores: dict[str, float] = {}
        for token in Name(query.text).tokens:
            earned: dict[str, float] = {}
            for rank, spelling in enumerate(spellings.get(token.text, ()), 1):
                for document, words in postings.get(spelling, ()):
                    earned.setdefault(document, 1 + 1 / rank - words / 1e4)
            for document, score in earned.items():
                scores[document] = scores.get(document, 0) + score
        return sorted(scores, key=scores.__getitem__, reverse=True)

    return search


def absent_names(url: str | None) -> tuple[float, float]:
    """Index every second person and ask for all of them, at the default threshold."""
    people = pairs_of("people")
    with indexed([latin for _, latin in people[::2]], url) as open_index:
        answers = open_index().search_many(kana for kana, _ in people)
    names = [[hit.source["name"] for hit in hits] for hits in answers]
    found = mean(latin in hits for (_, latin), hits in zip(people[::2], names[::2], strict=True))
    return found, mean(map(bool, names[1::2]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--url", help="an Elasticsearch server")
    parser.add_argument("--methods", nargs="+", default=["default", "joint", *METHODS, "phonetisaurus"])
    options = parser.parse_args()
    tasks, table = all_tasks(), {}
    for task in tasks:
        model = held_out_model() if task.held_out else None
        row = table[task.name] = {}
        with indexed(task.documents) as open_index:
            for method in options.methods:
                if method == "phonetisaurus":
                    row["Phonetisaurus, 50 best"] = measure(task, phonetisaurus_search(task))
                else:
                    row[method] = measure(task, searching(open_index(model=model, method=method)))
        if options.url:
            with indexed(task.documents, options.url) as open_index:
                row["default, on Elasticsearch"] = measure(task, searching(open_index(model=model)))
            with fuzzy_search(options.url, task.documents) as fuzzy:
                row["romanize + fuzzy match"] = measure(task, lambda query: fuzzy(query.text))
    methods = list(table[tasks[0].name])
    print_table(
        ["method", *table], [[method, *(row[method] for row in table.values())] for method in methods]
    )
    print()
    engines = {"embedded": None} | ({"Elasticsearch": options.url} if options.url else {})
    print_table(
        ["absent names", "found", "false alarms"], [[n, *absent_names(u)] for n, u in engines.items()]
    )


if __name__ == "__main__":
    main()
