"""A program written against release 0.1.0. It uses the whole interface, and never changes."""

import contextlib
import ctypes
import dataclasses
import io
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import popt
import popt.cli

problem = popt.problems.get(3)
f, g, both, x0 = problem.fun, problem.jac, problem.fun_and_jac, problem.x0
assert list(popt.problems.NUMBERS) == list(range(1, 19))
assert isinstance(problem, popt.problems.Problem)
assert (problem.number, problem.name, problem.n, problem.source) == (3, "Rosenbrock", 2, "TP 208")
assert (problem.confidence, problem.note) == ("confirmed", "")
assert isinstance(popt.__version__, str)


def at_minimum(result):
    return result.success and np.allclose(result.x, 1, atol=1e-4)


for module in (popt, popt.reference):
    for solver in (module.minimize, module.popt49, module.popt50):
        assert at_minimum(solver(f, x0))
        assert at_minimum(solver(lambda x, c: c * f(x), x0, (2.0,), lambda x, c: c * g(x)))
        assert at_minimum(solver(both, x0, jac=True, m=2, f_lower=0, maxiter=200, maxfev=900))
for method in ("popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino"):
    for preset in ("1982", "modern"):
        assert at_minimum(popt.minimize(both, x0, jac=True, method=method, preset=preset))
OPTIONS = {
    "relative": (True, False), "gtol": (1e-7,), "xtol": (1e-7,), "ftol": (1e-14,), "tol": (1e-7,),
    "search": ("goldstein", "wolfe", "dogleg"), "restart_period": (0, 20), "min_cosine": (0, 1e-4),
    "safeguards": (True, False), "scaling": (True, False), "cubic_correction": (True, False),
    "one_pass": (True, False), "differences": ("stewart", "stewart-corrected", "adaptive"),
    "f_precision": (1e-15,), "hess_inv0": (np.eye(2),),
}  # fmt: skip
for name, values in OPTIONS.items():
    for value in values:
        for preset in ("1982", "modern"):
            for jac in (g, None):
                end = popt.popt50(f, x0, jac=jac, preset=preset, **{name: value})
                assert np.allclose(end.x, 1, atol=1e-3) or end.nit == 300, (name, value, end)

points, states = [], []
with contextlib.redirect_stdout(io.StringIO()):
    result = popt.popt49(both, x0, jac=True, f_lower=0, callback=points.append, disp=True)
assert isinstance(result, popt.Result)
assert (result.nit, result["nfev"], result.njev, result.status, len(points)) == (41, 52, 52, 0, 41)
assert {"x", "fun", "jac", "hess_inv", "message", "success", "trace"} <= set(dict(result))
assert (result.hess_inv.shape, result.trace, result.get("absent")) == ((2, 2), None, None)
assert dataclasses.replace(result, nit=1).nit == 1
assert pickle.loads(pickle.dumps(result)).fun == result.fun
assert result in {result}
assert "Converged" in repr(result) + result._repr_html_()
result["mine"] = 1
assert result.mine == 1
popt.minimize(f, x0, callback=lambda intermediate_result: states.append(intermediate_result))
assert states[0].nit == 1 < states[0]["nfev"]
assert states[0].fun == f(states[0].x)
assert states[0].jac.shape == (2,)

trace = popt.popt49(both, x0, jac=True, f_lower=0, trace="run.jsonl", trace_h=True).trace
popt.trace.save(trace, "copy.jsonl")
assert popt.trace.load("copy.jsonl") == popt.trace.replay(trace, reference=True) == trace
step = trace[4]
assert isinstance(trace, popt.trace.Trace)
assert isinstance(step, popt.trace.Iteration)
assert isinstance(step.trials[0], popt.trace.Trial)
assert isinstance(step.evaluations[0], popt.trace.Evaluation)
assert isinstance(trace.ending, popt.trace.Ending)
assert (len(trace), len(trace.iterations[1:]), trace.ending.nit, trace.hess_inv0) == (
    42,
    41,
    41,
    None,
)
assert (step.k, step.f, step.rho, step.restarts) == (4, f(step.x), step.trials[-1].rho, ())
assert 16 in step.steps
assert step.scalars["phi"] > 0
assert step.h.shape == (2, 2)
assert (trace.options["m"], trace.build["engine"], trace.x0.tolist()) == (5, "fortran", [-1.2, 1])

