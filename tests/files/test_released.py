"""What was written against a release, or stored with it, keeps working."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
from release_batches import BATCHES, answer_all
from release_phases import BOX, SCENARIOS, chain
from release_samples import CASES, PROBLEM, go_on
from support import ROOT, command, link_fortran

import popt

RELEASES = sorted(path.parent for path in ROOT.glob("tests/samples/*/expected.json"))
RESULTS = sorted(ROOT.glob("tests/samples/*/results"))


def cases(folders):
    return [
        pytest.param(folder / name, case, id=f"{folder.relative_to(ROOT).parts[2]}-{name}")
        for folder in folders
        for name, case in json.loads((folder / "expected.json").read_bytes()).items()
    ]


SAMPLES, PHASES = cases(RELEASES), cases(sorted(ROOT.glob("tests/samples/*/phases")))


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


def finished(run, scenario):
    for _ in range(10**4):
        if not run.done:
            scenario.answer(run)
    return run.result()


@pytest.mark.parametrize(("path", "expected"), PHASES)
def test_a_run_saved_in_any_phase_resumes(path, expected):
    run, scenario = popt.AskTell.load(f"{path}.npz"), SCENARIOS[expected["scenario"]]
    paused = run.result()
    assert run.ask().tolist() == expected["asked"]
    assert [paused.nit, paused.nfev, paused.fun, *paused.x] == expected["paused"]
    end = finished(pickle.loads(pickle.dumps(run)), scenario)
    assert end.success, end.message
    assert end.fun == pytest.approx(expected["end"][0], abs=1e-6)
    assert end.x == pytest.approx(expected["end"][1:], abs=1e-3)


@pytest.mark.parametrize(("path", "expected"), cases(sorted(ROOT.glob("tests/samples/*/batches"))))
def test_a_history_or_a_run_with_points_out_resumes(path, expected):
    scenario, arrays = BATCHES[path.name]
    with np.load(f"{path}.npz") as stored:
        assert arrays <= set(stored)
    run = popt.AskTell.load(f"{path}.npz")
    paused = run.result()
    assert run.ask_all().tolist() == expected["out"]
    assert [paused.nit, paused.nfev, paused.fun, *paused.x] == expected["paused"]
    while not run.done:
        answer_all(run, scenario)
    end = run.result()
    if scenario.options.get("preset") == "1982":
        assert [end.status, end.nit, end.nfev, end.fun, *end.x] == expected["end"]
    else:
        assert end.success, end.message
        assert [end.fun, *end.x] == pytest.approx(expected["end"][3:], abs=1e-5)


@pytest.mark.parametrize(("path", "expected"), SAMPLES)
def test_a_trace_opens_whole(path, expected):
    file = path.with_name(f"{path.name}.jsonl")
    trace = popt.trace.load(file)
    assert len(trace) + 2 == len(file.read_bytes().splitlines())
    code, table, _ = command("show", file)
    assert (code, len(table.splitlines())) == (0, len(trace) + 3)
    assert command("show", file, "--iteration", len(trace) - 1)[0] == 0
    if keeps_its_bits(path):
        assert popt.trace.replay(trace) == popt.trace.replay(trace, reference=True) == trace
    if not path.name.startswith("davidon1975"):  # The verifier knows only Lukšan's steps.
        kind = popt.verify(file, problem=3).kind
        assert kind == "same bits" if keeps_its_bits(path) else kind != "wrong"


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
    expected = json.loads((folder / "expected.json").read_bytes())["popt49-1982"]["end"]
    assert [end.status, end.nit, end.nfev, end.fun, *end.x] == expected[:6]

    check, verdict, cell, problem, solver = load("others")
    assert (bool(check), "same bits" in repr(verdict)) == (True, True)
    assert cell.label in ("exact", "sensitive", "unexplained")
    assert (problem.fun(problem.x0), solver) == (PROBLEM.fun(PROBLEM.x0), popt.minimize)


def unpickled(folder, *names):
    return [pickle.loads((folder / f"{name}.pickle").read_bytes()) for name in names]


@pytest.mark.parametrize("folder", RESULTS, ids=lambda folder: folder.parent.name)
def test_results_with_bounds_load(folder):
    fit, through_scipy, state, runs, run = unpickled(
        folder, "bounded", "through_scipy", "intermediate", "multistart", "ask_tell"
    )
    for result in (fit, through_scipy, runs.best, finished(run, SCENARIOS["bounded-differenced"])):
        assert result["active_mask"].tolist() == [1, 0, -1, 0]
        assert result.x == pytest.approx(fit.x, abs=1e-5)
        assert result.hess_inv.shape == (4, 4)
        assert result.checks["curvature"].split()[0] in repr(result)
    assert (state.nit, state["fun"], *state.x) == (2, fit.trace[2].f, *fit.allvecs[2])
    assert popt.trace.load(folder / "bounded.jsonl") == fit.trace
    assert command("show", folder / "bounded.jsonl", "--iteration", fit.nit)[0] == 0
    # The result still brings its bounds with it.
    assert popt.covariance(chain, fit, jac=True).marks == ("on a bound", "", "fixed", "")


@pytest.mark.parametrize("folder", RESULTS, ids=lambda folder: folder.parent.name)
def test_a_result_on_terms_loads(folder):
    result, row_sums = unpickled(folder, "terms", "terms_row_sums")
    trace = popt.trace.load(folder / "terms.jsonl")
    assert (len(trace), trace[3].f, *trace[3].x) == (4, result.fun, *result.x)
    assert result.hess_inv.sum(axis=1) == pytest.approx(row_sums)


@pytest.mark.parametrize("folder", RESULTS, ids=lambda folder: folder.parent.name)
def test_covariances_load(folder):
    errors, saddle = unpickled(folder, "covariance", "saddle")
    again = popt.covariance(chain, errors.x, jac=True, **BOX)
    assert (errors.reliable, errors.marks) == (True, again.marks)
    assert errors.standard_errors == pytest.approx(again.standard_errors, rel=1e-2, nan_ok=True)
    assert errors.correlation[1, 1] == pytest.approx(1)
    assert all("on a bound" in text for text in (repr(errors), errors._repr_html_()))
    assert not saddle.reliable
    assert saddle.message.split()[0] in repr(saddle)


@pytest.mark.parametrize("folder", RESULTS, ids=lambda folder: folder.parent.name)
def test_the_studies_load(folder):
    report, cell, ibm370 = unpickled(folder, "report", "cell", "ibm370")
    assert (bool(report), report.step, report.exit_code) == (False, 13, 1)
    assert report.rerun in repr(report)
    assert "failed      Step 13" in report.listing()
    # Whoever reads the stored report finds each of its fields in today's, with the same value.
    stored = json.loads((folder / "report.json").read_bytes())
    today = json.loads(json.dumps(report.as_json()))
    for branch, now in zip(stored.pop("branches"), today["branches"], strict=True):
        assert branch.items() <= now.items()
    assert stored.pop("version") <= today["version"]
    assert stored.items() <= today.items()
    assert cell.finding in ("exact", "hit", "chaotic", "missed")
    assert cell.spread.low <= cell.spread.high
    assert (*ibm370.x, ibm370.hess_inv.size) == pytest.approx((1, 1, 4), abs=1e-4)


@pytest.mark.parametrize(
    "source", sorted(ROOT.glob("tests/programs/interface*")), ids=lambda p: p.name
)
def test_a_program_still_runs(source, tmp_path):
    program = [sys.executable, source]
    if source.suffix == ".f":
        program = [link_fortran(tmp_path, source, *ROOT.glob("fortran/*.f"))]
    done = subprocess.run(program, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "every call worked\n"), done.stderr
