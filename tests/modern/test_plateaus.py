"""Plateaus: success on one that is the least, and the way back from one that is not."""

import numpy as np
import pytest
from plateaus import expit, log_variance, slanted_plateau

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
with_and_without = pytest.mark.parametrize("gradient", [True, False])


def test_the_tails_of_exponentials_are_no_kink():
    for seed in range(10):
        random = np.random.default_rng(seed)
        margins = random.normal(size=(30, 8)) + 1.5

        def separated_logit(x, margins=margins):
            t = (margins * x).sum(1)
            return np.logaddexp(0, -t).sum() - 30, -(expit(-t)[:, None] * margins).sum(0)

        result = popt.minimize(separated_logit, np.zeros(8), jac=True)
        assert (result.success, result.fun, result.nfev < 300) == pytest.approx((True, -30, True))


def test_a_plateau_beside_a_hump_is_no_kink():
    for x0 in np.linspace(1, 6, 40):
        result = popt.minimize(lambda x: 1 + np.exp(-x @ x), [x0])
        assert (result.success, result.fun) == pytest.approx((True, 1))


def test_a_plateau_is_not_stepped_over():
    result = popt.minimize(lambda x: 2 + (x[0] - 1) ** 2 + expit(x[1]) + expit(-x[2]), [0, 0, 2])
    assert (result.success, result.fun) == pytest.approx((True, 2), abs=1e-9)
    assert (np.abs(result.jac).max() < 1e-5, "plateau" in result.checks["curvature"]) == (
        True,
        True,
    )


@pytest.mark.parametrize(
    ("pair", "x0"),
    [
        *((lambda x: (1 + np.exp(-x @ x), -2 * x * np.exp(-x @ x)), x0) for x0 in range(6, 30)),
        (lambda x: (1, [1e-16]), 0),
    ],
)
def test_a_start_on_a_plateau(pair, x0):
    result = popt.minimize(pair, [x0], jac=True)
    assert (result.success, result.fun) == pytest.approx((True, 1))


@with_and_without
@pytest.mark.parametrize("x0", [-200, -60, *range(4, 40, 6)])
def test_a_dip_at_the_edge_of_a_plateau_is_found(x0, gradient):
    fun = log_variance if gradient else lambda x: log_variance(x)[0]
    result = popt.minimize(fun, [x0], jac=gradient)
    assert (result.success, result.fun) == pytest.approx((True, 500), abs=1e-6)


@with_and_without
@pytest.mark.parametrize("x0", [(-100, -101), (-30, -40), (12, 9), (20, 17)])
def test_a_plateau_may_lie_along_no_single_variable(x0, gradient):
    fun = slanted_plateau if gradient else lambda x: slanted_plateau(x)[0]
    result = popt.minimize(fun, x0, jac=gradient)
    assert (result.success, result.fun) == pytest.approx((True, 500), abs=1e-6)


@pytest.mark.parametrize("unit", [1e2, 1e4, 1e6])
def test_a_deviation_at_zero_keeps_the_size_of_its_start(unit):
    def printed_deviance(x):  # It is least at one unit, and its slope at 0 is 0.
        variance = 1 + (x[0] / unit) ** 2
        slope = 2 * x[0] / unit**2 * (variance - 2) / variance**2
        other = x[1] / unit - 1
        value = 700 + np.log(variance) + 2 / variance + other * other
        return round(value, 4), [slope, 2 * other / unit]

    result = popt.minimize(printed_deviance, [0, 5 * unit], jac=True, bounds=[(0, None)] * 2)
    assert (result.success, result.fun) == pytest.approx((True, 701 + np.log(2)), abs=1e-3)


def test_the_edge_of_a_plateau_may_be_as_far_as_the_start_was():
    def pair(x):  # The dip is at x[0] = 5000.
        value, (slope,) = log_variance([(x[0] - 5000) / 10])
        return value + (x[1] / 1e4 - 1) ** 2, [slope / 10, 2e-4 * (x[1] / 1e4 - 1)]

    result = popt.minimize(pair, [100, 2e4], jac=True)
    assert (result.success, result.fun) == pytest.approx((True, 500), abs=1e-6)


def test_a_printed_saddle_in_a_corner_is_no_minimum():
    def printed_deviance(x):  # Its slope at 0 is 0.
        variances = 1 + (x / 400) ** 2
        slopes = 2 * x / 400**2 * (variances - 2) / variances**2
        return round(250 + np.sum(np.log(variances) + 2 / variances), 4), slopes

    bounds = [(0, None), (0, None), (400, 400)]
    result = popt.minimize(printed_deviance, [0, 0, 400], jac=True, bounds=bounds)
    assert (result.success, result.fun) == pytest.approx((True, 253 + 3 * np.log(2)), abs=1e-3)


