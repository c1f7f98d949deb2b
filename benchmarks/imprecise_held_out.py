"""Seeded families of imprecise, bounded, flat, kinked and unbounded functions.

They were written without sight of the solver. Each is in natural variables, and is then given
another origin, other units and another size.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.integrate
import scipy.optimize
from imprecise_case import Array, Case
from imprecise_families import disguised
from scipy.special import digamma, expit, gammaln, wrightomega, xlogy

Random = np.random.Generator
Function = Callable[[Array], Any]
Maker = Callable[[Random], Case]
EPS = float(np.finfo(float).eps)
FREE = (-np.inf, np.inf)
FAMILIES: dict[str, Maker] = {}


def register(families: dict[str, Maker], make: Maker) -> Maker:
    """Add a family under its function's name, with other origins, units and sizes."""

    def varied(random: Random) -> Case:
        return disguised(moved(make(random), random), random)

    families[make.__name__.replace("_", " ")] = varied
    return make


family = functools.partial(register, FAMILIES)


def moved(case: Case, random: Random) -> Case:
    """Return the same problem, a third of the time with another origin for its free variables."""
    origin = (
        random.choice([0, 0, 1]) * 10 ** random.uniform(0, 2) * random.normal(size=case.x0.size)
    )
    if case.bounds is not None:
        origin *= np.isinf(case.bounds).all(axis=1)
    fun, jac, excess = case.fun, case.jac, case.excess
    return case._replace(
        fun=lambda x: float(fun(x - origin)),
        jac=jac and (lambda x: np.asarray(jac(x - origin), dtype=float)),
        x0=case.x0 + origin,
        excess=lambda x: float(excess(x - origin)),
        error=float(case.error),
        scale=float(case.scale),
    )


def curvature(jac: Function, x: Array) -> Array:
    """Return the Hessian, from central differences of a precise gradient."""
    rows = np.array([(jac(x + h) - jac(x - h)) / 2e-5 for h in 1e-5 * np.eye(x.size)], dtype=float)
    return (rows + rows.T) / 2


def settled(fun: Function, jac: Function, near: Array, bounds: Array | None = None) -> Array:
    """Return the only minimum of a precise function, finished by Newton's method."""
    options = {"ftol": 1e-15, "gtol": 1e-10, "maxcor": 30}
    x = near
    for _ in range(3):  # One run can stop before it has found which bounds hold.
        x = scipy.optimize.minimize(
            fun, x, jac=jac, bounds=bounds, method="L-BFGS-B", options=options
        ).x
    free = np.full(x.size, True) if bounds is None else (bounds[:, 0] < x) & (x < bounds[:, 1])
    for _ in range(2):
        x[free] -= np.linalg.solve(curvature(jac, x)[np.ix_(free, free)], jac(x)[free])
    return x


def measured(fun: Function, exact: Function, best: Array, hessian: Array, random: Random) -> float:
    """Return the root mean square error of ``fun`` where F is a few such errors above its least."""
    axes = np.linalg.inv(np.linalg.cholesky(hessian)) / np.sqrt(best.size)
    error, floor = 1e-5, EPS * abs(float(exact(best)))
    for count in (10, 10, 50):
        points = best + np.sqrt(10 * error + 1e-8) * random.normal(size=(count, best.size)) @ axes
        error = math.sqrt(np.mean([float(fun(x) - exact(x)) ** 2 for x in points]))
    return max(error, floor)


def rounding(fun: Function, best: Array, random: Random) -> float:
    """Return the rounding error of a precise F, from its values in a wider floating type."""
    points = best * (1 - 1e-7 * random.random((20, best.size)))
    gaps = [float(fun(x) - fun(x.astype(np.longdouble))) for x in points]
    return max(math.sqrt(np.mean(np.square(gaps))), EPS * abs(float(fun(best))))


def correlated(random: Random, rows: int, n: int) -> Array:
    """Return a design matrix whose columns share a factor and differ in spread."""
    shared = random.uniform(0, 1.5) * random.normal(size=(rows, 1))
    return (random.normal(size=(rows, n)) + shared) * 10 ** random.uniform(-0.4, 0.4, n)


