"""``popt table``: one of the paper's tables, ours beside it."""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from .. import paper
from .._base.options import READINGS, integer
from ..paper import _formats
from ..reference._other_arithmetic import ARITHMETICS

_LAYOUTS = {"text": _formats.as_text, "markdown": _formats.as_markdown, "latex": _formats.as_latex}


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser("table", help="compute one of the paper's tables")
    parser.add_argument("number", type=int, choices=(2, 3, 4))
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument(
        "--format", choices=("csv", *_LAYOUTS), help="what to print; latex is a document (text)"
    )
    formats.add_argument(
        "--csv", action="store_const", const="csv", dest="format", help="short for --format csv"
    )
    parser.add_argument(
        "--ensemble", action="store_true", help="rerun each cell under rounding-sized disturbances"
    )
    parser.add_argument("--runs", type=int, default=200, help="disturbed runs a cell (200)")
    parser.add_argument("--jobs", type=int, help="processes for slow work (one a core)")
    add_setting(parser)
    parser.set_defaults(run=run)


def add_setting(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that a table shares with a single cell."""
    parser.add_argument("--seed", type=int, default=1982, help="seed of the disturbances (1982)")
    parser.add_argument(
        "--arithmetic", choices=ARITHMETICS, default="double", help="the type of number (double)"
    )
    parser.add_argument(
        "--reading",
        choices=READINGS,
        default="text",
        help="what to follow where the paper's text and its tables disagree (text)",
    )


def run(arguments: argparse.Namespace) -> int:
    """Print the table."""
    number, arithmetic, reading = arguments.number, arguments.arithmetic, arguments.reading
    jobs = None if arguments.jobs is None else integer("--jobs", arguments.jobs, 1)
    if arguments.ensemble and arithmetic != "double":
        raise ValueError("--ensemble disturbs IEEE double, and cannot go with --arithmetic")
    if arguments.ensemble or arithmetic != "double":
        with ProcessPoolExecutor(jobs) as pool:
            slow: dict[str, Any] = {"reading": reading, "executor": pool, "progress": True}
            if arguments.ensemble:
                cells = paper.ensemble(number, arguments.runs, arguments.seed, **slow)
            else:
                cells = paper.table(number, arithmetic=arithmetic, **slow)
    else:
        cells = paper.table(number, reading=reading)
    if arguments.format == "csv":
        print(_formats.as_csv(cells), end="")
        return 0
    setting = describe_setting(arithmetic, reading)
    others = [] if setting else paper.table(number, reading="tables")
    print(_LAYOUTS[arguments.format or "text"](_formats.grid(cells, others, setting)), end="")
    return 0


def describe_setting(arithmetic: str, reading: str) -> str:
    """Return the end of a title, which names an arithmetic or reading that is not the default."""
    words = "" if arithmetic == "double" else f", in {arithmetic} arithmetic"
    return words + ("" if reading == "text" else f", under the reading '{reading}'")
