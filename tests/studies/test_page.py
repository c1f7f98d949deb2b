"""The page as a file. tests/browser/ has what needs a browser."""

import itertools
import json
import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from support import ROOT, command

import popt
from popt import _page
from popt._page import flowchart
from popt._page.landscape import SIDE, Landscape

TRACES = ROOT / "reference_outputs/traces"
HOSTILE = "</script><img src=x onerror=alert(1)>\ud800$data"


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])


def render(trace, fun=None):
    return _page.render(trace, trace, "run", fun)


def traced(problem=5, **options):
    p = popt.problems.get(problem)
    return popt.popt49(p.fun, p.x0, jac=p.jac, f_lower=0, trace=True, **options).trace


def test_the_flowchart_stands_alone_and_has_every_move_of_the_paper():
    picture = ElementTree.fromstring(flowchart.svg())
    boxes = {int(g.get("data-step")) for g in picture.iterfind("*[@data-step]")}
    arrows = {g.get("data-edge") for g in picture.iterfind("*[@data-edge]")}
    assert boxes == set(range(23))
    lines = (ROOT / "reference_outputs/steps/update-popt49.jsonl").read_text("utf-8").splitlines()
    paths = [json.loads(line)["out"]["steps"] for line in lines[1:]]
    paths += [it.steps for it in traced(3)]
    assert {f"{a}-{b}" for path in paths for a, b in itertools.pairwise(path)} <= arrows


def test_the_ellipse_is_that_of_h_through_the_last_point():
    trace = traced(3, trace_h=True, maxiter=6)
    for it, frame in list(zip(trace, data_of(render(trace))["frames"], strict=True))[1:]:
        radii, centre = (np.array(frame["plane"]["ellipse"][key]) for key in ("radii", "centre"))
        shape, step = radii.T @ radii, centre - frame["plane"]["from"]
        assert shape / shape[0, 0] == pytest.approx(it.h / it.h[0, 0])
        assert step @ np.linalg.solve(shape, step) == pytest.approx(1)


def test_the_dog_leg_has_the_runs_steps():
    trace = popt.trace.load(TRACES / "popt50-p04-m5.jsonl")
    frames = data_of(render(trace))["frames"]
    for (before, now), frame in zip(itertools.pairwise(trace), frames[1:25], strict=False):
        d, (along, across) = now.x - before.x, frame["dogleg"]["trials"][-1]
        assert along == pytest.approx(-d @ before.g / np.linalg.norm(before.g))
        assert math.hypot(along, across) == pytest.approx(np.linalg.norm(d))


def test_contours_are_level_and_avoid_where_f_fails():
    def fun(x):
        return x @ x + 0 * math.sqrt(x[0] + 0.5)

    start = popt.minimize(fun, [0.5, 0.5], trace=True, maxiter=0).trace[0]
    for path in Landscape(fun, None, start).contours(-np.ones(2), np.ones(2), 40):
        lines = [np.array(re.findall(r"-?\d+", line), float) for line in path.split("M")[1:]]
        points = np.vstack([line.reshape(-1, 2).cumsum(axis=0) for line in lines]) / SIDE * 2 - 1
        assert np.ptp(np.hypot(*points.T)) < 0.01
        assert points[:, 0].min() >= -0.5


@pytest.mark.parametrize(("limit", "value"), [("MOST_FRAMES", 20), ("MOST_BYTES", 100_000)])
def test_a_long_run_is_thinned_with_a_note(monkeypatch, limit, value):
    trace = traced()
    assert "is thinned" not in render(trace)
    monkeypatch.setattr(_page, limit, value)
    page = render(trace)
    ks = [frame["k"] for frame in data_of(page)["frames"]]
    assert (ks[0], ks[-1], ks == sorted(set(ks))) == (0, len(trace) - 1, True)
    assert (len(ks) if limit == "MOST_FRAMES" else len(page.encode())) <= value
    assert f"holds {len(ks)} of its {len(trace)} iterates" in page


def test_thinning_drops_the_close_ups_too(monkeypatch):
    monkeypatch.setattr(_page, "MOST_BYTES", 100_000)
    data = data_of(render(traced(3, maxiter=20)))
    drawn = {i for i, window in enumerate(data["windows"]) if window["contours"]}
    assert drawn == {frame["window"] for frame in data["frames"]}
    assert len(drawn) < len(data["windows"])


def test_text_from_a_trace_stays_text():
    trace = traced(maxiter=3)
    trace.ending.message, trace[1].restarts, trace.arithmetic = HOSTILE, (HOSTILE,), HOSTILE[:30]
    page = _page.render(trace, trace, HOSTILE, None)
    for text in (page, trace._repr_html_()):
        assert ("<img" in text, "&lt;img" in text) == (False, True)
    assert page.encode().count(b"</script>") == 2


def test_the_command_protects_its_files(tmp_path):
    path, page = tmp_path / "run.jsonl", tmp_path / "run.html"
    popt.trace.save(traced(3, maxiter=2), path)
    assert command("show", path, "--html")[0] == 0
    written = page.read_bytes()
    assert "overwrite" in command("show", path, "--html", path)[2]
    assert "where the trace has" in command("show", path, "--html", "--problem", 1)[2]
    path.write_text(path.read_text("utf-8").replace('{"k":2', '{"k":3'), "utf-8")
    assert "line 4" in command("show", path, "--html")[2]
    assert page.read_bytes() == written


def test_a_notebook_shows_the_ends_of_a_long_run():
    trace = traced(3)
    rows = ElementTree.fromstring(re.search("<table>.*", trace._repr_html_())[0]).findall(".//tr")
    assert [row[0].text for row in rows[12:15]] == ["11", "…", str(len(trace) - 12)]
