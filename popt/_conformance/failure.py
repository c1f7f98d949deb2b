"""The report on a port that fails some case."""

from __future__ import annotations

import collections
import dataclasses
import itertools
from collections.abc import Sequence

import numpy as np

from .._verification.verdict import WRONG
from . import blame, slips, state
from .report import Report
from .script import Rules
from .trial import Outcome


def smallest(outcomes: list[Outcome]) -> Outcome | None:
    """Return the failure that is the easiest to follow, if there is any."""
    failures = (outcome for outcome in outcomes if outcome.wrong is not None)
    return min(
        failures, key=lambda o: (bool(o.remark), o.request.moves, o.wrong, len(o.case.requests)),
        default=None,
    )  # fmt: skip


def report(worst: Outcome, alone: Outcome, outcomes: list[Outcome], rules: Rules) -> Report:
    """Describe a failure, given how the same case went with nothing before it."""
    case, request, index = worst.case, worst.request, worst.wrong or 0
    failed = sum(outcome.wrong is not None for outcome in outcomes)
    message = f"Cases that fail: {failed} of the {len(outcomes)} that were run. "
    if carries := alone.wrong is None or alone.wrong > index:
        steps, mistake = [1], None
        message += (
            f"Case {case.number} fails after the cases before it, but "
            f"{'passes' if alone.wrong is None else 'gets further'} alone. So the port carries "
            "state from one run to the next: each run must set all of it afresh.\n"
        )
    else:
        steps, mistake = _cause(worst, outcomes, rules)
        message += f"The smallest is case {case.number}, with m = {case.script.m}"
        message += f" ({case.script.branch}).\n" if case.script.shows else ".\n"
    past_the_start = bool(request.origin or (index and not request.variable))
    found = Report(
        WRONG, message + (worst.remark or _deviation(worst)), step=steps[0],
        iteration=request.k + past_the_start - request.done,
        suspects=tuple(steps), mistake=mistake, case=case.number, dialogue=_dialogue(worst),
        rerun=None if carries else "",
    )  # fmt: skip
    if worst.remark:
        return found
    point, expected = np.array(worst.points[index]), np.array(request.step)
    origin = np.array(worst.points[request.origin]) * bool(index)
    if request.variable:  # The step is too short to see in x.
        quantity = "the difference step"
        return dataclasses.replace(
            found, quantity=quantity, expected=expected, found=point - origin
        )
    return dataclasses.replace(found, quantity="x", expected=expected + origin, found=point)


def _cause(worst: Outcome, outcomes: list[Outcome], rules: Rules) -> tuple[list[int], str | None]:
    """Return the suspects, and the mistake if one alone accounts for what the port did."""
    steps, request = blame.suspects(worst, outcomes, rules.method), worst.request
    lapses = blame.fitting_lapses(worst, outcomes, rules)
    # Every run has a start and long steps, so a count that is off after those may be off anywhere.
    if lapses and not {state.START, state.LONG} & {lapse.event for lapse in lapses}:
        steps = list(dict.fromkeys(state.STEPS[lapse.event] for lapse in lapses))[:3]
        return steps, ", or ".join(map(str, lapses)) if len(lapses) <= 3 else None
    in_update = request.k and not (request.trial or request.variable) and steps[0] != 2
    if fitting := slips.fitting(outcomes) if in_update and rules.method == "popt49" else []:
        votes = collections.Counter(slip.step for slip in fitting)
        steps = [step for step, _ in votes.most_common(3)]
        return steps, str(fitting[0]) if len(fitting) == 1 else None
    # If every failure comes just after the same restart, that has left something wrong.
    event, *others = {_events_before(o)[-1][1] for o in outcomes if o.wrong is not None}
    if event and not others and event != state.START and event in state.RESTARTS.values():
        steps = list(dict.fromkeys([state.STEPS[event], *steps]))[:3]
    return steps, None


def _deviation(outcome: Outcome) -> str:
    """Say what was due, and what the port did instead."""
    request = outcome.request
    if not outcome.wrong:
        return "The port's first request is not the start."
    deeds = {(False, True): "stops", (True, False): "goes on"}
    deed = deeds.get((request.done, outcome.stopped), "is elsewhere")
    if request.variable:
        where = f"iterate {request.k + 1}" if request.origin else "the start"
        due = f"The gradient at {where} needs a difference in x{request.variable}"
        return f"{due}, but the port {deed}."
    path = ", ".join(str(step) for step in request.notes.steps if 0 < step < 22)
    due = "done" if request.done else f"trial {request.trial + 1} of Step 21"
    said = f"The path through Step{'s' * (',' in path)} {path} leads to {due}, but the port {deed}."
    *_, (_, latest) = events = _events_before(outcome)
    if len(events) > 1:
        said += f" The iteration before had {latest}."
    k, restart = [(k, event) for k, event in events if event in state.RESTARTS.values()][-1]
    if restart not in (latest, state.START):
        said += f" Iteration {k + 1} had {restart}."
    return said


def _events_before(outcome: Outcome) -> list[tuple[int, str | None]]:
    """Return the restart or update of each iteration before the wrong one, after its k."""
    requests, k = outcome.case.requests[1 : outcome.wrong], outcome.request.k
    firsts = [r for r in requests if not (r.trial or r.variable) and r.k < k]
    later = ((b.k, state.event_of(b.notes, bool(a.u))) for a, b in itertools.pairwise(firsts))
    return [(0, state.START), *later]


def _dialogue(outcome: Outcome) -> tuple[str, ...]:
    script = outcome.case.script
    digits = 9 if outcome.case.options.has_gradient else 17

    def words(values: Sequence[float]) -> str:
        return " ".join(f"{value:.{digits}g}" for value in values)

    lines = [f"popt: {len(script.x0)} {script.m} {words(script.x0)}"]
    for i, x in enumerate(outcome.points):
        last = i == len(outcome.points) - 1
        lines.append(f"port: {'done' if last and outcome.stopped else 'eval'} {words(x)}")
        if i < (outcome.wrong or 0):
            f, g = outcome.case.answer(i, outcome.points)
            lines.append(f"popt: {words([f, *g])}")
    if len(lines) > 12:
        lines[3:-8] = [f"({len(lines) - 11} more lines)"]
    return tuple(lines)
