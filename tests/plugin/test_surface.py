"""Everything public is frozen: a line of public_surface.txt may be added, but never changed or removed.

The one exception is a signature that gains an optional keyword. Print the lines of today's surface with
`python -m tests.plugin.test_surface`.
"""

import argparse
import ast
import dataclasses
import inspect
import subprocess
import sys
from pathlib import Path

import kanaseek
from kanaseek.cli.commands import COMMANDS, add_commands
from kanaseek.indexer.elastic.credentials import Credentials
from kanaseek.service.app import create_app
from kanaseek.service.indexes import Indexes

PINNED = Path(__file__).with_name("public_surface.txt")


def signature(function):
    """Names, kinds and defaults. Annotations may be reworded."""
    parameters = inspect.signature(function).parameters.values()
    return inspect.Signature([p.replace(annotation=p.empty) for p in parameters if p.name != "self"])


def python_lines():
    yield f"python **credentials: {' '.join(Credentials.__annotations__)}"
    for name in kanaseek.__all__:
        value = getattr(kanaseek, name)
        if not inspect.isclass(value):
            yield f"python {'async ' * inspect.iscoroutinefunction(value)}{name}{signature(value)}"
        elif issubclass(value, Exception):
            yield f"python class {name}({', '.join(base.__name__ for base in value.__bases__)})"
        else:
            is_record = dataclasses.is_dataclass(value) or issubclass(value, tuple)
            yield f"python class {name}{signature(value) if is_record or name == 'Enricher' else ''}"
            for member, found in vars(value).items():
                if member in ("__enter__", "__aenter__", "__iter__") or not member.startswith("_"):
                    if inspect.isfunction(found):
                        kind = "async " * inspect.iscoroutinefunction(found)
                        yield f"python {kind}{name}.{member}{signature(found)}"
                    elif not is_record or isinstance(found, property):
                        yield f"python {name}.{member}"


def command_lines(commands=COMMANDS, path=()):
    for name, (_, target) in commands.items():
        words = [*path, name]
        if not isinstance(target, str):
            yield from command_lines(target, words)
            continue
        parser = argparse.ArgumentParser()
        add_commands(parser, COMMANDS, words)
        for word in words:
            parser = parser._subparsers._group_actions[0].choices[word]
        for action in parser._actions[1:]:  # after --help
            notes = {
                "nargs": action.nargs,
                "default": action.default,
                "required": action.required and bool(action.option_strings),
            }
            shown = [f"{key}={value}" for key, value in notes.items() if value]
            yield " ".join(["command", *words, *(action.option_strings or [action.metavar]), *shown])


def route_lines():
    described = create_app(Indexes(None, None, None, "default"))._app.openapi()
    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            route = f"route {method.upper()} {path}"
            body = operation.get("requestBody", {}).get("content", {}).get("application/json")
            answer = operation["responses"]["200"]["content"].get("application/json")
            takes, gives = (
                part["schema"].get("$ref", "object").split("/")[-1] if part else "-"
                for part in (body, answer)
            )
            yield f"{route} {operation['operationId']}({takes}) -> {gives}"
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "query":
                    yield f"{route} ?{parameter['name']}={parameter['schema'].get('default', '')}"
    for name, schema in described["components"]["schemas"].items():
        yield from (f"json {name}.{key}" for key in schema["properties"])


def surface():
    return [*python_lines(), *command_lines(), *route_lines()]


def test_the_public_surface_is_the_pinned_one():
    pinned, today = set(PINNED.read_text("utf-8").splitlines()), set(surface())
    assert sorted(pinned - today) == [], "users depend on these; keep them working"
    assert sorted(today - pinned) == [], "make these private, or pin them for ever"


def test_type_checkers_see_exactly_the_exported_names():
    imports = [n for n in ast.walk(ast.parse(inspect.getsource(kanaseek))) if isinstance(n, ast.ImportFrom)]
    assert sorted(name.asname for node in imports if node.level for name in node.names) == kanaseek.__all__
    assert all(getattr(kanaseek, name) for name in kanaseek.__all__)


def test_python_m_gives_the_version():
    result = subprocess.run([sys.executable, "-m", "kanaseek", "--version"], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, f"kanaseek {kanaseek.__version__}\n")


if __name__ == "__main__":
    print(*surface(), sep="\n")
