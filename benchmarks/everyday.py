"""Everyday fits from the starts that people type, beside SciPy and iminuit at their defaults.

Seeds 0 to 2 served for tuning. The first run takes minutes, and later ones run popt alone.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads its BLAS.

import argparse
import functools
import itertools
import statistics
from collections.abc import Iterable
from typing import Any, NamedTuple

import iminuit
import numpy as np
from counting import Array, Run, Solver, counted, in_parallel, print_table, scipys
from everyday_problems import Fit, bounded_fits, fits, newton, starts
from storing import OURS, Store, parse, plain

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


PEERS: dict[str, Solver] = {
    **{name: scipys(name) for name in ("BFGS", "L-BFGS-B", "SLSQP")},
    "iminuit": minuit,
}
BOUNDED_PEERS = ("L-BFGS-B", "SLSQP")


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
    store: Store, job: str, peers: Iterable[str], pair: Any, x0: Array, **more: Any
) -> dict[tuple[str, bool], Run]:
    """Run popt and some peers, with and without the gradient."""

    def both(solver: Solver) -> dict[bool, Run]:
        return {g: plain(counted(solver, pair, x0, g, BUDGET, **more)) for g in (True, False)}

    runs = store.ours(f"everyday/{job}", lambda: both(popt.minimize))
    runs |= store.peers(f"everyday/{job}", lambda: {name: both(PEERS[name]) for name in peers})
    return {(name, g): runs[name][g] for name, g in itertools.product(runs, (True, False))}


@functools.cache
def listed(seed: int) -> list[Fit]:
    """Return one seed's fits."""
    return list(fits(seed))


def run(store: Store, job: tuple[int, int]) -> list[Case]:
    """Run every solver on one fit, from each start at which F is finite."""
    fit, cases = listed(job[0])[job[1]], []
    with np.errstate(all="ignore"):
        answer = newton(fit.pair, fit.near, fit.free)
        for start, pair, x0 in starts(fit, answer, np.random.default_rng(job)):
            if np.isfinite(np.r_[pair(x0)]).all():
                name = f"{job[0]}/{fit.name}/{start}"
                runs = all_runs(store, name, PEERS, pair, x0)
                cases.append(Case(fit.convex, fit.pair(answer)[0], runs))
    return cases


def run_bounded(store: Store, seed: int) -> list[Case]:
    """Run the solvers that take bounds, from zeros, ones and small random values."""
    cases, random = [], np.random.default_rng(seed)
    for pair, bounds, answer in bounded_fits(seed):
        for x0 in (0.0 * answer, 0.0 * answer + 1.0, 1e-3 * random.normal(size=answer.size)):
            name = f"{seed}/bounded/{len(cases)}"
            runs = all_runs(store, name, BOUNDED_PEERS, pair, np.clip(x0, *bounds.T), bounds=bounds)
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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="*", type=int, default=[3, 4], metavar="SEED")
    parser.add_argument(
        "--only", nargs="+", default=[""], metavar="FIT", help="such as logit or gp"
    )
    flags, store = parse(parser)
    jobs = [
        (seed, index)
        for seed in flags.seeds
        for index, fit in enumerate(listed(seed))
        if fit.name.startswith(tuple(flags.only))
    ]
    if not jobs:
        parser.error(f"No fit has a name that starts with {' or '.join(flags.only)}.")
    everything = [*itertools.chain(*in_parallel(functools.partial(run, store), jobs))]
    print(
        f"{len(everything)} runs of {len(jobs)} fits, {sum(c.convex for c in everything)} convex."
    )
    bounded = [*itertools.chain(*in_parallel(functools.partial(run_bounded, store), flags.seeds))]
    heads = [
        "Reached",
        "False successes",
        "False failures",
        "To reach",
        "Worst (over 3)",
        "To stop",
    ]
    for group, peer in ((everything, "BFGS"), (bounded, "L-BFGS-B")):
        names = [name for name, given in group[0].runs if given]
        print(f"\n{len(group)} runs, beside {peer}:")
        for given in (True, False):
            rows = (row(group, name, given, peer) for name in names)
            print_table([f"{'With' if given else 'Without'} gradients", *heads], rows)
    everything += bounded
    ours = [c.excess(OURS, g) for c in everything if c.convex for g in (True, False)]
    print(f"\nOn the convex fits popt ends at most {max(ours):.0e} of F above the answer.")
