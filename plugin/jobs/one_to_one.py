"""Give each partner to one row at most."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import NamedTuple

from ..indexer.engine.schema import Row
from .spool import Spool
from .verdicts import Candidate, Found, Thresholds, beats, rival_of


class _Claim(NamedTuple):
    row: int  # from 1
    candidate: Candidate


def one_to_one(answers: Iterable[tuple[Row, Found]], limits: Thresholds) -> Iterator[tuple[Row, Found]]:
    """The strongest claim takes a partner, and then the next strongest; of equal ones, the earlier row.

    A row loses the candidates that others took with a clearly better claim, and may be left with a sure
    one. Where it was only just beaten, the candidate stays, in doubt, so that a person decides.
    """
    with closing(Spool[tuple[Row, Found]]()) as spool:
        claims = []
        for number, (row, found) in enumerate(answers, 1):
            spool.append((row, found))
            claims += [_Claim(number, c._replace(source=None, name="", how="")) for c in found.candidates]
        claims.sort(key=lambda claim: limits.rank(claim.candidate), reverse=True)
        owners: dict[str, _Claim] = {}
        served: set[int] = set()
        for claim in claims:
            if claim.row not in served and claim.candidate.id not in owners:
                owners[claim.candidate.id] = claim
                served.add(claim.row)
        del claims, served
        for number, (row, found) in enumerate(spool, 1):
            yield row, _what_is_left(number, found, owners)


def _what_is_left(number: int, found: Found, owners: dict[str, _Claim]) -> Found:
    own, others, why_none = list[Candidate](), list[Candidate](), found.why_none
    for candidate in reversed(found.candidates):
        owner = owners.get(candidate.id)
        if owner and owner.row == number:
            own.append(candidate)
        elif owner and beats(owner.candidate, candidate):
            why_none = f"{candidate.name} went to row {owner.row}"
        else:
            others.insert(0, candidate)
    left = own + others
    if left and not own and not rival_of(left):
        left[0] = left[0]._replace(doubt=f"row {owners[left[0].id].row} has that partner")
    return Found(left, why_none, found.differs)
