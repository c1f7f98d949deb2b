"""Scripted answers, and what the reference does when it is given them."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from .._base.engine import ITERATION
from .._base.options import Options, resolve
from ..reference._paper.popt49 import Popt49
from ..reference._paper.popt50 import Popt50
from ..reference._parts.arithmetic import Vector, combine, dot, minus, scaled
from ..reference._parts.records import Notes, Stop

Answer: TypeAlias = tuple[float, Vector]
# Gives the answer to request number i, at x.
Answering: TypeAlias = Callable[[int, Vector, Popt49], Answer | None]


class Move(NamedTuple):
    """An answer to one trial d.

    F changes by ``share`` of what the model predicts: d'g for POPT49, and d'g + d'Gd/2 for
    POPT50. ``gradient`` is the new g, or else the ratio of the new slope to the first.
    """

    share: float
    gradient: Sequence[float] | float


class Script(NamedTuple):
    """A start and some moves, of which those from ``lead`` on force the branch."""

    step: int
    branch: str
    moves: Sequence[Move]
    m: int = 5
    lead: int = 0
    f0: float = 4.0
    g0: Sequence[float] = (0.6, -0.48, 0.64)
    x0: Sequence[float] = (0.0, 0.0, 0.0)
    exact: bool = False  # Up to the branch no operation rounds, so an exact 0 is fair.


class Request(NamedTuple):
    """A point that the reference asks for or ends at, and how it came to that."""

    x: Vector
    done: bool
    origin: int  # The request that gave the current iterate.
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
        return self.done, self.k, self.trial, *self.notes.steps


def options_for(method: str, m: int, reading: str) -> Options:
    """Return the options that the protocol stands for."""
    return resolve(method, "1982", 1, True, {"m": m, "f_lower": 0.0, "reading": reading})


def scripted(script: Script) -> Answering:
    """Answer with the script's moves, and then with g = 0 at an acceptable point."""

    def answer(index: int, x: Vector, program: Popt49) -> Answer:
        if index == 0:
            return script.f0, list(script.g0)
        ending = Move(0.2, [0.0] * len(x))
        share, gradient = script.moves[index - 1] if index <= len(script.moves) else ending
        at, d = program.at, minus(x, program.at.x)
        model = dot(d, at.g)
        if isinstance(program, Popt50):
            model += 0.5 * dot(d, program.form.hessian_times(d))
        if not isinstance(gradient, float):
            return at.f + share * model, list(gradient)
        # A part across the line keeps the next update clear of omega = 0.
        across = [0.3 * g_i for g_i in (*at.g[1:], -at.g[0])]
        across = combine(1.0, across, -dot(across, d) / dot(d, d), d)
        return at.f + share * model, combine(1.0, scaled(gradient, at.g), 1.0, across)

    return answer


def play(
    x0: Sequence[float], options: Options, answering: Answering, noise: float = 0.0, seed: int = 0
) -> tuple[list[Request], list[Answer]]:
    """Run the reference until it stops or gets no answer. ``noise`` disturbs x, F and g."""
    draw = random.Random(seed)

    def disturbed(values: Vector) -> Vector:
        return [v * (1.0 + noise * (2.0 * draw.random() - 1.0)) for v in values]

    program = (Popt50 if options.method == "popt50" else Popt49)(list(x0), options)
    requests: list[Request] = []
    answers: list[Answer] = []
    origin = 0

    def note(x: Vector, done: bool) -> None:
        notes, begun = program.notes, hasattr(program, "s")
        s, u = program.s if begun else [], program.carried[0].u if begun and program.carried else []
        state = s, program.at.g, u, program.form.stored()
        requests.append(Request(x, done, origin, program.k, len(notes.trials), notes, *state))

    run = program.iterate()
    try:
        task, x = next(run)
        for index in itertools.count():
            if task == ITERATION:
                origin = index - 1 if program.rho else origin
                if noise:
                    program.at = program.at._replace(x=disturbed(program.at.x))
                task, x = next(run)
            note(x, False)
            if (answer := answering(index, x, program)) is None:
                break
            answers.append(answer)
            task, x = run.send(
                (disturbed([answer[0]])[0], disturbed(answer[1])) if noise else answer
            )
    except Stop:
        note(program.at.x, True)
    return requests, answers
