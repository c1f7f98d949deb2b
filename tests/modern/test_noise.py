"""Success only on evidence, where F has random noise."""

import math

import numpy as np
import pytest
from support import figure, same_run

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
with_and_without = pytest.mark.parametrize("gradient", [True, False])


def test_noise_on_a_periodic_function():
    def waves(x):
        return np.cos(x[0]) * np.cos(x[1]) + np.sin(x[0] - x[1]) / 2

    least, successes = -0.5 - 0.5**0.5, 0
    for seed in range(100):
        random = np.random.default_rng(seed)
        result = popt.minimize(lambda x, r=random: waves(x) + 0.02 * r.normal(), [1, 0.5])
        assert waves(result.x) < least + 0.2 or not result.success, seed
        successes += result.success
    assert successes >= 90


def test_noise_does_not_hide_a_slope_in_large_units():
    random = np.random.default_rng(0)
    for units in 10 ** random.uniform(3, 6, (10, 2)):
        result = popt.minimize(
            lambda x, u=units: 1 + np.sum((x / u - 1) ** 2) + 1e-4 * random.normal(), [0, 0]
        )
        assert (result.success, result.fun < 1.01) == (True, True)


def test_a_slope_that_is_only_noise_holds_no_deviation_at_zero():
    for seed in range(60):
        random = np.random.default_rng(seed)

        def deviance(x, random=random):
            variance = 1 + (x[0] * 1e4) ** 2
            return 500 + np.log(variance) + 2 / variance + x[1] ** 2 + 1e-9 * random.normal()

        result = popt.minimize(deviance, [0, 1], bounds=[(0, None), (None, None)])
        assert result.fun < 501.7, seed


@pytest.mark.parametrize("n", [1, 2])
def test_noise_does_not_hold_a_start_on_its_bounds(n):
    for seed in range(100):
        random = np.random.default_rng(seed)
        result = popt.minimize(
            lambda x, r=random: np.sum((x - 2.2) ** 2) + 1e-4 * r.normal(),
            [2.0] * n,
            bounds=[(2, 3)] * n,
        )
        assert np.sum((result.x - 2.2) ** 2) < 2e-3, seed


def test_a_lucky_value_at_the_iterate_is_no_kink():
    for seed in range(10):
        random, lucky = np.random.default_rng(seed), [1e-3]

        def fun(x, random=random, lucky=lucky):
            exact = 1 + (x[0] - 1) ** 2 + 3 * (x[1] - x[0]) ** 2
            luck = lucky.pop() if lucky and exact < 1 + 1e-4 else 0.0
            return exact + 1e-5 * random.normal() - luck

        result = popt.minimize(fun, [3, -1])
        assert (result.success, result.fun) == (True, pytest.approx(1, abs=2e-4)), seed


def test_kinks_under_noise_seldom_pass_for_a_minimum():
    false = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        rows, best = random.normal(size=(9, 4)), random.normal(size=4)

        def deviations(x, rows=rows, best=best):
            return np.abs((rows * (x - best)).sum(1)).sum()

        def noisy(x, random=random, deviations=deviations):
            return 1 + deviations(x) + 1e-4 * random.normal()

        result = popt.minimize(noisy, np.zeros(4))
        false += result.success and deviations(result.x) > 1e-3
    assert false <= 1


def test_noise_is_soon_found_beside_a_huge_curvature():
    for seed in range(20):
        random = np.random.default_rng(seed)

        def pair(x, random=random):
            root = np.sqrt(1 + np.square(x - 1))
            value = 300 + 1e10 * np.sum(np.square(x - 1) / (1 + root))
            return value + 1e-6 * random.normal(), 1e10 * (x - 1) / root

        result = popt.minimize(pair, np.ones(3), jac=True)
        assert (result.success, result.nfev < 60) == (True, True), seed


@pytest.mark.parametrize("gradient", [True, False])
def test_a_well_that_is_only_thirty_times_the_noise_is_no_kink(gradient):
    failures = 0
    for seed in range(60):
        random = np.random.default_rng(seed)

        def pair(x, random=random):
            depth = 1 / (1 + (x * x).sum())
            noise = random.uniform(-0.05, 0.05, 3)
            return noise[0] - depth, 2 * x * depth * depth + noise[1:]

        fun = pair if gradient else lambda x, pair=pair: pair(x)[0]
        result = popt.minimize(fun, random.uniform(-1, 1, 2), jac=gradient)
        failures += result.status == 2
    assert failures <= 1


def test_noise_of_a_tenth_of_f_is_measured_again_as_f_falls():
    for seed in range(12):
        random = np.random.default_rng(seed)

        def height(x):
            return np.sum((x - [1, -2, 3]) * (x - [1, -2, 3]) * [1, 2, 4])

        def fun(x, random=random):
            return (0.01 + height(x)) * (1 + random.uniform(-0.17, 0.17))

        result = popt.minimize(fun, np.zeros(3))
        assert not result.success or height(result.x) < 0.01


def sample_mean(seed):
    """Return a mean of 32 squares that are drawn afresh, and how far its expectation can fall."""
    random = np.random.default_rng(seed)
    best = random.uniform(-3, 3, 3)

    def height(x):
        return math.fsum((x - best) * (x - best) * [1, 2, 4])

    def fun(x):
        draws = random.uniform(-1, 1, 32)
        return (0.01 + height(x)) * 3 * math.fsum(draws * draws) / 32

    return fun, height


def test_the_noise_of_a_sample_mean_is_measured_at_x():
    right = 0
    for seed in range(20):
        fun, height = sample_mean(seed)
        result = popt.minimize(fun, np.zeros(3))
        noise = 0.16 * (0.01 + height(result.x))
        assert figure(result.checks["noise"]) < 5 * noise
        right += result.success and height(result.x) < 10 * 0.0016
    assert right >= 18


def test_random_noise_gives_the_same_bits_and_can_be_saved(tmp_path):
    expected = popt.minimize(sample_mean(0)[0], np.zeros(3))
    assert same_run(popt.reference.minimize(sample_mean(0)[0], np.zeros(3)), expected)
    run, fun = popt.AskTell(np.zeros(3)), sample_mean(0)[0]
    for count in range(expected.nfev):
        run.tell(fun(run.ask()))
        if count % 11 == 0:
            run.save(tmp_path / "run")
            run = popt.AskTell.load(tmp_path / "run")
    assert same_run(run.result(), expected)


def test_a_noisy_periodic_f_is_not_stepped_over():
    """The amplitude along some angles is only twelve times the noise, as in a quantum circuit."""
    strays = 0
    for seed in range(20):
        random = np.random.default_rng(seed)
        best = random.uniform(-3, 3, 6)

        def height(x, best=best):
            return math.fsum((1 - np.cos(x - best)) * np.linspace(0.3, 1, 6))

        result = popt.minimize(lambda x, r=random: height(x) + 0.05 * r.normal(), np.zeros(6))
        assert not result.success or height(result.x) < 0.5
        strays += not result.success or abs(result.x).max() > 100
    assert strays <= 2
