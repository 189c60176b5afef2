"""The launcher and the proxy, which the other tests trust."""

import json
import urllib.error
import urllib.request

import pytest


def test_the_proxy_injects_a_fault_and_then_forwards(proxy):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    request = urllib.request.Request(f"{proxy.url}/_cluster/health", headers={"X-Probe": "1"})
    proxy.reject("health")
    proxy.drop("health")
    with pytest.raises(urllib.error.HTTPError, match="429"):
        opener.open(request)
    with pytest.raises(ConnectionError):
        opener.open(request)
    assert json.load(opener.open(request))["number_of_nodes"] >= 1
    assert [seen.headers["x-probe"] for seen in proxy.requests] == ["1"] * 3
