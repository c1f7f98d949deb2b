"""Standard errors: accurate in any units, and never reliable when they are wrong."""

import json
import math

import numpy as np
import pytest
from scipy.special import expit
from support import ROOT, command, rosenbrock, rosenbrock_pair

import popt

with_and_without = pytest.mark.parametrize("gradient", [True, False])


def measure(pair, x, gradient, **options):
    return popt.covariance(pair if gradient else lambda x: pair(x)[0], x, jac=gradient, **options)


@with_and_without
@pytest.mark.parametrize("seed", range(8))
def test_a_logit_on_raw_columns(gradient, seed):
    random = np.random.default_rng(seed)
    z = random.normal(size=(300, 5))
    a = np.c_[np.ones(300), (z + 10 ** random.uniform(0, 3, 5)) * 10 ** random.uniform(-5, 5, 5)]
    y = random.random(300) < expit(z.sum(axis=1) / 2)

    def pair(w):
        return np.logaddexp(0, a @ w).sum() - y @ (a @ w), (expit(a @ w) - y) @ a

    fit = popt.minimize(pair, np.zeros(6), jac=True)
    p = expit(a @ fit.x)
    half = np.linalg.inv(np.linalg.qr(a * np.sqrt(p * (1 - p))[:, None], mode="r"))
    found = measure(pair, fit, gradient)
    assert found.reliable
    assert found.standard_errors == pytest.approx(np.linalg.norm(half, axis=1), rel=1e-3)


@with_and_without
@pytest.mark.parametrize(("offset", "origin"), [(0, 0), (1e8, 0), (-5, 1.7e9)])
def test_errordef_and_far_origins(gradient, offset, origin):
    def pair(x):
        f, g = rosenbrock_pair(x - origin)
        return f + offset, g

    found = measure(pair, np.ones(2) + origin, gradient, errordef=1)
    assert found.reliable
    assert found.matrix == pytest.approx(2 * np.linalg.inv([[802, -400], [-400, 200]]), rel=1e-2)
    assert found.correlation.diagonal() == pytest.approx([1, 1])


@with_and_without
def test_variables_that_are_fixed_or_on_a_bound_are_left_out(gradient):
    bounds = [(None, 0.5), (2, 2), (1 - 1e-9, None), (None, None)]

    def pair(x):
        assert (x[0] <= 0.5, x[1], x[2] >= 1 - 1e-9) == (True, 2, True)
        return (x - 1) @ (x - 1) * 2, 4 * (x - 1)

    fit = popt.minimize(pair, np.zeros(4), jac=True, bounds=bounds)
    for found in (
        measure(pair, fit, gradient),
        measure(pair, [0.5, 2, 1, 1], gradient, bounds=bounds),
    ):
        assert (found.reliable, found.marks[:2]) == (True, ("on a bound", "fixed"))
        assert found.standard_errors[3] == pytest.approx(0.5)
        assert np.isnan(found.standard_errors[:2]).all()
        assert all("fixed" in text for text in (repr(found), found._repr_html_()))
    assert found.standard_errors[2] == pytest.approx(0.5)


FAULTS = {
    "ignored": (lambda x: (x[0] ** 2 + x[2] ** 2, 2 * x * [1, 0, 1]), [0, 5, 0], "singular", [1]),
    "collinear": (
        lambda x: (x[0] ** 2 + (x[1] + 3 * x[2] - 1) ** 2 + 7,
                   2 * np.r_[x[0], (x[1] + 3 * x[2] - 1) * np.array([1, 3])]),
        [0, 0.4, 0.2], "singular", [1, 2],
    ),
    "ridge": (
        lambda x: ((x[0] * x[1] - 2) ** 2 + x[2] ** 2,
                   2 * np.r_[(x[0] * x[1] - 2) * x[1::-1], x[2]]),
        [1, 2 - 1e-8, 0], "singular", [0, 1],
    ),
    "quartic": (
        lambda x: (x[0] ** 4 + x[1:] @ x[1:], np.r_[4 * x[0] ** 3, 2 * x[1:]]),
        [0, 0, 0], "singular", [0],
    ),
    "saddle": (lambda x: (x @ (x * [1, 1, -1]), 2 * x * [1, 1, -1]), [0, 0, 0], "indefinite", [2]),
    "slope": (lambda x: (x @ x, 2 * x), [0, 1, 0], "no minimum", [1]),
}  # fmt: skip


