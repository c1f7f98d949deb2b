"""How often `popt.covariance` is right, on seeded functions whose Hessian is known.

Run ``python benchmarks/standard_errors.py [FIRST_SEED [COUNT]]``. An answer is right if every
standard error is within 3%. The last lines give the accuracy on precise regressions.
"""

from __future__ import annotations

import collections
import itertools
import sys
from collections.abc import Callable

import numpy as np
from everyday_problems import newton, regression
from numpy.typing import NDArray

import popt

Array = NDArray[np.float64]
Pair = Callable[[Array], tuple[float, Array]]
# Each has its minimum at 0, with a curvature of 1. The second function is the slope.
SHAPES: list[tuple[Callable[[Array], Array], Callable[[Array], Array]]] = [
    (lambda t: t * t / 2, lambda t: t),
    (lambda t: np.expm1(t) - t, np.expm1),
    (lambda t: 1 - np.cos(t), np.sin),
    (lambda t: np.log1p(t * t) / 2, lambda t: t / (1 + t * t)),
    (lambda t: -np.expm1(-t * t / 2), lambda t: t * np.exp(-t * t / 2)),
]
FLAWS = ["none", "float32 F", "float32 x", "printed", "noise", "cancellation", "float32 term"]
PLACES = ["free", "near bounds", "redundant"]


def case(seed: int, flaw: str, place: str) -> tuple[Pair, Array, Array | None, Array]:
    """Return a function, its minimum, its bounds and the errors, with NaN if undetermined."""
    random = np.random.default_rng([seed, FLAWS.index(flaw), PLACES.index(place)])
    n, (shape, slope) = int(random.integers(1, 8)), SHAPES[seed % len(SHAPES)]
    turn, other = (np.linalg.qr(random.normal(size=(n, n)))[0] for _ in range(2))
    spread = 10 ** (random.uniform(0, 3) * random.random(n))
    mixing = turn * spread @ other * 10 ** random.uniform(-5, 5, n)
    errors = np.linalg.norm(np.linalg.inv(mixing), axis=1)
    best = errors * random.normal(size=n) * 10 ** random.uniform(-2, 2)
    width, offset = 10 ** random.uniform(0, 1.5), random.choice([0, 1, 100, 1e4])
    digits, noise = int(random.integers(6, 12)), 10 ** random.uniform(-10, -2)
    bounds = None
    if place == "near bounds":
        gaps = np.where(random.random(n) < 0.5, 10 ** random.uniform(-9, 0, n), np.inf)
        bounds = np.c_[best - errors * gaps, best + errors * 10 ** random.uniform(-1, 3, n)]
    if place == "redundant":
        mixing = np.c_[mixing, mixing[:, 0] * random.choice([0.0, 3.0])]
        best, errors = np.append(best, best[0]), np.append(errors, np.nan)
        errors[0] = np.nan if mixing[:, -1].any() else errors[0]

    def pair(x: Array) -> tuple[float, Array]:
        x = x.astype(np.float32).astype(float) if flaw == "float32 x" else x
        t = mixing @ (x - best) / width
        both = np.append(offset + width**2 * shape(t).sum(), width * slope(t) @ mixing)
        sizes = np.append(1.0, np.linalg.norm(mixing, axis=0))
        if flaw == "float32 F":
            both = both.astype(np.float32).astype(float)
        elif flaw == "printed":
            both = np.array([float(f"{v:.{digits}g}") for v in both])
        elif flaw == "noise":
            both += noise * sizes * random.normal(size=both.size)
        elif flaw == "cancellation":
            both = (both + 1e15 * noise * sizes) - 1e15 * noise * sizes
        elif flaw == "float32 term":
            both = 0.7 * both.astype(np.float32).astype(float) + 0.3 * both
        return both[0], both[1:]

    return pair, best, bounds, errors


def measured(pair: Pair, x: Array, gradient: bool, bounds: Array | None = None) -> popt.Covariance:
    """Return the covariance from the gradient, or from values alone."""
    fun = pair if gradient else lambda x: pair(x)[0]
    return popt.covariance(fun, x, jac=gradient, bounds=bounds)


def main(first: int = 0, count: int = 10) -> None:
    """Print the counts for each family."""
    for place, flaw in itertools.product(PLACES, FLAWS):
        tally = collections.Counter[str]()
        for seed, gradient in itertools.product(range(first, first + count), (True, False)):
            pair, best, bounds, errors = case(seed, flaw, place)
            found = measured(pair, best, gradient, bounds)
            right = np.allclose(found.standard_errors, errors, 0.03, 0.0, equal_nan=True)
            verdict = "reliable" if found.reliable else "flagged"
            tally[f"{'right' if right else 'wrong'} and {verdict}"] += 1
        print(f"{place:12} {flaw:13}", ", ".join(f"{v} {k}" for k, v in sorted(tally.items())))

    random, misses = np.random.default_rng(first), collections.defaultdict(list)
    for kind, n, raw in itertools.product(("linear", "logit", "poisson"), (3, 10), (True, False)):
        fit = regression(kind, random, n, raw)
        x = newton(fit.pair, fit.near)
        # The gradient is differenced to sixth order, along axes that make the Hessian near I.
        axes = np.linalg.cholesky(measured(fit.pair, x, True).matrix) / 100
        rows = sum(
            weight * np.array([fit.pair(x + k * a)[1] - fit.pair(x - k * a)[1] for a in axes.T])
            for k, weight in ((1, 3 / 4), (2, -3 / 20), (3, 1 / 60))
        )
        errors = np.sqrt(np.diag(axes @ np.linalg.inv(rows @ axes) @ axes.T))
        for gradient in True, False:
            found = measured(fit.pair, x, gradient)
            misses[gradient].append(np.abs(found.standard_errors / errors - 1).max())
    for gradient, source in (True, "gradients"), (False, "values"):
        middle, worst = np.median(misses[gradient]), np.max(misses[gradient])
        print(f"Regressions, from {source}: median error {middle:.0e}, worst {worst:.0e}")


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main(*map(int, sys.argv[1:]))
