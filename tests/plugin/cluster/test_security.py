"""Credentials: against a real server with TLS and passwords, and at a proxy for API keys."""

import base64
import logging

import pytest

import kanaseek
from kanaseek.indexer.elastic.credentials import find_endpoint
from tests.servers import Server

SECRET = "s3cr@t/pw#1"


def cloud_id(text):
    return "label:" + base64.b64encode(text.encode()).decode()


@pytest.mark.server
def test_tls_passwords_and_a_user_who_can_only_read(cli, home, monkeypatch, caplog):
    with Server(secure=True) as server:
        url, (admin, reader) = server.url, (server.passwords[user] for user in ("admin", "reader"))
        caplog.set_level(logging.DEBUG)
        server.request("PUT", "/own/_doc/1?refresh=true", {"name": "Antonín Dvořák"})
        assert server.request("GET", "/own/_mapping", user="reader")[0] == 403
        with kanaseek.open_index(
            "people", fields=["name"], url=url, user="admin", password=admin, ca_certs=server.ca_certs
        ) as index:
            index.add([{"name": "Antonín Dvořák"}])
        results = [cli("search", "x", "--index", "people", "--url", url)]
        assert "--ca-certs" in results[-1].err
        monkeypatch.setenv("KANASEEK_CA_CERTS", server.ca_certs)
        results += [cli("search", "x", "--index", "own", "--url", url.replace("//", f"//reader:{SECRET}@"))]
        assert "denied access" in results[-1].err
        monkeypatch.setenv("KANASEEK_USER", "reader")
        monkeypatch.setenv("KANASEEK_PASSWORD", reader)
        monkeypatch.setenv("KANASEEK_CLOUD_ID", cloud_id(f"0.0.1:{server.port}$127$kibana"))  # 127.0.0.1
        results += [cli("sync", "--index", "own", "--field", "name")]
        for name in ("own", "people"):
            results += [cli("search", "ドヴォルザーク", "--index", name, "--json")]  # Dvořák
            assert len(results[-1].json["hits"]) == 1
        server.request("PUT", "/own/_doc/2?refresh=true", {"name": "夏目漱石"})
        assert cli("sync", "--index", "own", "--json").json["read"] == 1
        assert [index["name"] for index in cli("list", "--json").json["indexes"]] == ["own", "people"]
        results += [cli("delete", "1", "--index", "people")]
        assert "denied access" in results[-1].err
    stored = [str(path).encode() + path.read_bytes() for path in home.rglob("*") if path.is_file()]
    seen = f"{results}{caplog.text}{index!r}".encode() + b"".join(stored)
    for secret in (admin, reader, SECRET, base64.b64encode(f"reader:{reader}".encode()).decode()):
        assert secret.encode() not in seen


@pytest.mark.parametrize(("key", "sent"), [("bXk6a2V5", "bXk6a2V5"), ("my:key", "bXk6a2V5")])
def test_the_api_key_is_in_every_request(cli, proxy, key, sent):
    cli("search", "x", "--index", "absent", "--url", proxy.url, "--api-key", key)
    assert {request.headers["authorization"] for request in proxy.requests} == {f"ApiKey {sent}"}


def test_cloud_id_and_precedence(monkeypatch):
    monkeypatch.setenv("KANASEEK_API_KEY", "from-the-environment")
    endpoint = find_endpoint(None, {"cloud_id": cloud_id("example.test$abc$k"), "user": "a", "password": "b"})
    assert (endpoint.urls, endpoint.headers) == (
        ["https://abc.example.test:443"],
        {"authorization": "Basic YTpi"},
    )
    assert "YTpi" not in repr(endpoint)


@pytest.mark.parametrize(
    "options",
    [
        ["--url", f"me:{SECRET}@127.0.0.1"],
        ["--url", f"http://me:{SECRET}@127.0.0.1:port"],
        ["--cloud-id", SECRET],
        ["--password", SECRET],
        ["--pasword", SECRET],
        [f"http://me:{SECRET}@127.0.0.1"],
    ],
)
def test_a_mistake_does_not_show_the_secret(cli, options):
    result = cli("list", *options)
    assert result.status and result.err and "s3cr" not in result.err
