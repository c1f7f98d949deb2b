"""From the cases that fail, and those that do not, to the step at fault."""

from __future__ import annotations

import collections
import itertools
import math
from collections.abc import Iterator

import numpy as np

from ..reference._parts import dogleg
from ..reference._parts.arithmetic import Vector, combine, dot, minus, norm
from ..reference._parts.forms import InverseForm
from . import state
from .case import Case, step_of
from .script import Request, Rules
from .trial import Outcome

# The steps that can restart, and those that shape phi alone, the likeliest first.
_RESTARTING, _OF_PHI = (6, 20, 3, 18, 10, 15, 8, 7), (11, 10, 13, 14)
_OTHERS = (19, 16, 10, 6, 9, 5, 4, 17, 12, 11, 13, 15, 14, 18, 20, 3, 8, 7, 21)
# A lapse must give the port's points in the smallest failure, and in so many others.
_FAILURES = 6


def suspects(smallest: Outcome, outcomes: list[Outcome], method: str) -> list[int]:
    """Return up to three steps, the likeliest first."""
    index, request = smallest.wrong, smallest.request
    if not index:
        return [1]
    if smallest.remark:
        return [smallest.case.script.step]
    if request.variable:
        return _of_difference(smallest)
    if request.trial and request.k == 0:
        return [21]
    if evident := _evident(smallest, outcomes, method):
        return evident

    found, steps = step_of(smallest.points, index, request), request.notes.steps
    likely: tuple[int, ...] = ()
    if method == "popt49" and _in_span(found, request.g):
        likely = _RESTARTING
    elif 19 in steps:
        likely = (19,)
    elif 4 in steps:
        likely = (-steps[steps.index(4) + 1],)
    elif method == "popt49" and request.u and _in_span(found, request.s, request.u):
        likely = _OF_PHI
    elif method == "popt50" and _in_span(found, request.s, request.g) and request.k > 1:
        likely = (21,)
    scores, order = _scores(outcomes), [*likely, *_OTHERS]
    ranked = sorted(
        (step for step in scores if step in order),
        key=lambda step: (-round(scores[step] + 0.15 * (step in likely), 1), order.index(step)),
    )
    return ranked[:3] or [21]


def _of_difference(outcome: Outcome) -> list[int]:
    """Blame Stewart's rule, or else the step that last set the diagonal that it reads."""
    request = outcome.request
    if not request.k:
        return [21 if request.origin else 1]
    return [*[step for step in (4, 19, 16) if step in request.notes.steps][:1], 21]


def _trial_before(case: Case, index: int) -> int:
    return next(i for i in reversed(range(index)) if not case.requests[i].variable)


def _evident(smallest: Outcome, outcomes: list[Outcome], method: str) -> list[int]:
    """Return the suspects if the wrong point alone shows them."""
    index, request, points = smallest.wrong or 0, smallest.request, smallest.points
    before = _trial_before(smallest.case, index)
    earlier = smallest.case.requests[before]
    found, line = step_of(points, index, request), step_of(points, before, earlier)
    went_on = before > 0 and _in_span(minus(points[index], points[earlier.origin]), line)
    if request.trial or (went_on and not smallest.stopped and len(found) > 1):
        return [21]
    if request.done or smallest.stopped:
        return [21] if request.done and smallest.stopped else [2, 21]
    if request.k > 10:  # Every short case is right.
        return [3, 4]
    if request.k == 0:
        return [21, 4, 5]
    if method == "popt50":  # Whatever G is, a step that the radius cuts has that length.
        due = norm(minus(request.x, smallest.case.requests[request.origin].x))
        cut = request.notes.trials[0].leg > 1
        if _on_our_dogleg(found, request):
            return [21]
        return [21, 6, 16] if cut and norm(found) > 1.001 * due else []
    # A wrong H keeps the direction by chance alone, and so not in most cases.
    wrong = [o for o in outcomes if o.wrong and not o.remark and len(o.request.s) > 1]
    wrong = [outcome for outcome in wrong if not outcome.request.variable]
    along = sum(_in_span(step_of(o.points, o.wrong or 0, o.request), o.request.s) for o in wrong)
    return [21, 17, 5] if 2 * along > len(wrong) else []


def _on_our_dogleg(step: Vector, request: Request) -> bool:
    """Tell whether our G gives this step for another radius."""
    form, s, g = InverseForm(), request.s, request.g
    form.load(len(g), request.matrix)
    cauchy = dogleg.cauchy_step(g, form.hessian_times(g))
    leg = dogleg.double_dogleg(min(norm(step), norm(s)), norm(s), dot(s, g), cauchy)
    return norm(minus(combine(leg.of_s, s, -leg.of_g, g), step)) <= 1e-6 * norm(step)


