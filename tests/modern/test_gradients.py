"""A supplied gradient that is inexact, or wrong."""

import numpy as np
import pytest
from support import START, in_both, random_spd, rosenbrock, same_run

import popt


def printed_bowl(seed):
    """Return a bowl's height above its minimum, that printed to 7 decimals, and its gradient."""
    random = np.random.default_rng(seed)
    matrix, centre = random_spd(random, 4, 10), random.normal(size=4)

    def gradient(x):
        return (matrix * (x - centre)).sum(1)

    def height(x):
        return np.sum((x - centre) * gradient(x)) / 2

    return height, lambda x: round(float(height(x)) + 0.37, 7), gradient


@pytest.mark.parametrize("seed", range(20))
def test_a_slight_bias_does_not_hide_in_the_rounding_of_f(seed):
    height, printed, gradient = printed_bowl(seed)
    result = popt.minimize(printed, np.zeros(4), jac=lambda x: gradient(x) + 3e-3)
    assert (result.success, height(result.x) < 1e-6) == (True, True)
    assert "inexact" in result.checks["gradient"]


def test_a_bias_shows_on_a_probe_that_rounding_has_made_long():
    for centre in np.linspace(1, 2, 20):

        def pair(x, centre=centre):
            return round(0.37 + (x[0] - centre) * (x[0] - centre) / 2, 5), x - centre + 0.03

        result = popt.minimize(pair, [-3], jac=True)
        assert (result.success, result.fun < 0.3701) == (True, True)


def test_a_gradient_that_is_wrong_far_beyond_the_rounding_of_f():
    _, printed, gradient = printed_bowl(0)
    result = popt.minimize(printed, np.zeros(4), jac=lambda x: gradient(x) + 1)
    assert (result.success, "Check the gradient" in result.message) == (False, True)


def test_differences_finish_for_an_inexact_gradient():
    def forward(x):
        return [(rosenbrock(x + step) - rosenbrock(x)) / 1e-6 for step in 1e-6 * np.eye(2)]

    result = popt.minimize(rosenbrock, START, jac=forward)
    assert (result.success, *result.x) == pytest.approx((True, 1, 1), abs=1e-6)
    assert "inexact" in result.checks["gradient"]
    assert same_run(result, popt.reference.minimize(rosenbrock, START, jac=forward))


def test_a_gradient_that_vanishes_short_of_the_minimum():
    result = popt.minimize(lambda x: (x[0] - 2) ** 2, [0], jac=lambda x: 2 * (x - 1))
    assert (result.success, "Check the gradient" in result.message) == (False, True)


def test_a_constant_f_whose_gradient_is_only_rounding():
    def pair(x):
        return -50.0, 1e-13 * (1e9 * x[::-1] * x % 2.3 - 1) / max(abs(x))

    x0 = np.linspace(0.3, 1.4, 16)
    result = popt.minimize(pair, x0, jac=True)
    assert (result.success, "flat" in result.checks["curvature"]) == (True, True)
    assert same_run(result, popt.reference.minimize(pair, x0, jac=True))


def test_a_kink_is_named_though_every_probe_looks_away_from_it():
    for seed in range(60):
        target = np.random.default_rng(seed).uniform(-2, 2, 3)

        def lasso(x, target=target):
            return np.sum(abs(x) + (x - target) * (x - target)), np.sign(x) + 2 * (x - target)

        result = popt.minimize(lasso, np.ones(3), jac=True)
        assert result.success or "kink" in result.message


def test_a_slope_that_printed_digits_hide_is_no_plateau():
    def pair(x):
        share = x[0] / 1e7 - 1
        return round(1 + share * share, 3), [2e-7 * share]

    result = popt.minimize(pair, [0.5], jac=True)
    assert not result.success or result.fun < 1.01


def test_the_last_stair_before_a_plateau_is_no_kink():
    """A separated logit in float32. Its slope still shows where its values no longer change."""

    def pair(x):
        odds = np.exp(-x[0])
        return float(np.float32(50 + np.log1p(odds))), np.array([-odds / (1 + odds)])

    for start in np.linspace(-3, 3, 20):
        result = in_both(pair, [start], True)
        assert (result.success, result.fun) == (True, pytest.approx(50, abs=1e-5))


def test_slight_noise_in_a_gradient_is_not_wrong_far_out_on_a_plateau():
    for seed in range(20):
        random = np.random.default_rng(seed)

        def pair(x, random=random):
            share, errors = 1 / (1 + x[0] * x[0]), 1e-5 * random.normal(size=2)
            return share + errors[0], errors[1] - 2 * x * (share * share)

        result = popt.minimize(pair, [1], jac=True)
        assert (result.success, result.fun < 2e-4) == (True, True)


@pytest.mark.filterwarnings("ignore:overflow")
def test_differences_that_take_over_can_follow_a_slanted_plateau():
    for seed in range(30):

        def run(minimize, seed=seed):
            random = np.random.default_rng(seed)

            def pair(x):
                tail, across = np.exp(-x[0] - 2 * x[1]), 2 * x[0] - x[1]
                errors, g = 1e-6 * random.normal(size=3), [4 * across - tail, -2 * (across + tail)]
                return tail + across * across + errors[0], g + errors[1:]

            return minimize(pair, [1, 0], jac=True)

        result = run(popt.minimize)
        assert (result.success, result.fun < 2e-5) == (True, True)
        assert same_run(result, run(popt.reference.minimize))
