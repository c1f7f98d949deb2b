"""Bounds and fixed variables."""

import ctypes
import pickle

import numpy as np
import pytest
import scipy.optimize
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import METHODS, START, rosenbrock, rosenbrock_pair, same_run

import popt

with_and_without = pytest.mark.parametrize("gradient", [True, False])
HALF = [(None, 0.5), (None, None)]


def solve(pair, x0, bounds, gradient=True, **options):
    """Minimize, and fail at any evaluation outside the box."""
    lower, upper = np.array(bounds, float).T

    def guarded(x):
        assert not ((x < lower) | (x > upper)).any()
        return pair(x) if gradient else pair(x)[0]

    return popt.minimize(guarded, x0, jac=gradient, bounds=bounds, **options)


@settings(max_examples=200)
@given(st.integers(0, 10**6), st.booleans())
@example(292, False)  # Bounds that are 1e-7 apart cut the probes short.
@example(940, False)
@example(6982, True)  # The check counts a gain that the bounds forbid.
@example(14095, True)  # A blocked slope tilts s, so that it is blocked in every variable.
def test_least_squares_in_a_box_against_an_exact_solver(seed, gradient):
    random = np.random.default_rng(seed)
    n = random.integers(1, 13)
    a = random.normal(size=(30, n)) + random.choice([0, 5]) * random.normal(size=(30, 1))
    y, units = 3 * random.normal(size=30), 10 ** (random.uniform(-1, 1, n) * random.choice([0, 4]))
    lower = random.choice([-np.inf, -0.3, 0.0], n)
    upper = random.choice([np.inf, 0.3, 1e-7], n)
    exact = scipy.optimize.lsq_linear(a, y, (lower, upper), method="bvls", tol=1e-14)

    def pair(x):
        r = a @ (x / units) - y
        return r @ r / 2, r @ a / units

    x0 = random.normal(size=n) * random.choice([0, 1])
    result = solve(pair, x0, np.c_[lower * units, upper * units], gradient)
    assert (result.success, result.fun) == pytest.approx((True, exact.cost), rel=1e-10)
    assert result.active_mask.tolist() == exact.active_mask.tolist()


@with_and_without
@pytest.mark.parametrize("method", METHODS)
def test_a_variable_ends_exactly_on_its_bound(gradient, method):
    result = solve(rosenbrock_pair, [3, 1], HALF, gradient, method=method)
    assert (result.success, result.x[0], result.active_mask.tolist()) == (True, 0.5, [1, 0])
    assert (result.x[1], *result.jac) == pytest.approx((0.25, -1, 0), abs=1e-4)
    assert "active_mask" in repr(result)


@with_and_without
def test_equal_ends_fix_a_variable(gradient):
    assert solve(rosenbrock_pair, START, [(2, 2), (0, None)], gradient).x == pytest.approx([2, 4])
    result = solve(rosenbrock_pair, START, [(2, 2), (3, 3)], gradient)
    assert (result.success, result.nfev, result.x.tolist()) == (True, 1, [2, 3])


def test_many_bounds_are_met_and_left_at_once():
    centre = np.linspace(-2, 2, 400)
    for x0 in (np.zeros(400), -np.sign(centre)):
        result = solve(
            lambda x: ((x - centre) @ (x - centre), 2 * (x - centre)), x0, [(-1, 1)] * 400
        )
        assert (result.success, result.nit < 12) == (True, True)
        assert result.x == pytest.approx(np.clip(centre, -1, 1))


@with_and_without
def test_the_second_order_condition_holds_on_the_box(gradient):
    for bounds, least in (([(0, 1)] * 2, -2), ([(-1, 0)] * 2, -2), ([(0, 1), (-1, 0)], -2)):
        result = solve(lambda x: (-(x @ x), -2 * x), [0, 0], bounds, gradient)
        assert (result.success, result.fun) == (True, least)
    corner = solve(lambda x: (x[0] * x[1] + 1, x[::-1]), [0, 0], [(0, 1)] * 2, gradient)
    assert (corner.success, corner.fun) == (True, 1)


@with_and_without
def test_a_slope_that_is_infinite_on_the_bound(gradient):
    with np.errstate(all="ignore"):
        result = solve(
            lambda x: (x @ np.log(x) + 5 * x[0], np.log(x) + np.array([6, 1])),
            [1, 1],
            [(0, 9)] * 2,
            gradient,
        )
    assert (result.success, *result.x) == pytest.approx((True, *np.exp([-6, -1])), rel=1e-5)


