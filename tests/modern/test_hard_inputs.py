"""Inputs that break other minimizers, for every method and both presets."""

import functools
import itertools
import math
import time
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import METHODS, START, rosenbrock, rosenbrock_gradient, rosenbrock_pair, same_run

import popt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@pytest.fixture(params=itertools.product(METHODS, ("1982", "modern")), ids="-".join)
def solve(request):
    solver = functools.partial(popt.minimize, method=request.param[0], preset=request.param[1])
    solver.modern = request.param[1] == "modern"
    return solver


def converges_or_is_truthful(solve, result, minimum, tolerance=1e-5):
    """The modern preset must arrive. The 1982 preset may fail, but must then say so."""
    if solve.modern:
        assert result.success, result
    if result.success:
        assert result.x == pytest.approx(minimum, abs=tolerance), result


@pytest.mark.parametrize("jac", [None, np.zeros_like])
@pytest.mark.parametrize("value", [math.inf, -math.inf, math.nan])
def test_a_start_that_is_not_finite(solve, value, jac):
    result = solve(lambda x: value, [1.0, 2.0], jac=jac)
    assert (result.success, result.status, result.nfev) == (False, 3, 1)
    assert "not finite at the start" in result.message


@pytest.mark.parametrize("outside", [math.inf, math.nan, -math.inf])
@pytest.mark.parametrize("jac", [None, lambda x: [1 - 1 / x[0] + 0 * math.log(x[0])]])
def test_a_value_that_is_not_finite_shortens_the_step(solve, jac, outside):
    for start in (10.0, 1e3, 1e-3):
        result = solve(lambda x: x[0] - math.log(x[0]) if x[0] > 0 else outside, [start], jac=jac)
        converges_or_is_truthful(solve, result, [1.0])


def test_a_minimum_on_the_edge_of_the_domain_is_no_success(solve):
    for jac in (None, lambda x: 2 * x):
        result = solve(lambda x: x @ x if x[0] >= 1 else math.inf, [3.0, 1.0], jac=jac)
        assert not result.success


@pytest.mark.parametrize("jac", [None, lambda x: 2 * x])
def test_a_negative_minimum(solve, jac):
    result = solve(lambda x: x @ x - 2, [1, 1], jac=jac)
    assert result.success
    assert (*result.x, result.fun) == pytest.approx((0, 0, -2), abs=1e-6)


def test_a_false_lower_bound_is_no_success(solve):
    result = solve(lambda x: x @ x - 2, [3, 1], jac=lambda x: 2 * x, f_lower=0)
    assert (result.success, result.status) == (False, 9)


@pytest.mark.parametrize("jac", [None, lambda x: 2 * (np.exp(x) - 2) * np.exp(x)])
def test_a_steep_exponential(solve, jac):
    result = solve(lambda x: (np.exp(x[0]) - 2) ** 2, [20.0], jac=jac)
    if solve.modern or not result.x[0] < -15:  # Far to the left it is flat, so stationary.
        converges_or_is_truthful(solve, result, [math.log(2)])


@pytest.mark.parametrize("x0", [[1.0, 1.0], [3.0], [1e-3, 5.0, -2.0]])
def test_a_gradient_of_the_wrong_sign(solve, x0):
    result = solve(lambda x: x @ x, x0, jac=lambda x: -2 * x)
    assert (result.success, result.status) == (False, 2)
    assert "Check the gradient" in result.message


@pytest.mark.parametrize(
    ("fun", "jac"),
    [
        (lambda x: -(x @ x), lambda x: -2 * x),
        (lambda x: x[0] - 2 * x[1], lambda x: [1, -2]),
        (lambda x: -np.exp(x).sum(), lambda x: -np.exp(x)),
    ],
)
def test_no_lower_bound(solve, fun, jac):
    for gradient in (jac, None):
        result = solve(fun, [1.0, 2.0], jac=gradient)
        assert not result.success
        assert result.nfev < (200 if solve.modern else 1000)
        assert "unbounded" in result.message or not solve.modern


