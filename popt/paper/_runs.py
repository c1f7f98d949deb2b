"""Computing cells, by the one procedure that serves them all."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any, Final

from .. import problems, reference
from .._base.options import READINGS, choice
from .._base.parallel import run_all
from .._loop.result import Result
from .._solvers.minimizers import minimize
from ..reference._other_arithmetic import ARITHMETICS
from ._cells import ITERATION_LIMIT, Cell, Counts, printed
from ._formats import Table

Solver = Callable[..., Result]

# Below this F counts as the least value, 0. The cusp of problem 2 stops near 1e-4, and
# the other minimum of problem 7 is 5.7e-3.
_REACHED: Final = 1e-3


def problem_for(index: int, reading: str) -> problems.Problem:
    """Return a problem. The tables suggest that problem 13 started from -1.2 in every variable."""
    problem = problems.get(index)
    if (index, reading) == (13, "tables"):
        return dataclasses.replace(problem, _start=(-1.2,) * problem.n)
    return problem


def solver_for(arithmetic: str, reading: str) -> Solver:
    """Return the core, or the reference for an arithmetic other than double."""
    if choice("arithmetic", arithmetic, ARITHMETICS) == "double":
        return functools.partial(minimize, reading=reading)
    return functools.partial(reference.minimize, reading=reading, arithmetic=arithmetic)


def arguments_for(number: int, column: str) -> dict[str, Any]:
    """Return the solver's arguments for a column of a table."""
    name = "davidon1975" if column == "davidon" else column
    method = {"m": int(column[1])} if column[1].isdigit() else {"method": name}
    return {"jac": number != 4, **method, "preset": "1982", "f_lower": 0.0}


def solve(number: int, column: str, problem: Any, solver: Solver) -> Result:
    """Run a column's method on a problem."""
    fun = problem.fun if number == 4 else problem.fun_and_jac
    return solver(fun, problem.x0, **arguments_for(number, column))


def counts_of(result: Result) -> Counts:
    """Return what the paper would have printed for a run."""
    if result.nit >= ITERATION_LIMIT and not result.success:
        outcome = "iteration_limit"
    elif result.fun <= _REACHED:
        outcome = "minimum"
    else:
        outcome = "other_minimum" if result.success else "stalled"
    return Counts(result.nit, str(result.nfev), outcome)


def run(number: int, column: str, problem: Any, solver: Solver) -> Counts:
    """Return the counts of a column's method on a problem."""
    return counts_of(solve(number, column, problem, solver))


def each_cell(
    work: Callable[[Any], Cell], items: list[Any], executor: Executor | None, progress: bool
) -> Table:
    """Compute a cell for each item."""
    cells = Table()
    for outcome in run_all(work, items, executor, progress):
        if isinstance(outcome, Exception):
            raise outcome
        cells.append(outcome)
    return cells


def _computed(
    number: int, solver: Solver, reading: str, item: tuple[tuple[int, str], Counts]
) -> Cell:
    (index, column), paper = item
    ours = run(number, column, problem_for(index, reading), solver)
    return Cell(number, index, column, paper, ours)


def table(
    number: int,
    *,
    arithmetic: str = "double",
    reading: str = "text",
    executor: Executor | None = None,
    progress: bool = False,
) -> list[Cell]:
    """Run every cell of one of the paper's tables.

    Parameters
    ----------
    number : {2, 3, 4}
        The table. Table 3 comes without its first column, which repeats m = 5 of Table 2.
    arithmetic : str
        The numbers to compute with, as for `popt.reference.minimize`.
    reading : str
        As for `popt.minimize`. The reading "tables" also starts problem 13 from -1.2 in every
        variable.
    executor : concurrent.futures.Executor, optional
        Where to run the cells. By default they run here, one after another.
    progress : bool
        Whether to show a bar on standard error.

    Returns
    -------
    list of Cell
        A notebook shows the list as the paper's grid, and ``pandas.DataFrame`` turns it into a
        frame with a row for each cell.
    """
    reading = choice("reading", reading, READINGS)
    work = functools.partial(_computed, number, solver_for(arithmetic, reading), reading)
    return each_cell(work, list(printed(number).items()), executor, progress)
