"""Normalize in your own pipeline. Run: python examples/enriched_index.py URL NEW_INDEX_NAME"""

import sys

from elasticsearch import Elasticsearch, helpers

import kanaseek

url, name = sys.argv[1:]
client = Elasticsearch(url)
enricher = kanaseek.Enricher(["name"])
client.indices.create(index=name, mappings={"properties": {"name": {"type": "text"}, **enricher.mapping}})

actions = [{"_index": name, "_id": 1, "_source": {"name": "Antonín Dvořák"}}]
helpers.bulk(client, enricher.enrich_actions(actions), refresh=True)

with kanaseek.open_index(name, existing=True, client=client) as index:
    print(index.search("ドヴォルザーク")[0].source["name"])
