import numpy as np
import pytest
from scipy.differentiate import derivative
from scipy.optimize import rosen

import popt


@pytest.mark.parametrize("number", popt.problems.NUMBERS)
def test_the_gradient_agrees_with_scipys_differences(number):
    p, random = popt.problems.get(number), np.random.default_rng(number)
    for x in (p.x0 + 0.01, 0.3 * random.normal(size=p.n)):
        directions = np.eye(p.n) if p.n <= 10 else random.normal(size=(4, p.n))
        for d in directions:
            along = np.vectorize(lambda t, x=x, d=d: p.fun(x + t * d))
            slope = derivative(along, 0.0, initial_step=1e-2, maxiter=3).df
            assert p.jac(x) @ d == pytest.approx(slope, abs=1e-6 * np.linalg.norm(p.jac(x)))


def test_known_values():
    assert popt.problems.get(3).fun([0.3, 2.0]) == pytest.approx(rosen([0.3, 2.0]))
    starts = {3: 24.2, 4: 19192, 5: 215, 8: 750, 9: 57000, 13: 242, 14: 95960, 15: 1075}
    for number, value in starts.items():
        p = popt.problems.get(number)
        assert p.fun(p.x0) == pytest.approx(value)
    assert popt.problems.get(7).fun([1, 10, 4, 1, 5, 3]) < 1e-30


def test_each_problem_says_where_it_is_from_and_keeps_its_start():
    for p in map(popt.problems.get, popt.problems.NUMBERS):
        assert p.source
        assert p.confidence in ("confirmed", "likely", "doubtful", "stand-in")
        p.x0[:] = np.nan
        assert np.isfinite(p.x0).all()
        assert not p.fun(np.full(p.n, np.inf)) < 1


@pytest.mark.parametrize("number", [0, 19, "9", 2.5])
def test_an_unknown_number_is_refused(number):
    with pytest.raises((ValueError, TypeError), match="number"):
        popt.problems.get(number)
