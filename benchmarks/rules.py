"""Masuda and Umemura's evaluation on our data: `python -m benchmarks.rules`."""

import math
from collections.abc import Sequence

from kanaseek.analyzers.methods.alpha_beta import KIND as AB_KIND
from kanaseek.analyzers.methods.alpha_beta import VERSION as AB_VERSION
from kanaseek.analyzers.methods.alpha_beta import AlphaBeta
from kanaseek.analyzers.methods.rules import KIND, VERSION, Rules
from kanaseek.analyzers.storage.tables import Table
from kanaseek.analyzers.text.names import Name
from kanaseek.trainers.methods.alpha_beta import train_ab
from kanaseek.trainers.methods.odds import distinct_words
from kanaseek.trainers.methods.rules import Cut, Pair, frequency_cuts, halving_cuts, pack_rules
from kanaseek.trainers.sources.origins import english_loanwords

from .common import print_table, read_tsv, sample

PAPER_NAMES, PAPER_LOANWORDS = 31_847, 6_171
# Precision, spelling coverage and reading coverage, from the paper's tables 7 and 9.
PAPER = {
    ("names", "frequency"): (80, 84, 48.8),
    ("names", "halving"): (68, 98, 36.7),
    ("loanwords", "frequency"): (79, 84, 50.0),
    ("loanwords", "halving"): (61, 94, 38.3),
}
JUDGED_CUTS = 2_000


def longest_matches(rules: Rules, latin: str) -> list[str] | None:
    """Cover the word from the left with the longest rule each time, and never go back."""
    pieces = []
    while latin:
        piece = next((latin[:end] for end in range(len(latin), 0, -1) if rules.readings(latin[:end])), None)
        if piece is None:
            return None
        pieces.append(piece)
        latin = latin[len(piece) :]
    return pieces


def can_read(rules: Rules, pieces: Sequence[str], kana: str) -> bool:
    """Whether some choice among the readings of the pieces gives exactly `kana`."""
    rests = {kana}
    for piece in pieces:
        readings = rules.readings(piece)
        rests = {rest[end:] for rest in rests for end in range(1, len(rest) + 1) if rest[:end] in readings}
    return "" in rests


def agrees(judge: AlphaBeta, cut: Cut) -> bool:
    """Whether no other cut of the spelling suits the two halves of the katakana better."""
    latin = cut.prefix[0] + cut.suffix[0]
    places = range(1, len(latin))
    starts = judge.scores([cut.prefix[1]] * len(places), [latin[:place] for place in places])
    ends = judge.scores([cut.suffix[1]] * len(places), [latin[place:] for place in places])
    scores = [start + end for start, end in zip(starts, ends, strict=True)]
    return scores[len(cut.prefix[0]) - 1] >= max(scores) - 1e-9


def measure(cuts: list[Cut], test: Sequence[Pair], judge: AlphaBeta) -> tuple[int, list[float]]:
    rules = Rules(Table(pack_rules(cuts), KIND, VERSION))
    judged = sample(cuts, JUDGED_CUTS)
    covered = [(pieces, kana) for latin, kana in test if (pieces := longest_matches(rules, latin))]
    return len(rules), [
        sum(agrees(judge, cut) for cut in judged) / len(judged),
        len(covered) / len(test),
        sum(can_read(rules, pieces, kana) for pieces, kana in covered) / len(covered),
        sum(rules.odds(kana, latin) > -math.inf for latin, kana in test) / len(test),
    ]


def names(file: str) -> list[Pair]:
    return distinct_words([(Name(row["latin"]).chars, Name(row["katakana"]).chars) for row in read_tsv(file)])


def main() -> None:
    train, test = names("names_train.tsv"), names("names_test.tsv")
    spelled = {latin for latin, _ in test}
    train = [pair for pair in train if pair[0] not in spelled]  # folding accents makes a few meet
    loanwords = sample([(latin, kana) for latin, kana, _ in english_loanwords()], 1_000_000)
    learned = loanwords[:PAPER_LOANWORDS]
    spelled = {latin for latin, _ in learned}
    judge = AlphaBeta(Table(train_ab(train + learned, calibrate=False), AB_KIND, AB_VERSION))
    rows = []
    for data, pairs, reliability, held_out in (
        ("names", sample(train, PAPER_NAMES), 10, test),
        ("names", train, 10, test),
        ("loanwords", learned, 4, [pair for pair in loanwords if pair[0] not in spelled]),
    ):
        for way, cuts in (
            ("frequency", frequency_cuts(pairs, reliability)),
            ("halving", halving_cuts(pairs)),
        ):
            count, (*shares, any_chain) = measure(cuts, held_out, judge)
            cells = [f"{100 * ours:.1f} ({its})" for ours, its in zip(shares, PAPER[data, way], strict=True)]
            cells.append(f"{100 * any_chain:.1f}")
            rows.append([data, f"{len(pairs):,}", f"{len(held_out):,}", way, f"{count:,}", *cells])
    header = ["data", "trained on", "tested on", "cuts", "rules"]
    print_table([*header, "cut agreement", "spelling coverage", "reading coverage", "by any chain"], rows)


if __name__ == "__main__":
    main()
