"""Hold `kanaseek serve` under concurrent clients on loopback; count errors and follow its memory.

    python -m benchmarks.service [--clients 50] [--seconds 60] [--url ELASTICSEARCH]

It needs Debian's enamdict and, to read the memory, Linux.
"""

import argparse
import http.client
import json
import os
import random
import re
import statistics
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from urllib.parse import urlencode

import kanaseek
from benchmarks.common import print_table
from examples.demo import PERSON
from tests.plugin.service.running import Service

INDEX = f"service-benchmark-{os.getpid()}"
SAMPLES = 6

Pair = tuple[str, str]  # katakana, and its spelling in the alphabet


def request(chance: random.Random, people: list[Pair]) -> tuple[str, str, str | None]:
    """Mostly searches, half of them as the page sends them, and one dictionary edit in a hundred."""
    kana, latin = chance.choice(people)
    search, typed = f"/indexes/{INDEX}/search", kana[: chance.randint(2, max(len(kana), 2))]
    entry = {"headword": kana, "spellings": [latin], "collision": "same"}
    weighted = {
        ("GET", f"{search}?{urlencode({'q': kana})}", None): 40,
        ("GET", f"{search}?{urlencode({'q': typed, 'explain': 1, 'highlight': 1})}", None): 40,
        ("GET", f"/match?{urlencode({'a': kana, 'b': latin})}", None): 5,
        ("GET", f"/transliterate?{urlencode({'text': kana})}", None): 4,
        ("GET", f"/normalize?{urlencode({'text': kana})}", None): 4,
        ("GET", f"/read?{urlencode({'text': kana + 'の伝記を読む'})}", None): 4,
        ("GET", "/health", None): 2,
        ("POST", f"/indexes/{INDEX}/dictionary", json.dumps(entry)): 1,
    }
    return chance.choices(list(weighted), list(weighted.values()))[0]


def client(service: Service, people: list[Pair], seed: int, end: float) -> list[tuple[object, float]]:
    """The status and seconds of each request, sent one after another on one connection."""
    chance, results = random.Random(seed), []
    with closing(service.connect()) as connection:
        while (started := time.monotonic()) < end:
            try:
                connection.request(*request(chance, people), {"Content-Type": "application/json"})
                response = connection.getresponse()
                json.load(response)
                status: object = response.status
            except (OSError, ValueError, http.client.HTTPException) as error:
                status = type(error).__name__
                connection.close()
            results.append((status, time.monotonic() - started))
    return results


def usage(pid: int) -> tuple[int, int, int, float]:
    """Resident MB, the MB of that which is not mapped files, open files, and CPU seconds."""
    kilobytes = dict(re.findall(r"(\w+):\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text()))
    ticks = sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]))
    resident, private = (int(kilobytes[name]) >> 10 for name in ("VmRSS", "RssAnon"))
    return resident, private, len(os.listdir(f"/proc/{pid}/fd")), ticks / os.sysconf("SC_CLK_TCK")


def hold(service: Service, people: list[Pair], clients: int, seconds: float) -> bool:
    start, pid = time.monotonic(), service.process.pid
    samples = [(0, *usage(pid))]
    with ThreadPoolExecutor(clients) as pool:
        running = [pool.submit(client, service, people, seed, start + seconds) for seed in range(clients)]
        for _ in range(SAMPLES):
            time.sleep(seconds / SAMPLES)
            samples.append((round(time.monotonic() - start), *usage(pid)))
        results = [result for future in running for result in future.result()]
    errors = Counter(status for status, _ in results if status != 200)
    times = statistics.quantiles([1000 * taken for _, taken in results], n=100)
    cpu = 1000 * (usage(pid)[-1] - samples[0][-1]) / len(results)
    print_table(
        ("clients", "requests", "errors", "a second", "median ms", "99th percentile ms", "CPU ms each"),
        [
            (
                clients,
                len(results),
                dict(errors) or 0,
                *map(round, (len(results) / seconds, times[49], times[98])),
                f"{cpu:.1f}",
            )
        ],
    )
    print()
    print_table(("second", "resident MB", "of which private", "open files"), [row[:-1] for row in samples])
    return not errors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--clients", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--url", help="of a server (default: the embedded engine)")
    parser.add_argument("--enamdict", type=Path, default="/usr/share/edict/enamdict")
    options = parser.parse_args()
    people = sorted(set(PERSON.findall(options.enamdict.read_bytes().decode("euc_jp", "replace"))))
    with (
        tempfile.TemporaryDirectory() as home,
        kanaseek.open_index(INDEX, fields=["name"], home=home, url=options.url) as index,
    ):
        try:
            index.add({"name": latin} for _, latin in people)
            print(f"{index.count():,} names\n")
            with Service(home, *(["--url", options.url] if options.url else [])) as service:
                return 0 if hold(service, people, options.clients, options.seconds) else 1
        finally:
            index.drop()


if __name__ == "__main__":
    raise SystemExit(main())
