"""More families with a known minimum, after the models that people fit. They served for tuning.

Each is written in natural variables z. ``disguised`` then gives it other units, another origin
and an offset of F. All the local minima of a family have the same F.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy.optimize
from imprecise_case import Array, Case
from scipy.special import expit, gammaln, ndtr, xlogy

Random = np.random.Generator
Function = Callable[[Array], float]
Gradient = Callable[[Array], Array]
EPSILON = float(np.finfo(float).eps)


class Model(NamedTuple):
    """A problem in natural variables.

    ``exact`` is F without its errors, and ``least`` its infimum. ``fun`` is what the solver
    sees, if that differs. ``error`` leaves out the rounding of F to double precision.
    """

    exact: Function
    least: float
    start: Array
    jac: Gradient | None = None
    fun: Function | None = None
    error: float = 0.0
    scale: float = 1.0
    bounds: Array | None = None
    smooth: bool = True


def disguised(model: Model, random: Random) -> Case:
    """Change the units of x, its origin, the unit of F and its zero, each half of the time."""
    n, (fun, jac) = model.start.size, (model.fun or model.exact, model.jac)
    new_units, new_origin, new_factor, new_offset = random.random(4) < 0.5
    units = 10 ** (new_units * random.uniform(-3, 3, n))
    origin = new_origin * units * random.normal(size=n) * 10 ** random.uniform(0, 3)
    factor = 10 ** (new_factor * random.uniform(-3, 3))
    offset = new_offset * model.scale * random.normal() * 10 ** random.uniform(0, 5)
    ends = np.full((n, 2), [-np.inf, np.inf]) if model.bounds is None else model.bounds
    bounds = origin[:, None] + units[:, None] * ends

    def natural(x: Array) -> Array:
        """Return z. A point on a bound is exactly on it in z too."""
        z = np.where(x == bounds[:, 0], ends[:, 0], (x - origin) / units)
        z = np.where(x == bounds[:, 1], ends[:, 1], z)
        return np.where((bounds[:, 0] <= x) & (x <= bounds[:, 1]), np.clip(z, *ends.T), z)

    def quietly(function: Callable[[Array], Array], x: Array) -> Array:
        with np.errstate(all="ignore"):
            return function(natural(x))

    def excess(x: Array) -> float:
        if model.least == -np.inf:
            return np.inf
        return factor * float(quietly(model.exact, x) - model.least)

    size = abs(offset) + model.scale + (abs(model.least) if model.least > -np.inf else 0.0)
    return Case(
        fun=lambda x: factor * (float(quietly(fun, x)) + offset),
        jac=jac and (lambda x: factor * quietly(jac, x) / units),
        x0=origin + units * model.start,
        excess=excess,
        error=factor * max(model.error, EPSILON * size),
        scale=factor * model.scale,
        bounds=None if model.bounds is None else bounds,
        smooth=model.smooth,
    )


def columns(random: Random, rows: int, n: int) -> Array:
    """Return a constant column and correlated ones."""
    others = random.normal(size=(rows, n - 1)) + random.uniform(0, 1) * random.normal(
        size=(rows, 1)
    )
    return np.column_stack([np.ones(rows), others])


def mixing(random: Random, n: int) -> Array:
    """Return a square matrix whose singular values lie between 0.4 and 2.5."""
    return np.linalg.qr(random.normal(size=(n, n)))[0] * 2.5 ** random.uniform(-1, 1, (n, 1))


def root(jac: Gradient, near: Array) -> Array:
    """Return the point at which the exact gradient of a convex function is zero."""
    found = scipy.optimize.root(jac, near, method="lm", tol=1e-14).x
    if not np.abs(jac(found)).max() <= 1e-9 * np.abs(jac(found + 0.1)).max():
        raise ArithmeticError("The minimum was not found.")
    return found


def scatter(fun: Function, exact: Function, answer: Array, width: float, random: Random) -> float:
    """Return the standard deviation of F's error, within a width of the answer."""
    points = answer + width * random.normal(size=(60, answer.size))
    return float(np.std([fun(z) - exact(z) for z in points]))


