"""The ``popt`` command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence

from .._base.text import printable
from . import _cell, _compare, _conform, _minimize, _show, _table, _verify
from ._objective import ModelError
from ._version import Version

__all__ = ["main"]


def _parser() -> argparse.ArgumentParser:
    """Return the parser of every command. The manual's reference is generated from it."""
    parser = argparse.ArgumentParser(
        prog="popt",
        description="Minimize a smooth function by Luksan's quasi-Newton methods of 1982, "
        "reproduce his paper's tables, or test your own port of the method.",
        epilog="'popt COMMAND --help' explains a command.",
    )
    parser.add_argument(
        "--version", action=Version, nargs=0, help="show the version and the engine"
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")
    for module in (_table, _cell, _minimize, _show, _compare, _conform, _verify):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code. A user's mistake gives 2, and one line."""
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # The reader, such as head, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ModelError, ValueError, TypeError, OSError, ImportError, MemoryError) as error:
        named = isinstance(error, OSError) and error.filename
        cause = f"{error.filename}: {error.strerror}" if named else error  # type: ignore[union-attr]
        print(
            f"popt {arguments.command}: {printable(str(cause) or type(error).__name__)}",
            file=sys.stderr,
        )
        return 2
    except KeyboardInterrupt:
        print(f"popt {arguments.command}: interrupted", file=sys.stderr)
        return 130
    return code
