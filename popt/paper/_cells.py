"""One cell of a table: the paper's figures, ours, and how they compare."""

from __future__ import annotations

import csv
import fnmatch
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from importlib import resources
from typing import Any, Final

from .. import problems
from .._base.engine import Array
from .._loop.result import Result
from .._solvers.minimizers import minimize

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

    def __str__(self) -> str:
        if self.outcome == "iteration_limit":
            return "A"
        mark = {"minimum": "", "other_minimum": "*"}.get(self.outcome, "!")
        return f"{self.iterations}-{self.evaluations}{mark}"


@dataclass(frozen=True)
class Spread:
    """The least and most iterations under disturbances, and whether any count moved."""

    low: int
    high: int
    moved: bool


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
        pattern = str(self.paper).replace("*", "[*]")
        return self.scored and fnmatch.fnmatchcase(str(self.ours), pattern)

    @property
    def in_range(self) -> bool:
        """Whether the paper's iterations lie within the ensemble's."""
        return bool(self.spread and self.spread.low <= self.paper.length <= self.spread.high)

    @property
    def label(self) -> str:
        """The verdict: "exact" or "stand-in", else "sensitive" or "unexplained" after an
        ensemble, and "differs" before one."""
        if not self.scored:
            return "stand-in"
        if self.exact:
            return "exact"
        if self.spread is None:
            return "differs"
        return "sensitive" if self.in_range and self.spread.moved else "unexplained"


def median_deviation(cells: list[Cell]) -> float:
    """Return how far our iterations are from the paper's, as a share of them, at the median."""
    return statistics.median(abs(c.ours.length / c.paper.length - 1.0) for c in cells)


def sensitive_widths(cells: list[Cell]) -> list[float]:
    """Return the width of each sensitive cell's range, as a share of the paper's iterations."""
    return [
        (c.spread.high - c.spread.low) / c.paper.length
        for c in cells
        if c.spread and c.label == "sensitive"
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


def run(
    number: int,
    method: str,
    objective: Callable[[Array], tuple[float, Array]],
    x0: Array,
    solver: Callable[..., Result] = minimize,
) -> Counts:
    """Run one column's method, by the one procedure that serves all cells."""
    options: dict[str, Any] = {"m": int(method[1])} if method[1].isdigit() else {"method": method}
    fun = (lambda x: objective(x)[0]) if number == 4 else objective
    result = solver(fun, x0, jac=number != 4, preset="1982", f_lower=0.0, **options)
    if result.nit >= ITERATION_LIMIT and not result.success:
        outcome = "iteration_limit"
    elif result.fun <= _REACHED:
        outcome = "minimum"
    else:
        outcome = "other_minimum" if result.success else "stalled"
    return Counts(result.nit, str(result.nfev), outcome)


def table(number: int) -> list[Cell]:
    """Compute Table 2, 3 or 4. Table 3 omits its first column, which repeats m = 5."""
    cells = []
    for (index, method), paper in printed(number).items():
        problem = problems.get(index)
        ours = run(number, method, problem.fun_and_jac, problem.x0)
        cells.append(Cell(number, index, method, paper, ours))
    return cells
