"""The cases. Those that are easier found than written are in found.jsonl."""

from __future__ import annotations

import functools
import json
import math
from collections.abc import Iterator
from importlib import resources

from .case import Case, from_problem, from_script
from .script import Move, Script

# Each constant is approached to 2% from either side.
SIDES = (("just below", 0.98), ("just above", 1.02))
WHOLE_RUNS = ((9, 5), (3, 2), (5, 6))
CANNOT_BE_FORCED = (
    (6, "tau < 0", "tau is v'Gv, so only rounding makes it negative"),
    (7, "epsilon <= 0", "epsilon is u'Gu, so only rounding makes it so"),
    (8, "omega <= 0 with l = 1", "omega is 0 at least, and no exact 0 survives an update"),
    (13, "phi < 0", "no row of Table 1 gives that once B + D > 0"),
    (15, "q <= 0", "every phi of Step 13 keeps q positive, but for rounding"),
    (18, "y'Hy <= 0", "H is positive definite, but for rounding"),
)
ONLY_FOR = {
    "popt49": ((21, "a bracket without a guess", "the cubic has a minimum in every bracket"),),
    "popt50": (
        (8, "omega <= 0 with l = 0", "sizing G makes v = 0 first, if u and v are parallel"),
        (18, "y'd <= 0", "the update is skipped before Step 6"),
        (21, "the radius's clip at 0.75", "r < 0.1 keeps the factor below 0.56"),
    ),
}

_TAKEN, _TURNED = Move(0.2, 0.4), Move(0.2, -0.3)
_RISEN, _SHORT = Move(-1.0, 0.5), Move(1.2, 0.5)
_INFINITE, _NAN = Move(-math.inf, math.nan), Move(math.nan, math.nan)


