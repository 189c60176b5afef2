"""The user's own search, with our ranking."""

import pytest

import kanaseek
from tests.plugin.cluster.own_index import create, named, open_existing
from tests.plugin.managed.places import ask

NAMES = named("John Brown", "John Smith", "Mary Smith", "John Smith Jr.", "野村哲郎")


@pytest.mark.parametrize("kind", ["existing", "enriched", "managed"])
def test_it_ranks_as_search_does(server_url, server_prefix, kind):
    if kind == "managed":
        index = kanaseek.open_index(server_prefix, fields=["name"], url=server_url)
        index.add(NAMES)
    else:
        enricher = kanaseek.Enricher(["name"])
        contents = (enricher.mapping, map(enricher.enrich, NAMES)) if kind == "enriched" else ({}, NAMES)
        create(server_url, server_prefix, *contents)
        index = open_existing(server_prefix, server_url, "name")
    with index:
        for query, is_there in (
            ("ジョン・スミス", True),
            ("メアリー・ブラウン", False),
        ):  # John Smith, Mary Brown
            answer = ask(server_url, "POST", f"/{server_prefix}/_search", {"query": index.expand(query).dsl})
            assert len(answer["hits"]["hits"]) > 1
            hits = index.rescore(query, answer, highlight=True)
            assert hits == index.search(query, highlight=True) and bool(hits) == is_there
            assert index.rescore(query, answer["hits"]["hits"][::-1], size=1, highlight=True) == hits[:1]
        assert index.rescore("Smith", []) == []
        for wrong in (None, "Smith", {"took": 1}, NAMES, [{"_id": "1"}]):
            with pytest.raises(kanaseek.InputError, match=r"_id|_source"):
                index.rescore("Smith", wrong)
