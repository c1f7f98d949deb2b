"""Families at the edge of what a local check can judge. Each was written to expose a fault.

They have all served for tuning, and they fail more often than functions that users bring.
"""

import math
from typing import Any

import numpy as np
import scipy.optimize
from imprecise_case import Array, Case, Family, registrar

Random = np.random.Generator
EPS = float(np.finfo(float).eps)
FAMILIES: dict[str, Family] = {}
family = registrar(FAMILIES)  # Each chooses its own units and starts.


def rotation(random: Random, n: int) -> Array:
    """Return a random orthogonal matrix."""
    return np.linalg.qr(random.normal(size=(n, n)))[0]


@family
def slanted_plateaus(random: Random) -> Case:
    """Saturating terms that lie along no variable, from starts well out on their plateaus."""
    n = int(random.integers(2, 6))
    turn, targets = rotation(random, n), random.uniform(-0.8, 0.8, n)

    def fun(x: Array) -> Any:
        return np.sum((np.tanh(turn @ x) - targets) ** 2)

    def jac(x: Array) -> Any:
        return (2 * (np.tanh(turn @ x) - targets) / np.cosh(turn @ x) ** 2) @ turn

    return Case(fun, jac, random.uniform(-6, 6, n) @ turn, fun, EPS)


@family
def plateaus_in_any_units(random: Random) -> Case:
    """Logistic terms whose units range from 1e-6 to 1e6, from starts up to 14 units out."""
    n = int(random.integers(1, 6))
    units, targets = 10 ** random.uniform(-6, 6, n), random.uniform(0.1, 0.9, n)

    def share(x: Array) -> Any:
        return 1 / (1 + np.exp(-x / units))

    def excess(x: Array) -> Any:
        return np.sum((share(x) - targets) ** 2)

    def jac(x: Array) -> Any:
        return 2 * (share(x) - targets) * share(x) * share(-x) / units

    return Case(lambda x: 1 + excess(x), jac, units * random.uniform(-14, 14, n), excess, EPS)


@family
def noisy_saturation(random: Random) -> Case:
    """Saturating terms under fresh noise, which hides the way back from their plateaus."""
    n, noise = int(random.integers(1, 6)), 10 ** random.uniform(-4, -1.8)
    targets = random.uniform(-0.7, 0.7, n)
    mixing = np.eye(n) + 0.3 * random.normal(size=(n, n)) / math.sqrt(n)

    def excess(x: Array) -> Any:
        return np.sum((np.tanh(mixing @ x) - targets) ** 2)

    def fun(x: Array) -> Any:
        return excess(x) + noise * random.normal()

    return Case(fun, None, random.normal(size=n), excess, noise)


@family
def single_multinomial(random: Random) -> Case:
    """A multinomial logit in float32, whose rounding grows along its flat directions."""
    width, classes = int(random.integers(1, 4)), int(random.integers(2, 4))
    rows = random.normal(size=(40, width))
    seen = np.eye(classes)[np.r_[:classes, random.integers(classes, size=40 - classes)]]

    def pair(x: Array, kind: type = float) -> tuple[float, Array]:
        scores = (rows @ x.reshape(width, classes)).astype(kind)
        top = scores.max(axis=1, keepdims=True)
        totals = top + np.log(np.exp(scores - top).sum(axis=1, keepdims=True))
        loss = np.sum(totals[:, 0] - scores[seen == 1])
        return float(loss), (rows.T @ (np.exp(scores - totals) - seen)).ravel()

    x0 = np.zeros(width * classes)
    least = scipy.optimize.minimize(pair, x0, jac=True, method="BFGS", tol=1e-9).fun
    return Case(
        lambda x: pair(x, np.float32)[0], lambda x: pair(x, np.float32)[1], x0,
        lambda x: pair(x)[0] - least, float(np.finfo(np.float32).eps) * least,
    )  # fmt: skip


@family
def printed_product(random: Random) -> Case:
    """A table as a product of two vectors, printed to a few digits. Its minima form a curve."""
    height, width = random.integers(2, 4, 2)
    table = 3 * np.outer(random.normal(size=height), random.normal(size=width))
    table += 0.3 * random.normal(size=table.shape)
    least, digits = np.sum(np.linalg.svd(table)[1][1:] ** 2), random.choice([6, 8, 10])

    def misfit(x: Array) -> Array:
        return np.outer(x[:height], x[height:]) - table

    return Case(
        lambda x: float(f"{np.sum(misfit(x) ** 2):.{digits - 1}e}"),
        lambda x: 2 * np.r_[misfit(x) @ x[height:], x[:height] @ misfit(x)],
        random.normal(size=height + width) * 10 ** random.uniform(-2, 1),
        lambda x: np.sum(misfit(x) ** 2) - least, 10.0 ** (1 - digits) * least,
    )  # fmt: skip


