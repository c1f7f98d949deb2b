"""One cell of a table: the paper's figures, ours, and how they compare."""

from __future__ import annotations

import csv
import fnmatch
import functools
import math
import statistics
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from importlib import resources
from typing import Any, Final

from .. import problems, reference
from .._base.options import READINGS, choice
from .._base.parallel import run_all
from .._loop.result import Result
from .._solvers.minimizers import minimize
from ..reference._other_arithmetic import ARITHMETICS

ITERATION_LIMIT: Final = 300
# Below this F counts as the least value, 0. The cusp of problem 2 stops near 1e-4, and
# the other minimum of problem 7 is 5.7e-3.
_REACHED: Final = 1e-3


@dataclass(frozen=True)
class Counts:
    """What a cell holds.

    ``outcome`` is "minimum", "other_minimum", "iteration_limit" (the paper's A), or for our
    runs "stalled". ``evaluations`` is text, with "?" for a digit that the scan has lost.
    The paper gives no counts with an A.
    """

    iterations: int | None
    evaluations: str
    outcome: str

    @property
    def length(self) -> int:
        """The iterations, with one more than the limit for an A."""
        if self.outcome == "iteration_limit" or self.iterations is None:
            return ITERATION_LIMIT + 1
        return self.iterations

    def admits(self, other: Counts) -> bool:
        """Tell whether other counts agree with every legible digit and mark of these."""
        return fnmatch.fnmatchcase(str(other), str(self).replace("*", "[*]"))

    def __str__(self) -> str:
        if self.outcome == "iteration_limit":
            return "A"
        mark = {"minimum": "", "other_minimum": "*"}.get(self.outcome, "!")
        return f"{self.iterations}-{self.evaluations}{mark}"


@dataclass(frozen=True)
class Spread:
    """A cell's runs under disturbances of the last place.

    ``low`` and ``high`` are the least and most iterations, and ``evaluations`` likewise for
    the runs that end. ``moved`` tells whether any count did. ``share`` of the runs gave the
    paper's pair of counts.
    """

    low: int
    high: int
    moved: bool
    evaluations: tuple[int, int] | None = None
    share: float = 0.0


@dataclass(frozen=True)
class Cell:
    """A cell of Table 2, 3 or 4. ``spread`` is set by `ensemble`."""

    table: int
    problem: int
    method: str
    paper: Counts
    ours: Counts
    spread: Spread | None = None

    @property
    def scored(self) -> bool:
        """Whether the problem is the paper's, and not a stand-in."""
        return problems.get(self.problem).confidence != "stand-in"

    @property
    def exact(self) -> bool:
        """Whether a scored cell agrees with every legible digit and mark."""
        return self.scored and self.paper.admits(self.ours)

    @property
    def in_range(self) -> bool:
        """Whether the paper's iterations lie within the ensemble's."""
        return bool(self.spread and self.spread.low <= self.paper.length <= self.spread.high)

    @property
    def finding(self) -> str:
        """What the ensemble says of the paper's pair of counts.

        It is "exact", "hit" by some disturbed run, "chaotic" if both counts only lie within
        their ranges, or "missed". Without an ensemble it is "differs", or else "stand-in".
        """
        if not self.scored:
            return "stand-in"
        if self.exact:
            return "exact"
        if self.spread is None:
            return "differs"
        if self.spread.share:
            return "hit"
        least, most = (int(self.paper.evaluations.replace("?", digit) or 0) for digit in "09")
        low, high = self.spread.evaluations or (0, math.inf)
        within = self.in_range and least <= high and most >= low
        return "chaotic" if self.spread.moved and within else "missed"

    @property
    def label(self) -> str:
        """`finding`, with "sensitive" for "hit" and "chaotic", and "unexplained" for "missed"."""
        coarse = {"hit": "sensitive", "chaotic": "sensitive", "missed": "unexplained"}
        return coarse.get(self.finding, self.finding)


def median_deviation(cells: list[Cell]) -> float:
    """Return how far our iterations are from the paper's, as a share of them, at the median."""
    return statistics.median(abs(c.ours.length / c.paper.length - 1.0) for c in cells)


def chaotic_widths(cells: list[Cell]) -> list[float]:
    """Return the width of each chaotic cell's range, as a share of the paper's iterations."""
    return [
        (c.spread.high - c.spread.low) / c.paper.length
        for c in cells
        if c.spread and c.finding == "chaotic"
    ]


def printed(number: int) -> dict[tuple[int, str], Counts]:
    """Return a table as printed, by problem and method."""
    if number not in (2, 3, 4):
        raise ValueError(f"the tables of results are 2, 3 and 4, not {number!r}")
    text = resources.files("popt.paper").joinpath("tables.csv").read_text("ascii")
    return {
        (int(row["problem"]), row["method"]): Counts(
            int(row["iterations"]) if row["iterations"] else None,
            row["evaluations"],
            row["outcome"],
        )
        for row in csv.DictReader(text.splitlines())
        if int(row["table"]) == number
    }


def run(number: int, method: str, problem: Any, solver: Callable[..., Result] = minimize) -> Counts:
    """Run one column's method, by the one procedure that serves all cells."""
    options: dict[str, Any] = {"m": int(method[1])} if method[1].isdigit() else {"method": method}
    fun = problem.fun if number == 4 else problem.fun_and_jac
    result = solver(fun, problem.x0, jac=number != 4, preset="1982", f_lower=0.0, **options)
    if result.nit >= ITERATION_LIMIT and not result.success:
        outcome = "iteration_limit"
    elif result.fun <= _REACHED:
        outcome = "minimum"
    else:
        outcome = "other_minimum" if result.success else "stalled"
    return Counts(result.nit, str(result.nfev), outcome)


def solver_for(arithmetic: str, reading: str) -> Callable[..., Result]:
    """Return the core, or the reference for an arithmetic other than double."""
    choice("reading", reading, READINGS)
    if choice("arithmetic", arithmetic, ARITHMETICS) == "double":
        return functools.partial(minimize, reading=reading)
    return functools.partial(reference.minimize, reading=reading, arithmetic=arithmetic)


def each_cell(
    work: Callable[[Any], Cell], items: list[Any], executor: Executor | None, progress: bool
) -> list[Cell]:
    """Compute a cell for each item."""
    cells = []
    for outcome in run_all(work, items, executor, progress):
        if isinstance(outcome, Exception):
            raise outcome
        cells.append(outcome)
    return cells


def _computed(
    number: int, solver: Callable[..., Result], item: tuple[tuple[int, str], Counts]
) -> Cell:
    (index, method), paper = item
    return Cell(number, index, method, paper, run(number, method, problems.get(index), solver))


def table(
    number: int,
    *,
    arithmetic: str = "double",
    reading: str = "text",
    executor: Executor | None = None,
    progress: bool = False,
) -> list[Cell]:
    """Compute Table 2, 3 or 4. Table 3 omits its first column, which repeats m = 5.

    ``arithmetic`` is as for `popt.reference.minimize`, and ``reading`` as for `popt.minimize`.
    """
    work = functools.partial(_computed, number, solver_for(arithmetic, reading))
    return each_cell(work, list(printed(number).items()), executor, progress)
