"""SciPy's habits, and SciPy's own routines that call a minimizer."""

import copy
import inspect
import pickle
import re
import subprocess
import sys
import warnings

import pytest
import scipy.optimize
from support import START, rosenbrock, same_run

import popt
from popt._loop import scipy_habits


def test_a_result_is_an_optimize_result_with_its_methods():
    result = popt.minimize(rosenbrock, START)
    for twin in (result.copy(), copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
        assert isinstance(twin, scipy.optimize.OptimizeResult)
        assert isinstance(twin, popt.Result)
        assert same_run(twin, result)
        twin.update({"nit": -1}, mine=2)
        assert (twin.pop("jac").size, twin.pop("jac", None), twin.setdefault("mine", 3)) == (
            2,
            None,
            2,
        )
        assert (twin.nit, twin.mine, "jac" in twin, "Converged" in repr(twin)) == (
            -1,
            2,
            False,
            True,
        )
    assert (result.nit > 0, {**result}["jac"].size, (result | {"a": 1})["a"]) == (True, 2, 1)
    assert not hasattr(result, "absent")


def test_scipy_stays_optional():
    code = (
        "import pickle, sys; result = pickle.loads(sys.stdin.buffer.read()); import popt\n"
        "popt.covariance(lambda x: x @ x, popt.minimize(lambda x: x @ x, [2], bounds=[(1, 3)]))\n"
        "assert result.copy().success and 'scipy' not in sys.modules"
    )
    pickled = pickle.dumps(popt.minimize(rosenbrock, START))
    subprocess.run([sys.executable, "-c", code], input=pickled, check=True)


@pytest.mark.parametrize("solver", [popt.minimize, popt.popt49, popt.reference.minimize])
def test_options_as_scipy_takes_them(solver):
    assert solver(rosenbrock, START, options={"maxiter": 5, "disp": False}).nit == 5
    assert solver(rosenbrock, START, jac="2-point", maxfun=20).nfev == 20
    result = solver(rosenbrock, START, options={"return_all": True})
    assert (len(result.allvecs), *result.allvecs[0]) == (result.nit + 1, *START)
    with pytest.warns(RuntimeWarning, match="ignores eps, norm, c1") as caught:
        solver(rosenbrock, START, eps=1e-6, options={"norm": 2, "c1": 1e-4, "workers": None})
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(TypeError, match="did you mean 'maxiter'"):
        solver(rosenbrock, START, options={"maxitre": 5})
    with pytest.raises(TypeError, match="twice"):
        solver(rosenbrock, START, maxiter=4, options={"maxiter": 5})


@pytest.mark.parametrize("method", scipy.optimize._minimize.MINIMIZE_METHODS)
def test_changing_only_the_module(method):
    """Each of SciPy's methods is accepted, with every option that SciPy documents for it."""
    if method not in ("bfgs", *scipy_habits._STOOD_IN_FOR):
        pytest.skip("a method of a later SciPy")
    bounds, ours = [(-2, 0.5), (None, None)], "bfgs" if method == "bfgs" else None
    expected = popt.minimize(rosenbrock, START, bounds=bounds, method=ours)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = popt.minimize(rosenbrock, START, method=method.upper(), bounds=bounds)
    assert same_run(result, expected)
    direct = method in ("nelder-mead", "powell", "cobyla", "cobyqa")
    assert ["only if F is smooth" in str(warning.message) for warning in caught] == [True] * direct

    manual = inspect.cleandoc(scipy.optimize.show_options("minimize", method, disp=False))
    section = re.split(r"\n\w+\n-{4,}", re.split(r"(?:Options|Parameters)\n-+", manual)[-1])[0]
    names = re.findall(r"\w+", " ".join(re.findall(r"(?m)^(\w[\w, ]*) ?:", section)))
    assert len(names) >= 1
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert popt.minimize(rosenbrock, START, method=method, options=dict.fromkeys(names)).success


def test_options_that_mean_something_else_in_scipy():
    plain = popt.minimize(rosenbrock, START)
    with pytest.warns(RuntimeWarning, match="ignores ftol"):
        assert same_run(popt.minimize(rosenbrock, START, method="SLSQP", ftol=0.1), plain)
    unset = {"ftol": -1, "xtol": -1, "gtol": -1}
    assert same_run(popt.minimize(rosenbrock, START, method="TNC", options=unset), plain)
    with pytest.raises(TypeError, match="unknown option 'scale'; did you mean 'scaling'"):
        popt.minimize(rosenbrock, START, scale=False)
    with pytest.raises(ValueError, match="no other constraints"):
        popt.minimize(rosenbrock, START, method="SLSQP", constraints={"type": "eq", "fun": sum})
    stopped = popt.minimize(
        rosenbrock, START, method="trust-constr", callback=lambda x, state: state.nit == 3
    )
    assert (stopped.nit, stopped.status) == (3, 99)


def test_limits_that_are_not_whole():
    theirs = scipy.optimize.minimize(rosenbrock, START, options={"maxiter": 4.1})
    assert popt.minimize(rosenbrock, START, maxiter=4.1).nit == theirs.nit == 5
    assert popt.minimize(rosenbrock, START, maxfun=20.9).nfev == 20
    for wrong in ({"m": 2.5}, {"maxiter": float("nan")}):
        with pytest.raises(TypeError, match="whole number"):
            popt.minimize(rosenbrock, START, **wrong)


def test_an_intermediate_result_is_an_optimize_result():
    states = []

    def keep(intermediate_result):
        states.append(intermediate_result)

    result = scipy.optimize.minimize(rosenbrock, START, method=popt.minimize, callback=keep)
    for state in (states[-1], pickle.loads(pickle.dumps(states[-1]))):
        assert isinstance(state, scipy.optimize.OptimizeResult)
        assert state["fun"] == state.fun == dict(state)["fun"] == result.fun
        assert "nit=" in repr(state)


def test_no_method_and_no_callback():
    assert popt.minimize(rosenbrock, START, method=None, options=None, workers=None).success
    with pytest.raises(TypeError, match="AskTell takes no callback, since"):
        popt.AskTell(START, callback=print)


def test_a_callback_whose_annotation_names_nothing():
    seen, scope = [], {}
    annotation = "Absent" if sys.version_info >= (3, 14) else "'Absent'"
    exec(f"def callback(intermediate_result: {annotation}): keep(intermediate_result.nit)", scope)
    scope["keep"] = seen.append
    assert popt.minimize(rosenbrock, START, callback=scope["callback"]).nit == seen[-1]


def test_brute_and_differential_evolution():
    best = scipy.optimize.brute(rosenbrock, [(-2, 2)] * 2, Ns=6, finish=popt.minimize)
    assert best == pytest.approx([1, 1], abs=1e-6)
    polished = scipy.optimize.differential_evolution(
        rosenbrock, [(-2, 0.5), (-2, 2)], maxiter=3, seed=0, polish=popt.minimize
    )
    assert (polished.x[0], polished.fun) == (0.5, pytest.approx(0.25))


@pytest.mark.parametrize("engine", [popt, popt.reference])
def test_values_that_follow_f_and_g_are_ignored_as_in_scipy(engine):
    result = engine.minimize(lambda x: (x @ x, 2 * x, "a Hessian, say"), [1, 2], jac=True)
    assert (result.success, *result.x) == pytest.approx((True, 0, 0), abs=1e-8)
