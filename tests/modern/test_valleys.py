"""Valleys whose floor is flat, or lost in the errors of F."""

import numpy as np
import pytest
from support import START, random_spd, rosenbrock, same_run

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def single_multinomial_fit(seed, gradient=True, columns=3):
    random = np.random.default_rng(seed)
    rows, classes = random.normal(size=(40, columns)), np.eye(3)[random.integers(3, size=40)]

    def single_multinomial(x):
        scores = (rows @ x.reshape(columns, 3)).astype(np.float32)
        top = scores.max(axis=1, keepdims=True)
        totals = top + np.log(np.exp(scores - top).sum(axis=1, keepdims=True))
        loss = np.sum(totals[:, 0] - scores[classes == 1])
        return float(loss), (rows.T @ (np.exp(scores - totals) - classes)).ravel()

    fun = single_multinomial if gradient else lambda x: single_multinomial(x)[0]
    return popt.minimize(fun, np.zeros(3 * columns), jac=gradient)


def test_rounding_seldom_carries_x_along_a_flat_direction():
    results = [single_multinomial_fit(seed) for seed in range(60)]
    assert sum(r.success and np.abs(r.x).max() < 100 for r in results) >= 50


def test_differences_seldom_carry_x_along_a_flat_direction():
    results = [single_multinomial_fit(seed, False, 1 + seed % 3) for seed in range(30)]
    assert sum(r.success and np.abs(r.x).max() < 10 for r in results) >= 27


def test_noise_in_a_curved_valley_does_not_lead_the_run_uphill():
    failures = 0
    for seed in range(40):
        random, values = np.random.default_rng(seed), []
        result = popt.minimize(
            lambda x, r=random: 1 + rosenbrock(x) + 1e-3 * r.normal(),
            START,
            callback=lambda x, v=values: v.append(rosenbrock(x)),
        )
        assert rosenbrock(result.x) < min(values) + 0.01, seed
        failures += not result.success
    assert failures <= 2  # About one seed in 200 fails, at the minimum.


def test_a_curved_manifold_of_minima_in_single_precision():
    def fit(seed):
        random = np.random.default_rng(seed)
        table = random.normal(size=(4, 2)) @ random.normal(size=(2, 4))
        table += 0.1 * random.normal(size=(4, 4))

        def misfit(x):
            return np.sum((x[:8].reshape(4, 2) @ x[8:].reshape(2, 4) - table) ** 2)

        result = popt.minimize(
            lambda x: float(np.float32(misfit(x))), random.normal(size=16), maxfev=30_000
        )
        least = np.sum(np.linalg.svd(table)[1][2:] ** 2)
        assert misfit(result.x) < least * (1 + 3e-6) or not result.success, seed
        return result.success

    assert sum(map(fit, range(10))) >= 7  # About one seed in 30 runs out of evaluations.


def test_a_start_on_the_floor_of_a_noisy_valley_gives_no_false_success():
    for seed in range(40):
        random = np.random.default_rng(seed)

        def excess(x):
            return (x[0] + x[1] - 2) ** 2 + 1e6 * (x[0] - x[1]) ** 2

        result = popt.minimize(lambda x, r=random: 1 + excess(x) + 1e-6 * r.normal(), [1.02, 1.02])
        assert (result.success, excess(result.x) < 1e-5) == (True, True), seed


def test_a_run_does_not_creep_along_an_endless_valley():
    def status(seed):
        random = np.random.default_rng(seed)
        stiffness, loads = random.uniform(0.5, 20, 7), random.normal(size=8)
        loads += 0.01 - loads.mean()

        def springs(x):  # Nothing holds them, and their loads do not quite balance.
            stretch = np.diff(x)
            pulls = stiffness * stretch * (1 + stretch * stretch)
            energy = np.sum(stiffness * stretch**2 * (2 + stretch**2)) / 4 - np.sum(loads * x)
            return energy, -np.diff(np.r_[0, pulls, 0]) - loads

        return popt.minimize(springs, np.zeros(8), jac=True, maxiter=1500).status

    assert [status(seed) for seed in range(10)].count(6) >= 8


