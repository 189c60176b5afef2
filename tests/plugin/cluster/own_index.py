"""An application's own index, written past kanaseek."""

import json
import os
import urllib.request

import pytest

import kanaseek
from tests.plugin.managed.places import ask


def create(url, name, properties, documents, settings=None):
    """The documents get the ids 0, 1, 2..."""
    settings = {"translog.durability": "async", **(settings or {})}
    ask(url, "PUT", f"/{name}", {"mappings": {"properties": properties}, "settings": settings})
    write(url, name, dict(enumerate(documents)))


def create_with_plugins(url, name, *arguments):
    """Skips where the server lacks the analyzers, unless CI has named the one that has them."""
    try:
        create(url, name, *arguments)
    except OSError:
        if os.environ.get("KANASEEK_TEST_SERVER") == "opensearch":
            raise
        pytest.skip("this server lacks the analysis module, kuromoji or ICU")


def skip_unless_elasticsearch(url):
    from elasticsearch import ApiError, Elasticsearch

    try:
        with Elasticsearch(url) as client:
            client.cluster.health()
    except ApiError:
        pytest.skip("the examples use the Elasticsearch client")


def write(url, name, documents):
    """`documents` maps each id to a document, or to None to delete it. They are searchable at once."""
    lines = []
    for id, document in documents.items():
        lines += [{"index": {"_id": id}}, document] if document else [{"delete": {"_id": id}}]
    if lines:
        body = "".join(f"{json.dumps(line)}\n" for line in lines).encode()
        headers = {"Content-Type": "application/x-ndjson"}
        request = urllib.request.Request(f"{url}/{name}/_bulk?refresh=true", body, headers)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            request, timeout=120
        ) as answer:
            assert not json.load(answer)["errors"]


def named(*names):
    return [{"name": name} for name in names]


def open_existing(name, url, *fields, **options):
    return kanaseek.open_index(name, fields=fields or None, url=url, existing=True, **options)


def names(hits):
    return [hit.source["name"] for hit in hits]
