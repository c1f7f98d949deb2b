"""Everyday fits from the starts that people type, beside SciPy and iminuit at their defaults.

Usage: everyday.py [SEED...]. Seeds 0 to 2 served for tuning. The default takes two minutes.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import statistics
import sys
from typing import Any, NamedTuple

import iminuit
import numpy as np
from counting import Array, Run, Solver, counted, in_parallel, print_table, scipys
from everyday_problems import fits, newton, starts

import popt

BUDGET = 50_000
# F counts as the answer within this share of it.
CLOSE = 1e-8


def minuit(fun: Any, x0: Array, jac: bool, **more: Any) -> Any:
    """Run MIGRAD. It asks for F and g apart, so both at one point count as one evaluation."""
    last: dict[bytes, Any] = {}

    def both(x: Array) -> Any:
        if x.tobytes() not in last:
            last.clear()
            last[x.tobytes()] = fun(x)
        return last[x.tobytes()]

    if jac:
        return iminuit.minimize(lambda x: both(x)[0], x0, jac=lambda x: both(x)[1], **more)
    return iminuit.minimize(fun, x0, **more)


SOLVERS: dict[str, Solver] = {
    "popt.minimize": popt.minimize,
    **{name: scipys(name) for name in ("BFGS", "L-BFGS-B", "SLSQP")},
    "iminuit": minuit,
}


class Case(NamedTuple):
    """One fit from one start: its least F, and the runs by solver and by gradient."""

    convex: bool
    least: float
    runs: dict[tuple[str, bool], Run]

    def cost(self, solver: str, gradient: bool) -> float:
        """Return the evaluations that reached the answer, or inf."""
        return self.runs[solver, gradient].cost(self.least + CLOSE * abs(self.least))

    def excess(self, solver: str, gradient: bool) -> float:
        """Return how far above the least F the solver ended, as a share of it."""
        result = self.runs[solver, gradient].result
        return float((result.fun - self.least) / abs(self.least)) if result else np.inf


def run(job: tuple[int, int]) -> list[Case]:
    """Run every solver on one fit, from each start at which F is finite."""
    fit, cases = list(fits(job[0]))[job[1]], []
    with np.errstate(all="ignore"):
        answer = newton(fit.pair, fit.near)
        for _, pair, x0 in starts(fit, answer, np.random.default_rng(job)):
            if np.isfinite(np.r_[pair(x0)]).all():
                runs = {
                    (name, gradient): counted(solver, pair, x0, gradient, BUDGET)
                    for name, solver in SOLVERS.items()
                    for gradient in (True, False)
                }
                slim = {
                    key: r._replace(result=r.result and Ending(r.result.fun, r.success))
                    for key, r in runs.items()
                }
                cases.append(Case(fit.convex, fit.pair(answer)[0], slim))
    return cases


class Ending(NamedTuple):
    """What is kept of a result."""

    fun: float
    success: bool


def row(cases: list[Case], solver: str, gradient: bool) -> list[object]:
    """Return one solver's figures."""
    convex = [
        (c.runs[solver, gradient].success, c.excess(solver, gradient)) for c in cases if c.convex
    ]
    both = [c for c in cases if max(c.cost(solver, gradient), c.cost("BFGS", gradient)) < np.inf]
    reach = [c.cost(solver, gradient) / c.cost("BFGS", gradient) for c in both]
    stop = [c.runs[solver, gradient].lows.size / c.runs["BFGS", gradient].lows.size for c in both]
    return [
        solver,
        sum(c.cost(solver, gradient) < np.inf for c in cases),
        sum(success and not excess <= 1e-4 for success, excess in convex),
        sum(not success and excess <= CLOSE for success, excess in convex),
        f"{statistics.geometric_mean(reach):.2f}",
        f"{max(reach):.1f} ({sum(ratio > 3 for ratio in reach)})",
        f"{statistics.geometric_mean(stop):.2f}",
    ]


if __name__ == "__main__":
    seeds = list(map(int, sys.argv[1:])) or [3, 4]
    jobs = [(seed, index) for seed in seeds for index, _ in enumerate(fits(seed))]
    everything = [case for cases in in_parallel(run, jobs) for case in cases]
    print(
        f"{len(everything)} runs of {len(jobs)} fits, {sum(c.convex for c in everything)} convex."
    )
    for with_gradient in (True, False):
        heads = [
            "Reached",
            "False successes",
            "False failures",
            "To reach",
            "Worst (over 3)",
            "To stop",
        ]
        print_table(
            [f"{'With' if with_gradient else 'Without'} gradients", *heads],
            (row(everything, name, with_gradient) for name in SOLVERS),
        )
    ours = [c.excess("popt.minimize", g) for c in everything if c.convex for g in (True, False)]
    print(f"\nOn the convex fits popt ends at most {max(ours):.0e} of F above the answer.")
