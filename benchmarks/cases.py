"""Check `cases.tsv`, the examples that must hold: `python -m benchmarks.cases [GROUP ...]`."""

import sys

from .common import indexed, read_tsv


def failures(group: str) -> tuple[list[str], int]:
    """The cases of a group that fail, and how many cases it has. Its documents share one index."""
    cases = [case for case in read_tsv("cases.tsv") if case["group"] == group]
    failed = []
    with indexed(sorted({case["document"] for case in cases})) as open_index:
        index = open_index()
        for case in cases:
            is_typed = case["want"] == "suggested"
            hits = index.suggest(case["query"], size=3) if is_typed else index.search(case["query"])
            names = [hit.source["name"] for hit in hits]
            kind, document, query, want, _ = case.values()
            if document in names[:1] if want == "not-first" else document not in names:
                shown = ", ".join(f"{hit.source['name']} {hit.score:.2f}" for hit in hits[:2])
                failed.append(f"{kind}: {query} wants {document} {want} ({shown})")
    return failed, len(cases)


def main() -> None:
    for group in sys.argv[1:] or dict.fromkeys(case["group"] for case in read_tsv("cases.tsv")):
        failed, count = failures(group)
        print(f"{group}: {count - len(failed)} of {count}", *failed, sep="\n  ")


if __name__ == "__main__":
    main()
