"""The routes answer as the commands do, and as the OpenAPI description says."""

import json
import shutil
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kanaseek
from kanaseek.service import shapes

SEARCH = "/indexes/people/search"
DVORAK = "ドヴォルザーク"


def described(shape, reply):
    """The reply's JSON, which must have the fields of `shape` and no others."""
    assert reply.status == 200, reply.body
    assert shape.model_validate(reply.json).model_dump(exclude_unset=True) == reply.json
    return reply.json


@pytest.mark.parametrize(
    ("query", "flags", "ids"),
    [
        ({"q": "すぱげてぃー"}, "", ["4"]),  # spaghetti, in hiragana
        ({"q": DVORAK, "explain": "true", "highlight": 1}, "--explain --highlight", ["3"]),
        ({"q": "jane smith", "size": 1, "min_score": 0.01}, "--size 1 --min-score 0.01", ["2"]),
        (
            {"q": "smith", "filter": ["born>=1900", "country=US"]},
            "--filter born>=1900 --filter country=US",
            ["2"],
        ),
        ({"q": "smith", "offset": 2}, "--offset 2", []),
        ({"q": ""}, "", []),
    ],
)
def test_search_answers_as_the_command_does(service, people, cli, query, flags, ids):
    printed = cli("search", query["q"], "--index", "people", "--home", service.home, "--json", *flags.split())
    reply = service.get(SEARCH, **query)
    assert reply.body.decode() == printed.out
    assert [hit["id"] for hit in described(shapes.SearchResult, reply)["hits"]] == ids


def test_suggest_answers_as_the_command_does(service, people, cli):
    flags = [
        "--index",
        "people",
        "--home",
        service.home,
        "--json",
        "--order-by",
        "born",
        "--filter",
        "born>0",
    ]
    reply = service.get("/indexes/people/suggest", q="スミ", order_by="born", filter="born>0")  # Smi…
    assert reply.body.decode() == cli("suggest", "スミ", *flags).out
    assert [hit["id"] for hit in described(shapes.SearchResult, reply)["hits"]] == ["2", "1"]


def test_expand_and_the_list_answer_as_the_commands_do(service, people, cli):
    place = ["--home", service.home, "--json"]
    expansion = described(shapes.Expansion, service.get("/indexes/people/expand", q="Smith"))
    assert expansion["alternatives"] and expansion == cli("expand", "Smith", "--index", "people", *place).json
    assert described(shapes.IndexList, service.get("/indexes")) == cli("list", *place).json


@pytest.mark.parametrize(
    ("route", "shape", "text", "options"),
    [
        ("normalize", shapes.Key, "ｻｰﾊﾞｰ 2台", {}),  # two servers
        ("normalize", shapes.Key, "ｻｰﾊﾞｰ 2台", {"offsets": True}),
        ("read", shapes.Reading, "東京へ行く", {}),  # go to Tokyo
        (
            "read",
            shapes.Reading,
            "東京へ行く",
            {"alternatives": 2, "phrases": True, "romaji": True, "ruby": True},
        ),
        ("transliterate", shapes.Transliterations, "スミス", {"size": 3}),  # Smith
    ],
)
def test_a_text_is_answered_as_by_its_command_alone_or_in_a_batch(service, cli, route, shape, text, options):
    flags = [f"--{name}" if value is True else f"--{name}={value}" for name, value in options.items()]
    expected = cli(route, text, "--json", *flags).json
    assert described(shape, service.get(f"/{route}", text=text, **options)) == expected
    bad, good = service.post(f"/{route}", {"texts": ["a" * 100_001, text], **options}).json["results"]
    assert (bad["code"], good) == ("over_limit", expected)


def test_match_answers_as_the_command_does(service, cli):
    pair, expected = {"a": DVORAK, "b": "Dvořák"}, cli("match", DVORAK, "Dvořák", "--json", "--explain").json
    assert described(shapes.PairScore, service.get("/match", **pair, explain=True)) == expected
    assert service.post("/match", {"pairs": [pair], "explain": True}).json == {"results": [expected]}
    assert expected["score"] > 0.5