def _in_span(vector: Vector, *basis: Vector) -> bool:
    columns = np.array(basis).T
    with np.errstate(all="ignore"):
        columns, target = columns / np.abs(columns).max(axis=0), np.array(vector)
    if not (np.isfinite(columns).all() and np.isfinite(target).all()):
        return False
    residual = target - columns @ np.linalg.lstsq(columns, target, rcond=None)[0]
    return bool(np.abs(residual).max() <= 1e-5 * np.abs(target).max())


def _scores(outcomes: list[Outcome]) -> dict[int, float]:
    """Return for each step how well one of its traits parts wrong points from right ones.

    The measure is Ochiai's: wrong points with the trait, over the geometric mean of all
    wrong points and all points with the trait.
    """
    seen: collections.Counter[tuple[int, object]] = collections.Counter()
    wrong: collections.Counter[tuple[int, object]] = collections.Counter()
    for outcome in outcomes:
        for index in range(1, min(len(outcome.points), len(outcome.case.tolerances), 100)):
            traits = set(_traits(outcome.case, index))
            seen.update(traits)
            wrong.update(traits if index == outcome.wrong else ())
    failures = sum(outcome.wrong is not None for outcome in outcomes)
    scores: dict[int, float] = collections.defaultdict(float)
    for trait, count in wrong.items():
        scores[trait[0]] = max(scores[trait[0]], count / math.sqrt(failures * seen[trait]))
    return scores


def _traits(case: Case, index: int) -> Iterator[tuple[int, object]]:
    """Yield what a request depends on, as a step and some detail of it."""
    request, earlier = case.requests[index], case.requests[_trial_before(case, index)]
    if request.done or request.variable:
        return
    yield 21, None
    yield 21, ("case", request.notes.trials[request.trial].leg)
    if request.trial:
        yield 21, "again"
        return
    steps = [step for step in request.notes.steps if step > 0]
    yield from ((step, None) for step in steps)
    yield from itertools.pairwise(steps)
    before, phi = earlier.notes.steps, request.notes.scalars.get("phi")
    if 13 in steps:
        yield from ((13, ("m", case.script.m)), (13, ("m", case.script.m, phi == 0.0)))
    if 16 in steps and phi:
        yield from ((step, "phi") for step in (9, 10, 11, 13, 16))
        yield 11, ("A", case.script.m in (1, 3, 5, 6))
    if 16 in before and 7 in steps:  # The carried pair is in use.
        yield from ((15, "pair"), (16, "pair"), (16, ("pair", bool(phi))), (7, "pair"))
    yield from ((step, "before") for step in (4, 5, 19) if step in before)
    if 6 in steps:
        yield 6, ("rho", earlier.notes.trials[-1].rho == 1.0)
        yield 6, ("sized", "h_scale" in request.notes.scalars)


def fitting_lapses(worst: Outcome, outcomes: list[Outcome], rules: Rules) -> list[state.Lapse]:
    """Return the lapses that give the port's very points where it fails, and only there."""
    if worst.remark or worst.case.problem or not worst.wrong:
        return []
    failures = [o for o in outcomes if o.wrong and not (o.remark or o.case.problem)]
    sample = [worst, *failures[:: len(failures) // _FAILURES + 1]]
    passes = [outcome.case for outcome in outcomes if outcome.wrong is None]
    return [
        lapse
        for lapse in state.lapses(rules.method, bool(rules.differences))
        if all(_gives(lapse, outcome) for outcome in sample)
        and not any(lapse in case.script.shows and lapse in case.shown for case in passes)
    ]


def _gives(lapse: state.Lapse, outcome: Outcome) -> bool:
    """Tell whether the reference with a lapse asks for the port's points, up to the wrong one."""
    case, points = outcome.case, outcome.points
    for index, (request, _) in enumerate(zip(case.replayed(lapse), points, strict=False)):
        off = math.dist(step_of(points, index, request), request.step)
        if not off <= 10.0 * case.tolerances[index] + 1e-6 * norm(request.step):
            return False
        if index == outcome.wrong:
            right = case.requests[index]
            moved = math.dist(request.step, right.step) > 2.0 * off or request.done != right.done
            return moved and request.done == outcome.stopped
    return False