def test_a_lead_does_not_carry_x_along_a_flat_direction():
    def pair(x):  # Beyond the hump, F falls by less than the tolerance in all.
        hump, tail = np.exp(-x[0] * x[0]), 1 / np.sqrt(np.hypot(1, x[0]))
        return 1 + 1e-3 * hump + 1e-12 * tail, -x * (2e-3 * hump + 5e-13 * tail**5)

    result = popt.minimize(pair, [0.0], jac=True)
    assert (result.success, 4 < abs(result.x[0]) < 100) == (True, True)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("x0", [(130, -70), (-45, 110), (300, -250)])
def test_an_edge_just_behind_a_flat_probe_is_found(x0, side):
    def pair(x):
        across, along = np.tanh(x[0] + x[1]), x[0] - x[1] - (x0[0] - x0[1]) * side
        slope = 2 * (across - 0.5 * side) * (1 - across * across)
        return (across - 0.5 * side) ** 2 + along**2, [slope + 2 * along, slope - 2 * along]

    result = popt.minimize(pair, np.multiply(side, x0), jac=True)
    assert (result.success, result.fun) == pytest.approx((True, 0), abs=1e-9)


@with_and_without
@pytest.mark.parametrize("unit", [1e-3, 1e-4, 1e-5])
@pytest.mark.parametrize("start", [45, 80, 300])
def test_a_plateau_in_small_units_has_an_edge_too(start, unit, gradient):
    def pair(x):
        share = expit(x[0] / unit)
        slope = 2 * (share - 0.6) * share * expit(-x[0] / unit) / unit
        return 1 + (share - 0.6) ** 2 + (x[1] - 1) ** 2, [slope, 2 * (x[1] - 1)]

    fun = pair if gradient else lambda x: pair(x)[0]
    result = popt.minimize(fun, [start * unit, 0], jac=gradient)
    assert (result.success, result.fun) == pytest.approx((True, 1), abs=1e-9)


def test_the_edge_of_a_printed_plateau_is_not_noise():
    missed = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        units, targets = random.uniform(1e-3, 1e-2, 2), random.uniform(-0.8, 0.8, 2)

        def excess(x, units=units, targets=targets):
            z = x / units
            return np.sum(np.square(z / np.sqrt(np.sqrt(1 + np.square(z * z))) - targets))

        x0 = units * random.uniform(-30, 30, 2)
        result = popt.minimize(lambda x, e=excess: float(f"{1 + e(x):.5e}"), x0)
        missed += not (result.success and excess(result.x) < 1e-4)
    assert missed <= 2


def soft_step(z):
    """Rise from -1 to 1, and be level in every digit beyond 100."""
    fourth = (z * z) * (z * z)
    return z / np.sqrt(np.sqrt(np.sqrt(1 + fourth * fourth)))


def test_a_variable_whose_difference_sees_no_bend_is_moved_far():
    false = 0
    for seed in range(200):
        random = np.random.default_rng(seed)
        units, targets = random.uniform([1e-3, 1, 1], [1e-2, 9, 900]), random.uniform(-0.8, 0.8, 3)

        def excess(x, units=units, targets=targets):
            return np.sum(np.square(soft_step(x / units) - targets))

        x0 = units * random.uniform(-12, 12, 3)
        result = popt.minimize(lambda x, e=excess: float(f"{1 + e(x):.5e}"), x0)
        false += result.success and excess(result.x) > 1e-4
    assert false <= 2  # Over many more seeds, about one run in 800 is false.


def test_an_edge_is_found_from_a_trillion_units_away():
    def pair(x):
        z = 1e5 * x[0]
        misfit, eighth = soft_step(z) + 0.9, np.square(np.square(z * z))
        return 1 + misfit * misfit, [2e5 * misfit * (1 + eighth) ** -1.125]

    for x0 in np.linspace(-1e7, -2e7, 5):
        result = popt.minimize(pair, [x0], jac=True)
        assert (result.success, result.fun) == pytest.approx((True, 1), abs=1e-9)


@pytest.mark.parametrize("unit", [1e5, 3e5, 1e6])
def test_a_supplied_slope_is_followed_until_half_precision_shows_it(unit):
    def pair(x):
        a, b = x[0] / unit - 0.5, 1e4 * x[1] - 1
        value = 0.5 + a * a + a * b + b * b
        return float(np.float16(value)), [(2 * a + b) / unit, 1e4 * (a + 2 * b)]

    for start in np.linspace(2e-4, 3e-4, 8):
        result = popt.minimize(pair, [0, start], jac=True)
        assert (result.success, result.fun) == pytest.approx((True, 0.5), abs=0.005)


@with_and_without
def test_a_precise_plateau_is_seldom_left_far_enough_to_overflow(gradient):
    def pair(x, sizes):
        sizes.append(np.abs(x).max())
        tails = expit(x[1]) + expit(-x[2])
        slopes = expit(x[1:]) * expit(-x[1:]) * [1, -1]
        return 2 + (x[0] - 1) ** 2 + tails, np.r_[2 * (x[0] - 1), slopes]

    overflows = 0
    for x0 in np.random.default_rng(0).normal(size=(400, 3)):
        fun, sizes = pair if gradient else lambda x, sizes: pair(x, sizes)[0], []
        assert popt.minimize(fun, x0, args=(sizes,), jac=gradient).success
        overflows += max(sizes) > 709
    assert overflows <= 40


