"""Reliability and cost on the S2MPJ problems, beside SciPy and NLopt in this same run.

The first run takes about twenty minutes on two cores. Later ones run popt alone.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import argparse
import contextlib
import functools
import statistics
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import nlopt
import numpy as np
from counting import Run, Solver, counted, in_parallel, print_table, scipys
from matplotlib.figure import Figure
from s2mpj_problems import HALVES, Array, Entry, Problem, chosen
from storing import OURS, Store, parse, plain

import popt

BUDGET, FITTING_BUDGET = 1000, 5000
PICTURE = Path(__file__).resolve().parent.parent / "docs/profiles.png"


def var2(fun: Callable[[Array], Any], x0: Array, jac: bool) -> None:
    """Run NLopt's VAR2, Lukšan's later shifted limited-memory method."""

    def objective(x: Array, g: Array) -> float:
        f, gradient = fun(x)
        if g.size:
            g[:] = gradient
        return float(f)

    solver = nlopt.opt(nlopt.LD_VAR2, x0.size)
    solver.set_min_objective(objective)
    solver.set_ftol_rel(1e-16)
    solver.set_maxeval(FITTING_BUDGET)
    with contextlib.suppress(nlopt.RoundoffLimited, nlopt.runtime_error):
        solver.optimize(x0)


VARIANTS: dict[str, Solver] = {
    "POPT50, modern": functools.partial(popt.minimize, method="popt50"),
    "POPT49, 1982": functools.partial(popt.popt49, maxiter=10**6),
}
PEERS: dict[str, Solver] = {
    "BFGS": scipys("BFGS", gtol=1e-14, maxiter=10**6),
    "L-BFGS-B": scipys("L-BFGS-B", gtol=1e-14, ftol=0.0, maxiter=10**6, maxfun=10**6),
    "VAR2": var2,
}


class Runs(NamedTuple):
    """One problem's runs, by solver and by gradient, and which of our successes were false."""

    entry: Entry
    runs: dict[tuple[str, bool], Run]
    false: dict[tuple[str, bool], bool]

    def cost(self, solver: str, gradient: bool) -> float:
        """Return the evaluations that solved the problem, or inf."""
        best = min(run.lows[:BUDGET][-1] for run in self.runs.values())
        run = self.runs[solver, gradient]
        return run.cost(best + 1e-6 * (run.lows[0] - best), BUDGET)

    def six_digits(self, solver: str, gradient: bool) -> bool:
        """Tell whether the least sum of squares was reached. Below 1e-20 of F0 it counts as 0."""
        best = min(run.lows[-1] for run in self.runs.values())
        low = self.runs[solver, gradient].lows
        return bool(low[-1] <= best * (1 + 1e-6) + 1e-20 * min(low[0], 1.0))


def is_false(run: Run, problem: Problem) -> bool:
    """Tell whether SciPy can lower F after a success: by BFGS, or from just beside x."""
    if not run.success:
        return False
    x, f = run.result.x, run.result.fun
    pair = functools.partial(problem.evaluate, gradient=True)
    beside = x * (1 + 1e-6 * np.random.default_rng(0).normal(size=x.size))
    least = min(counted(PEERS["BFGS"], pair, x0, True, 200).lows[-1] for x0 in (x, beside))
    return bool(f - least > 1e-6 * abs(f) + 1e-12 * min(run.lows[0] - f, 1.0))


def run(store: Store, variants: bool, gradients: tuple[bool, ...], entry: Entry) -> Runs:
    """Run every solver on one problem."""
    problem, budget = Problem(entry.name), FITTING_BUDGET if entry.fitting else BUDGET

    def solve(solver: Solver, gradient: bool) -> Run:
        pair = functools.partial(problem.evaluate, gradient=gradient)
        return counted(solver, pair, problem.x0, gradient, budget)

    def judged(gradient: bool) -> tuple[Run, bool]:
        ours = solve(popt.minimize, gradient)
        return plain(ours), is_false(ours, problem)

    def by_peers() -> dict[tuple[str, bool], Run]:
        keys = [(name, g) for g in (True, False) for name in PEERS if g or name != "VAR2"]
        return {(name, g): Run(solve(PEERS[name], g).lows, None) for name, g in keys}

    runs, false = {}, {}
    for g in gradients:
        job = f"s2mpj/{entry.name}-{'with' if g else 'without'}"
        for label, outcome in store.ours(job, functools.partial(judged, g)).items():
            runs[label, g], false[label, g] = outcome
        if variants:
            runs |= {(name, g): plain(solve(solver, g)) for name, solver in VARIANTS.items()}
    return Runs(entry, runs | store.peers(f"s2mpj/{entry.name}", by_peers), false)


