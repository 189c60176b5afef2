"""The rules of the layout can fail, and no kernel is left out of a build."""

import importlib
from importlib.machinery import ExtensionFileLoader
from pathlib import Path

import grimp
import pytest

from fuzz.build import kernels
from tests.import_rules import MayImport

ROOT = Path(__file__).parents[1]
KERNELS = sorted(
    path.relative_to(ROOT)
    for folder in ("analyzers", "indexer", "plugin", "trainers")
    for path in (ROOT / folder).rglob("*.pyx")
)


@pytest.mark.parametrize("source", KERNELS, ids=str)
def test_each_kernel_is_built_and_has_a_stub(source):
    module = importlib.import_module(".".join(["kanaseek", *source.with_suffix("").parts]))
    assert isinstance(module.__loader__, ExtensionFileLoader)
    assert (ROOT / source).with_suffix(".pyi").exists()


def test_fuzzing_compiles_each_kernel_but_the_trainers():
    expected = [ROOT / source for source in KERNELS if source.parts[0] != "trainers"]
    assert kernels(ROOT) == expected != []


def faults(folders, importer, imported):
    graph = grimp.ImportGraph()
    for module in ("app", "app.errors", "app.text", "app.text.fold", "app.reader", "app.reader.cut"):
        graph.add_module(module)
    graph.add_import(importer=f"app.{importer}", imported=f"app.{imported}")
    options = {"package": "app", "folders": ["errors:", *folders], "open_to_all": ["errors"]}
    check = MayImport("folders", {}, options).check(graph, False)
    assert check.kept == (not check.metadata["faults"])
    return check.metadata["faults"]


def test_a_folder_imports_only_what_its_line_names():
    assert faults(["text:", "reader: text"], "reader.cut", "text.fold") == []
    assert faults(["text:", "reader:"], "reader.cut", "errors") == []
    assert faults(["text:", "reader:"], "reader.cut", "text.fold") == [
        "reader may not import text: app.reader.cut -> app.text.fold"
    ]


@pytest.mark.parametrize(
    ("folders", "fault"),
    [
        (["text:"], "reader has no line: add one to pyproject.toml"),
        (["text: reader", "reader: text"], "text names reader, which has no line above it"),
        (["text:", "reader: text", "kanji:"], "kanji has a line, but does not exist"),
    ],
)
def test_the_table_lists_each_folder_in_order(folders, fault):
    assert faults(folders, "reader.cut", "text.fold") == [fault]