@pytest.mark.parametrize("seed", range(12))
def test_rounding_far_out_on_a_plateau_is_no_dip(seed):
    # A logit in which one group has only successes. Its two sums grow with x[1], and cancel.
    random = np.random.default_rng(seed)
    group = np.arange(40) < 6
    seen, rows = group | (random.random(40) < 0.5), np.c_[np.ones(40), 3.0 * group]

    def fun(x):
        return np.sum(np.logaddexp(0, rows @ x)) - seen @ (rows @ x)

    result, share = popt.minimize(fun, [0, 0]), seen[~group].mean()
    assert (result.success, result.x[1] < 1e4) == (True, True)
    assert result.x[0] == pytest.approx(np.log(share / (1 - share)), abs=1e-4)


def test_a_lower_value_at_the_end_of_a_probe_is_not_ignored():
    # The first step leaps far out on x[0]'s plateau. A long probe lands in the dip, and turns back.
    units, targets = np.array([1.6e-6, 5.9e5]), np.array([0.68, 0.535])

    def pair(x):
        share = expit(x / units)
        slopes = 2 * (share - targets) * share * expit(-x / units) / units
        return 1 + np.sum((share - targets) ** 2), slopes

    for start in np.linspace(1, 1.1, 10):
        result = popt.minimize(pair, start * np.array([-1.2e-5, 1.75e6]), jac=True)
        assert (result.success, result.fun) == pytest.approx((True, 1))


def test_a_far_dip_that_is_clear_of_the_noise_is_no_rounding():
    """A deviation starts on its bound, and F dips by only 200 times its noise."""
    random, false = np.random.default_rng(0), 0
    for unit in np.geomspace(100, 10000, 100):

        def noisy(x, unit=unit):
            total = 1 + (x[0] / unit) * (x[0] / unit)
            dip = np.log(total / 1.02) + 1.02 / total - 1
            return 50 + dip + (x[1] - 1) * (x[1] - 1) + 1e-6 * random.normal()

        result = popt.minimize(noisy, [0, 0], bounds=[(0, None)] * 2)
        false += result.success and result.x[0] < 0.1 * unit
    assert false <= 8


def test_a_noisy_f_that_saturates_is_no_kink():
    """F sinks as 1 / x, so a probe of many times the size of x meets a sharp corner near 0."""
    failures = 0
    for seed in range(60):
        random = np.random.default_rng(seed)

        def fun(x, random=random):
            share = x[0] / (x[0] + x[1]) - 0.3
            return 1 + 100 * share * share + 1 / (1 + x[0] + x[1]) + random.uniform(-1e-6, 1e-6)

        result = popt.minimize(fun, [1, 2], bounds=[(1e-8, None)] * 2)
        assert result.fun < 1 + 3e-5
        failures += not result.success
    assert failures <= 9


def test_a_stretch_that_jumps_over_the_minimum_is_taken_back():
    """F is concave at the start, so the search goes ten times as far, onto the other plateau."""
    for start in np.linspace(-2.5, -1.5, 10):
        steps = []

        def fun(x):
            share = x[0] * abs(x[0]) / (1 + x[0] * x[0]) - 0.5
            return share * share

        popt.minimize(fun, [start], callback=steps.append)
        assert 0 < steps[0][0] < 5


@pytest.mark.parametrize(("gradient", "starts"), [(True, (5, 20)), (False, (-2.5, -2))])
def test_loud_noise_does_not_hide_the_dip_at_the_edge_of_a_plateau(gradient, starts):
    """The dip is 30 to 40 times the noise, which a supplied gradient has too."""
    wrong = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        target, start = random.uniform(0.56, 0.62), random.uniform(*starts)

        def pair(x, random=random, target=target):
            share, errors = np.tanh(x[0]), 0.005 * random.normal(size=2)
            slope = 2 * (share - target) * (1 - share * share)
            return (share - target) * (share - target) + errors[0], slope + errors[1:]

        fun = pair if gradient else lambda x, pair=pair: pair(x)[0]
        result = popt.minimize(fun, [start], jac=gradient)
        wrong += result.success and abs(np.tanh(result.x[0]) - target) > 0.25
    assert wrong <= 6


def test_a_well_whose_tails_are_lost_in_noise_is_found_along_a_flat_probe():
    missed = 0
    for seed in range(30):
        random = np.random.default_rng(seed)
        centre = random.uniform(6, 10)

        def pair(x, random=random, centre=centre):
            along, across = (x[0] + x[1]) / 2 - centre, x[0] - x[1]
            bell = np.exp(-along * along / 2)
            g = along * bell / 2 + 2 * across * np.array([1, -1])
            return across * across - bell + 1e-3 * random.normal(), g

        missed += popt.minimize(pair, [2 * centre, 2 * centre + 1], jac=True).fun > -0.99
    assert missed <= 3
