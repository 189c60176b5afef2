"""A managed index on a cluster that others configure, or that lacks something."""

import json

import pytest

import kanaseek
from tests.plugin.managed.places import OnServer, ask, many


class TestManaged(OnServer):
    @pytest.fixture
    def template(self, place):
        template = {"mappings": {"_meta": {"team": "search"}}, "settings": {"max_result_window": 5}}
        path = f"/_index_template/{place.name}"
        ask(place.url, "PUT", path, {"index_patterns": [f"{place.name}*"], "template": template})
        yield
        ask(place.url, "DELETE", path)

    def test_a_template_does_not_disown_it(self, place, template):
        index = place.filled()
        index.rebuild()
        assert len(index.search("smith")) == 2
        assert place.name in kanaseek.list_indexes(url=place.url)
        assert len(ask(place.url, "GET", f"/{place.name}*/_alias")) == 2  # its state, and one generation
        index.drop()
        assert ask(place.url, "GET", f"/{place.name}*/_alias") == {}

    def test_a_rebuild_under_a_small_result_window(self, place):
        index = place.filled(many(30))
        ask(place.url, "PUT", f"/{place.name}/_settings", {"max_result_window": 7})
        assert index.rebuild().indexed == 30

    def test_an_expired_scroll_is_explained(self, place, proxy):
        index = place.filled(url=proxy.url)
        proxy.reject("/_search/scroll", status=404, reason="No search context found for id [7]")
        with pytest.raises(kanaseek.EngineError, match="ended a scan"):
            index.rebuild()
        assert index.count() == 4

    def test_serverless_refuses_shard_settings(self, place, proxy):
        reason = "Settings [index.number_of_shards] are not available when running in serverless mode"
        proxy.reject(".ks-state", status=400, reason=reason, method="PUT")
        assert place.filled(url=proxy.url).count() == 4
        refused, accepted = [json.loads(r.body) for r in proxy.requests if r.method == "PUT"][:2]
        assert refused["settings"] and not accepted["settings"]

    def test_serverless_lacks_scroll(self, place, proxy):
        index = place.filled(many(30), url=proxy.url)
        ask(place.url, "PUT", f"/{place.name}/_settings", {"max_result_window": 7})
        try:
            ask(place.url, "POST", f"/{place.name}/_search", {"size": 1, "sort": ["_id"]})
        except OSError:
            pytest.skip("only OpenSearch sorts by _id")
        proxy.reject("/_search/scroll", status=404, times=100)
        report = index.rebuild()
        assert (report.rows, index.count()) == (30, 30)

    def test_serverless_lacks_refresh(self, place, proxy):
        proxy.reject("/_refresh", status=404, times=100)
        assert place.filled(url=proxy.url).get("1")["name"] == "John Smith"
