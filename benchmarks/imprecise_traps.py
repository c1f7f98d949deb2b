"""Families with a point that passes for a minimum: a saddle, an inflection or a corner.

Each was written to expose a fault, and they have all served for tuning.
"""

from typing import Any

import numpy as np
import scipy.optimize
from imprecise_case import Array, Case, Family, registrar
from imprecise_hard import EPS, Random, rotation

FAMILIES: dict[str, Family] = {}
family = registrar(FAMILIES)


def raised(random: Random, excess: Any, jac: Any, x0: Array, **more: Any) -> Case:
    """Return a precise F that is this excess plus a constant."""
    constant = float(random.choice([0, 1, -7, 1000]))
    return Case(lambda x: constant + excess(x), jac, x0, excess, EPS * abs(constant), **more)


def beside_a_bowl(random: Random, curve: Any, slope: Any, start: float, units: Array) -> Case:
    """Return a curve along one direction, whose least value is 0, and a bowl along the others."""
    turn, weights = rotation(random, units.size), 10 ** random.uniform(-1, 1, units.size - 1)

    def excess(x: Array) -> Any:
        along, *across = turn @ (x / units)
        return curve(along) + weights @ np.square(across)

    def jac(x: Array) -> Any:
        along, *across = turn @ (x / units)
        return np.r_[slope(along), 2 * weights * across] @ turn / units

    return raised(random, excess, jac, start * turn[0] * units)


def orthant(n: int) -> Array:
    """Return the bounds x >= 0."""
    return np.array([[0, np.inf]] * n)


@family
def saddle_in_large_units(random: Random) -> Case:
    """A start on a saddle, where large units make every curvature slight."""
    units = 10 ** (random.uniform(0, 5) + random.uniform(0, 2, random.integers(2, 6)))
    return beside_a_bowl(
        random, lambda t: (t * t - 1) ** 2, lambda t: 4 * t * (t * t - 1), 0, units
    )


@family
def inflection(random: Random) -> Case:
    """A run that slides towards a level inflection, where the Hessian is singular."""
    units = 10 ** random.uniform(-1, 1, random.integers(1, 5))
    start = random.choice([0, random.uniform(0.1, 2)])
    return beside_a_bowl(
        random, lambda t: 1 + (4 + 3 * t) * t**3, lambda t: 12 * t * t * (1 + t), start, units
    )


@family
def triple_product(random: Random) -> Case:
    """A deep linear model from zeros, where the gradient and the Hessian both vanish."""
    units, target = 10 ** random.uniform(-1, 2, 3), random.normal()

    def jac(x: Array) -> Any:
        z = x / units
        return 2 * (z.prod() - target) * np.roll(z, 1) * np.roll(z, 2) / units

    return raised(random, lambda x: (np.prod(x / units) - target) ** 2, jac, np.zeros(3))


@family
def top_of_a_ring(random: Random) -> Case:
    """A tilted ring, from the highest point of its floor. Every straight step climbs a wall."""
    wall, tilt = 10 ** random.uniform(0, 3), 10 ** random.uniform(-3, 0)
    top = rotation(random, 2)[0]

    def excess(x: Array) -> Any:
        radius = np.hypot(*x)
        return wall * (radius - 1) ** 2 + tilt * (1 + top @ x / radius)

    def jac(x: Array) -> Any:
        radius = np.hypot(*x)
        return 2 * wall * (1 - 1 / radius) * x + tilt * (top - (top @ x) * x / radius**2) / radius

    return raised(random, excess, jac, top * random.uniform(0.8, 1.2))


@family
def fused_lasso(random: Random) -> Case:
    """Smoothing by total variation. F falls along its kinks only if neighbours move together."""
    n = int(random.integers(2, 7))
    data, steps = random.normal(size=n), 10 ** random.uniform(-1, 0.5) * np.diff(np.eye(n), axis=0)

    def fun(x: Array) -> Any:
        return (x - data) @ (x - data) / 2 + np.abs(steps @ x).sum()

    dual = scipy.optimize.lsq_linear(steps.T, data, (-1, 1), "bvls", tol=1e-14).x
    least = fun(data - dual @ steps)
    return raised(
        random, lambda x: fun(x) - least, lambda x: x - data + np.sign(steps @ x) @ steps,
        random.choice([0, 1]) * data, smooth=False,
    )  # fmt: skip


@family
def kink_in_a_corner(random: Random) -> Case:
    """Output needs every input, so from none it pays only to buy them all together."""
    n = int(random.integers(2, 5))
    needs, prices = 10 ** random.uniform(-1, 1, n), random.dirichlet(np.ones(n)) / 2

    def excess(x: Array) -> Any:
        output = np.min(x / needs)
        return prices @ (x / needs) - output + output * output / 2 + 1 / 8

    return raised(random, excess, None, np.zeros(n), bounds=orthant(n), smooth=False)


@family
def deviations_at_zero(random: Random) -> Case:
    """Standard deviations that start on their bound, where every slope is 0."""
    n = int(random.integers(1, 6))
    units, spreads = 10 ** random.uniform(-3, 3, n), 10 ** random.uniform(-1, 1, n)
    best, noise = np.maximum(spreads, 1), random.choice([0, 1e-9, 1e-6])

    def excess(x: Array) -> Any:
        total = 1 + (x / units) ** 2
        return np.sum(np.log(total / best) + spreads / total - spreads / best)

    def jac(x: Array) -> Any:
        total = 1 + (x / units) ** 2
        return 2 * x * (total - spreads) / (total * units) ** 2

    return Case(
        lambda x: 50 + excess(x) + noise * random.normal(), jac, np.zeros(n), excess,
        max(noise, 50 * EPS), bounds=orthant(n),
    )  # fmt: skip