def logit(a: Array, y: Array) -> tuple[Function, Gradient]:
    """Return a logit's loss and gradient, in the precision of its data."""
    return (
        lambda z: (np.logaddexp(0, a @ z) - y * (a @ z)).sum(),
        lambda z: (expit(a @ z) - y) @ a,
    )


def poisson(a: Array, y: Array) -> tuple[Function, Gradient]:
    """Return a Poisson regression's loss and gradient."""
    return lambda z: (np.exp(a @ z) - y * (a @ z)).sum(), lambda z: (np.exp(a @ z) - y) @ a


def single_logit(random: Random) -> Model:
    """A logit on a graphics card: the data, x, F and g are all in float32."""
    n = int(random.integers(2, 13))
    a = columns(random, 30 * n, n).astype(np.float32)
    y = (random.random(len(a)) < expit(a @ random.normal(size=n) / n**0.5)).astype(np.float32)
    (exact, slope), (f, g) = logit(a.astype(float), y.astype(float)), logit(a, y)
    least = exact(root(slope, np.zeros(n)))
    return Model(
        exact,
        least,
        np.zeros(n),
        jac=lambda z: g(z.astype(np.float32)).astype(float),
        fun=lambda z: f(z.astype(np.float32)),
        error=float(np.spacing(np.float32(least))),
        scale=len(a) / 10,
    )


def single_running_sum(random: Random) -> Model:
    """An unbinned normal likelihood, whose many events are added up in a float32 variable."""
    events = random.normal(
        random.normal(), random.uniform(0.5, 2), int(10 ** random.uniform(2.5, 3.7))
    )

    def terms(z: Array) -> Array:
        return ((events - z[0]) * np.exp(-z[1])) ** 2 / 2 + z[1] + 0.92

    def exact(z: Array) -> float:
        return terms(z).sum()

    def fun(z: Array) -> float:
        return np.cumsum(terms(z), dtype=np.float32)[-1]

    answer = np.array([events.mean(), np.log(events.std())])
    error = max(scatter(fun, exact, answer, 3e-3, random), float(np.spacing(fun(answer))))
    return Model(exact, exact(answer), np.zeros(2), None, fun, error, events.size / 2)


def printed_energy(random: Random) -> Model:
    """Morse bonds, whose energy and forces are read from another program's printed output."""
    n, places = int(random.integers(1, 10)), int(random.integers(5, 10))
    depths, lengths = random.uniform(0.1, 0.4, n), random.uniform(1, 2, n)
    core = -random.uniform(40, 900)

    def decay(z: Array) -> Array:
        return np.exp(lengths - np.diff(z, prepend=0))

    def exact(z: Array) -> float:
        return core + depths @ (1 - decay(z)) ** 2

    def jac(z: Array) -> Array:
        return np.round(-np.diff(2 * depths * (1 - decay(z)) * decay(z), append=0), places - 1)

    start = np.cumsum(lengths + random.uniform(-0.3, 0.5, n))
    return Model(exact, core, start, jac, lambda z: round(exact(z), places), 10.0**-places, 0.2)


def printed_both_ways(random: Random) -> Model:
    """A program that reads x from a file with ten digits, and writes F with five to eight."""
    n, digits = int(random.integers(1, 7)), int(random.integers(5, 9))
    a = columns(random, 60, n)
    exact, slope = poisson(a, random.poisson(np.exp(1.5 + 0.2 * a @ random.normal(size=n) / n)))
    least = exact(root(slope, 1.5 * np.eye(n)[0]))

    def fun(z: Array) -> float:
        return float(f"{exact(np.array([float(f'{v:.9e}') for v in z])):.{digits - 1}e}")

    gap = 10 ** (np.floor(np.log10(abs(least))) + 1 - digits)
    return Model(exact, least, np.full(n, 0.1), None, fun, gap, 100.0)


