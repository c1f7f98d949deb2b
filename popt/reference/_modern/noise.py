"""Measuring the noise in F (fortran/modern_noise.f).

It takes tables of values along a line, which table.py reads. The line starts a little way from x,
so that a kink or a jump at x is left out.
"""

import math
from typing import NamedTuple

from ..._base.options import EPS
from .._parts.arithmetic import Vector, combine, divide, root
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .box import Box
from .errors import VISIBLE, Errors
from .sizer import Sizer, leeway, longest_step
from .table import SAMPLES, STAIR_NOISE, gaps_in, is_whole, noise_in, place, wobble_in

MAX_TABLES = 8
# The samples are taken out of order, since an F that remembers its last call is smooth in order.
ORDER = [5 * j % 13 for j in range(1, SAMPLES + 1)]
# Noise is what persists over a short line: one that moves no variable by more than this share.
# A longer one could sample a periodic F so thinly that it looks like noise.
SHORT_REACH = 0.01
# The factor on the length of a table that is too smooth to show any noise.
NARROWER = 0.15


class Trouble(NamedTuple):
    """A step over which F strayed from its model, and by how much."""

    step: Vector
    size: float


def measure(
    value: Value, at: Point, trouble: Trouble, diagonal: Vector, errors: Errors, box: Box | None
) -> Asking[None]:
    """Measure the level of the noise, on the scale of some trouble.

    The table of values is widened until its noise explains the trouble, or until it spans so much
    more that any such noise would have shown. It is narrowed while F's shape hides all noise.

    A *coarse* table, in which many values repeat, is widened beyond the short reach: first until F
    changes, and then, if it does so by stairs, until it spans many of them. Without stairs F only
    has a flat piece.
    """
    line = table_line(at.x, trouble, diagonal, box)
    short = longest_step(at.x, line, SHORT_REACH, box)
    wide = longest_step(at.x, line, SAMPLES * errors.reach(at.f), box)
    stale, seen, length, level = errors.is_stale(at.f), trouble.size, min(1.0, short), 0.0
    harmless = errors.asked(at.f) if stale else errors.tolerance(at.f)
    was_coarse = stairs = False
    for tables in range(1, MAX_TABLES + 1):
        table = [0.0] * SAMPLES
        for j in ORDER:
            table[j - 1] = yield from value(combine(1.0, at.x, length * place(j), line))

        # Read the table. A convex one shows no noise, unless F is known to go by stairs.
        quantum, coarse, stair = gaps_in(table)
        whole = is_whole(table, quantum)
        stair = (stair or whole) and quantum > (VISIBLE * EPS) * abs(at.f)  # Else only rounding.
        stairs |= stair
        if was_coarse and not stairs:
            break
        estimate = noise_in(table)
        shown = estimate if stairs or wobble_in(table) > 0.1 * estimate else 0.0
        level = max(level, shown, STAIR_NOISE * quantum if whole else 0.0)
        seen = max(seen, quantum) if stair else seen

        # Stop, or narrow the table, or go on to widen it.
        span, longest = abs(table[-1] - table[0]), wide if coarse else short
        wanted, seeking = seen * (30.0 if coarse or stale else 300.0), coarse and not stairs
        if tables == MAX_TABLES or (not coarse and 30.0 * level >= seen):
            break
        if not ((coarse or span < wanted) and length < longest):
            if shown or coarse or not (estimate or 1e-3 * span) > 0.5 * harmless:
                break
            short = length = NARROWER * length
            continue

        # Find a length over which F changes as much as is wanted.
        was_coarse, least = was_coarse or coarse, length if seeking else 4.0 * length
        wanted = max(errors.grain(at.f), 1e-300) if seeking else wanted
        sizer = Sizer(least, least, longest, 3.0 * wanted, wanted, errors.grain(at.f))
        while sizer.resize(abs((yield from value(combine(1.0, at.x, sizer.h, line))) - table[0])):
            pass
        length = sizer.high if sizer.is_closed() else sizer.h
        length = min(2.0 * length, longest) if seeking else length
    errors.adopt(level, at.f)


def irregular(n: int) -> Vector:
    """Return numbers of either sign, from 0.5 to 1.5 in size, with no pattern."""
    state, numbers = 1982, []
    for _ in range(n):
        state = (171 * state) % 30269
        share = state / 15134.5 - 1.0
        numbers.append(share + math.copysign(0.5, share))
    return numbers


def table_line(x: Vector, trouble: Trouble, diagonal: Vector, box: Box | None) -> Vector:
    """Return three of the trouble's steps, with a move in every variable to stir its errors.

    That move bends F by about the trouble, and is at least some units in the last place.
    """
    line = irregular(len(x))
    for i, x_i in enumerate(x):
        stir = min(leeway(i, x_i, SHORT_REACH, box), root(divide(trouble.size, abs(diagonal[i]))))
        line[i] = 3.0 * trouble.step[i] + line[i] * (stir + (60.0 * EPS) * abs(x_i))
        if box:
            line[i] = 0.0 if box.held[i] else math.copysign(line[i], box.room(i, x_i))
    return line
