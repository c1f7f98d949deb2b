"""Families whose F is not defined on its bounds, as p log p is not at 0 when written so.

The first three have their infimum there. The others test that it is not taken to be there when it
is not. They have all served for tuning.
"""

import numpy as np
import scipy.optimize
from imprecise_case import Array, Family, registrar
from imprecise_models import Model, Random, disguised
from imprecise_traps import orthant
from scipy.special import xlogy

FAMILIES: dict[str, Family] = {}
family = registrar(FAMILIES, disguised)


@family
def certain_proportions(random: Random) -> Model:
    """Binomial proportions, of which some groups have only successes or only failures."""
    n = int(random.integers(1, 9))
    trials = random.integers(3, 60, n)
    wins = random.binomial(trials, random.beta(0.3, 0.3, n))
    losses = trials - wins

    def exact(p: Array) -> float:
        return float(-(xlogy(wins, p) + xlogy(losses, 1 - p)).sum())

    return Model(
        exact, exact(wins / trials), random.uniform(0.1, 0.9, n),
        jac=lambda p: losses / (1 - p) - wins / p,
        fun=lambda p: -(wins @ np.log(p) + losses @ np.log(1 - p)),
        bounds=np.tile([0.0, 1.0], (n, 1)),
    )  # fmt: skip


@family
def empty_bins(random: Random) -> Model:
    """Poisson counts from overlapping sources. Some sources are absent, and their bins empty."""
    n = int(random.integers(2, 8))
    shapes = np.r_[np.eye(n), random.uniform(0, 1, (6, n))] * random.uniform(0.5, 2, (n + 6, 1))
    answer = 10 ** random.uniform(0, 3, n) * np.r_[1, 0, random.random(n - 2) < 0.6]
    counts = shapes @ answer

    def exact(rates: Array) -> float:
        return float((shapes @ rates - xlogy(counts, shapes @ rates)).sum())

    return Model(
        exact, exact(answer), np.full(n, 10 ** random.uniform(0, 2)),
        jac=lambda rates: (1 - counts / (shapes @ rates)) @ shapes,
        fun=lambda rates: (shapes @ rates).sum() - counts @ np.log(shapes @ rates),
        bounds=orthant(n),
    )  # fmt: skip


@family
def guarded_least_squares(random: Random) -> Model:
    """A regression whose coefficients must be positive, with a guard that refuses 0 itself."""
    n, refusal = int(random.integers(2, 9)), random.choice([np.inf, np.nan, 1e10, 1e20])
    a = random.normal(size=(20, n)) + random.uniform(0, 2) * random.normal(size=(20, 1))
    y = a @ random.normal(0.3, 1, n) + random.normal(size=20)

    def exact(z: Array) -> float:
        return float(((a @ z - y) ** 2).sum())

    return Model(
        exact, scipy.optimize.nnls(a, y)[1] ** 2, random.uniform(0.2, 2, n),
        jac=lambda z: 2 * (a @ z - y) @ a * (z > 0).all(),
        fun=lambda z: exact(z) if (z > 0).all() else refusal,
        bounds=orthant(n),
    )  # fmt: skip


@family
def small_amounts(random: Random) -> Model:
    """An entropy whose minimum is inside, though some amounts are as small as 1e-9."""
    n = int(random.integers(1, 7))
    best = 10 ** random.uniform(-9 * random.random(), 0.5, n)
    return Model(
        lambda z: (xlogy(z, z / best) - z + best).sum(), 0.0, random.uniform(0.2, 2, n),
        jac=lambda z: np.log(z / best),
        fun=lambda z: (z * np.log(z / best) - z + best).sum(),
        bounds=orthant(n),
    )  # fmt: skip


@family
def tiny_variances(random: Random) -> Model:
    """Variances that lie many powers of ten below their start. F falls all the way to them."""
    n = int(random.integers(1, 4))
    best = 10 ** random.uniform(-9 * random.random(), 0, n)
    return Model(
        lambda z: (np.log(z / best) + best / z - 1).sum(), 0.0, random.uniform(0.2, 2, n),
        jac=lambda z: (1 - best / z) / z, bounds=orthant(n),
    )  # fmt: skip


@family
def vanishing_variance(random: Random) -> Model:
    """A variance whose residual is 0, so that F falls without limit towards the bound."""
    n, weight = int(random.integers(1, 5)), 10 ** random.uniform(-2, 2)
    best = np.r_[0, random.uniform(0.2, 2, n - 1)]
    weights = np.r_[weight, np.ones(n - 1)]
    return Model(
        lambda z: weights @ (np.log(z) + best / z), -np.inf, random.uniform(0.2, 2, n),
        jac=lambda z: weights * (1 - best / z) / z, bounds=orthant(n),
    )  # fmt: skip
