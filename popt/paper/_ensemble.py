"""Rerunning each cell under disturbances the size of rounding."""

from __future__ import annotations

import dataclasses
import functools
import itertools
from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from .._base.engine import Array
from .._base.options import EPS, READINGS, choice, integer
from ._cells import Cell, Counts, Spread
from ._runs import each_cell, problem_for, run, solver_for, table


def ensemble(
    number: int,
    runs: int = 200,
    seed: int = 1982,
    *,
    reading: str = "text",
    executor: Executor | None = None,
    progress: bool = False,
) -> list[Cell]:
    """Compute a table, and find how much rounding can move each of its cells.

    Each cell is run again many times. In these disturbed runs, every F and every element of g
    is multiplied by 1 + e, where e is random and at most 2.2e-16 in size.

    Parameters
    ----------
    number, reading, executor, progress
        As for `table`. The result does not depend on the executor.
    runs : int
        How many disturbed runs to make of each cell.
    seed : int
        The seed of the random disturbances.

    Returns
    -------
    list of Cell
        Each has its ``spread``, except for those of problem 17, which is a stand-in.
    """
    runs, seed = integer("runs", runs, 1), integer("seed", seed, 0)
    work = functools.partial(_rerun, runs, seed, choice("reading", reading, READINGS))
    return each_cell(work, table(number, reading=reading), executor, progress)


class _Disturbed:
    """A cell's problem, with errors in the last place."""

    def __init__(self, cell: Cell, seed: int, reading: str) -> None:
        self.problem = problem_for(cell.problem, reading)
        self.x0 = self.problem.x0
        self.random = np.random.default_rng([seed, cell.table, cell.problem, *cell.method.encode()])

    def fun_and_jac(self, x: Array) -> tuple[float, Array]:
        f, g = self.problem.fun_and_jac(x)
        factors = 1.0 + self.random.uniform(-EPS, EPS, g.size + 1)
        return f * factors[0], g * factors[1:]

    def fun(self, x: Array) -> float:
        return self.fun_and_jac(x)[0]


def disturbed_runs(cell: Cell, seed: int, reading: str) -> Iterator[Counts]:
    """Yield the counts of one disturbed run in double after another."""
    problem, solver = _Disturbed(cell, seed, reading), solver_for("double", reading)
    while True:
        yield run(cell.table, cell.method, problem, solver)


def _rerun(runs: int, seed: int, reading: str, cell: Cell) -> Cell:
    if not cell.scored:
        return cell
    return with_spread(cell, list(itertools.islice(disturbed_runs(cell, seed, reading), runs)))


def with_spread(cell: Cell, disturbed: list[Counts]) -> Cell:
    """Return a cell with the spread of these runs."""
    seen = {cell.ours, *disturbed}
    lengths = [counts.length for counts in seen]
    ended = [int(counts.evaluations) for counts in seen if counts.outcome != "iteration_limit"]
    spread = Spread(
        min(lengths),
        max(lengths),
        len({str(counts) for counts in seen}) > 1,
        (min(ended), max(ended)) if ended else None,
        sum(map(cell.paper.admits, disturbed)) / len(disturbed),
    )
    return dataclasses.replace(cell, spread=spread)
