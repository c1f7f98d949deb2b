"""Results, callbacks, SciPy's protocol, the gradient checker and the reference alone."""

import importlib.metadata
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.optimize
from support import ROOT, START, rosenbrock, rosenbrock_gradient, rosenbrock_pair, same_run

import popt

SOLVERS = [popt.popt49, popt.popt50, popt.minimize]


def test_a_result_reads_pickles_and_prints():
    result = popt.minimize(rosenbrock, START, jac=rosenbrock_gradient, trace=True)
    assert "hess_inv" not in vars(result)
    names = "x fun jac hess_inv nit nfev njev success status message trace"
    assert set(result) == set(names.split())
    assert all(result[name] is getattr(result, name) for name in result)
    assert result.hess_inv == pytest.approx(np.linalg.inv([[802, -400], [-400, 200]]), rel=0.2)
    copy = pickle.loads(pickle.dumps(result))
    assert same_run(copy, result)
    assert copy.trace == result.trace
    assert "Converged" in repr(result)
    result.message = "<script>"
    assert "<script>" not in result._repr_html_()


@pytest.mark.parametrize("solver", SOLVERS)
def test_as_a_scipy_method(solver):
    x0 = np.array(START)
    for jac, fun in (
        (rosenbrock_gradient, rosenbrock),
        (True, rosenbrock_pair),
        (None, rosenbrock),
    ):
        result = scipy.optimize.minimize(fun, x0, jac=jac, method=solver, options={"m": 2})
        assert same_run(result, solver(fun, START, jac=jac, m=2))
    assert x0.tolist() == list(START)
    loose = scipy.optimize.minimize(rosenbrock, x0, method=solver, tol=1e-2, options={"m": 2})
    assert loose.nit < result.nit


@pytest.mark.parametrize("solver", [*SOLVERS, popt.reference.popt49])
def test_both_forms_of_callback(solver):
    points, states = [], []
    result = scipy.optimize.minimize(rosenbrock, START, method=solver, callback=points.append)
    assert len(points) == result.nit
    assert points[-1].tolist() == result.x.tolist() != points[0].tolist()

    def stop_at_five(intermediate_result):
        states.append(intermediate_result)
        if intermediate_result.nit == 5:
            raise StopIteration

    stopped = scipy.optimize.minimize(rosenbrock, START, method=solver, callback=stop_at_five)
    assert (stopped.status, stopped.success, stopped.nit) == (99, False, 5)
    assert stopped.x.tolist() == points[4].tolist()
    assert all(state["fun"] == rosenbrock(state.x) for state in states)


@pytest.mark.parametrize("solver", SOLVERS)
def test_basinhopping(solver):
    def bumpy(x):
        return np.cos(14.5 * x[0] - 0.3) + (x[0] + 0.2) * x[0]

    np.random.seed(1)
    best = scipy.optimize.basinhopping(bumpy, [1.0], 60, minimizer_kwargs={"method": solver})
    assert best.x == pytest.approx([-0.1951], abs=1e-3)


def test_disp(capsys):
    result = popt.minimize(rosenbrock, START, disp=True)
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].split()[0] == "iteration"
    assert (int(lines[-2].split()[0]), lines[-1]) == (result.nit, result.message)


@pytest.mark.parametrize("number", [1, 3, 4, 6, 7, 9, 12, 13, 18])
def test_the_gradient_checker_names_the_wrong_component(number):
    p = popt.problems.get(number)
    x = p.x0 + np.linspace(0.1, 0.2, p.n)
    assert popt.check_gradient(p.fun_and_jac, x)
    assert popt.check_gradient(p.fun, p.x0, jac=p.jac)
    spoiled = np.where(np.arange(p.n) == 1, 1.001, 1.0)
    check = popt.check_gradient(p.fun, x, jac=lambda x: p.jac(x) * spoiled)
    assert check.wrong == (1,)
    assert "g[1]" in str(check)
    assert "0.999 times" in str(check)


def test_the_gradient_checker_at_awkward_points():
    units = np.array([1e-7, 1e6])

    def scaled(x, factor):
        return rosenbrock(x / units), factor * rosenbrock_gradient(x / units) / units

    for x in (START * units, [0.0, 1e6], units):
        assert popt.check_gradient(scaled, x, 1.0)
    assert popt.check_gradient(scaled, START * units, 2.0).wrong == (0, 1)
    assert popt.check_gradient(lambda x: x @ x, [0.0], jac=lambda x: [1e-3]).wrong == (0,)
    assert popt.check_gradient(lambda x: x @ x, [1.0], jac=lambda x: [np.nan]).wrong == (0,)
    assert popt.check_gradient(lambda x: np.float32(x @ x + 1), [0.7], jac=lambda x: 2 * x)
    with pytest.raises(ValueError, match="not finite"):
        popt.check_gradient(lambda x: (np.inf, x), [1.0])


def python(code, folder, *flags):
    done = subprocess.run([sys.executable, *flags, "-c", code], cwd=folder, capture_output=True)
    return (done.stdout + done.stderr).decode()


def test_the_source_folder_does_not_hide_the_installed_core():
    code = "import popt; print(popt.__file__, popt.minimize(lambda x: x @ x, [1.0]).success)"
    assert python(code, ROOT).split() == [str(ROOT / "popt/__init__.py"), "True"]


def test_the_package_is_typed_and_has_one_version():
    files = {path.name for path in importlib.metadata.files("spona-popt")}
    assert "py.typed" in files
    assert importlib.metadata.version("spona-popt") == popt.__version__
