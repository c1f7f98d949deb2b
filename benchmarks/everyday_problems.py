"""Seeded fits of the kinds that people make, and the starts that they type.

Each family gives F and its gradient. The answers come from Newton's method or from SciPy's
lsq_linear, and never from popt.
"""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import scipy.linalg
import scipy.optimize
import scipy.signal
from numpy.typing import NDArray
from scipy.special import expit, logsumexp

Array = NDArray[np.float64]
Pair = Callable[[Array], tuple[float, Array]]
Random = np.random.Generator


class Fit(NamedTuple):
    """An objective, and a point near its answer.

    ``mean`` is the start made of the data's mean and zeros, or else the one that is usual for
    the model. Where the answer is not unique, only the first ``free`` variables are needed.
    """

    name: str
    pair: Pair
    near: Array
    mean: Array
    convex: bool
    free: int | None = None


def design(random: Random, n: int, raw: bool) -> tuple[Array, Array]:
    """Return correlated columns after a constant one, and coefficients for them.

    Raw columns have units from 0.01 to 1000, and are not centred.
    """
    rows = int(random.choice([8, 30]) * n + 40)
    factors = random.normal(size=(rows, 3)) @ random.normal(size=(3, n - 1))
    z = random.uniform(0.0, 1.5) * factors + random.normal(size=(rows, n - 1))
    z = np.where(random.random(n - 1) < 0.25, z > 0.3, z)
    z = (z - z.mean(axis=0)) / z.std(axis=0)
    slopes = random.normal(size=n - 1)
    slopes *= random.uniform(0.5, 1.2) / (z @ slopes).std()
    units, centres = 10 ** random.uniform(-2, 3, n - 1), 10 ** random.uniform(-1, 1.3, n - 1)
    if not raw:
        units, centres = np.ones(n - 1), np.zeros(n - 1)
    columns = np.column_stack([np.ones(rows), (z + centres) * units])
    return columns, np.array([0.5 - slopes @ centres, *(slopes / units)])


def regression(kind: str, random: Random, n: int, raw: bool) -> Fit:
    """Return a generalized linear model, with F a sum or a mean."""
    a, truth = design(random, n, raw)
    eta, weight = a @ truth, random.choice([1.0, 1.0 / len(a)])
    if kind == "linear":
        size = 10 ** random.uniform(-1, 3) if raw else 1.0
        y, truth = size * (eta + random.normal(size=len(a))), size * truth
        level = y.mean()
    elif kind == "logit":
        y = 1.0 * (random.random(len(a)) < expit(eta))
        level = np.log(y.mean() / (1 - y.mean()))
    else:
        y = random.poisson(np.exp(eta)) if kind == "poisson" else random.gamma(3, np.exp(eta) / 3)
        level = np.log(y.mean())

    def pair(x: Array) -> tuple[float, Array]:
        t = a @ x
        if kind == "linear":
            terms, slopes = (t - y) ** 2 / 2, t - y
        elif kind == "logit":
            terms, slopes = np.logaddexp(0, t) - y * t, expit(t) - y
        elif kind == "poisson":
            terms, slopes = np.exp(t) - y * t, np.exp(t) - y
        else:
            terms, slopes = y * np.exp(-t) + t, 1 - y * np.exp(-t)
        return weight * terms.sum(), weight * (slopes @ a)

    return Fit(kind, pair, truth, level * np.eye(n)[0], True)


def survival(random: Random, n: int, raw: bool) -> Fit:
    """Return Cox's partial likelihood, with a third of the times censored."""
    a, truth = design(random, n + 1, raw)
    order = np.argsort(-random.exponential(np.exp(-a @ truth)))
    a, died = a[order, 1:], random.random(len(a)) < 0.67

    def pair(x: Array) -> tuple[float, Array]:
        t = a @ x
        at_risk = np.logaddexp.accumulate(t)
        hazard = np.logaddexp.accumulate(np.where(died, -at_risk, -np.inf)[::-1])[::-1]
        return (at_risk - t) @ died, (np.exp(t + hazard) - died) @ a

    return Fit("cox", pair, truth[1:], np.zeros(n), True)


