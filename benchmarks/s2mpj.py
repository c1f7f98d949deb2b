"""Reliability and cost on the S2MPJ problems, beside SciPy and NLopt in this same run.

It takes about twenty minutes on two cores, and draws docs/profiles.png.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import contextlib
import functools
import statistics
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import nlopt
import numpy as np
from counting import Run, counted, in_parallel, print_table, scipys
from matplotlib.figure import Figure
from s2mpj_problems import Array, Entry, Problem, selection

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


SOLVERS: dict[str, Callable[..., Any]] = {
    "popt.minimize": popt.minimize,
    "POPT50, modern": functools.partial(popt.minimize, method="popt50"),
    "POPT49, 1982": functools.partial(popt.popt49, maxiter=10**6),
    "BFGS": scipys("BFGS", gtol=1e-14, maxiter=10**6),
    "L-BFGS-B": scipys("L-BFGS-B", gtol=1e-14, ftol=0.0, maxiter=10**6, maxfun=10**6),
    "VAR2": var2,
}


class Runs(NamedTuple):
    """One problem's runs, by solver and by gradient, and which of our successes were false."""

    entry: Entry
    runs: dict[tuple[str, bool], Run]
    false: dict[bool, bool]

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
    least = min(counted(SOLVERS["BFGS"], pair, x0, True, 200).lows[-1] for x0 in (x, beside))
    return bool(f - least > 1e-6 * abs(f) + 1e-12 * min(run.lows[0] - f, 1.0))


def run(entry: Entry) -> Runs:
    """Run every solver on one problem."""
    problem, budget = Problem(entry.name), FITTING_BUDGET if entry.fitting else BUDGET
    runs = {
        (name, g): counted(
            solver, functools.partial(problem.evaluate, gradient=g), problem.x0, g, budget
        )
        for g in (True, False)
        for name, solver in SOLVERS.items()
        if g or name != "VAR2"
    }
    return Runs(
        entry, runs, {g: is_false(runs["popt.minimize", g], problem) for g in (True, False)}
    )


def report(everything: list[Runs], gradient: bool) -> None:
    """Print one table."""
    halves = [[r for r in everything if r.entry.tuning == half] for half in (True, False)]
    groups = dict(zip(("All", "Tuning half", "Other half"), (everything, *halves), strict=True))
    fitting = [r for r in everything if r.entry.fitting]
    rows = []
    for solver in (s for s in SOLVERS if (s, gradient) in everything[0].runs):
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
    successes = sum(r.runs["popt.minimize", gradient].success for r in everything)
    false = [r.entry.name for r in everything if r.false[gradient]]
    print(f"\nOf popt.minimize's {successes} successes, {len(false)} are false:", *false)


def draw(everything: list[Runs]) -> None:
    """Draw Dolan and Moré's performance profiles."""
    figure = Figure(figsize=(11, 4.4), layout="constrained")
    colours = ("#0072b2", "#56b4e9", "#000000", "#d55e00", "#e69f00", "#009e73")
    for panel, gradient in zip(figure.subplots(1, 2, sharey=True), (True, False), strict=True):
        names = [name for name in SOLVERS if (name, gradient) in everything[0].runs]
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
    finished = in_parallel(run, selection())
    print("Problems solved, and evaluations over BFGS's. Under Fits, those reaching six digits.")
    report(finished, True)
    report(finished, False)
    draw(finished)
