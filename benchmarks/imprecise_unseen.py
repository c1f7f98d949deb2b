"""More seeded families of imprecise, bounded, flat, kinked and unbounded functions.

They were written without sight of the solver, and are meant for judging it, not for tuning it.
Each has one local minimum value at most, so its excess is the height above that value.
"""

import functools
import math
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.optimize
from imprecise_case import Array, Case
from imprecise_held_out import register
from scipy.special import gammaln

Random = np.random.Generator
Function = Callable[[Array], Any]
EPS = float(np.finfo(float).eps)
FAMILIES: dict[str, Callable[[Random], Case]] = {}
family = functools.partial(register, FAMILIES)


def spread(random: Random, low: float, high: float, n: int) -> Array:
    """Return numbers between two limits, evenly spread in their logarithm."""
    return np.exp(random.uniform(math.log(low), math.log(high), n))


def box(low: Any, high: Any, n: int) -> Array:
    """Return the bounds of n variables."""
    return np.c_[np.full(n, low, dtype=float), np.full(n, high, dtype=float)]


def above(exact: Function, best: Array) -> Callable[[Array], float]:
    """Return the height of F over its value at the minimum, taken in a wider floating type."""
    least = exact(best.astype(np.longdouble))
    return lambda x: float(exact(x.astype(np.longdouble)) - least)


def stationary(exact: Function, jac: Function, near: Array) -> Array:
    """Return the point where the gradient of a precise function vanishes."""
    x = scipy.optimize.minimize(exact, near, jac=jac, method="BFGS").x
    return np.asarray(scipy.optimize.root(jac, x, method="lm", tol=1e-14).x)


def scatter(fun: Function, exact: Function, best: Array, reach: float, random: Random) -> float:
    """Return the root mean square error of ``fun`` near a point, or the gap between its values."""
    points = best + reach * random.random((60, best.size))
    errors = [float(fun(x) - exact(x.astype(np.longdouble))) for x in points]
    return max(math.sqrt(np.mean(np.square(errors))), float(np.spacing(abs(fun(best)))))


def precise(fun: Function, jac: Function | None, x0: Array, best: Array, random: Random) -> Case:
    """Return the case of a function whose only error is its rounding in float64."""
    return Case(fun, jac, x0, above(fun, best), scatter(fun, fun, best, 1e-8, random))


def single(fun: Function, jac: Function, x0: Array, best: Array, random: Random) -> Case:
    """Return the case of a function of float32 data that is handed float32 arguments."""

    def rough(x: Array) -> Any:
        return fun(x.astype(np.float32))

    error = scatter(rough, fun, best, 1e-4, random)
    return Case(rough, lambda x: jac(x.astype(np.float32)), x0, above(fun, best), error)


@family
def single_pipe_network(random: Random) -> Case:
    """The dissipation in a water network as a function of its loop flows, in float32."""
    n = int(random.integers(1, 9))
    loops = np.r_[np.eye(n), np.eye(n + 1, n, -1) - np.eye(n + 1, n)].astype(np.float32)
    supply = random.normal(0, 1.5, 2 * n + 1).astype(np.float32)
    friction = spread(random, 0.2, 5, 2 * n + 1).astype(np.float32)

    def loss(x: Array) -> Any:
        return friction @ np.abs(supply + loops @ x) ** 3 / 3

    def heads(x: Array) -> Any:
        flow = supply + loops @ x
        return (friction * flow * np.abs(flow)) @ loops

    return single(loss, heads, np.zeros(n), stationary(loss, heads, np.zeros(n)), random)


@family
def single_scan_alignment(random: Random) -> Case:
    """The mean squared gap between two planar scans after a turn and a shift, in float32."""
    cloud = random.normal(size=(40, 2)) @ [1, 0.5j] + random.normal(0, 2, 2) @ [1, 1j]
    blur = spread(random, 0.003, 0.3, 1) * random.normal(size=(40, 2)) @ [1, 1j]
    seen = cloud * np.exp(1j * random.uniform(-2, 2)) + random.normal(0, 2, 2) @ [1, 1j] + blur
    a, b, c, d = np.array([cloud.real, cloud.imag, seen.real, seen.imag], dtype=np.float32)

    def gaps(x: Array) -> tuple[Array, Array, Array, Array]:
        u, v = np.cos(x[:1]) * a - np.sin(x[:1]) * b, np.sin(x[:1]) * a + np.cos(x[:1]) * b
        return u, v, u + x[1] - c, v + x[2] - d

    def misfit(x: Array) -> Any:
        _, _, r, s = gaps(x)
        return np.mean(r * r + s * s)

    def jac(x: Array) -> Any:
        u, v, r, s = gaps(x)
        return 2 * np.mean([s * u - r * v, r, s], axis=1)

    return single(misfit, jac, np.zeros(3), stationary(misfit, jac, np.zeros(3)), random)


