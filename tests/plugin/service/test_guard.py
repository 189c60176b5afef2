"""Who is let in. All traffic stays on loopback: other sites and hosts are only named in headers."""

import shutil
import signal
import socket
import subprocess
import sys
from contextlib import closing

import pytest

from tests.plugin.service.running import TOKEN, Service

SEARCH = "/indexes/people/search?q=Smith"
DICTIONARY = "/indexes/people/dictionary"
ENTRY = {"headword": "ゴッホ", "spellings": ["Gogh"]}


@pytest.mark.parametrize(
    ("headers", "code"),
    [
        ({"Origin": "https://other.example"}, "other_site"),
        ({"Origin": "http://127.0.0.1:1"}, "other_site"),
        ({"Origin": "null"}, "other_site"),
        ({"Sec-Fetch-Site": "cross-site"}, "other_site"),
        ({"Sec-Fetch-Site": "same-site"}, "other_site"),
        ({"Host": "rebound.example", "Sec-Fetch-Site": "same-origin"}, "other_host"),
        ({"Host": "127.0.0.1.rebound.example:8000"}, "other_host"),
        ({"Host": "localhost.rebound.example"}, "other_host"),
    ],
)
def test_another_site_can_neither_read_nor_write(service, people, headers, code):
    for reply in (
        service.get(SEARCH, headers),
        service.post(DICTIONARY, ENTRY, headers),
        service.ask("OPTIONS", DICTIONARY, None, headers | {"Access-Control-Request-Method": "POST"}),
    ):
        assert reply.refusal == (403, code)
        assert "Access-Control-Allow-Origin" not in reply.headers
    assert not list(people.dictionary)


@pytest.mark.parametrize("host", ["localhost:9000", "127.0.0.1", "[::1]:8000"])
def test_its_own_page_is_let_in_under_any_loopback_name(service, people, host):
    assert service.post(DICTIONARY, ENTRY, {"Host": host, "Origin": f"http://{host}"}).status == 200


def test_another_site_may_link_to_the_page_but_not_frame_it(service):
    reply = service.get("/", {"Sec-Fetch-Site": "cross-site"})
    assert reply.status == 200
    assert {"default-src 'none'", "frame-ancestors 'none'"} <= {
        *reply.headers["Content-Security-Policy"].split("; ")
    }


@pytest.mark.parametrize(
    "kind", ["text/plain", "application/x-www-form-urlencoded", "multipart/form-data", ""]
)
def test_what_a_form_can_send_is_refused(service, people, kind):
    for path in (DICTIONARY, f"{DICTIONARY}/import"):
        assert service.post(path, ENTRY, {"Content-Type": kind}).refusal == (415, "bad_type")


@pytest.mark.parametrize(
    "name", ["..", "%2E%2E", "..%2Foutside", "..%5Coutside", "people%00", "*", "a,b", "_all"]
)
def test_an_index_name_stays_in_its_folder(service, people, name):
    shutil.copytree(service.home / "indexes/people", service.home / "outside", dirs_exist_ok=True)
    assert service.get(f"/indexes/{name}/search", q="Smith").refusal in (
        (400, "bad_input"),
        (404, "no_route"),
    )
    assert service.get(f"/static/{name}/app.py").refusal == (404, "no_route")


def test_a_large_body_is_refused_whether_or_not_it_says_its_size(service):
    kind = {"Content-Type": "application/json"}
    assert service.post("/read", None, kind | {"Content-Length": str(1 << 40)}).refusal == (413, "too_large")
    assert service.post("/read", iter([b" " * 65_536] * 17), kind).refusal == (413, "too_large")
    assert service.post("/read", '{"texts": []}'.ljust(1 << 20)).json == {"results": []}


def test_half_an_upload_is_not_imported(service, people):
    with closing(service.connect()) as connection:
        headers = {"Content-Type": "application/octet-stream", "Content-Length": "999"}
        connection.request("POST", f"{DICTIONARY}/import", b"headword,spelling\nhalf,way\n", headers)
    service.post(DICTIONARY, ENTRY)  # edits take turns
    assert [entry.headword for entry in people.dictionary] == ["ゴッホ"]


def test_a_token_guards_all_data(service, people, tmp_path):
    (tmp_path / "token").write_text(f"\ufeff{TOKEN}\r\n", "utf-8")
    with Service(service.home, "--token-file", tmp_path / "token") as guarded:
        for given in ("", "Bearer", "Bearer wrong", f"Basic {TOKEN}", f"Bearer {TOKEN}x", "Bearer é"):
            reply = guarded.get(SEARCH, {"Authorization": given})
            assert reply.refusal == (401, "token") and reply.headers["WWW-Authenticate"] == "Bearer"
        description = guarded.get("/openapi.json").json
        for path, methods in description["paths"].items():
            for method, operation in methods.items():
                status = guarded.ask(method.upper(), path.format(name="people", id="1")).status
                assert (status, "security" in operation) == (
                    (200, False) if path == "/health" else (401, True)
                )
        right = {"Authorization": f"Bearer {TOKEN}", "Host": "names.example"}
        assert guarded.get(SEARCH, right).json["hits"]
        assert guarded.get(SEARCH, right | {"Origin": "https://other.example"}).refusal == (403, "other_site")
        assert TOKEN not in guarded.log


@pytest.mark.parametrize(
    ("options", "token", "words"),
    [
        (["--host", "0.0.0.0"], "", "a token is required"),
        (["--host", "::"], " ", "a token is required"),
        (["--host", ""], "", "a token is required"),
        (["--allow-writes"], "", "a token is required"),
        (["--allow-origin", "*"], "", "a token is required"),
        (["--allow-origin", "shop.example"], "", "not an origin"),
        (["--allow-origin", "https://shop.example/search"], "", "not an origin"),
        (["--index", "a", "--public", "b"], "", "not served"),
        ([], "short", "16 to"),
        (["--token-file", "absent"], "", "absent"),
        (["--method", "guess"], "", "guess"),
        (["--model", "absent"], "", "absent"),
        (["--url", "nowhere"], "", "URL"),
    ],
)
def test_it_refuses_to_start_before_it_listens(cli, monkeypatch, options, token, words):
    monkeypatch.setenv("KANASEEK_TOKEN", token)
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("it listened"))
    status, _, error = cli("serve", *options)
    assert (status, error.count("\n")) == (1, 1) and words in error


def test_a_port_in_use_is_one_line(service, cli):
    status, _, error = cli("serve", "--port", service.port)
    assert (status, error.count("\n")) == (1, 1) and "--port" in error


def test_without_the_extra_it_says_what_to_install(command):
    code = f"import sys; sys.modules['fastapi'] = None; {command[-1]}"
    done = subprocess.run([sys.executable, "-c", code, "serve"], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "extra `serve`" in done.stderr


def test_it_listens_on_loopback_and_stops_quietly(home):
    with Service(home) as service:
        assert service.url.startswith("http://127.0.0.1:") and service.ask("HEAD", "/health").status == 200
        service.process.send_signal(signal.SIGINT)
        assert service.process.wait(60) in (0, 130) and service.log.count("\n") == 1
