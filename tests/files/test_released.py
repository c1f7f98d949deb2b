"""What was written against a release, or stored with it, keeps working."""

import json
import pickle
import subprocess
import sys

import pytest
from release_samples import CASES, PROBLEM, go_on
from support import ROOT, command, link_fortran

import popt

RELEASES = sorted(path.parent for path in ROOT.glob("tests/samples/*/expected.json"))
SAMPLES = [
    pytest.param(folder / name, case, id=f"{folder.name}-{name}")
    for folder in RELEASES
    for name, case in json.loads((folder / "expected.json").read_text()).items()
]


def keeps_its_bits(path):
    return CASES[path.name][1].get("preset") == "1982"


@pytest.mark.parametrize(("path", "expected"), SAMPLES)
def test_a_saved_run_resumes(path, expected):
    run = popt.AskTell.load(f"{path}.npz")
    paused = run.result()
    assert run.ask().tolist() == expected["asked"]
    assert [paused.nit, paused.nfev, paused.fun, *paused.x] == expected["paused"]
    end = go_on(pickle.loads(pickle.dumps(run)), expected["gradient"], 10**4).result()
    if keeps_its_bits(path):
        assert [end.status, end.nit, end.nfev, end.fun, *end.x] == expected["end"][:6]
        assert end.hess_inv.ravel() == pytest.approx(expected["end"][6:])
    else:
        assert (end.success, *end.x) == pytest.approx((True, 1, 1), abs=1e-4)


@pytest.mark.parametrize(("path", "expected"), SAMPLES)
def test_a_trace_opens_whole(path, expected):
    file = path.with_name(f"{path.name}.jsonl")
    trace = popt.trace.load(file)
    assert len(trace) + 2 == len(file.read_text().splitlines())
    code, table, _ = command("show", file)
    assert (code, len(table.splitlines())) == (0, len(trace) + 3)
    assert command("show", file, "--iteration", len(trace) - 1)[0] == 0
    kind = popt.verify(file, problem=3).kind
    assert kind != "wrong"
    if keeps_its_bits(path):
        assert popt.trace.replay(trace) == popt.trace.replay(trace, reference=True) == trace
        assert kind == "same bits"


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_the_pickles_load(folder):
    def load(name):
        return pickle.loads((folder / f"{name}.pickle").read_bytes())

    result, trace, runs = load("result"), load("trace"), load("multistart")
    assert isinstance(result, popt.Result)
    assert (result.nit, result["fun"], result.hess_inv.shape) == (4, trace[4].f, (2, 2))
    assert "limit on iterations" in repr(result)
    assert dict(result)["trace"] == trace == popt.trace.replay(trace)
    assert "1 converged, 1 raised" in repr(runs)
    assert runs.best.x == pytest.approx([1, 1])
    end = go_on(load("ask_tell"), True, 10**4).result()
    expected = json.loads((folder / "expected.json").read_text())["popt49-1982"]["end"]
    assert [end.status, end.nit, end.nfev, end.fun, *end.x] == expected[:6]

    check, verdict, cell, problem, solver = load("others")
    assert (bool(check), "same bits" in repr(verdict)) == (True, True)
    assert cell.label in ("exact", "sensitive", "unexplained")
    assert (problem.fun(problem.x0), solver) == (PROBLEM.fun(PROBLEM.x0), popt.minimize)


@pytest.mark.parametrize(
    "source", sorted(ROOT.glob("tests/programs/interface*")), ids=lambda p: p.name
)
def test_a_program_still_runs(source, tmp_path):
    program = [sys.executable, source]
    if source.suffix == ".f":
        program = [link_fortran(tmp_path, source, *ROOT.glob("fortran/*.f"))]
    done = subprocess.run(program, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "every call worked\n"), done.stderr
