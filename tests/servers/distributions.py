"""Fetch each server once into a cache, and find a Java that runs it."""

import fcntl
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
import zlib
from pathlib import Path

VERSIONS = {"es8": "8.19.21", "es9": "9.5.3", "opensearch": "2.19.6"}
JAVA_NEEDED = {"es8": 17, "es9": 21, "opensearch": 17}
# Only Elasticsearch 8 has a whole distribution on Maven Central. The others run from their jars.
LIBRARIES = {
    "es9": ["org.elasticsearch:elasticsearch:{}", "org.elasticsearch.plugin:transport-netty4:{}"],
    "opensearch": [
        "org.opensearch:opensearch:{}",
        "org.opensearch.plugin:transport-netty4-client:{}",
        "org.opensearch.plugin:analysis-common:{}",
        "org.apache.logging.log4j:log4j-core:2.25.4",
        "org.opensearch.plugin:analysis-kuromoji:2.16.0",  # the latest on Maven Central
        "org.apache.lucene:lucene-analysis-kuromoji:9.12.3",  # the server's own Lucene
        "org.apache.lucene:lucene-analysis-icu:9.12.3",
    ],
}


class SetupError(RuntimeError):
    """A server cannot be fetched or started."""


def java_home(kind):
    """The oldest installed Java that is new enough."""
    homes = [*Path("/usr/lib/jvm").glob("*"), *Path("/Library/Java/JavaVirtualMachines").glob("*/*/Home")]
    homes += [Path(value) for name, value in os.environ.items() if name.startswith("JAVA_HOME") and value]
    if java := shutil.which("java"):
        homes.append(Path(java).resolve().parents[1])
    usable = []
    for home in homes:
        if (home / "release").is_file() and (home / "bin/java").exists():
            version = re.search(r'JAVA_VERSION="(\d+)', (home / "release").read_text())
            compiles = kind == "es8" or (home / "bin/javac").exists()
            if version and int(version[1]) >= JAVA_NEEDED[kind] and compiles:
                usable.append((int(version[1]), home.resolve()))
    if not usable:
        raise SetupError(f"{kind} needs a JDK {JAVA_NEEDED[kind]} or later; install one, or set JAVA_HOME")
    return min(usable)[1]


def cache_folder():
    base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("KANASEEK_TEST_CACHE") or base / "kanaseek-test-servers")


def fetch(kind):
    """The folder that holds the server's files. Callers copy it and leave it unchanged."""
    libraries = zlib.crc32(" ".join(LIBRARIES.get(kind, ())).encode())  # a new list is fetched anew
    folder = cache_folder() / (f"{kind}-{VERSIONS[kind]}" + f"-{libraries:08x}" * bool(libraries))
    folder.parent.mkdir(parents=True, exist_ok=True)
    with (folder.parent / f"{kind}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            with tempfile.TemporaryDirectory(dir=folder.parent) as work:
                (_distribution if kind == "es8" else _libraries)(kind, Path(work)).rename(folder)
    return folder


def _maven(work, *arguments):
    if not shutil.which("mvn"):
        raise SetupError("Maven fetches the test servers; install it, or set KANASEEK_TEST_URLS")
    done = subprocess.run(["mvn", "-q", "-B", *arguments], cwd=work, capture_output=True, text=True)
    if done.returncode:
        raise SetupError(f"Maven could not fetch the server:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")


def _distribution(kind, work):
    artifact = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{VERSIONS[kind]}:zip"
    _maven(work, "dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={work}")
    shutil.unpack_archive(next(work.glob("*.zip")), work / "unpacked")
    (home,) = (work / "unpacked").iterdir()
    for script in (home / "bin").iterdir():
        script.chmod(0o755)
    return home


def _libraries(kind, work):
    template = (
        "<dependency><groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version></dependency>"
    )
    wanted = "".join(template.format(*name.format(VERSIONS[kind]).split(":")) for name in LIBRARIES[kind])
    (work / "pom.xml").write_text(
        "<project><modelVersion>4.0.0</modelVersion><groupId>kanaseek</groupId>"
        f"<artifactId>{kind}</artifactId><version>0</version><dependencies>{wanted}</dependencies></project>"
    )
    home = work / "home"
    _maven(work, "dependency:copy-dependencies", f"-DoutputDirectory={home / 'lib'}")
    (home / "config").mkdir()
    if kind == "es9":
        _install_transport(home)
    return home


def _install_transport(home):
    """Elasticsearch 9 takes its HTTP layer only as a module."""
    module = home / "modules/transport-netty4"
    module.mkdir(parents=True)
    for jar in (home / "lib").glob("*netty*.jar"):
        jar.rename(module / jar.name)
    with zipfile.ZipFile(next(module.glob("transport-netty4-*.jar"))) as jar:
        for member in jar.namelist():
            if member.startswith("META-INF/es-plugins/") and not member.endswith("/"):
                # With a module name it would look for the server on the module path.
                content = re.sub(rb"(?m)^modulename=.*\n", b"", jar.read(member))
                (module / Path(member).name).write_bytes(content)


if __name__ == "__main__":  # the set-up script asks this before there is a virtual environment
    print(java_home(sys.argv[1]))
