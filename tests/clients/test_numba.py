"""Objectives compiled by numba."""

import numba
import pytest
from support import START

import popt

DOUBLES = numba.types.CPointer(numba.float64)
SIGNATURE = numba.float64(numba.intc, DOUBLES, DOUBLES, numba.types.voidptr)


def test_a_numba_cfunc():
    @numba.cfunc(SIGNATURE)
    def valley(n, x, g, data):
        return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2

    assert popt.minimize(valley, START).x == pytest.approx([1, 1])


def test_an_exception_in_a_numba_function_is_raised():
    @numba.cfunc(SIGNATURE)
    def fun(n, x, g, data):
        return 5 + x[0] + 1 / x[0] ** 2

    with pytest.raises(ZeroDivisionError):
        popt.minimize(fun, [0.0])