@family
def single_softmax(random: Random) -> Case:
    """The mean cross-entropy of three classes with weight decay, all in float32."""
    k, decay = int(random.integers(1, 3)), float(10 ** random.uniform(-3, -1))
    rows = np.c_[np.ones(90), correlated(random, 90, k)].astype(np.float32)
    scores = rows @ random.normal(size=(k + 1, 3)) + random.gumbel(size=(90, 3))
    labels = np.eye(3, dtype=np.float32)[scores.argmax(axis=1)]

    def logs(w: Array) -> Array:
        t = rows @ w.reshape(-1, 3)
        t = t - t.max(axis=1, keepdims=True)
        return t - np.log(np.exp(t).sum(axis=1, keepdims=True))

    def loss(w: Array) -> Any:
        return -np.sum(labels * logs(w)) / 90 + decay * (w @ w) / 2

    def slope(w: Array) -> Array:
        return (rows.T @ (np.exp(logs(w)) - labels)).ravel() / 90 + decay * w

    x0 = random.choice([0.0, 0.5]) * random.normal(size=3 * k + 3)
    least = loss(settled(loss, slope, x0))
    return Case(
        lambda x: loss(x.astype(np.float32)),
        lambda x: slope(x.astype(np.float32)),
        x0,
        lambda x: loss(x) - least,
        float(np.spacing(np.float32(least))),
    )


@family
def single_hanging_chain(random: Random) -> Case:
    """The float32 energy of loaded masses joined by springs that stiffen."""
    n, hardening = int(random.integers(1, 9)), float(10 ** random.uniform(-1.5, 0.5))
    springs = (10 ** random.uniform(-0.5, 1, n + 1)).astype(np.float32)
    loads = random.uniform(0.3, 2, n).astype(np.float32)
    links = np.diff(np.eye(n + 2, dtype=np.float32), axis=0)[:, 1:-1]

    def energy(x: Array) -> Any:
        squares = (links @ x) ** 2
        return springs @ (squares / 2 + hardening * squares**2 / 4) - loads @ x

    def forces(x: Array) -> Array:
        stretch = links @ x
        return (springs * (stretch + hardening * stretch**3)) @ links - loads

    def fun(x: Array) -> float:
        return float(energy(x.astype(np.float32)))

    best = settled(energy, forces, np.zeros(n))
    least = energy(best)
    error = measured(fun, energy, best, curvature(forces, best), random)
    error = max(error, float(np.spacing(np.float32(-least))))
    return Case(fun, None, np.zeros(n), lambda x: energy(x) - least, error, -least)


@family
def single_parameters(random: Random) -> Case:
    """The masses and widths of normal peaks are stored as float32, and the rest is double."""
    k = int(random.integers(1, 4))
    masses, counts = random.uniform(3, 130, k), np.round(10 ** random.uniform(2, 3.7, k))
    widths = masses * 10 ** random.uniform(-2, -1.2, k)

    def exact(x: Array) -> Any:
        return counts @ (np.log(x[k:]) + (widths**2 + (x[:k] - masses) ** 2) / (2 * x[k:] ** 2))

    def jac(x: Array) -> Array:
        x = x.astype(np.float32).astype(float)
        off, s = x[:k] - masses, x[k:]
        return np.r_[counts * off / s**2, counts * (1 - (widths**2 + off**2) / s**2) / s]

    def fun(x: Array) -> Any:
        return exact(x.astype(np.float32).astype(float))

    best = np.r_[masses, widths]
    least, hessian = exact(best), np.diag(np.r_[counts, 2 * counts] / np.tile(widths, 2) ** 2)
    gap = np.diag(hessian) @ np.spacing(best.astype(np.float32)).astype(float) ** 2 / 2
    return Case(
        fun,
        jac,
        np.r_[masses + widths * random.normal(size=k), widths * random.uniform(0.6, 2.5, k)],
        lambda x: exact(x) - least,
        max(gap, measured(fun, exact, best, hessian, random)),
        bounds=np.r_[np.outer(masses, [0.5, 1.5]), np.outer(widths, [0.1, 10])],
    )


@family
def printed_survival(random: Random) -> Case:
    """A censored Weibull regression, whose likelihood is read back with 6 to 10 digits."""
    k, digits = int(random.integers(1, 6)), int(random.integers(6, 11))
    rows = np.c_[np.ones(120), correlated(random, 120, k - 1)]
    times = rows @ random.normal(0, 0.3, k) - random.gumbel(size=120) / random.uniform(0.7, 2.5)
    end = np.quantile(times, random.uniform(0.5, 1))
    seen, times = 1.0 * (times <= end), np.minimum(times, end)

    def exact(x: Array) -> Any:
        t = x[0] * times - rows @ x[1:]
        return np.exp(t).sum() - seen @ (np.log(x[0]) + t - times) + 3 * seen.sum()

    def slope(x: Array) -> Array:
        gaps = np.exp(x[0] * times - rows @ x[1:]) - seen
        return np.r_[gaps @ times - seen.sum() / x[0], -gaps @ rows]

    x0, bounds = np.r_[1.0, np.zeros(k)], np.array([(0.05, 20)] + [FREE] * k)
    least = exact(settled(exact, slope, x0, bounds))
    return Case(
        lambda x: float(f"{exact(x):.{digits}g}"),
        None,
        x0,
        lambda x: exact(x) - least,
        10.0 ** (math.floor(math.log10(abs(least))) + 1 - digits),
        bounds=bounds,
    )


