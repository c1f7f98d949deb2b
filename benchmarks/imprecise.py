"""Can a verdict be trusted when F is imprecise, bounded, flat or kinked?

Each solver runs at its defaults on seeded functions whose minimum is known. A run is *at*
the minimum within ten times the error in F. Seeds below 3000 served for tuning. The families
of imprecise_unseen.py have served only to check changes, and those of imprecise_kept.py for
nothing but the final figures.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import argparse
import importlib
import statistics
import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import iminuit
import numpy as np
from counting import Solver, in_parallel, print_table, scipys
from imprecise_case import Array, Case

import popt

SOLVERS: dict[str, Solver] = {
    "popt.minimize": popt.minimize,
    "L-BFGS-B": scipys("L-BFGS-B"),
    "iminuit": iminuit.minimize,
}
FAULTS = ("False success", "False unbounded", "Failed at the minimum", "Failed far from it")
UNBOUNDED = 6
GROUPS = "families models held_out unseen hard traps compound walls open limits shapes kept"
FILES = [f"imprecise_{name}" for name in GROUPS.split()]


class Outcome(NamedTuple):
    """One run's fault, or "" if it has none, and its evaluations of F."""

    fault: str
    smooth: bool
    evaluations: int


def families(module: str) -> dict[str, Callable[[np.random.Generator], Case]]:
    """Return the families of one file."""
    return dict(importlib.import_module(module).FAMILIES)


def fault_of(case: Case, result: Any) -> str:
    """Say what is wrong with a result, if anything."""
    solved = case.is_solved_at(result.x)
    if result.success:
        return "" if solved else FAULTS[0]
    if isinstance(result, popt.Result) and result.status == UNBOUNDED:
        return "" if case.excess(case.x0) == np.inf else FAULTS[1]
    return (FAULTS[2] if solved else FAULTS[3]) if case.smooth else ""


def judge(solver: Solver, case: Case, gradient: bool) -> Outcome:
    """Run one solver on one problem."""
    calls: list[None] = []

    def fun(x: Array) -> float:
        calls.append(None)
        # A peer may ask at NaN, from which no family can draw a sample.
        return np.nan if np.isnan(x).any() else case.fun(np.asarray(x))

    bounds = None if case.bounds is None else [tuple(pair) for pair in case.bounds]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = solver(fun, case.x0.copy(), jac=case.jac if gradient else None, bounds=bounds)
        return Outcome(fault_of(case, result), case.smooth, len(calls))


def in_tiny_units(case: Case, random: np.random.Generator) -> Case:
    """Give most variables a unit from 1e-21 to 1e-6, by a power of 2 so that F keeps its errors."""
    n = case.x0.size
    return case.rescaled(0.5 ** (random.integers(20, 70, n) * (random.random(n) < 0.7)))


def run(job: tuple[str, str, str, range, bool]) -> list[Outcome]:
    """Run one solver on one family, without the gradient and with it."""
    module, name, solver, seeds, tiny = job
    outcomes = []
    for seed in seeds:
        for gradient in (False, True):
            random = np.random.default_rng(seed)
            case = families(module)[name](random)
            case = in_tiny_units(case, random) if tiny else case
            if case.jac or not gradient:
                outcomes.append(judge(SOLVERS[solver], case, gradient))
    return outcomes


def row(name: str, outcomes: list[Outcome]) -> list[object]:
    """Return the counts of runs and of faults, and the median cost."""
    faults = Counter(outcome.fault for outcome in outcomes)
    smooth = sum(outcome.smooth for outcome in outcomes)
    cost = statistics.median_low(outcome.evaluations for outcome in outcomes)
    return [name, f"{len(outcomes)} ({smooth})", *(faults[fault] for fault in FAULTS), cost]


def report(module: str, seeds: range, solvers: list[str], tiny: bool) -> None:
    """Print the first solver's faults by family, and then every solver's totals."""
    names = list(families(module))
    jobs = [(module, name, solver, seeds, tiny) for solver in solvers for name in names]
    found = dict(zip((job[1:3] for job in jobs), in_parallel(run, jobs), strict=True))
    heads = ["Runs (smooth)", *FAULTS, "Median evaluations"]
    print_table([module, *heads], (row(name, found[name, solvers[0]]) for name in names))
    totals = (row(s, [o for name in names for o in found[name, s]]) for s in solvers)
    print_table(["Solver", *heads], totals)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", default=FILES)
    parser.add_argument("--seeds", nargs=2, type=int, default=[3000, 3020], metavar=("FROM", "TO"))
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--tiny-units", action="store_true", help=in_tiny_units.__doc__)
    given = parser.parse_args()
    for file in given.families:
        report(file, range(*given.seeds), given.solvers, given.tiny_units)
