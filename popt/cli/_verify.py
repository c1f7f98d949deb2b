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
        help="check the iterates that a port printed",
        description="Read the iterates of one run of a port, which is your own program of the "
        "method, and check that each step follows from the ones before it. The options default "
        "to the 1982 preset.",
        epilog="The exit code is 0 if the port is right, 1 if it is wrong, and 2 if popt cannot "
        "tell.",
    )
    parser.add_argument("file", help="a table with the columns k,f,x1..xn,g1..gn, or a trace")
    parser.add_argument(
        "function",
        nargs="?",
        metavar="FILE.py:NAME",
        help="the function that the port minimized, unless you give --problem",
    )
    _objective.add_arguments(parser)
    parser.add_argument(
        "--partial", action="store_true", help="accept a run that ends before a stopping test holds"
    )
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
