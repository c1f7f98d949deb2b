"""What the page shows of one iteration, as data for its script."""

from __future__ import annotations

import math
from typing import Any, Final

import numpy as np

from .._base.engine import DAVIDON, Array
from .._study import steps, story
from .._study.workings import Workings
from .._tracing.records import Iteration
from . import plane
from .landscape import Landscape

# A port's record may hold any number of these, and popt's own never has more.
_MOST_STEPS, _MOST_TRIALS = 60, 60
_LINE_POINTS: Final = 41


def frame(work: Workings, options: dict[str, Any], landscape: Landscape | None) -> dict[str, Any]:
    """Return an iteration's steps with their values as text, and the numbers for its plots."""
    now, before = work.now, work.before
    trials = story.trials(work)[:_MOST_TRIALS]
    small_h: Any = work.h if work.h is not None and len(work.h) <= story.SMALL_N else []
    data = {
        "k": now.k,
        "facts": _facts(work),
        "summary": _summary(work, options),
        "note": story.provenance(work),
        "steps": [_step(told) for told in list(story.tell(work, options))[:_MOST_STEPS]],
        "from": _point(before) if now.k else [],
        "to": _point(now),
        "h": [[_number(value, 5) for value in row] for row in small_h],
        "trials": [
            {
                "rho": trial.rho,
                "change": trial.f - before.f,
                "accepted": trial.rho == work.rho,
                "cells": [
                    *map(_number, (trial.rho, trial.f - before.f)),
                    story.verdict(work, trial, options).replace("-g", "−g"),
                ],
            }
            for trial in trials
        ],
        "dogleg": plane.dog_leg(work),
    }
    if trials and not trials[0].leg and -math.inf < work.slope < 0.0:
        # A trial far beyond the accepted one would squeeze the rest into a corner.
        reach = min(1.15 * max(trial.rho for trial in trials), 6.0 * work.rho or math.inf)
        reach = max(reach, 2.0 * work.rho)
        data["line"] = {
            "slope": work.slope,
            "reach": reach,
            "curve": _curve(work, reach, landscape),
        }
    if now.x.size == 2:
        data["plane"] = {"from": before.x, "to": now.x, "ellipse": plane.ellipse(work)}
    return data


def _number(value: float, digits: int = 6) -> str:
    return _typeset(f"{value:.{digits}g}")


def _typeset(text: str) -> str:
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "−")


def _vector(name: str, vector: Array) -> list[str]:
    text = ", ".join(story.elements(vector, 5, 4)).replace("...", "…")
    return [steps.symbol(name), f"({_typeset(text)})"]


def _point(at: Iteration) -> list[list[str]]:
    return [_vector("x", at.x), _vector("g", at.g)]


def _step(told: story.Told) -> dict[str, Any]:
    return {
        "number": told.number,
        "label": steps.label(told.number)[:6],
        "title": told.title[:100],
        "formula": _typeset(told.formula) if told.number == 2 else told.formula,
        "scalars": [[steps.symbol(name), _number(value)] for name, value in told.scalars.items()],
        "vectors": [_vector(name, vector) for name, vector in told.vectors.items()],
        "outcome": told.outcome[:100],
        "aside": told.aside,
        "searches": told.searches,
    }


def _facts(work: Workings) -> list[list[str]]:
    now = work.now
    facts = [["F", _number(now.f, 10)], ["‖g‖", _number(math.hypot(*now.g), 3)]]
    if now.k:
        facts.append(["‖d‖", _number(math.dist(now.x, work.before.x), 3)])
    return facts + [["evaluations", str(now.nfev)[:20]]] * bool(now.nfev)


def _summary(work: Workings, options: dict[str, Any]) -> str:
    """Say in a sentence or two what the iteration did."""
    if not work.now.k:
        return "The start. Press → or move the slider to take the first step."
    said = [
        text
        for step, text in (
            (16, "A basic iteration: Step 16 updates H with u and v."),
            (19, "Step 19 updates H" + (", since no u would do." if 6 in work.steps else ".")),
        )
        if step in work.steps
    ]
    for reason in work.restarts[:1]:
        said.append("H starts afresh." if reason == "start" else f"H is restarted ({reason:.40}).")
    count = len(work.now.trials)
    if count and not work.rho > 0.0:
        said.append(f"The search fails after {count} trial{'s' * (count > 1)}.")
    elif count:
        said.append(
            "The first trial is accepted." if count == 1 else f"The search takes {count} trials."
        )
    if DAVIDON + 7 in work.steps:
        said.append("Then Davidon's update changes J.")
    if not options["has_gradient"] and work.now.nfev:
        said.append(
            f"With the differences, that is {work.now.nfev - work.before.nfev} evaluations."
        )
    return " ".join(said)


def _curve(work: Workings, reach: float, landscape: Landscape | None) -> list[float]:
    """Return F - F1 at equal steps along s."""
    if landscape is None or work.s is None or not math.isfinite(reach):
        return []
    x, f = work.before.x, landscape(work.before.x)
    changes = [landscape(x + rho * work.s) - f for rho in np.linspace(0.0, reach, _LINE_POINTS)]
    return [float(f"{change:.4g}") for change in changes]
