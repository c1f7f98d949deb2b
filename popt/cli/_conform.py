"""``popt conform``: drive a port through every branch."""

from __future__ import annotations

import argparse
import json
import signal
import sys
import threading
from typing import Any

from .._base.options import READINGS
from .._conformance import conform


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "conform",
        help="prove a port by driving it through every branch",
        description="Start a port, which is your own program of the method, and play the part of "
        "its objective. The answers force it down each branch of the algorithm, and every point "
        "that it asks for is checked.",
        usage="%(prog)s [options] -- COMMAND [ARGUMENT ...]",
        epilog="The port reads 'n m x1 .. xn', writes 'eval x1 .. xn' and reads 'F g1 .. gn' until "
        "it writes 'done x1 .. xn'. The exit code is 0 if the port is right, 1 if it is wrong, "
        "and 2 if popt cannot tell.",
    )
    parser.add_argument(
        "port",
        nargs="+",
        metavar="COMMAND",
        help="the command that starts the port, with its arguments",
    )
    parser.add_argument(
        "--method",
        choices=("popt49", "popt50"),
        default="popt49",
        help="which program the port implements (default: popt49)",
    )
    parser.add_argument(
        "--differences",
        action="store_true",
        help="answer with F alone, to check a port that estimates gradients from differences",
    )
    parser.add_argument(
        "--branches", action="store_true", help="list every check after the verdict"
    )
    parser.add_argument(
        "--case",
        type=int,
        help="run only the case with this number, as a failure's report gives it",
    )
    parser.add_argument(
        "--reading",
        choices=READINGS,
        help="which reading of the paper the port must follow (default: either 'text' or '0.1')",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        help="how many seconds the port may take to make a request (default: 120 for the first, "
        "and 10 for any other)",
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Print the verdict."""
    given = {
        name: getattr(arguments, name) for name in ("differences", "case", "reading", "timeout")
    }
    # The port has its own process group, so a signal to us must unwind to end it.
    in_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, lambda *_: sys.exit(143)) if in_main else None
    try:
        report = conform(arguments.port, arguments.method, **given)
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)
    if arguments.json:
        print(json.dumps(report.as_json(), indent=1))
    else:
        print(report)
        if report.branches and arguments.branches:
            print(f"\n{report.listing()}")
    return report.exit_code
