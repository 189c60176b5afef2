"""One real server on loopback, which a test can kill and start again on the same data."""

import atexit
import base64
import contextlib
import http.client
import json
import os
import pwd
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import time
from pathlib import Path

from .distributions import SetupError, fetch, java_home
from .security import secure

START_SECONDS = 600  # 20 s is usual; a busy machine must not fail the run
_MAIN = {"es9": "StartElasticsearch.java", "opensearch": "StartOpenSearch.java"}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`kind` is es8, es9 or opensearch. Use it in a `with`, or call `start` and `close`.

    With `secure` (es8 only) it speaks TLS under the certificate `ca_certs`, and `passwords` has
    those of the users `admin` and `reader`. The reader has only `read`, on every index.
    """

    def __init__(self, kind="es8", *, port=None, secure=False, heap="512m", settings=None, for_timing=False):
        if secure and kind != "es8":
            raise ValueError("only es8 has the security module")
        self.kind, self.port, self.transport_port = kind, port or free_port(), free_port()
        self.url = f"{'https' if secure else 'http'}://127.0.0.1:{self.port}"
        self.settings = dict(settings or {})
        self.home = self.ca_certs = self._process = None
        self.passwords = {}
        self._secure = secure
        self._java_options = [f"-Xms{heap}", f"-Xmx{heap}"]
        if not for_timing:  # short runs start much sooner without the optimizing compiler
            self._java_options.append("-XX:TieredStopAtLevel=1")

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.close()
            raise

    def __exit__(self, *_):
        self.close()

    def start(self, *, wait=True):
        """Start, on the same port and data if it ran before."""
        java = java_home(self.kind)
        environment = os.environ | {"ES_JAVA_HOME": str(java), "ES_JAVA_OPTS": " ".join(self._java_options)}
        environment.pop("ES_PATH_CONF", None)
        if not self.home:
            self._install(environment)
        if self.kind == "es8":
            command = [self.home / "bin/elasticsearch"]
        else:
            command = [java / "bin/java", *self._java_options, "-cp", "lib/*", _MAIN[self.kind], self.home]
        with (self.home / "output.log").open("ab") as log:
            self._process = subprocess.Popen(
                command,
                cwd=self.home,
                env=environment | {"ES_TMPDIR": str(self.home / "tmp")},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **_account(),
            )
        return self.wait() if wait else self

    def wait(self, nodes=1):
        """Return once the cluster has that many nodes and every primary shard."""
        deadline = time.monotonic() + START_SECONDS
        path = f"/_cluster/health?wait_for_status=yellow&wait_for_nodes=%3E%3D{nodes}&timeout=5s"
        while self._process.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(OSError, http.client.HTTPException):
                if self.request("GET", path)[0] == 200:
                    return self
            time.sleep(0.25)
        log = (self.home / "output.log").read_text(errors="replace")
        raise SetupError(f"{self.kind} did not start. The end of its log:\n{log[-3000:]}")

    def request(self, method, path, body=None, *, user="admin"):
        """The status and JSON body of one request."""
        headers = {"Content-Type": "application/json"}
        if self._secure:
            context = ssl.create_default_context(cafile=self.ca_certs)
            connection = http.client.HTTPSConnection("127.0.0.1", self.port, timeout=60, context=context)
            token = base64.b64encode(f"{user}:{self.passwords[user]}".encode()).decode()
            headers["Authorization"] = f"Basic {token}"
        else:
            connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        with contextlib.closing(connection):
            connection.request(method, path, None if body is None else json.dumps(body), headers)
            response = connection.getresponse()
            return response.status, json.loads(response.read() or "null")

    def kill(self):
        """End it as a crash would. The data stays, for `start`."""
        if not self._process:
            return
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)  # es8 is a launcher and a server
        self._process.wait()
        self._process = None
        deadline = time.monotonic() + 30
        while time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)):
                    break
            time.sleep(0.05)

    def close(self):
        """End it and remove its data."""
        self.kill()
        if self.home:
            shutil.rmtree(self.home, ignore_errors=True)
            self.home = None
        atexit.unregister(self.close)

    def _install(self, environment):
        files = fetch(self.kind)
        self.home = Path(tempfile.mkdtemp(prefix=f"kanaseek-{self.kind}-"))
        atexit.register(self.close)
        shutil.copytree(files, self.home, dirs_exist_ok=True)
        (self.home / "tmp").mkdir()
        settings = {
            "network.host": "127.0.0.1",
            "http.port": self.port,
            "transport.port": self.transport_port,
            "node.name": f"node-{self.port}",
            "cluster.routing.allocation.disk.threshold_enabled": False,
        }
        if "discovery.seed_hosts" not in self.settings:
            settings["discovery.type"] = "single-node"
        if self._secure:
            security, self.passwords = secure(self.home, environment)
            settings |= security
            self.ca_certs = str(self.home / "config/http.crt")
        elif self.kind == "es8":
            settings["xpack.security.enabled"] = False
        else:
            shutil.copy(Path(__file__).with_name(_MAIN[self.kind]), self.home)
        lines = (f"{name}: {json.dumps(value)}\n" for name, value in (settings | self.settings).items())
        name = "opensearch.yml" if self.kind == "opensearch" else "elasticsearch.yml"
        (self.home / "config" / name).write_text("".join(lines))
        if account := _account():
            for path in (self.home, *self.home.rglob("*")):
                os.chown(path, account["user"], account["group"])


def _account():
    """Whom to run as: Elasticsearch refuses root."""
    if os.geteuid():
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


@contextlib.contextmanager
def two_nodes(kind="es8"):
    """A cluster of a master and a data node. Both hold shards; the second can be killed."""
    first, second = Server(kind), Server(kind, settings={"node.roles": ["data"]})
    first.settings["cluster.initial_master_nodes"] = [f"node-{first.port}"]
    with contextlib.closing(first), contextlib.closing(second):
        for node in (first, second):
            node.settings["discovery.seed_hosts"] = [f"127.0.0.1:{first.transport_port}"]
            node.start(wait=False)
        yield first.wait(), second.wait(nodes=2)