@family
def noisy_rosenbrock(random: Random) -> Case:
    """Rosenbrock's curved valley in two or three variables, with fresh noise in F."""
    noise, exact = random.choice([1e-2, 1e-3, 1e-4, 1e-6]), scipy.optimize.rosen
    return Case(
        lambda x: 1 + exact(x) + noise * random.normal(), scipy.optimize.rosen_der,
        random.uniform(-1.5, 1.5, random.integers(2, 4)), exact, noise,
    )  # fmt: skip


@family
def on_a_straight_floor(random: Random) -> Case:
    """A noisy quadratic, from the floor of its narrow valley. No step has taught H its shape."""
    n, noise = int(random.integers(2, 7)), 10 ** random.uniform(-8, -3)
    turn, best = rotation(random, n), random.normal(size=n)
    curvatures = np.r_[1, 10 ** random.uniform(3, 8, n - 1)]

    def excess(x: Array) -> Any:
        return curvatures @ (turn @ (x - best)) ** 2

    x0 = best + turn[0] * math.sqrt(noise) * 10 ** random.uniform(0.6, 2)
    return Case(lambda x: 1 + excess(x) + noise * random.normal(), None, x0, excess, noise)


@family
def on_a_curved_floor(random: Random) -> Case:
    """A Poisson likelihood whose terms cancel, from the floor of its curved valley."""
    count, pulls = 10 ** random.uniform(6, 10.5), random.uniform(0.05, 0.2, random.integers(1, 4))
    nuisances = random.normal(size=pulls.size)

    def fun(x: Array) -> Any:
        rate = count * x[0] * np.exp(pulls @ x[1:])
        return rate - count * np.log(rate) + math.lgamma(count + 1) + x[1:] @ x[1:] / 2

    def excess(x: Array) -> Any:
        log_ratio = np.log(x[0]) + pulls @ x[1:]
        return count * (np.expm1(log_ratio) - log_ratio) + x[1:] @ x[1:] / 2

    x0 = np.r_[np.exp(-pulls @ nuisances), nuisances]
    return Case(fun, None, x0, excess, float(np.spacing(count * math.log(count))))


@family
def loud_waves(random: Random) -> Case:
    """A periodic F whose noise is a fiftieth of its amplitude."""

    def waves(x: Array) -> Any:
        return np.cos(x[0]) * np.cos(x[1]) + np.sin(x[0] - x[1]) / 2

    return Case(
        lambda x: waves(x) + 0.02 * random.normal(), None, np.array([1, 0.5]),
        lambda x: waves(x) + 0.5 + math.sqrt(0.5), 0.02,
    )  # fmt: skip


@family
def shots(random: Random) -> Case:
    """The energy of up to six qubits, each turned by an angle, from 300 to 100 000 measurements."""
    n, count = random.integers(1, 7), round(10 ** random.uniform(2.5, 5))
    weights, best = random.uniform(0.3, 1, n), random.uniform(-math.pi, math.pi, n)

    def fun(x: Array) -> Any:
        chances = (1 + np.array([np.cos(x), np.sin(x)])) / 2
        along, across = 2 * random.binomial(count, chances) / count - 1
        return -weights @ (np.cos(best) * along + np.sin(best) * across)

    def jac(x: Array) -> Array:  # Exact for a sinusoid, but for the noise.
        return np.array([(fun(x + d) - fun(x - d)) / 2 for d in np.eye(n) * math.pi / 2])

    return Case(
        fun, jac, random.uniform(-math.pi, math.pi, n), lambda x: weights @ (1 - np.cos(x - best)),
        math.sqrt(weights @ weights / (2 * count)),
    )  # fmt: skip


@family
def minibatches(random: Random) -> Case:
    """A mean squared error over 32 to 1000 fresh samples, so the noise is 4% to 25% of F."""
    n, samples = random.integers(1, 7), round(10 ** random.uniform(1.5, 3))
    mixing = np.eye(n) + 0.4 * random.normal(size=(n, n)) / math.sqrt(n)
    best, scatter = random.normal(size=n), 10 ** random.uniform(-2, 0)

    def excess(x: Array) -> Any:
        return np.sum((mixing @ (x - best)) ** 2)

    def batch(x: Array) -> tuple[Array, Array]:
        rows = random.normal(size=(samples, n)) @ mixing
        return rows, rows @ (x - best) + scatter * random.normal(size=samples)

    def jac(x: Array) -> Array:
        rows, residuals = batch(x)
        return 2 * residuals @ rows / samples

    return Case(
        lambda x: np.mean(batch(x)[1] ** 2), jac, best + 2 * random.normal(size=n), excess,
        scatter**2 * math.sqrt(2 / samples),
    )  # fmt: skip
