"""``popt compare``: where two runs part."""

from __future__ import annotations

import argparse
from typing import Any

from ..trace import compare


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "compare",
        help="find the iteration and the step at which two traces part",
        description="Compare the traces of two runs. Print the iteration and the step at which "
        "they go different ways, and why, with both runs' values there.",
        epilog="As with diff, the exit code is 0 if the runs do not part, 1 if they do, and 2 "
        "for a mistake in the input.",
    )
    parser.add_argument("a", metavar="A", help="a trace, as 'popt minimize --trace' writes")
    parser.add_argument("b", metavar="B", help="another trace, with the same number of variables")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Print the comparison."""
    comparison = compare(arguments.a, arguments.b)
    print(comparison)
    return int(comparison.iteration is not None)