run = popt.AskTell(x0, True, method="popt50", preset="modern", m=2)
while not run.done:
    run.tell(*both(run.ask()))
    run.save("run.npz")
    run = popt.AskTell.load("run.npz")
assert at_minimum(run.result())

with ThreadPoolExecutor(2) as pool:
    runs = popt.multistart(f, [x0, [np.nan, 0]], (), g, executor=pool, progress=False, m=2)
assert isinstance(runs, popt.Multistart)
assert (at_minimum(runs.best), runs.results[1], list(runs.errors)) == (True, None, [1])

check = popt.check_gradient(f, x0, (), lambda x: g(x) * [1, 2])
assert isinstance(check, popt.GradientCheck)
assert (bool(check), check.wrong, check.given.size, check.error.size) == (False, (1,), 2, 2)
assert np.allclose(check.estimate, g(x0))

doubles = ctypes.POINTER(ctypes.c_double)
compiled = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int, doubles, doubles, ctypes.c_void_p)
assert at_minimum(popt.minimize(compiled(lambda n, x, g, data: f(x[:n])), x0))

verdict = popt.verify("run.jsonl", problem=3)
assert isinstance(verdict, popt.Verdict)
assert (bool(verdict), verdict.kind, verdict.exit_code, verdict.checked) == (
    True,
    "same bits",
    0,
    41,
)
verdict = popt.verify(trace, f, g, partial=True, m=2)
assert (verdict.kind, verdict.step, verdict.expected.shape) == ("wrong", 13, verdict.found.shape)
assert all((verdict.iteration, verdict.message, verdict.quantity, verdict.mistake))

cell = next(c for c in popt.paper.table(2) if (c.table, c.problem, c.method) == (2, 3, "m5"))
assert isinstance(cell, popt.paper.Cell)
assert cell.ours == cell.paper == popt.paper.Counts(41, "52", "minimum")
assert (cell.exact, cell.scored, cell.label, cell.spread) == (True, True, "exact", None)
for cell in popt.paper.ensemble(4, 1, 0, executor=None, progress=False):
    assert cell.label in ("exact", "sensitive", "unexplained")
    assert cell.spread.low <= cell.ours.length <= cell.spread.high
    assert cell.in_range in (True, False)
assert popt.paper.Spread(1, 2, True).moved


def command(line):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        assert popt.cli.main(line.split()) == 0, line
    return out.getvalue()


with open("model.py", "w") as model:
    model.write("import popt\nf, g = popt.problems.get(3).fun, popt.problems.get(3).jac\n")
report = command(
    "minimize model.py:f --jac g --x0 -1.2 1 --method popt49 --preset 1982 --m 5 --f-lower 0 "
    "--maxiter 99 --maxfev 99 --tol 1e-8 --option restart_period=12 --trace cli.jsonl --disp --json"
)
assert json.loads(report)["nfev"] == 52
assert "Converged" in command("minimize --problem 3 --jac none")
assert "periodic" in command("show cli.jsonl")
assert "Step 13" in command("show cli.jsonl --iteration 4")
command("show cli.jsonl --plot run.svg --function model.py:f")
assert "same bits" in command("verify cli.jsonl model.py:f --jac g --partial")
assert command("table 4 --csv --ensemble --runs 1 --seed 1 --jobs 1").startswith(
    "problem,method,iterations,evaluations,outcome,paper_iterations,paper_evaluations,"
    "paper_outcome,label,low,high,moved"
)
print("every call worked")
