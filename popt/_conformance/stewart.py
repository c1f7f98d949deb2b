"""Scripts for Stewart's rule.

The gradient at the first iterate takes its steps from g0, and from a diagonal of 1. So the
start alone can force most branches. Requests 1 to 3 are the start's differences, request 4 is
the trial, and the first iterate's differences follow.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator

from .._base.options import EPS
from ..reference._parts.inferred import Inferred
from .script import SIDES, Move, Script

TELLING = "forward differences after updates"
_ON = [Move(0.2, (0.3, 0.5, -0.2))]
_MORE = [Move(0.2, (-0.4, 0.2, -0.3)), Move(0.2, (0.25, -0.3, 0.1)), Move(0.2, (0.1, 0.2, 0.3))]
_script = functools.partial(Script, 21)


def scripts(inferred: Inferred) -> Iterator[Script]:
    """Yield the scripts, for these constants."""
    yield Script(1, "the first differences", [], x0=(0.5, -3.0, 40.0))
    yield _script("forward differences, with the sign of g", _ON)
    yield _script("the error in F from g and x", _ON, f0=1.0, x0=(3e4, -2e4, 0.5))
    yield _script("differences where g is 0", _ON, g0=(0.6, 0.0, 0.8), x0=(0.0, -7.0, 0.0))
    yield _script("differences where F is 0", _ON, f0=0.1, upsets=[(4, 0.0)])
    for m in range(1, 5):
        yield _script(TELLING, [*_ON, *_MORE], m, f0=8.0)
    yield from _kinds(inferred)
    yield from _limits(inferred)
    yield from _upsets()


def _small(branch: str, g: float, upsets: tuple[tuple[int, float], ...] = ()) -> Script:
    """Return a script with F = 4 at the first iterate, and a small g2 that a large x2 resolves."""
    return _script(branch, _ON, f0=4.2, g0=(0.6, g, 0.8), x0=(0.0, 1e4, 0.0), upsets=upsets)


def _kinds(inferred: Inferred) -> Iterator[Script]:
    root = math.sqrt(inferred.f_error * EPS * 4.0)
    for side, factor in SIDES:
        # Here ah = 2 theta |g| factor, which the correction to h' enters in the second order.
        ratio = 2.0 * inferred.theta * factor
        yield _small(f"ah {side} 2 theta |g|", -2.0 * root * (1.0 - ratio / 4.0) / ratio)
    yield _small("central differences where g * g > Ea", -5.0 * root)
    yield _small("central differences where g * g <= Ea", 0.5 * root)
    for name, g in (("central differences", 20.0 * root), ("the correction to h'", 200.0 * root)):
        moves = [Move(0.2, (0.3, 0.5, -0.2)), Move(0.2, (-0.4, g, -g)), Move(0.2, (0.1, 0.2, 0.3))]
        yield _script(f"{name} after updates", moves, 2, lead=2)


def _limits(inferred: Inferred) -> Iterator[Script]:
    f_error = inferred.f_error * EPS
    yield _script(
        "the shortest step", [Move(0.2, (1e-8, 2e-8, -3e-8))], f0=1.5e-29 / f_error,
        g0=[g * math.sqrt(1e-14 / f_error) for g in (3e-8, -2.4e-8, 3.2e-8)],
    )  # fmt: skip
    # The steps grow with F. The start is large, to resolve g, and the first iterate is near 0.
    f, far = 1e-4 / f_error, (6e4, -4.8e4, 6.4e4)
    moves = [Move(0.2, (3e4, 5e4, -2e4))]
    yield _script("the longest forward step", moves, f0=10.0 * f, g0=far, x0=far)
    yield _script(
        "the longest forward step where |x| > 1", [Move(0.2, (300.0, 5e7, -2e7))],
        f0=40.0 * f, g0=(300.0, 6e7, 8e7), x0=(2.0, 1e5, 1e5), upsets=[(1, 1.0), (2, 1.0)],
    )  # fmt: skip
    yield _script(
        "the longest central step", moves, f0=f + 2e9, g0=(6e4, 0.002 / inferred.theta, 8e4),
        x0=(6e4, 0.0, 8e4), upsets=[(2, 1.0), (3, 1.0)],
    )  # fmt: skip
    for side, factor in SIDES:  # The second try is this long.
        f = (0.5e-6 * factor) ** 2 / f_error
        name = f"an unchanged F at a step {side} 1e-4"
        yield _script(name, [Move(0.2, (0.3, 0.0, -0.2))], f0=f + 0.2)


def _upsets() -> Iterator[Script]:
    yield _script("a step that leaves F unchanged is tried again", _ON, upsets=[(6, 1.0)])
    yield _script("a step that leaves F unchanged is tried again", _ON, upsets=[(1, 1.0)])
    for name, upsets in (
        ("F is unchanged on both sides", ((6, 1.0), (7, 1.0))),
        ("F is unchanged on the first side alone", ((6, 1.0),)),
        ("F is unchanged on the second side alone", ((7, 1.0),)),
        ("F is not finite on the first side", ((6, math.nan),)),
        ("F is not finite on the second side", ((7, math.inf),)),
    ):
        yield _small(f"a central difference where {name}", 1e-6, upsets)
    for value in (math.inf, math.nan):
        yield _script("a forward difference where F is not finite", _ON, upsets=[(6, value)])
        name = "a difference where F is not finite on either side"
        yield _script(name, _ON, upsets=[(7, value), (8, value)])
