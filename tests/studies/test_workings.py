"""The vectors and the H that ``popt show --iteration`` gives."""

import dataclasses
import math

import numpy as np
import pytest
from support import ROOT, command

import popt
from popt._study import replaying, story
from popt._study.following import follow
from popt.reference._parts.search import TrustRegion

METHODS = ("popt49", "popt50", "product", "dfp", "bfgs", "hoshino")


def run(problem=4, **options):
    p = popt.problems.get(problem)
    options = {"preset": "1982", "f_lower": 0, "maxiter": 20, "trace": True, **options}
    return popt.reference.minimize(p.fun, p.x0, jac=p.jac, **options).trace


def without(trace, **blanks):
    return dataclasses.replace(trace, iterations=[dataclasses.replace(i, **blanks) for i in trace])


def bare(trace):
    """Return a trace with only the fields that a port must write."""
    blanks = dict.fromkeys(("steps", "restarts", "trials", "evaluations"), ())
    return without(trace, **blanks, scalars={}, nfev=0, rho=math.nan, h=None)


@pytest.mark.parametrize(
    "options", [{}, {"method": "popt50"}, {"arithmetic": "ibm370"}, {"preset": "modern"}], ids=str
)
def test_the_vectors_obey_the_papers_equations(options):
    trace, recorded = run(**options), run(trace_h=True, **options)
    basic = 0
    for work, with_h in zip(follow(trace, trace), recorded, strict=True):
        assert work.replayed
        assert work.h == pytest.approx(with_h.h)
        if work.steps.count(6) == 1 and work.steps.count(17) == 1 and 5 not in work.steps:
            basic += 1
            first, u, z = work.last(6), work.last(16)["u"], work.last(16)["z"]
            y = first["y"]
            assert first["v"] @ first["w"] == pytest.approx(work.now.scalars["tau"])
            assert abs(u @ y) <= 1e-8 * np.linalg.norm(u) * np.linalg.norm(y)
            assert work.h @ y == pytest.approx(first["d"], rel=1e-5)
            assert work.h @ z == pytest.approx(u, abs=1e-4 * np.linalg.norm(u))
    assert basic > 5


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("strip", [bare, lambda trace: without(trace, evaluations=())])
def test_a_ports_trace_gets_the_same_values_from_its_iterates(method, strip):
    trace = run(5, method=method, restart_period=3)
    port = strip(trace)
    for ours, theirs in list(zip(follow(trace, trace), follow(port, port), strict=True))[1:]:
        assert (theirs.replayed, theirs.steps) == (False, ours.steps)
        assert theirs.h == pytest.approx(ours.h, rel=1e-5)
        assert theirs.last(16).get("u", 0) == pytest.approx(ours.last(16).get("u", 0), rel=1e-4)


def test_values_that_the_trace_contradicts_are_not_shown():
    trace = without(run(3, m=2), evaluations=())
    trace.options["m"] = 5
    for port in (trace, bare(trace)):
        works = list(follow(port, port))[4:]
        assert all(work.h is None and not work.last(16) for work in works)
        assert all(story.provenance(work) for work in works)


def test_past_its_budget_a_replay_hands_over(monkeypatch):
    trace = run()
    whole = list(follow(trace, trace))[-1]
    monkeypatch.setattr(replaying, "BUDGET", 5e3)
    last = list(follow(trace, trace))[-1]
    assert (last.replayed, last.h) == (False, pytest.approx(whole.h, rel=1e-6))


def test_a_modern_trace_that_no_longer_replays_keeps_what_it_can():
    trace = without(run(preset="modern", trace_h=True), evaluations=())
    works = [work for work in follow(trace, trace) if work.steps[2:3] == (6,)]
    assert all("d" in work.values[2] and work.h is not None for work in works)
    assert sum("v" in work.values[2] for work in works) > len(works) / 2


@pytest.mark.parametrize("recorded", [{}, {"evaluations": ()}])
def test_davidons_h_is_the_one_that_gave_the_direction(recorded):
    trace = without(run(3, method="davidon1975", maxiter=28, trace_h=True), **recorded)
    for work in list(follow(trace, trace))[1:]:
        assert work.now.x - work.before.x == pytest.approx(-work.rho * work.h @ work.before.g)


def test_the_radius_is_the_programs_own(monkeypatch):
    radii, search = [], TrustRegion.search
    monkeypatch.setattr(
        TrustRegion, "search", lambda self, *rest: radii.append(self.radius) or search(self, *rest)
    )
    trace = run(3, method="popt50", maxiter=24)
    assert {it.trials[0].leg for it in trace.iterations[2:]} >= {1, 2}
    expected = radii[1:]
    assert [work.radius for work in follow(trace, trace)][2:] == pytest.approx(expected)


def test_a_step_that_runs_twice_shows_both_values():
    trace = run(10, maxiter=300)
    work = next(w for w in follow(trace, trace) if w.steps.count(11) == 2 and 16 in w.steps)
    sums = [
        t.scalars["B"] + t.scalars["D"] for t in story.tell(work, trace.options) if t.number == 11
    ]
    assert sums[0] <= 0 < sums[1]


def test_the_command_prints_u_and_h():
    path = ROOT / "reference_outputs/traces/popt49-p03-m5.jsonl"
    text = command("show", path, "--iteration", 4)[1]
    assert text.isascii()
    assert "u  = [0.054508317 -0.092324062]" in text
    h = popt.trace.load(path)[4].h
    assert np.array(text.split()[-4:], float) == pytest.approx(h.ravel())


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize("name", ["popt49-modern", "popt50-modern-differences", "popt49-1982-warm"])
def test_a_released_trace_can_be_studied(release, name, tmp_path):
    path = ROOT / f"tests/samples/{release}/{name}.jsonl"
    assert " y  = [" in command("show", path, "--iteration", 3)[1]
    assert command("show", path, "--html", tmp_path / "page")[0] == 0
    assert popt.trace.compare(path, path).kind == "identical"