@with_and_without
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_names_its_variables(gradient, name):
    pair, x, word, involved = FAULTS[name]
    found = measure(pair, x, gradient)
    assert (found.reliable, word in found.message) == (False, True), found.message
    assert [i for i in range(3) if f"x[{i}]" in found.message] == involved


def test_a_bound_that_f_falls_away_from():
    found = popt.covariance(lambda x: x @ x, [-1, 0], bounds=[(-1, 1), (None, None)])
    assert (found.reliable, "x[0] leaves" in found.message) == (False, True)


@pytest.mark.parametrize("noise", [1e-9, 1e-6, 1e-3, 0.03, 1.0])
def test_under_noise_it_is_right_or_says_so(noise):
    for seed in range(10):
        random = np.random.default_rng(seed)
        found = popt.covariance(lambda x, r=random: x @ x / 2 + noise * r.normal(), [0, 0, 0])
        assert found.reliable or (noise > 1e-4 and "noisy" in found.message), found.message
        assert not found.reliable or found.standard_errors == pytest.approx(np.ones(3), rel=0.03)


def test_it_stops_once_settled():
    calls = []
    popt.covariance(lambda x: calls.append(x) or (1 + x @ x, 2 * x), np.zeros(10), jac=True)
    assert len(calls) < 140
    calls.clear()  # An F of 0 counts as tiny, which costs two more calls for each variable.
    popt.covariance(lambda x: calls.append(x) or (x @ x, 2 * x), np.zeros(10), jac=True)
    assert len(calls) < 160


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"errordef": 0}, "errordef"),
        ({"f_precision": 1}, "f_precision must be finite and at least"),
        ({"bounds": [(2, 3), (0, 3)]}, r"outside its bounds in x\[0\]"),
        ({"fun": lambda x: np.nan}, "not finite"),
        ({"x": np.zeros(2001)}, "at most 2000"),
    ],
)
def test_bad_input(change, cause):
    with pytest.raises(ValueError, match=cause):
        popt.covariance(**{"fun": rosenbrock, "x": [1, 1], **change})


def test_from_the_command_line():
    fit = ["minimize", f"{ROOT}/tests/support.py:rosenbrock", "--x0", 0, 0, "--covariance"]
    assert "on a bound" in command(*fit, "--bounds", "-inf:0.5", ":")[1]
    report = json.loads(command(*fit, "--bounds", ":0.5", "-1:", "--json")[1])
    assert (report["active_mask"], report["x"][0]) == ([1, 0], 0.5)
    assert report["covariance"]["standard_errors"] == [None, pytest.approx(200**-0.5)]
    assert command(*fit, "--bounds", "0", "1")[0] == 2


def single(x):
    z = (np.float32(x[0]) - np.float32(5.3)) / np.float32(0.1)
    return z * z / 2, [z / np.float32(0.1)]


@pytest.mark.parametrize(
    ("fun", "x", "jac"),
    [
        (single, 5.3, True),
        (lambda x: single(x)[0], 5.3, None),
        (lambda x: np.float32(1000) + single(x + 4.3)[0], 1, None),
        (lambda x: float(f"{1000 + ((x[0] - 1) / 0.1) ** 2 / 2:.7g}"), 1, None),
        (lambda x: float(np.float32(1e4 + 30 * x[0] ** 2)) + 20 * x[0] ** 2, 0, None),
        (lambda x: (np.float32(1e4 + 50 * x[0] ** 2), 100 * x), 0, True),
        (lambda x: round(((x[0] - 1) / 0.1) ** 2 / 2, 3), 1, None),
    ],
)
def test_it_finds_the_precision_of_coarse_values(fun, x, jac):
    found = popt.covariance(fun, [x], jac=jac)
    assert found.reliable, found.message
    assert found.standard_errors == pytest.approx([0.1], rel=0.01)


def test_a_large_count_in_a_valley_that_curves():
    def f(x, count=1e8):
        mean = count * x[0] * math.exp(0.1 * x[1])
        return mean - count * math.log(mean) + math.lgamma(count + 1) + x[1] ** 2 / 2

    found = popt.covariance(f, [1, 0])
    assert found.reliable, found.message
    assert found.standard_errors == pytest.approx([0.1, 1], rel=0.01)