@pytest.mark.parametrize("jac", [None, rosenbrock_gradient])
def test_all_tolerances_zero(solve, jac):
    result = solve(lambda x: rosenbrock(x) + 1, START, jac=jac, gtol=0, xtol=0, ftol=0)
    converges_or_is_truthful(solve, result, [1, 1])
    if solve.modern:
        assert result.status == 4
        assert "as good as rounding allows" in result.message


@pytest.mark.parametrize("gradient", [True, False])
@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_units_of_f(solve, scale, gradient):
    jac = (lambda x: scale * rosenbrock_gradient(x)) if gradient else None
    result = solve(lambda x: scale * rosenbrock(x), START, jac=jac)
    if solve.modern or "absolute test" not in result.message:
        converges_or_is_truthful(solve, result, [1, 1], 1e-4)


def himmelblau(x):
    return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


def test_a_start_in_single_precision(solve):
    result = solve(himmelblau, np.ones(2, np.float32))
    assert same_run(result, solve(himmelblau, np.ones(2)))
    assert result.fun < 1e-10


@pytest.mark.parametrize(
    "fun",
    [
        lambda x: rosenbrock(x.astype(np.float32)),
        lambda x: float(np.float32(rosenbrock(x) + 1)),
        lambda x: rosenbrock(x.astype(np.float32).astype(float)),
    ],
)
def test_an_objective_in_single_precision(solve, fun):
    result = solve(fun, START)
    if result.success:
        assert result.x == pytest.approx([1, 1], abs=0.02)
    else:
        assert "precision" in result.message or (result.status == 1 and not solve.modern)


def test_the_forms_of_x0(solve):
    frozen, wide = np.array([-1.0, 2.0]), np.array([-1.0, 9.0, 2.0])
    frozen.flags.writeable = False
    expected = solve(rosenbrock, frozen)
    for x0 in ([-1, 2], (-1.0, 2.0), np.array([-1, 2]), wide[::2], frozen.astype(">f8")):
        result = solve(rosenbrock, x0)
        assert same_run(result, expected)
        assert result.x.dtype == np.float64
    assert wide.tolist() == [-1, 9, 2]
    assert solve(lambda x: (x[0] - 3) ** 2, 1).x == pytest.approx([3])


@pytest.mark.parametrize("as_value", [np.array, np.atleast_1d, np.atleast_2d, lambda f: [f]])
@pytest.mark.parametrize("as_gradient", [list, tuple, lambda g: g[:, None], lambda g: g[None]])
def test_the_forms_of_f_and_g(solve, as_value, as_gradient):
    result = solve(
        lambda x: as_value(rosenbrock(x)), START, jac=lambda x: as_gradient(rosenbrock_gradient(x))
    )
    assert same_run(result, solve(rosenbrock, START, jac=rosenbrock_gradient))


def test_a_gradient_in_single_precision(solve):
    result = solve(lambda x: x @ x, [1, 2], jac=lambda x: (2 * x).astype(np.float32))
    assert (result.success, result.jac.dtype) == (True, np.float64)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("x0", {"x0": []}),
        ("x0", {"x0": [1j, 2]}),
        ("x0", {"x0": [math.nan, 1]}),
        ("x0", {"x0": [[1, 2], [3, 4]]}),
        ("x0", {"x0": ["1", "2"]}),
        ("x0", {"x0": None}),
        ("jac", {"jac": lambda x: np.ones(3)}),
        ("jac", {"jac": lambda x: 1.0}),
        ("jac", {"jac": lambda x: None}),
        ("jac", {"jac": lambda x: 1j * x}),
        ("jac", {"jac": True}),
        ("jac", {"jac": "exact"}),
        ("jac", {"fun": rosenbrock_pair}),
        ("fun", {"fun": lambda x: x}),
        ("fun", {"fun": lambda x: None}),
        ("fun", {"fun": lambda x: 1j}),
        ("fun", {"fun": 3}),
        ("m", {"m": 7}),
        ("m", {"m": 2.5}),
        ("maxfev", {"maxfev": 0}),
        ("gtol", {"gtol": -1}),
        ("f_lower", {"f_lower": math.nan}),
        ("scaling", {"scaling": "no"}),
        ("callback", {"callback": 1}),
        ("method", {"method": "newton"}),
        ("preset", {"preset": "1983"}),
        ("maxiters.*did you mean 'maxiter'", {"maxiters": 5}),
        ("hess_inv0", {"hess_inv0": np.eye(3)}),
        ("hess_inv0", {"hess_inv0": -np.eye(2)}),
        ("hess_inv0", {"hess_inv0": [[1, 0.5], [0, 1]]}),
    ],
)
def test_a_bad_argument_is_named(solve, name, change):
    with pytest.raises((ValueError, TypeError), match=rf"\b{name}"):
        solve(**{"fun": rosenbrock, "x0": START, **change})


