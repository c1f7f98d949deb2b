"""A case: the answers to serve, the points to expect, and how far off each may be."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from .. import problems
from .._base.matrices import unpack
from .._base.options import EPS, Options
from ..reference._parts.arithmetic import Vector, minus, norm
from ..reference._parts.records import Notes
from .model import Model, Noise
from .precision import Precision
from .script import Answer, Answering, Request, Rules, Script, options_for, play, scripted
from .state import Lapse

# A step is judged only if it is known to this share of its length.
VAGUEST = 0.01
# The noise that stands for a port's rounding, in units of its precision. A right port errs by
# about 1. In an F that it only reads and subtracts, it errs by less, and mostly not at all.
NOISE, NOISE_OF_READING = 64.0, 4.0
# The sign and seed of each noisy run. One of an opposite pair errs towards any threshold.
_RUNS = ((1.0, 0), (-1.0, 0), (1.0, 1), (1.0, 2))
_T = TypeVar("_T")


@dataclass(frozen=True)
class Case:
    """Only the first ``len(tolerances)`` requests can be judged at the port's precision.

    A case on one of the paper's problems serves that problem, and not the scripted answers.
    """

    number: int
    script: Script
    options: Options
    requests: list[Request]
    answers: list[Answer]
    tolerances: list[float]
    problem: int | None = None

    @functools.cached_property
    def forces_its_branch(self) -> bool:
        """Whether the requests that follow the branch can be judged closely."""
        moves = min(len(self.script.moves) - self.script.tail, self.requests[-1].moves)
        return all(self.is_sharp(i) for i, r in enumerate(self.requests) if r.moves == moves)

    @functools.cached_property
    def shown(self) -> dict[Lapse, int]:
        """For each of the script's lapses that would be noticed, the request that shows it."""
        found = ((lapse, self.showing(lapse)) for lapse in self.script.shows)
        return {lapse: index for lapse, index in found if index is not None}

    def is_sharp(self, index: int) -> bool:
        """Tell whether a request is judged, and not hidden by the size of x or by printing."""
        if index >= len(self.tolerances):
            return False
        request = self.requests[index]
        return not index or request.done or self.tolerances[index] < VAGUEST * norm(request.step)

    def showing(self, lapse: Lapse) -> int | None:
        """Return the first request at which a port with this lapse is surely convicted."""
        pairs = zip(self.requests, self.replayed(lapse), self.tolerances, strict=False)
        for index, (ours, theirs, tolerance) in enumerate(pairs):
            if ours.done != theirs.done or not math.dist(ours.step, theirs.step) <= 3 * tolerance:
                return index
        return None

    def replayed(self, lapse: Lapse) -> Iterator[Request]:
        """Yield what a port with this lapse asks for, given the case's answers."""
        answering = _repeating(self.requests, self.answers)
        run = play(self.script.x0, self.options, answering, lapse=lapse)
        return (request for request, _ in run)

    def answer(self, index: int, points: Sequence[Vector]) -> Answer:
        """Return what to tell the port at one of its points."""
        if self.problem:
            return _true_answer(self.problem, points[index], self.options)
        request = self.requests[index]
        if not request.variable:
            return self.answers[index]
        return _in_proportion(request, self.answers, index, step_of(points, index, request))

    def swapped(self, i: int, j: int) -> Case:
        """Return the case with two of a gradient's differences in the other order."""

        def swap(items: list[_T]) -> list[_T]:
            return [*items[:i], items[j], *items[i + 1 : j], items[i], *items[j + 1 :]]

        return dataclasses.replace(
            self, requests=swap(self.requests), answers=swap(self.answers),
            tolerances=swap(self.tolerances),
        )  # fmt: skip


def step_of(points: Sequence[Vector], index: int, request: Request) -> Vector:
    """Return a point as a step from its own iterate, so that earlier errors drop out."""
    return minus(points[index], points[request.origin]) if index else points[0]


def from_script(number: int, script: Script, rules: Rules, precision: Precision) -> Case:
    """Return the case for a script."""
    options = options_for(rules, script.m)
    requests, answers = _recorded(script, options, scripted(script))
    others = _noisy_runs(script, options, _repeating(requests, answers), precision)
    tolerances = _tolerances(requests, others, options, precision)
    return Case(number, script, options, requests, answers, tolerances)


def from_problem(number: int, problem: int, m: int, rules: Rules, precision: Precision) -> Case:
    """Return the case for a whole run, whose F is evaluated at x as the port prints it."""
    options, misprint = options_for(rules, m), Noise(0, 8.0)
    x0 = problems.get(problem).x0.tolist()
    script = Script(22, f"a whole run on problem {problem}", (), m, x0=x0)

    def as_printed(_: int, x: Vector, __: object) -> Answer:
        blurs = misprint([precision.blur([x_i]) for x_i in x])
        return _true_answer(problem, minus(x, blurs), options)

    requests, answers = _recorded(
        script, options, lambda _, x, __: _true_answer(problem, x, options)
    )
    others = _noisy_runs(script, options, as_printed, precision)
    tolerances = _tolerances(requests, others, options, precision)
    return Case(number, script, options, requests, answers, tolerances, problem)


