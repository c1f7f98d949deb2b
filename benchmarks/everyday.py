"""Everyday fits from the starts that people type, beside SciPy and iminuit at their defaults.

Usage: everyday.py [SEED...]. Seeds 0 to 2 served for tuning. The default takes five minutes.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import itertools
import statistics
import sys
from collections.abc import Iterable
from typing import Any, NamedTuple

import iminuit
import numpy as np
from counting import Array, Run, Solver, counted, in_parallel, print_table, scipys
from everyday_problems import bounded_fits, fits, newton, starts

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


BOUNDED = ("popt.minimize", "L-BFGS-B", "SLSQP")


class Ending(NamedTuple):
    """What is kept of a result."""

    fun: float
    success: bool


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


def all_runs(
    names: Iterable[str], pair: Any, x0: Array, **more: Any
) -> dict[tuple[str, bool], Run]:
    """Run some solvers, with and without the gradient."""
    runs = {}
    for name, gradient in itertools.product(names, (True, False)):
        run = counted(SOLVERS[name], pair, x0, gradient, BUDGET, **more)
        runs[name, gradient] = run._replace(
            result=run.result and Ending(run.result.fun, run.success)
        )
    return runs


def run(job: tuple[int, int]) -> list[Case]:
    """Run every solver on one fit, from each start at which F is finite."""
    fit, cases = list(fits(job[0]))[job[1]], []
    with np.errstate(all="ignore"):
        answer = newton(fit.pair, fit.near)
        for _, pair, x0 in starts(fit, answer, np.random.default_rng(job)):
            if np.isfinite(np.r_[pair(x0)]).all():
                cases.append(Case(fit.convex, fit.pair(answer)[0], all_runs(SOLVERS, pair, x0)))
    return cases


def run_bounded(seed: int) -> list[Case]:
    """Run the solvers that take bounds, from zeros, ones and small random values."""
    cases, random = [], np.random.default_rng(seed)
    for pair, bounds, answer in bounded_fits(seed):
        for x0 in (0.0 * answer, 0.0 * answer + 1.0, 1e-3 * random.normal(size=answer.size)):
            runs = all_runs(BOUNDED, pair, np.clip(x0, *bounds.T), bounds=bounds)
            cases.append(Case(True, pair(answer)[0], runs))
    return cases


def row(cases: list[Case], solver: str, gradient: bool, peer: str) -> list[object]:
    """Return one solver's figures, with its evaluations over a peer's."""
    convex = [
        (c.runs[solver, gradient].success, c.excess(solver, gradient)) for c in cases if c.convex
    ]
    both = [c for c in cases if max(c.cost(solver, gradient), c.cost(peer, gradient)) < np.inf]
    reach = [c.cost(solver, gradient) / c.cost(peer, gradient) for c in both]
    stop = [c.runs[solver, gradient].lows.size / c.runs[peer, gradient].lows.size for c in both]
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
    bounded = [case for cases in in_parallel(run_bounded, seeds) for case in cases]
    heads = [
        "Reached",
        "False successes",
        "False failures",
        "To reach",
        "Worst (over 3)",
        "To stop",
    ]
    for group, names, peer in ((everything, SOLVERS, "BFGS"), (bounded, BOUNDED, "L-BFGS-B")):
        print(f"\n{len(group)} runs, beside {peer}:")
        for given in (True, False):
            rows = (row(group, name, given, peer) for name in names)
            print_table([f"{'With' if given else 'Without'} gradients", *heads], rows)
    everything += bounded
    ours = [c.excess("popt.minimize", g) for c in everything if c.convex for g in (True, False)]
    print(f"\nOn the convex fits popt ends at most {max(ours):.0e} of F above the answer.")