def _control(method: str) -> Iterator[Script]:
    """Steps 1 to 5, and what follows a failed search."""
    yield Script(1, "the start", [], x0=(1 / 3, -1.2345678912345678, 2 / 7))
    for n in (1, 7):
        g0 = [(-0.7) ** i for i in range(n)]
        yield Script(4, f"the first step with n = {n}", [_TAKEN] * (n // 2), g0=g0, x0=g0[::-1])
    for side, factor in SIDES:
        small = [factor * 1e-8 * g_i for g_i in (0.6, -0.48, 0.64)]
        yield Script(2, f"|g| {side} 1e-8", [], f0=1e-14, g0=small)
        yield Script(2, f"|g| {side} 1e-8", [Move(0.2, small)], f0=1e-14, g0=[3e-8, 4e-8, 0.0])
        yield Script(2, f"F {side} 1e-16", [], f0=factor * 1e-16)
        yield Script(
            2, f"a step {side} 1e-8, then a short one", [Move(0.24, -0.5), _TURNED], lead=1,
            f0=factor * 2.5e-14, g0=(6e-6, 0.0, 8e-6),
        )  # fmt: skip
        yield Script(21, f"4F/|p| {side} 1", [], f0=factor * 0.25)
    yield Script(2, "F below 0", [Move(0.5, 0.4)], f0=0.1)
    yield Script(
        21, "a first trial that F's bound shortens", [_TAKEN, _TAKEN], f0=0.1, g0=(1, 2, 2)
    )

    # Every other step has y'd < 0, so that no error in the matrix lasts.
    swings = [Move(0.2, (1.5, 0.5)), Move(0.2, (1.0, -0.25))] * 150
    if method == "popt50":  # There every step has, and so G stays I.
        swings = [Move(0.2, (1.0 + k / 100, -0.25)) for k in range(1, 301)]
    yield Script(2, "the limit of 300 iterations", swings, 2, 298, 1024.0, (1.0, -0.25), (0.0, 0.0))

    limit, rejected = (30, Move(-1e-3, 0.5)) if method == "popt50" else (20, _RISEN)
    failed = [rejected] * limit
    yield Script(21, "the last trial is accepted", [*failed[1:], _TAKEN], f0=0.5)
    yield Script(21, "a failed search with a fresh H ends the run", failed, f0=0.5)
    yield Script(3, "a failed search restarts", [_TAKEN, *failed, _TAKEN, _TAKEN], lead=limit)
    yield Script(21, "a failed search after a restart ends the run", [_TAKEN, *failed * 2], lead=1)
    yield Script(2, "a failed search is a short step", [_TURNED, *failed], lead=1, f0=1e-9)


def _growing(factor: float) -> Move:
    """Return a trial that is too short, and whose cubic has its minimum so much further."""
    k = 1.0 / factor
    return Move(1.0, 1.0 + k * k / (2.0 * k - 3.0))


def _line_search() -> Iterator[Script]:
    lines: dict[str, list[Move]] = {
        "interpolation by the cubic": [Move(-0.5, -3.0), Move(-0.2, -4.0)],
        "too short, yet past a minimum": [Move(1.2, -0.5), Move(1.1, -0.2)],
        "a guess close to hi": [Move(1.0, -0.05)],
        "bisection where the slope at hi is negative": [Move(-1.0, 0.002), _SHORT, _RISEN],
        "no bisection where it is positive": [Move(-1.0, -0.002), _SHORT],
        "extrapolation by the cubic": [_growing(7.0), Move(1.05, 0.95), Move(1.0, 0.9)],
        "extrapolation by 50 000": [Move(0.991, 1.0 - 2e-5)],
        "extrapolation by the parabola of the slopes": [Move(0.991, 0.99)],
        "extrapolation where only the values have a parabola": [Move(0.995, 1.2)],
        "extrapolation without a guess": [Move(1.5, 2.5), Move(4.0, 12.0)],
        "a guess behind the trial": [Move(3.0, 0.5), Move(1.3, 0.3)],
        "a bracket after extrapolation": [_SHORT, Move(-0.5, -3.0), _SHORT, Move(1.1, -0.6)],
        "the lower clip with lo > 0": [_SHORT, Move(-400.0, -900.0)],
        "bisection until the bracket closes": [_RISEN, *[_SHORT] * 8],
        "F is infinite": [_INFINITE, _SHORT, _INFINITE],
        "F is infinite, and g is not": [Move(-math.inf, -1.0)],
        "F is NaN": [_NAN, _NAN],
        "F is NaN, and g is not": [Move(math.nan, 0.5)],
        "g is NaN, and F is not": [_SHORT, Move(0.5, math.nan)],
        "g is infinite, and F is not": [Move(0.5, (math.inf, 0.0, 0.0))],
        "a flat slope does not waive the right inequality": [Move(-0.5, -0.005)],
    }
    for side, factor in SIDES:
        lines[f"the right inequality, {side} 0.01"] = [Move(0.01 * factor, -0.5)]
        lines[f"the left inequality, {side} 0.99"] = [Move(0.98 + 0.01 * factor, 0.5)]
        lines[f"a falling slope {side} 0.01 of the first"] = [Move(1.2, 0.01 * factor)]
        lines[f"a rising slope {side} 0.01 of the first"] = [Move(1.2, -0.01 * factor)]
        lines[f"a guess {side} the lower clip"] = [Move(1.0 - 50.0 / factor, 1.0 - 100.0 / factor)]
        lines[f"a guess {side} twice the trial"] = [_growing(2.0 * factor)]
        # Six bisections leave this share of hi.
        closing = [_growing(1.0 / (1.0 - 0.64 * factor)), _RISEN, *[_SHORT] * 7]
        lines[f"a bracket {side} 0.01 of hi"] = closing
    for branch, moves in lines.items():
        f0 = 1e6 if "000" in branch else 256.0 if "xtrapolation" in branch else 8.0
        yield Script(21, branch, moves, f0=f0)
        # Again with s not -g, and with a first trial that is not 1.
        lead = [Move(0.2, (0.3, 0.9, -0.2))]
        yield Script(21, branch, [*lead, *moves], lead=1, f0=f0, g0=(0.5, 0.4, 1.2))
        yield Script(21, branch, moves[:1], f0=0.1)

    exact = functools.partial(Script, g0=(-1.0, 0.0, 0.0), exact=True)
    for m in range(1, 7):
        yield exact(8, "omega = 0 with l = 0", [Move(0.25, (-0.5, 0.0, 0.0))], m)
        yield exact(9, "y'v = 0", [Move(0.25, (-0.5, 0.5, 0.0))], m)


def _trust_region() -> Iterator[Script]:
    lines: dict[str, list[Move]] = {
        "the radius shrinks by interpolation": [Move(-1.0, -2.0), Move(-3.0, -2.0)],
        "any decrease is accepted": [Move(0.002, 0.8)],
        "F is infinite": [_INFINITE, _INFINITE],
        "F is NaN": [_NAN, _NAN],
    }
    for side, factor in SIDES:
        lines[f"r {side} 0.1"] = [Move(0.1 * factor, 0.8)]
        lines[f"r {side} 0.9"] = [Move(0.8 + 0.1 * factor, 0.8)]
        lines[f"the radius's factor {side} 0.05"] = [Move(2.0 - 20.0 / factor, -2.0)]
    for branch, moves in lines.items():
        yield Script(21, branch, moves, g0=(0.5, 0.4, 1.2))
        yield Script(21, branch, [Move(0.5, (0.9, -0.1, 0.4)), *moves], lead=1)
    yield Script(21, "an unchanged F is not accepted", [Move(0.0, 0.8)], exact=True)


def _found(method: str) -> Iterator[Script]:
    text = resources.files(__package__).joinpath("found.jsonl").read_text("ascii")
    for fields in map(json.loads, text.splitlines()):
        if fields.pop("method") == method:
            yield Script(**fields | {"moves": [Move(*move) for move in fields["moves"]]})


@functools.cache
def scripts(method: str) -> tuple[Script, ...]:
    """Return every script for a program."""
    searches = _trust_region() if method == "popt50" else _line_search()
    return (*_control(method), *searches, *_found(method))


@functools.cache
def cases(method: str, reading: str, eps: float) -> list[Case]:
    """Return the cases, numbered from 1, for a port whose numbers have the precision eps."""
    every = scripts(method)
    made = [from_script(i, script, method, reading, eps) for i, script in enumerate(every, 1)]
    for number, (problem, m) in enumerate(WHOLE_RUNS, len(made) + 1):
        made.append(from_problem(number, problem, m, method, reading, eps))
    return made
