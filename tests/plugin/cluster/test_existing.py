"""Indexes that kanaseek only reads: as they are, enriched, and through the async API."""

import asyncio
import runpy
import sys
from pathlib import Path

import pytest

import kanaseek
from tests.plugin.cluster.own_index import (
    create,
    create_with_plugins,
    open_existing,
    skip_unless_elasticsearch,
)
from tests.plugin.managed.places import ask, ids

NAMES = [
    "Antonín Dvořák",
    "Smith, John",
    "Jean-Paul Sartre",
    "ジョン・レノン",  # John Lennon
    "夏目漱石",  # Natsume Sōseki
    "スパゲッティ",  # spaghetti
]
FINDS = {
    "ドヴォルザーク": "0",
    "スミス": "1",
    "paul": "2",
    "Lennon": "3",
    "natsume": "4",
    "スパゲティー": "5",
}
TYPES = {kind: {"type": "text", "analyzer": kind} for kind in ("standard", "simple", "whitespace", "keyword")}
TYPES["raw"] = {"type": "keyword"}


@pytest.fixture
def people(server_url, server_prefix):
    documents = [{"name": name, "born": 1800 + id, "job": f"job {id}"} for id, name in enumerate(NAMES)]
    create(server_url, server_prefix, {"name": {"type": "text", "fields": TYPES}}, documents)
    return server_prefix


def test_every_analyzer_is_respected(server_url, people):
    for kind in TYPES:
        with open_existing(people, server_url, f"name.{kind}") as index:
            firsts = [ids(hits)[:1] for hits in index.search_many(FINDS)]
            assert (kind, firsts) == (kind, [[id] for id in FINDS.values()])
            assert index.search(" ".join(["ジョン スミス"] * 32), min_score=0)  # John Smith, at the limit


def test_open_spellings_do_not_crowd_out_a_known_word(server_url, server_prefix):
    create(server_url, server_prefix, {}, [{"name": "Kalmykov"}])
    with open_existing(server_prefix, server_url, "name") as index:
        assert ids(index.search("カルミコフ")) == ["0"]  # Kalmykov, though Karmikov is the likelier guess


def test_ascii_folding(server_url, server_prefix):
    folding = {"analysis": {"analyzer": {"f": {"tokenizer": "standard", "filter": ["asciifolding"]}}}}
    mapping = {"n": {"type": "text", "analyzer": "f"}}
    create_with_plugins(server_url, server_prefix, mapping, [{"n": NAMES[0]}], folding)
    with open_existing(server_prefix, server_url, "n") as index:
        assert ids(index.search("ドヴォルザーク")) == ["0"]  # Dvořák


def test_commands_only_read(cli, proxy, people, home):
    flags = ["--index", people, "--url", proxy.url]
    assert "kanaseek sync" in cli("search", "x", *flags).err
    assert "no searchable field" in cli("sync", *flags, "--field", "nome").err
    assert cli("sync", *flags, "--field", "name", "--json").json["documents"] == len(NAMES)
    assert not cli("dict", "add", "ヌヌヌ", "Sartre", *flags).status  # a made-up word
    for path in home.glob("synced/*/*/cache/*"):
        path.write_bytes(b"damaged")
    assert cli("search", "ヌヌヌ", *flags, "--json").json["hits"][0]["id"] == "2"
    for command in (["drop"], ["delete", "1"], ["rebuild"]):
        assert "never writes" in cli(*command, *flags).err
    reads = ("_search", "_field_caps", "_msearch")
    assert all(r.method == "GET" or any(api in r.path for api in reads) for r in proxy.requests)
    assert not cli("sync", *flags, "--forget").status
    assert cli("search", "x", *flags).status == 1


def test_filters_highlights_and_words_since_the_sync(server_url, people):
    for field in ("name", "name.raw"):
        with open_existing(people, server_url, field) as index:
            [hit] = index.search("スミス", filters={"job": "job 1", "born": {"gt": 1800}}, highlight=True)
            assert [(part.field, part.start, part.end) for part in hit.highlights] == [
                ("name", 0, 5)
            ]  # Smith
            assert not index.search("スミス", filters={"born": [1800, 1802]})
            ask(server_url, "PUT", f"/{people}/_doc/new?refresh=true", {"name": "Robert Miller"})
            assert ids(index.search("ロバート・ミラー")) == ["new"]  # Robert Miller
            ask(server_url, "DELETE", f"/{people}/_doc/new?refresh=true")


