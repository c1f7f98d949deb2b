"""Random problems with imprecise values, kept back to judge the solver.

The families were written by a model that had not seen the solver. Each states its problem in
natural coordinates z, and `_case` gives it random units, a random origin and an added constant.
"""

import hashlib
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from imprecise_case import Array, Case
from numpy.random import Generator

_EPS = float(np.finfo(np.float64).eps)

_Scalar = Callable[[Array], float]
_Vector = Callable[[Array], Array]


class _Format(NamedTuple):
    """A way to store a number, and the gap that it leaves between neighbouring values."""

    store: Callable[[float], float]
    gap: Callable[[float], float]


_DOUBLE = _Format(float, math.ulp)
_SINGLE = _Format(lambda v: float(np.float32(v)), lambda v: float(np.spacing(np.float32(v))))


def _digits(count: int) -> _Format:
    """Print with a number of significant digits."""
    return _Format(
        lambda v: float(f"{v:.{count - 1}e}"),
        lambda v: 10.0 ** (math.floor(math.log10(v)) + 1 - count),
    )


def _decimals(count: int) -> _Format:
    """Print with a number of decimal places."""
    return _Format(lambda v: float(f"{v:.{count}f}"), lambda _: 10.0**-count)


def _size(rng: Generator, low: int = 1, high: int = 12) -> int:
    """Draw an integer, both ends included."""
    return int(rng.integers(low, high + 1))


def _decade(rng: Generator, low: float, high: float) -> float:
    """Draw a number between two powers of ten."""
    return float(10.0 ** rng.uniform(low, high))


def _decades(rng: Generator, low: float, high: float, n: int) -> Array:
    """Draw n numbers between two powers of ten."""
    return 10.0 ** rng.uniform(low, high, n)


def _orthonormal(rng: Generator, rows: int, columns: int) -> Array:
    """Draw a matrix with orthonormal columns."""
    return np.asarray(np.linalg.qr(rng.normal(size=(rows, columns)))[0], dtype=np.float64)


def _mixing(rng: Generator, n: int, spread: float = 0.5) -> Array:
    """Draw a square matrix whose singular values lie within `spread` decades of one."""
    return _decades(rng, -spread, spread, n)[:, None] * _orthonormal(rng, n, n)


def _box(n: int, low: float | Array, high: float | Array = math.inf) -> Array:
    """Make bounds of shape (n, 2)."""
    return np.column_stack([np.full(n, low), np.full(n, high)])


def _sigmoid(t: Array) -> Array:
    """Compute the logistic function without overflow."""
    return np.exp(-np.logaddexp(0.0, -t))


def _frozen(z: Array, salt: bytes) -> float:
    """Give pseudo-noise of unit variance that is always the same at the same point."""
    digest = hashlib.blake2b(z.tobytes(), digest_size=8, key=salt).digest()
    return math.sqrt(12.0) * (int.from_bytes(digest, "little") / 2.0**64 - 0.5)


def _scatter(
    rng: Generator, fun: _Scalar, exact: _Scalar, best: Array, radius: float | Array
) -> float:
    """Measure the standard deviation of the error in `fun` around the minimum."""
    points = best + radius * rng.uniform(-1.0, 1.0, (40, best.size))
    base = fun(best)
    return float(np.std([fun(z) - base - exact(z) for z in points]))


