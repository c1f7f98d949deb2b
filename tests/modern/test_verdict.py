"""Success is true from any start: saddles, noise, dust, far origins and no minimum."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import START, in_both, random_spd, rosenbrock, rosenbrock_pair, same_run

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
with_and_without = pytest.mark.parametrize("gradient", [True, False])


def solve(pair, x0, gradient=True, **options):
    return popt.minimize(pair if gradient else lambda x: pair(x)[0], x0, jac=gradient, **options)


def squares(a, y):
    return lambda x: ((a @ x - y) @ (a @ x - y), 2 * (a @ x - y) @ a)


def bowl(centre, level=0.0):
    return lambda x: ((x - centre) @ (x - centre) + level, 2 * (x - centre))


@with_and_without
def test_variables_that_are_already_right(gradient):
    c = np.array([0.1, 0.2, 0.3, 0.4])
    result = solve(bowl(c, 1.0), [*(c[:3] + 1e-15), 0], gradient)
    assert (result.success, *result.x) == pytest.approx((True, *c), abs=1e-7)

    def stiff(x):
        total, gap = 2e6 * (x[1] + x[2] - 10), 2 * (x[1] - x[2])
        f = (x[0] - 0.3) ** 2 + total**2 / 4e6 + gap**2 / 4 + 1
        return f, [2 * (x[0] - 0.3), total + gap, total - gap]

    result = solve(stiff, [0.30000001, 0, 0], gradient)
    assert (result.success, *result.x) == pytest.approx((True, 0.3, 5, 5), abs=1e-6)


@with_and_without
def test_a_start_from_a_smaller_model(gradient):
    t = np.arange(8.0)
    a = np.vander(t, 5, increasing=True)
    cubic = np.linalg.lstsq(a[:, :4], np.sqrt(t), rcond=None)[0]
    result = solve(squares(a, np.sqrt(t)), [*cubic, 0], gradient)
    assert (result.success, result.fun) == pytest.approx((True, 0.0052862), abs=1e-7)


@pytest.mark.parametrize(("slopes", "calls"), [(10, 30), (30, 42), (100, 100)])
def test_a_start_from_the_mean_costs_what_zeros_do(slopes, calls):
    random = np.random.default_rng(slopes)
    z = random.normal(size=(400, slopes))
    a = np.column_stack([np.ones(400), z - z.mean(axis=0)])
    y = 3 + z @ random.normal(size=slopes) + random.normal(size=400)
    for first in (0, y.mean()):
        result = solve(squares(a, y), [first] + [0] * slopes)
        assert (result.success, result.nfev <= calls) == (True, True)


def test_starts_of_dust():
    result = solve(bowl(np.arange(1.0, 11.0), 1.0), np.full(10, 1e-300), False)
    assert (result.success, result.nfev < 200, result.fun) == pytest.approx((True, True, 1))
    for gradient in (True, False):
        result = solve(bowl(np.array([1.0, 2.0])), [5e-324] * 2, gradient)
        assert (result.success, *result.x) == pytest.approx((True, 1, 2))


@with_and_without
@pytest.mark.parametrize("level", [0.0, 3.0])
def test_a_time_stamp(gradient, level):
    def pair(x):
        r = x - [1.7e9, 2.0]
        return np.sqrt(1 + r * r).sum() - 2 + level, r / np.sqrt(1 + r * r)

    for x0 in ([1.7e9 + 40, 0], [0, 0]):
        result = solve(pair, x0, gradient)
        assert (result.success, *result.x - [1.7e9, 2]) == pytest.approx((True, 0, 0), abs=1e-4)


@with_and_without
@pytest.mark.parametrize("method", ["popt49", "popt50", "product", "bfgs"])
def test_a_saddle_or_a_maximum_is_left(gradient, method):
    def one(x):
        return x[0] ** 2 - x[1] ** 2 + x[1] ** 4, [2 * x[0], 4 * x[1] ** 3 - 2 * x[1]]

    def two(x):
        return x[0] * x[1] + np.sum(x**4), x[::-1] + 4 * x**3

    def peak(x):
        return np.sum(x**4 - x**2), 4 * x**3 - 2 * x

    def among_many(x):
        weights = np.arange(1.0, 41.0)
        f, g = two(x[:2])
        return f + weights @ x[2:] ** 2, np.r_[g, 2 * weights * x[2:]]

    for pair, x0, least in (
        (one, [1, 0], -0.25), (two, [0, 0], -0.125), (peak, [0] * 5, -1.25),
        (among_many, [0, 0] + [1] * 40, -0.125),
    ):  # fmt: skip
        result = solve(pair, x0, gradient, method=method)
        assert (result.success, result.fun) == pytest.approx((True, least))


@with_and_without
def test_a_flat_direction_is_reported(gradient):
    a = np.random.default_rng(0).normal(size=(30, 4))
    a[:, 3] = a[:, 0] + a[:, 1]
    y = np.arange(30.0)
    result = solve(squares(a, y), np.zeros(4), gradient)
    least = squares(a, y)(np.linalg.lstsq(a, y, rcond=None)[0])[0]
    assert (result.success, result.fun) == pytest.approx((True, least))
    assert "flat" in result.checks["curvature"]


@pytest.mark.parametrize(("noise", "close"), [(1e-6, 1e-4), (1e-2, 0.3)])
def test_under_noise_it_gets_near_and_says_so(noise, close):
    pair = bowl(np.array([1.0, 2.0]))
    for seed in range(30):
        random = np.random.default_rng(seed)
        result = popt.minimize(lambda x, r=random: pair(x)[0] + noise * r.normal(), [0, 0])
        assert pair(result.x)[0] < close or (noise > 1e-3 and not result.success), seed
        assert "nois" in result.message
        assert "rounding" not in result.message


def test_noise_that_is_the_objectives_own_rounding():
    pair = bowl(np.array([1.0, 2.0]))
    for big in (1e6, 1e10, 1e13):
        result = popt.minimize(
            lambda x, b=big: (pair(x)[0] + b * (1 + x[0])) - b - b * x[0], [0.1, 0.1]
        )
        assert pair(result.x)[0] < 3e-14 * big or not result.success


def test_noise_in_proportion_to_f_is_measured_again():
    random = np.random.default_rng(0)
    result = popt.minimize(lambda x: (x @ x + 1e-6) * (1 + 1e-5 * random.normal()), [30, -40])
    assert (result.success, result.x @ result.x < 1e-8) == (True, True)


def test_a_hierarchical_model_with_no_minimum():
    statuses = []
    for seed in range(25):
        y = np.random.default_rng(seed).normal(size=8) * 0.5

        def pair(x, y=y):
            a, mu, s = x[:8], x[8], x[9]
            pull = (a - mu) * np.exp(-2 * s)
            f = (y - a) @ (y - a) / 2 + pull @ (a - mu) / 2 + 8 * s + mu**2 / 50 + s**2 / 200
            return f, np.r_[a - y + pull, mu / 25 - pull.sum(), 8 + s / 100 - pull @ (a - mu)]

        for x0 in (np.zeros(10), np.r_[y, 0, 0]):
            result = solve(pair, x0)
            assert not result.success, seed
            statuses.append(result.status)
    # F falls until x runs out of digits. About one run in seven stops short of showing that.
    assert statuses.count(6) >= 30


def test_a_slow_fall_along_a_valley_is_no_success():
    """The last step after a check can lower F, when x has already run out of digits."""
    for seed in range(1000):
        a, b, *x0 = np.random.default_rng(seed).normal(size=4)

        def pair(x, a=a, b=b):
            t, r = a * x[0] + b * x[1], b * x[0] - a * x[1]
            slope = -1 / np.hypot(1, t)
            return r * r - np.arcsinh(t), [a * slope + 2 * b * r, b * slope - 2 * a * r]

        assert not solve(pair, x0).success, seed


def test_a_result_says_what_was_checked():
    result = solve(rosenbrock_pair, START)
    assert set(result.checks) == {"gain", "curvature"}
    for text in (repr(result), result._repr_html_()):
        assert "positive in every direction" in text
    unchecked = solve(rosenbrock_pair, START, check=False)
    assert (unchecked.success, unchecked.nfev < result.nfev) == (True, True)
    assert "not checked" in repr(unchecked)
    assert "not checked" in repr(solve(rosenbrock_pair, START, gtol=1e-3))
    assert solve(rosenbrock_pair, START, f_lower=0, maxiter=3).checks == {}


def test_the_check_leaves_a_saddle_in_ask_and_tell(tmp_path):
    def saddle(x):
        return x[0] * x[1] + rosenbrock(x + 1) * (x @ x) ** 2

    run = popt.AskTell([0, 0])
    while not run.done:
        run.tell(saddle(run.ask()))
        run.save(tmp_path / "run")
        run = popt.AskTell.load(tmp_path / "run")
    assert same_run(run.result(), popt.minimize(saddle, [0, 0]))
    assert run.result().fun < 0


@settings(max_examples=200)
@given(st.integers(0, 10**6), st.integers(0, 7), st.booleans())
def test_on_a_convex_problem_success_comes_and_means_the_minimum(seed, kind, gradient):
    random = np.random.default_rng(seed)
    n = random.integers(1, 9)
    a, c = random_spd(random, n, 10 ** random.uniform(0, 5)), random.normal(size=n)
    units = 10 ** (random.uniform(-1, 1, n) * random.choice([0, 2, 5]))
    scale, level, soft = 10 ** random.uniform(-6, 6), random.choice([0, 1, -30]), random.random()
    origin = 1e6 * units * (kind == 7)

    def excess(x):
        r = (x - origin) / units - c
        bend = np.sqrt(1 + r * r)
        return r @ a @ r + soft * np.sum(r * r / (1 + bend)), (2 * a @ r + soft * r / bend) / units

    answer, some = c * units, random.random(n) < 0.5
    x0 = origin + [
        np.zeros(n), np.ones(n), answer * some, answer * some + 1e-15, answer * (1 + 1e-3 * some),
        1e-3 * random.normal(size=n), answer * np.where(some, 1, 3), np.zeros(n),
    ][kind]  # fmt: skip
    result = solve(lambda x: (scale * (excess(x)[0] + level), scale * excess(x)[1]), x0, gradient)
    assert result.success
    assert excess(result.x)[0] < 1e-9


@pytest.mark.parametrize("engine", [popt, popt.reference])
@pytest.mark.parametrize(("tail", "constant"), [(1.2, 0), (1.6, 0), (1.8, -1e4)])
def test_a_likelihood_that_nears_its_limit_slowly_is_not_unbounded(tail, constant, engine):
    """A Weibull distribution above 1 tends to Pareto's, as its rate grows and its shape shrinks."""
    logs = np.power(-np.log((np.arange(30) + 0.5) / 30), tail)

    def fun(x):
        rate, shape = x
        hazard, powers = np.power(rate, shape), shape * logs
        return constant + np.sum(hazard * np.expm1(powers) - np.log(shape * hazard) - powers)

    result = engine.minimize(fun, [0.1, 1], bounds=[(1e-3, None)] * 2)
    assert (result.x[0] > 1e12, result.status != 6) == (True, True)


