"""A program written against release 0.3.0. It never changes.

With the programs of the earlier releases, which this one also ran, it uses the whole interface.
"""

import contextlib
import io
import pathlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import popt
import popt.cli

problem = popt.problems.get(3)
f, g, x0 = problem.fun, problem.jac, problem.x0


def at_minimum(result):
    return result.success and np.allclose(result.x, 1, atol=1e-4)


def command(line, exit_code=0):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        assert popt.cli.main(line.split()) == exit_code, line
    return out.getvalue()


# Davidon's own algorithm, and SciPy's names.
for module in (popt, popt.reference):
    assert at_minimum(module.minimize(f, x0, jac=g, method="davidon1975", preset="1982"))
assert at_minimum(popt.minimize(f, x0, method="L-BFGS-B", options={"maxiter": 1e3}))

# Many evaluations at once.
serial = popt.minimize(f, x0)
with ThreadPoolExecutor(2) as pool:
    assert popt.minimize(f, x0, workers=pool.map).x.tolist() == serial.x.tolist()
    assert at_minimum(popt.popt49(f, x0, workers=pool.map))
    assert popt.covariance(f, serial, workers=pool.map, f_precision=1e-15).reliable
run = popt.AskTell(x0)
while not run.done:
    points = run.ask_all()
    run.save("run.npz")
    run = popt.AskTell.load("run.npz")
    run.tell_all([f(x) for x in points])
assert run.result().x.tolist() == serial.x.tolist()

# Comparing and showing runs.
first = popt.popt49(f, x0, jac=g, f_lower=0, m=5, trace="first.jsonl").trace
popt.popt49(f, x0, jac=g, f_lower=0, m=2, trace="second.jsonl")
assert popt.trace.compare(first, "first.jsonl").kind == "identical"
parting = popt.trace.compare(first, "second.jsonl")
assert all((parting.kind != "identical", parting.iteration, parting.step == 13, parting.values))
assert "Step 13" in command("compare first.jsonl second.jsonl", exit_code=1)
assert command("show first.jsonl --iteration 2")
command("show first.jsonl --html page.html --problem 3")
assert "<html" in pathlib.Path("page.html").read_text(encoding="utf-8")

# The paper's cells and tables.
assert command("cell 2 3 m5 --arithmetic double --reading tables --trace cell.jsonl")
assert popt.trace.replay(popt.trace.load("cell.jsonl")) == popt.trace.load("cell.jsonl")
for name, mark in (("text", " "), ("csv", ","), ("markdown", "|"), ("latex", "&")):
    assert mark in command(f"table 4 --arithmetic double --format {name}")
assert command("minimize --problem 3 --preset 1982 --arithmetic single")
print("every call worked")