def test_a_sum_of_squares_is_not_called_unbounded():
    def misfit(x):  # Its minimum lies far beyond where doubles can follow the valley.
        along, across = 0.6 * x[0] + 0.8 * x[1], 0.8 * x[0] - 0.6 * x[1]
        rest = 60 - np.arcsinh(along)
        slope = -2 * rest / np.hypot(1, along)
        gradient = [0.6 * slope + 1.6 * across, 0.8 * slope - 1.2 * across]
        return rest * rest + across * across, gradient

    for x0 in np.random.default_rng(0).normal(size=(20, 2)):
        result = popt.minimize(misfit, x0, jac=True)
        assert (result.success, result.status == 6) == (False, False)


def test_the_slope_over_a_step_that_was_cut_has_no_cubic_bias():
    def lopsided(x):  # So large an error in F makes the steps long.
        return 1 + x[0] * x[0] * (1 + 8 * x[0] + 40 * x[0] * x[0])

    for precision in np.linspace(1e-5, 1e-4, 10):
        result = popt.minimize(lopsided, [0.0], f_precision=precision)
        assert (result.success, *result.x, *result.jac) == pytest.approx((True, 0, 0), abs=1e-9)


def test_rounding_far_along_an_endless_valley_is_no_flat_minimum():
    for seed in range(400):
        random = np.random.default_rng(seed)
        risks, gains = random.integers(-3, 4, (2, 4)), random.normal(size=4)
        risks[:, -1] = -risks[:, :-1].sum(1)  # Equal holdings of all four have no risk.
        gains += 0.3 - gains.mean()
        units = random.choice([1e-4, 1e-2, 1, 1e2], 4)

        def pair(x, risks=risks, gains=gains, units=units):
            exposures = (risks * (x / units)).sum(1)
            value = np.sum(exposures * exposures) / 2 - np.sum(gains * (x / units))
            return value, ((risks.T * exposures).sum(1) - gains) / units

        bounds = [(0, None)] * 4 if seed % 2 else None
        result = popt.minimize(pair, units * random.uniform(0, 5, 4), jac=True, bounds=bounds)
        assert not result.success, seed


def test_a_root_that_is_flat_to_the_eighth_order():
    problem = popt.problems.get(6)
    for shift in np.random.default_rng(0).normal(size=(150, 4)):
        result = popt.minimize(problem.fun, problem.x0 + 1e-12 * shift)
        assert (result.success, result.fun < 1e-14) == (True, True)


def test_a_check_that_noise_keeps_from_settling_is_made_on_turned_axes():
    """Twelve double wells that lie along no variable, with a depth of 200 times the noise."""
    right = 0
    for seed in range(20):
        random = np.random.default_rng(seed)
        matrix = random_spd(random, 12, 100)

        def height(x, matrix=matrix):
            return np.sum(np.square(np.square((matrix * x).sum(1)) - 1))

        x0 = np.linalg.solve(matrix, random.uniform(-2, 2, 12))
        result = popt.minimize(lambda x, r=random: height(x) + 0.005 * r.normal(), x0)
        right += result.success and height(result.x) < 0.05
    assert right >= 17


def test_both_engines_turn_alike_when_trouble_ends_a_check():
    """F falls along a slanted line until its rounding is noise. Few starts then take that path."""
    random = np.random.default_rng(3)
    slant, units = random.uniform(0.3, 3), 0.5 ** np.array([0, 44])

    def fun(x):
        a, b = x / units
        return (slant * a - b) * (slant * a - b) / 2 - (a + slant * b)

    x0 = random.normal(size=2) * units
    assert same_run(*(m.minimize(fun, x0, maxfev=1500) for m in (popt, popt.reference)))
