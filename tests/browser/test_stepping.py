"""The page, used as a student would use it."""

import dataclasses
import itertools
import math

import numpy as np
import pytest
from support import START, rosenbrock, rosenbrock_gradient

import popt

PAPER = {"preset": "1982", "f_lower": 0}
RUNS = {
    "popt49": PAPER,
    "popt50": {**PAPER, "method": "popt50"},
    "bfgs": {**PAPER, "method": "bfgs"},
    "davidon1975": {**PAPER, "method": "davidon1975"},
    "differences": {**PAPER, "jac": None},
    "ibm370": {**PAPER, "arithmetic": "ibm370"},
    "bounds": {"bounds": [(-2, 0.8), (None, None)]},
    "modern differences": {"jac": None},
    "wall": {**PAPER, "fun": lambda x: math.inf if x[0] > 0 else rosenbrock(x), "maxiter": 30},
    "wrong gradient": {**PAPER, "jac": lambda x: rosenbrock_gradient(x) + 1},
    "no step": {"maxiter": 0},
    "one variable": {"fun": lambda x: (x[0] - 1) ** 4, "x0": [3.0], "jac": None},
    "many variables": {"fun": lambda x: x @ x + (x @ x) ** 2, "x0": np.arange(250.0), "jac": None,
                       "maxiter": 4},
}  # fmt: skip


def run(name="popt49", **more):
    given = {"fun": rosenbrock, "x0": START, "jac": rosenbrock_gradient, "trace": True}
    return popt.reference.minimize(**given | RUNS[name] | more).trace


def each(page, selector, attribute):
    script = "(nodes, name) => nodes.map((node) => node.getAttribute(name))"
    return page.eval_on_selector_all(selector, script, attribute)


def k_of(page):
    return int(page.inner_text("#position").split()[2])


def test_keys_buttons_slider_and_address_pick_the_iteration(show):
    trace = run()
    page = show(trace, address="#7")
    moves = {"ArrowRight": 8, "ArrowLeft": 7, "End": len(trace) - 1, "Home": 0}
    for key, k in moves.items():
        page.keyboard.press(key)
        assert k_of(page) == k
    page.fill("#slider", "20")
    page.keyboard.press("ArrowRight")  # The slider has the focus, and must not move twice.
    page.click("#next")
    assert (k_of(page), page.url.endswith("#22")) == (22, True)
    page.click("#convergence svg", position={"x": 60, "y": 50})
    start = k_of(page)
    assert start < 5
    page.click("#play")
    page.locator("#position", has_text=f"k = {start + 2} ").wait_for()


@pytest.mark.parametrize("name", RUNS)
def test_every_iteration_lights_its_own_path(show, name):
    trace = run(name)
    page = show(trace)
    frames = page.evaluate("""() => run.frames.map((_, i) => {
        show(i);
        const all = (selector, key) =>
            [...document.querySelectorAll(selector)].map((node) => node.dataset[key]);
        return [all(".box.lit", "step"), all(".arrow.lit", "edge"), all(".step[data-step]", "step"),
                document.querySelector("#plots").innerHTML];
    })""")
    for it, (boxes, arrows, cards, plots) in zip(trace, frames, strict=True):
        assert set(map(int, boxes)) - {0} == set(it.steps)
        assert {f"{a}-{b}" for a, b in itertools.pairwise(it.steps)} <= set(arrows)
        assert tuple(int(card) for card in cards if card != "0") == it.steps
        assert not any(word in plots for word in ("NaN", "undefined", "Infinity"))


def test_a_step_shows_its_formula_and_values(show):
    trace = run(maxiter=5)
    page = show(trace, address="#4")
    page.click('.box[data-step="13"]')
    text = page.inner_text(".step.pointed")
    assert "max(0, (D − B)" in text
    assert f"φ = {trace[4].scalars['phi']:.6g}" in text
    assert f"{run(maxiter=5, trace_h=True)[4].h[1, 1]:.5g}" in page.inner_text("#matrix")
    assert page.is_visible("#close .ellipse")
    assert page.locator("#path .contour").count() > 5


def test_only_the_accepted_trial_lies_in_the_wedge(show):
    page = show(run(maxiter=1), address="#1")
    inside = page.evaluate("""() => [...document.querySelectorAll("#search .trial")].map((dot) =>
        document.querySelector(".wedge").isPointInFill(
            new DOMPoint(dot.cx.baseVal.value, dot.cy.baseVal.value)))""")
    assert inside == [False, True]


def test_a_dog_leg_step_ends_on_the_radius(show):
    trace = run("popt50")
    k = next(it.k for it in trace if [trial.leg for trial in it.trials] == [4])
    page = show(trace, address=f"#{k}")
    assert page.evaluate("""() => {
        const dot = document.querySelector("#search .trial");
        return document.querySelector("#search .radius").isPointInStroke(
            new DOMPoint(dot.cx.baseVal.value, dot.cy.baseVal.value));
    }""")
    assert f"Δ = {math.dist(trace[k].x, trace[k - 1].x):.3g}" in page.inner_text("#search")


@pytest.mark.parametrize("width", [340, 800, 1400])
def test_the_page_fits_the_window(show, width):
    page = show(run("bounds", maxiter=5), width, "#5")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    for figure in ("#search", "#convergence", "#path", "#close", "#chart"):
        assert page.locator(f"{figure} > svg").bounding_box()["height"] > 150


def test_text_from_a_trace_stays_text(show):
    hostile = "</script><img src=x onerror=alert(1)>"
    trace = run(maxiter=1)
    trace.ending.message, trace[1].restarts = hostile, (hostile,)
    page = show(trace, address="#1")
    assert page.locator("img").count() == 0
    assert all(hostile in page.inner_text(part) for part in ("header", "#summary", "#steps"))


def test_a_ports_trace_and_a_long_one(show):
    trace = run(fun=lambda x: 1 + rosenbrock(x), min_cosine=0.999, maxiter=700)
    blanks = dict.fromkeys(("steps", "restarts", "trials", "evaluations"), ())
    trace.iterations = [dataclasses.replace(it, **blanks, scalars={}) for it in trace]
    page = show(trace, address="#700")
    assert (k_of(page), "thinned" in page.inner_text("#notes")) == (700, True)
    assert "follow from its iterates" in page.inner_text("#steps")
    assert "4" in each(page, ".box.lit", "data-step")