def test_the_forms_of_bounds():
    expected = popt.minimize(rosenbrock, START, bounds=HALF)
    for bounds in (
        np.array([[-np.inf, 0.5], [-np.inf, np.inf]]),
        scipy.optimize.Bounds(ub=[0.5, np.inf]),
        zip([None, -np.inf], [np.array([0.5]), None], strict=True),
    ):
        assert same_run(popt.minimize(rosenbrock, START, bounds=bounds), expected)
    assert same_run(
        scipy.optimize.minimize(rosenbrock, START, method=popt.minimize, bounds=HALF), expected
    )
    assert popt.minimize(lambda x: x @ x, [5, 5, 5], bounds=([1, 2, 3], [9] * 3)).fun == 14
    assert popt.popt49(rosenbrock, START, bounds=[(None, np.inf)] * 2).success


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bounds": [(1, 0), (0, 1)]}, r"bounds\[0\].*crossed"),
        ({"bounds": [(0, 1), (np.nan, 1)]}, r"bounds\[1\].*NaN"),
        ({"bounds": [(np.inf, None)] * 2}, "no finite value"),
        ({"bounds": [(0, 1)] * 3}, "each of the 2 variables"),
        ({"bounds": (0, 1)}, "each of the 2 variables"),
        ({"bounds": scipy.optimize.Bounds([0] * 3, 1)}, "limits for 3 variables"),
        ({"bounds": HALF, "preset": "1982"}, "popt.minimize"),
        ({"constraints": {"type": "eq", "fun": sum}}, "SLSQP"),
    ],
)
def test_bad_bounds_are_named(change, cause):
    with pytest.raises(ValueError, match=cause):
        popt.minimize(rosenbrock, START, **change)


def test_every_way_to_run_takes_bounds(tmp_path):
    expected = popt.minimize(rosenbrock, START, bounds=HALF, trace=tmp_path / "trace")
    trace = popt.trace.load(tmp_path / "trace")
    assert trace == expected.trace == popt.trace.replay(trace, reference=True)
    assert (trace.bounds[0, 1], popt.verify(trace, rosenbrock).kind) == (0.5, "same bits")

    run = popt.AskTell(START, bounds=HALF)
    while not run.done:
        run.tell(rosenbrock(run.ask()))
        run = pickle.loads(pickle.dumps(run))
    doubles = ctypes.POINTER(ctypes.c_double)
    compiled = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int, doubles, doubles, ctypes.c_void_p)
    for result in (
        run.result(),
        popt.multistart(rosenbrock, [START], bounds=HALF).best,
        popt.minimize(
            compiled(lambda n, x, g, data: rosenbrock(np.array(x[:n]))), START, bounds=HALF
        ),
    ):
        assert same_run(result, expected)
        assert result.active_mask.tolist() == [1, 0]


def test_from_fortran(fortran):
    x, f, g, w = np.array(START), np.zeros(1), np.zeros(2), np.full(2 * 43 // 2 + 240, np.nan)
    iopt, ropt, iw, info = (
        np.zeros(20, np.intc),
        np.zeros(10),
        np.zeros(100, np.intc),
        np.zeros(1, np.intc),
    )
    fortran.qnopts(50, True, 2, iopt, ropt)
    doubles, integer = ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int)

    @ctypes.CFUNCTYPE(None, integer, doubles, doubles, doubles, integer)
    def fcn(n, x, f, g, iflag):
        f[0], (g[0], g[1]) = rosenbrock_pair(np.array(x[:2]))

    def run(lower, length=w.size):
        upper = np.array([0.5, 1e308])
        fortran.qnbdrv(
            50, fcn, 2, x, f, g, np.full(2, lower), upper, iopt, ropt, iw, w, length, info
        )
        return info[0]

    assert (run(1.0), run(-1e308, w.size - 1), run(-1e308)) == (-7, -13, 3)
    assert x.tolist() == solve(rosenbrock_pair, START, HALF).x.tolist()


def test_differences_spend_nothing_on_variables_that_stay_pressed():
    def pair(x):
        f, g = rosenbrock_pair(x[:2])
        return f + 100 * sum(x[2:]), np.r_[g, np.full(len(x) - 2, 100.0)]

    x0, bounds = [*START, *[0.0] * 20], [(-5, 5)] * 2 + [(0, 1)] * 20
    result = solve(pair, x0, bounds, gradient=False)
    assert result.success
    assert result.x == pytest.approx([1, 1, *[0] * 20], abs=1e-4)
    assert result.jac[2:] == pytest.approx(100)
    assert result.nfev < 0.7 * solve(pair, x0, bounds, gradient=False, gtol=1e-300).nfev


