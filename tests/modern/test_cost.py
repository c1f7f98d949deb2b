"""Inputs on which evaluations are easily wasted. Each limit leaves room for another machine."""

import numpy as np
import pytest

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def test_a_flat_direction_is_cheap_and_does_not_drift():
    shares = np.arange(1, 4) / 6

    def logit(x):
        total = np.exp(x).sum()
        return np.log(total) - shares @ x, np.exp(x) / total - shares

    checked, unchecked = (popt.minimize(logit, [0, 0, 0], jac=True, check=c) for c in (True, False))
    assert (checked.success, "flat" in checked.checks["curvature"]) == (True, True)
    assert checked.nfev <= 2 * unchecked.nfev
    assert abs(checked.x.sum()) < 1e-5


def test_a_first_step_that_overshoots_is_not_wasted():
    curvatures, values = np.array([1.0, 1.0, 4.0, 4.0]), []

    def pair(x):
        values.append(np.sum(curvatures * (x - 3) ** 2) / 2)
        return values[-1], curvatures * (x - 3)

    start = [3.01, 2.99, 3.01, 2.99]
    result = popt.minimize(pair, start, jac=True, trace=True)
    assert (result.success, values[1] > 1000 * values[0]) == (True, True)
    # H has learnt from that trial, so the step that follows is not along the gradient.
    ratios = (result.trace[1].x - start) / pair(np.array(start))[1]
    assert np.ptp(ratios) > 0.01 * np.abs(ratios).max()


def test_a_first_step_reaches_a_bound_at_zero():
    result = popt.minimize(
        lambda x: (x[0] + x[0] ** 2, 1 + 2 * x), [0.3], jac=True, bounds=[(0, None)]
    )
    assert (result.success, result.x[0], result.nit) == (True, 0, 1)


def test_random_weights_are_not_taken_for_units():
    random = np.random.default_rng(0)
    labels = np.arange(200) % 2
    data = random.random((2, 64))[labels] + 0.2 * random.normal(size=(200, 64))

    def cost(x0, **options):
        values = []

        def network(w):
            hidden = np.tanh(data @ w[:640].reshape(64, 10) + w[640:650])
            z = hidden @ w[650:660] + w[660]
            errors = (1 / (1 + np.exp(-z)) - labels) / labels.size
            back = np.outer(errors, w[650:660]) * (1 - hidden**2)
            values.append(np.mean(np.logaddexp(0, z) - labels * z))
            parts = (data.T @ back).ravel(), back.sum(0), errors @ hidden, [errors.sum()]
            return values[-1], np.concatenate(parts)

        popt.minimize(network, x0, jac=True, maxfev=30, **options)
        return 1 + np.argmax(np.r_[values, 0] < 1e-3)

    starts = random.uniform(-0.25, 0.25, (6, 661))
    assert sum(map(cost, starts)) <= 1.6 * sum(cost(x0, scaling=False) for x0 in starts)


def test_weights_that_only_a_penalty_moves_are_not_thrown_far():
    random = np.random.default_rng(0)
    inputs = np.c_[random.normal(size=(40, 20)), np.zeros((40, 6))]
    signed = inputs * np.sign(inputs[:, :1])

    def farthest(x0):
        seen = []

        def logit(w):
            seen.append(np.abs(w[20:]).max())
            margins = signed @ w
            slopes = 1e-6 * w - np.exp(-np.logaddexp(0, margins)) @ signed / 40
            return np.mean(np.logaddexp(0, -margins)) + 5e-7 * (w @ w), slopes

        popt.minimize(logit, x0, jac=True, maxfev=12)
        return max(seen)

    assert np.median([farthest(x0) for x0 in random.uniform(-0.3, 0.3, (9, 26))]) < 1


def test_data_as_the_start_are_not_taken_for_units():
    walk = np.cumsum(np.random.default_rng(0).normal(size=10_000))

    def smoothing(x):
        gaps = np.diff(x)
        lengths = np.sqrt(1 + gaps**2)
        pull = np.r_[0, 5 * gaps / lengths, 0]
        return np.sum((x - walk) ** 2) / 2 + 5 * lengths.sum(), x - walk - np.diff(pull)

    result = popt.minimize(smoothing, walk, jac=True)
    assert (result.success, result.nfev < 100) == (True, True)


def test_a_pole_beside_a_bound():
    result = popt.minimize(lambda x: x[0] + 1 / x[0], [1500], bounds=[(1e-12, None)])
    assert (result.success, result.x[0], result.nfev < 100) == pytest.approx((True, 1, True))


def test_a_root_on_a_bound():
    def root(x):
        return np.sqrt(x[0]), 0.5 / np.sqrt(x)

    result = popt.minimize(root, [1], jac=True, bounds=[(0, 10)])
    assert (result.success, result.x[0], result.nfev < 20) == (True, 0, True)


def test_a_kalman_filter_stops_soon_after_it_arrives():
    def likelihood(x, series):
        drift, noise = np.exp(x)
        mean, variance, total = 0.0, 1e7, 0.0  # So vague a start costs F its last digits.
        for seen in series:
            spread = variance + noise
            total += np.log(spread) + (seen - mean) ** 2 / spread
            mean += variance / spread * (seen - mean)
            variance += drift - variance * variance / spread
        return total / 2

    for seed in range(3):
        random = np.random.default_rng(seed)
        series = np.cumsum(random.normal(size=100)) + 2 * random.normal(size=100)
        result = popt.minimize(likelihood, [0, 0], args=(series,))
        assert (result.success, result.nfev < 200) == (True, True)


@pytest.mark.parametrize(("noise", "most"), [(1e-13, 1.3), (1e-10, 3.5), (1e-9, 3.5)])
def test_lost_digits_do_not_spoil_forward_differences(noise, most):
    def cost(noise, seed):
        random, values = np.random.default_rng(seed), []

        def fun(x):
            values.append(np.sum([1, 30, 900] * (np.hypot(1, np.cumsum(x) - 0.3) - 1)))
            return 0.2 + values[-1] + noise * random.normal()

        popt.minimize(fun, [0.5, -0.1, 0.1])
        return 1 + np.argmax(np.r_[values, 0] < max(1e-9, 10 * noise))

    assert np.mean([cost(noise, seed) for seed in range(10)]) <= most * cost(0, 0)


def test_a_concave_function_is_not_crossed_in_small_steps():
    slopes = 1.5 ** np.arange(12)

    def dome(x):
        return -np.sum(slopes * x + 1e-3 * x * x), -slopes - 2e-3 * x

    result = popt.minimize(dome, np.full(12, 0.5), jac=True, bounds=[(0, 1)] * 12)
    assert (result.success, list(result.x), result.nfev <= 5) == (True, [1] * 12, True)


def test_a_search_does_not_creep_towards_a_pole():
    def pair(x):
        gap = 12 - x[0]
        return (-x[0] + 1e-6 / gap, [-1 + 1e-6 / gap**2]) if gap > 1e-9 else (1e9, [1e9])

    result = popt.minimize(pair, [1.0], jac=True, maxiter=1)
    assert (result.x[0] > 11.8, result.nfev <= 17) == (True, True)


def test_a_loss_that_has_reached_zero_is_not_searched_for_a_dip():
    def squared_hinge(x):
        shortfall = np.maximum(1 - np.cumsum(x), 0)
        return (shortfall * shortfall).sum(), -2 * np.cumsum(shortfall[::-1])[::-1]

    result = popt.minimize(squared_hinge, np.linspace(-1, 0, 8), jac=True)
    assert (result.success, result.fun, result.nfev < 80) == pytest.approx((True, 0, True))