def _case(
    rng: Generator,
    exact: _Scalar,
    start: Array,
    *,
    fun: _Scalar | None = None,
    grad: _Vector | None = None,
    floor: float = 0.0,
    error: float = 0.0,
    gain: float | None = None,
    constant: float | None = None,
    form: _Format = _DOUBLE,
    grad_form: _Format = _DOUBLE,
    bounds: Array | None = None,
    shift: bool = True,
    smooth: bool = True,
    unbounded: bool = False,
) -> Case:
    """Pose F = gain * (constant + fun(z)), stored in `form`, at x = origin + unit * z.

    `exact` is the true height above the minimum. `fun`, which defaults to it, is what a program
    would compute: `floor + exact(z)` to within `error`. The origin is zero unless `shift` is set.
    """
    n = start.size
    spread = float(rng.choice([0.0, 1.0, 3.0]))
    unit = _decades(rng, -spread, spread, n) * (_decade(rng, -2, 2) if rng.random() < 0.5 else 1.0)
    origin = np.zeros(n)
    if shift and rng.random() < 0.6:
        origin = unit * rng.normal(size=n) * _decade(rng, 0, 2.5)
    if gain is None:
        gain = _decade(rng, -4, 4) if rng.random() < 0.7 else 1.0
    if constant is None:
        constant = float(rng.choice([-1.0, 0.0, 1.0])) * _decade(rng, -1, 5)
    factor, added, computed = gain, constant, fun or exact
    box = None if bounds is None else origin[:, None] + unit[:, None] * bounds

    def value(x: Array) -> float:
        with np.errstate(all="ignore"):
            return form.store(factor * (added + computed((x - origin) / unit)))

    def jac(x: Array) -> Array:
        assert grad is not None
        with np.errstate(all="ignore"):
            slope = factor * grad((x - origin) / unit) / unit
            return np.array([grad_form.store(v) for v in slope])

    def excess(x: Array) -> float:
        if unbounded or (box is not None and np.any((x < box[:, 0]) | (x > box[:, 1]))):
            return math.inf
        with np.errstate(all="ignore"):
            height = factor * exact((x - origin) / unit)
        return math.inf if math.isnan(height) else max(height, 0.0)

    level = factor * abs(added + floor)
    rounding = factor * _EPS * max(abs(added), abs(floor), 1.0)
    return Case(
        fun=value,
        jac=None if grad is None else jac,
        x0=origin + unit * start,
        excess=excess,
        error=max(factor * error, form.gap(level), rounding),
        scale=factor,
        bounds=box,
        smooth=smooth and not unbounded,
    )


def float32_hardening_springs(rng: Generator) -> Case:
    """Find the rest shape of a loaded chain of hardening springs, computed in float32."""
    n = _size(rng)
    k, hard = _decades(rng, -0.5, 0.7, n), _decades(rng, -1.5, 0, n)
    rest = rng.uniform(0.3, 1.5, n)
    tension = k * rest + hard * rest**3
    floor = float(np.sum(k * rest**2 / 2 + hard * rest**4 / 4 - tension * rest))
    stretch = np.eye(n) - np.eye(n, k=-1)
    d32, k32, h32, load = (v.astype(np.float32) for v in (stretch, k, hard, stretch.T @ tension))

    def exact(z: Array) -> float:
        s = stretch @ z
        return float((s - rest) ** 2 @ (k / 2 + hard * ((s + rest) ** 2 + 2 * rest**2) / 4))

    def fun(z: Array) -> float:
        u = z.astype(np.float32)
        s = d32 @ u
        return float(np.sum(k32 * s**2 / 2 + h32 * s**4 / 4) - load @ u)

    return _case(
        rng,
        exact,
        np.zeros(n),
        fun=fun,
        floor=floor,
        error=_scatter(rng, fun, exact, np.cumsum(rest), 1e-3),
        constant=0.0,
        form=_SINGLE,
    )


def float32_softmax(rng: Generator) -> Case:
    """Match class shares with a float32 softmax, which ignores a common shift of its inputs."""
    n = _size(rng, 2)
    best = rng.normal(size=n)
    log_share = best - np.logaddexp.reduce(best)
    share = np.exp(log_share)
    share32 = share.astype(np.float32)

    def log_softmax(z: Array) -> Array:
        t = z.astype(np.float32)
        t = t - t.max()
        return np.asarray(t - np.log(np.exp(t).sum()), dtype=np.float64)

    def exact(z: Array) -> float:
        t = z - z.max()
        return float(share @ (log_share - t + np.logaddexp.reduce(t)))

    def fun(z: Array) -> float:
        return float(-share32 @ log_softmax(z).astype(np.float32))

    def grad(z: Array) -> Array:
        return np.asarray(np.exp(log_softmax(z).astype(np.float32)) - share32, dtype=np.float64)

    return _case(
        rng,
        exact,
        2.0 * rng.normal(size=n),
        fun=fun,
        grad=grad,
        floor=float(-share @ log_share),
        error=_scatter(rng, fun, exact, best, 3e-3),
        constant=0.0,
        form=_SINGLE,
        grad_form=_SINGLE,
    )


def printed_bond_energy(rng: Generator) -> Case:
    """Relax a chain of Morse bonds whose large total energy is printed to fixed decimals."""
    n = _size(rng)
    depth, steep = rng.uniform(0.05, 0.3, n), rng.uniform(0.8, 2.0, n)
    length = rng.uniform(1.5, 3.0, n)
    bonds = np.eye(n) - np.eye(n, k=-1)

    def exact(z: Array) -> float:
        return float(depth @ np.expm1(-steep * (bonds @ z - length)) ** 2)

    def grad(z: Array) -> Array:
        t = np.expm1(-steep * (bonds @ z - length))
        return np.asarray(bonds.T @ (-2.0 * depth * steep * t * (1.0 + t)))

    return _case(
        rng,
        exact,
        np.cumsum(length + rng.uniform(-0.4, 1.0, n)),
        grad=grad,
        gain=1.0,
        constant=-_decade(rng, 1, 3.5),
        form=_decimals(_size(rng, 5, 9)),
        grad_form=_digits(_size(rng, 4, 7)),
    )