def test_a_flat_direction_that_leaves_a_bound():
    for seed in range(100):
        random = np.random.default_rng(seed)
        a, b = random.normal(size=(2, 6)), random.normal(size=2)

        def pair(x, a=a, b=b):
            return 100 + np.sum((a @ x - b) ** 2), 2 * (a @ x - b) @ a

        result = solve(pair, np.zeros(6), [(0, np.inf)] * 6)
        assert result.success
        assert result.fun == pytest.approx(100 + scipy.optimize.nnls(a, b)[1] ** 2, abs=1e-7)


@pytest.mark.parametrize("constant", [0, 1, -1e3])
@pytest.mark.parametrize(
    "output", [lambda x: min(x[0], x[1]), lambda x: np.sqrt(x[0] * x[1])], ids=["least", "mean"]
)
def test_a_corner_from_which_variables_fall_only_together(output, constant):
    def fun(x):
        return constant + x[0] + x[1] - 3 * output(x) + output(x) * output(x)

    options = {"x0": [0, 0], "bounds": [(0, None)] * 2}
    result = popt.minimize(fun, **options)
    assert result.fun < constant - 0.2499 if result.success else "not smooth" in result.message
    assert same_run(popt.reference.minimize(fun, **options), result)


@pytest.mark.parametrize("unit", [1e-6, 1e-9])
def test_such_a_corner_in_unlike_units(unit):
    def fun(x):
        output = min(x[0], x[1] / unit)
        return 1 + x[0] + x[1] / unit - 3 * output + output * output

    result = popt.minimize(fun, [0, 0], bounds=[(0, None)] * 2)
    assert result.fun < 0.7501 or not result.success


@with_and_without
@pytest.mark.parametrize("constant", [0, 1e-9, 1])
@pytest.mark.parametrize("n", [1, 3])
def test_a_corner_where_terms_cancel_is_a_minimum(n, constant, gradient):
    def pair(x):
        return np.sum((x + 1) * (x + 1) - 1) + constant, 2 * (x + 1)

    result = solve(pair, np.zeros(n), [(0, np.inf)] * n, gradient)
    assert (result.success, *result.x) == (True, *[0] * n)


@pytest.mark.parametrize("constant", [0, 1])
def test_a_kink_on_a_bound_is_not_blamed_on_the_gradient(constant):
    def pair(x):
        across = np.sign(x[0] - x[1])
        return constant + abs(x[0] - x[1]) + x[0] / 2 - x[1] / 4, [across + 0.5, -across - 0.25]

    options = {"x0": [0, 0], "jac": True, "bounds": [(0, None)] * 2}
    result = popt.minimize(pair, **options)
    assert result.success or "not smooth" in result.message
    assert same_run(popt.reference.minimize(pair, **options), result)


@pytest.mark.parametrize("signs", [[-1], [-1, -1], [1, -1, 1]])
def test_a_wrong_slope_does_not_hold_a_variable_unseen(signs):
    def pair(x):
        return np.sum((x - 1) * (x - 1)), 2 * (x - 1) * signs

    options = {"x0": np.zeros(len(signs)), "jac": True, "bounds": [(0, None)] * len(signs)}
    result = popt.minimize(pair, **options)
    assert (result.success, "Check the gradient" in result.message) == (False, True)
    assert same_run(popt.reference.minimize(pair, **options), result)


@pytest.mark.parametrize("n", [1, 3])
@pytest.mark.parametrize("together", [True, False])
def test_roots_in_single_precision_stay_on_their_bounds(together, n):
    random, failures = np.random.default_rng(0), 0
    for _ in range(30):
        weights, x0 = random.uniform(0.1, 10, (2, n))

        def fun(x, weights=weights):
            roots = np.sqrt(np.sum(weights * x) if together else weights * x)
            return float(np.float32(1000 + np.sum(roots)))

        result = popt.minimize(fun, x0, bounds=[(0, None)] * n)
        failures += not (result.success and result.fun < 1000.001)
    assert failures <= 2


@pytest.mark.parametrize("midpoint", [2, 4, 6])
def test_a_plateau_beside_a_bound_does_not_hold_its_variable(midpoint):
    def hill(x):
        power = np.prod([x[0] / midpoint] * 12)
        miss = power / (1 + power) - 0.5
        return 3e6 + 100 * miss * miss

    result = popt.minimize(hill, [0.0], bounds=[(0, 500)])
    assert (result.success, *result.x) == pytest.approx((True, midpoint), abs=1e-3)