def test_an_objective_that_keeps_or_overwrites_x(solve):
    kept, buffer = [], np.empty(2)

    def keeping(x):
        kept.append(x)
        return rosenbrock(x)

    def overwriting(x):
        f, x[:] = rosenbrock(x), math.nan
        return f

    def reusing(x):
        buffer[:], x[:] = rosenbrock_gradient(x), math.nan
        return buffer

    assert same_run(solve(overwriting, START), solve(rosenbrock, START))
    expected = solve(keeping, START, jac=rosenbrock_gradient)
    assert len({tuple(x) for x in kept}) > 0.9 * len(kept)
    assert same_run(solve(overwriting, START, jac=reusing), expected)


@pytest.mark.parametrize("jac", [None, rosenbrock_gradient])
def test_every_budget(solve, jac):
    for budget in range(1, 41):
        calls = []
        result = solve(
            lambda x, c=calls: c.append(1) or rosenbrock(x), START, jac=jac, maxfev=budget
        )
        assert result.nfev == len(calls) <= budget
        assert result.fun == rosenbrock(result.x) <= rosenbrock(np.array(START))
        assert result.success or result.status == 5


def test_jac_true_calls_once_a_point(solve):
    calls = []
    result = solve(lambda x: calls.append(tuple(x)) or rosenbrock_pair(x), START, jac=True)
    assert calls.count(START) == 1
    assert result.nfev == result.njev == len(calls)


def test_nested_and_threaded_solves(solve):
    def nesting(x):
        solve(himmelblau, x, maxiter=2)
        return rosenbrock(x)

    alone = solve(rosenbrock, START, maxiter=20)
    assert same_run(solve(nesting, START, maxiter=20), alone)
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda _: solve(rosenbrock, START, maxiter=20), range(8))
        assert all(same_run(result, alone) for result in results)


@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt(), StopIteration()])
def test_an_exception_in_the_objective(solve, error, capfd):
    calls = []

    def failing(x):
        calls.append(x)
        if len(calls) == 3:
            raise error
        return rosenbrock(x)

    with pytest.raises(type(error)) as caught:
        solve(failing, START, jac=rosenbrock_gradient, callback=lambda x: None)
    assert caught.value is error
    assert traceback.extract_tb(caught.tb)[-1].name == "failing"
    assert (len(calls), capfd.readouterr().err) == (3, "")
    assert solve(himmelblau, [1, 1]).fun < 1e-10


def test_the_kinds_of_callable(solve):
    def shifted(x, a, b=0.0):
        return (x - a) @ (x - a) + b

    class Model:
        def __call__(self, x):
            return shifted(x, 2.0)

    for result in (
        solve(shifted, [0, 1], (2.0, 1.0), lambda x, a, b: 2 * (x - a)),
        solve(shifted, [0, 1], 2.0),
        solve(functools.partial(shifted, a=2.0), [0, 1]),
        solve(Model(), [0, 1]),
    ):
        assert result.x == pytest.approx([2, 2], abs=1e-6)


@pytest.mark.parametrize("solver", [popt.minimize, popt.reference.minimize])
def test_a_size_that_cannot_be_had(solver):
    began = time.monotonic()
    with pytest.raises((MemoryError, ValueError), match=r"200000 elements.* \d+\.\d GB"):
        solver(pytest.fail, np.ones(200_000))
    assert time.monotonic() - began < 20  # Against hanging, and no test of speed.
