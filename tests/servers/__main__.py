"""Run a command with KANASEEK_TEST_URLS set to fresh servers; with no command, serve until stopped.

python -m tests.servers es8 es9 opensearch -- pytest -m server
"""

import argparse
import contextlib
import os
import signal
import subprocess
import sys

from .distributions import VERSIONS, SetupError
from .server import Server


def main(arguments):
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = argparse.ArgumentParser(prog="python -m tests.servers", description=__doc__)
    parser.add_argument("kinds", nargs="+", choices=VERSIONS)
    parser.add_argument("--port", type=int, help="of the first server; the others follow it")
    parser.add_argument("--heap", default="1g")
    parser.add_argument("--for-timing", action="store_true", help="with Java's optimizing compiler")
    options, command = parser.parse_args(arguments[:split]), arguments[split + 1 :]
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    with contextlib.ExitStack() as stack:
        urls = []
        for number, kind in enumerate(options.kinds):
            port = options.port and options.port + number
            server = Server(kind, port=port, heap=options.heap, for_timing=options.for_timing)
            urls.append(stack.enter_context(server).url)
            print(f"{kind} {VERSIONS[kind]} is at {server.url}", flush=True)
        if not command:
            signal.pause()
        return subprocess.call(command, env=os.environ | {"KANASEEK_TEST_URLS": ",".join(urls)})


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except SetupError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
