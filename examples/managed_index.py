"""The life of an index that kanaseek manages.

Run: python examples/managed_index.py [URL [NAME]]. With no URL it uses the embedded engine.
"""

import sys

import kanaseek

url = sys.argv[1] if len(sys.argv) > 1 else None
name = sys.argv[2] if len(sys.argv) > 2 else "kanaseek-example"
if name in kanaseek.list_indexes(url=url):
    sys.exit(f"there is an index {name!r} already, and this example would drop it; give another name")

ROWS = [
    {"id": "1", "name": "Antonín Dvořák", "aliases": ["Anton Dvorak"], "life": {"born": 1841}},
    {"id": "2", "name": "Clara Schumann", "aliases": ["Clara Wieck"], "life": {"born": 1819}},
    {"id": "3", "name": "Robert Schumann", "aliases": [], "life": {"born": 1810}, "town": "Zwickau"},
]

with kanaseek.open_index(name, fields=["name^2", "aliases"], id_field="id", url=url) as index:
    print(index.add(ROWS))

    for hit in index.search("シューマン", filters={"life.born": {"gt": 1815}}, highlight=True):
        print(hit.source["name"], [part.text[part.start : part.end] for part in hit.highlights or ()])

    index.update("3", {"aliases": ["Florestan"]})
    index.delete("1")
    index.rebuild(fields=["name^2", "aliases", "town"])  # searches go on meanwhile

    queries = ["フロレスタン", "Zwickau", "ドヴォルザーク"]
    for query, hits in zip(queries, index.search_many(queries), strict=True):
        print(query, [hit.id for hit in hits])

    index.drop()
