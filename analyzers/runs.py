"""Words of one script, alone and joined with their neighbours: New York is also one word."""

from .accents import marked
from .limits import MAX_WORD_CHARS
from .names import LATIN, Name

Run = tuple[str, int, int]  # the text, where it starts in `Name.chars`, and how many words it joins

MOST_JOINED = 3


def runs(name: Name, script: int) -> list[Run]:
    """Latin words keep their accent marks."""
    found: list[Run] | None = name.memo.get(script)
    if found is None:
        found = []
        open_runs: list[Run] = []
        for token in name.tokens:
            if token.script != script or len(token.text) > MAX_WORD_CHARS:
                open_runs = []
                continue
            word = marked(name, token) if script == LATIN else token.text
            open_runs = [
                (text + word, start, words + 1)
                for text, start, words in open_runs
                if words < MOST_JOINED and len(text) + len(word) + words <= MAX_WORD_CHARS
            ]
            open_runs.append((word, token.start, 1))
            found += open_runs
        name.memo[script] = found
    return found


def words_of(name: Name, run: Run) -> list[str]:
    text, start, _ = run
    return [token.text for token in name.tokens if start <= token.start < start + len(text)]
