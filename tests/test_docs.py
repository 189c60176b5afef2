"""Run the examples of the README and the manual, a page at a time, in an empty folder.

`sh` blocks must succeed. `console` and `>>>` blocks must also print what they show, digits aside, since
scores shift whenever the model is rebuilt. Commands that install, build or benchmark are left out.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import kanaseek
from tests.plugin.managed.places import ask
from tests.plugin.service.running import Service

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ON_A_SERVER = ROOT / "docs/elasticsearch.md"
LEFT_OUT = re.compile(
    r"(\w+=\S+ )*(make |pip |docker |\.venv/|python3 -m venv|python -m benchmarks)|.*KANASEEK_DATA="
)
# Stand-ins for the reader's own files.
FILES = {
    "notes.txt": "サーバーの設定を変える。サーバの設定を戻す。\n",  # on a server's settings
    "manuals/printer.txt": "プリンターの電源を切る。プリンタの電源を入れる。\n",  # on a printer
    "products.csv": "name\nプリンター\n",
}


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


class Digitless(doctest.OutputChecker):
    def check_output(self, want, got, optionflags):
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        return super().check_output(*(re.sub(r"-?\d+|--+", "#", text) for text in (want, got)), flags)


class Reader:
    """Somebody who follows a page from top to bottom."""

    def __init__(self, services, home, renames):
        self.services, self.home, self.renames = services, home, renames
        self.settings = {**os.environ, "NO_PROXY": "*", "no_proxy": "*"}
        self.names = {}

    def follow(self, language, text):
        if language == "sh":
            for command in text.replace("\\\n", " ").splitlines():
                self.run(command)
        elif language == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, shown = step.partition("\n")
                if (printed := self.run(command)) is not None:
                    assert Digitless().check_output(shown, printed, 0), f"{command} printed\n{printed}"
        elif language == "python" and text.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(text, self.names, "the block", None, 0)
            assert not doctest.DocTestRunner(Digitless()).run(test).failed
        elif language == "python":
            exec(text, self.names)

    def run(self, command):
        for shown, actual in self.renames.items():
            command = command.replace(shown, actual)
        if LEFT_OUT.match(command):
            return None
        if command.startswith("export "):
            name, _, value = command.removeprefix("export ").partition("=")
            self.settings[name] = self._shell(f"printf %s {value}")
        elif command.startswith("kanaseek serve"):  # always on loopback, and on a free port
            options = shlex.split(re.sub(r"--(host|port) \S+", "", command), comments=True)[2:]
            service = Service(self.home, *options, token=self.settings.get("KANASEEK_TOKEN"))
            self.renames["http://127.0.0.1:8000"] = self.services.enter_context(service).url
        else:
            printed = self._shell(command)
            assert "no hits" not in printed and '"hits": []' not in printed, command
            return printed

    def _shell(self, command):
        python = shlex.quote(sys.executable)
        programs = f'kanaseek() {{ {python} -m kanaseek "$@"; }}; curl() {{ command curl -fsS "$@"; }}'
        arguments = ["bash", "-e", "-o", "pipefail", "-c", f"{programs}\n{command}"]
        result = subprocess.run(arguments, env=self.settings, input="", capture_output=True, encoding="utf-8")
        assert result.returncode == 0, f"{command}\n{result.stderr}"
        return result.stdout


@pytest.fixture
def follow(tmp_path, monkeypatch, home, cli):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    for name, text in FILES.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, "utf-8")
    assert (
        cli("index", "examples/people.csv", "--index", "people", "--field", "name", "--id", "id").status == 0
    )

    def follow(page, renames=()):
        with ExitStack() as services:
            reader = Reader(services, home, dict(renames))
            for language, text in blocks(page):
                reader.follow(language, text)

    return follow


@pytest.mark.parametrize("page", [p for p in PAGES if p != ON_A_SERVER and blocks(p)], ids=lambda p: p.stem)
def test_examples(page, follow):
    follow(page)


def test_examples_on_a_server(server_url, server_prefix, follow):
    book = {"title": "Symphonies", "authors": [{"name": "Antonín Dvořák"}], "year": 1995}
    ask(server_url, "POST", f"/{server_prefix}/_doc?refresh=true", book)
    follow(ON_A_SERVER, {"http://localhost:9200": server_url, "--index books": f"--index {server_prefix}"})


def test_the_readme_table_of_what_it_finds():
    table = PAGES[0].read_text("utf-8").partition("## What it finds")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (.+?) \| (.+?) \|", table, re.MULTILINE)[1:]
    with kanaseek.open_index("found", fields=["name"]) as index:
        assert index.add({"name": name} for _, name in rows).indexed > 0
        for queries, name in rows:
            for query in queries.split(", "):
                assert [hit.source["name"] for hit in index.search(query)] == [name]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def test_the_manual_names_every_export():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [name for name in kanaseek.__all__ if not re.search(rf"\b{name}\b", manual)] == []
