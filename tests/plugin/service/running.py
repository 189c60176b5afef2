"""A real `kanaseek serve` on loopback, and a real browser to look at it."""

import http.client
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing, contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, quote, urlencode, urlsplit

TOKEN = "a-token-for-the-tests"


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        assert self.headers["Content-Type"] == "application/json"
        return json.loads(self.body)

    @property
    def refusal(self):
        assert self.json["error"] and "\n" not in self.json["error"]
        return self.status, self.json["code"]


class Service:
    def __init__(self, home, *options, token=None):
        self.home, self._log = home, tempfile.NamedTemporaryFile()  # noqa: SIM115
        settings = {name: value for name, value in os.environ.items() if not name.startswith("KANASEEK_")}
        main = "import sys; from kanaseek.cli.main import main; sys.exit(main())"
        self.process = subprocess.Popen(
            [sys.executable, "-c", main, "serve", "--port", "0", "--home", home, *options],
            env=settings | ({"KANASEEK_TOKEN": token} if token else {}),
            stderr=self._log,
        )
        try:
            found = until(lambda: re.search(r"serving on (\S+:(\d+))/", self.log) or self.process.poll())
            assert isinstance(found, re.Match), self.log
        except BaseException:
            self.close()
            raise
        self.url, self.port = found[1], int(found[2])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    @property
    def log(self):
        return Path(self._log.name).read_text("utf-8")

    def close(self):
        self.process.kill()
        self.process.wait()
        self._log.close()

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def ask(self, method, path, body=None, headers=(), **query):
        kind = "application/octet-stream" if isinstance(body, bytes) else "application/json"
        headers = ({} if body is None else {"Content-Type": kind}) | dict(headers)
        target = quote(path, safe="/%?=&") + (f"?{urlencode(query, doseq=True)}" if query else "")
        with closing(self.connect()) as connection:
            connection.request(method, target, json.dumps(body) if isinstance(body, dict) else body, headers)
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())

    def get(self, path, headers=(), **query):
        return self.ask("GET", path, None, headers, **query)

    def post(self, path, body, headers=(), **query):
        return self.ask("POST", path, body, headers, **query)


def until(condition, seconds=120):
    """The first true value of `condition`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


@contextmanager
def other_site(folder):
    """Serve a folder on another port of loopback. Gives its origin."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{site.server_port}"
        finally:
            site.shutdown()


def start_browser():
    """Headless Chromium from PATH, or None if it or its driver is not there."""
    from selenium import webdriver

    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not browser or not (driver := shutil.which("chromedriver")):
        return None
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    quiet = "background-networking component-update sync gpu quic dev-shm-usage"
    for flag in ("headless", "no-first-run", "no-proxy-server", *(f"disable-{x}" for x in quiet.split())):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    if os.geteuid() == 0:  # it refuses root otherwise
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


class Page:
    """The page as its user meets it."""

    def __init__(self, driver, service):
        self.driver, self.service = driver, service

    def open(self, *, language="en-US", width=1100, height=800, scale=1, **state):
        command = self.driver.execute_cdp_cmd
        self.driver.get("about:blank")
        command("Storage.clearDataForOrigin", {"origin": self.service.url, "storageTypes": "local_storage"})
        command("Emulation.setUserAgentOverride", {"userAgent": "Chromium", "acceptLanguage": language})
        screen = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": width < 500}
        command("Emulation.setDeviceMetricsOverride", screen)
        self.driver.get(f"{self.service.url}/#{urlencode(state)}")
        until(lambda: self.texts("main > section, dialog, #trouble p"))
        return self

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def texts(self, selector):
        """Of the elements that can be seen."""
        found = "[...document.querySelectorAll(arguments[0])]"
        return self.run(f"return {found}.filter(e => e.checkVisibility()).map(e => e.textContent)", selector)

    def shows(self, selector, expected):
        try:
            until(lambda: self.texts(selector) == expected, 60)
        finally:
            assert self.texts(selector) == expected

    def find(self, selector):
        until(lambda: self.texts(selector), 60)
        return self.driver.find_element("css selector", selector)

    def fill(self, **values):
        for name, value in values.items():
            self.find(f"#{name}").clear()
            self.find(f"#{name}").send_keys(value)

    def press(self, *keys):
        for key in keys:
            self.driver.switch_to.active_element.send_keys(key)

    def compose(self, text):
        """As an IME shows text that is not yet confirmed."""
        caret = {"selectionStart": len(text), "selectionEnd": len(text)}
        self.driver.execute_cdp_cmd("Input.imeSetComposition", {"text": text, **caret})

    def asked(self, route):
        """The texts that the page has sent to a route."""
        return [parse_qs(urlsplit(url).query)["q"][0] for url in self.requests() if f"/{route}?" in url]

    def requests(self):
        return self.run("return performance.getEntriesByType('resource').map(entry => entry.name)")