@family
def printed_bond_energies(random: Random) -> Case:
    """Coupled Morse bonds, whose total energy and forces are printed to fixed decimals."""
    n, places = int(random.integers(1, 8)), int(random.integers(6, 11))
    lengths, ranges = random.uniform(1, 2.2, n), random.uniform(1.2, 2, n)
    rows, core = correlated(random, 3 * n + 3, n), -(10 ** random.uniform(1, 3.3))
    depths = 0.1 * rows.T @ rows / len(rows)

    def strain(x: Array) -> Any:
        y = -np.expm1(ranges * (lengths - x))
        return y @ depths @ y

    def forces(x: Array) -> Array:
        y = -np.expm1(ranges * (lengths - x))
        return np.round(2 * (depths @ y) * ranges * (1 - y), places - 1)

    return Case(
        lambda x: float(f"{core + strain(x):.{places}f}"),
        forces,
        lengths + random.uniform(-0.25, 0.35, n),
        strain,
        10.0**-places,
        0.1,
        np.c_[lengths - 0.6, lengths + 0.9],
    )


@family
def concentrated_dirichlet(random: Random) -> Case:
    """A Dirichlet likelihood in log concentrations so large that its gamma functions cancel."""
    n, count = int(random.integers(2, 7)), float(random.integers(30, 1000))
    truth = 10 ** random.uniform(3.5, 6.5) * random.dirichlet(np.full(n, 8.0))
    logs = digamma(truth) - digamma(truth.sum())

    def log_gamma(a: Any) -> Any:
        stirling = (a - 0.5) * np.log(a) - a + math.log(math.tau) / 2 + 1 / (12 * a)
        return np.where(a > 100, stirling - 1 / (360 * a**3), gammaln(np.float64(a)))

    def exact(x: Array) -> Any:
        a = np.exp(x.astype(np.longdouble))
        return count * (log_gamma(a).sum() - log_gamma(a.sum()) - (a - 1) @ logs)

    def fun(x: Array) -> Any:
        a = np.exp(x)
        return count * (gammaln(a).sum() - gammaln(a.sum()) - (a - 1) @ logs)

    def jac(x: Array) -> Array:
        a = np.exp(x)
        return count * a * (digamma(a) - digamma(a.sum()) - logs)

    best = np.log(truth)
    least, total = exact(best), truth.sum()
    hessian = count * (np.diag(truth + 0.5) - np.outer(truth, truth) * (total + 0.5) / total**2)
    error = max(measured(fun, exact, best, hessian, random), count * np.spacing(-truth @ logs))
    x0 = best - random.uniform(0, 3) + random.normal(0, 0.05, n)
    return Case(fun, jac, x0, lambda x: exact(x) - least, error)


@family
def satellite_ranges(random: Random) -> Case:
    """A position and a clock offset are fitted to ranges up to a billion times their errors."""
    m, sigma = int(random.integers(7, 13)), 10 ** random.uniform(-1.7, 0.5)
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    around, up = math.tau * (np.arange(m) + random.random(m)) / m, np.linspace(0.2, 1.4, m)
    up = random.permutation(up)
    ways = np.c_[np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)] @ turn
    station = 6.371e6 * turn[2]
    sky = station + random.uniform(2.0e7, 2.5e7, (m, 1)) * ways
    truth = 10 ** random.uniform(0.5, 3) * random.normal(size=4)

    def predicted(x: Array) -> Array:
        return np.sqrt(np.sum((sky - (station + x[:3])) ** 2, axis=1)) + x[3]

    ranges = predicted(truth) + sigma * random.normal(size=m)

    def fun(x: Array) -> Any:
        return np.sum(((predicted(x) - ranges) / sigma) ** 2)

    def design(x: Array) -> Array:
        return np.c_[(station + x[:3] - sky) / (predicted(x) - x[3])[:, None], np.ones(m)]

    def exact(x: Array) -> Any:
        return fun(x.astype(np.longdouble))

    best = truth
    for _ in range(3):
        best = best - np.linalg.lstsq(design(best), predicted(best) - ranges, rcond=None)[0]
    least, hessian = exact(best), 2 * design(best).T @ design(best) / sigma**2
    return Case(
        fun,
        lambda x: 2 * (predicted(x) - ranges) @ design(x) / sigma**2,
        np.zeros(4),
        lambda x: exact(x) - least,
        measured(fun, exact, best, hessian, random),
    )