@family
def printed_compressor(random: Random) -> Case:
    """The work of a staged compressor in its log pressures, printed to 4 to 8 digits."""
    n, digits = int(random.integers(1, 6)), int(random.integers(4, 9))
    inlet, total = random.uniform(2.9, 3.6, n + 1), (n + 1) * random.uniform(0.8, 1.4)

    def work(x: Array) -> Any:
        return inlet @ np.expm1(np.diff(np.r_[0, x, total]) / 3.5) * 3.5

    steps = total / (n + 1) - 3.5 * (np.log(inlet) - np.log(inlet).mean())
    best = np.cumsum(steps)[:-1]
    gap = 10.0 ** (math.floor(math.log10(work(best))) + 1 - digits)
    x0 = np.sort(random.uniform(0, total, n))
    return Case(lambda x: float(f"{work(x):.{digits}g}"), None, x0, above(work, best), gap)


@family
def printed_seismic_ray(random: Random) -> Case:
    """The travel time of a ray through layers of rock, printed with its slopes to few decimals."""
    n, places = int(random.integers(1, 11)), int(random.integers(3, 8))
    depth, slowness = spread(random, 0.5, 3, n + 1), spread(random, 0.6, 2, n + 1)
    offset = random.uniform(0.3, 1) * depth.sum()

    def time(x: Array) -> Any:
        return slowness @ np.hypot(np.diff(np.r_[0, x, offset]), depth)

    def jac(x: Array) -> Any:
        run = np.diff(np.r_[0, x, offset])
        return -np.diff(slowness * run / np.hypot(run, depth))

    x0 = np.linspace(0, offset, n + 2)[1:-1] * random.integers(2)
    excess = above(time, stationary(time, jac, x0))
    return Case(
        lambda x: round(time(x), places), lambda x: jac(x).round(places), x0, excess, 0.1**places
    )


@family
def blood_groups(random: Random) -> Case:
    """The full multinomial likelihood of ABO allele frequencies among very many donors."""

    def shares(x: Array) -> Array:
        weights = np.exp(np.r_[x, 0] - max(x.max(), 0))
        return np.asarray(weights / weights.sum())

    def groups(x: Array) -> Array:
        p, q, r = shares(x)
        return np.array([p * (p + 2 * r), q * (q + 2 * r), 2 * p * q, r * r])

    truth = random.uniform(-2.5, 0, 2)
    counts = random.multinomial(int(10 ** random.uniform(5, 9.5)), groups(truth)).astype(float)
    ways = gammaln(counts.sum() + 1) - gammaln(counts + 1).sum()

    def fun(x: Array) -> Any:
        return -ways - counts @ np.log(groups(x))

    def jac(x: Array) -> Any:
        f = shares(x)
        alleles = counts[:2] * (1 + f[:2] / (f[:2] + 2 * f[2])) + counts[2]
        return 2 * counts.sum() * f[:2] - alleles

    return precise(fun, jac, np.zeros(2), stationary(fun, jac, truth), random)


@family
def commuter_flows(random: Random) -> Case:
    """A Poisson gravity model of trips between towns, with counts up to billions."""
    n = int(random.integers(2, 8))
    design = np.c_[np.ones(42), random.normal(random.normal(size=n - 1), 0.7, (42, n - 1))]
    truth = np.r_[random.uniform(9, 17), random.uniform(-0.7, 0.7, n - 1)]
    trips = random.poisson(np.exp(design @ truth)).astype(float)
    constant = gammaln(trips + 1).sum()

    def fun(x: Array) -> Any:
        return np.exp(design @ x).sum() - trips @ (design @ x) + constant

    def jac(x: Array) -> Any:
        return (np.exp(design @ x) - trips) @ design

    x0 = np.r_[math.log(trips.mean()), np.zeros(n - 1)]
    return precise(fun, jac, x0, stationary(fun, jac, truth), random)


