"""Search from asyncio. Needs `pip install 'elasticsearch[async]'`.

Run: python examples/async_search.py URL NEW_INDEX_NAME
"""

import asyncio
import sys

from elasticsearch import AsyncElasticsearch

import kanaseek


async def main(url: str, name: str) -> None:
    async with (
        AsyncElasticsearch(url) as client,
        await kanaseek.open_async_index(name, fields=["name"], client=client) as index,
    ):
        await index.add([{"name": "Antonín Dvořák"}])
        for hits in await asyncio.gather(index.search("ドヴォルザーク"), index.search("dvorak")):
            print(hits[0].source["name"])


asyncio.run(main(*sys.argv[1:]))
