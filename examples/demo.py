"""Index a few thousand real people and companies in the embedded engine, and search them across scripts.

    python examples/demo.py [PATH_OF_ENAMDICT]

`make demo` sets everything up first. The names are from ENAMDICT, the property of the Electronic
Dictionary Research and Development Group, under CC BY-SA (https://www.edrdg.org/edrdg/licence.html).
"""

import os
import random
import re
import sys
from pathlib import Path

import kanaseek

CREDIT = "Names from ENAMDICT, (c) the Electronic Dictionary Research and Development Group, CC BY-SA"
HOME = Path(os.environ.get("KANASEEK_HOME") or Path(__file__).resolve().parents[1] / "build" / "demo")
# A line for a person's full name, with or without ・: アイザック・ニュートン /(h) Isaac Newton/
PERSON = re.compile(r"^([ァ-ヶー・]+) /\(h\) ([^/( ]+ [^/(]+?) ?[/(]", re.MULTILINE)
# And for a company or another body: 日本航空 [にほんこうくう] /(c) Japan Airlines/
ORGANIZATION = re.compile(r"^(\S+) (?:\[\S+\] )?/\([co]\) ", re.MULTILINE)

BY_KATAKANA = ["アインシュタイン", "アーネストヘミングウェイ", "ﾆｭｰﾄﾝ ｱｲｻﾞｯｸ", "まりりん・もんろー"]
BY_ALPHABET = ["Marilyn Monroe", "Hemingway, Ernest", "einstein"]
BY_ENGLISH_OR_BANK_KANA = ["Waseda University", "Toyota Motor Corporation", "ﾆﾎﾝｺｳｸｳ(ｶ", "ｶ)ﾐﾂｲｽﾐﾄﾓｷﾞﾝｺｳ"]


def read_people(dictionary: str) -> list[tuple[str, str]]:
    """Pairs of katakana and its spelling in the alphabet."""
    pairs = PERSON.findall(dictionary)
    people = sorted({latin: kana for kana, latin in pairs}.items())
    random.Random(0).shuffle(people)
    return [(kana, latin) for latin, kana in people]


def show(index_name: str, names: list[str], queries: list[str]) -> None:
    with kanaseek.open_index(index_name, fields=["name"], home=HOME) as index:
        index.rebuild({"name": name} for name in dict.fromkeys(names))
        print(f"\n{index_name}: {index.count():,} names, such as {names[-1]}")
        for query in queries:
            print(f"\n  {query}")
            hits = index.search(query, size=3)
            print("\n".join(f"    {hit.score:.2f}  {hit.source['name']}" for hit in hits) or "    no hits")


def main(path: str = "/usr/share/edict/enamdict") -> None:
    dictionary = Path(path).read_bytes().decode("euc_jp", "replace")
    people = read_people(dictionary)
    if not people:
        sys.exit(f"{path} has no full names in katakana; give the EUC-JP file enamdict")
    print(f"{CREDIT}.\nEach index holds the names in one script only.")
    show("demo-alphabet", [latin for _, latin in people], BY_KATAKANA)
    show("demo-katakana", [kana for kana, _ in people], BY_ALPHABET)
    show("demo-companies", ORGANIZATION.findall(dictionary), BY_ENGLISH_OR_BANK_KANA)
    command = Path(sys.executable).with_name("kanaseek")
    print(f"\nTry your own:\n  {command} search ニュートン --index demo-alphabet --home {HOME}")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    try:
        main(*sys.argv[1:2])
    except (OSError, kanaseek.KanaseekError) as error:
        sys.exit(f"demo: {error}")
