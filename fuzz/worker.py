"""Fuzz one target in this process: `python -m fuzz.worker TARGET CORPUS [libFuzzer's options]`."""

import importlib
import pkgutil
import sys
from pathlib import Path

import atheris


def main() -> None:
    name, corpus = sys.argv[1], Path(sys.argv[2])
    with atheris.instrument_imports(include=["kanaseek"]):
        for package in map(
            importlib.import_module,
            ("kanaseek.analyzers", "kanaseek.indexer.files", "kanaseek.indexer.engine"),
        ):
            for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
                importlib.import_module(module.name)
        for module_name in ("kanaseek.indexer.dictionary.files", "kanaseek._index", "kanaseek._names"):
            importlib.import_module(module_name)
        from . import targets

    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(targets.seeds(name)):
        (corpus / f"seed-{number}").write_bytes(seed)
    ignored = []  # a kernel without the GIL cannot raise its IndexError
    sys.unraisablehook = ignored.append

    def test(data: bytes) -> None:
        targets.run(targets.TARGETS[name], data)
        if ignored:
            raise ignored[0].exc_value

    atheris.Setup([sys.argv[0], *sys.argv[2:]], test)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
