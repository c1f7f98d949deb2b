"""One cell of a table: the paper's figures, ours, and how they compare."""

from __future__ import annotations

import csv
import fnmatch
import math
import statistics
from dataclasses import InitVar, dataclass, field, make_dataclass
from importlib import resources
from typing import Any, Final

from .. import problems

ITERATION_LIMIT: Final = 300


@dataclass(frozen=True)
class Counts:
    """The result of one run, as a cell of the paper's tables gives it.

    Attributes
    ----------
    iterations : int or None
        The iterations. The paper gives none for a run that reached its limit of 300.
    evaluations : str
        The evaluations. They are text, since "?" stands for a digit that our scan has lost.
    outcome : str
        "minimum", "other_minimum" for another local minimum, "iteration_limit" for what the
        paper marks with an A, or "stalled" for a run of ours that stopped away from a minimum.
    """

    iterations: int | None
    evaluations: str
    outcome: str

    @property
    def length(self) -> int:
        """The iterations, counted as 301 for a run that reached the limit."""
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
    """How a cell's counts vary over its disturbed runs. `ensemble` explains those.

    Attributes
    ----------
    low, high : int
        The least and the most iterations.
    moved : bool
        Whether the disturbances changed any count. If not, the cell is called stable.
    evaluations : tuple of int, or None
        The least and the most evaluations, among the runs that end within the limit.
    share : float
        The share of the runs that gave both of the paper's counts.
    """

    low: int
    high: int
    moved: bool
    evaluations: tuple[int, int] | None = None
    share: float = 0.0


@dataclass(frozen=True)
class Cell:
    """One cell of Table 2, 3 or 4, with the paper's counts and ours.

    ``pandas.DataFrame(cells)`` has a row for each cell, with plain numbers in its columns. A
    count is missing there if the run reached the limit, or if the scan has lost one of its digits.

    Attributes
    ----------
    table, problem : int
        The number of the table, and the row.
    method : str
        The column, such as "m5" or "bfgs".
    paper, ours : Counts
        What the paper prints, and what we compute.
    spread : Spread or None
        How rounding moves our counts. Only `ensemble` sets it.
    """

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
        """Whether our counts match every legible digit and mark. A stand-in is never exact."""
        return self.scored and self.paper.admits(self.ours)

    @property
    def in_range(self) -> bool:
        """Whether the paper's iterations lie within the range of our disturbed runs."""
        return bool(self.spread and self.spread.low <= self.paper.length <= self.spread.high)

    @property
    def finding(self) -> str:
        """How the paper's counts compare with ours, in a word.

        "exact" means that our run matches, and "hit" that some disturbed run does. "chaotic"
        means that none does, but that both counts lie within the range of those runs. Otherwise
        the cell is "missed". Without disturbed runs, a cell that is not exact "differs". The
        cells of problem 17 are "stand-in".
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


def _iterations(counts: Counts) -> int | None:
    return None if counts.outcome == "iteration_limit" else counts.iterations


def _evaluations(counts: Counts) -> int | None:
    known = counts.outcome != "iteration_limit" and counts.evaluations.isdigit()
    return int(counts.evaluations) if known else None


_FLAT: Final = {
    "iterations": lambda cell: _iterations(cell.ours),
    "evaluations": lambda cell: _evaluations(cell.ours),
    "outcome": lambda cell: cell.ours.outcome,
    "paper_iterations": lambda cell: _iterations(cell.paper),
    "paper_evaluations": lambda cell: _evaluations(cell.paper),
    "paper_outcome": lambda cell: cell.paper.outcome,
    "low": lambda cell: cell.spread.low if cell.spread else math.nan,
    "high": lambda cell: cell.spread.high if cell.spread else math.nan,
    "share": lambda cell: cell.spread.share if cell.spread else math.nan,
}


def _flatten_fields() -> None:
    """Give Cell flat fields, since pandas makes a column of each field of a dataclass.

    The nested ones become InitVars, which pandas skips and `dataclasses.replace` still copies.
    """
    for name, read in _FLAT.items():
        setattr(Cell, name, property(read))
    listed: list[Any] = [
        *((name, object) for name in ("table", "problem", "method")),
        *((name, InitVar, None) for name in ("paper", "ours", "spread")),
        *((name, object, field(init=False)) for name in (*_FLAT, "exact", "finding")),
    ]
    Cell.__dataclass_fields__ = make_dataclass("Row", listed).__dataclass_fields__  # type: ignore[attr-defined]


_flatten_fields()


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
