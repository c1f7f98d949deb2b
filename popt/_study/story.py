"""One iteration told step by step, for the terminal and for the page."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, Final, NamedTuple

import numpy as np

from .._base.engine import DAVIDON, Array
from .._tracing.records import Trial
from . import steps
from .workings import Values, Workings

# H is shown for at most this many variables.
SMALL_N: Final = 6
SEARCH_STEPS: Final = (21, DAVIDON + 2)
_LEGS: Final = {1: "Newton step", 2: "Newton step, cut", 3: "along -g", 4: "on the dog-leg"}
_FACTORS: Final = {"y_scale": "y", "h_scale": "H"}
# Where a step that ends in a question goes if the answer is yes.
_IF_YES: Final = {6: 7, 7: 9, 10: 11, 11: 13, 13: 15, 15: 16, 18: 19, 20: 21}


class Told(NamedTuple):
    """A step as it ran. ``outcome`` says where it led, if it had a choice."""

    number: int
    title: str
    formula: str
    scalars: dict[str, float]
    vectors: dict[str, Array]
    outcome: str
    aside: bool  # It left the usual way.
    searches: bool  # The record's trials belong here.


def tell(work: Workings, options: dict[str, Any]) -> Iterator[Told]:
    """Yield the steps of an iteration in order, each with the values that it left."""
    restarts = iter(work.restarts)
    for place, number in enumerate(work.steps):
        step, later = steps.describe(number, options), work.steps[place + 1 :]
        title = step.title
        if number == 4:
            title += f" ({next(restarts, 'no reason given')})"
        found = values_at(work, place)
        shown = {name: found[name] for name in step.names.split() if name in found}
        vectors = {name: v for name, v in shown.items() if isinstance(v, np.ndarray)}
        scalars = {name: v for name, v in shown.items() if name not in vectors}
        outcome = _outcome(number, later[0], found) if later else ""
        formula = step.formula
        if factors := [f"{of} by {name}" for name, of in _FACTORS.items() if name in scalars]:
            formula = f"First multiply {' and '.join(factors)}. {formula}"
        outcome = f"{step.question} {outcome}".strip()
        aside = bool(later) and (later[0] in (4, 8, 12, 14) or (later[0] == 18 and number != 3))
        searches = number in SEARCH_STEPS and number not in later
        yield Told(number, title, formula, scalars, vectors, outcome, aside, searches)


def values_at(work: Workings, place: int) -> Values:
    """Return the values as they stood after one step. A trace holds only the last of each."""
    number, later = work.steps[place], work.steps[place + 1 :]
    found: Values = {}
    if number not in later:
        found |= {**work.last(22), **work.now.scalars}
    elif 7 in later and 21 not in later[: later.index(7)]:
        # The next pair (u, z) replaced this step's scalars, but they were kept just before.
        for kept in range(place, place + 1 + later.index(7)):
            found |= {n: v for n, v in work.values.get(kept, {}).items() if isinstance(v, float)}
    if number == 13 and later[:1] == (14,):  # Step 14 has replaced phi.
        found.pop("phi", None)
    found["|g|"] = math.hypot(*work.before.g)
    return found | _of_direction(work, place) | work.values.get(place, {})


def _of_direction(work: Workings, place: int) -> Values:
    """Return what a step shows of s. Of an s that was later replaced, only a replay knows."""
    number, later, g = work.steps[place], work.steps[place + 1 :], work.before.g
    is_final = not {5, 17} & set(later) and not (number == 21 and 21 in later)
    s = work.s if is_final else work.values.get(place - (number == 20), {}).get("s")
    if number in SEARCH_STEPS:
        name, value = ("p1", work.slope) if math.isnan(work.radius) else ("radius", work.radius)
        return {name: value} if is_final and not math.isnan(value) else {}
    if s is None:
        return {}
    if number == 20 and s.any() and g.any():
        slope = work.slope if is_final else float(s @ g)
        return {"cos": -slope / math.hypot(*s) / math.hypot(*g)}
    return {5: {"u": -s, "z": g, "s": s}, 17: {"s": s}}.get(number, {})


def _outcome(number: int, following: int, values: Values) -> str:
    onwards = f"go to Step {steps.label(following)}."
    if number == 2:
        return "No test holds, so go on."
    if number == 3:
        return f"One is due: {onwards}" if following == 4 else "None is due."
    if number in _IF_YES:
        if following == _IF_YES[number] or (number == 20 and following != 4):
            return "Yes."
        if number == 15 and values.get("q", 0.0) > 0.0:
            return f"Yes, but a safeguard finds the update fragile: {onwards}"
        return f"No: {onwards}"
    if number in (8, 12):
        return f"ℓ was {int(following == 7)}: {onwards}"
    if number == 9 and following != 10:
        return f"yᵀv is 0: {onwards}"
    return f"β δ is not positive: {onwards}" if number == 14 and following != 15 else ""


def trials(work: Workings) -> tuple[Trial, ...]:
    """Return the search's trials, or just the accepted one if the trace has none."""
    if work.now.trials or not work.rho > 0.0 or not work.now.k or 21 not in work.steps:
        return work.now.trials
    return () if work.now.steps else (Trial(work.rho, work.now.f, math.nan, 0),)


def verdict(work: Workings, trial: Trial, options: dict[str, Any]) -> str:
    """Say what the search made of a trial."""
    change, linear = trial.f - work.before.f, trial.rho * work.slope
    papers = options["search"] == "goldstein" and options["method"] != "davidon1975"
    if trial.rho == work.rho:
        said = "accepted"
        if papers and change < 0.99 * linear:
            said += " as the least on the line"
    elif not math.isfinite(trial.f):
        said = "F is not finite"
    elif papers and math.isfinite(linear):
        said = "too long" if change > 0.01 * linear else "too short"
    else:
        said = "lower, but not final" if change < 0.0 else "F is no lower"
    return f"{_LEGS[trial.leg]}, {said}" if trial.leg in _LEGS else said


def provenance(work: Workings) -> str:
    """Say where the values come from, unless they are the run's own."""
    if work.replayed or not work.now.k:
        return ""
    if not work.steps:
        return "The trace does not say which steps ran, and they do not follow from its iterates."
    if not work.now.steps:
        return "The trace does not say which steps ran. These follow from its iterates."
    source = "A replay does not reach this iteration, so the vectors come from the iterates."
    return source + " Those that need H are left out." * (work.h is None)


def elements(vector: Array, digits: int, most: int) -> list[str]:
    """Return a vector's elements, less the middle of a long one."""
    if vector.size <= most:
        return [f"{value:.{digits}g}" for value in vector]
    ends = vector[: most // 2], vector[1 - most // 2 :]
    return [*elements(ends[0], digits, most), "...", *elements(ends[1], digits, most)]
