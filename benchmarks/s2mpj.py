"""Reliability and cost on the S2MPJ problems, beside SciPy and NLopt in this same run.

It takes about twenty minutes on two cores, and draws docs/profiles.png.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import contextlib
import functools
import statistics
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import nlopt
import numpy as np
import scipy.optimize
from matplotlib.figure import Figure
from s2mpj_problems import Array, Entry, Problem, selection

import popt
from popt._base.parallel import run_all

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


def scipys(method: str, **options: float) -> Callable[..., Any]:
    """Return a solver of SciPy's with its tolerances tightened."""
    options |= {"gtol": 1e-14, "maxiter": 10**6}
    return functools.partial(scipy.optimize.minimize, method=method, options=options)


SOLVERS: dict[str, Callable[..., Any]] = {
    "popt.minimize": popt.minimize,
    "POPT50, modern": functools.partial(popt.minimize, method="popt50"),
    "POPT49, 1982": functools.partial(popt.popt49, maxiter=10**6),
    "BFGS": scipys("BFGS"),
    "L-BFGS-B": scipys("L-BFGS-B", ftol=0.0, maxfun=10**6),
    "VAR2": var2,
}


class Spent(Exception):
    """The budget of evaluations is used up."""


class Runs(NamedTuple):
    """One problem's runs: the least F so far at each evaluation, by solver and by gradient."""

    entry: Entry
    lows: dict[tuple[str, bool], Array]

    def cost(self, solver: str, gradient: bool) -> float:
        """Return the evaluations that solved the problem, or inf."""
        best = min(low[:BUDGET][-1] for low in self.lows.values())
        low = self.lows[solver, gradient][:BUDGET]
        solved = np.flatnonzero(low <= best + 1e-6 * (low[0] - best))
        return solved[0] + 1.0 if solved.size else np.inf

    def six_digits(self, solver: str, gradient: bool) -> bool:
        """Tell whether the least sum of squares was reached. Below 1e-20 of F0 it counts as 0."""
        best, low = min(low[-1] for low in self.lows.values()), self.lows[solver, gradient]
        return bool(low[-1] <= best * (1 + 1e-6) + 1e-20 * min(low[0], 1.0))


def run(entry: Entry) -> Runs:
    """Run every solver on one problem."""
    warnings.simplefilter("ignore")
    problem, lows = Problem(entry.name), {}
    for name, gradient in [(s, g) for g in (True, False) for s in SOLVERS if g or s != "VAR2"]:
        values: list[float] = []

        def fun(x: Array, values: list[float] = values, gradient: bool = gradient) -> Any:
            if len(values) >= (FITTING_BUDGET if entry.fitting else BUDGET):
                raise Spent
            f, g = problem.evaluate(x, gradient)
            values.append(f if np.isfinite(f) else np.inf)
            return (f, g) if gradient else f

        with contextlib.suppress(Spent):
            SOLVERS[name](fun, problem.x0.copy(), jac=gradient)
        lows[name, gradient] = np.minimum.accumulate(values)
    return Runs(entry, lows)


def report(everything: list[Runs], gradient: bool) -> None:
    """Print one table."""
    halves = [[r for r in everything if r.entry.tuning == half] for half in (True, False)]
    groups = dict(zip(("All", "Tuning half", "Other half"), (everything, *halves), strict=True))
    fitting = [[r for r in group if r.entry.fitting] for group in (everything, halves[1])]
    heads = [f"{name} ({len(group)})" for name, group in groups.items()]
    heads += [f"Fits ({len(fitting[0])})", f"Fits, other half ({len(fitting[1])})"]
    print(f"\n| {'With' if gradient else 'Without'} gradients |", " | ".join(heads), "|")
    print("|---" * 6 + "|")
    for solver in (s for s in SOLVERS if (s, gradient) in everything[0].lows):
        cells = []
        for group in groups.values():
            costs = np.array([(r.cost(solver, gradient), r.cost("BFGS", gradient)) for r in group])
            ratio = statistics.geometric_mean(a / b for a, b in costs if max(a, b) < np.inf)
            cells.append(f"{np.isfinite(costs[:, 0]).sum()}, {ratio:.2f}")
        cells += [str(sum(r.six_digits(solver, gradient) for r in group)) for group in fitting]
        print(f"| {solver} |", " | ".join(cells), "|")


def draw(everything: list[Runs]) -> None:
    """Draw Dolan and Moré's performance profiles."""
    figure = Figure(figsize=(11, 4.4), layout="constrained")
    colours = ("#0072b2", "#56b4e9", "#000000", "#d55e00", "#e69f00", "#009e73")
    for panel, gradient in zip(figure.subplots(1, 2, sharey=True), (True, False), strict=True):
        names = [name for name in SOLVERS if (name, gradient) in everything[0].lows]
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
    with ProcessPoolExecutor() as pool:
        outcomes = run_all(run, selection(), pool, progress=True)
    for outcome in outcomes:
        if isinstance(outcome, Exception):
            raise outcome
    finished = [outcome for outcome in outcomes if isinstance(outcome, Runs)]
    print("Problems solved, and evaluations over BFGS's. Under Fits, those reaching six digits.")
    report(finished, True)
    report(finished, False)
    draw(finished)
