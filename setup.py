"""List the packages and compile the Cython kernels. Everything else about the build is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fuzzing builds set this, so that a bad index raises instead of reading stray memory.
CHECKED = os.environ.get("KANASEEK_BOUNDS_CHECKS") == "1"
# No fused multiply-add: a trained table must come out the same on every processor.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]


def sources(pattern: str) -> list[Path]:
    folders = ("plugin", "analyzers", "indexer", "trainers")
    return sorted(path for folder in folders for path in Path(folder).rglob(pattern))


def dotted(path: Path) -> str:
    """`plugin/` is the package, and the other folders lie inside it."""
    return ".".join(["kanaseek", *path.with_suffix("").parts]).replace(".plugin", "")


setup(
    packages=[dotted(path.parent) for path in sources("__init__.py")],
    options={"build_ext": {"parallel": os.cpu_count()}},
    ext_modules=cythonize(
        [Extension(dotted(path), [path.as_posix()], extra_compile_args=FLAGS) for path in sources("*.pyx")],
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": True,
        },
    ),
)
