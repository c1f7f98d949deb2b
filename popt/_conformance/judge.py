"""Finding how a port is to be judged, putting the cases to it, and wording the verdict."""

from __future__ import annotations

import collections
import dataclasses
import math
from collections.abc import Iterable

from .._verification.verdict import CANNOT_TELL, FOLLOWS, RIGHT, TOO_FEW_DIGITS
from . import coverage, failure, precision, stewart, suite
from .case import from_script
from .precision import PROBE, Precision
from .process import Process
from .report import CHECKED, Branch, Report
from .script import Rules
from .trial import Outcome, Port, put

# The branches on which the manual of release 0.1, or the other Step 16, gives other points.
_TELLING = (
    "a guess close to hi", "extrapolation without a guess", "extrapolation where only",
    stewart.TELLING,
)  # fmt: skip
_STEP_16 = {"stewart": "as printed in the paper", "stewart-corrected": "as corrected"}
# With fewer digits, no constant can be told to 2%, and no difference step at all.
_FEWEST_DIGITS, _FEWEST_FOR_DIFFERENCES = 7, 15
# A command that will not stop must be started again, which may be slow.
_MOST_RESTARTS = 3


def judge(port: Port, candidates: list[Rules], only: int | None) -> Report:
    """Judge a port by the candidate that fits it best, on every case or on just one."""
    shown = _precision(port, candidates[0])
    if isinstance(shown, Report):
        return shown
    rules, fits = _best_fit(port, candidates, shown)
    if only and isinstance(port, Process):
        port.close()  # The case is to run alone.
    numbers = [only] if only else range(1, suite.size(rules) + 1)
    outcomes = outcomes_of(port, numbers, rules, shown)
    worst = failure.smallest(outcomes)
    listed = coverage.branches(rules, outcomes, worst)
    if worst:
        alone = worst if only else _alone(port, worst, rules, shown)
        report = failure.report(worst, alone, outcomes, rules)
        remarks = _judged_by(rules, shown, fits)
    elif outcomes[-1].broken or len(outcomes) < len(numbers):
        report, remarks = Report(CANNOT_TELL, "The port broke down when it was told to stop."), ""
    else:
        passed = f"Case {only} passed." if only else f"All {len(outcomes)} cases passed."
        report = Report(RIGHT, passed + _numbers(shown) + ("" if only else _follows(rules)))
        remarks = "\nTo complete the proof, run every case." if only else _gaps(listed, shown)
    return dataclasses.replace(
        report, message=report.message + remarks, branches=listed, precision=shown.name,
        checked=sum(branch.status == CHECKED for branch in listed), digits=shown.digits,
        reading=rules.reading, differences=rules.differences,
    )  # fmt: skip


def outcomes_of(
    port: Port, numbers: Iterable[int], rules: Rules, shown: Precision
) -> list[Outcome]:
    """Put cases to the port, until it breaks down."""
    outcomes, restarts = [], 0
    for number in numbers:
        outcomes.append(outcome := put(suite.case(number, rules, shown), port))
        restarts += outcome.abandoned
        if outcome.broken or restarts >= _MOST_RESTARTS:
            break
    return outcomes


def _precision(port: Port, rules: Rules) -> Precision | Report:
    """Return the precision of the port's numbers, or why the port cannot be judged."""
    case = from_script(0, PROBE, rules, precision.DOUBLE)
    judged = 2 if rules.differences else 3  # The start, a step and an update, or a difference.
    probe = put(dataclasses.replace(case, tolerances=[1e-3] * judged), port)
    if probe.broken and probe.remark:
        return Report(CANNOT_TELL, probe.remark + _about_the_mode(rules, probe))
    moved = [a != b for a, b in zip(probe.points[0], probe.points[-1], strict=True)]
    if probe.wrong == 1 and sum(moved) == 1 and not rules.differences:
        return Report(CANNOT_TELL, "The port seems to take differences. Add --differences.")
    if probe.wrong == 0 and not math.dist(probe.points[0], PROBE.x0) < 0.05:
        return precision.DOUBLE  # No rounding explains that, and the first case will fail.
    ours = [request.x for request in case.requests[: 1 if rules.differences else judged]]
    shown = precision.measure(probe.points, ours)
    fewest = _FEWEST_FOR_DIFFERENCES if rules.differences else _FEWEST_DIGITS
    known = dataclasses.replace(
        Report(TOO_FEW_DIGITS, ""), precision=shown.name, digits=shown.digits
    )
    if rules.differences and shown.name == "single":
        message = "The port computes in single precision, which the steps of Stewart's rule are "
        return dataclasses.replace(known, message=message + "too short for. Compute in double.")
    if shown.digits < fewest:
        message = f"The port prints {shown.digits} significant digits, and {fewest} are needed. "
        return dataclasses.replace(known, message=message + "Print 17, or 9 in single precision.")
    return shown