@family
def qubit_shots(random: Random) -> Case:
    """The energy of qubits turned by a circuit, from fresh measurements at every call."""
    n, shots = int(random.integers(1, 7)), int(10 ** random.uniform(5, 10))
    field, tilt = spread(random, 0.5, 2, n), random.uniform(0.3, 1.2, n)
    weights = -np.r_[field * np.cos(tilt), field * np.sin(tilt)]
    device = np.random.default_rng(random.integers(2**32))

    def spins(x: Array) -> Array:
        return np.r_[np.cos(np.cumsum(x)), np.sin(np.cumsum(x))]

    def fun(x: Array) -> Any:
        if not np.isfinite(spins(x)).all():
            return math.nan
        return weights @ (2 * device.binomial(shots, (1 + spins(x)) / 2) / shots - 1)

    best = np.diff(np.r_[0, tilt])
    error = math.sqrt(weights**2 @ (1 - spins(best) ** 2) / shots)
    x0 = np.diff(np.r_[0, tilt + random.uniform(-2, 2, n)])
    return Case(fun, None, x0, above(lambda x: weights @ spins(x), best), error)


@family
def simulated_queues(random: Random) -> Case:
    """The cost of service rates and of sampled waits, the same whenever a point is repeated."""
    n, jobs = int(random.integers(1, 7)), int(10 ** random.uniform(5, 11))
    arrivals, wage, patience = (spread(random, 0.5, 2, n) for _ in range(3))
    seed = int(random.integers(2**32))

    def cost(x: Array, luck: Any = 1.0) -> Any:
        return wage @ x + patience @ (luck / (x - arrivals))

    def fun(x: Array) -> Any:
        run = np.random.default_rng([seed, zlib.crc32(x.tobytes())])
        return cost(x, run.gamma(jobs, 1 / jobs, n))

    excess = above(cost, arrivals + np.sqrt(patience / wage))
    x0, error = arrivals * spread(random, 1.1, 6, n), math.sqrt(patience @ wage / jobs)
    return Case(fun, None, x0, excess, error, bounds=box(1.02 * arrivals, np.inf, n))


@family
def nested_variances(random: Random) -> Case:
    """The restricted likelihood of a nested gauge study, its components often starting at zero."""
    n = int(random.integers(2, 6))
    freedom = random.integers(3, 9) * 2.0 ** np.arange(n)[::-1]
    loads = np.tril(np.ones((n, n))) * 2.0 ** np.arange(n)
    truth = np.r_[1, spread(random, 0.03, 3, n - 1) * random.integers(2, size=n - 1)]
    squares = loads @ truth * random.chisquare(freedom) / freedom

    def fun(x: Array) -> Any:
        return freedom @ (np.log(loads @ x) + squares / (loads @ x)) / 2

    def jac(x: Array) -> Any:
        return (freedom * (loads @ x - squares) / (loads @ x) ** 2) @ loads / 2

    # The best mean squares are the observed ones, pooled wherever they are out of order.
    pooled = scipy.optimize.isotonic_regression(squares, weights=freedom).x
    best = np.diff(np.r_[0, pooled]) / np.diag(loads)
    x0 = np.r_[squares.mean(), np.full(n - 1, random.choice([0, 0, 0.5]))]
    bounds = box(np.r_[1e-4, np.zeros(n - 1)], np.inf, n)
    return precise(fun, jac, x0, best, random)._replace(bounds=bounds)


@family
def advertising(random: Random) -> Case:
    """The loss on channels whose sales grow as a root of the spend, from an empty budget."""
    n = int(random.integers(1, 9))
    power, best = random.uniform(0.3, 0.8, n), spread(random, 0.01, 3, n)
    interest = random.uniform(0, 0.5) / n
    reach = (1 + interest * best.sum()) * best ** (1 - power) / power

    def fun(x: Array) -> Any:
        return x.sum() + interest * x.sum() ** 2 / 2 - reach @ np.maximum(x, 0) ** power

    def jac(x: Array) -> Any:
        return 1 + interest * x.sum() - reach * power * np.maximum(x, 1e-12) ** (power - 1)

    return precise(fun, jac, np.zeros(n), best, random)._replace(bounds=box(0, np.inf, n))