@family
def fresh_batches(random: Random) -> Case:
    """The mean squared error of a linear model and its gradient, on a new batch at each call."""
    n, batch = int(random.integers(1, 8)), 10 ** random.uniform(5, 10)
    root = np.linalg.qr(correlated(random, 40, n) / math.sqrt(40))[1]
    truth, floor = random.normal(size=n), 10 ** random.uniform(-2, 0)

    def excess(x: Array) -> Any:
        return np.sum((root @ (x - truth)) ** 2)

    def jac(x: Array) -> Array:
        r = root @ (x - truth)
        wobble = np.sqrt(floor + r @ r) * random.normal(size=n) + r * random.normal()
        return 2 * (r + wobble / math.sqrt(batch)) @ root

    return Case(
        lambda x: (floor + excess(x)) * random.chisquare(batch) / batch,
        jac,
        np.zeros(n),
        excess,
        floor * math.sqrt(2 / batch),
    )


@family
def counted_photons(random: Random) -> Case:
    """Mirrors with limited travel are turned to raise the logarithm of a Poisson count."""
    n, peak = int(random.integers(1, 6)), 10 ** random.uniform(5, 12)
    aim = random.uniform(-1, 1, n)
    mix = np.linalg.qr(random.normal(size=(n, n)))[0] * random.uniform(0.5, 1.5, n)

    def loss(x: Array) -> Any:
        return 1.5 * np.log1p(np.sum(((x - aim) @ mix) ** 2))

    return Case(
        lambda x: -math.log(1 + random.poisson(peak * np.exp(-loss(x)))),
        None,
        random.choice([0, 1]) * random.uniform(-1.5, 1.5, n),
        loss,
        peak**-0.5,
        bounds=np.tile([-2.0, 2.0], (n, 1)),
    )


@family
def integrated_growth(random: Random) -> Case:
    """A logistic growth curve is fitted through an adaptive Runge-Kutta pair of orders 3 and 2."""
    tolerance, times = 10 ** random.uniform(-5.5, -3), np.arange(1.0, 9.0)
    truth = np.array([random.uniform(0.8, 1.3), random.uniform(3, 4), random.uniform(-0.5, 0.5)])

    def curve(x: Array) -> Array:
        return x[1] - np.log1p(np.expm1(x[1] - x[2]) * np.exp(-x[0] * times))

    def integrated(x: Array) -> Array:
        rate, top, y = (float(value) for value in x)
        t, step, a, path = 0.0, 0.1, rate * (1 - math.exp(y - top)), []
        for stop in times.tolist():
            while t < stop:
                h = min(step, stop - t)
                b = rate * (1 - math.exp(y + h * a / 2 - top))
                c = rate * (1 - math.exp(y + 0.75 * h * b - top))
                ahead = y + h * (2 * a + 3 * b + 4 * c) / 9
                d = rate * (1 - math.exp(ahead - top))
                miss = h * abs(-5 * a / 72 + b / 12 + c / 9 - d / 8) / tolerance
                if miss <= 1:
                    t, y, a = (stop if h == stop - t else t + h), ahead, d
                step = h * min(5.0, max(0.2, 0.9 * (miss + 1e-12) ** (-1 / 3)))
            path.append(y)
        return np.array(path)

    def design(x: Array) -> Array:
        return np.array([curve(x + h).imag / 1e-20 for h in 1e-20j * np.eye(3)])

    data = curve(truth) + 0.04 * random.normal(size=times.size)

    def exact(x: Array) -> Any:
        return np.sum((curve(x) - data) ** 2)

    def fun(x: Array) -> Any:
        return np.sum((integrated(x) - data) ** 2)

    bounds = np.array([(0.3, 2.5), (2.0, 6.0), (-2.0, 1.5)])
    best = settled(exact, lambda x: 2 * design(x) @ (curve(x) - data), truth, bounds)
    least, hessian = exact(best), 2 * design(best) @ design(best).T
    error = max(measured(fun, exact, best, hessian / wide, random) for wide in (1, 4))
    x0 = truth + random.uniform(-1, 1, 3) * [0.4, 0.9, 0.9]
    return Case(fun, None, x0, lambda x: exact(x) - least, error, bounds=bounds)


