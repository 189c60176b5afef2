"""Parse the command line, run one command, and turn its errors into one line each."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from ..analyzers.errors import InputWarning, KanaseekError, StaleIndexWarning
from .commands import COMMANDS, add_commands
from .output import use_utf8, warn


def main(arguments: Sequence[str] | None = None) -> int:
    use_utf8()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser = argparse.ArgumentParser(
        prog="kanaseek", description="Find a name whichever script it was written in.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"kanaseek {__version__}")
    add_commands(parser, COMMANDS, arguments)
    options, unknown = parser.parse_known_args(arguments)
    if unknown:  # what follows a mistyped option, or a URL, may be a secret
        names = [word.partition("=")[0] for word in unknown if word.startswith("--")]
        shown = names or ["***" if "@" in word else word for word in unknown]
        parser.error(f"unrecognized arguments: {' '.join(shown)}")
    try:
        with warnings.catch_warnings(action="default", category=StaleIndexWarning):
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: warn(f"warning: {message}")
            status: int | None = options.run(options)
        sys.stdout.flush()
    except KanaseekError as error:
        warn(str(error))
        return 1
    except BrokenPipeError:  # the reader left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        warn(f"{error.filename or 'input or output'}: {error.strerror or error}")
        return 1
    except KeyboardInterrupt:
        return 130
    return status or 0
