"""Lay the package out in a folder of its own, with kernels that check their every access."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMPILER = os.environ.get("CC", "cc")
# Cython checks the indexes of memory views, and AddressSanitizer the raw pointers.
_DIRECTIVES = (
    "boundscheck=True,wraparound=False,initializedcheck=False,cdivision=True,show_performance_hints=False"
)
_FLAGS = ["-c", "-fPIC", "-O1", "-g1", "-fwrapv", "-ffp-contract=off", "-fsanitize=address"]


def kernels(package: Path) -> list[Path]:
    """The sources of the kernels that see a user's text. The trainers' run offline, and are not fuzzed."""
    return sorted((package / "analyzers").rglob("*.pyx"))


def build(folder: Path) -> None:
    package = folder / "kanaseek"
    ignore = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(ROOT / "plugin", package, ignore=ignore, dirs_exist_ok=True)
    for part in ("analyzers", "indexer", "trainers"):
        shutil.copytree(ROOT / part, package / part, ignore=ignore, dirs_exist_ok=True)
    for source in kernels(package):
        library, code = source.with_suffix(sysconfig.get_config_var("EXT_SUFFIX")), source.with_suffix(".c")
        included = [
            path for path in source.parent.glob("*.px[di]") if "include " in source.read_text("utf-8")
        ]
        if library.exists() and all(p.stat().st_mtime < library.stat().st_mtime for p in [source, *included]):
            continue
        print(f"compiling {source.name}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "cython", "-3", "-X", _DIRECTIVES, source], check=True)
        headers = sysconfig.get_paths()["include"]
        subprocess.run([COMPILER, *_FLAGS, "-I", headers, code, "-o", f"{code}.o"], check=True)
        # Linked apart, or it would bring a second sanitizer beside the one in atheris.
        subprocess.run([COMPILER, "-shared", f"{code}.o", "-o", library, "-lm"], check=True)


def environment(folder: Path) -> dict[str, str]:
    """What a process needs to import that copy."""
    import atheris

    return os.environ | {
        "PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)]),
        "PYTHONMALLOC": "malloc",  # so that the sanitizer sees the ends of small strings
        "LD_PRELOAD": str(Path(atheris.path(), "asan_with_fuzzer.so")),
        "ASAN_OPTIONS": "detect_leaks=0:quarantine_size_mb=32:malloc_context_size=0",
    }