def solvers(everything: list[Runs], gradient: bool) -> list[str]:
    """Return the names of the solvers that ran."""
    return [name for name, given in everything[0].runs if given == gradient]


def report(everything: list[Runs], gradient: bool) -> None:
    """Print one table."""
    halves = [[r for r in everything if r.entry.tuning == half] for half in (True, False)]
    groups = dict(zip(("All", "Tuning half", "Other half"), (everything, *halves), strict=True))
    groups = groups if all(halves) else {"One half": everything}
    fitting = [r for r in everything if r.entry.fitting]
    rows = []
    for solver in solvers(everything, gradient):
        cells = [solver]
        for group in groups.values():
            costs = np.array([(r.cost(solver, gradient), r.cost("BFGS", gradient)) for r in group])
            ratio = statistics.geometric_mean(a / b for a, b in costs if max(a, b) < np.inf)
            cells.append(f"{np.isfinite(costs[:, 0]).sum()}, {ratio:.2f}")
        rows.append([*cells, sum(r.six_digits(solver, gradient) for r in fitting)])
    heads = [f"{name} ({len(group)})" for name, group in groups.items()]
    print_table(
        [f"{'With' if gradient else 'Without'} gradients", *heads, f"Fits ({len(fitting)})"], rows
    )
    for label in (label for label, given in everything[0].false if given == gradient):
        successes = sum(r.runs[label, gradient].success for r in everything)
        false = [r.entry.name for r in everything if r.false[label, gradient]]
        print(f"\nOf {label}'s {successes} successes, {len(false)} are false:", *false)
        if label != OURS:
            name_changes(everything, label, gradient)


def name_changes(everything: list[Runs], label: str, gradient: bool) -> None:
    """Print the problems that only one of today's popt and a kept run solves."""
    for winner, loser in ((OURS, label), (label, OURS)):
        won = [
            r for r in everything if r.cost(winner, gradient) < r.cost(loser, gradient) == np.inf
        ]
        print(f"Solved by {winner} and not by {loser}:", *(r.entry.name for r in won))


def draw(everything: list[Runs]) -> None:
    """Draw Dolan and Moré's performance profiles."""
    figure = Figure(figsize=(11, 4.4), layout="constrained")
    colours = ("#0072b2", "#56b4e9", "#000000", "#d55e00", "#e69f00", "#009e73")
    for panel, gradient in zip(figure.subplots(1, 2, sharey=True), (True, False), strict=True):
        names = solvers(everything, gradient)
        costs = np.array([[r.cost(name, gradient) for r in everything] for name in names])
        factors = np.geomspace(1, 64, 400)
        for name, cost, colour in zip(names, costs, colours, strict=False):
            shares = [np.mean(np.isfinite(cost) & (cost <= t * costs.min(axis=0))) for t in factors]
            style = "-" if "popt" in name.lower() else "--"
            panel.semilogx(factors, shares, style, color=colour, label=name, base=2)
        title = f"{'With' if gradient else 'Without'} gradients, {len(everything)} problems"
        panel.set(title=title, xlabel="evaluations, over the best solver's", ylim=(0, 1))
        panel.grid(alpha=0.3)
        panel.legend(loc="lower right")
    figure.axes[0].set_ylabel("share of problems solved")
    figure.savefig(PICTURE, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", choices=HALVES, help="run one half of the problems")
    parser.add_argument("--only", choices=("with", "without"), help="with or without gradients")
    parser.add_argument(
        "--full", action="store_true", help="add popt's other methods, and draw docs/profiles.png"
    )
    flags, store = parse(parser)
    if flags.full and (flags.half or flags.only or flags.beside):
        parser.error(
            "--full makes the manual's figures, so it takes no --half, --only or --beside."
        )
    given = (flags.only == "with",) if flags.only else (True, False)
    work = functools.partial(run, store, flags.full, given)
    finished = in_parallel(work, chosen("u", flags.half, store))
    print("Problems solved, and evaluations over BFGS's. Under Fits, those reaching six digits.")
    for gradient in given:
        report(finished, gradient)
    if flags.full:
        draw(finished)
