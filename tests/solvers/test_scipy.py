"""SciPy's habits, and SciPy's own routines that call a minimizer."""

import copy
import pickle
import subprocess
import sys

import pytest
import scipy.optimize
from support import START, rosenbrock, same_run

import popt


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
    assert len(caught) == 1
    with pytest.raises(TypeError, match="did you mean 'maxiter'"):
        solver(rosenbrock, START, options={"maxitre": 5})
    with pytest.raises(TypeError, match="twice"):
        solver(rosenbrock, START, maxiter=4, options={"maxiter": 5})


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
