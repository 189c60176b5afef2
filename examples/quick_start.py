"""Find a name by its katakana, in the embedded engine. Run: python examples/quick_start.py"""

import kanaseek

index = kanaseek.open_index("composers", fields=["name"], id_field="id")
index.add([{"id": 1, "name": "Antonín Dvořák"}, {"id": 2, "name": "Claude Debussy"}])
for hit in index.search("ドヴォルザーク"):
    print(hit.id, round(hit.score, 2), hit.source["name"])