def full_histogram(random: Random) -> Model:
    """A spectrum with up to 10¹¹ counts in a bin, whose likelihood keeps its constant term."""
    n, level = int(random.integers(1, 6)), 10 ** random.uniform(6, 11)
    t = np.linspace(-1, 1, 20)
    expected = level * np.exp(-t)
    counts = np.round(expected + np.sqrt(expected) * random.normal(size=20))
    # A unit of z is between one standard error and a thousand.
    stretch = 10 ** random.uniform(0, 3)
    a = np.polynomial.legendre.legvander(t, n - 1) * stretch / np.sqrt(20 * level)

    def logs(z: Array) -> Array:
        return np.log1p((expected - counts) / counts) + a @ z

    def exact(z: Array) -> float:
        return counts @ (np.expm1(logs(z)) - logs(z))

    def jac(z: Array) -> Array:
        return (expected * np.exp(a @ z) - counts) @ a

    def fun(z: Array) -> float:
        means = expected * np.exp(a @ z)
        return (means - counts * np.log(means) + gammaln(counts + 1)).sum()

    answer = root(lambda z: counts * np.expm1(logs(z)) @ a, np.zeros(n))
    error = scatter(fun, exact, answer, 0.3 / stretch, random)
    return Model(exact, exact(answer), random.normal(size=n), jac, fun, error, 1.0)


def expanded_squares(random: Random) -> Model:
    """Least squares from sums of products, of data with a large mean. The terms cancel."""
    n, mean = int(random.integers(2, 9)), 10 ** random.uniform(3, 6)
    a, shift = columns(random, 50, n), mean * np.eye(n)[0]
    centred = a @ random.normal(size=n) + random.normal(size=50)
    y, gram = centred + mean, a.T @ a

    def exact(z: Array) -> float:
        return ((a @ z - centred) ** 2).sum()

    def fun(z: Array) -> float:
        return y @ y - 2 * (z + shift) @ (y @ a) + (z + shift) @ gram @ (z + shift)

    answer = np.linalg.lstsq(a, centred, rcond=None)[0]
    error = max(scatter(fun, exact, answer, 0.03, random), np.spacing(y @ y))
    return Model(
        exact,
        exact(answer),
        np.zeros(n),
        lambda z: 2 * (gram @ (z + shift) - y @ a),
        fun,
        error,
        50.0,
    )


def monte_carlo(random: Random) -> Model:
    """A variational bound, estimated from fresh draws at each call, as is its gradient."""
    n, count = int(random.integers(1, 6)), int(10 ** random.uniform(2.5, 3.5))
    mix, centre, width = mixing(random, n), random.normal(size=n), 10 ** random.uniform(-2, -0.7)

    def draws(z: Array) -> Array:
        return mix @ (z - centre) + width * random.normal(size=(count, n))

    return Model(
        lambda z: np.exp(width**2 / 2) * np.cosh(mix @ (z - centre)).sum(),
        n * np.exp(width**2 / 2),
        centre + np.linalg.solve(mix, random.uniform(1, 2, n) * random.choice([-1, 1], n)),
        jac=lambda z: np.sinh(draws(z)).mean(axis=0) @ mix,
        fun=lambda z: np.cosh(draws(z)).mean(axis=0).sum(),
        error=width**2 * np.sqrt(n / 2 / count),
    )


def quantum_shots(random: Random) -> Model:
    """The energy of a chain of angles, each term measured by a finite number of shots."""
    n, shots = int(random.integers(1, 7)), int(10 ** random.uniform(4, 8))
    weights, phases = random.uniform(0.5, 1.5, n), random.uniform(-2.3, 2.3, n)

    def means(z: Array) -> Array:
        return -0.9 * np.cos(np.diff(z, prepend=0) - phases)

    def fun(z: Array) -> float:
        if not np.isfinite(z).all():
            return np.nan
        return weights @ (2 * random.binomial(shots, (1 + means(z)) / 2) / shots - 1)

    error = np.sqrt(weights @ weights * (1 - 0.9**2) / shots)
    return Model(lambda z: weights @ means(z), -0.9 * weights.sum(), np.zeros(n), None, fun, error)


