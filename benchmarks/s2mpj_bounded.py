"""The S2MPJ problems with bounds, from their own starts and from moved ones, beside SciPy.

The first run takes about ten minutes. Later ones run popt alone.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import argparse
import functools
import statistics
import zlib

import numpy as np
from counting import Array, Run, Solver, counted, in_parallel, print_table, scipys
from s2mpj_problems import HALVES, Entry, Problem, chosen
from storing import OURS, Store, parse, plain

import popt

BUDGET = 1000
PEERS: dict[str, Solver] = {
    "L-BFGS-B": scipys("L-BFGS-B", gtol=1e-14, ftol=0.0, maxiter=10**6, maxfun=10**6),
    "SLSQP": scipys("SLSQP", ftol=1e-16, maxiter=10**6),
    "TNC": scipys("TNC", gtol=1e-14, ftol=0.0, xtol=0.0, maxfun=10**6),
}


def start(problem: Problem, name: str, seed: int) -> Array:
    """Return the problem's own start for seed 0. Other seeds move each variable a little.

    The move is about a tenth of its size, or 0.1 from zero, and at most a tenth of its range.
    """
    x0 = np.clip(problem.x0, *problem.bounds.T)
    if seed == 0:
        return x0
    sizes = np.minimum(np.where(x0 == 0, 1.0, np.abs(x0)), np.diff(problem.bounds).ravel())
    shifts = np.random.default_rng([seed, zlib.crc32(name.encode())]).normal(size=x0.size)
    return np.clip(x0 + 0.1 * sizes * shifts, *problem.bounds.T)


def costs(store: Store, seed: int, entry: Entry) -> dict[str, float]:
    """Return the evaluations with which each solver solved a problem, or inf.

    There are none if F is not finite at the start.
    """
    problem, job = Problem(entry.name), f"s2mpj-bounded/{entry.name}-{seed}"
    pair, x0 = functools.partial(problem.evaluate, gradient=True), start(problem, entry.name, seed)
    with np.errstate(all="ignore"):
        if not np.isfinite(pair(x0)[0]):
            return {}

    def solve(solver: Solver) -> Run:
        return plain(counted(solver, pair, x0, True, BUDGET, bounds=problem.bounds))

    runs = store.ours(job, lambda: solve(popt.minimize))
    runs |= store.peers(job, lambda: {name: solve(solver) for name, solver in PEERS.items()})
    best = min(run.lows[-1] for run in runs.values())
    return {name: run.cost(best + 1e-6 * (run.lows[0] - best)) for name, run in runs.items()}


def cell(group: list[dict[str, float]], solver: str) -> str:
    """Return the problems solved, and the evaluations over L-BFGS-B's where both solve."""
    pairs = [(c[solver], c["L-BFGS-B"]) for c in group]
    ratio = statistics.geometric_mean(a / b for a, b in pairs if max(a, b) < np.inf)
    return f"{sum(a < np.inf for a, _ in pairs)}, {ratio:.2f}"


def report(title: str, found: dict[Entry, dict[str, float]]) -> None:
    """Print the table for one set of starts, and what popt left unsolved."""
    groups = {"All": list(found.values())}
    halves = [[c for entry, c in found.items() if entry.tuning == half] for half in (True, False)]
    if all(halves):
        groups |= {"Tuning half": halves[0], "Other half": halves[1]}
    print_table(
        [title, *(f"{name} ({len(group)})" for name, group in groups.items())],
        (
            [solver, *(cell(group, solver) for group in groups.values())]
            for solver in groups["All"][0]
        ),
    )
    print("\nNot solved by popt:", *(entry.name for entry, c in found.items() if c[OURS] == np.inf))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "seeds",
        nargs="*",
        type=int,
        default=[0, 2],
        metavar="SEED",
        help="0 leaves the starts alone",
    )
    parser.add_argument("--half", choices=HALVES, help="run one half of the problems")
    flags, store = parse(parser)
    entries = chosen("b", flags.half, store)
    for seed in flags.seeds:
        outcomes = in_parallel(functools.partial(costs, store, seed), entries)
        found = {entry: c for entry, c in zip(entries, outcomes, strict=True) if c}
        report(f"Moved starts, seed {seed}" if seed else "With bounds", found)