def printed_resonances(rng: Generator) -> Case:
    """Tune coupled resonators by a reflected power that is printed with few digits."""
    n = _size(rng, 1, 8)
    mix = _mixing(rng, n, 0.3)

    def exact(z: Array) -> float:
        return float(np.sum(1.0 - 1.0 / (1.0 + (mix @ z) ** 2)))

    start = np.asarray(np.linalg.solve(mix, rng.uniform(-2.5, 2.5, n)), dtype=np.float64)
    return _case(
        rng, exact, start, constant=_decade(rng, -1.5, 0.7), form=_digits(_size(rng, 4, 8))
    )


def binomial_huge_trials(rng: Generator) -> Case:
    """Estimate bounded probabilities, some of them small, from a huge number of trials."""
    n = _size(rng, 1, 8)
    trials = np.round(_decade(rng, 6, 12) * _decades(rng, -1, 0, n))
    hits = np.round(trials * _decades(rng, -3.5, -0.1, n))
    best = hits / trials

    def exact(z: Array) -> float:
        step = z - best
        return float(-hits @ np.log1p(step / best) - (trials - hits) @ np.log1p(-step / (1 - best)))

    def fun(z: Array) -> float:
        return float(-hits @ np.log(z) - (trials - hits) @ np.log(1.0 - z))

    return _case(
        rng,
        exact,
        rng.uniform(0.05, 0.6, n),
        fun=fun,
        floor=fun(best),
        error=_scatter(rng, fun, exact, best, np.sqrt(best * (1.0 - best) / trials)),
        gain=1.0,
        constant=0.0,
        bounds=_box(n, 1e-9, 1.0 - 1e-9),
        shift=False,
    )


def precision_huge_sample(rng: Generator) -> Case:
    """Fit the Cholesky factor of a precision matrix to a huge normal sample."""
    d = _size(rng, 1, 4)
    rows, columns = np.tril_indices(d)
    diagonal = rows == columns
    best, count = 0.5 * rng.normal(size=rows.size), round(_decade(rng, 4, 12))

    def factor(z: Array) -> Array:
        lower = np.zeros((d, d))
        lower[rows, columns] = np.where(diagonal, np.exp(z), z)
        return lower

    inverse = np.linalg.inv(factor(best))
    covariance = inverse.T @ inverse

    def exact(z: Array) -> float:
        t = 2.0 * (z - best)[diagonal]
        cross = (inverse @ factor(z))[rows, columns][~diagonal]
        return float(0.5 * count * (np.sum(np.expm1(t) - t) + cross @ cross))

    def fun(z: Array) -> float:
        lower = factor(z)
        return float(count * (0.5 * np.sum(lower * (covariance @ lower)) - z[diagonal].sum()))

    def grad(z: Array) -> Array:
        slope = (covariance @ factor(z))[rows, columns]
        return np.asarray(count * np.where(diagonal, slope * np.exp(z) - 1.0, slope))

    return _case(
        rng,
        exact,
        np.zeros(rows.size),
        fun=fun,
        grad=grad,
        floor=fun(best),
        error=_scatter(rng, fun, exact, best, count**-0.5),
        gain=1.0,
        constant=0.5 * count * d * math.log(2.0 * math.pi),
    )


def monte_carlo_tracking(rng: Generator) -> Case:
    """Minimize a mean squared error estimated from a fresh sample, noisier away from the best."""
    n = _size(rng)
    mix, residual = _mixing(rng, n, 0.4), _decade(rng, -1.5, 0)
    draws = round(_decade(rng, 4, 11))
    stream = np.random.default_rng(rng.integers(2**63))

    def exact(z: Array) -> float:
        return float(np.sum((mix @ z) ** 2))

    def fun(z: Array) -> float:
        return (residual + exact(z)) * stream.chisquare(draws) / draws

    error = residual * math.sqrt(2.0 / draws)
    start = 2.0 * rng.normal(size=n)
    return _case(rng, exact, start, fun=fun, floor=residual, error=error, constant=0.0)