def complex_step(value: Callable[[Array], Array]) -> Pair:
    """Return F and its exact gradient. ``value`` takes points as the columns of a matrix."""

    def pair(x: Array) -> tuple[float, Array]:
        values = value(x[:, None] + 1e-100j * np.eye(x.size))
        return values[0].real, values.imag * 1e100

    return pair


def garch(random: Random, raw: bool) -> Fit:
    """Return GARCH(1, 1), by its mean, log omega and two logits."""
    unit, variance, returns = 0.01 if raw else 1.0, 1.0, []
    for shock in random.normal(size=400):
        returns.append(np.sqrt(variance) * shock)
        variance = 0.1 + 0.25 * returns[-1] ** 2 + 0.65 * variance
    y = unit * (np.array(returns) + 0.1)

    def value(x: Array) -> Array:
        persistence, share = 1 / (1 + np.exp(-x[2:]))
        squares = (y[:, None] - x[0]) ** 2
        news, keep = np.exp(x[1]) + persistence * share * squares, persistence * (1 - share)
        for lag in 2 ** np.arange(9):  # The recursion, by doubling.
            news[lag:] = news[lag:] + keep * news[:-lag]
            keep = keep * keep
        return (np.log(news[:-1]) + squares[1:] / news[:-1]).sum(axis=0) / 2

    near = np.array([0.1 * unit, np.log(0.1 * unit**2), 2.0, -1.0])
    return Fit("garch", complex_step(value), near, np.array([y.mean(), 0, 0, 0]), False)


def mixture(random: Random, raw: bool) -> Fit:
    """Return two normals, by their means, log widths and a logit."""
    centre, unit = (170.0, 8.0) if raw else (0.0, 1.0)
    y = centre + unit * np.r_[random.normal(-1, 0.4, 180), random.normal(1, 0.6, 120)]

    def pair(x: Array) -> tuple[float, Array]:
        z = (y[:, None] - x[:2]) * np.exp(-x[2:4])
        logs = -z * z / 2 - x[2:4] - np.logaddexp(0, [-x[4], x[4]])
        total = logsumexp(logs, axis=1)
        share = np.exp(logs - total[:, None])
        slopes = [*(share * z).sum(axis=0) * np.exp(-x[2:4]), *(share * (z * z - 1)).sum(axis=0)]
        return -total.sum(), -np.array([*slopes, (share[:, 0] - expit(x[4])).sum()])

    near = np.array([centre - unit, centre + unit, np.log(0.4 * unit), np.log(0.6 * unit), 0.4])
    return Fit("mixture", pair, near, np.array([y.mean(), 0, 0, 0, 0]), False)


def gaussian_process(random: Random, raw: bool) -> Fit:
    """Return a marginal likelihood, by the logs of a length, a variance and the noise."""
    span, unit = (300.0, 20.0) if raw else (3.0, 1.0)
    t = random.uniform(0, span, 40)
    y = unit * (np.sin(9 * t / span) + 0.2 * random.normal(size=40))
    gaps = (t[:, None] - t) ** 2

    def pair(x: Array) -> tuple[float, Array]:
        smooth, noise = np.exp(x[1] - gaps * np.exp(-2 * x[0]) / 2), np.exp(x[2]) * np.eye(40)
        try:
            factor = scipy.linalg.cho_factor(smooth + noise)
        except ValueError:
            return np.inf, x * np.nan
        inverse = scipy.linalg.cho_solve(factor, np.eye(40))
        outer = (inverse - np.outer(inverse @ y, inverse @ y)) / 2
        slopes = [(outer * k).sum() for k in (smooth * gaps * np.exp(-2 * x[0]), smooth, noise)]
        return y @ inverse @ y / 2 + np.log(factor[0].diagonal()).sum(), np.array(slopes)

    return Fit("gp", pair, np.log([span / 5, unit**2, (0.2 * unit) ** 2]), np.zeros(3), False)


def curve(random: Random, raw: bool) -> Fit:
    """Return the least squares of an exponential decay to a level."""
    span, unit = (5000.0, 300.0) if raw else (3.0, 1.0)
    t = np.linspace(0, span, 50)[:, None]
    y = unit * (1 + 2 * np.exp(-4 * t / span) + 0.05 * random.normal(size=t.shape))
    pair = complex_step(lambda x: ((x[0] + x[1] * np.exp(-x[2] * t) - y) ** 2).sum(axis=0))
    near = np.array([unit, 2 * unit, 4 / span])
    return Fit("curve", pair, near, np.array([y.mean(), 0, 0]), False)