@family
def wrong_slope_on_a_bound(random: Random) -> Case:
    """A gradient with one wrong sign, which holds its variable on a bound. The run must fail."""
    n = int(random.integers(1, 5))
    best, signs = 10 ** random.uniform(-1, 1, n), np.r_[-1, np.ones(n - 1)]
    return raised(
        random, lambda x: (x - best) @ (x - best), lambda x: 2 * signs * (x - best), np.zeros(n),
        bounds=orthant(n), smooth=False,
    )  # fmt: skip


@family
def printed_plateaus(random: Random) -> Case:
    """Logistic terms that are printed to a few digits, from starts out on their plateaus."""
    n, digits = int(random.integers(1, 5)), random.choice([6, 8, 10])
    units, targets = 10 ** random.uniform(-3, 3, n), random.uniform(0.1, 0.9, n)

    def excess(x: Array) -> Any:
        return np.sum((1 / (1 + np.exp(-x / units)) - targets) ** 2)

    return Case(
        lambda x: float(f"{1 + excess(x):.{digits - 1}e}"), None,
        units * random.uniform(-12, 12, n), excess, 10.0 ** (1 - digits),
    )  # fmt: skip


@family
def roots_of_variances(random: Random) -> Case:
    """A regression on the roots of its variables, so that a slope on a bound is infinite."""
    n = int(random.integers(1, 6))
    units, design = 10 ** random.uniform(-2, 2, n), random.normal(0.5, 1, (20, n))
    data = design @ random.uniform(-1, 2, n) + random.normal(size=20)
    least = scipy.optimize.nnls(design, data)[1] ** 2 / 20

    def excess(x: Array) -> Any:
        return np.mean((design @ np.sqrt(x / units) - data) ** 2) - least

    def jac(x: Array) -> Any:
        roots = np.sqrt(x / units)
        return (design @ roots - data) @ design / (20 * roots * units)

    return raised(random, excess, jac, units * random.uniform(0.2, 4, n), bounds=orthant(n))


@family
def printed_far_from_the_origin(random: Random) -> Case:
    """A printed misfit, whose stairs at the start are wider than a first difference."""
    n, digits = int(random.integers(1, 4)), random.integers(4, 9)
    units, best = 10 ** random.uniform(-3, 2, n), random.uniform(-500, 500, n)
    turn, height = rotation(random, n), 10 ** random.uniform(2, 4)

    def excess(x: Array) -> Any:
        squares = np.square(turn @ ((x - best) / units))
        return height * np.sum(squares / (1 + squares))

    return Case(
        lambda x: float(f"{20 + excess(x):.{digits - 1}e}"), None,
        best + units * random.normal(size=n), excess, 10.0 ** (2 - digits), height,
    )  # fmt: skip


@family
def a_narrow_valley_that_ends_on_a_bound(random: Random) -> Case:
    """Least squares in a box, with a condition of up to 1e12."""
    n = int(random.integers(2, 7))
    soft, turn = int(random.integers(1, n)), rotation(random, n)
    stiff = 10 ** random.uniform(2, 5) * 10 ** random.uniform(0, 0.5, n - soft)
    design = np.r_[10 ** random.uniform(-1, 0, soft), stiff][:, None] * turn
    best = random.uniform(0.1, 0.9, n) + 3 * random.normal(size=soft) @ turn[:soft]
    least = 2 * scipy.optimize.lsq_linear(design, design @ best, (0, 1), "bvls", tol=1e-15).cost
    constant = 10 ** random.uniform(0, 5)

    def squares(x: Array) -> Any:
        return np.sum(np.square(design @ (x - best)))

    return Case(
        lambda x: constant + squares(x), lambda x: 2 * (design @ (x - best)) @ design,
        random.uniform(0, 1, n), lambda x: squares(x) - least, EPS * constant,
        bounds=np.array([[0.0, 1.0]] * n),
    )  # fmt: skip


@family
def physical_units(random: Random) -> Case:
    """Units of 1e-12 to 1e12 and an F of 1e-30 to 1e20. Some variables start at 0."""
    n, height = int(random.integers(2, 7)), 10 ** random.uniform(-30, 20)
    design = rotation(random, n) * random.uniform(0.3, 2, (n, 1))
    best = random.uniform(0.3, 3, n) * random.choice([-1, 1], n)
    units = np.where(random.random(n) < 0.4, 1.0, 10 ** random.uniform(-12, 12, n))
    x0 = units * random.uniform(0.5, 2, n) * (random.random(n) < 0.7)
    digits = int(random.choice([8, 17]))

    def excess(x: Array) -> Any:
        return height * np.sum(np.square(design @ (x / units - best)))

    return Case(
        lambda x: float(f"{height + excess(x):.{digits - 1}e}"),
        lambda x: 2 * height * (design @ (x / units - best)) @ design / units,
        x0, excess, height * max(10.0 ** (1 - digits), EPS), height,
    )  # fmt: skip
