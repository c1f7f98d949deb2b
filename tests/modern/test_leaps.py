"""A long move to a low value is believed only if F really falls to it."""

import math

import numpy as np
import pytest
from support import same_run

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
with_and_without = pytest.mark.parametrize("gradient", [True, False])


def cancelling(x):
    """Return an F that sinks to 100 as x[1] grows, and its gradient. Far out it is rounding."""
    growth = base = 1 + x[1] / 64
    for _ in range(6):
        growth *= growth
    ks = (3 + growth) * np.linspace(1, 2, 10)
    roots = np.sqrt(ks * ks - 2 * ks)
    slope = 10 * math.fsum((1 - (ks - 1) / roots) * ks) * (growth / (3 + growth)) / base
    return (x[0] - 1) * (x[0] - 1) + 10 * math.fsum(ks - roots), np.array([2 * (x[0] - 1), slope])


@with_and_without
def test_a_run_stops_before_the_terms_of_f_cancel(gradient):
    """Without a gradient about 3% of all starts still end in the rounding, so two may here."""
    fun = cancelling if gradient else lambda x: cancelling(x)[0]
    successes = warnings = misses = 0
    for start in np.linspace(-2, 2, 20):
        result = popt.minimize(fun, [start, 0.5 - start], jac=gradient)
        assert same_run(result, popt.reference.minimize(fun, [start, 0.5 - start], jac=gradient))
        misses += result.fun != pytest.approx(100, abs=1e-4)
        successes += result.success
        warnings += "further out" in result.checks.get("gain", "")
    assert misses <= (0 if gradient else 2)
    assert (successes >= 17, warnings >= 10) == (True, True)


@with_and_without
def test_a_real_jump_down_from_a_penalty_is_taken(gradient):
    def pair(x):
        square = np.sum((x - [1, 2]) * (x - [1, 2]) * [1, 7])
        return square + 1e6 * math.floor(math.sqrt(square) / 3), 2 * (x - [1, 2]) * [1, 7]

    fun = pair if gradient else lambda x: pair(x)[0]
    for start in np.linspace(-20, 20, 9):
        result = popt.minimize(fun, [start, 9], jac=gradient)
        assert (result.success, *result.x) == pytest.approx((True, 1, 2), abs=1e-5)
        assert same_run(result, popt.reference.minimize(fun, [start, 9], jac=gradient))


def test_a_steep_and_rugged_descent_is_no_noise():
    """Each clipped rate that turns positive lowers F at once, which no slope promises."""
    for seed in range(100):
        random = np.random.default_rng(seed)
        design = np.c_[np.ones(60), random.uniform(-2, 2, (60, 2))]

        def pair(x, design=design):
            rates = (design * x).sum(1)
            clipped = np.maximum(rates, 1e-20)
            slopes = rates / 8 - np.where(rates > 1e-20, 8 / clipped, 0)
            return np.mean(rates * rates / 16 - 8 * np.log(clipped)), (design.T * slopes).mean(1)

        result = popt.minimize(pair, [1, *random.uniform(-3, 3, 2)], jac=True)
        assert (result.success, *result.x) == pytest.approx((True, 8, 0, 0), abs=1e-4)


def test_a_leap_over_many_periods_is_no_noise():
    """From its start on a plateau, the only way down is far off, where F has many ripples."""

    def fun(x):
        phase = x[0] % 1.73e-4 / 1.73e-4
        ripple = 16 * (phase * (1 - phase)) * (phase * (1 - phase))
        return 2 - min(max(abs(x[0]) - 0.3, 0), 0.1) * 10 * ripple

    for start in np.linspace(-0.2, 0.2, 21):
        assert popt.minimize(fun, [start]).fun < 1.99
