"""Show people why two names matched."""

from typing import Any

from .output import harmless, print_table


def print_explanation(title: str, explanation: dict[str, Any]) -> None:
    print("\n" + harmless(title))
    rows = [
        [
            " ↔ ".join("·".join(filter(None, side)) for side in zip(*link["pieces"], strict=True)),
            link["source"],
            link["odds"],
        ]
        for link in explanation["links"]
    ]
    if rows:
        print_table(["pieces", "source", "log odds"], rows, limit=None)
    evidence = [
        [
            " ↔ ".join(filter(None, (item["query"], item["document"]))),
            item["role"] or "",
            item["reason"],
            item["weight"],
        ]
        for item in explanation["evidence"]
    ]
    if evidence:
        print()
        print_table(["words", "role", "evidence", "adds"], evidence, limit=None)
    if origin := explanation["origin"]:
        print(harmless(f"guessed origin: {origin['language']} ({origin['probability']:.0%})"))
    if words := [*explanation["unmatched"]["query"], *explanation["unmatched"]["document"]]:
        print(harmless(f"unmatched: {', '.join(words)}"))
