"""The examples of the managed index, and the API that the docs list."""

import ast
import inspect
import runpy
import sys
from pathlib import Path

import kanaseek
from tests.plugin.managed.places import OnEmbedded, OnServer

ROOT = Path(__file__).parents[3]


def test_quick_start(capsys):
    runpy.run_path(str(ROOT / "examples/quick_start.py"))
    assert capsys.readouterr().out.endswith(" Antonín Dvořák\n")


def test_type_checkers_see_exactly_the_exported_names():
    imports = [n for n in ast.walk(ast.parse(inspect.getsource(kanaseek))) if isinstance(n, ast.ImportFrom)]
    assert sorted(name.asname for node in imports if node.level for name in node.names) == kanaseek.__all__
    assert all(getattr(kanaseek, name) for name in kanaseek.__all__)


class Examples:
    def test_managed_index(self, place, capsys, monkeypatch):
        monkeypatch.setattr(sys, "argv", ["example", *([place.url, place.name] if place.url else [])])
        runpy.run_path(str(ROOT / "examples/managed_index.py"))
        assert capsys.readouterr().out.splitlines()[1:] == [
            "Clara Schumann ['Schumann']",
            "フロレスタン ['3']",  # Florestan
            "Zwickau ['3']",
            "ドヴォルザーク []",  # Dvořák, who was deleted
        ]


class TestEmbedded(Examples, OnEmbedded):
    pass


class TestServer(Examples, OnServer):
    pass