def _true_answer(problem: int, x: Vector, options: Options) -> Answer:
    f, g = problems.get(problem).fun_and_jac(x)
    return f, g.tolist() if options.has_gradient else []


def _repeating(requests: list[Request], answers: list[Answer]) -> Answering:
    def answer(index: int, x: Vector, model: Model) -> Answer | None:
        if index >= len(answers):
            return None
        if model.guide and requests[index].variable:
            return _in_proportion(requests[index], answers, index, minus(x, model.guide.x))
        return answers[index]

    return answer


def _in_proportion(request: Request, answers: list[Answer], index: int, step: Vector) -> Answer:
    """Answer a difference along the same slope, so that an error in h is none in g."""
    centre, i = answers[request.origin][0], request.variable - 1
    share = step[i] / request.step[i] if request.step[i] and step[i] else 1.0
    return answers[index] if share == 1.0 else (centre + share * (answers[index][0] - centre), [])


def _recorded(
    script: Script, options: Options, answering: Answering
) -> tuple[list[Request], list[Answer]]:
    run = list(play(script.x0, options, answering))
    return [request for request, _ in run], [answer for _, answer in run if answer]


def _noisy_runs(
    script: Script, options: Options, answering: Answering, precision: Precision
) -> list[list[Request]]:
    size = NOISE * precision.eps
    of_f = size if options.has_gradient else NOISE_OF_READING * precision.eps
    of_x = NOISE_OF_READING * (precision.eps + precision.printing)
    noises = (Noise(seed, sign * size, sign * of_f, sign * of_x) for sign, seed in _RUNS)
    runs = (play(script.x0, options, answering, noise, script.exact) for noise in noises)
    return [[request for request, _ in run] for run in runs]


def _tolerances(
    requests: list[Request], others: list[list[Request]], options: Options, precision: Precision
) -> list[float]:
    """Measure what rounding can do to each step, for as long as that is little."""
    eps, tolerances = precision.eps, list[float]()
    floor = 1e-7 if eps == EPS else 2e-4
    condition, drift, first_tries = 1.0, 0.0, dict[tuple[int, int], float]()
    for index, (request, *noisy) in enumerate(zip(requests, *others, strict=False)):
        path, length, origin = request.path, norm(request.step), requests[request.origin].x
        if any(other.path != path for other in noisy):
            break
        if request.matrix and not (request.trial or request.done):
            restarts = 4 in request.notes.steps
            if restarts and NOISE * eps > _least_difference(request.notes, options):
                break  # The step is plain, but whether to restart is not.
            condition = 1.0 if restarts else max(condition, _condition(request, options))
        spread = max(math.dist(other.step, request.step) for other in noisy)
        tolerance = spread + (floor + 4.0 * eps * condition**1.3) * length
        # The port's x is not ours, since the errors of its steps add up.
        drift = max(drift, *(math.dist(other.x, request.x) for other in noisy))
        grain = 8.0 * eps * (norm(request.x) + norm(origin) + 2.0 * drift)
        if index and not request.done:
            # A dog-leg that cannot change the port's x ends its search.
            lost = options.method == "popt50" and not request.variable and length < 0.25 * grain
            if lost or not tolerance < VAGUEST * length + grain * bool(request.variable):
                break
        if request.variable:  # A step that is tried again magnifies the rounding of the first.
            first = first_tries.setdefault((request.origin, request.variable), length)
            tolerance += 2.0 * eps * abs(origin[request.variable - 1]) * length / (first or 1.0)
        tolerances.append(tolerance + grain + precision.blur(request.x) + precision.blur(origin))
    return tolerances


def _least_difference(notes: Notes, options: Options) -> float:
    """Return the least share of its terms that delta or q keeps. Noisy vectors do not show it.

    POPT49's H does not depend on q, and a q of the wrong sign restarts too.
    """
    if not (beta := notes.scalars.get("beta")) or notes.scalars["omega"] == 0.0:
        return 1.0
    q = notes.scalars.get("q", math.inf) if options.method == "popt50" else math.inf
    return min(abs(beta + 1.0), abs(beta * q)) / max(abs(beta), 1.0)


def _condition(request: Request, options: Options) -> float:
    """Return by how much a dense matrix, and omega = 1 - sigma**2, magnify a port's rounding."""
    cancellation = 10.0 / (abs(request.notes.scalars.get("omega", 1.0)) or 1.0)
    h = unpack(options.method, len(request.x), np.array(request.matrix))
    if not np.isfinite(h).all():
        return math.inf
    least, most = np.linalg.eigvalsh(h)[[0, -1]].tolist()
    return float(most / least) + cancellation if least > 0.0 else math.inf
