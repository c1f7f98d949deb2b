"""Rerunning each cell under disturbances the size of rounding."""

from __future__ import annotations

import dataclasses
import functools
from concurrent.futures import Executor

import numpy as np

from .. import problems
from .._base.engine import Array
from .._base.options import EPS, integer
from .._base.parallel import run_all
from ._cells import Cell, Spread, run, table

# What typing a constant in single precision could do to the start.
START_NOISE = 2e-7


def ensemble(
    number: int,
    runs: int = 200,
    seed: int = 1982,
    *,
    executor: Executor | None = None,
    progress: bool = False,
) -> list[Cell]:
    """Compute a table, and give each scored cell its spread over ``runs`` disturbed runs.

    Each F and each element of g is multiplied by 1 + e, with e uniform within 2.2e-16.
    Every other run also moves the start likewise, within 2e-7. The result depends on
    ``seed`` alone, and not on the ``executor``.
    """
    work = functools.partial(_with_spread, integer("runs", runs, 1), integer("seed", seed, 0))
    cells = []
    for outcome in run_all(work, table(number), executor, progress):
        if isinstance(outcome, Exception):
            raise outcome
        cells.append(outcome)
    return cells


def _with_spread(runs: int, seed: int, cell: Cell) -> Cell:
    if not cell.scored:
        return cell
    problem = problems.get(cell.problem)
    random = np.random.default_rng([seed, cell.table, cell.problem, *cell.method.encode()])

    def disturbed(x: Array) -> tuple[float, Array]:
        f, g = problem.fun_and_jac(x)
        factors = 1.0 + random.uniform(-EPS, EPS, g.size + 1)
        return f * factors[0], g * factors[1:]

    seen = {cell.ours}
    for index in range(runs):
        x0 = problem.x0 * (1.0 + index % 2 * random.uniform(-START_NOISE, START_NOISE, problem.n))
        seen.add(run(cell.table, cell.method, disturbed, x0))
    lengths = [counts.length for counts in seen]
    moved = len({str(counts) for counts in seen}) > 1
    return dataclasses.replace(cell, spread=Spread(min(lengths), max(lengths), moved))
