"""Whichever client is installed reaches whichever server. `.ci/run` runs this file again under client 9."""

import asyncio
import os

import elasticsearch
import pytest

import kanaseek
from tests.plugin.managed.places import PEOPLE, ask, ids

CLIENT = elasticsearch.__version__[0]


def test_the_client_is_the_one_asked_for():
    assert str(CLIENT) in os.environ.get("KANASEEK_TEST_CLIENT", "8 9").split()


def check_both_kinds(name, url, /, **place):
    with kanaseek.open_index(f"{name}-managed", fields=["name"], id_field="id", **place) as index:
        index.add(PEOPLE)
        assert index.rebuild().indexed == len(PEOPLE)
        assert [ids(hits) for hits in index.search_many(["ドヴォルザーク", "spaghetti"])] == [["3"], ["4"]]
    ask(url, "PUT", f"/{name}/_doc/1?refresh=true", {"name": "Antonín Dvořák"})
    with kanaseek.open_index(name, fields=["name"], existing=True, **place) as index:
        assert ids(index.search("ドヴォルザーク")) == ["1"]  # Dvořák


def test_the_client_that_kanaseek_makes(server_url, server_prefix):
    check_both_kinds(server_prefix, server_url, url=server_url)


def test_the_callers_client_in_a_pairing_that_elastic_supports(server_url, server_prefix):
    async def search():
        client = elasticsearch.AsyncElasticsearch(server_url)
        async with client, await kanaseek.open_async_index(server_prefix, client=client) as index:
            return await index.search("ドヴォルザーク")

    with elasticsearch.Elasticsearch(server_url) as client:
        try:
            client.cluster.health()
        except elasticsearch.ApiError:
            pytest.skip(f"client {CLIENT} does not support this server")
        check_both_kinds(server_prefix, server_url, client=client)
    assert ids(asyncio.run(search())) == ["1"]
