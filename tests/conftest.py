"""Fixtures for the whole suite: a private home, the command line, and real search servers."""

import io
import json
import os
import sys
import uuid
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from kanaseek.cli.main import main
from tests.servers import FaultProxy, Server
from tests.servers.cleanup import delete_indexes

settings.register_profile(
    "quick",
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=5_000)
settings.load_profile("quick")

# Servers that are already running, separated by commas or spaces. Each runs every server test.
URLS = os.environ.get("KANASEEK_TEST_URLS", "").replace(",", " ").split()


def pytest_configure(config):
    config.addinivalue_line("markers", "server: needs a real search server")
    config.addinivalue_line("markers", "any_server: runs on whichever servers KANASEEK_TEST_URLS names")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"server_url", "start_server"} & {*item.fixturenames}:
            item.add_marker("server")
        if "server_url" in item.fixturenames:
            item.add_marker("any_server")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """An empty KANASEEK_HOME, and none of the developer's own settings."""
    for name in list(os.environ):
        if name.startswith("KANASEEK_") and not name.startswith(("KANASEEK_TEST_", "KANASEEK_BOUNDS_")):
            monkeypatch.delenv(name)
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("KANASEEK_HOME", str(folder))
    return folder


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def json_lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command in this process: `cli("normalize", "-", stdin="サーバー\\n").json_lines`."""

    def run(*arguments, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))
        capsys.readouterr()
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def command():
    """The arguments that start the command line as a process of its own."""
    return [sys.executable, "-c", "import sys; from kanaseek.cli.main import main; sys.exit(main())"]


@pytest.fixture(scope="session", params=URLS or [None], ids=lambda url: url.rsplit(":")[-1] if url else "es8")
def server_url(request):
    """A real server, shared by the whole run. If it cannot start the tests fail; they never skip."""
    if request.param:
        yield request.param.rstrip("/")
    else:
        with Server() as server:
            yield server.url


@pytest.fixture
def prefix():
    """A random start for index names."""
    return f"test-{uuid.uuid4().hex[:12]}"


@pytest.fixture
def server_prefix(server_url, prefix):
    """`prefix`, with the server's indexes that have it in their name deleted afterwards."""
    yield prefix
    delete_indexes(server_url, prefix)


@pytest.fixture
def proxy(server_url):
    """A proxy to the shared server, which injects the faults that a test asks for."""
    with FaultProxy(server_url) as proxy:
        yield proxy


@pytest.fixture
def start_server():
    """Starts servers that a test may kill, with the arguments of `Server`."""
    servers = []

    def start(*arguments, **options):
        servers.append(Server(*arguments, **options))
        return servers[-1].start()

    yield start
    for server in servers:
        server.close()
