"""The S2MPJ problems with bounds, beside SciPy in this same run. It takes five minutes."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import functools
import statistics

import numpy as np
from counting import Solver, counted, in_parallel, print_table, scipys
from s2mpj_problems import Entry, Problem, selection

import popt

BUDGET = 1000
SOLVERS: dict[str, Solver] = {
    "popt.minimize": popt.minimize,
    "L-BFGS-B": scipys("L-BFGS-B", gtol=1e-14, ftol=0.0, maxiter=10**6, maxfun=10**6),
    "SLSQP": scipys("SLSQP", ftol=1e-16, maxiter=10**6),
    "TNC": scipys("TNC", gtol=1e-14, ftol=0.0, xtol=0.0, maxfun=10**6),
}


def costs(entry: Entry) -> dict[str, float]:
    """Return the evaluations with which each solver solved a problem, or inf."""
    problem = Problem(entry.name)
    pair, x0 = (
        functools.partial(problem.evaluate, gradient=True),
        np.clip(problem.x0, *problem.bounds.T),
    )
    runs = {
        name: counted(solver, pair, x0, True, BUDGET, bounds=problem.bounds)
        for name, solver in SOLVERS.items()
    }
    best = min(run.lows[-1] for run in runs.values())
    return {name: run.cost(best + 1e-6 * (run.lows[0] - best)) for name, run in runs.items()}


def cell(group: list[dict[str, float]], solver: str) -> str:
    """Return the problems solved, and the evaluations over L-BFGS-B's where both solve."""
    pairs = [(c[solver], c["L-BFGS-B"]) for c in group]
    ratio = statistics.geometric_mean(a / b for a, b in pairs if max(a, b) < np.inf)
    return f"{sum(a < np.inf for a, _ in pairs)}, {ratio:.2f}"


if __name__ == "__main__":
    everything = in_parallel(costs, selection("b"))
    groups = {"All": everything, "Tuning half": everything[::2], "Other half": everything[1::2]}
    print_table(
        ["With bounds", *(f"{name} ({len(group)})" for name, group in groups.items())],
        ([solver, *(cell(group, solver) for group in groups.values())] for solver in SOLVERS),
    )
