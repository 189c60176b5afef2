"""Suggestions from indexes that others write: as they are, enriched, and through the async API."""

import asyncio

import pytest

import kanaseek
from tests.plugin.cluster.own_index import create, open_existing
from tests.plugin.suggesting.names import ROWS, UNFINISHED, first_suggestions, names


@pytest.mark.parametrize("kind", ["text", "keyword"])
def test_an_existing_index_needs_no_special_field(server_url, server_prefix, kind):
    create(server_url, server_prefix, {"name": {"type": kind}}, ROWS)
    with open_existing(server_prefix, server_url, "name") as index:
        assert first_suggestions(index) == UNFINISHED
        assert names(index.suggest("Jean", order_by="sales")) == ["Jean-Paul Sartre", "Jean Piaget"]
        assert names(index.suggest("Jean", filters={"sales": {"lt": 4}})) == ["Jean Piaget"]
        assert index.suggest("") == []


@pytest.mark.parametrize("kind", ["text", "keyword", "enriched"])
def test_a_prefix_of_many_words_is_asked_for(server_url, server_prefix, kind):
    rows = [{"name": f"Moz{ending}"} for ending in ("art", "er", "ley", "gov", "ul", "ick", "ambique")]
    if kind == "enriched":
        enricher = kanaseek.Enricher(["name"])
        create(server_url, server_prefix, enricher.mapping, map(enricher.enrich, rows))
    else:
        create(server_url, server_prefix, {"name": {"type": kind}}, rows)
    with open_existing(server_prefix, server_url, "name") as index:
        assert len(index.suggest("moz")) == len(rows)


def test_an_enriched_index_is_asked_by_its_terms(server_url, server_prefix):
    enricher = kanaseek.Enricher(["name"])
    create(server_url, server_prefix, enricher.mapping, [enricher.enrich(row) for row in ROWS])
    with open_existing(server_prefix, server_url) as index:
        assert first_suggestions(index) == UNFINISHED


def test_the_async_index_suggests_as_the_plain_one():
    async def run():
        async with await kanaseek.open_async_index("people", fields=["name"], id_field="id") as index:
            await index.add(ROWS)
            return await index.suggest("Jean", size=1, order_by="sales", highlight=False)

    [hit] = asyncio.run(run())
    assert (hit.source["name"], hit.highlights) == ("Jean-Paul Sartre", None)
