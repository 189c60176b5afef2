"""`--allow-origin` and `--public`. The other sites are only named in headers."""

import pytest

from kanaseek import InputError
from kanaseek.service.origins import parse_origin
from tests.plugin.service.running import TOKEN, Service

SHOP = {"Origin": "https://shop.example", "Sec-Fetch-Site": "cross-site"}
SIGNED = {"Authorization": f"Bearer {TOKEN}"}
ALLOWED = "Access-Control-Allow-Origin"
WRITES = [
    ("POST", "dictionary", {"headword": "ゴッホ", "spellings": ["Gogh"]}),
    ("POST", "dictionary/import", b"a,b\n"),
    ("DELETE", "dictionary?headword=a", None),
    ("PUT", "rows/9", {"name": "Gogh"}),
    ("POST", "rows", {"rows": [{"id": 9, "name": "Gogh"}]}),
    ("POST", "rows/delete", {"ids": [1]}),
    ("DELETE", "rows/1", None),
    ("GET", "rows/1", None),
]


@pytest.fixture(scope="module")
def shop(service):
    options = ["--allow-origin", "https://Shop.example:443/", "--public", "people", "--allow-writes"]
    with Service(service.home, *options, token=TOKEN) as shop:
        yield shop


def preflight(service, method, path, headers=SHOP):
    return service.ask("OPTIONS", path, None, headers | {"Access-Control-Request-Method": method})


def test_an_allowed_site_reads_answers_and_errors(shop, people):
    for reply, status in (
        (shop.get("/indexes/people/suggest", SHOP, q="Smi"), 200),
        (shop.post("/indexes/people/search", {"queries": ["Smith"]}, SHOP), 200),
        (shop.get("/match", SHOP | SIGNED, a="a", b="b"), 200),
        (shop.get("/indexes/people/suggest", SHOP), 400),
        (shop.get("/match", SHOP, a="a", b="b"), 401),
    ):
        assert (reply.status, reply.headers[ALLOWED]) == (status, SHOP["Origin"])
    asked = preflight(shop, "POST", "/match")
    assert asked.status == 204 and "Authorization" in asked.headers["Access-Control-Allow-Headers"]


@pytest.mark.parametrize(("method", "route", "body"), WRITES)
def test_it_changes_nothing_even_with_the_token(shop, people, method, route, body):
    path = f"/indexes/people/{route}"
    assert shop.ask(method, path, body, SHOP | SIGNED).refusal == (403, "other_site")
    asked = preflight(shop, method, path)
    assert asked.status == 403 and ALLOWED not in asked.headers
    assert (people.count(), list(people.dictionary)) == (4, [])


@pytest.mark.parametrize(
    "origin",
    ["http://shop.example", "https://shop.example:8443", "https://shop.example.other.example", "null"],
)
def test_a_similar_origin_stays_out(shop, people, origin):
    reply = shop.get("/indexes/people/suggest", SHOP | {"Origin": origin}, q="Smi")
    assert reply.refusal == (403, "other_site") and ALLOWED not in reply.headers


def test_only_the_searches_of_a_public_index_need_no_token(shop, people):
    assert shop.get("/indexes/people/search", q="Smith").json["hits"]
    for path in ("", "/others/search?q=a", "/people/expand?q=a", "/people/dictionary", "/people/rows/1"):
        assert shop.get(f"/indexes{path}").refusal == (401, "token")


@pytest.mark.parametrize(
    ("given", "origin"),
    [
        ("http://localhost:3000/", "http://localhost:3000"),
        ("HTTP://[::1]:80", "http://[::1]"),
        ("https://日本語.example", "https://xn--wgv71a119e.example"),
    ],
)
def test_an_origin_is_written_as_browsers_send_it(given, origin):
    assert parse_origin(given) == origin


@pytest.mark.parametrize("given", ["", "null", "localhost:3000", "https://*.example", "https://a.example:x"])
def test_what_is_no_origin_is_refused(given):
    with pytest.raises(InputError, match="not an origin"):
        parse_origin(given)
