"""The S2MPJ problems (Gratton and Toint) that optiprofiler ships."""

import csv
import importlib
import importlib.util
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from storing import Store

Array = NDArray[np.float64]

# The rule that leaves out problems which are slow to build or to evaluate.
LARGEST_N, LARGEST_SOURCE, MOST_TERMS = 100, 150_000, 500

_spec = importlib.util.find_spec("optiprofiler")
if _spec is None or _spec.origin is None:
    sys.exit("This benchmark needs optiprofiler: pip install '.[benchmark]'")
ROOT = Path(_spec.origin).parent / "problem_libs/s2mpj"
SOURCES = ROOT / "src/python_problems"
sys.path[:0] = [str(ROOT / "src"), str(SOURCES)]

HALVES = ("tuning", "other")


class _DenseRows:
    """Answers S2MPJ's ``A[i, :].T.toarray()`` from a dense copy: the same values, far sooner."""

    def __init__(self, matrix: Any) -> None:
        self.shape, self._dense = matrix.shape, matrix.toarray()

    def __getitem__(self, index: tuple[int, slice]) -> "_DenseRows":
        self._row, self.T = self._dense[index], self
        return self

    def toarray(self) -> Array:
        return self._row[:, None]


class Problem:
    """One problem at its default size. An evaluation that raises counts as NaN."""

    def __init__(self, name: str) -> None:
        self._problem = problem = getattr(importlib.import_module(name), name)()
        self.x0 = problem.x0.ravel().astype(float)
        self.bounds = np.column_stack([problem.xlower.ravel(), problem.xupper.ravel()]).astype(
            float
        )
        elements = [group for group in getattr(problem, "grelt", []) if group is not None]
        self.terms = len(getattr(problem, "objgrps", [])) + sum(map(len, elements))
        if hasattr(problem, "A"):
            problem.A = _DenseRows(problem.A)

    def evaluate(self, x: Array, gradient: bool) -> tuple[float, Array]:
        """Return F, and g if asked for."""
        try:
            f, g = self._problem.fgx(x.copy()) if gradient else (self._problem.fx(x.copy()), x)
            return float(np.asarray(f).item()), g.ravel()
        except (ArithmeticError, ValueError, TypeError):
            return np.nan, x * np.nan


class Entry(NamedTuple):
    """A problem's name, whether it fits data by least squares, and which half it is in."""

    name: str
    fitting: bool
    tuning: bool


def selection(kind: str = "u") -> list[Entry]:
    """Return the problems without bounds ("u") or with them ("b").

    In the order of their names, every other one served for tuning.
    """
    with open(ROOT / "probinfo_python.csv", newline="", encoding="utf-8") as file:
        rows = [
            r for r in csv.DictReader(file) if r["ptype"] == kind and int(r["dim"]) <= LARGEST_N
        ]
    entries: list[Entry] = []
    for name in sorted(row["problem_name"] for row in rows):
        source = (SOURCES / f"{name}.py").read_text("utf-8")
        if len(source) <= LARGEST_SOURCE and Problem(name).terms <= MOST_TERMS:
            squares = re.search(r'classification = "C-CS', source)
            fitting = bool(squares and re.search(r"NIST|[Dd]ata.fitting|\bfit", source))
            entries.append(Entry(name, fitting, len(entries) % 2 == 0))
    return entries


def chosen(kind: str, half: str | None, store: Store) -> list[Entry]:
    """Return one half of a selection, or all of it."""
    entries = store.peers(f"s2mpj-{kind}", lambda: selection(kind))
    return [entry for entry in entries if half in (None, HALVES[not entry.tuning])]