@family
def idle_equipment(random: Random) -> Case:
    """A plant's cost under the six-tenths rule, least with its spare units at size zero."""
    k, m = int(random.integers(1, 4)), int(random.integers(1, 5))
    price, wear, duty = spread(random, 1, 4, k), spread(random, 0.5, 3, m), random.random(m)
    # Up to full size, each unit saves less at the margin than it costs.
    saving, shift = 0.6 * price * random.uniform(0.2, 0.9, k), random.normal(0, 0.5, (m, k))

    def fun(x: Array) -> Any:
        size = np.maximum(x[:k], 0)
        return price @ size**0.6 - saving @ size + wear @ np.cosh(x[k:] - duty - shift @ size)

    x0, best = np.r_[random.uniform(0.2, 1, k), random.normal(size=m)], np.r_[np.zeros(k), duty]
    bounds = np.r_[box(0, 1, k), box(-np.inf, np.inf, m)]
    return Case(fun, None, x0, above(fun, best), EPS * wear.sum(), bounds=bounds)


@family
def fibre_coupling(random: Random) -> Case:
    """The light lost between a beam and a fibre, starting where almost all of it is lost."""
    n = int(random.integers(2, 7))
    optics = np.linalg.qr(random.normal(size=(n, n)))[0] * spread(random, 0.4, 2.5, n)
    best, peak, miss = random.normal(size=n), random.uniform(0.6, 0.95), random.normal(size=n)

    def fun(x: Array) -> Any:
        return 1 - peak * np.exp(-np.sum((optics @ (x - best)) ** 2))

    def jac(x: Array) -> Any:
        r = optics @ (x - best)
        return 2 * peak * np.exp(-r @ r) * r @ optics

    x0 = best + miss / np.linalg.norm(optics @ miss) * random.uniform(1.5, 3.2)
    return Case(fun, jac, x0, above(fun, best), EPS)


@family
def crop_yield(random: Random) -> Case:
    """A harvest that peaks at one soil acidity and levels off in every nutrient."""
    k, top = int(random.integers(1, 6)), random.uniform(2, 10)
    uptake, soil = spread(random, 0.3, 3, k), random.uniform(0.2, 1, k)
    acidity = random.uniform(5.5, 7.5)

    def fun(x: Array) -> Any:
        return -top * np.prod(-np.expm1(-soil - uptake * x[1:])) / (1 + (x[0] - acidity) ** 2 / 4)

    def jac(x: Array) -> Any:
        lack, off = np.exp(-soil - uptake * x[1:]), x[0] - acidity
        return fun(x) * np.r_[-2 * off / (4 + off**2), uptake * lack / (1 - lack)]

    x0 = np.r_[random.uniform(4.5, 8.5), random.random(k) * random.integers(2)]
    bounds = np.r_[box(3, 10, 1), box(0, np.inf, k)]
    return Case(fun, jac, x0, lambda x: fun(x) + top, 2 * EPS * top, top, bounds)


@family
def levelling_without_datum(random: Random) -> Case:
    """A robust fit of surveyed height differences, which leave the common height open."""
    n = int(random.integers(3, 13))
    pairs = np.array([random.choice(n, 2, replace=False) for _ in range(2 * n)])
    legs = np.r_[np.diff(np.eye(n), axis=0), np.eye(n)[pairs[:, 0]] - np.eye(n)[pairs[:, 1]]]
    heights = random.normal(0, 3, n)
    rises = legs @ heights + 0.3 * random.standard_t(3, len(legs))

    def fun(x: Array) -> Any:
        return np.hypot(1, legs @ x - rises).sum() - len(legs)

    def jac(x: Array) -> Any:
        return (legs @ x - rises) / np.hypot(1, legs @ x - rises) @ legs

    best = stationary(
        lambda x: fun(x) + x[0] ** 2 / 2, lambda x: jac(x) + np.eye(n)[0] * x, heights
    )
    return precise(fun, jac, np.zeros(n), best, random)


@family
def gains_and_fluxes(random: Random) -> Case:
    """A fit of detector gains and source strengths, of which only the products are seen."""
    k, m = int(random.integers(2, 7)), int(random.integers(2, 7))
    table = np.outer(spread(random, 0.5, 2, k), spread(random, 0.3, 5, m))
    table += spread(random, 0.001, 0.2, 1) * random.normal(size=(k, m))

    def fun(x: Array) -> Any:
        return np.sum((np.outer(x[:k], x[k:]) - table) ** 2)

    def jac(x: Array) -> Any:
        r = np.outer(x[:k], x[k:]) - table
        return 2 * np.r_[r @ x[k:], x[:k] @ r]

    u, s, v = np.linalg.svd(table)
    return precise(fun, jac, np.ones(k + m), np.r_[u[:, 0], v[0]] * math.sqrt(s[0]), random)


