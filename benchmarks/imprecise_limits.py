"""Likelihoods whose infimum is a simpler model at infinity, where their terms cancel.

The data vary less than that model expects, so a dispersion parameter runs off. Each likelihood is
written as a textbook gives it, in the logarithms of its parameters.
"""

from typing import Any

import numpy as np
from imprecise_case import Array, Case, Family, registrar
from imprecise_families import Function, Random
from scipy.special import betaln, digamma, gammaln

FAMILIES: dict[str, Family] = {}
family = registrar(FAMILIES)
# A logarithm that stands for infinity, and does not overflow.
HUGE = 600.0
# The error in such a sum where it meets the gain that is left, at its worst.
ERROR = 1e-4


def grown(z: Array) -> Array:
    """Return the parameters, scaled together so that none overflows."""
    return np.exp(z - max(z.max() - HUGE, 0.0))


def rising(a: float, counts: Any) -> Any:
    """Return the logarithm of a (a + 1) ... (a + k - 1) / a**k for each count k, precisely."""
    return np.r_[0, np.cumsum(np.log1p(np.arange(np.max(counts)) / a))][counts]


def towards(limit: Array, x0: Array, fun: Function, jac: Function, exact: Function) -> Case:
    """Return the case whose exact F is least at this limit."""
    least = exact(limit)
    return Case(fun, jac, x0, lambda z: np.nan_to_num(exact(z) - least, nan=1e300), ERROR)


def unlogged(case: Case) -> Case:
    """Return a case in its parameters themselves, with a bound just above 0."""
    jac: Any = case.jac
    return Case(
        lambda x: case.fun(np.log(x)), lambda x: jac(np.log(x)) / x, np.exp(case.x0),
        lambda x: case.excess(np.log(x)), ERROR, bounds=np.array([[1e-8, np.inf]] * case.x0.size),
    )  # fmt: skip


@family
def negative_binomial(random: Random) -> Case:
    """Counts, whose limit is Poisson's model."""
    y = np.array([0, 9])
    while y.var() >= 0.95 * y.mean():
        y = random.poisson(10 ** random.uniform(0, 1.5), random.integers(30, 200))

    def fun(z: Array) -> Any:
        m, k = np.exp(z)
        choices = gammaln(y + k) - gammaln(k) - gammaln(y + 1)
        return -np.sum(choices + k * np.log(k / (k + m)) + y * np.log(m / (k + m)))

    def jac(z: Array) -> Array:
        m, k = np.exp(z)
        by_k = digamma(y + k) - digamma(k) + np.log(k / (k + m)) + (m - y) / (k + m)
        return -k * np.array([np.sum((y - m) / (k + m)), by_k.sum()])

    def exact(z: Array) -> Any:
        m, k = np.exp(np.minimum(z, HUGE))
        return -np.sum(rising(k, y) - (k + y) * np.log1p(m / k) + y * np.log(m))

    return towards(np.array([np.log(y.mean()), HUGE]), random.normal(size=2), fun, jac, exact)


def shares(random: Random, kinds: int) -> tuple[Any, Array, Function, Function]:
    """Return a multinomial table, with the limit, gradient and exact F of Dirichlet's mixture."""
    n, spread = int(random.integers(10, 40)), np.inf
    while not spread < 0.9 * (kinds - 1):
        y = random.multinomial(n, random.dirichlet(np.full(kinds, 5)), random.integers(30, 100))
        spread = np.sum(y.var(0) / y.mean(0))

    def jac(z: Array) -> Any:
        a = np.exp(z)
        return -a * np.sum(digamma(y + a) - digamma(a) + digamma(a.sum()) - digamma(a.sum() + n), 0)

    def exact(z: Array) -> Any:
        a = grown(z)
        own = np.sum([rising(a_j, y_j) for a_j, y_j in zip(a, y.T, strict=True)])
        return len(y) * rising(a.sum(), n) - own - y.sum(0) @ np.log(a / a.sum())

    return y, np.log(y.mean(0)) + HUGE, jac, exact


@family
def beta_binomial(random: Random) -> Case:
    """Successes and failures, whose limit is the binomial model."""
    y, limit, jac, exact = shares(random, 2)

    def fun(z: Array) -> Any:
        return -np.sum(betaln(*(y + np.exp(z)).T) - betaln(*np.exp(z)))

    return towards(limit, random.normal(size=2), fun, jac, exact)


@family
def dirichlet_multinomial(random: Random) -> Case:
    """The same with three to six kinds."""
    y, limit, jac, exact = shares(random, int(random.integers(3, 7)))

    def fun(z: Array) -> Any:
        a = np.exp(z)
        whole = gammaln(a.sum()) - gammaln(a.sum() + y.sum(1))
        return -np.sum(gammaln(y + a) - gammaln(a)) - whole.sum()

    return towards(limit, random.normal(size=limit.size), fun, jac, exact)


@family
def students_t(random: Random) -> Case:
    """A location, a scale and the degrees of freedom, whose limit is the normal model."""
    y = np.eye(9)[0]
    while np.mean((y - y.mean()) ** 4) >= 2.9 * y.var() ** 2:
        y = random.normal(random.normal(), 10 ** random.uniform(-1, 1), random.integers(30, 200))

    def fun(z: Array) -> Any:
        s, v = np.exp(z[1:])
        level = gammaln((v + 1) / 2) - gammaln(v / 2) - np.log(v * np.pi) / 2 - z[1]
        return -np.sum(level - (v + 1) / 2 * np.log(1 + ((y - z[0]) / s) ** 2 / v))

    def jac(z: Array) -> Array:
        s, v = np.exp(z[1:])
        t = (y - z[0]) / s
        weights, level = (v + 1) / (v + t * t), digamma((v + 1) / 2) - digamma(v / 2) - 1 / v
        by_v = np.log(1 + t * t / v) - weights * t * t / v - level
        return np.sum([-weights * t / s, 1 - weights * t * t, v / 2 * by_v], 1)

    def exact(z: Array) -> Any:
        s, v = np.exp(np.minimum(z[1:], HUGE))
        level = gammaln((v + 1) / 2) - gammaln(v / 2) - np.log(v / 2) / 2 if v < 1e3 else -0.25 / v
        return np.sum(z[1] - level + (v + 1) / 2 * np.log1p(((y - z[0]) / s) ** 2 / v))

    x0 = np.array([np.median(y), np.log(y.std()), 1]) + 0.3 * random.normal(size=3)
    return towards(np.array([y.mean(), np.log(y.std()), HUGE]), x0, fun, jac, exact)


@family
def lomax(random: Random) -> Case:
    """Waiting times, whose limit is the exponential model."""
    y = np.eye(9)[0]
    while y.std() >= 0.97 * y.mean():
        y = random.exponential(10 ** random.uniform(-1, 2), random.integers(30, 200))

    def fun(z: Array) -> Any:
        a, s = np.exp(z)
        return -np.sum(z[0] + a * np.log(s) - (a + 1) * np.log(s + y))

    def jac(z: Array) -> Any:
        a, s = np.exp(z)
        return -np.sum([1 + a * (np.log(s) - np.log(s + y)), a - (a + 1) * s / (s + y)], 1)

    def exact(z: Array) -> Any:
        a, s = grown(z)
        return np.sum(z[1] - z[0] + (a + 1) * np.log1p(y / s))

    return towards(np.array([0, np.log(y.mean())]) + HUGE, random.normal(size=2), fun, jac, exact)


FAMILIES["negative binomial, unlogged"] = lambda random: unlogged(negative_binomial(random))
FAMILIES["beta binomial, unlogged"] = lambda random: unlogged(beta_binomial(random))