def seeded_queue_staffing(rng: Generator) -> Case:
    """Choose capped service rates for queues that are simulated with a fixed seed."""
    n = _size(rng, 1, 10)
    arrivals, delay_cost = rng.uniform(0.5, 3.0, n), _decades(rng, -0.5, 0.7, n)
    low, high = arrivals + 0.05, arrivals + rng.uniform(0.8, 4.0, n)
    best = np.minimum(arrivals + np.sqrt(delay_cost), high)
    relative, salt = _decade(rng, -9, -4), rng.bytes(8)

    def cost(z: Array) -> float:
        return float(np.sum(z + delay_cost / (z - arrivals)))

    floor = cost(best)

    def fun(z: Array) -> float:
        return cost(z) * (1.0 + relative * _frozen(z, salt))

    return _case(
        rng,
        lambda z: cost(z) - floor,
        low + (high - low) * rng.uniform(0.02, 0.98, n),
        fun=fun,
        floor=floor,
        error=relative * floor,
        bounds=_box(n, low, high),
    )


def truncated_partition_sum(rng: Generator) -> Case:
    """Fit mean occupation numbers with partition sums that stop at a tolerance."""
    n = _size(rng, 1, 5)
    occupation, tolerance = _decades(rng, -0.7, 0.3, n), _decade(rng, -10, -4)
    best = np.log1p(1.0 / occupation)

    def loss(z: Array) -> float:
        return float(occupation @ z - np.sum(np.log(-np.expm1(-z))))

    def fun(z: Array) -> float:
        total = float(occupation @ z)
        for ratio in np.exp(-z).tolist():
            term = series = 1.0
            for _ in range(500):
                term *= ratio
                series += term
                if term < tolerance:
                    break
            total += math.log(series)
        return total

    floor = loss(best)
    # The tail left out of a sum is at most its last term times the occupation number.
    error = 0.5 * tolerance * float(np.sum(occupation / (1.0 + occupation)))
    return _case(
        rng,
        lambda z: loss(z) - floor,
        rng.uniform(0.2, 5.0, n),
        fun=fun,
        floor=floor,
        error=error,
        bounds=_box(n, 0.1),
    )


def pipes_by_fixed_point(rng: Generator) -> Case:
    """Size pipes by log diameter, with friction from Colebrook's equation iterated loosely."""
    n = _size(rng, 1, 6)
    reynolds, tolerance = _decades(rng, 4, 6, n), _decade(rng, -8, -2)
    best, price = rng.uniform(-0.5, 0.5, n), _decades(rng, -0.5, 0.5, n)
    slope = 2.0 / math.log(10.0)

    def friction(z: Array, stop: float) -> tuple[Array, Array]:
        """Give the pumping loss of each pipe and the rate at which its logarithm falls."""
        roots = []
        for number in (reynolds * np.exp(-z)).tolist():
            root = 7.0
            for _ in range(50):
                root, last = slope * math.log(number / (2.51 * root)), root
                if not abs(root - last) > stop:
                    break
            roots.append(root)
        y = np.array(roots)
        return np.exp(-5.0 * z) / y**2, 5.0 - 2.0 * slope / (y + slope)

    loss, rate = friction(best, 1e-14)
    pumping = 1.5 * price * np.exp(1.5 * best) / (loss * rate)

    def cost(z: Array, stop: float) -> float:
        if not np.all(np.abs(z) <= 4.0):
            return math.nan
        return float(price @ np.exp(1.5 * z) + pumping @ friction(z, stop)[0])

    def grad(z: Array) -> Array:
        if not np.all(np.abs(z) <= 4.0):
            return np.full(n, math.nan)
        lost, falling = friction(z, tolerance)
        return 1.5 * price * np.exp(1.5 * z) - pumping * lost * falling

    floor = cost(best, 1e-14)
    # An iteration that contracts by slope / y ends within this relative error of 1 / y**2.
    y = np.sqrt(np.exp(-5.0 * best) / loss)
    error = tolerance * float((pumping * loss) @ (2.0 * slope / (y * (y + slope))))
    return _case(
        rng,
        lambda z: cost(z, 1e-14) - floor,
        best + rng.uniform(-1.0, 1.5, n),
        fun=lambda z: cost(z, tolerance),
        grad=grad,
        floor=floor,
        error=0.5 * error,
        bounds=_box(n, -3.0, 3.0),
    )


