"""Walls: places beyond which F is not finite, or is a huge penalty."""

import numpy as np
import pytest
from support import random_spd, same_run

import popt

OUTSIDE = [np.inf, np.nan, 1e10]


def walled(x, matrix, best, outside):
    """A bowl that holds only for positive x."""
    if x.min() <= 0:
        return outside, np.zeros(x.size)
    slopes = (matrix * (x - best)).sum(1)
    return 1 + ((x - best) * slopes).sum(), 2 * slopes


def solved(x0, gradient, *args):
    fun = walled if gradient else lambda x, *args: walled(x, *args)[0]
    return popt.minimize(fun, x0, args, jac=gradient)


@pytest.mark.parametrize("gradient", [True, False])
@pytest.mark.parametrize("outside", OUTSIDE)
def test_a_run_finds_the_way_round_a_wall(outside, gradient):
    misses = 0
    for seed in range(30):
        random = np.random.default_rng(seed)
        best, x0 = np.square(random.uniform(0.1, 3, (2, 4)))
        result = solved(x0, gradient, random_spd(random, 4, 1e3), best, outside)
        misses += not (result.success and result.fun < 1 + 1e-9)
    assert misses <= 1


@pytest.mark.parametrize("outside", OUTSIDE)
def test_a_least_value_against_the_wall_is_blamed_on_the_wall(outside):
    result = solved([1, 3], True, np.array([[2, 1], [1, 2]]), [-1, 2], outside)
    assert (result.status, result.x[0]) == pytest.approx((7, 0), abs=1e-6)
    assert "Give bounds" in result.message


def test_steepest_descent_leads_along_a_wall():
    def pair(x):
        if x[1] < -700:
            return np.nan, np.zeros(2)
        tail = 1 / (1 + x[1] * x[1])
        away = x[0] / 1e4 - 1
        return 2 + away * away + tail**8, [2e-4 * away, -16 * x[1] * tail**9]

    for start in np.linspace(-0.9, -0.1, 9):
        result = popt.minimize(pair, [0.1, start], jac=True)
        assert result.fun == pytest.approx(2)


def test_probes_that_all_meet_a_wall_do_not_show_a_flat_minimum():
    for seed in range(50):
        random = np.random.default_rng(seed)
        rows, best = random.normal(size=(3, 3)), random.uniform(0.5, 2, 3)

        def penalized(x, rows=rows, best=best):
            return 1 + np.sum(np.square((rows * (x - best)).sum(1))) if x.min() > 0 else 1e20

        result = popt.minimize(penalized, [1e-100, 1, 1], maxfev=3000)
        assert result.fun < 1 + 1e-6 or not result.success, seed


@pytest.mark.parametrize("bounds", [None, [(0, None)] * 2, [(1, 20)] * 2])
def test_a_start_on_a_constant_penalty_is_no_success(bounds):
    def fun(x):
        return np.sum((x - 9) * (x - 9)) if min(x) > 7 else 1e10

    result = popt.minimize(fun, [1, 2], bounds=bounds)
    assert (result.status, "penalty" in result.message) == (8, True)
    assert same_run(result, popt.reference.minimize(fun, [1, 2], bounds=bounds))


def test_a_wall_just_inside_a_bound_refutes_no_gain():
    """The probes turn inwards there, and the way down that they show leads into the wall."""
    for seed in range(8):
        random = np.random.default_rng(seed)
        slope, best = random.uniform(1, 30, 2)

        def fun(x, slope=slope, best=best):
            value = 1 + slope * x[0] * (1 + x[0]) + (x[1] - best) * (x[1] - best)
            return value if x[0] > 1e-12 else np.nan

        x0, options = random.uniform(0.2, 2, 2), {"bounds": [(0, None)] * 2, "maxfev": 2000}
        result = popt.minimize(fun, x0, **options)
        assert result.fun < 1 + 1e-6 or not result.success, seed
        assert same_run(result, popt.reference.minimize(fun, x0, **options))
