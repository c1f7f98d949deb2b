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
        usage="%(prog)s [options] -- COMMAND [ARGUMENT ...]",
        epilog="The port reads 'n m x1 .. xn', writes 'eval x1 .. xn' and reads 'F g1 .. gn' until "
        "it writes 'done x1 .. xn'. The exit code is 0 for right, 1 for wrong, and 2 if there is "
        "no telling.",
    )
    parser.add_argument("port", nargs="+", metavar="COMMAND", help="what starts the port")
    parser.add_argument("--method", choices=("popt49", "popt50"), default="popt49")
    parser.add_argument(
        "--differences",
        action="store_true",
        help="check the mode without gradients: answer F alone",
    )
    parser.add_argument(
        "--branches", action="store_true", help="list every check after the verdict"
    )
    parser.add_argument("--case", type=int, help="run just this case")
    parser.add_argument("--reading", choices=READINGS, help="the rules to judge by (text or 0.1)")
    parser.add_argument(
        "--timeout", type=float, help="seconds for a request (120 for the first, and then 10)"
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