def seeded_simulation(random: Random) -> Model:
    """A curved valley, with a relative error that is the same whenever x is."""
    n, share = int(random.integers(2, 7)), 10 ** random.uniform(-9, -3.5)

    def exact(z: Array) -> float:
        return 1 + (z[0] - 1) ** 2 + 3 * ((z[1:] - np.sin(1.5 * z[:-1])) ** 2).sum()

    def fun(z: Array) -> float:
        return exact(z) * (1 + share * np.random.default_rng(zlib.crc32(z.tobytes())).normal())

    return Model(exact, 1.0, random.uniform(-1, 1, n), None, fun, share)


def counted_agents(random: Random) -> Model:
    """Simulated moments. Each share is a count of agents, so F is a fine staircase."""
    n, agents = int(random.integers(1, 5)), int(10 ** random.uniform(4, 7))
    a, answer = columns(random, 12, n) / n**0.5, 0.4 * random.normal(size=n)
    # Misfits that are at right angles to the model leave the minimum where it is.
    tangents = np.exp(-((a @ answer) ** 2) / 2)[:, None] * a
    misfits = 0.02 * random.normal(size=12)
    misfits -= tangents @ np.linalg.lstsq(tangents, misfits, rcond=None)[0]
    shares = ndtr(a @ answer) + misfits

    def exact(z: Array) -> float:
        return ((ndtr(a @ z) - shares) ** 2).sum()

    def fun(z: Array) -> float:
        return ((np.round(agents * ndtr(a @ z)) / agents - shares) ** 2).sum()

    error = scatter(fun, exact, answer, 3e-3, random)
    return Model(exact, exact(answer), np.zeros(n), None, fun, error, 0.3)


def warm_inner_loop(random: Random) -> Model:
    """An inner fixed point, found to a tolerance from the last one. F depends on its history."""
    n, tolerance = int(random.integers(1, 9)), 10 ** random.uniform(-10, -4)
    mix, wanted, state = mixing(random, n), random.normal(size=n), np.zeros(n)

    def cost(w: Array, z: Array) -> float:
        return (w - wanted) @ (w - wanted) + z @ z

    def exact(z: Array) -> float:
        return cost(mix @ z, z)

    def fun(z: Array) -> float:
        if not np.abs(z).max() < 1e100:
            return np.inf
        for _ in range(1000):
            step = 0.5 * (mix @ z - state)
            state[:] += step
            if np.abs(step).max() <= tolerance * (1 + 1e-4 * np.abs(state).max()):
                break
        return cost(state, z)

    answer = np.linalg.solve(mix.T @ mix + np.eye(n), wanted @ mix)
    error = scatter(fun, exact, answer, 0.01, random)
    return Model(exact, exact(answer), answer + random.choice([-1, 1], n), None, fun, error)


def adaptive_integral(random: Random) -> Model:
    """A density of most entropy. Its integral takes more panels as it needs them, so F jumps."""
    n, tolerance = int(random.integers(1, 5)), 10 ** random.uniform(-7, -4)
    nodes, weights = np.polynomial.legendre.leggauss(80)
    answer, basis = random.normal(size=n), np.polynomial.legendre.legvander(nodes, n)[:, 1:]
    density = weights * np.exp(basis @ answer)
    moments = density @ basis / density.sum()

    def exact(z: Array) -> float:
        return np.log(weights @ np.exp(basis @ z)) - moments @ z

    def fun(z: Array, extra: int = 0) -> float:
        panels = int(np.fmin(np.sqrt((1 + z @ z) / tolerance) / 2, 5000)) + extra
        t = (2 * np.arange(panels) + 1) / panels - 1
        return np.log(2 * np.exp(np.polynomial.legendre.legval(t, [0, *z])).mean()) - moments @ z

    error = abs(fun(answer, extra=1) - fun(answer))
    return Model(exact, exact(answer), np.zeros(n), None, fun, error, 0.2)


