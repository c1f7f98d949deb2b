"""``popt table``: one of the paper's tables, ours beside it."""

from __future__ import annotations

import argparse
import collections
import csv
import itertools
import statistics
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from .. import paper
from .._base.options import READINGS, integer
from ..paper._cells import ITERATION_LIMIT, Cell, chaotic_widths, median_deviation
from ..reference._other_arithmetic import ARITHMETICS

_TITLES = {
    2: "POPT49 with analytic gradients, for each m",
    3: "the rival methods (its column m = 5 is in Table 2)",
    4: "POPT49 with Stewart's differences, for each m",
}
_MARKS = {"exact": "=", "hit": "+", "chaotic": "~", "missed": "x", "differs": " ", "stand-in": " "}
_DAVIDON = (
    "The paper's davidon column came from Davidon's own algorithm, which it does not give.\n"
    "Ours is his update (1.1) inside Algorithm 6.1, so the two are not expected to agree."
)


def register(commands: Any) -> None:
    """Add the command."""
    parser = commands.add_parser("table", help="compute one of the paper's tables")
    parser.add_argument("number", type=int, choices=(2, 3, 4))
    parser.add_argument("--csv", action="store_true", help="print comma-separated values")
    parser.add_argument(
        "--ensemble", action="store_true", help="rerun each cell under rounding-sized disturbances"
    )
    parser.add_argument("--runs", type=int, default=200, help="disturbed runs a cell (200)")
    parser.add_argument("--seed", type=int, default=1982, help="seed of the disturbances (1982)")
    parser.add_argument("--jobs", type=int, help="processes for slow work (one a core)")
    parser.add_argument(
        "--arithmetic", choices=ARITHMETICS, default="double", help="the type of number (double)"
    )
    parser.add_argument(
        "--reading",
        choices=READINGS,
        default="text",
        help="what to follow where the paper's text and its tables disagree (text)",
    )
    parser.set_defaults(run=run)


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
    if arguments.csv:
        csv.writer(sys.stdout, lineterminator="\n").writerows(csv_rows(cells))
        return 0
    both = (arithmetic, reading) == ("double", "text")
    others = paper.table(number, reading="tables") if both else []
    lines = (*_grid(cells, others), "", *_summary(cells, others))
    print("\n".join(line.rstrip() for line in lines))
    return 0


def csv_rows(cells: list[Cell]) -> Iterator[Sequence[object]]:
    """Yield the header and a row for each cell. As in the paper, an A has no counts."""
    ranges = any(cell.spread for cell in cells)
    names = ["iterations", "evaluations", "outcome"]
    yield ["problem", "method", *names, *(f"paper_{name}" for name in names), "label"] + (
        ["low", "high", "moved", "finding", "share", "evaluations_low", "evaluations_high"]
        if ranges
        else []
    )
    for cell in cells:
        row: list[object] = [cell.problem, cell.method]
        for counts in (cell.ours, cell.paper):
            finished = counts.outcome != "iteration_limit"
            row += [counts.iterations, counts.evaluations] if finished else ["", ""]
            row.append(counts.outcome)
        row.append(cell.label)
        if ranges:
            spread = cell.spread
            row += [spread.low, spread.high, int(spread.moved)] if spread else ["", "", ""]
            row += [cell.finding, spread.share if spread else ""]
            row += (spread and spread.evaluations) or ["", ""]
        yield row


def _grid(cells: list[Cell], others: list[Cell]) -> Iterator[str]:
    differing = {
        (a.problem, a.method): b
        for a, b in zip(cells, others, strict=False)
        if str(a.ours) != str(b.ours)
    }
    yield f"Table {cells[0].table}: {_TITLES[cells[0].table]}"
    yield ""
    yield f"{'problem':9}" + "".join(f"{c.method:>9}  " for c in cells if c.problem == 1)
    for problem, group in itertools.groupby(cells, lambda cell: cell.problem):
        row = list(group)
        yield f"{problem:2} ours  " + "".join(f"{c.ours!s:>9} {_MARKS[c.finding]}" for c in row)
        if any(alternatives := [differing.get((problem, c.method)) for c in row]):
            yield "   or    " + "".join(
                f"{c.ours!s:>9} {_MARKS[c.finding]}" if c else " " * 11 for c in alternatives
            )
        yield "   paper " + "".join(f"{c.paper!s:>9}  " for c in row)
        if row[0].spread:
            yield "   range " + "".join(f"{_range(c):>9}  " for c in row)
            yield "   hits  " + "".join(f"{c.spread.share:>9.1%}  " for c in row if c.spread)


def _range(cell: Cell) -> str:
    if not (cell.spread and cell.spread.moved):
        return "stable"
    ends = cell.spread.low, cell.spread.high
    return "..".join("A" if k > ITERATION_LIMIT else str(k) for k in ends)


def _summary(cells: list[Cell], others: list[Cell]) -> Iterator[str]:
    scored = [cell for cell in cells if cell.scored]
    labels = collections.Counter(cell.finding for cell in scored)
    yield f"Cells are iterations-evaluations. A: {ITERATION_LIMIT} iterations were not enough."
    yield "*: another minimum. !: stalled elsewhere. ?: a digit lost from the paper's scan."
    if len(scored) < len(cells):
        yield "Problem 17 is a stand-in, since its random data are lost, and is not scored."
    if cells[0].table == 3:
        yield _DAVIDON
    yield ""
    yield f"= exact: {labels['exact']} of {len(scored)} cells."
    if others:
        yield (
            f"  With --reading tables ('or', where it differs): {sum(c.exact for c in others)}. "
            "It takes m = 6 and the step test\n  as the tables suggest, against the paper's text."
        )
    if scored[0].spread:
        yield f"+ hit by some run that rounding disturbed: {labels['hit']}."
        yield f"~ too chaotic to say, with both counts in our ranges: {labels['chaotic']}."
        if widths := chaotic_widths(scored):
            yield (
                f"  Their ranges span {statistics.median(widths):.0%} of the paper's iterations "
                f"at the median, and at most {max(widths):.0%}."
            )
        yield f"x missed, and unexplained by rounding: {labels['missed']}."
    yield f"Median deviation in iterations: {median_deviation(scored):.1%}."
