"""Words of one script, alone and joined with their neighbours: New York is also one word."""

from .accents import marked
from .limits import MAX_WORD_CHARS
from .names import LATIN, Name

# The text, where it starts in `Name.chars`, and a bit for each place in it where two words join.
Run = tuple[str, int, int]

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
                (text + word, start, cuts | 1 << len(text))
                for text, start, cuts in open_runs
                if cuts.bit_count() + 1 < MOST_JOINED and len(text + word) + MOST_JOINED <= MAX_WORD_CHARS
            ]
            open_runs.append((word, token.start, 0))
            found += open_runs
        name.memo[script] = found
    return found


def words_of(name: Name, run: Run) -> list[str]:
    text, start, _ = run
    return [token.text for token in name.tokens if start <= token.start < start + len(text)]
