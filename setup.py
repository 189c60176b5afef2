"""Compile the Cython kernels. Everything else about the build is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fuzzing builds set this, so that a bad index raises instead of reading stray memory.
CHECKED = os.environ.get("KANASEEK_BOUNDS_CHECKS") == "1"
# No fused multiply-add: a trained table must come out the same on every processor.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]

setup(
    ext_modules=cythonize(
        [
            Extension(f"kanaseek.{folder}.{path.stem}", [path.as_posix()], extra_compile_args=FLAGS)
            for folder in ("analyzers", "trainers")
            for path in sorted(Path(folder).glob("*.pyx"))
        ],
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": True,
        },
    )
)
