"""A program written against release 0.2.0. It never changes.

With interface_0_1_0.py, which that release also ran, it uses the whole interface.
"""

import contextlib
import io
import json
import pickle
import sys
import types
import warnings

import numpy as np

import popt
import popt.cli

problem = popt.problems.get(3)
f, g, both, x0 = problem.fun, problem.jac, problem.fun_and_jac, problem.x0
PAIRS = [(None, 0.5), (-np.inf, np.inf)]


def at(result, *x):
    return result.success and np.allclose(result.x, x, atol=1e-4)


# Bounds.
for bounds in (PAIRS, np.array([[-2, 0.5], [-2, 2]]), types.SimpleNamespace(lb=-2, ub=[0.5, 2])):
    for module in (popt, popt.reference):
        for jac in (g, None):
            fit = module.minimize(f, x0, jac=jac, bounds=bounds)
            assert at(fit, 0.5, 0.25)
            assert fit.active_mask.tolist() == fit["active_mask"].tolist() == [1, 0]
for solver in (popt.popt49, popt.popt50):
    assert at(solver(f, x0, preset="modern", bounds=[(2, 2), (None, None)]), 2, 4)
for method in ("popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino", "BFGS", None):
    assert at(popt.minimize(both, x0, jac=True, method=method, bounds=PAIRS), 0.5, 0.25)
assert at(popt.multistart(f, [x0, [0, 0]], bounds=PAIRS).best, 0.5, 0.25)
run = popt.AskTell(x0, bounds=PAIRS, check=True)
while not run.done:
    run.tell(f(run.ask()))
    run = pickle.loads(pickle.dumps(run))
assert at(run.result(), 0.5, 0.25)
trace = popt.minimize(f, x0, jac=g, bounds=PAIRS, trace="bounded.jsonl").trace
assert popt.trace.load("bounded.jsonl") == popt.trace.replay(trace) == trace
assert np.array(trace.bounds).shape == (2, 2)

# The verdict's evidence, and many variables.
fit = popt.minimize(f, x0, jac=g)
assert "positive" in fit.checks["curvature"]
assert isinstance(fit.checks["gain"], str)
assert ("checks" in fit, "active_mask" in fit, fit.active_mask.tolist()) == (False, False, [0, 0])
assert "not checked" in popt.minimize(f, x0, jac=g, check=False).checks["curvature"]
large = popt.minimize(lambda x: (((x - 1) * (x - 1)).sum(), 2 * (x - 1)), np.zeros(150), jac=True)
assert (at(large, 1), large.hess_inv.shape) == (True, (150, 150))

# Standard errors.
errors = popt.covariance(f, fit)
assert isinstance(errors, popt.Covariance)
assert (errors.reliable, errors.marks, errors.x.tolist()) == (True, ("", ""), fit.x.tolist())
assert np.allclose(errors.matrix, [[0.5, 1], [1, 2.005]], rtol=1e-2)
assert np.allclose(errors.standard_errors**2, errors.matrix.diagonal())
assert errors.correlation[0, 1] > 0.99
assert all((errors.message, repr(errors), errors._repr_html_()))
errors = popt.covariance(
    lambda x, c: c * f(x), [0.5, 0.25], (2.0,), lambda x, c: c * g(x), bounds=PAIRS, errordef=1
)
assert errors.marks == ("on a bound", "")
assert np.allclose(errors.standard_errors, [np.nan, 0.005**0.5], equal_nan=True)
assert popt.covariance(fun=both, x=[1, 1], args=(), jac=True).reliable

