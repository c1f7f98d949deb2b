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
    parser = commands.add_parser(
        "table",
        help="compute one of the paper's tables",
        description="Compute one of the tables of the 1982 paper, and print it beside the paper's "
        "figures. Each cell gives the iterations and the evaluations of one run.",
    )
    parser.add_argument("number", type=int, choices=(2, 3, 4), help="the number of the table")
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument(
        "--format",
        choices=("csv", *_LAYOUTS),
        help="how to print the table (default: text). 'latex' gives a whole document",
    )
    formats.add_argument(
        "--csv", action="store_const", const="csv", dest="format", help="short for --format csv"
    )
    parser.add_argument(
        "--ensemble",
        action="store_true",
        help="also make disturbed runs of each cell, in which the last bit of F and g is changed "
        "at random, to see whether rounding explains a difference",
    )
    parser.add_argument(
        "--runs",
        type=int,
        default=200,
        help="how many disturbed runs to make of each cell (default: 200)",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        help="how many processes to use for --ensemble or --arithmetic (default: one per core)",
    )
    add_setting(parser)
    parser.set_defaults(run=run)


def add_setting(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that a table shares with a single cell."""
    parser.add_argument(
        "--seed",
        type=int,
        default=1982,
        help="the random seed of the disturbed runs (default: 1982)",
    )
    parser.add_argument(
        "--arithmetic",
        choices=ARITHMETICS,
        default="double",
        help="the numbers to compute with (default: double). 'ibm370' imitates an IBM System/370, "
        "and 'decimal50' has 50 digits",
    )
    parser.add_argument(
        "--reading",
        choices=READINGS,
        default="text",
        help="what to follow where the paper's text and its tables disagree (default: text). "
        "'0.1' is how popt 0.1 read the paper",
    )


def run(arguments: argparse.Namespace) -> int:
    """Print the table."""
    number, arithmetic, reading = arguments.number, arguments.arithmetic, arguments.reading
    jobs = None if arguments.jobs is None else integer("--jobs", arguments.jobs, 1)
    if arguments.ensemble and arithmetic != "double":
        raise ValueError("--ensemble works only in double, so it cannot go with --arithmetic")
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
