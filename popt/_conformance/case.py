"""A case: the answers to serve, the points to expect, and how far off each may be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import problems
from .._base.matrices import unpack
from .._base.options import EPS, Options
from ..reference._parts.arithmetic import Vector, minus, norm
from .script import Answer, Answering, Request, Script, options_for, play, scripted

# A step is judged only if it is known to this share of its length.
VAGUEST = 0.01
DISTURBED_RUNS, LENIENCY = 3, 20.0


@dataclass(frozen=True)
class Case:
    """Only the first ``len(tolerances)`` requests can be judged at the port's precision.

    A case on one of the paper's problems serves that problem, and not the fixed answers.
    """

    number: int
    script: Script
    requests: list[Request]
    answers: list[Answer]
    tolerances: list[float]
    problem: int | None = None

    @property
    def forces_its_branch(self) -> bool:
        """Whether the request that shows the branch can be judged."""
        return len(self.tolerances) > min(self.script.lead + 2, len(self.requests) - 1)

    def answer(self, index: int, x: Vector) -> Answer:
        """Return what to tell the port."""
        return self.answers[index] if self.problem is None else _true_answer(self.problem, x)


def _true_answer(problem: int, x: Vector) -> Answer:
    f, g = problems.get(problem).fun_and_jac(x)
    return f, g.tolist()


def step_of(points: Sequence[Vector], index: int, request: Request) -> Vector:
    """Return a point as a step from its own iterate, so that earlier errors drop out."""
    return minus(points[index], points[request.origin]) if index else points[0]


def from_script(number: int, script: Script, method: str, reading: str, eps: float) -> Case:
    """Return the case for a script."""
    options = options_for(method, script.m, reading)
    requests, answers = play(script.x0, options, scripted(script))

    def fixed(index: int, x: Vector, _: object) -> Answer | None:
        return answers[index] if index < len(answers) else None

    tolerances = _tolerances(requests, options, fixed, eps, 0.0 if script.exact else 4.0 * eps)
    return Case(number, script, requests, answers, tolerances)


def from_problem(number: int, index: int, m: int, method: str, reading: str, eps: float) -> Case:
    """Return the case for a whole run."""
    options = options_for(method, m, reading)

    def true(_: int, x: Vector, __: object) -> Answer:
        return _true_answer(index, x)

    x0 = problems.get(index).x0.tolist()
    requests, answers = play(x0, options, true)
    script = Script(22, f"a whole run on problem {index}", (), m, x0=x0)
    tolerances = _tolerances(requests, options, true, eps, 4.0 * eps)
    return Case(number, script, requests, answers, tolerances, index)


def _tolerances(
    requests: list[Request], options: Options, answering: Answering, eps: float, noise: float
) -> list[float]:
    """Measure what rounding can do to each step, for as long as that is little."""
    points = [request.x for request in requests]
    others = [play(points[0], options, answering, noise, seed)[0] for seed in range(DISTURBED_RUNS)]
    moved = [[request.x for request in other] for other in others]
    floor = 1e-7 if eps == EPS else 2e-4
    tolerances: list[float] = []
    condition = 1.0
    for index, request in enumerate(requests):
        if any(index >= len(other) or other[index].path != request.path for other in others):
            break
        step = step_of(points, index, request)
        condition = max(condition, _condition(request, options))
        spread = max(norm(minus(step_of(xs, index, request), step)) for xs in moved)
        tolerance = LENIENCY * spread + (floor + 4.0 * eps * condition**1.3) * norm(step)
        grain = 8.0 * eps * (norm(request.x) + norm(points[request.origin]))
        if index and not request.done and not tolerance < VAGUEST * norm(step) + 10.0 * grain:
            break
        tolerances.append(tolerance + grain)
        condition = 1.0 if 4 in request.notes.steps else condition
    return tolerances


def _condition(request: Request, options: Options) -> float:
    """Return by how much a dense matrix, and omega = 1 - sigma**2, magnify a port's rounding."""
    if request.trial or request.done:
        return 1.0
    if -20 in request.notes.steps:  # The H that failed the angle test was at least this bad.
        return 4.0 / options.min_cosine**2
    cancellation = 10.0 / (abs(request.notes.scalars.get("omega", 1.0)) or 1.0)
    with np.errstate(all="ignore"):
        h = unpack(options.method, len(request.x), np.array(request.matrix))
        return float(np.linalg.cond(h)) + cancellation if np.isfinite(h).all() else math.inf