@family
def bisected_diodes(random: Random) -> Case:
    """The energy of a network of diodes, each of whose currents is found by bisection."""
    n, tolerance = int(random.integers(1, 6)), 10 ** random.uniform(-9, -3.5)
    wiring = correlated(random, n + 3, n) / math.sqrt(n)
    bias, best = random.uniform(0, 2, n + 3), random.normal(0, 0.7, n)
    bias -= wiring @ best
    supply = wrightomega(bias + wiring @ best) @ wiring

    def current(volts: float) -> float:
        low, high = 0.0, 1.0 + max(volts, 0.0)
        for _ in range(200):
            if not high - low > tolerance:
                break
            middle = (low + high) / 2
            low, high = (middle, high) if middle + math.log(middle) < volts else (low, middle)
        return (low + high) / 2

    def currents(x: Array) -> Array:
        return np.array([current(volts) for volts in (bias + wiring @ x).tolist()])

    def energy(x: Array, flows: Array) -> Any:
        return np.sum(flows + flows**2 / 2) - supply @ x

    def exact(x: Array) -> Any:
        return energy(x, wrightomega(bias + wiring @ x))

    def fun(x: Array) -> Any:
        return energy(x, currents(x))

    least, hessian = exact(best), curvature(lambda x: wrightomega(bias + wiring @ x) @ wiring, best)
    return Case(
        fun,
        lambda x: currents(x) @ wiring - supply,
        best + random.normal(0, 1.5, n),
        lambda x: exact(x) - least,
        measured(fun, exact, best, hessian, random),
    )


@family
def integrated_surplus(random: Random) -> Case:
    """Stocks whose expected squared surplus comes from an adaptive quadrature."""
    n, tolerance = int(random.integers(1, 4)), 10 ** random.uniform(-7, -3.5)
    best, crowding = random.uniform(0.6, 2.5, n), random.uniform(0, 0.5)
    prices = 2 * (best + np.expm1(-best)) + 2 * crowding * best.sum()

    def surplus(stock: float) -> float:
        def weighted(demand: float) -> float:
            return (stock - demand) ** 2 * math.exp(-demand) if demand < stock else 0.0

        return scipy.integrate.quad(weighted, 0, 8, epsabs=tolerance, epsrel=0, full_output=1)[0]

    def exact(x: Array) -> Any:
        return np.sum(x * x - 2 * x - 2 * np.expm1(-x)) + crowding * x.sum() ** 2 - prices @ x

    def fun(x: Array) -> Any:
        return sum(map(surplus, x.tolist())) + crowding * x.sum() ** 2 - prices @ x

    # The errors have heavy tails, so the worst of several estimates is stated.
    least, hessian = exact(best), np.diag(-2 * np.expm1(-best)) + 2 * crowding
    return Case(
        fun,
        None,
        random.uniform(0.2, 5, n),
        lambda x: exact(x) - least,
        max(measured(fun, exact, best, hessian / wide, random) for wide in (1, 1, 4, 4, 16)),
        bounds=np.tile([0.0, 8.0], (n, 1)),
    )


@family
def crossed_effects(random: Random) -> Case:
    """The profiled deviance of balanced crossed factors, in relative deviations of at least 0."""
    n = int(random.integers(1, 5))
    levels = random.integers(4, 9, n)
    total = int(levels.prod() * random.integers(2, 5))
    sizes, degrees = total / levels, levels - 1.0
    rest = total - 1 - degrees.sum()
    deviations = random.choice([0.0, 0.3, 1.0], n)
    squares, residual = (
        (1 + sizes * deviations**2) * random.chisquare(degrees),
        random.chisquare(rest),
    )

    def fun(x: Array) -> Any:
        ratios = 1 + sizes * x * x
        spread = (residual + np.sum(squares / ratios)) / (total - 1)
        return degrees @ np.log(ratios) + (total - 1) * (1 + np.log(math.tau * spread))

    def jac(x: Array) -> Array:
        ratios = 1 + sizes * x * x
        spread = (residual + np.sum(squares / ratios)) / (total - 1)
        return 2 * sizes * x * (degrees - squares / (ratios * spread)) / ratios

    variance = residual / rest
    for _ in range(n + 1):
        pooled = squares / degrees < variance
        variance = (residual + squares[pooled].sum()) / (rest + degrees[pooled].sum())
    best = np.sqrt(np.maximum(squares / (degrees * variance) - 1, 0) / sizes)
    least, x0 = fun(best), 1.0 * (random.random(n) < random.choice([0.4, 1.0]))
    error, bounds = rounding(fun, best, random), np.tile([0, np.inf], (n, 1))
    return Case(fun, jac, x0, lambda x: fun(x) - least, error, bounds=bounds)


