"""``popt verify``: judge a port from its iterates."""

from __future__ import annotations

import argparse
import contextlib
import sys
from typing import Any

from .._verification import verify
from . import _objective


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "verify",
        help="tell whether a port is right",
        epilog="The exit code is 0 for right, 1 for wrong, and 2 if there is no telling.",
    )
    parser.add_argument("file", help="a table with the columns k,f,x1..xn,g1..gn, or a trace")
    parser.add_argument(
        "function", nargs="?", metavar="FILE.py:NAME", help="the objective, if not a --problem"
    )
    _objective.add_arguments(parser)
    parser.add_argument("--partial", action="store_true", help="accept an unfinished run")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Print the verdict."""
    given = _objective.options(arguments, "partial")
    with contextlib.redirect_stdout(sys.stderr):
        objective = _objective.objective(arguments.function, arguments.problem, arguments.jac)
        if objective is None:
            raise ValueError("say what the port minimized: --problem N, or FILE.py:NAME")
        if objective.problem:
            jac = bool(objective.jac)
            verdict = verify(arguments.file, jac=jac, problem=arguments.problem, **given)
        elif arguments.jac is None:
            raise ValueError(
                "give the gradient with --jac, or --jac none for a port on differences"
            )
        else:
            verdict = verify(arguments.file, objective.fun, objective.jac, **given)
    print(verdict)
    return verdict.exit_code