def source_rates(rng: Generator) -> Case:
    """Unmix Poisson counts into overlapping source rates, several of which end at zero."""
    n = _size(rng)
    bins = 3 * n + 3
    shapes = rng.uniform(0.0, 1.0, (bins, n)) ** 3 + 2.0 * np.eye(bins, n)
    background, exposure = rng.uniform(0.5, 2.0, bins), _decade(rng, 1, 5)
    best = _decades(rng, -0.5, 1, n) * (rng.random(n) < 0.6)
    mean = background + shapes @ best
    # The counts are chosen so that the slope is zero at free rates and positive at the others.
    deficit = np.linalg.pinv(shapes.T) @ (rng.uniform(0.1, 1.0, n) * (best == 0.0))
    deficit *= rng.uniform(0.05, 0.5) / max(float(np.abs(deficit).max()), 0.1)
    counts = mean * (1.0 - deficit)

    def exact(z: Array) -> float:
        change = shapes @ (z - best)
        return exposure * float(change.sum() - counts @ np.log1p(change / mean))

    def grad(z: Array) -> Array:
        return np.asarray(exposure * shapes.T @ (1.0 - counts / (background + shapes @ z)))

    return _case(
        rng,
        exact,
        np.full(n, float(rng.integers(2))),
        grad=grad,
        gain=1.0,
        constant=exposure * float(np.sum(mean - counts * np.log(exposure * mean))),
        bounds=_box(n, 0.0),
        shift=False,
    )


def mixing_free_energy(rng: Generator) -> Case:
    """Find the amounts in a mixture, starting with some at zero where the slope is infinite."""
    n = _size(rng)
    best = _decades(rng, -3, 0.5, n)
    coupling = rng.uniform(0.0, 1.0, (_size(rng, 1, 3), n))

    def exact(z: Array) -> float:
        entropy = z * np.log(np.where(z == 0.0, 1.0, z / best)) - z + best
        return float(entropy.sum() + 0.5 * np.sum((coupling @ (z - best)) ** 2))

    def grad(z: Array) -> Array:
        return np.asarray(np.log(z / best) + coupling.T @ (coupling @ (z - best)))

    start = rng.uniform(0.2, 2.0, n) * (rng.random(n) < 0.6)
    jac = grad if rng.random() < 0.5 else None
    return _case(rng, exact, start, grad=jac, bounds=_box(n, 0.0), shift=False)


def saturated_sensors(rng: Generator) -> Case:
    """Match the readings of saturating sensors, starting where some hardly respond."""
    n = _size(rng, 1, 8)
    mix, reading = _mixing(rng, n, 0.3), rng.uniform(0.15, 0.85, n)

    def exact(z: Array) -> float:
        return float(np.sum((_sigmoid(mix @ z) - reading) ** 2))

    start = np.asarray(np.linalg.solve(mix, rng.uniform(-7.0, 7.0, n)), dtype=np.float64)
    return _case(rng, exact, start, constant=_decade(rng, -3, 1))


def vanishing_decay(rng: Generator) -> Case:
    """Fit a polynomial and a lifetime to data that do not decay, so the lifetime grows for ever."""
    n = _size(rng, 2, 4)
    times = np.linspace(0.0, 1.0, 15)
    design = np.vander(2.0 * times - 1.0, n - 1, increasing=True)
    best, growth = rng.normal(size=n - 1), rng.uniform(0.05, 0.5) * times

    def exact(z: Array) -> float:
        lost = -np.expm1(-times * np.exp(-z[-1]))
        return float(np.sum((design @ (z[:-1] - best)) ** 2) + lost @ (lost + 2.0 * growth))

    start = np.append(rng.normal(size=n - 1), rng.uniform(-1.0, 2.0))
    return _case(rng, exact, start, constant=float(growth @ growth) + _decade(rng, -2, 2))


def phase_locking(rng: Generator) -> Case:
    """Synchronize a tree of oscillators, whose energy is periodic and ignores a common phase."""
    n = _size(rng, 2)
    links = np.eye(n)[1:] - np.eye(n)[rng.integers(0, np.arange(1, n))]
    strength, lag = _decades(rng, -0.7, 0.7, n - 1), rng.uniform(-math.pi, math.pi, n - 1)

    def exact(z: Array) -> float:
        return float(strength @ (1.0 - np.cos(links @ z - lag)))

    def grad(z: Array) -> Array:
        return np.asarray(links.T @ (strength * np.sin(links @ z - lag)))

    start = rng.uniform(-math.pi, math.pi, n)
    return _case(rng, exact, start, grad=grad, error=_EPS * float(strength.sum()))


