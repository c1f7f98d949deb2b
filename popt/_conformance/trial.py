"""Putting one case to a port."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from ..reference._parts.arithmetic import Vector
from .case import Case, step_of
from .process import Broken, Process
from .script import Answer, Request

Port: TypeAlias = Callable[[Callable[[Vector], Answer], Vector, int], Vector]
# A port that has strayed gets so many answers of F = 0 and g = 0 to stop on. That is enough
# for two failed searches, and for a gradient in which every difference is tried again.
PATIENCE = 200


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
    abandoned: bool = False

    @property
    def request(self) -> Request:
        """What the reference does where the port goes wrong."""
        return self.case.requests[min(self.wrong or 0, len(self.case.requests) - 1)]

    def judge(self, x: Vector, done: bool) -> None:
        """Compare the port's next point with ours. A gradient's may come in any order."""
        requests, index = self.case.requests, len(self.points)
        self.points.append(x)
        self.stopped = done
        if index >= len(self.case.tolerances) or self._is_at(index):
            return
        for later in range(index + 1, len(requests)):
            if not (requests[index].variable and requests[later].variable):
                break
            if later >= len(self.case.tolerances):  # It may be one that cannot be judged.
                self.case = dataclasses.replace(self.case, tolerances=self.case.tolerances[:index])
                return
            if self._is_at(later):
                self.case = self.case.swapped(index, later)
                return
        self.wrong = index

    def _is_at(self, index: int) -> bool:
        """Tell whether the port's latest point is the one of this request."""
        request = self.case.requests[index]
        off = math.dist(step_of(self.points, len(self.points) - 1, request), request.step)
        return self.stopped == request.done and off <= self.case.tolerances[index]


def put(case: Case, port: Port) -> Outcome:
    """Serve a case, and end it early once nothing more can be learnt."""
    outcome, stray = Outcome(case), 0

    def objective(x: Vector) -> Answer:
        nonlocal stray
        index = len(outcome.points)
        if not stray:
            outcome.judge(x, False)
            judged = len(outcome.case.tolerances)
            horizon = 3 * len(case.requests) + 100 if case.problem else judged
            if outcome.wrong is None and index < horizon:
                return outcome.case.answer(index, outcome.points)
        stray += 1
        if stray > PATIENCE:
            raise _Abandon
        return 0.0, [0.0] * len(x) * case.options.has_gradient

    try:
        x = port(objective, list(case.script.x0), case.script.m)
        if not stray:
            outcome.judge(x, True)
    except _Abandon:
        outcome.abandoned = True
        if isinstance(port, Process):
            port.close(0.0)
    except Broken as error:
        if outcome.wrong is None and not stray:
            outcome.wrong, outcome.remark = len(outcome.points), str(error)
        outcome.broken = True
    if case.problem and outcome.wrong is None:
        first, last = case.answers[0][0], case.answer(-1, outcome.points)[0]
        if not (outcome.stopped and last <= 1e-8 * first):
            outcome.wrong = len(outcome.points) - 1
            outcome.remark = f"After {outcome.wrong} evaluations F is {last:.3g}, and not near 0."
    return outcome