def multinomial(random: Random, raw: bool) -> Fit:
    """Return a logit with coefficients for every class, so that F is flat in some directions."""
    count, n = int(random.integers(4, 6)), int(random.integers(3, 7))
    a, truth = design(random, n, raw)
    near = np.outer(np.linspace(1.5, 0, count), truth)
    y = np.eye(count)[np.argmax(a @ near.T + random.gumbel(size=(len(a), count)), axis=1)]

    def pair(x: Array) -> tuple[float, Array]:
        t = a @ x.reshape(count, n).T
        logs = t - np.logaddexp.reduce(t, axis=1, keepdims=True)
        return -(y * logs).sum(), ((np.exp(logs) - y).T @ a).ravel()

    mean = np.outer(np.log(y.mean(axis=0) / y[:, -1].mean()), np.eye(n)[0])
    return Fit("multinomial", pair, near.ravel(), mean.ravel(), True, (count - 1) * n)


def network(random: Random, raw: bool) -> Fit:
    """Return a classifier with two tanh units and weight decay. It starts from random weights."""
    inputs = int(random.integers(4, 12))
    z = random.normal(size=(150, inputs))
    y = 1.0 * (np.abs(z @ random.normal(size=inputs) / np.sqrt(inputs) + 0.3) > 0.8)
    a = np.column_stack([np.ones(150), (z + 1) * random.uniform(1, 5, inputs) if raw else z])

    def pair(x: Array) -> tuple[float, Array]:
        hidden = np.tanh(a @ x[3:].reshape(-1, 2))
        t = x[0] + hidden @ x[1:3]
        errors = expit(t) - y
        back = a.T @ (np.outer(errors, x[1:3]) * (1 - hidden**2))
        loss = (np.logaddexp(0, t) - y * t).sum() + 0.05 * x @ x
        return loss, np.r_[errors.sum(), errors @ hidden, back.ravel()] + 0.1 * x

    tries = random.uniform(-0.25, 0.25, (6, 2 * inputs + 5))
    best = min((scipy.optimize.minimize(pair, x, jac=True) for x in tries[1:]), key=lambda r: r.fun)
    return Fit("network", pair, best.x, tries[0], False)


def state_space(random: Random, raw: bool) -> Fit:
    """Return a hidden AR(1) by the Kalman filter: its mean, a logit and two log variances."""
    centre, unit = (900.0, 60.0) if raw else (0.0, 1.0)
    hidden = scipy.signal.lfilter([0.6], [1, -0.8], random.normal(size=100))
    y = centre + unit * (hidden + 0.8 * random.normal(size=100))

    def value(x: Array) -> Array:
        keep, drift, noise = 1 / (1 + np.exp(-x[1])), np.exp(x[2]), np.exp(x[3])
        state, spread, total = 0.0, drift / (1 - keep * keep), 0.0
        for gap in y[:, None] - x[0]:
            error, variance = gap - state, spread + noise
            gain = keep * spread / variance
            total = total + np.log(variance) + error * error / variance
            state, spread = keep * state + gain * error, keep * gain * noise + drift
        return total / 2

    near = np.array([y.mean(), 1.4, *np.log([(0.6 * unit) ** 2, (0.8 * unit) ** 2])])
    return Fit("kalman", complex_step(value), near, np.array([y.mean(), 0, 0, 0]), False)


def smoothing(random: Random, raw: bool) -> Fit:
    """Return a random walk's smoothing by a rounded total variation. It starts from the data."""
    y = random.normal(size=int(random.integers(40, 100))).cumsum() + (100.0 if raw else 0.0)

    def pair(x: Array) -> tuple[float, Array]:
        lengths = np.hypot(1, np.diff(x))
        pulls = np.diff(np.diff(x) / lengths, prepend=0, append=0)
        return (x - y) @ (x - y) / 2 + 5 * lengths.sum(), x - y - 5 * pulls

    return Fit("smoothing", pair, y, y, True)


def named(fit: Fit, raw: bool) -> Fit:
    """Add a fit's size and units to its name."""
    return fit._replace(name=f"{fit.name}-{fit.near.size}-{'raw' if raw else 'standard'}")