def surplus_factor(rng: Generator) -> Case:
    """Factor a rank-one covariance with two factors, so that the minimum is quartic and flat."""
    d = _size(rng, 2, 6)
    loading = rng.normal(size=d)
    covariance = np.outer(loading, loading)

    def exact(z: Array) -> float:
        w = z.reshape(d, 2)
        return float(np.sum((w @ w.T - covariance) ** 2))

    return _case(rng, exact, rng.normal(size=2 * d))


def worst_case_tolerance(rng: Generator) -> Case:
    """Minimize the worst of several convex losses, all of which tie at the minimum."""
    n = _size(rng, 1, 8)
    count = _size(rng, 2, n + 1)
    slopes = rng.normal(size=(count, n))
    slopes -= rng.dirichlet(np.full(count, 3.0)) @ slopes
    curvatures = _decades(rng, -1, 0.5, count * n).reshape(count, n)

    def exact(z: Array) -> float:
        return float(np.max(slopes @ z + curvatures @ z**2))

    return _case(rng, exact, 2.0 * rng.normal(size=n), smooth=False)


def lasso(rng: Generator) -> Case:
    """Fit a regression with an absolute-value penalty that sets some coefficients to zero."""
    n = _size(rng)
    mix, penalty = _mixing(rng, n), _decade(rng, -1, 0.5)
    best = 2.0 * rng.normal(size=n) * (rng.random(n) < 0.5)
    pull = np.where(best == 0.0, rng.uniform(-0.9, 0.9, n), np.sign(best))

    def exact(z: Array) -> float:
        return float(0.5 * np.sum((mix @ (z - best)) ** 2) + penalty * np.sum(np.abs(z) - pull * z))

    def grad(z: Array) -> Array:
        return np.asarray(mix.T @ (mix @ (z - best)) + penalty * (np.sign(z) - pull))

    return _case(rng, exact, rng.normal(size=n), grad=grad, smooth=False)


def free_good(rng: Generator) -> Case:
    """Maximize a logarithmic utility in which one good costs nothing, so there is no best."""
    n = _size(rng)
    taste, price = _decades(rng, -0.5, 0.5, n), _decades(rng, -1, 0.5, n)
    price[rng.integers(n)] = 0.0

    def fun(z: Array) -> float:
        return float(price @ z - taste @ np.log1p(z))

    def grad(z: Array) -> Array:
        return price - taste / (1.0 + z)

    start = rng.uniform(0.0, 2.0, n)
    return _case(rng, fun, start, grad=grad, bounds=_box(n, 0.0), shift=False, unbounded=True)


def faint_ridge_penalty(rng: Generator) -> Case:
    """Maximize a return that grows in a straight line until a very faint risk term stops it."""
    n = _size(rng, 1, 8)
    axes, reach = _orthonormal(rng, n, n), _decade(rng, 2, 6)
    risk, reward = _decades(rng, -0.5, 0.5, n), rng.normal(size=n)
    risk[0], reward[0] = 1.0 / reach, 1.0
    best = reward / risk

    def exact(z: Array) -> float:
        return float(0.5 * risk @ (axes @ z - best) ** 2)

    def fun(z: Array) -> float:
        t = axes @ z
        return float(0.5 * risk @ t**2 - reward @ t)

    error = _scatter(rng, fun, exact, axes.T @ best, 1e-3)
    floor = float(-0.5 * reward @ best)
    return _case(rng, exact, rng.normal(size=n), fun=fun, floor=floor, error=error)


FAMILIES: dict[str, Callable[[np.random.Generator], Case]] = {
    "float32_hardening_springs": float32_hardening_springs,
    "float32_softmax": float32_softmax,
    "printed_bond_energy": printed_bond_energy,
    "printed_resonances": printed_resonances,
    "binomial_huge_trials": binomial_huge_trials,
    "precision_huge_sample": precision_huge_sample,
    "monte_carlo_tracking": monte_carlo_tracking,
    "seeded_queue_staffing": seeded_queue_staffing,
    "truncated_partition_sum": truncated_partition_sum,
    "pipes_by_fixed_point": pipes_by_fixed_point,
    "source_rates": source_rates,
    "mixing_free_energy": mixing_free_energy,
    "saturated_sensors": saturated_sensors,
    "vanishing_decay": vanishing_decay,
    "phase_locking": phase_locking,
    "surplus_factor": surplus_factor,
    "worst_case_tolerance": worst_case_tolerance,
    "lasso": lasso,
    "free_good": free_good,
    "faint_ridge_penalty": faint_ridge_penalty,
}