def _about_the_mode(rules: Rules, probe: Outcome) -> str:
    if len(probe.points) != 1:
        return ""
    if rules.differences:
        return "\nUnder --differences each answer is F alone. Does the port wait for a gradient?"
    return "\nEach answer is F and g. For a port that reads F alone, add --differences."


def _best_fit(port: Port, candidates: list[Rules], shown: Precision) -> tuple[Rules, bool]:
    """Return the candidate that the port follows furthest, and whether it follows it throughout."""
    telling = [
        number
        for number, script in enumerate(suite.scripts(candidates[0]), 1)
        if script.branch.startswith(_TELLING) and not script.lead
    ]
    scores = {}
    for rules in candidates:
        outcomes = outcomes_of(port, telling, rules, shown)
        failures = [outcome.wrong for outcome in outcomes if outcome.wrong is not None]
        if len(outcomes) < len(telling) or not failures:
            return rules, not failures
        scores[rules] = len(failures), -sum(failures)
    return min(scores, key=scores.__getitem__), False


def _alone(port: Port, outcome: Outcome, rules: Rules, shown: Precision) -> Outcome:
    """Put a case to the port again, with as little before it as can be."""
    if isinstance(port, Process):
        port.close()
    else:  # A function cannot be started afresh, but the first case leaves next to nothing.
        put(suite.case(1, rules, shown), port)
    return put(suite.case(outcome.case.number, rules, shown), port)


def _numbers(shown: Precision) -> str:
    digits = f"{shown.digits} digits" if shown.decimals is None else f"{shown.decimals} decimals"
    return f" The port computes in {shown.name} precision and prints {digits}."


def _follows(rules: Rules) -> str:
    said = FOLLOWS[rules.reading] if rules.method == "popt49" or rules.differences else ""
    if rules.differences:
        said += f" It tracks the diagonal of G with Step 16 {_STEP_16[rules.differences]}."
    return said


def _judged_by(rules: Rules, shown: Precision, fits: bool) -> str:
    """Say by what a wrong port was judged, where that is not plain."""
    terms = ["in single precision"] * (shown.name == "single")
    terms += [f'under the reading "{rules.reading}"'] * (rules.reading != "text")
    if rules.differences:
        terms.append(f"with Step 16 {_STEP_16[rules.differences]}")
        terms[-1] += "" if fits else ", though it fits neither form of that step throughout"
    return f"\nIt was judged {' and '.join(terms)}." if terms else ""


def _gaps(listed: tuple[Branch, ...], shown: Precision) -> str:
    """Say what a port that passed could still have wrong, and what would show it."""
    names = collections.defaultdict(list)
    for branch in listed:
        if branch.is_open:
            names[branch.step].append(branch.name.split(";")[0])
    if not names:
        return ""
    lines = ["", "A bug in any of these would not have been noticed:"]
    for step, group in names.items():
        more = f"; and {len(group) - 3} more" if len(group) > 3 else ""
        lines.append(f"- Step {step}: {'; '.join(group[:3])}{more}.")
    needs = ["compute in double precision"] * (shown.name == "single")
    if shown.decimals is not None or shown.digits < 16:
        needs.append("print 17 significant digits")
    advice = " and ".join(needs) or "follow the current manual, for which the cases were chosen"
    return "\n".join([*lines, f"To complete the proof, {advice}."])
