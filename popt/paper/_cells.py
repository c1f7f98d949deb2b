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
    """A cell of Table 2, 3 or 4. ``spread`` is set by `ensemble`.

    ``pandas.DataFrame(cells)`` has a row for each cell, with plain numbers in its columns. A
    count is missing there if the cell is an A, or if the scan has lost one of its digits.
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
