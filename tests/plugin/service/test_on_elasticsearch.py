"""The service in front of real servers."""

import kanaseek
from tests.plugin.service.running import Service, until

SEARCH = "/indexes/people/search"


def test_a_killed_elasticsearch_gives_503_until_it_is_back(start_server, home):
    server = start_server()
    with kanaseek.open_index("people", fields=["name"], url=server.url) as index:
        index.add([{"name": "John Smith"}])
    entry = {"headword": "Smith", "spellings": ["Kovář"]}
    with Service(home, "--url", server.url) as service:
        before = service.get(SEARCH, q="Smith").json
        assert before["hits"] and service.get("/health").json == {"status": "ok"}
        server.kill()
        with Service(home, "--url", server.url) as latecomer:
            for one in (service, latecomer):
                reads = [one.get(SEARCH, q="Smith"), one.get("/health"), one.get("/indexes")]
                for reply in (*reads, one.post("/indexes/people/dictionary", entry)):
                    assert reply.refusal == (503, "unavailable") and reply.headers["Retry-After"]
                assert one.get("/normalize", text="a").status == 200
            server.start(wait=False)
            statuses = []
            until(lambda: statuses.append(service.get(SEARCH, q="Smith").status) or 200 in statuses, 600)
            assert set(statuses) <= {503, 200}  # never a 404 while the server recovers its indexes
            assert service.get(SEARCH, q="Smith").json == latecomer.get(SEARCH, q="Smith").json == before
        assert service.get("/health").status == 200
        assert service.post("/indexes/people/dictionary", entry).status == 200
        assert service.get(SEARCH, q="Kovář").json["hits"]
        kanaseek.drop_index("people", url=server.url)
        assert service.get(SEARCH, q="Smith").refusal == (404, "no_index")


def test_an_account_that_may_only_read_serves_an_index_synced_after_the_start(start_server, home, cli):
    server = start_server(secure=True)
    server.request("PUT", "/people/_doc/1?refresh=true", {"name": "John Smith"})
    account = ["--url", server.url, "--ca-certs", server.ca_certs, "--user", "reader", "--password"]
    with Service(home, *account, server.passwords["reader"]) as service:
        assert service.get(SEARCH, q="Smith").status != 200
        done = cli("sync", "--index", "people", "--field", "name", *account, server.passwords["reader"])
        assert done.status == 0, done.err
        assert [hit["id"] for hit in service.get(SEARCH, q="スミス").json["hits"]] == ["1"]  # Smith
        assert [index["count"] for index in service.get("/indexes").json["indexes"]] == [1]
        assert service.get("/health").status == 200
        entry = {"headword": "Kovář", "spellings": ["Smith"]}
        assert service.post("/indexes/people/dictionary", entry).status == 200
        assert service.get(SEARCH, q="Kovář").json["hits"]
    with Service(home, *account, "not-the-password") as service:
        assert service.get("/health").refusal == (503, "unavailable")
        reply = service.get(SEARCH, q="Smith")
        assert reply.refusal == (502, "engine") and b"not-the-password" not in reply.body
