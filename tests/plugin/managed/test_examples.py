"""The examples of the managed index."""

import runpy
import sys
from pathlib import Path

from tests.plugin.managed.places import OnEmbedded, OnServer

ROOT = Path(__file__).parents[3]


def test_quick_start(capsys):
    runpy.run_path(str(ROOT / "examples/quick_start.py"))
    assert capsys.readouterr().out.endswith(" Antonín Dvořák\n")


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
