"""popt at its defaults, on the calls that scikit-learn and statsmodels make to SciPy.

"To reach" is the geometric mean of popt's evaluations over SciPy's, until each has SciPy's
final F. "Missed" counts the calls in which popt never has it, as at another local minimum.
"To stop" is the same mean for whole runs, where SciPy succeeded. A false failure is a failure
where SciPy succeeded at no better an F. A run that we cut short is counted apart.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # Before NumPy loads.

import argparse
import functools
import statistics
import time
from hashlib import sha1
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from counting import Run, counted, print_table
from library_problems import HALVES, KINDS, Problem, problems
from storing import OURS, parse

import popt

HEADS = ["Calls", "To reach", "Over 3", "Missed", "To stop", "False failures", "Cut short", "CPU s"]


def run(problem: Problem) -> Run:
    """Run popt on one call. Where SciPy gave up, we wait only to see if popt reaches its F."""
    theirs, began = problem.peer.lows.size, time.process_time()
    budget = 500 + 20 * theirs if problem.peer.success else 50 + 4 * theirs

    def pair(x: np.ndarray) -> tuple[float, np.ndarray | None]:
        try:
            return problem.fun(x) if problem.jac else (problem.fun(x), None)
        except (RuntimeError, ValueError):  # The library refuses this point.
            return np.nan, x * np.nan

    with np.errstate(all="ignore"):
        lows, result = counted(
            popt.minimize, pair, problem.x0, problem.jac, budget, bounds=problem.bounds
        )
    ending = SimpleNamespace(
        fun=result.fun if result else lows[-1],
        success=bool(result and result.success),
        message=result.message if result else "Cut short.",
        ended=result is not None,
        seconds=time.process_time() - began,
    )
    return Run(lows, ending)


class Outcome(NamedTuple):
    """A call, and popt's run on it."""

    problem: Problem
    run: Run

    @property
    def reach(self) -> float:
        """popt's evaluations over SciPy's, to reach SciPy's final F."""
        return self.run.cost(self.problem.target) / self.problem.peer.cost(self.problem.target)

    @property
    def stop(self) -> float:
        """popt's evaluations over SciPy's, in all."""
        return self.run.lows.size / self.problem.peer.lows.size

    @property
    def false_failure(self) -> bool:
        """Whether popt ended in failure, where SciPy succeeded at no better an F."""
        ours = self.run.result
        failed = ours.ended and not ours.success
        return bool(failed and self.problem.peer.success and ours.fun <= self.problem.target)


def mean(ratios: list[float]) -> str:
    """Return a geometric mean as text."""
    return f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-"


def figures(outcomes: list[Outcome]) -> list[object]:
    """Return one row's figures."""
    reached = [o.reach for o in outcomes if o.reach < np.inf]
    slow = sum(ratio > 3 for ratio in reached)
    settled = [o for o in outcomes if o.problem.peer.success]
    return [
        len(outcomes),
        mean(reached),
        f"{slow} ({slow / len(outcomes):.1%})",
        len(outcomes) - len(reached),
        mean([o.stop for o in settled]),
        sum(o.false_failure for o in outcomes),
        sum(not o.run.result.ended for o in settled),
        f"{sum(o.run.result.seconds for o in outcomes):.1f}",
    ]


def report(label: str, outcomes: list[Outcome]) -> None:
    """Print the figures by kind, by what the call gives, and overall."""
    groups = {kind: [o for o in outcomes if o.problem.kind == kind] for kind in KINDS}
    groups["With gradients"] = [o for o in outcomes if o.problem.jac]
    groups["Without gradients"] = [o for o in outcomes if not o.problem.jac]
    groups["With bounds"] = [o for o in outcomes if o.problem.bounds is not None]
    groups["All"] = outcomes
    print_table([label, *HEADS], ([name, *figures(g)] for name, g in groups.items() if g))


def list_worst(outcomes: list[Outcome]) -> None:
    """Print the calls that are slow, missed or falsely failed."""
    print_table(
        ["Call", "n", "To reach", "Evaluations", "SciPy's", "F less SciPy's", "Message"],
        (
            [
                o.problem.name,
                o.problem.x0.size,
                f"{o.reach:.1f}",
                o.run.lows.size,
                o.problem.peer.lows.size,
                f"{o.run.result.fun - o.problem.peer.result.fun:.1e}",
                ("FALSE FAILURE: " if o.false_failure else "") + o.run.result.message[:60],
            ]
            for o in outcomes
            if o.reach > 3 or o.false_failure or (o.stop > 10 and o.problem.peer.success)
        ),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", choices=HALVES, help="run one half of the calls")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS), metavar="KIND")
    parser.add_argument("--worst", action="store_true", help="list the calls that went badly")
    flags, store = parse(parser)
    by_label: dict[str, list[Outcome]] = {}
    for call in problems(flags.half, store, flags.kinds):
        runs = store.ours(
            f"libraries/{sha1(call.name.encode()).hexdigest()}", functools.partial(run, call)
        )
        for label, finished in runs.items():
            by_label.setdefault(label, []).append(Outcome(call, finished))
    for label, group in by_label.items():
        report(label, group)
    if flags.worst:
        list_worst(by_label[OURS])
