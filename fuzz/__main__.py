"""Build the checked copy, and fuzz each target in turn: `python -m fuzz [--seconds N] [TARGET ...]`."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .build import ROOT, build, environment
from .targets import TARGETS

_MAX_BYTES = {"files": 2048, "dictionary": 2048, "workbooks": 8192}


def fuzz(name: str, folder: Path, seconds: int) -> bool:
    command = [sys.executable, "-m", "fuzz.worker", name, f"corpus/{name}", f"-artifact_prefix={name}-"]
    command += [f"-max_total_time={seconds}", "-timeout=60", "-print_final_stats=1"]
    command += [f"-max_len={_MAX_BYTES.get(name, 96)}"]
    log = folder / f"{name}.log"
    with log.open("wb") as output, tempfile.TemporaryDirectory() as scratch:  # libFuzzer skips clean-up
        variables = environment(folder) | {"TMPDIR": scratch}
        status = subprocess.run(command, cwd=folder, env=variables, stdout=output, stderr=output).returncode
    runs = re.search(rb"number_of_executed_units: (\d+)", log.read_bytes())
    outcome = f"FAILED, see {log}" if status else "no finding"
    print(f"{name}: {int(runs[1]) if runs else 0:,} runs, {outcome}", flush=True)
    return not status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"of {', '.join(TARGETS)} (default: all)")
    parser.add_argument("--seconds", type=int, default=60, help="for each target")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "fuzz", help="for all that it writes")
    options = parser.parse_args()
    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"there is no target {min(unknown)!r}")
    folder = options.folder.resolve()
    build(folder)
    passed = [fuzz(name, folder, options.seconds) for name in options.targets or TARGETS]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
