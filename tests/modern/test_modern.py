"""The modern preset: it arrives, and ``success`` can be trusted."""

import numpy as np
import pytest
from scipy.special import expit
from support import METHODS, START, random_spd, rosenbrock, rosenbrock_gradient, rosenbrock_pair

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@pytest.fixture(params=[(m, g) for m in ("popt49", "popt50") for g in (True, False)], ids=str)
def solve(request):
    method, gradient = request.param

    def solver(pair, x0, **options):
        fun = pair if gradient else lambda x: pair(x)[0]
        return popt.minimize(fun, x0, jac=gradient, method=method, **options)

    return solver


@pytest.mark.parametrize("number", [1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 18])
def test_the_papers_smooth_problems(solve, number):
    p = popt.problems.get(number)
    result = solve(p.fun_and_jac, p.x0)
    assert result.success
    assert result.fun < 1e-14 or result.fun == pytest.approx(5.65565e-3)


@pytest.mark.parametrize("from_zero", [False, True])
@pytest.mark.parametrize("units", [(1e-7, 1e6), (1e6, 1e-7), (1e9, 1e9), (1e-9, 1e-9)])
def test_the_units_of_x(solve, units, from_zero):
    def pair(x):
        return rosenbrock(x / units), rosenbrock_gradient(x / units) / units

    result = solve(pair, np.multiply(START, units) * (not from_zero))
    assert result.success
    assert result.x / units == pytest.approx([1, 1], abs=1e-5)


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_extreme_units_of_f(solve, scale):
    result = solve(lambda x: (scale * rosenbrock(x), scale * rosenbrock_gradient(x)), START)
    assert (result.success, *result.x) == pytest.approx((True, 1, 1), abs=1e-6)


@pytest.mark.parametrize("x0", [(1e-12, 1.0), (1e-12, 1e-12), (1e3, 1e3), (1.0, 1.0)])
def test_a_start_that_misleads_about_the_units(solve, x0):
    result = solve(rosenbrock_pair, x0)
    assert (result.success, *result.x) == pytest.approx((True, 1, 1), abs=1e-6)


def test_a_valley_too_narrow_for_steepest_descent(solve):
    result = solve(rosenbrock_pair, [1e6, 1e6], maxiter=10_000)
    assert result.x == pytest.approx([1, 1], abs=1e-5) or not result.success


def test_large_offsets(solve):
    in_x = solve(lambda x: rosenbrock_pair(x - 1e6), np.add(START, 1e6))
    assert (in_x.success, *in_x.x - 1e6) == pytest.approx((True, 1, 1), abs=1e-3)
    in_f = solve(lambda x: (rosenbrock(x) + 1e6, rosenbrock_gradient(x)), START)
    assert (in_f.success, *in_f.x) == pytest.approx((True, 1, 1), abs=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_badly_scaled_logistic_regression_and_a_second_run_from_its_end(solve, seed):
    random = np.random.default_rng(seed)
    units = 10 ** random.uniform(-3, 3, 8)
    a = random.normal(size=(300, 8)) * units
    y = random.random(300) < expit(a @ (0.5 / units))

    def pair(w):
        return np.logaddexp(0, a @ w).sum() - y @ (a @ w), a.T @ (expit(a @ w) - y)

    first = solve(pair, np.zeros(8))
    for result in (first, solve(pair, first.x)):
        assert result.success
        assert np.abs(pair(result.x)[1] / units).max() < 1e-3


@pytest.mark.parametrize("seed", range(20))
def test_a_minimum_of_zero_that_cancellation_blurs(solve, seed):
    random = np.random.default_rng(seed)
    a, c = random_spd(random, 4, 100.0), random.normal(size=4)

    def pair(x):
        return x @ a @ x - 2 * x @ a @ c + c @ a @ c, 2 * (a @ x - a @ c)

    first = solve(pair, random.normal(size=4))
    for result in (first, solve(pair, first.x)):
        assert result.success
        assert result.x == pytest.approx(c, abs=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_a_flat_minimum_above_zero(solve, seed):
    x0 = np.random.default_rng(seed).normal(size=6)
    result = solve(lambda x: (np.sum((x - 1) ** 4) + 100, 4 * (x - 1) ** 3), x0)
    assert (result.success, result.fun) == pytest.approx((True, 100), abs=1e-9)


def test_the_bias_of_long_differences_does_not_spoil_short_ones():
    """At a quartic's minimum, some steps are cut and others are not."""
    for seed in range(300):
        x0 = np.random.default_rng(seed).uniform(-2, 2, 6)
        assert popt.minimize(lambda x: np.square(np.square(x - 1)).sum() + 100, x0).success, seed


def test_a_variable_that_f_ignores(solve):
    result = solve(lambda x: (1e10 * ((x[0] - 2) ** 2 + 1), [2e10 * (x[0] - 2), 0]), [0, 0])
    assert (result.success, *result.x) == pytest.approx((True, 2, 0))


def test_a_jump_is_not_taken_for_noise(solve):
    assert not solve(lambda x: (x @ x + 10 * (x[0] < 1), 2 * x), [3.0]).success


def test_a_slightly_wrong_gradient_is_no_success():
    result = popt.minimize(rosenbrock, START, jac=lambda x: rosenbrock_gradient(x) - [0.5, 0])
    assert not result.success


def test_one_variable_needs_no_restart():
    """There u and v are always parallel, which restarts the 1982 rules at random."""
    result = popt.minimize(lambda x: (np.cosh(x[0]), np.sinh(x)), [3.0], jac=True, trace=True)
    assert [reason for it in result.trace for reason in it.restarts] == ["start"]
    assert result.x == pytest.approx([0], abs=1e-7)


@pytest.mark.parametrize("method", METHODS)
def test_a_warm_start_from_the_true_matrix_takes_one_step(method):
    random = np.random.default_rng(0)
    a = random_spd(random, 9, 1e4)
    result = popt.minimize(
        lambda x: (x @ a @ x / 2, a @ x), random.normal(size=9), jac=True, method=method,
        hess_inv0=np.linalg.inv(a), maxiter=1,
    )  # fmt: skip
    assert result.x == pytest.approx(np.zeros(9), abs=1e-10)
    assert result.hess_inv == pytest.approx(np.linalg.inv(a))


def test_a_preset_is_only_its_options():
    modern = popt.minimize(rosenbrock, START, trace=True).trace
    options = {k: v for k, v in modern.options.items() if k not in ("method", "has_gradient")}
    assert popt.popt49(rosenbrock, START, trace=True, **options).trace == modern
