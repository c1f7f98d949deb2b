"""Counting a solver's evaluations, and printing the tables of the benchmarks."""

import contextlib
import functools
import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple, TypeVar

import numpy as np
import scipy.optimize
from numpy.typing import NDArray

from popt._base.parallel import run_all

Array = NDArray[np.float64]
Solver = Callable[..., Any]
Job, Outcome = TypeVar("Job"), TypeVar("Outcome")


class Spent(Exception):
    """The budget of evaluations is used up."""


class Run(NamedTuple):
    """The least F so far at each evaluation, and the result, if the solver ended in time."""

    lows: Array
    result: Any

    def cost(self, target: float, budget: int | None = None) -> float:
        """Return the evaluations that brought F down to a target, or inf."""
        reached = np.flatnonzero(self.lows[:budget] <= target)
        return reached[0] + 1.0 if reached.size else np.inf

    @property
    def success(self) -> bool:
        """Whether the solver claimed success."""
        return bool(getattr(self.result, "success", False))


def counted(
    solver: Solver,
    pair: Callable[[Array], Any],
    x0: Array,
    gradient: bool,
    budget: int,
    **more: Any,
) -> Run:
    """Run a solver on an objective that returns F and g."""
    values: list[float] = []

    def fun(x: Array) -> Any:
        if len(values) >= budget:
            raise Spent
        f, g = pair(x)
        values.append(f if np.isfinite(f) else np.inf)
        return (f, g) if gradient else f

    result = None
    with contextlib.suppress(Spent), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = solver(fun, x0.copy(), jac=gradient, **more)
    return Run(np.minimum.accumulate(values), result)


def scipys(method: str, **options: float) -> Solver:
    """Return one of SciPy's solvers."""
    return functools.partial(scipy.optimize.minimize, method=method, options=options)


def in_parallel(work: Callable[[Job], Outcome], jobs: Sequence[Job]) -> list[Outcome]:
    """Return each job's outcome, from all cores."""
    with ProcessPoolExecutor() as pool:
        outcomes = run_all(work, jobs, pool, progress=True)
    for outcome in outcomes:
        if isinstance(outcome, Exception):
            raise outcome
    return [outcome for outcome in outcomes if not isinstance(outcome, Exception)]


def print_table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table in Markdown."""
    print("\n|", " | ".join(heads), "|\n" + "|---" * len(heads) + "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
