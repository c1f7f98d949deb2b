"""Trace files, ``popt show``, and the reference outputs."""

import itertools
import json
import math
import subprocess
import sys

import numpy as np
import pytest
from step_vectors import VECTOR_FILES
from support import ROOT, START, command, rosenbrock, rosenbrock_gradient

import popt
from reference_outputs import golden_runs, golden_trace, maths_library, table_text

OUTPUTS = ROOT / "reference_outputs"
SAMPLE = ROOT / "tests/samples/trace-v1.jsonl"
# These problems call nothing in the maths library, so their bits are the same everywhere.
PORTABLE = (3, 4, 5, 8, 9, 10, 13, 14, 15)


def test_a_file_keeps_every_bit(tmp_path):
    values = iter([-0.0, math.inf, math.nan, -math.inf, 5e-324])

    def odd(x):
        return next(values, None) if x[0] != 1 or x[1] != 2 else next(values), x / 3

    path = tmp_path / "run.jsonl"
    result = popt.minimize(
        odd, [1, 2], jac=True, maxfev=5, trace=path, trace_h=True, hess_inv0=np.eye(2) / 3
    )
    loaded = popt.trace.load(path)
    assert loaded == result.trace == popt.trace.replay(loaded)
    assert loaded.build["popt"] == popt.__version__
    assert "-0.0" in path.read_text("utf-8")
    for line in path.read_text("utf-8").splitlines():
        json.loads(line, parse_constant=pytest.fail)
    popt.trace.save(loaded, tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == path.read_bytes()


def test_a_trace_tells_each_iteration():
    result = popt.popt49(rosenbrock, START, jac=rosenbrock_gradient, trace_h=True)
    trace = result.trace
    assert (len(trace), trace[-1].nfev) == (result.nit + 1, result.nfev)
    assert trace[25].restarts == ("periodic",)
    assert set(trace[4].scalars) == {
        *["tau", "alpha", "beta", "sigma", "omega", "A", "B", "D", "phi", "q"]
    }
    for before, it in zip(trace, trace.iterations[1:], strict=False):
        assert it.x == pytest.approx(before.x - it.rho * it.h @ before.g)
        assert (it.trials[-1].rho, it.trials[-1].f) == (it.rho, it.f)


def test_a_killed_run_leaves_a_readable_file(tmp_path):
    code = (
        "import os, popt, sys; p = popt.problems.get(3); calls = iter(range(20))\n"
        "popt.popt49(lambda x: next(calls, None) is None and os._exit(9) or p.fun(x), p.x0, "
        "jac=p.jac, trace='run')"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 9
    path = tmp_path / "run"
    whole = popt.trace.load(path)
    assert (len(whole) > 10, whole.ending) == (True, None)
    path.write_bytes(path.read_bytes()[:-40])
    assert popt.trace.load(path).iterations == whole.iterations[:-1]
    assert "cut short" in command("show", path)[1]


def test_bad_arguments_do_not_touch_the_file(tmp_path):
    (tmp_path / "run").write_text("old", "utf-8")
    with pytest.raises(ValueError, match="m must"):
        popt.popt49(rosenbrock, START, m=9, trace=tmp_path / "run")
    assert (tmp_path / "run").read_text("utf-8") == "old"


def test_format_1_opens_whole():
    trace = popt.trace.load(SAMPLE)
    assert (len(trace), trace.ending.nfev, trace[2].h.shape) == (4, 6, (2, 2))
    assert popt.trace.replay(trace) == trace


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version":1', '"version":9', "line 1: .*version 9"),
        ("popt-trace", "other", "line 1: .*not a popt trace"),
        ('"m":5', '"m":9', "line 1: m must"),
        ('{"k":1,', '{"k":2,', "line 3: expected k = 1"),
        ('{"k":1,"x":[', '{"k":1,"x":[0,', "line 3: x should have shape"),
        ('{"k":2,"x"', '{"k":2,"y"', "line 4: the field 'x' is missing"),
        ('{"k":2,', '{"k":2', "line 4: the record is damaged"),
    ],
)
def test_a_damaged_file_names_its_line(tmp_path, old, new, cause):
    (tmp_path / "bad").write_text(SAMPLE.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(ValueError, match=cause):
        popt.trace.load(tmp_path / "bad")


def test_show():
    path = OUTPUTS / "traces/popt49-p03-m5.jsonl"
    code, table, _ = command("show", path)
    assert (code, len(table.splitlines())) == (0, 45)
    assert "restart: periodic" in table
    walk = command("show", path, "--iteration", 4)[1]
    assert all(word in walk for word in ("Step 13", "phi = 0.82", "omega", "accepted"))
    assert (
        "along -g" in command("show", OUTPUTS / "traces/popt50-p03-m5.jsonl", "--iteration", 1)[1]
    )
    assert command("show", path, "--iteration", 99)[0] == 2
    assert command("show", ROOT / "LICENSE")[0] == 2


@pytest.mark.parametrize("name", ["popt49-p03-m5", "popt50-p10-m5-modern"])
def test_plots(tmp_path, name):
    path = OUTPUTS / f"traces/{name}.jsonl"
    assert command("show", path, "--plot", tmp_path / "run.svg")[0] == 0
    assert ("path over contours" in (tmp_path / "run.svg").read_text("utf-8")) == ("p03" in name)
    assert command("show", path, "--plot", tmp_path / "run.txt")[0] == 2


@pytest.mark.parametrize("run", list(golden_runs()), ids=lambda run: run[0])
def test_a_golden_trace(run):
    golden = popt.trace.load(OUTPUTS / f"traces/{run[0]}.jsonl")
    assert popt.trace.replay(golden) == golden
    assert popt.trace.replay(golden, reference=True) == golden
    if run[1] in PORTABLE:
        assert golden_trace(*run[1:]) == golden


@pytest.mark.parametrize("number", [2, 3, 4])
def test_a_golden_table(number):
    ours = table_text(number).splitlines()
    stored = (OUTPUTS / f"tables/table{number}.csv").read_text("utf-8").splitlines()
    moved = {int(a.split(",")[0]) for a, b in zip(ours, stored, strict=True) if a != b}
    assert not moved & set(PORTABLE)
    # Only another maths library than the one that made the tables excuses the other problems.
    if maths_library() == (OUTPUTS / "tables/maths-library.sha256").read_bytes():
        assert not moved


@pytest.mark.parametrize("name", VECTOR_FILES)
def test_the_step_vectors_are_current(name):
    assert VECTOR_FILES[name]() == (OUTPUTS / f"steps/{name}.jsonl").read_bytes()


def test_the_step_vectors_cover_every_m_and_every_dogleg():
    def cases(name):
        lines = (OUTPUTS / f"steps/{name}.jsonl").read_text("utf-8").splitlines()
        return list(map(json.loads, lines[1:]))

    assert {c["in"]["m"] for c in cases("update-popt49") if 16 in c["out"]["steps"]} == {
        *range(1, 7)
    }
    steps = [c["out"]["steps"] for c in cases("update-popt49")]
    assert len({edge for path in steps for edge in itertools.pairwise(path)}) == 24
    assert {c["out"]["leg"] for c in cases("dogleg")} == {1, 2, 3, 4}