def test_noise_in_the_gradient():
    random = np.random.default_rng(0)
    found = popt.covariance(
        lambda x: (x @ x / 2, x + 1e-3 * random.normal(size=3)), [0] * 3, (), True
    )
    assert found.reliable, found.message
    assert found.standard_errors == pytest.approx(np.ones(3), rel=0.01)


def test_a_wrong_gradient_is_not_reliable():
    found = popt.covariance(lambda x: (x @ x, x), [0, 0], jac=True)
    assert (found.reliable, "gradient disagrees" in found.message) == (False, True)


def test_f_precision_lengthens_the_steps():
    def reach(**options):
        points = []
        found = popt.covariance(lambda x: points.append(x[0]) or 1 + x[0] ** 2 / 2, [0], **options)
        assert found.standard_errors == pytest.approx([1])
        return np.quantile(np.abs(points), 0.75)

    assert reach(f_precision=1e-4) > 10 * reach()


def test_a_periodic_f_is_not_stepped_over():
    random, points = np.random.default_rng(0), []

    def f(x):
        points.append(x[0])
        return 1e-4 * random.normal() - math.cos(x[0])

    assert popt.covariance(f, [0]).standard_errors == pytest.approx([1], rel=0.02)
    assert np.abs(points).max() < 10


@with_and_without
def test_a_separated_logit_has_no_minimum(gradient):
    def pair(x):
        return 1 + np.logaddexp(0, -x[0]) + (x[1] - 1) ** 2 / 2, np.r_[-expit(-x[0]), x[1] - 1]

    for x in popt.minimize(pair, [0, 0], jac=True), [15, 1], [30, 1]:
        found = measure(pair, x, gradient)
        assert (found.reliable, "no minimum" in found.message) == (False, True), found.message
        assert found.standard_errors == pytest.approx([np.nan, 1], rel=1e-3, nan_ok=True)


@with_and_without
@pytest.mark.parametrize("name", ["ignored", "collinear", "ridge", "quartic"])
def test_only_the_undetermined_variables_have_no_error(gradient, name):
    pair, x, _, involved = FAULTS[name]
    right = [np.nan if i in involved else 0.5**0.5 for i in range(3)]
    assert measure(pair, x, gradient).standard_errors == pytest.approx(right, 1e-3, nan_ok=True)


def test_the_message_says_that_a_bound_counts_as_fixed():
    def f(x):
        return (x[0] + x[1]) ** 2 + (x[1] - 1) ** 2 / 4

    found = popt.covariance(f, [-1.001, 1.001], bounds=[(None, None), (1.001, None)], errordef=1)
    assert (found.reliable, found.standard_errors[0]) == (True, pytest.approx(1))
    assert "take x[1] as fixed at its bound" in found.message


@with_and_without
@pytest.mark.parametrize("seed", range(3))
def test_just_inside_a_bound_among_variables_of_many_sizes(gradient, seed):
    random = np.random.default_rng(seed)
    errors = 10 ** random.uniform(-6, 6, 12)
    best = errors * 10 ** random.uniform(-9, 3, 12)
    lower = best - errors * 10 ** random.uniform(-10, -2, 12)

    def pair(x):
        assert (x >= lower).all()
        z = (x - best) / errors
        return 50 + z @ z / 2, z / errors

    found = measure(pair, best, gradient, bounds=[(low, None) for low in lower])
    assert found.reliable, found.message
    assert found.standard_errors == pytest.approx(errors, rel=1e-3)


@with_and_without
def test_steps_that_pass_over_the_shape_of_a_tiny_function_are_not_relied_on(gradient):
    """The curvature is 8e-18 at the minimum, and a quarter of that far from it."""

    def pair(x):
        d = x - 1.5
        cup = 1 + 3 * d * d
        return 1e-18 * np.sum(d * d + 2 - 1 / cup), 1e-18 * (2 * d + 6 * d / (cup * cup))

    found = measure(pair, [1.5, 1.5], gradient)
    assert not found.reliable
    assert "far from quadratic in x[0], x[1]" in found.message
    assert "pass the variance of a residual as errordef" in found.message
    found = measure(pair, [1.5, 1.5], gradient, errordef=1e-20)
    assert found.reliable
    assert found.standard_errors == pytest.approx([0.05, 0.05], rel=1e-3)
