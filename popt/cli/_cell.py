"""``popt cell``: one cell of the paper's tables, and what rounding does to it."""

from __future__ import annotations

import argparse
import collections
import functools
import itertools
import math
import textwrap
import time
from collections.abc import Iterator
from typing import Any

from .. import problems
from .._base.options import integer
from .._base.text import printable
from ..paper import _runs
from ..paper._cells import ITERATION_LIMIT, Cell, Counts, printed
from ..paper._ensemble import disturbed_runs, with_spread
from ..paper._formats import span
from ._table import add_setting, describe_setting

# Without --runs, make as many disturbed runs as a table does, or as fit in the time.
_RUNS, _SECONDS = 200, 4.0
_OUTCOMES = {
    "other_minimum": "at another minimum",
    "iteration_limit": f"{ITERATION_LIMIT} iterations were not enough",
    "stalled": "stalled away from a minimum",
}
_FINDINGS = {
    "exact": "In double the cell is exact, but only by the luck of its rounding.",
    "hit": "So rounding can explain why double differs from the paper.",
    "chaotic": "The paper's counts lie within these ranges, so the cell is too chaotic to judge.",
    "missed": "So rounding does not explain why double differs from the paper.",
}


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "cell",
        help="run one cell of the paper's tables",
        description="Run one cell of the paper's tables, and print our counts beside the paper's. "
        "Then make disturbed runs, in which the last bit of F and g is changed at random, to see "
        "whether rounding moves the counts.",
        epilog="Example: popt cell 2 9 m5",
    )
    parser.add_argument("table", type=int, choices=(2, 3, 4), metavar="TABLE", help="2, 3 or 4")
    parser.add_argument("problem", type=int, metavar="PROBLEM", help="the row, from 1 to 18")
    parser.add_argument(
        "method",
        type=str.lower,
        metavar="METHOD",
        help="the column: m1 to m6, or in Table 3 m5, davidon, dfp, bfgs or hoshino",
    )
    parser.add_argument(
        "--trace",
        metavar="FILE",
        help="write the run's trace to this file, for 'popt show' and 'popt compare'",
    )
    parser.add_argument(
        "--runs",
        type=int,
        help=f"how many disturbed runs to make, which are always in double (default: {_RUNS}, or "
        f"as many as fit in {_SECONDS:g} seconds)",
    )
    add_setting(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Run the cell, and print the report."""
    arithmetic, reading, index = arguments.arithmetic, arguments.reading, arguments.problem
    number, column = _locate(arguments.table, index, arguments.method)
    runs = None if arguments.runs is None else integer("--runs", arguments.runs, 0)
    seed = integer("--seed", arguments.seed, 0)

    def cell_of(ours: Counts) -> Cell:
        return Cell(number, index, column, printed(number)[index, column], ours)

    def in_double(reading: str) -> Cell:
        problem, solver = _runs.problem_for(index, reading), _runs.solver_for("double", reading)
        return cell_of(_runs.run(number, column, problem, solver))

    problem = _runs.problem_for(index, reading)
    solver = functools.partial(
        _runs.solver_for(arithmetic, reading), trace=arguments.trace or False
    )
    result = _runs.solve(number, column, problem, solver)
    cell = cell_of(_runs.counts_of(result))
    double = cell if arithmetic == "double" else in_double(reading)
    rows = {"ours": cell}
    if arithmetic != "double":
        rows["in double"] = double
    elif reading == "text" and str((other := in_double("tables")).ours) != str(cell.ours):
        rows["--reading tables"] = other

    print(
        f"Table {arguments.table}, problem {index} ({problem.name}, n = {problem.n}), {column}"
        + describe_setting(arithmetic, reading)
    )
    print("", *_counts(cell.paper, rows), sep="\n")
    _paragraph(f"Our run ended at F = {result.fun:.3g}. {result.message}")
    if not cell.scored:
        _paragraph(f"This problem is a stand-in. {problem.note}")
    elif runs != 0:
        _paragraph(" ".join(_rounding(double, _disturb(double, seed, reading, runs), runs)))
    print("\nThe same run in Python:", *_python(cell, problem, arithmetic, reading), sep="\n  ")
    if arguments.trace:
        print(f"\nWrote {printable(arguments.trace)}. 'popt show' steps through it.")
    return 0


def _locate(number: int, index: int, method: str) -> tuple[int, str]:
    """Return the table that holds a cell's figures, and the name of its column."""
    cells = printed(number)
    integer(f"in Table {number} the problem", index, 1, max(row for row, _ in cells))
    column = {"davidon1975": "davidon"}.get(method, f"m{method}" if method.isdigit() else method)
    columns = ["m5"] * (number == 3) + [name for row, name in cells if row == index]
    if column not in columns:
        raise ValueError(f"Table {number} has the columns {', '.join(columns)}, not {method!r}")
    return 2 if (number, column) == (3, "m5") else number, column


def _counts(paper: Counts, rows: dict[str, Cell]) -> Iterator[str]:
    width = max(map(len, ["paper", *rows]))

    def line(label: str, counts: Counts, *remarks: str) -> str:
        said = "; ".join(filter(None, [*remarks, _OUTCOMES.get(counts.outcome)]))
        iterations, evaluations = counts.iterations, counts.evaluations or "A"
        iterations_text = "A" if iterations is None else iterations
        return f"{label:{width}} {iterations_text:>11} {evaluations:>12}  {said}".rstrip()

    yield f"{'':{width}} {'iterations':>11} {'evaluations':>12}"
    yield line("paper", paper, "? is a digit lost from the scan" * ("?" in paper.evaluations))
    for label, cell in rows.items():
        yield line(label, cell.ours, cell.finding)


def _disturb(cell: Cell, seed: int, reading: str, runs: int | None) -> list[Counts]:
    deadline = time.monotonic() + _SECONDS if runs is None else math.inf
    disturbed = []
    for counts in itertools.islice(disturbed_runs(cell, seed, reading), runs or _RUNS):
        disturbed.append(counts)
        if time.monotonic() > deadline:
            break
    return disturbed


def _rounding(cell: Cell, disturbed: list[Counts], asked: int | None) -> Iterator[str]:
    """Yield the sentences that say what the disturbed runs found."""
    cell, count = with_spread(cell, disturbed), len(disturbed)
    assert cell.spread is not None
    yield f"Rounding: we made {count} more run{'s' * (count > 1)} in double,"
    yield "with F and g disturbed in their last place."
    if asked is None and count < _RUNS:
        yield f"(No more fitted in {_SECONDS:g} seconds; --runs sets their number.)"
    if not cell.spread.moved:
        yield f"Every one gave {cell.ours}, so the cell is stable."
        if not cell.exact:
            yield "Rounding does not explain why double differs from the paper."
        return
    yield f"The iterations ran from {span(cell.spread.low, cell.spread.high, ' to ')}."
    if cell.spread.evaluations:
        yield "The evaluations ran from {} to {}.".format(*cell.spread.evaluations)
    commonest, times = collections.Counter(map(str, disturbed)).most_common(1)[0]
    if times > 1:
        yield f"The commonest result was {commonest}, {times} times."
    yield f"{round(cell.spread.share * count) or 'None'} of them gave the paper's {cell.paper}."
    if not (cell.exact and cell.spread.share >= 0.5):
        yield _FINDINGS[cell.finding]


def _python(cell: Cell, problem: problems.Problem, arithmetic: str, reading: str) -> Iterator[str]:
    """Yield the lines of a program that makes the cell's run."""
    options = _runs.arguments_for(cell.table, cell.method)
    options |= {} if reading == "text" else {"reading": reading}
    options |= {} if arithmetic == "double" else {"arithmetic": arithmetic}
    module = "popt" if arithmetic == "double" else "popt.reference"
    fun = "p.fun_and_jac" if options["jac"] else "p.fun"
    x0 = "p.x0" if problem == problems.get(cell.problem) else f"[{problem.x0[0]}] * p.n"
    keywords = ", ".join(f"{name}={value!r}" for name, value in options.items())
    yield f"p = popt.problems.get({cell.problem})"
    yield f"{module}.minimize({fun}, {x0}, {keywords})"


def _paragraph(text: str) -> None:
    print("\n" + textwrap.fill(text, 88, break_on_hyphens=False), flush=True)