@family
def absent_signals(random: Random) -> Case:
    """Signal strengths of at least 0 over backgrounds that side measurements constrain."""
    k, bins = int(random.integers(1, 3)), int(random.integers(3, 9))
    background = 10 ** random.uniform(1.3, 3.5) * np.exp(
        -np.linspace(0, random.uniform(0, 2), bins)
    )
    shapes = 2 * np.sqrt(background.mean()) * random.dirichlet(np.ones(bins), k)
    side = random.uniform(0.02, 0.2, bins) ** -2
    counts = random.poisson(background + random.choice([0.0, 0.0, 2.0], k) @ shapes)
    seen = np.r_[np.maximum(counts, 1), side]
    rates = np.block([[shapes, np.zeros((k, bins))], [np.diag(background), np.diag(side)]])
    constant = gammaln(seen + 1)

    def fun(x: Array) -> Any:
        expected = x @ rates
        return 2 * np.sum(expected - seen * np.log(expected) + constant)

    def jac(x: Array) -> Array:
        return 2 * rates @ (1 - seen / (x @ rates))

    bounds = np.array([(0, 10)] * k + [(1e-10, 10)] * bins)
    x0 = np.r_[random.choice([0.0, 1.0], k), np.ones(bins)]
    best = settled(fun, jac, x0, bounds)
    least = fun(best)
    return Case(fun, jac, x0, lambda x: fun(x) - least, rounding(fun, best, random), bounds=bounds)