def differenced_gradient(random: Random) -> Model:
    """A precise F, whose author supplies forward differences as its gradient."""
    n, step = int(random.integers(1, 9)), 10 ** random.uniform(-9, -5)
    a = columns(random, 80, n)
    exact, slope = logit(a, random.uniform(0.05, 0.95, 80))

    def jac(z: Array) -> Array:
        return (np.array([exact(z + h) for h in step * np.eye(n)]) - exact(z)) / step

    return Model(exact, exact(root(slope, np.zeros(n))), random.normal(size=n), jac, scale=10.0)


def loose_adjoint(random: Random) -> Model:
    """A precise F, whose gradient comes from a linear solver that was stopped early."""
    n, share = int(random.integers(2, 13)), 10 ** random.uniform(-5, -1.5)
    mix, centre = mixing(random, n), 2 * random.normal(size=n)
    spoiled = mix + share * random.normal(size=(n, n)) / n**0.5

    def jac(z: Array) -> Array:
        return (mix @ (z - centre) / np.hypot(1, mix @ (z - centre))) @ spoiled

    return Model(lambda z: np.hypot(1, mix @ (z - centre)).sum(), n, np.zeros(n), jac)


def nested_variances(random: Random) -> Model:
    """A balanced nested design by REML, in standard deviations that start at 0 or at 1.

    The best expected mean squares are the isotonic regression of the observed ones.
    """
    n = int(random.integers(2, 6))
    sizes, freedom = 3.0 ** np.arange(n), 4 * 2.0 ** np.arange(n)[::-1]
    truth = np.r_[1, random.choice([0, 0.2, 1], n - 1)]
    squares = np.cumsum(sizes * truth**2) * random.chisquare(freedom) / freedom

    def deviance(expected: Array) -> float:
        return freedom @ (np.log(expected) + squares / expected)

    def jac(z: Array) -> Array:
        expected = np.cumsum(sizes * z**2)
        return 2 * sizes * z * np.cumsum((freedom * (expected - squares) / expected**2)[::-1])[::-1]

    return Model(
        lambda z: deviance(np.cumsum(sizes * z**2)),
        deviance(scipy.optimize.isotonic_regression(squares, weights=freedom).x),
        np.r_[1.0, random.choice([0.0, 1.0], n - 1)],
        jac,
        scale=4.0,
        bounds=np.c_[np.r_[1e-3, np.zeros(n - 1)], np.full(n, np.inf)],
    )


def trace_species(random: Random) -> Model:
    """A free energy with terms z log z. Some amounts end just above their bound of 0."""
    n = int(random.integers(1, 8))
    answer = 10 ** random.uniform(-6, 0.3, n)
    energies = -np.log(answer) - answer.sum()

    def exact(z: Array) -> float:
        return (xlogy(z, z) + (energies - 1) * z).sum() + z.sum() ** 2 / 2

    return Model(
        exact,
        exact(answer),
        random.uniform(0.1, 2, n),
        lambda z: np.log(z) + energies + z.sum(),
        bounds=np.full((n, 2), [0, np.inf]),
    )


def full_correlation(random: Random) -> Model:
    """Correlations that end at their upper bound of 1, where arccos is infinitely steep."""
    steep, free = int(random.integers(1, 4)), int(random.integers(1, 6))
    mix, links = mixing(random, free), random.normal(size=(free, steep))
    centre = random.normal(size=free)

    def misfit(z: Array) -> Array:
        return mix @ (z[steep:] - centre) + links @ (1 - z[:steep])

    def jac(z: Array) -> Array:
        return np.r_[-1 / np.sqrt(1 - z[:steep] ** 2) - misfit(z) @ links, misfit(z) @ mix]

    return Model(
        lambda z: np.arccos(z[:steep]).sum() + misfit(z) @ misfit(z) / 2,
        0.0,
        np.zeros(steep + free),
        jac,
        bounds=np.array([[-1, 1]] * steep + [[-np.inf, np.inf]] * free, float),
    )


def many_turns(random: Random) -> Model:
    """Phases that start thousands of turns from zero, so that their size says nothing."""
    n = int(random.integers(1, 9))
    weights, start = 10 ** random.uniform(-0.5, 1, n), 10 ** random.uniform(2, 5, n)
    phases = np.diff(start, prepend=0) + random.uniform(-2.8, 2.8, n)

    def gaps(z: Array) -> Array:
        return np.diff(z, prepend=0) - phases

    def jac(z: Array) -> Array:
        return -np.diff(weights * np.sin(gaps(z)), append=0)

    return Model(lambda z: -weights @ np.cos(gaps(z)), -weights.sum(), start, jac)


