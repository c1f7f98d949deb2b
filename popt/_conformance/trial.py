"""Putting one case to a port."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from ..reference._parts.arithmetic import Vector, minus, norm
from .case import Case, step_of
from .process import Broken, Process
from .script import Answer, Request

Port: TypeAlias = Callable[[Callable[[Vector], Answer], Vector, int], Vector]
# A port that has strayed gets so many answers of F = 0 and g = 0 to stop on.
PATIENCE = 40


class _Abandon(BaseException):
    """Unwinds a port that will not stop."""


@dataclass
class Outcome:
    """The port's points up to the first wrong one, whose index is ``wrong``."""

    case: Case
    points: list[Vector] = field(default_factory=list)
    wrong: int | None = None
    stopped: bool = False  # The last of the points is the one that it was done at.
    remark: str = ""  # What is wrong, if that is no single point.
    broken: bool = False

    @property
    def request(self) -> Request:
        """What the reference does where the port goes wrong."""
        return self.case.requests[min(self.wrong or 0, len(self.case.requests) - 1)]

    def judge(self, x: Vector, done: bool) -> None:
        """Compare the port's next point with ours."""
        case, index = self.case, len(self.points)
        self.points.append(x)
        self.stopped = done
        if index < len(case.tolerances):
            request, ours = case.requests[index], [r.x for r in case.requests[: index + 1]]
            off = norm(minus(step_of(self.points, index, request), step_of(ours, index, request)))
            if done != request.done or not off <= case.tolerances[index]:
                self.wrong = index


def put(case: Case, port: Port) -> Outcome:
    """Serve a case, and end it early once nothing more can be learnt."""
    outcome, stray = Outcome(case), 0
    horizon = 3 * len(case.requests) + 100 if case.problem else len(case.tolerances)

    def objective(x: Vector) -> Answer:
        nonlocal stray
        index = len(outcome.points)
        if not stray:
            outcome.judge(x, False)
            if outcome.wrong is None and index < horizon:
                return case.answer(index, x)
        stray += 1
        if stray > PATIENCE:
            raise _Abandon
        return 0.0, [0.0] * len(x)

    try:
        x = port(objective, list(case.script.x0), case.script.m)
        if not stray:
            outcome.judge(x, True)
    except _Abandon:
        if isinstance(port, Process):
            port.close(0.0)
    except Broken as error:
        if outcome.wrong is None and not stray:
            outcome.wrong, outcome.remark = len(outcome.points), str(error)
        outcome.broken = True
    if case.problem and outcome.wrong is None:
        first, last = case.answers[0][0], case.answer(0, outcome.points[-1])[0]
        if not (outcome.stopped and last <= 1e-8 * first):
            outcome.wrong = len(outcome.points) - 1
            outcome.remark = f"After {outcome.wrong} evaluations F is {last:.3g}, and not near 0."
    return outcome
