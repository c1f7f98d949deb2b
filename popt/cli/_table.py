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
from .._base.options import integer
from ..paper._cells import ITERATION_LIMIT, Cell, median_deviation, sensitive_widths

_TITLES = {
    2: "POPT49 with analytic gradients, for each m",
    3: "the rival methods (its column m = 5 is in Table 2)",
    4: "POPT49 with Stewart's differences, for each m",
}
_MARKS = {"exact": "=", "sensitive": "~", "unexplained": "x", "differs": " ", "stand-in": " "}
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
    parser.add_argument("--jobs", type=int, help="processes for the ensemble (one a core)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Print the table."""
    if arguments.ensemble:
        jobs = None if arguments.jobs is None else integer("--jobs", arguments.jobs, 1)
        with ProcessPoolExecutor(jobs) as pool:
            cells = paper.ensemble(
                arguments.number, arguments.runs, arguments.seed, executor=pool, progress=True
            )
    else:
        cells = paper.table(arguments.number)
    if arguments.csv:
        csv.writer(sys.stdout, lineterminator="\n").writerows(csv_rows(cells))
    else:
        print("\n".join(line.rstrip() for line in (*_grid(cells), "", *_summary(cells))))
    return 0


def csv_rows(cells: list[Cell]) -> Iterator[Sequence[object]]:
    """Yield the header and a row for each cell. As in the paper, an A has no counts."""
    ranges = any(cell.spread for cell in cells)
    names = ["iterations", "evaluations", "outcome"]
    yield ["problem", "method", *names, *(f"paper_{name}" for name in names), "label"] + (
        ["low", "high", "moved"] if ranges else []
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
        yield row


def _grid(cells: list[Cell]) -> Iterator[str]:
    yield f"Table {cells[0].table}: {_TITLES[cells[0].table]}"
    yield ""
    yield f"{'problem':9}" + "".join(f"{c.method:>9}  " for c in cells if c.problem == 1)
    for problem, group in itertools.groupby(cells, lambda cell: cell.problem):
        row = list(group)
        yield f"{problem:2} ours  " + "".join(f"{c.ours!s:>9} {_MARKS[c.label]}" for c in row)
        yield "   paper " + "".join(f"{c.paper!s:>9}  " for c in row)
        if row[0].spread:
            yield "   range " + "".join(f"{_range(c):>9}  " for c in row)


def _range(cell: Cell) -> str:
    if not (cell.spread and cell.spread.moved):
        return "stable"
    ends = cell.spread.low, cell.spread.high
    return "..".join("A" if k > ITERATION_LIMIT else str(k) for k in ends)


def _summary(cells: list[Cell]) -> Iterator[str]:
    scored = [cell for cell in cells if cell.scored]
    labels = collections.Counter(cell.label for cell in scored)
    yield f"Cells are iterations-evaluations. A: {ITERATION_LIMIT} iterations were not enough."
    yield "*: another minimum. !: stalled elsewhere. ?: a digit lost from the paper's scan."
    if len(scored) < len(cells):
        yield "Problem 17 is a stand-in, since its random data are lost, and is not scored."
    if cells[0].table == 3:
        yield _DAVIDON
    yield ""
    yield f"= exact: {labels['exact']} of {len(scored)} cells."
    if scored[0].spread:
        widths = sensitive_widths(scored)
        yield f"~ sensitive to rounding, with the paper in our range: {labels['sensitive']}."
        if widths:
            yield (
                f"  Their ranges span {statistics.median(widths):.0%} of the paper's iterations "
                f"at the median, and at most {max(widths):.0%}."
            )
        yield f"x unexplained: {labels['unexplained']}."
    yield f"Median deviation in iterations: {median_deviation(scored):.1%}."