def far_from_the_peak(random: Random) -> Model:
    """A likelihood that is maximized without its logarithm, from a start in its tail."""
    n = int(random.integers(1, 6))
    mix, way = mixing(random, n), random.normal(size=n)
    centre = np.linalg.solve(mix, random.uniform(2, 4.5) * way / np.linalg.norm(way))

    def exact(z: Array) -> float:
        return -np.exp(-((mix @ (z - centre)) ** 2).sum() / 2)

    return Model(exact, -1.0, np.zeros(n), lambda z: -exact(z) * (mix @ (z - centre)) @ mix)


def empty_cells(random: Random) -> Model:
    """A Poisson regression in which some groups have no counts. Their effects sink for ever."""
    n, empty = int(random.integers(1, 7)), int(random.integers(1, 4))
    a = columns(random, 70, n)
    y = random.poisson(np.exp(1 + 0.3 * a @ random.normal(size=n) / n))
    groups = np.arange(70)[:, None] // 5 == np.arange(empty)
    kept = ~groups.any(axis=1)
    rest, slope = poisson(a[kept], y[kept])
    exact, jac = poisson(np.c_[a, groups], y * kept)
    return Model(exact, rest(root(slope, np.eye(n)[0])), np.zeros(n + empty), jac, scale=50.0)


def dummy_trap(random: Random) -> Model:
    """A logit with a constant and a dummy for every level of two factors."""
    first, second = int(random.integers(2, 6)), int(random.integers(2, 6))
    a = np.array([[1, *i, *j] for i in np.eye(first) for j in np.eye(second)])
    y = random.uniform(0.1, 0.9, len(a))
    reduced, slope = logit(np.delete(a, [1, 1 + first], axis=1), y)
    exact, jac = logit(a, y)
    least = reduced(root(slope, np.zeros(first + second - 1)))
    return Model(exact, least, random.normal(size=a.shape[1]), jac)


def no_information(random: Random) -> Model:
    """A minimum of the fourth or sixth order along a curve, as for a skew normal with no skew."""
    n, power = int(random.integers(1, 6)), int(random.choice([4, 6]))
    bends = random.normal(size=n - 1)

    def jac(z: Array) -> Array:
        gaps = z[1:] - bends * z[0] ** 2
        return np.r_[power * z[0] ** (power - 1) - 4 * z[0] * gaps @ bends, 2 * gaps]

    def exact(z: Array) -> float:
        return z[0] ** power + ((z[1:] - bends * z[0] ** 2) ** 2).sum()

    return Model(exact, 0.0, random.uniform(0.7, 1.5, n), jac)


def zero_loadings(random: Random) -> Model:
    """A matrix as a product of two vectors. Both start at zero, which is a saddle."""
    rows, width = int(random.integers(1, 6)), int(random.integers(2, 7))
    table = random.normal(size=(rows, width))

    def misfit(z: Array) -> Array:
        return np.outer(z[:rows], z[rows:]) - table

    def jac(z: Array) -> Array:
        return 2 * np.r_[misfit(z) @ z[rows:], z[:rows] @ misfit(z)]

    least = (np.linalg.svd(table)[1][1:] ** 2).sum()
    return Model(lambda z: (misfit(z) ** 2).sum(), least, np.zeros(rows + width), jac)


def equal_components(random: Random) -> Model:
    """Components that start equal and match moments. Symmetry leads a solver to a saddle."""
    n, mean, spread = int(random.integers(2, 6)), random.normal(), random.uniform(0.3, 2)

    def jac(z: Array) -> Array:
        return (2 * (z.mean() - mean) + 4 * (z.var() - spread) * (z - z.mean())) / n

    return Model(lambda z: (z.mean() - mean) ** 2 + (z.var() - spread) ** 2, 0.0, np.ones(n), jac)


