"""Verdicts on functions in physical units, which are far from 1 and from each other."""

import numpy as np
import pytest

import popt

COUPLING = np.array([[2, 1, 0.5], [1, 3, 0.5], [0.5, 0.5, 1]])
BEST = np.array([2, 0.5, 3])


def bowl(units, height=1.0, rounded=float):
    """Return F, whose least value is the height, and its gradient."""

    def fun(x):
        return float(rounded(height * (1 + (x / units - BEST) @ COUPLING @ (x / units - BEST))))

    return fun, lambda x: 2 * height * COUPLING @ (x / units - BEST) / units


@pytest.mark.parametrize("height", [1e-30, 1e-20, 1, 1e20])
def test_the_curvature_of_a_small_variable_excuses_no_gain_in_another(height):
    units = np.array([1e-12, 1e-12, 1])
    fun, jac = bowl(units, height)
    result = popt.minimize(fun, units, jac=jac)
    assert (result.success, result.x / units) == (True, pytest.approx(BEST, abs=1e-4))


@pytest.mark.parametrize("gradient", [False, True])
@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize(("unit", "rounded"), [(1e6, np.float32), (1e9, np.float32), (1e12, float)])
def test_an_arbitrary_start_does_not_hide_a_large_unit(unit, rounded, start, gradient):
    units = np.array([1, 1, unit])
    fun, jac = bowl(units, rounded=rounded)
    result = popt.minimize(fun, [1, 1, start], jac=jac if gradient else None)
    assert (result.success, result.x / units) == (True, pytest.approx(BEST, abs=0.01))
