"""The number types, and the 1982 programs on them."""

import decimal
import operator
import random
from fractions import Fraction

import numpy as np
import pytest
from support import START, command, rosenbrock, rosenbrock_gradient

import popt
from popt.reference._numbers import ibm370
from popt.reference._numbers.decimal50 import Decimal50
from popt.reference._numbers.ibm370 import Ibm370
from popt.reference._numbers.number import Trap
from popt.reference._numbers.single import Single

OPERATIONS = (operator.add, operator.sub, operator.mul, operator.truediv)
SHORT = 24


def point(word):
    return ibm370.POINT + 4 * (int(word[:2], 16) % 128 - 64)


def raw(word):
    size = int(word[2:], 16) << point(word) - 4 * len(word[2:])
    return -size if word[0] >= "8" else size


def test_the_examples_in_the_principles_of_operation():
    assert Ibm370.multiply(raw("B360606060606060"), raw("DA20000020000020")) == raw(
        "4CC0C0C181818241"
    )
    assert (Ibm370(raw("483000000000000F")) / 2.0).raw == raw("4818000000000007")
    # The first operand is not normalized, so its exponent sets the guard digit.
    total = ibm370.aligned_sum(raw("C3082100"), raw("41123456"), point("C3082100"), SHORT)
    assert total == raw("C280ECBB")
    for a, b, quotient in (
        ("C3082100", "43001234", "C272522F"),
        ("42101010", "45111111", "3DF0F0F0"),
        ("4830000F", "41400000", "47C0003C"),
    ):
        assert Ibm370.divide(raw(a), raw(b), SHORT) == raw(quotient)


def scale_of(value):
    scale = Fraction(1, 16**64)
    while scale <= abs(value):
        scale *= 16
    return scale


def chopped(value, unit):
    return int(value / unit) * unit


def test_ibm370_against_exact_rationals():
    draw = random.Random(370)
    for _ in range(1000):
        first = draw.randrange(16**13, 16**14)
        second = draw.choice((draw.randrange(16**13, 16**14), first ^ draw.getrandbits(8)))
        shift = 4 * draw.randrange(50, 80)
        a = Ibm370(draw.choice((1, -1)) * first << shift)
        b = Ibm370(draw.choice((1, -1)) * second << shift + 4 * draw.choice((0, 1, -1, 2, -14, 16)))
        for operation in OPERATIONS:
            x, y = (Fraction(number.raw, 2**ibm370.POINT) for number in (a, b))
            if operation in OPERATIONS[:2]:
                guard = max(scale_of(x), scale_of(y)) / 16**15
                x, y = chopped(x, guard), chopped(y, guard)
            exact = operation(x, y)
            expected = chopped(exact, scale_of(exact) / 16**14)
            assert Fraction(operation(a, b).raw, 2**ibm370.POINT) == expected


def test_ibm370_at_its_edges():
    one = Ibm370.of(1.0)
    assert one - 1e-20 == one
    assert one * 1e-40 * 1e-40 == 0.0
    assert Ibm370.of(0.1).raw == raw("401999999999999A")
    assert (one * 6.25).sqrt() == 2.5
    with pytest.raises(Trap, match="overflow"):
        one * 1e38 * 1e38
    with pytest.raises(Trap, match="division by zero"):
        one / 0.0


def test_single_against_numpy():
    pairs = np.random.default_rng(0).lognormal(0, 20, (500, 2)).astype(np.float32)
    with np.errstate(all="ignore"):
        for a, b in pairs:
            for operation in OPERATIONS:
                assert float(operation(Single(float(a)), Single(float(b)))) == operation(a, b)


def test_fifty_digits():
    third = Decimal50.of(1.0) / 3.0
    assert third.raw == decimal.Decimal("0." + 50 * "3")
    pi = Decimal50(decimal.Decimal("3.1415926535897932384626433832795028841971693993751"))
    assert abs(Decimal50.sin(pi * 13.0 / 6.0) - 0.5) < 1e-48
    assert abs(Decimal50.tan(pi / -4.0) + 1.0) < 1e-48
    assert not third * float("nan") <= 1.0


@pytest.mark.parametrize("arithmetic", ["ibm370", "single", "decimal50"])
@pytest.mark.parametrize("method", ["popt49", "popt50", "bfgs"])
@pytest.mark.parametrize("jac", [rosenbrock_gradient, None])
def test_an_objective_of_ones_own(arithmetic, method, jac):
    options = {"jac": jac, "method": method, "preset": "1982", "maxiter": 150}
    result = popt.reference.minimize(rosenbrock, START, arithmetic=arithmetic, **options)
    assert result.x == pytest.approx([1, 1], abs=0.05 if arithmetic == "single" else 1e-4)
    assert (type(result.fun), result.hess_inv.dtype) == (float, np.float64)
    assert not np.array_equal(result.x, popt.minimize(rosenbrock, START, **options).x)


@pytest.mark.parametrize("number", popt.problems.NUMBERS)
def test_every_problem_computes_in_the_arithmetic_of_x(number):
    problem = popt.problems.get(number)
    for kind in (Ibm370, Decimal50):
        f, g = problem._in_any_arithmetic([kind.of(x_i) for x_i in problem.x0.tolist()])
        assert {type(value) for value in (f, *g)} == {kind}
        assert float(f) == pytest.approx(problem.fun(problem.x0), rel=1e-12)


def test_a_stable_cell_is_the_same_in_every_fine_arithmetic():
    p = popt.problems.get(9)
    for arithmetic in ("double", "ibm370", "decimal50"):
        result = popt.reference.popt49(p.fun, p.x0, jac=p.jac, f_lower=0, arithmetic=arithmetic)
        assert (result.nit, result.nfev) == (17, 25)


def test_a_trap_ends_the_run_and_mistakes_are_refused():
    options = {"jac": lambda x: 2e50 * x, "arithmetic": "ibm370"}
    result = popt.reference.popt49(lambda x: 1e50 * x @ x, [1.0, 2.0], **options)
    assert (result.status, result.success, "overflow" in result.message) == (10, False, True)
    with pytest.raises(ValueError, match="1982 preset"):
        popt.reference.popt49(rosenbrock, START, **options, preset="modern")
    with pytest.raises(TypeError, match=r"popt\.reference"):
        popt.popt49(rosenbrock, START, arithmetic="ibm370")


@pytest.mark.slow
def test_the_command():
    code, out, err = command("table", 4, "--arithmetic", "ibm370", "--jobs", 1)
    assert (code, "18-137 =" in out, "54/54" in err) == (0, True, True)