def test_a_filter_reaches_values_past_ignore_above(server_url, server_prefix):
    short, long, longer = (
        "cook",
        "head cook of the royal household",
        "former head cook of the royal household",
    )
    job = {"type": "text", "fields": {"raw": {"type": "keyword", "ignore_above": 10}}}
    documents = [{"name": "Smith", "job": job} for job in (short, long, longer, ["maid", long])]
    create(server_url, server_prefix, {"job": job}, documents)
    with open_existing(server_prefix, server_url, "name") as index:
        for wanted, expected in ((short, "0"), (long, "13"), ([short, longer], "02"), ([longer] * 20, "2")):
            assert sorted(ids(index.search("スミス", filters={"job": wanted}))) == [*expected], wanted


def test_a_field_of_fragments_is_refused(server_url, server_prefix):
    grams = {"name": {"type": "text", "fields": {"_2gram": {"type": "text"}}}}  # as search_as_you_type makes
    create(server_url, server_prefix, grams, [{"name": "Smith"}])
    with pytest.raises(kanaseek.InputError, match="fragments of names; name 'name'"):
        open_existing(server_prefix, server_url, "name._2gram")


def test_nested_lists_boosts_and_pages(server_url, server_prefix):
    documents = [{"authors": [{"name": "Jane Doe"}, {"name": "Smith"}]}, {"title": "Smith"}]
    create(server_url, server_prefix, {"authors": {"type": "nested"}}, documents)
    for fields, order in ((["title^2", "authors.name"], "10"), (["title", "authors.name^2"], "01")):
        with open_existing(server_prefix, server_url, *fields) as index:
            assert [ids(index.search("スミス", size=1, offset=n))[0] for n in (0, 1)] == [*order]  # Smith


def test_enriched_actions():
    enricher = kanaseek.Enricher(["name", "author.name"])
    untouched = [{"_op_type": "delete", "_id": 1}, {"_op_type": "update", "doc": {"author": {"age": 3}}}]
    assert list(enricher.enrich_actions(untouched)) == untouched
    whole, partial = enricher.enrich_actions(
        [{"_source": {"name": "Dvořák"}}, {"_op_type": "update", "doc": {"author": []}}]
    )
    assert "dvorak" in whole["_source"]["kanaseek"]["terms"]["name"]
    assert partial["doc"]["kanaseek"] == {"terms": {"author/name": []}}


def test_an_enriched_index_names_its_own_fields(server_url, server_prefix):
    enricher = kanaseek.Enricher(["name"])
    create(server_url, server_prefix, enricher.mapping, [enricher.enrich({"name": name}) for name in NAMES])
    with open_existing(server_prefix, server_url) as index:
        assert [hits[0].source for hits in index.search_many(FINDS)] == [{"name": name} for name in NAMES]


def test_the_callers_async_client_and_a_free_loop(proxy, people):
    from elasticsearch import AsyncElasticsearch
    from opensearchpy import AsyncOpenSearch

    async def rows():
        yield {"id": "0", "name": NAMES[0]}

    async def main():
        with open_existing(people, proxy.url, "name") as plain:
            is_opensearch = "OpenSearch" in type(plain._synced.connection.client).__name__
        async with (AsyncOpenSearch if is_opensearch else AsyncElasticsearch)(proxy.url) as client:
            options = {"fields": ["name"], "id_field": "id", "client": client}
            managed = await kanaseek.open_async_index(f"{people}-m", **options)
            await managed.add(rows())
            for index in (managed, await kanaseek.open_async_index(people, client=client)):
                async with index:
                    answers = await asyncio.gather(*(index.search("ドヴォルザーク") for _ in range(25)))
                    assert [ids(hits) for hits in answers] == [["0"]] * 25  # Dvořák
                    proxy.delay("_search", seconds=0.3)
                    slow, turns = asyncio.create_task(index.count()), 0
                    while not slow.done():
                        turns += await asyncio.sleep(0, 1)
                    assert await slow and turns > 10

    asyncio.run(main())


@pytest.mark.parametrize("example", ["existing_index", "enriched_index", "async_search"])
def test_examples(example, server_url, server_prefix, capsys, monkeypatch):
    skip_unless_elasticsearch(server_url)
    monkeypatch.setattr(sys, "argv", ["example", server_url, server_prefix])
    runpy.run_path(str(Path(__file__).parents[3] / f"examples/{example}.py"))
    assert set(capsys.readouterr().out.splitlines()) == {"Antonín Dvořák"}
