"""One suite for every engine: a class of tests is run once with each of the two mixins here."""

import json
import urllib.request

import pytest

import kanaseek

PEOPLE = [
    {"id": "1", "name": "John Smith", "country": "GB", "born": 1841},
    {"id": "2", "name": "Jane Smith", "country": "US", "born": 1901},
    {"id": "3", "name": "Antonín Dvořák", "country": "CZ", "born": 1841},
    {"id": "4", "name": "スパゲッティ", "country": "IT", "born": -50.5},  # spaghetti
]


class Place:
    """Where a test's indexes go."""

    def __init__(self, name, url=None):
        self.name, self.url = name, url
        self.options = ["--url", url] if url else []
        self.flags = ["--index", name, *self.options]
        self.opened = []

    def open(self, suffix="", **options):
        self.opened.append(kanaseek.open_index(self.name + suffix, **{"url": self.url, **options}))
        return self.opened[-1]

    def filled(self, rows=PEOPLE, suffix="", **options):
        index = self.open(suffix, **{"fields": ["name"], "id_field": "id", **options})
        index.add(rows)
        return index

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for index in self.opened:
            index.close()


class OnEmbedded:
    @pytest.fixture
    def place(self):
        with Place("people") as place:
            yield place


class OnServer:
    @pytest.fixture
    def place(self, server_url, server_prefix):
        with Place(server_prefix, server_url) as place:
            yield place


def ids(hits):
    return [hit.id for hit in hits]


def word(number):
    """A different made-up word for each number."""
    return "q" + "".join("bdfgkmnpst"[int(digit)] + "aeiou"[int(digit) % 5] for digit in f"{number:05}")


def many(count, start=0):
    return ({"id": str(number), "name": f"{word(number)} Smith"} for number in range(start, start + count))


def write_many(path, count, start=0):
    path.write_text("".join(json.dumps(row) + "\n" for row in many(count, start)))
    return path


def ask(url, method, path, body=None):
    """One request to a server, past kanaseek."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    request = urllib.request.Request(url + path, data, {"Content-Type": "application/json"}, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
        return json.load(response)