def test_a_large_fall_in_the_last_step_refutes_the_check():
    """F has a pit that the check does not reach, and the step after it falls in."""

    def pair(x):
        f, g = rosenbrock_pair(x)
        return 1 + f, g

    plain = popt.minimize(pair, START, jac=True, xtol=1e-2)

    def pitted(x):
        f, g = pair(x)
        return f - 1e-3 * np.array_equal(x, plain.x), g

    result = in_both(pitted, START, True, xtol=1e-2)
    assert result.fun < 1
    assert result.nfev > plain.nfev


@pytest.mark.parametrize("gradient", [True, False])
def test_a_slow_fall_is_no_plateau_where_single_precision_gives_out(gradient):
    """F falls for ever along a slanted valley, but far out the rounding of x misses its floor."""
    successes = 0
    for slant in np.linspace(0.3, 0.9, 20):

        def pair(x, slant=slant):
            a, b = x.astype(np.float32).astype(float)
            along, across = a + slant * b, slant * a - b
            g = across * np.array([slant, -1]) - np.array([1, slant]) / np.hypot(1, along)
            return float(np.float32(across * across / 2 - np.arcsinh(along))), g

        fun = pair if gradient else lambda x, pair=pair: pair(x)[0]
        successes += popt.minimize(fun, [1, 2], jac=gradient, maxfev=5000).success
    assert successes <= 2
