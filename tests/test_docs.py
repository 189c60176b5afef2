"""Run the examples of the README and the manual, a page at a time, in an empty folder.

`sh` blocks must succeed. `console` and `>>>` blocks must also print what they show: whole numbers exactly,
decimals to a tolerance, and anything for `...`. Commands that install, build or benchmark are left out.

    KANASEEK_TEST_REWRITE=1 pytest tests/test_docs.py    # writes what the examples print into the pages
"""

import doctest
import math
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
from tests.plugin.cluster.own_index import skip_unless_elasticsearch
from tests.plugin.managed.places import ask
from tests.plugin.service.running import Service

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ON_A_SERVER = ROOT / "docs/elasticsearch.md"
WITH_A_CLIENT = sorted(ROOT.glob("docs/own-query*.md"))
LEFT_OUT = re.compile(
    r"(\w+=\S+ )*(make |pip |docker |\.venv/|python3 -m venv|python -m (benchmarks|tests))|.*KANASEEK_DATA="
)
# Stand-ins for the reader's own files.
FILES = {
    "notes.txt": "サーバーの設定を変える。サーバの設定を戻す。\n",  # on a server's settings
    "manuals/printer.txt": "プリンターの電源を切る。プリンタの電源を入れる。\n",  # on a printer
    "products.csv": "name\nプリンター\n",
}
REWRITE = os.environ.get("KANASEEK_TEST_REWRITE") == "1"
NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?!\.?\d)"  # not a part of es8 or 127.0.0.1
# A rebuilt model moves the decimals a little. The first is for scores, and the second for log odds.
TOLERANCE = {"abs_tol": 0.02, "rel_tol": 0.02}


def blocks(page):
    """The language, text and first line, counted from 0, of each fenced block."""
    whole = page.read_text("utf-8")
    found = re.finditer(r"^```(\w+)\n(.*?)^```$", whole, re.MULTILINE | re.DOTALL)
    return [(block[1], block[2], whole.count("\n", 0, block.start(2))) for block in found]


def printed_numbers(shown, printed):
    """What is printed in the place of each number that is shown, or None if the words differ."""

    def words(text):
        text = re.sub(
            r"--+", "--", text.replace("<BLANKLINE>", "")
        )  # a table's rule is as wide as its column
        return " ".join(text.split())

    pattern = f"({NUMBER})".join(
        re.escape(part).replace(re.escape("..."), ".*?") for part in re.split(NUMBER, words(shown))
    )
    found = re.fullmatch(pattern, words(printed))
    return found and found.groups()


def agrees(shown, printed):
    numbers = printed_numbers(shown, printed)
    return numbers is not None and all(
        math.isclose(float(old), float(new), **TOLERANCE) if "." in old else old == new
        for old, new in zip(re.findall(NUMBER, shown), numbers, strict=True)
    )


def refreshed(shown, printed):
    """What to show from now on. Output that was cut short with `...` stays cut short."""
    if "..." in shown and (numbers := printed_numbers(shown, printed)) is not None:
        remaining = iter(numbers)
        return re.sub(NUMBER, lambda _: next(remaining), shown)
    kept, lines = shown.count("\n") - 1, printed.splitlines()
    if shown.endswith("\n...\n") and len(lines) > kept:
        lines[kept:] = ["..."]
    return "".join(f"{line.rstrip()}\n" for line in lines)