# SciPy's habits.
fit = popt.minimize(f, x0, jac="2-point", options={"maxiter": 3, "return_all": True})
assert (fit.status, fit.nit, len(fit.allvecs), len(fit["allvecs"])) == (1, 3, 4, 4)
assert popt.minimize(f, x0, jac="3-point", maxfun=7).status == 5
assert at(popt.minimize(f, x0, hess=None, hessp=None, constraints=(), tol=None), 1, 1)
assert at(popt.popt49(f, x0, jac=g, options={"method": "bfgs", "preset": "modern"}), 1, 1)
with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    ignored = {"eps": 1e-8, "norm": 2, "c1": 1e-4, "c2": 0.9, "xrtol": 0, "maxcor": 5, "maxls": 20}
    ignored |= {"finite_diff_rel_step": 1e-8, "iprint": -1, "workers": 1}
    assert at(popt.minimize(f, x0, options=ignored), 1, 1)

# Readings and arithmetics.
for reading in ("text", "tables", "0.1"):
    assert at(popt.popt49(f, x0, jac=g, reading=reading), 1, 1)
for arithmetic in ("double", "ibm370", "single", "decimal50"):
    for solver in (popt.reference.popt49, popt.reference.popt50):
        assert np.allclose(solver(f, x0, jac=g, arithmetic=arithmetic).x, 1, atol=1e-2)
cells = popt.paper.table(4, arithmetic="double", reading="tables", executor=None, progress=False)
assert {cell.finding for cell in cells} <= {"exact", "differs", "stand-in"}
assert cells[0].paper.admits(cells[0].paper)
for cell in popt.paper.ensemble(4, runs=1, seed=0, reading="0.1"):
    assert cell.finding in ("exact", "hit", "chaotic", "missed")
    assert 0 <= cell.spread.share <= 1
    assert cell.spread.evaluations is None or len(cell.spread.evaluations) == 2
assert popt.paper.Spread(1, 2, True, (3, 4), 0.5).share == 0.5

# Ports.
verdict = popt.verify(popt.popt49(both, x0, jac=True, trace=True).trace, problem=3)
assert 16 in verdict.steps
assert not set(verdict.steps) & set(verdict.unchecked_steps)
assert verdict.suspects == verdict.unchecked_iterations == ()

report = popt.conform(lambda fg, x, m: popt.popt49(fg, x, jac=True, m=min(m, 5), f_lower=0).x)
assert isinstance(report, popt.Verdict)
assert (bool(report), report.kind, report.step, report.exit_code) == (False, "wrong", 13, 1)
assert (report.precision, report.reading) == ("double", "text")
assert all((report.case, report.dialogue[0], report.rerun, report.listing(), report.checked))
branch = next(branch for branch in report.branches if branch.status == "failed")
assert all((branch.step, branch.name, branch.cases, branch.reason == ""))
assert report.as_json()["format"] == "popt-conform"
report = popt.conform(
    lambda fg, x, m: popt.popt50(fg, x, jac=True, m=m, f_lower=0).x,
    "popt50",
    case=1,
    reading="text",
    timeout=9,
)
assert report.kind != "wrong"


def command(line, *more):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        assert popt.cli.main([*line.split(), *more]) == 0, line
    return out.getvalue()


PORT = """
import sys, popt
def objective(x):
    print("eval", *x.tolist(), flush=True)
    f, *g = map(float, input().split())
    return f, g
for line in sys.stdin:
    _, m, *x0 = line.split()
    end = popt.popt49(objective, list(map(float, x0)), jac=True, m=int(m), f_lower=0)
    print("done", *end.x.tolist(), flush=True)
"""
flags = "--method popt49 --case 1 --reading text --timeout 60 --json --"
printed = json.loads(command(f"conform {flags}", sys.executable, "-c", PORT))
assert (printed["format"], printed["exit_code"]) == ("popt-conform", 0)
assert {"step", "name", "status", "cases", "reason"} <= set(printed["branches"][0])
line = "minimize --problem 3 --bounds :0.5 : --covariance --errordef 1 --option check=True"
assert "on a bound" in command(line)
printed = json.loads(command(f"{line} --json"))
assert (printed["x"][0], printed["active_mask"]) == (0.5, [1, 0])
assert printed["covariance"]["reliable"]
assert "18-137" in command("table 4 --arithmetic double --reading tables")
print("every call worked")
