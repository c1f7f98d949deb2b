"""Families in which an imprecise F hides a second flaw: in its gradient, a kink or many bounds.

Each was written to expose a fault, and they have all served for tuning.
"""

from typing import Any

import numpy as np
import scipy.optimize
from imprecise_case import Array, Case, Family, registrar
from imprecise_families import Function, Random, bowl, disguised
from imprecise_traps import orthant

FAMILIES: dict[str, Family] = {}
family = registrar(FAMILIES, disguised)


def spoilt(random: Random, fun: Function, error: float) -> Function:
    """Return F plus a constant, either rounded or with fresh noise."""
    constant = random.choice([0.37, 1.37, -30.37])
    if random.random() < 0.5:
        return lambda x: error * np.round((fun(x) + constant) / error)
    return lambda x: fun(x) + constant + error * random.normal()


@family
def biased_gradient(random: Random) -> Case:
    """The gradient vanishes where F is up to a hundred times its error too high, or so."""
    (fun, jac, x0), error = bowl(random), 10 ** random.uniform(-9, -4)
    bias = random.normal(size=x0.size) * np.sqrt(error) * 10 ** random.uniform(-0.5, 1)
    return Case(spoilt(random, fun, error), lambda x: jac(x) + bias, x0, fun, error)


@family
def own_differences(random: Random) -> Case:
    """The gradient is the user's forward differences of the imprecise F."""
    (fun, _, x0), error = bowl(random), 10 ** random.uniform(-9, -4)
    seen, step = spoilt(random, fun, error), np.sqrt(error) * 10 ** random.uniform(0, 1.5)
    return Case(seen, lambda x: scipy.optimize.approx_fprime(x, seen, step), x0, fun, error)


@family
def few_decimals(random: Random) -> Case:
    """F is printed to 5 to 10 decimals, and its gradient to only 2 to 6."""
    (fun, jac, x0), places = bowl(random), random.integers([5, 2], [11, 7]).tolist()
    return Case(
        lambda x: round(float(fun(x)) + 0.37, places[0]), lambda x: np.round(jac(x), places[1]),
        x0, fun, 10.0 ** -places[0],
    )  # fmt: skip


@family
def absolute_deviations(random: Random) -> Case:
    """A regression on absolute deviations, whose kinks the error in F blurs."""
    n, error = int(random.integers(1, 6)), 10 ** random.uniform(-8, -2)
    m = int(random.integers(n + 2, 25))
    rows = random.normal(size=(m, n))
    data = rows @ random.normal(size=n) + random.normal(size=m)
    # By duality, the least value is that of a linear program.
    least = -scipy.optimize.linprog(data / m, A_eq=rows.T, b_eq=np.zeros(n), bounds=(-1, 1)).fun

    def excess(x: Array) -> Any:
        return np.abs(rows @ x - data).mean() - least

    return Case(
        spoilt(random, excess, error), lambda x: np.sign(rows @ x - data) @ rows / m,
        np.zeros(n), excess, error, smooth=False,
    )  # fmt: skip


@family
def mixture_weights(random: Random) -> Case:
    """The weights of overlapping densities on a grid. Many of them end at 0."""
    n, error = int(random.integers(4, 11)), 10 ** random.uniform(-9, -4)
    data = random.choice([-1.5, 1.0], 60) + random.normal(size=60)
    densities, x0 = np.exp(-np.square(data[:, None] - np.linspace(-3, 3, n)) / 2), np.full(n, 1 / n)

    def fun(x: Array) -> Any:
        return x.sum() - np.log(densities @ x).mean()

    def jac(x: Array) -> Any:
        return 1 - (densities / (densities @ x)[:, None]).mean(0)

    least = scipy.optimize.minimize(
        fun, x0, jac=jac, method="SLSQP", bounds=[(1e-14, None)] * n, tol=1e-15
    ).fun
    return Case(
        spoilt(random, fun, error), jac, x0, lambda x: fun(x) - least, error, bounds=orthant(n)
    )