def fits(seed: int) -> Iterator[Fit]:
    """Yield every family, raw and standardized."""
    random = np.random.default_rng(seed)
    for raw in (True, False):
        made = [
            regression(kind, random, int(random.integers(low, high)), raw)
            for kind in ("linear", "logit", "poisson", "gamma")
            for low, high in ((2, 7), (7, 16), (16, 51))
        ]
        made += [survival(random, int(random.integers(2, 20)), raw)]
        made += [family(random, raw) for family in (garch, mixture, gaussian_process, curve)]
        yield from (named(fit, raw) for fit in made)
    for raw in (True, False):
        for family in (multinomial, network, state_space, smoothing):
            yield named(family(random, raw), raw)


class BoundedFit(NamedTuple):
    """A convex objective, a (lower, upper) row for each variable, and the exact answer."""

    pair: Pair
    bounds: Array
    answer: Array


def bounded_fits(seed: int) -> Iterator[BoundedFit]:
    """Yield least squares whose slopes are positive, or capped, or in part fixed."""
    random = np.random.default_rng([seed, 1])
    for raw, kind, n in itertools.product(
        (True, False), ("positive", "capped", "fixed"), (4, 12, 40)
    ):
        a, truth = design(random, n, raw)
        y, norms = a @ truth + random.normal(size=len(a)), np.linalg.norm(a, axis=0)
        cap = np.abs(truth) * random.uniform(0.3, 2.0, n)
        bounds = np.c_[-cap, cap] if kind == "capped" else np.c_[0.0 * cap, np.inf * cap]
        bounds[0] = -np.inf, np.inf
        free = (np.arange(n) % 3 != 2) | (kind != "fixed")
        bounds[~free] = 0.0
        ends = (bounds * norms[:, None])[free].T
        answer = np.zeros(n)
        answer[free] = scipy.optimize.lsq_linear((a / norms)[:, free], y, ends, "bvls", 1e-14).x

        def pair(x: Array, a: Array = a, y: Array = y) -> tuple[float, Array]:
            return (a @ x - y) @ (a @ x - y) / 2, (a @ x - y) @ a

        yield BoundedFit(pair, bounds, answer / norms)


def hessian(pair: Pair, x: Array, steps: Array) -> Array:
    """Return central differences of the gradient along the columns of ``steps``, in that basis."""
    rows = np.array([pair(x + step)[1] - pair(x - step)[1] for step in steps.T]) @ steps / 2
    return (rows + rows.T) / 2


def newton(pair: Pair, x: Array, free: int | None = None) -> Array:
    """Return the minimum near x, over its first ``free`` variables, by damped Newton steps."""
    basis = np.diag(1e-6 * np.maximum(np.abs(x), 1e-3))[:, :free]
    for _ in range(60):
        f, g = pair(x)
        curvatures, axes = np.linalg.eigh(hessian(pair, x, basis))
        floor = 1e-14 * np.abs(curvatures).max()
        basis = basis @ axes * np.sqrt(1e-9 * abs(f) / np.maximum(np.abs(curvatures), floor))
        step = -basis @ (g @ basis) / (1e-9 * abs(f))
        if -step @ g < 1e-20 * abs(f):
            break
        x = next((x + t * step for t in 0.5 ** np.arange(40) if pair(x + t * step)[0] <= f), x)
    return x


def starts(fit: Fit, answer: Array, random: Random) -> Iterator[tuple[str, Pair, Array]]:
    """Yield each kind of start, with the objective that goes with it."""
    n, pair = answer.size, fit.pair
    smaller = np.where(np.arange(n) < max(1, 2 * n // 3), 1.0, 0.0)
    moved = answer.copy()
    moved[random.integers(n)] *= 1.5
    origin = 1e4 * np.abs(answer) * random.choice([-1, 1], n)
    yield "zeros", pair, np.zeros(n)
    yield "ones", pair, np.ones(n)
    yield "mean", pair, fit.mean
    if fit.convex:
        yield "smaller model", pair, newton(pair, fit.mean * smaller, int(smaller.sum()))
    yield "near", pair, answer * (1 + 0.01 * random.normal(size=n))
    yield "one moved", pair, moved
    yield "small random", pair, 1e-3 * random.normal(size=n)
    yield "shifted origin", lambda x: pair(x - origin), origin + fit.mean