class Prompt(doctest.DocTestRunner):
    """Runs a `>>>` block, and collects each output with its line. Exceptions are left to doctest."""

    def __init__(self):
        super().__init__(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        self.outputs = []

    def report_success(self, out, test, example, got):
        if example.exc_msg is None:
            self.outputs.append((example.lineno + example.source.count("\n"), example.want, got))

    def report_failure(self, out, test, example, got):
        assert example.exc_msg is None, f"{example.source}gave\n{got}"
        self.report_success(out, test, example, got)

    def report_unexpected_exception(self, out, test, example, exc_info):
        raise exc_info[1]


class Reader:
    """Somebody who follows a page from top to bottom."""

    def __init__(self, services, home, renames):
        self.services, self.home, self.renames = services, home, renames
        self.settings = {**os.environ, "NO_PROXY": "*", "no_proxy": "*"}
        self.names = {}

    def follow(self, language, text):
        """Run a block. For each output, yield its line in the block, what is shown and what was printed."""
        for shown, actual in self.renames.items() if language == "python" else ():
            text = text.replace(shown, actual)
        if language == "sh":
            for command in text.replace("\\\n", " ").splitlines():
                printed = self.run(command) or ""  # no output is shown, so it must at least find something
                assert "no hits" not in printed and '"hits": []' not in printed, command
        elif language == "console":
            for step in re.finditer(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                if (printed := self.run(step[1].replace("\\\n", " "))) is not None:
                    yield text.count("\n", 0, step.start(2)), step[2], printed
        elif language == "python" and text.startswith(">>>"):
            prompt = Prompt()
            prompt.run(doctest.DocTestParser().get_doctest(text, self.names, "the block", None, 0))
            yield from prompt.outputs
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
            return self._shell(command)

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
            outputs = [
                (start + line, shown, printed)
                for language, text, start in blocks(page)
                for line, shown, printed in reader.follow(language, text)
            ]
        if REWRITE:
            rewrite(page, outputs)
        elif wrong := [
            f"{page.name}:{line + 1} shows\n{shown}but the example printed\n{printed}"
            for line, shown, printed in outputs
            if not agrees(shown, printed)
        ]:
            pytest.fail(
                "\n".join([*wrong, "If that is right, run this with KANASEEK_TEST_REWRITE=1."]), False
            )

    return follow


def rewrite(page, outputs):
    lines = page.read_text("utf-8").splitlines(keepends=True)
    for line, shown, printed in reversed(outputs):
        lines[line : line + shown.count("\n")] = [refreshed(shown, printed)]
    page.write_text("".join(lines), "utf-8")


@pytest.mark.parametrize(
    ("shown", "printed", "expected"),
    [
        ("indexed 7 rows", "indexed  7 rows\n", True),
        ("indexed 7 rows", "indexed 8 rows", False),
        ("1841", "1842", False),
        ("0.865  1\n...", "0.871  1\n0.2  5", True),
        ("0.865  1", "0.765  1", False),
        ("6.900", "-6.900", False),
        ("127.0.0.1", "127.1.0.1", False),
        ("0.865  Piaget", "0.865  Smith", False),
    ],
)
def test_counts_are_exact_and_scores_near(shown, printed, expected):
    assert agrees(shown, printed) == expected


def test_rewriting_keeps_an_output_cut_short(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("$ a\n0.5 x\n...\n$ b\n0.5 x\n...\n$ c\n$ d\n")
    rewrite(page, [(1, "0.5 x\n...\n", "0.9 x\nz\n"), (4, "0.5 x\n...\n", "0.1 y\nz\n"), (7, "", "1\n2\n")])
    assert page.read_text() == "$ a\n0.9 x\n...\n$ b\n0.1 y\n...\n$ c\n1\n2\n$ d\n"


@pytest.mark.parametrize(
    "page", [p for p in PAGES if p not in (ON_A_SERVER, *WITH_A_CLIENT) and blocks(p)], ids=lambda p: p.stem
)
def test_examples(page, follow):
    follow(page)


def test_examples_on_a_server(server_url, server_prefix, follow):
    book = {"title": "Symphonies", "authors": [{"name": "Antonín Dvořák"}], "year": 1995}
    ask(server_url, "POST", f"/{server_prefix}/_doc?refresh=true", book)
    follow(ON_A_SERVER, {"http://localhost:9200": server_url, "--index books": f"--index {server_prefix}"})


@pytest.mark.parametrize("page", WITH_A_CLIENT, ids=lambda page: page.stem)
def test_examples_with_a_client(server_url, server_prefix, follow, page):
    skip_unless_elasticsearch(server_url)
    follow(page, {"http://localhost:9200": server_url, '"customers"': repr(server_prefix)})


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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_files_and_benchmarks_that_a_page_names_exist(page):
    text = page.read_text("utf-8")
    folders = "analyzers|benchmarks|docker|examples|fuzz|indexer|plugin|tests|trainers"
    paths = re.findall(rf"(?<![\w/])(?:{folders})/[a-z_/.]*[a-z](?![\w/])", text)
    paths += [f"benchmarks/{name}.py" for name in re.findall(r"-m benchmarks\.(\w+)", text)]
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_manual_names_every_export():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [name for name in kanaseek.__all__ if not re.search(rf"\b{name}\b", manual)] == []