def test_a_bad_query_does_not_stop_its_batch(service, people):
    body = {"queries": ["Smith", "a" * 1001, "Dvorak"], "filters": {"born": 1841}}
    first, bad, last = service.post(SEARCH, body).json["results"]
    assert first == service.get(SEARCH, q="Smith", filter="born=1841").json
    assert (bad["code"], first["hits"][0]["id"], last["hits"][0]["id"]) == ("over_limit", "1", "3")


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "code", "words"),
    [
        ("GET", SEARCH, None, 400, "bad_input", "q is missing"),
        ("GET", f"{SEARCH}?q=a&size=many", None, 400, "bad_input", "size"),
        ("GET", f"{SEARCH}?q=a&size=-1", None, 400, "bad_input", "size"),
        ("GET", f"{SEARCH}?q=a&min_score=nan", None, 400, "bad_input", "min_score"),
        ("GET", f"{SEARCH}?q=a&minscore=1", None, 400, "bad_input", "minscore is not"),
        ("GET", f"{SEARCH}?q=a&filter=born", None, 400, "bad_input", "needs a column"),
        ("GET", f"{SEARCH}?q=%83X%83%7E%83X", None, 400, "bad_input", "UTF-8"),  # スミス in Shift_JIS
        ("GET", f"{SEARCH}?q=a&size=99999", None, 400, "over_limit", "5,000"),
        ("GET", "/indexes/nobody/search?q=a", None, 404, "no_index", "'nobody'"),
        ("POST", "/indexes/nobody/search", {"queries": []}, 404, "no_index", "'nobody'"),
        ("GET", "/docs", None, 404, "no_route", "openapi"),
        ("GET", "/redoc", None, 404, "no_route", "openapi"),
        ("PUT", SEARCH, None, 405, "bad_method", "method"),
        ("POST", SEARCH, '{"queries": [', 400, "bad_input", "not JSON"),
        ("POST", SEARCH, "[" * 100_000, 400, "bad_input", "JSON"),
        ("POST", SEARCH, '{"queries": ["\xff"]}', 400, "bad_input", "UTF-8"),
        ("POST", SEARCH, "", 400, "bad_input", "the body is missing"),
        ("POST", SEARCH, {"queries": [7]}, 400, "bad_input", "queries.0"),
        ("POST", SEARCH, {"queries": ["a"] * 101}, 413, "too_large", "limit is 100"),
        ("POST", SEARCH, {"queries": ["a"] * 100, "size": 101}, 413, "too_large", "10,000"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_errors_are_json_with_the_right_status(service, people, method, path, body, status, code, words):
    reply = service.ask(method, path, body)
    assert reply.refusal == (status, code)
    assert words in reply.json["error"]


@given(st.text(st.characters(exclude_categories=()), max_size=12))
def test_any_text_is_answered_or_refused_as_bad_input(service, people, text):
    for path, body in (
        (SEARCH, {"queries": [text], "explain": True, "highlight": True, "filters": {"country": text}}),
        ("/match", {"pairs": [{"a": text, "b": "Smith"}], "explain": True}),
        *((path, {"texts": [text]}) for path in ("/normalize", "/read", "/transliterate")),
    ):
        reply = service.post(path, body)
        assert "results" in reply.json or reply.refusal == (400, "bad_input")


@pytest.mark.parametrize(("query", "status", "key"), [("スパゲッティ", 200, "hits"), ("a b", 400, "error")])
def test_a_url_that_is_not_escaped_gets_json(service, people, query, status, key):
    with socket.create_connection(("127.0.0.1", service.port)) as client, client.makefile("rb") as answer:
        client.sendall(
            f"GET {SEARCH}?q={query} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".encode()
        )
        head, _, body = answer.read().partition(b"\r\n\r\n")
    assert int(head.split()[1]) == status and json.loads(body)[key]


def test_openapi_describes_every_route_with_its_errors(service):
    paths = service.get("/openapi.json").json["paths"]
    of_an_index = (
        "search",
        "suggest",
        "expand",
        "rows",
        "rows/get",
        "rows/delete",
        "rows/{id}",
        "dictionary",
        "dictionary/check",
        "dictionary/import",
        "dictionary/export",
    )
    others = ("/health", "/indexes", "/match", "/transliterate", "/normalize", "/read")
    assert set(paths) == {*others, *(f"/indexes/{{name}}/{route}" for route in of_an_index)}
    operations = [operation for methods in paths.values() for operation in methods.values()]
    assert all(set(operation["responses"]) == {"200", "default"} for operation in operations)
    assert len({operation["operationId"] for operation in operations}) == len(operations)


def test_indexes_may_be_rebuilt_dropped_and_made_while_it_runs(service, people):
    def found():
        return [hit["id"] for hit in service.get(SEARCH, q="Dvorak").json["hits"]]

    assert found() == ["3"]
    people.rebuild([{"id": "rebuilt", "name": "Dvorak"}])
    assert found() == ["rebuilt"]
    people.dictionary.add("Dvorak", "Zelenka")
    people.drop()
    with kanaseek.open_index("people", fields=["title"], id_field="key", home=service.home) as again:
        again.add([{"key": "new", "title": "Dvorak"}, {"key": "other", "title": "Zelenka"}])
        assert found() == ["new"]
        again.drop()
    assert service.get(SEARCH, q="Dvorak").refusal == (404, "no_index")
    assert service.get("/indexes").json == {"indexes": []}


def test_a_damaged_index_does_not_hide_the_others(service, people):
    kanaseek.open_index("名簿", fields=["name"], home=service.home).close()  # a roster
    assert service.get("/indexes/名簿/search", q="a").json["hits"] == []
    shutil.rmtree(next(service.home.glob("indexes/名簿/documents-*")))  # or it would be recovered
    (service.home / "indexes/名簿/kanaseek.json").write_text("{")
    good, bad = described(shapes.IndexList, service.get("/indexes"))["indexes"]
    assert (good["count"], bad["name"]) == (4, "名簿") and "damaged" in bad["error"]
    assert service.get("/indexes/名簿/search", q="a").refusal == (502, "engine")


def test_fifty_clients_get_their_own_answers(service, people):
    queries = ["John Smith", "Jane Smith", "Dvorak", "スパゲティ"] * 50
    with ThreadPoolExecutor(50) as pool:
        replies = list(pool.map(lambda query: service.get(SEARCH, q=query), queries))
    assert [reply.json["hits"][0]["id"] for reply in replies] == ["1", "2", "3", "4"] * 50


def test_typos_can_be_turned_off(service, people):
    people.add([{"id": "h", "name": "Hitchcock"}])
    path, pair = "/indexes/people/search", {"a": "Hitchcok", "b": "Hitchcock"}
    assert service.get(path, q="Hitchcok").json["hits"]
    assert not service.get(path, q="Hitchcok", typos="false").json["hits"]
    assert not service.post(path, {"queries": ["Hitchcok"], "typos": False}).json["results"][0]["hits"]
    assert service.get("/match", **pair).json["score"] > 0.5
    assert service.post("/match", {"pairs": [pair], "typos": False}).json["results"][0]["score"] == 0
