"""Search an index as it is. Run: python examples/existing_index.py URL NEW_INDEX_NAME"""

import sys

from elasticsearch import Elasticsearch

import kanaseek

url, name = sys.argv[1:]
client = Elasticsearch(url)
client.indices.create(index=name)  # stands for the index that you have
client.index(index=name, document={"name": "Antonín Dvořák", "born": 1841}, refresh=True)

with kanaseek.open_index(name, fields=["name"], existing=True, client=client) as index:
    print(index.search("ドヴォルザーク")[0].source["name"])

    query = {"bool": {"must": index.expand("ドヴォルザーク").dsl, "filter": {"term": {"born": 1841}}}}
    answer = client.search(index=name, query=query, size=100)
    print(index.rescore("ドヴォルザーク", answer)[0].source["name"])
