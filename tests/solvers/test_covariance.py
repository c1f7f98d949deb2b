"""Standard errors: accurate in any units, and never reliable when they are wrong."""

import json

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
    popt.covariance(lambda x: calls.append(x) or (x @ x, 2 * x), np.zeros(10), jac=True)
    assert len(calls) < 140


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"errordef": 0}, "errordef"),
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
