"""``popt compare``: where two runs part, and why."""

import dataclasses
from decimal import Decimal

import numpy as np
import pytest
from support import command
from test_workings import bare

import popt
from popt.trace import compare


def run(problem=3, **options):
    p = popt.problems.get(problem)
    given = {"fun": p.fun, "x0": p.x0, "jac": p.jac, "preset": "1982", "f_lower": 0, "trace": True}
    return popt.reference.minimize(**given | options).trace


def where(comparison):
    return comparison.kind, comparison.iteration, comparison.step


def test_runs_that_do_not_part():
    trace = run()
    assert where(compare(trace, trace)) == ("identical", None, None)
    assert where(compare(trace, bare(trace))) == ("identical", None, None)
    short = dataclasses.replace(trace, iterations=trace.iterations[:5], ending=None)
    assert "iteration 4, which is the last that both" in compare(trace, short).message
    close = compare(run(9), run(9, arithmetic="ibm370"))
    assert (close.kind, 0 < max(close.gaps) < 1e-6) == ("close", True)


@pytest.mark.parametrize("problem", [3, 4, 9])
def test_another_formula_is_not_taken_for_rounding(problem):
    found = compare(run(problem, m=5), run(problem, m=2))
    assert where(found) == ("value", 2, 13)
    assert found.values["tau"][0] == found.values["tau"][1]
    assert found.values["phi"][0] != found.values["phi"][1]
    assert "differ in m (5 and 2)" in str(found)


def test_a_branch_is_named_by_the_step_that_tests():
    found = compare(run(), run(restart_period=0))
    assert where(found) == ("branch", 25, 3)
    assert found.values["restarts"] == (("periodic",), None)
    assert where(compare(run(), run(f_lower=None))) == ("branch", 1, 21)
    assert where(compare(run(maxiter=7), run())) == ("branch", 8, 2)


def test_the_sign_of_a_rounding_error_shows_with_its_digits():
    """Every gradient is parallel to x, so omega is 0 in exact arithmetic."""
    options = {"fun": lambda x: (x[0] * x[0] + x[1] * x[1]) * (x[0] * x[0] + x[1] * x[1])}
    options["x0"] = [0.1, 0.2]
    options["jac"] = lambda x: 4 * (x[0] * x[0] + x[1] * x[1]) * x
    found = compare(run(**options), run(**options, arithmetic="ibm370"))
    assert (found.kind, found.step, "0 but for rounding" in found.message) == ("branch", 10, True)
    double, long = found.values["omega"]
    assert (type(long), (double > 0) != (long > 0)) == (Decimal, True)


@pytest.mark.parametrize("other", [{"arithmetic": "ibm370"}, {"method": "product"}], ids=str)
def test_rounding_grows_until_it_parts_the_runs(other):
    found = compare(run(10), run(10, **other))
    assert (found.kind, found.iteration > 20) == ("rounding", True)
    assert max(found.gaps[:3]) < 1e-12 < 1e-6 < found.gaps[-1]


def test_cancellation_in_one_program_is_not_taken_for_another_formula():
    p, random = popt.problems.get(8), np.random.default_rng(0)
    ours = run(8, method="davidon1975")
    for _ in range(5):
        shift = 1 + 2.0**-52 * random.integers(-1, 2, 6)
        theirs = run(8, method="davidon1975", jac=lambda x, shift=shift: p.jac(x) * shift)
        assert compare(ours, theirs).kind in ("rounding", "branch", "close")


def test_another_start_or_objective():
    p, trace = popt.problems.get(3), run()
    assert where(compare(trace, run(x0=[-1.2, 1.1]))) == ("start", 0, 1)
    assert where(compare(trace, run(jac=lambda x: 1.01 * p.jac(x)))) == ("value", 0, 1)
    assert where(compare(trace, bare(run(m=2)))) == ("value", 2, None)


def test_davidons_steps_are_compared_only_with_his_own():
    his = run(method="davidon1975")
    assert where(compare(his, run())) == ("value", 1, None)
    assert where(compare(his, run(method="davidon1975", restart_period=0))) == ("branch", 25, 3)


def test_mistakes_are_refused():
    with pytest.raises(ValueError, match="2 and 4 variables"):
        compare(run(), run(4))
    with pytest.raises(TypeError, match=r"result\.trace"):
        compare(run(), None)


def test_the_command_exits_as_diff_does(tmp_path):
    a, b = tmp_path / "a", tmp_path / "b"
    for path, arithmetic in ((a, "double"), (b, "single")):
        arguments = "--problem", 3, "--arithmetic", arithmetic, "--trace", path
        assert command("minimize", *arguments, *["--preset", "1982"] * (path == a))[0] < 2
    assert np.float32(popt.trace.load(b)[3].f) == popt.trace.load(b)[3].f
    code, report, _ = command("compare", a, b)
    assert (code, "single arithmetic" in report, "Growing rounding" in report) == (1, True, True)
    assert (command("compare", a, a)[0], command("compare", a, tmp_path / "c")[0]) == (0, 2)
