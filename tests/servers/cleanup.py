"""Remove a test's indexes from a server that others may be using."""

import json
import urllib.request


def delete_indexes(url, token):
    """Delete, by name, the indexes that have the random `token` in their name."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(f"{url}/*{token}*/_alias?expand_wildcards=all", timeout=60) as response:
        names = [name for name in json.load(response) if token in name]
    if names:
        request = urllib.request.Request(f"{url}/{','.join(names)}?ignore_unavailable=true", method="DELETE")
        opener.open(request, timeout=60).close()
