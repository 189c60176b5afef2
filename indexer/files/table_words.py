"""The words of `table_words.tsv`, which tell headings, totals and remarks from rows."""

import unicodedata
from functools import cache
from pathlib import Path


def squeezed(text: str) -> str:
    """`合　計` is 合計, and `Grand Total` is grandtotal."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


@cache
def table_words(role: str) -> frozenset[str]:
    lines = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()
    return frozenset(squeezed(line.partition("\t")[2]) for line in lines if line.startswith(f"{role}\t"))