@pytest.mark.parametrize("constant", [0.0, 1.0, 1000.0])
def test_an_infinite_slope_on_a_bound_leaves_the_other_slopes_exact(constant):
    def pair(x):
        root = np.sqrt(x[0])
        misfit = x[1] - 1 + 10 * root
        return constant + root + misfit**2, np.array([(0.5 + 10 * misfit) / root, 2 * misfit])

    with np.errstate(all="ignore"):
        result = solve(pair, [0.0, 1.01], [(0, np.inf), (-9, 9)])
    assert result.success
    assert result.x == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("unit", [1e-3, 1, 1e3])
def test_a_precise_root_that_starts_on_its_bound_is_no_kink(unit):
    for price, best in np.random.default_rng(0).uniform(0.3, 3, (10, 2)):

        def cost(x, price=price, best=best):
            z = x[0] / unit
            return price * np.sqrt(z * np.sqrt(z)) + z + x[1] - 2 * best * np.sqrt(x[1])

        result = popt.minimize(cost, [0, 0], bounds=[(0, None)] * 2)
        assert (result.success, *result.x) == pytest.approx((True, 0, best * best), abs=1e-4)


@with_and_without
def test_a_narrow_valley_that_ends_on_bounds(gradient):
    """Off the floor, a slope shows only the side of it, and not whether its bound should hold."""
    failures = 0
    for seed in range(40):
        random = np.random.default_rng(seed)
        across = 1e4 * random.normal(size=4)
        best, presses = np.array([0, 1, 0.3, 0.6]), random.uniform(0, 1, 4) * [1, -1, 0, 0]

        def pair(x, across=across, best=best, presses=presses):
            d = x - best
            height = (across * d).sum()
            value = 1000 + height * height + (d * d + presses * d).sum()
            return value, 2 * height * across + 2 * d + presses

        result = solve(pair, random.uniform(0, 1, 4), [(0, 1)] * 4, gradient)
        assert not result.success or result.fun < 1000 + 1e-7
        failures += not result.success
    assert failures <= 1


@with_and_without
def test_cancellation_that_grows_towards_a_bound(gradient):
    """F errs as 1/x and its slope as 1/x**2, like a negative binomial in its dispersion."""
    failures = 0
    for seed in range(40):
        random = np.random.default_rng(seed)

        def pair(x, random=random):
            errors, away = random.uniform(-2e-13, 2e-13, 2) / x[1], x[0] - 1
            value = 185 + 100 * away * away + x[1] * (20 + 150 * x[1]) + errors[0]
            return value, [200 * away, 20 + 300 * x[1] + errors[1] / x[1]]

        result = solve(pair, random.uniform(0.1, 2, 2), [(None, None), (1e-8, None)], gradient)
        assert not result.success or result.fun == pytest.approx(185, abs=1e-3)
        failures += not result.success
    assert failures <= 5  # One run in twenty still fails.


def test_noisy_mixture_weights_of_which_many_end_at_zero():
    failures = 0
    for seed in range(40):
        random = np.random.default_rng(seed)
        data = random.choice([-1.5, 1.0], 60) + random.normal(size=60)
        densities = np.exp(-np.square(data[:, None] - np.linspace(-3, 3, 10)) / 2)

        def noisy(weights, random=random, densities=densities):
            mixed = (densities * weights).sum(1)
            return weights.sum() - np.log(mixed).mean() + 1e-6 * random.normal()

        with np.errstate(divide="ignore"):
            failures += not popt.minimize(noisy, np.full(10, 0.1), bounds=[(0, None)] * 10).success
    assert failures <= 5


@with_and_without
def test_a_slope_that_is_only_rounding_does_not_hold_a_variable_on_its_margin(gradient):
    ends = []
    for weight in np.linspace(1, 2, 30):

        def pair(x, weight=weight):
            t = x[0]
            root = np.sqrt(1 + weight * t)
            slope = (weight * t / (2 * root) - (root - 1)) / (t * t)
            return 8 * (root - 1) / t + 4 * t * t, np.array([8 * slope + 8 * t])

        result = solve(pair, [1], [(1e-9, 20)], gradient)
        ends += [result.x[0]] if result.success else []
    assert (len(ends) >= 24, min(ends) > 0.05) == (True, True)