@family
def site_occupancies(random: Random) -> Case:
    """A lattice gas with repulsion starts empty or full, where its entropy's slope is infinite."""
    n, heat = int(random.integers(1, 9)), 10 ** random.uniform(-1, 0.3)
    rows, odds = random.random((n, n)), random.normal(0, 3, n).clip(-8, 8)
    repulsion, best = rows @ rows.T / n, expit(odds)
    binding = repulsion @ best + heat * odds

    def fun(x: Array) -> Any:
        return (
            x @ repulsion @ x / 2 - binding @ x + heat * np.sum(xlogy(x, x) + xlogy(1 - x, 1 - x))
        )

    def jac(x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return repulsion @ x - binding + heat * (np.log(x) - np.log1p(-x))

    least, x0 = fun(best), random.choice([0.0, 0.5, 1.0], n)
    error, bounds = EPS * (np.abs(binding) @ best + n * heat), np.tile([0.0, 1.0], (n, 1))
    return Case(fun, jac, x0, lambda x: fun(x) - least, error, heat, bounds)


@family
def perfect_hedges(random: Random) -> Case:
    """Correlations end at 1, where the slope of the remaining risk is infinite."""
    k, n = int(random.integers(1, 4)), int(random.integers(1, 5))
    risks, gains = random.uniform(0.3, 3, k), random.uniform(0.1, 1, k)
    link, costs = random.normal(size=(n, k)), 10 ** random.uniform(-0.5, 1, n)
    level = random.choice([0.0, -4.0, 250.0])

    def excess(x: Array) -> Any:
        rho = x[:k]
        left = risks @ np.sqrt((1 - rho) * (1 + rho)) + gains @ (1 - rho)
        return left + costs @ (x[k:] - link @ rho) ** 2

    def jac(x: Array) -> Array:
        rho = x[:k]
        pull = 2 * costs * (x[k:] - link @ rho)
        with np.errstate(divide="ignore"):
            return np.r_[-risks * rho / np.sqrt((1 - rho) * (1 + rho)) - gains - pull @ link, pull]

    return Case(
        lambda x: excess(x) + level,
        jac,
        np.r_[random.choice([0.0, 0.5, 0.9], k), np.zeros(n)],
        excess,
        EPS * max(abs(level), 1),
        bounds=np.array([(0, 1)] * k + [FREE] * n),
    )


@family
def pinned_constants(random: Random) -> Case:
    """A gamma regression in which very narrow bounds all but fix some of the coefficients."""
    n = int(random.integers(2, 9))
    rows = np.c_[np.ones(60), correlated(random, 60, n - 1) / 2]
    truth = random.normal(0, 0.7, n)
    claims = np.exp(rows @ truth) * random.gamma(3, 1 / 3, 60)

    def fun(x: Array) -> Any:
        t = rows @ x
        return 3 * np.sum(t + claims * np.exp(-t))

    def jac(x: Array) -> Array:
        return 3 * (1 - claims * np.exp(-rows @ x)) @ rows

    pinned = random.permutation(n) < random.integers(1, n)
    x0 = pinned * (truth + random.normal(0, 0.1, n))
    half = np.where(pinned, 10 ** random.uniform(-10, -3, n), np.inf)
    bounds = np.c_[x0 - half, x0 + half]
    best = settled(fun, jac, x0, np.where(pinned[:, None], x0[:, None], bounds))
    for _ in range(4):
        root = np.linalg.cholesky(curvature(jac, best))
        aim, room = -np.linalg.solve(root, jac(best)), (bounds[:, 0] - best, bounds[:, 1] - best)
        best += scipy.optimize.lsq_linear(root.T, aim, room, method="bvls", tol=1e-15).x
    least = fun(best)
    return Case(fun, jac, x0, lambda x: fun(x) - least, rounding(fun, best, random), bounds=bounds)


@family
def no_overdispersion(random: Random) -> Case:
    """A negative binomial fit to narrow counts sinks to the Poisson limit of its log dispersion."""
    k, m = int(random.integers(1, 5)), int(random.integers(30, 200))
    counts = random.binomial(8, random.uniform(0.5, 0.8, (k, 1)), (k, m))
    sums, steps = counts.sum(axis=1), np.arange(8)
    above, constant = (counts.ravel()[:, None] > steps).sum(axis=0), gammaln(counts + 1).sum()

    def fun(x: Array) -> Any:
        alpha = np.exp(max(x[0], -200.0))
        logs = np.log1p(alpha * np.exp(x[1:]))
        return (sums + m / alpha) @ logs - sums @ x[1:] - above @ np.log1p(alpha * steps) + constant

    def jac(x: Array) -> Array:
        alpha, means = np.exp(max(x[0], -200.0)), np.exp(x[1:])
        u = alpha * means
        rises = (alpha * sums + m) * means / (1 + u)
        along = np.sum(rises - m * np.log1p(u) / alpha) - above @ (steps / (1 / alpha + steps))
        return np.r_[along, rises - sums]

    best = np.r_[-60.0, np.log(sums / m)]
    least, x0 = fun(best), np.r_[random.uniform(-2.5, 0.5), np.full(k, random.uniform(0, 2))]
    return Case(fun, jac, x0, lambda x: fun(x) - least, rounding(fun, best, random))


@family
def redundant_arm(random: Random) -> Case:
    """A straight arm with spare joints reaches for a point, which may lie on the arm itself."""
    n = int(random.integers(3, 9))
    lengths, bearing = (
        random.uniform(0.8, 1.2, n),
        random.choice([0, 1]) * random.uniform(-2.5, 2.5),
    )
    target = random.uniform(0.45, 0.9) * lengths.sum() * np.exp(1j * bearing)
    level = random.choice([0.0, 0.0, 12.0])

    def miss(x: Array) -> Any:
        return abs(lengths @ np.exp(1j * np.cumsum(x)) - target) ** 2

    def jac(x: Array) -> Array:
        beyond = np.cumsum((lengths * np.exp(1j * np.cumsum(x)))[::-1])[::-1]
        return -2 * (np.conj(beyond[0] - target) * beyond).imag

    return Case(lambda x: miss(x) + level, jac, np.zeros(n), miss, EPS * level)


@family
def buckling_column(random: Random) -> Case:
    """A jointed column starts upright, on a saddle, under more than its critical load."""
    n, give = int(random.integers(1, 11)), random.random() < 0.5
    bends = np.eye(n) - np.eye(n, k=-1)
    stiffness = n * bends.T @ (random.uniform(0.7, 1.4, (n, 1)) * bends)
    values, modes = np.linalg.eigh(stiffness)
    load = values[0] * random.uniform(1.1, 2.2)

    def fun(x: Array) -> Any:
        return x @ stiffness @ x / 2 + load * np.cos(x).sum()

    def jac(x: Array) -> Array:
        return stiffness @ x - load * np.sin(x)

    best = settled(fun, jac, math.sqrt(n) * modes[:, 0])
    least, error = fun(best), rounding(fun, best, random)
    return Case(fun, jac if give else None, np.zeros(n), lambda x: fun(x) - least, error)


@family
def arrhenius_valley(random: Random) -> Case:
    """Prefactors and activation energies trade off along curved valleys over a short range."""
    k, sigma = int(random.integers(1, 4)), 10 ** random.uniform(-2.3, -1.3)
    coldness = 300 / np.linspace(300, random.uniform(325, 400), 10)
    truth = np.c_[random.normal(size=k), random.uniform(4, 12, k)]
    rows = np.c_[np.ones(10), -coldness]
    data = truth @ rows.T + sigma * random.normal(size=(k, 10))

    def gaps(x: Array) -> Array:
        return (np.log(x[:k, None]) - x[k:, None] * coldness - data) / sigma

    def fun(x: Array) -> Any:
        return np.sum(gaps(x) ** 2)

    def jac(x: Array) -> Array:
        r = 2 * gaps(x) / sigma
        return np.r_[r.sum(axis=1) / x[:k], -r @ coldness]

    logs, energies = np.linalg.lstsq(rows, data.T, rcond=None)[0]
    best = np.r_[np.exp(logs), energies]
    least, error = fun(best), rounding(fun, best, random)
    x0 = np.r_[np.ones(k), energies + random.uniform(-3, 3, k)]
    bounds = np.array([(1e-8, np.inf)] * k + [FREE] * k)
    return Case(fun, jac, x0, lambda x: fun(x) - least, error, bounds=bounds)


@family
def hinge_margins(random: Random) -> Case:
    """A support vector machine, shrunk towards earlier weights, has points on its margin."""
    n, decay = int(random.integers(1, 6)), 10 ** random.uniform(0, 1)
    best, k = random.normal(size=n), int(random.integers(1, n + 1))
    best *= random.uniform(0.7, 2) / np.linalg.norm(best)
    rows = random.normal(size=(30, n)) + 1.5 * best / (best @ best)
    rows[:k] += np.outer(1 - rows[:k] @ best, best) / (best @ best)
    shares = np.r_[random.uniform(0.1, 0.9, k), rows[k:] @ best < 1]
    earlier = best - shares @ rows / decay

    def fun(x: Array) -> Any:
        return np.maximum(1 - rows @ x, 0).sum() + decay * np.sum((x - earlier) ** 2) / 2

    least = fun(best)
    return Case(
        fun,
        lambda x: decay * (x - earlier) - (rows @ x < 1) @ rows,
        np.zeros(n),
        lambda x: fun(x) - least,
        rounding(fun, best, random),
        smooth=False,
    )


@family
def dominant_customer(random: Random) -> Case:
    """A weighted sum of distances is least at the tip of one customer's cone."""
    n, m = int(random.integers(2, 5)), int(random.integers(4, 15))
    places, weights = random.normal(0, 2, (m, n)), random.uniform(0.3, 2, m)
    ways = places[1:] - places[0]
    pull = np.linalg.norm((weights[1:] / np.linalg.norm(ways, axis=1)) @ ways)
    weights[0] = pull * random.uniform(1.1, 2.5)

    def fun(x: Array) -> Any:
        return weights @ np.linalg.norm(x - places, axis=1)

    def jac(x: Array) -> Array:
        return (weights / np.maximum(np.linalg.norm(x - places, axis=1), 1e-150)) @ (x - places)

    least, x0 = fun(places[0]), places[1] if random.random() < 0.3 else places.mean(axis=0)
    return Case(fun, jac, x0, lambda x: fun(x) - least, EPS * least, weights.sum(), smooth=False)


@family
def total_variation(random: Random) -> Case:
    """A short signal of at least 0 is denoised with a penalty on the sizes of its jumps."""
    n, penalty = int(random.integers(2, 8)), 10 ** random.uniform(-1, 0.2)
    best = random.uniform(0.5, 4, n)[np.cumsum(np.r_[0, random.random(n - 1) < 0.4])]
    jumps = np.diff(np.eye(n), axis=0)
    signs = np.where(np.diff(best) == 0, random.uniform(-0.9, 0.9, n - 1), np.sign(np.diff(best)))
    data = best + penalty * signs @ jumps

    def fun(x: Array) -> Any:
        return np.sum((x - data) ** 2) / 2 + penalty * np.abs(np.diff(x)).sum()

    least = fun(best)
    return Case(
        fun,
        None,
        random.choice([0, 1]) * np.maximum(data, 0),
        lambda x: fun(x) - least,
        rounding(fun, best, random),
        bounds=np.tile([0, np.inf], (n, 1)),
        smooth=False,
    )


@family
def inelastic_demand(random: Random) -> Case:
    """One good's demand falls more slowly than its price rises, so profit has no limit."""
    n = int(random.integers(1, 6))
    costs, sales = random.uniform(0.5, 3, n), random.uniform(1, 20, n)
    powers = random.permutation(np.r_[random.uniform(0.2, 0.8), random.uniform(1.5, 4, n - 1)])
    return Case(
        lambda x: -sales @ ((x - costs) * x**-powers),
        lambda x: -sales * x**-powers * (1 - powers * (x - costs) / x),
        costs * random.uniform(1, 2, n),
        lambda x: np.inf,
        EPS * sales.sum(),
        bounds=np.c_[costs, np.full(n, np.inf)],
        smooth=False,
    )


@family
def constant_group(random: Random) -> Case:
    """One group has no scatter, so a likelihood in log precisions rises without limit."""
    n = int(random.integers(2, 7))
    sizes = random.integers(3, 40, n)
    squares = random.chisquare(sizes[1:]) * 10 ** random.uniform(-1, 1, n - 1)
    return Case(
        lambda x: (squares @ np.exp(x[0] + x[1:]) - sizes.sum() * x[0] - sizes[1:] @ x[1:]) / 2,
        None,
        np.zeros(n),
        lambda x: np.inf,
        EPS * sizes.sum(),
        smooth=False,
    )
