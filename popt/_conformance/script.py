"""Scripted answers, and what the reference does when it is given them."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from .._base.engine import ITERATION
from .._base.options import Options, resolve
from ..reference._parts.arithmetic import Vector, combine, dot, minus, scaled
from ..reference._parts.differences import stewart
from ..reference._parts.records import Notes, Stop
from .model import Model, Model50, Noise, variable
from .state import Lapse

# F and g. Under differences g is empty.
Answer: TypeAlias = tuple[float, Vector]
# Gives the answer to request number i, at x.
Answering: TypeAlias = Callable[[int, Vector, Model], Answer | None]


class Rules(NamedTuple):
    """What a port is judged by, as options of `minimize`. With gradients, no ``differences``."""

    method: str
    reading: str = "text"
    differences: str | None = None


class Move(NamedTuple):
    """An answer to one trial d.

    F changes by ``share`` of what the model predicts: d'g for POPT49, and d'g + d'Gd/2 for
    POPT50. ``gradient`` is the new g, or else the ratio of the new slope to the first.
    """

    share: float
    gradient: Sequence[float] | float


# Every search rejects an unchanged F and halves its step, at any precision.
HALVED = Move(0.0, 0.5)
# Each constant is approached to 2% from either side.
SIDES = (("just below", 0.98), ("just above", 1.02))
TRIAL_LIMITS = {"popt49": 20, "popt50": 30}


class Script(NamedTuple):
    """A start and some moves. All but the first ``lead`` and the last ``tail`` force the branch."""

    step: int
    branch: str
    moves: Sequence[Move]
    m: int = 5
    lead: int = 0
    f0: float = 4.0
    g0: Sequence[float] = (0.6, -0.48, 0.64)
    x0: Sequence[float] = (0.0, 0.0, 0.0)
    exact: int = 0  # For so many moves no operation rounds, so an exact 0 is fair.
    tail: int = 0
    shows: Sequence[Lapse] = ()  # A script that is chosen for these forces no branch of its own.
    # By the number of a request, a factor on the F of its trial or of its difference's centre.
    upsets: Sequence[tuple[int, float]] = ()


class Request(NamedTuple):
    """A point that the reference asks for or ends at, and how it came to that."""

    x: Vector
    step: Vector  # From the origin. The first request has x itself.
    done: bool
    origin: int  # The request that gave the iterate, or the centre of a difference.
    moves: int  # How many trials the run had made before.
    variable: int  # The one that a difference moves, from 1. It is 0 for any other request.
    k: int
    trial: int  # How many trials this search had made before.
    notes: Notes
    s: Vector
    g: Vector
    u: Vector
    matrix: Vector

    @property
    def path(self) -> tuple[object, ...]:
        """The branches that led here."""
        return self.done, self.k, self.trial, self.variable, *self.notes.steps


@functools.cache
def options_for(rules: Rules, m: int) -> Options:
    """Return the options that the protocol stands for."""
    given = {"m": m, "f_lower": 0.0, "reading": rules.reading}
    given |= {"differences": rules.differences} if rules.differences else {}
    return resolve(rules.method, "1982", 1, not rules.differences, given)


def scripted(script: Script) -> Answering:
    """Answer with the script's moves, and then with g = 0 at an acceptable point."""
    moves = itertools.chain(script.moves, itertools.repeat(Move(0.2, [0.0] * len(script.x0))))
    upsets, g = dict(script.upsets), list(script.g0)

    def answer(index: int, x: Vector, model: Model) -> Answer:
        nonlocal g
        if model.guide:
            centre = model.guide.f
            return centre * upsets[index] if index in upsets else centre + _rise(x, g, model), []
        f, g = _moved(next(moves), x, model) if index else (script.f0, g)
        return f * upsets.get(index, 1.0), g if model.options.has_gradient else []

    return answer


def _moved(move: Move, x: Vector, model: Model) -> Answer:
    at, d = model.at, minus(x, model.at.x)
    predicted = dot(d, at.g)
    if isinstance(model, Model50):
        predicted += 0.5 * dot(d, model.form.hessian_times(d))
    f = at.f + move.share * predicted
    if not isinstance(move.gradient, float):
        return f, list(move.gradient)
    # A part across the line keeps the next update clear of omega = 0.
    across = [0.3 * g_i for g_i in (*at.g[1:], -at.g[0])]
    across = combine(1.0, across, -dot(across, d) / (dot(d, d) or 1.0), d)
    return f, combine(1.0, scaled(move.gradient, at.g), 1.0, across)


def _rise(x: Vector, g: Vector, model: Model) -> float:
    """Return the change in F at which a difference of the right kind gives g, and no other."""
    assert model.guide
    centre, f, last = model.guide
    i = variable(x, centre)
    rule = stewart(
        centre[i], f, last[i], model.diagonal[i], model.options.f_precision, model.inferred
    )
    rise = g[i] * (x[i] - centre[i])
    return rise + 0.25 * abs(rise) * rule.central


def play(
    x0: Sequence[float],
    options: Options,
    answering: Answering,
    noise: Noise | None = None,
    exact: int = 0,
    lapse: Lapse | None = None,
) -> Iterator[tuple[Request, Answer | None]]:
    """Yield each request with its answer, until the reference stops or gets none.

    The noise begins after the first ``exact`` trials.
    """
    model = (Model50 if options.method == "popt50" else Model)(list(x0), options)
    model.lapse, model.noise = lapse, None if exact else noise
    iterate = latest = moves = 0

    def request(x: Vector, index: int, done: bool) -> Request:
        guide = None if done else model.guide
        step = minus(x, (guide or model.at).x) if index else x
        origin, moved = (latest, variable(x, guide.x) + 1) if guide else (iterate, 0)
        u = model.carried[0].u if model.carried else []
        matrix = [] if noise or lapse or guide else model.form.stored()
        place = origin, moves, moved, model.k, len(model.notes.trials)
        return Request(x, step, done, *place, model.notes, model.s, model.at.g, u, matrix)

    run = model.iterate()
    task, x = next(run)
    try:
        for index in itertools.count():
            if task == ITERATION:
                iterate = latest if model.rho else iterate
                task, x = next(run)
            answer = answering(index, x, model)
            yield request(x, index, False), answer
            if answer is None:
                return
            if index and not model.guide:
                latest, moves = index, moves + 1
                model.noise = noise if moves > exact else None
            if model.noise:
                answer = model.noise.of_f(answer[0]), model.noise(answer[1])
            elif noise:
                noise.values[answer[0]] = answer[0]
            task, x = run.send(answer)
    except Stop:
        yield request(model.at.x, 1, True), None


def requests_of(script: Script, options: Options) -> list[Request]:
    """Return what the reference asks for."""
    return [request for request, _ in play(script.x0, options, scripted(script))]