def beyond_the_support(random: Random) -> Model:
    """A gamma regression with no link and no bounds. F is NaN where a mean is negative."""
    n = int(random.integers(1, 7))
    a, answer = random.uniform(0.05, 1, (40, n)) ** 2, 10 ** random.uniform(-2, 0, n)
    means = a @ answer

    def exact(z: Array) -> float:
        return (np.log(a @ z) + means / (a @ z)).sum()

    def jac(z: Array) -> Array:
        return ((a @ z - means) / (a @ z) ** 2) @ a

    return Model(exact, exact(answer), np.full(n, 3.0), jac, scale=20.0)


def worst_error(random: Random) -> Model:
    """A fit that minimizes the largest error, which is a linear program."""
    n = int(random.integers(1, 6))
    a = columns(random, 25, n)
    y, ones = a @ random.normal(size=n) + random.normal(size=25), np.ones((25, 1))
    sides = np.block([[a, -ones], [-a, -ones]])
    least = scipy.optimize.linprog(np.eye(n + 1)[n], sides, np.r_[y, -y], bounds=(None, None)).fun

    def jac(z: Array) -> Array:
        worst = np.abs(a @ z - y).argmax()
        return np.sign(a[worst] @ z - y[worst]) * a[worst]

    return Model(lambda z: np.abs(a @ z - y).max(), least, np.zeros(n), jac, smooth=False)


def lasso(random: Random) -> Model:
    """A lasso from zero. Its data are made so that the answer satisfies the conditions."""
    n = int(random.integers(2, 11))
    mix, answer = mixing(random, n), random.normal(size=n) * (np.arange(n) % 2 == 0)
    pulls = np.where(answer == 0, random.uniform(-0.9, 0.9, n), np.sign(answer))
    y = mix @ answer + np.linalg.solve(mix.T, pulls)

    def exact(z: Array) -> float:
        return ((mix @ z - y) ** 2).sum() / 2 + np.abs(z).sum()

    return Model(
        exact, exact(answer), np.zeros(n), lambda z: (mix @ z - y) @ mix + np.sign(z), smooth=False
    )


def arbitrage(random: Random) -> Model:
    """A portfolio with a singular covariance, and a gain in a direction that has no risk."""
    n = int(random.integers(2, 9))
    mix = mixing(random, n)
    risks, gains = mix[1:], random.normal(size=n - 1) @ mix[1:] + random.uniform(0.1, 1) * mix[0]
    return Model(
        lambda z: ((risks @ z) ** 2).sum() / 2 - gains @ z,
        -np.inf,
        np.full(n, 1 / n),
        lambda z: (risks @ z) @ risks - gains,
    )


def missing_normalization(random: Random) -> Model:
    """An extended likelihood that lacks its term for the total yield, which then runs away."""
    n = int(random.integers(1, 6))
    shapes = random.uniform(0.05, 1, (30, n))
    return Model(
        lambda z: -np.log(shapes @ z).sum(),
        -np.inf,
        random.uniform(1, 10, n),
        lambda z: -(1 / (shapes @ z)) @ shapes,
        bounds=np.full((n, 2), [0.01, np.inf]),
    )


def family(make: Callable[[Random], Model]) -> Callable[[Random], Case]:
    """Return a maker of disguised cases."""
    return lambda random: disguised(make(random), random)


FAMILIES: dict[str, Callable[[Random], Case]] = {
    make.__name__: family(make)
    for make in (
        *(single_logit, single_running_sum, printed_energy, printed_both_ways),
        *(full_histogram, expanded_squares),
        *(monte_carlo, quantum_shots, seeded_simulation, counted_agents),
        *(warm_inner_loop, adaptive_integral, differenced_gradient, loose_adjoint),
        *(nested_variances, trace_species, full_correlation),
        *(many_turns, far_from_the_peak, empty_cells, beyond_the_support),
        *(dummy_trap, no_information, zero_loadings, equal_components),
        *(worst_error, lasso, arbitrage, missing_normalization),
    )
}