@family
def critical_magnet(random: Random) -> Case:
    """The Landau energy of magnetic layers at the Curie point, where it is only quartic."""
    n, base = int(random.integers(1, 9)), random.uniform(-5, 5)
    exchange, quartic = spread(random, 0.3, 10, n - 1), spread(random, 0.3, 3, n)

    def excess(x: Array) -> Any:
        return exchange @ np.diff(x) ** 2 / 2 + quartic @ x**4 / 4

    def jac(x: Array) -> Any:
        return quartic * x**3 - np.diff(np.r_[0, exchange * np.diff(x), 0])

    return Case(lambda x: base + excess(x), jac, random.normal(1, 0.5, n), excess, EPS * abs(base))


@family
def depot_at_a_customer(random: Random) -> Case:
    """The haulage from a depot, least when it stands on the site of the largest customer."""
    n = int(random.integers(2, 4))
    sites, tonnes = random.normal(0, 2, (9, n)), spread(random, 0.2, 2, 9)
    away = sites[1:] - sites[0]
    pull = np.linalg.norm(tonnes[1:] / np.linalg.norm(away, axis=1) @ away)
    tonnes[0] = pull * random.uniform(1.05, 2)

    def fun(x: Array) -> Any:
        return tonnes @ np.sqrt(np.sum((x - sites) ** 2, axis=1))

    def jac(x: Array) -> Any:
        return tonnes / np.maximum(np.linalg.norm(x - sites, axis=1), 1e-300) @ (x - sites)

    return precise(fun, jac, sites.mean(axis=0), sites[0], random)._replace(smooth=False)


@family
def wage_quantile(random: Random) -> Case:
    """The pinball loss of a linear model for one quantile of wages."""
    n, level = int(random.integers(1, 7)), random.uniform(0.1, 0.9)
    design = np.c_[np.ones(60), random.normal(0.5, 1, (60, n - 1))]
    wages = design @ random.normal(size=n) + random.lognormal(0, 0.7, 60)

    def fun(x: Array) -> Any:
        r = wages - design @ x
        return np.mean(r * (level - (r < 0)))

    def jac(x: Array) -> Any:
        return ((wages < design @ x) - level) @ design / 60

    dual = scipy.optimize.linprog(
        -wages, A_eq=design.T, b_eq=np.zeros(n), bounds=(level - 1, level)
    )
    return precise(fun, jac, np.zeros(n), -dual.eqlin.marginals, random)._replace(smooth=False)


@family
def inelastic_demand(random: Random) -> Case:
    """A seller's loss when the demand for one good falls too slowly for any price to be best."""
    n = int(random.integers(1, 7))
    market, cost = spread(random, 1, 10, n), spread(random, 0.5, 2, n)
    elasticity = np.r_[random.uniform(0.2, 0.9), random.uniform(1.5, 4, n - 1)]

    def fun(x: Array) -> Any:
        return -market @ ((x - cost) * x**-elasticity)

    def jac(x: Array) -> Any:
        return market * x**-elasticity * (elasticity * (1 - cost / x) - 1)

    x0 = cost * random.uniform(1.1, 2, n)
    return Case(fun, jac, x0, lambda x: math.inf, EPS * market.sum(), bounds=box(cost, np.inf, n))


@family
def unanchored_frame(random: Random) -> Case:
    """The energy of stiffening springs with no support, under loads that nearly balance."""
    n = int(random.integers(2, 11))
    stiffness, loads = spread(random, 0.5, 20, n - 1), random.normal(size=n)
    loads += spread(random, 0.003, 0.5, 1) - loads.mean()

    def fun(x: Array) -> Any:
        return stiffness @ (np.diff(x) ** 2 / 2 + np.diff(x) ** 4 / 4) - loads @ x

    def jac(x: Array) -> Any:
        return -np.diff(np.r_[0, stiffness * (np.diff(x) + np.diff(x) ** 3), 0]) - loads

    return Case(fun, jac, np.zeros(n), lambda x: math.inf, EPS * np.abs(loads).sum())
