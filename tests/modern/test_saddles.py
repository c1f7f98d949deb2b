"""Stationary points that are no minima, and that short, straight probes would pass."""

import numpy as np
import pytest
from support import same_run

import popt

with_and_without = pytest.mark.parametrize("gradient", [True, False])


def solve(pair, x0, gradient):
    """Return the result, which both engines must give."""
    fun = pair if gradient else lambda x: pair(x)[0]
    result = popt.minimize(fun, x0, jac=gradient)
    assert same_run(popt.reference.minimize(fun, x0, jac=gradient), result)
    return result


@with_and_without
@pytest.mark.parametrize("unit", [1e3, 1e4, 1e5, 1e6])
@pytest.mark.parametrize("slant", [-0.5, 0.3, 2])
def test_a_start_on_a_saddle_in_large_units(slant, unit, gradient):
    def pair(x):
        along, across = (x[0] + slant * x[1]) / unit, (x[1] - slant * x[0]) / unit
        well = along * along - 1
        slopes = 4 * along * well * np.array([1, slant]) + 6 * across * np.array([-slant, 1])
        return 1 + well * well + 3 * across * across, slopes / unit

    result = solve(pair, [0, 0], gradient)
    assert (result.success, result.fun) == pytest.approx((True, 1), abs=1e-8)
