"""From the outcomes of the cases, to what is known of each branch and of the state after it."""

from __future__ import annotations

import collections
from collections.abc import Iterable, Iterator

from . import state, suite
from .report import CHECKED, FAILED, NOT_REACHED, UNFORCEABLE, Branch
from .script import Rules
from .trial import Outcome

BLURRED = "needs more precision"
_NOT_RUN, _ASTRAY = (NOT_REACHED, "not run"), (NOT_REACHED, "the port went wrong before it")


def branches(rules: Rules, outcomes: list[Outcome], worst: Outcome | None) -> tuple[Branch, ...]:
    """Return every check in the order of the steps. Some check fails if ``worst`` does."""
    by_number = {outcome.case.number: outcome for outcome in outcomes}
    listed = [*_of_paths(rules, by_number), *_of_state(rules, by_number)]
    if worst and not any(branch.status == FAILED for branch in listed):
        listed = [
            branch._replace(status=FAILED, reason="")
            if worst.case.number in branch.cases
            else branch
            for branch in listed
        ]
    for step, name, reason in suite.unforceable(rules):
        listed.append(Branch(step, name, NOT_REACHED, (), f"{UNFORCEABLE}: {reason}"))
    return tuple(sorted(listed, key=lambda branch: branch.step))


def _of_paths(rules: Rules, outcomes: dict[int, Outcome]) -> Iterator[Branch]:
    scripts, groups = suite.scripts(rules), collections.defaultdict(list)
    for number, script in enumerate(scripts, 1):
        if not script.shows:
            groups[script.step, script.branch].append((number, script.m))
    for number, (problem, m) in enumerate(suite.WHOLE_RUNS, len(scripts) + 1):
        groups[22, f"a whole run on problem {problem}"].append((number, m))
    for (step, name), members in groups.items():
        states = [_of_path(outcomes.get(number)) for number, _ in members]
        status, reason = _first(states, FAILED, CHECKED)
        ms = sorted(
            {m for (_, m), found in zip(members, states, strict=True) if found[0] == status}
        )
        if 6 <= step <= 20:
            name += f"; m = {', '.join(map(str, ms))}"
        yield Branch(step, name, status, tuple(number for number, _ in members), reason)


def _of_path(outcome: Outcome | None) -> tuple[str, str]:
    if outcome is None:
        return _NOT_RUN
    if outcome.wrong is not None:
        script = outcome.case.script
        return _ASTRAY if script.lead and outcome.request.moves <= script.lead else (FAILED, "")
    return (CHECKED, "") if outcome.case.forces_its_branch else (NOT_REACHED, BLURRED)


def _of_state(rules: Rules, outcomes: dict[int, Outcome]) -> Iterator[Branch]:
    """Yield each cell of the table. It is checked if the port has none of its lapses."""
    witnesses, cells = collections.defaultdict(list), collections.defaultdict(list)
    for number, script in enumerate(suite.scripts(rules), 1):
        for lapse in script.shows:
            witnesses[lapse].append(number)
    for lapse in state.lapses(rules.method, bool(rules.differences)):
        cells[lapse.event, lapse.item].append(lapse)
    for (event, item), lapses in cells.items():
        states = [
            _first([_of_lapse(lapse, outcomes.get(n)) for n in witnesses[lapse]], FAILED, CHECKED)
            for lapse in lapses
        ]
        status, reason = _first(states, FAILED, NOT_REACHED)
        numbers = tuple(sorted({number for lapse in lapses for number in witnesses[lapse]}))
        yield Branch(state.STEPS[event], f"{item}, after {event}", status, numbers, reason)


def _of_lapse(lapse: state.Lapse, outcome: Outcome | None) -> tuple[str, str]:
    if outcome is None:
        return _NOT_RUN
    if (index := outcome.case.shown.get(lapse)) is None:
        return NOT_REACHED, BLURRED
    if outcome.wrong is None or outcome.wrong > index:
        return CHECKED, ""
    return (FAILED, "") if outcome.wrong == index else _ASTRAY


def _first(states: Iterable[tuple[str, str]], *order: str) -> tuple[str, str]:
    """Return the state whose status comes first in this order. Any other comes last."""
    return min(
        states, key=lambda s: order.index(s[0]) if s[0] in order else len(order), default=_NOT_RUN
    )
