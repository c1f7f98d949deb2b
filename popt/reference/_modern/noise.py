"""Measuring the noise in F (fortran/modern_noise.f).

It takes tables of values along a line, which table.py reads. The line starts a little way from x,
so that a kink or a jump at x is left out. Random noise is measured at x itself, since it often
grows with F, as a sample mean's does.
"""

import math
from typing import NamedTuple

from ..._base.options import EPS
from .._parts.arithmetic import Vector, clip, combine, divide, root
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .errors import SMALL_JUMP, Errors
from .ruler import SHORT_REACH, Ruler
from .sizer import Sizer
from .table import SAMPLES, noise_in, place, read

MAX_TABLES = 8
# The samples are taken out of order, since an F that remembers its last call is smooth in order.
ORDER = [5 * j % 13 for j in range(1, SAMPLES + 1)]
# Noise too large for a small jump must go by whole stairs, or persist over a line of this share,
# since the steep edge of a plateau would pass for it.
LOUD_REACH = 1e-5
# The factor on the length of a table that is too smooth to show any noise lies between the first
# two. That on one that is too short is at least the third.
MOST_NARROWER, NARROWER, WIDER = 1e-3, 0.15, 4.0
# Noise explains trouble of this many times its level, since trouble is a sum of several errors.
EXPLAINS = 30.0
# Any noise behind some trouble has shown, once a table spans this many times as much.
WIDEST = 300.0
# F is random if its values at one point scatter by this share of it. Less noise changes little
# along a line, and may not be all of F's error.
SCATTER = 1e-3


class Trouble(NamedTuple):
    """A step over which F strayed from its model, and by how much."""

    step: Vector
    size: float


def measure(
    value: Value, at: Point, trouble: Trouble, diagonal: Vector, errors: Errors, ruler: Ruler
) -> Asking[None]:
    """Measure the level of the noise, on the scale of some trouble.

    The table of values is widened until its noise explains the trouble, or until it spans so much
    more that any such noise would have shown. It is narrowed while F's shape hides all noise.

    A *coarse* table, in which many values repeat, is widened beyond the short reach: first until F
    changes, and then, if it does so by stairs, until it spans many of them. Without stairs F only
    has a flat piece. Nor is a wall any stair.
    """
    line = table_line(at.x, trouble, diagonal, ruler)
    if errors.random:
        level = noise_in((yield from take_table(value, at.x, line, 0.0)))
        errors.random = level > SCATTER * abs(at.f)
        if errors.random:
            return errors.adopt(level, at.f)
    close = ruler.longest_step(at.x, line, LOUD_REACH)
    short = ruler.longest_step(at.x, line, SHORT_REACH)
    wide = ruler.longest_step(at.x, line, SAMPLES * errors.reach(at.f))
    seen, length, level = trouble.size, min(1.0, short), 0.0
    known, small = 0.0 if errors.is_stale(at.f) else errors.level, SMALL_JUMP * errors.height(at.f)
    was_coarse = stairs = False
    for tables in range(1, MAX_TABLES + 1):
        table = yield from take_table(value, at.x, line, length)
        reading = read(table, at.f, max(level, known), seen)
        coarse, stairs = reading.coarse, stairs or reading.stair > 0.0
        if (was_coarse and not stairs) or errors.is_wall(reading.level, at.f):
            break
        loud = reading.level > small and not reading.whole
        if loud and length > close:
            short = length = close
            continue
        if loud and level <= small:  # One table can be wrong twofold, which matters here.
            level = reading.level
            continue
        level = 0.5 * (level + reading.level) if loud else max(level, reading.level)
        seen = max(seen, reading.stair)
        if tables == MAX_TABLES or (not coarse and EXPLAINS * level >= seen):
            break

        span, longest = abs(table[-1] - table[0]), wide if coarse else short
        wanted = seen * (EXPLAINS if coarse else WIDEST)
        if (coarse or span < wanted) and length < longest:
            was_coarse, grain = was_coarse or coarse, errors.grain(at.f)
            seeking = coarse and not stairs  # Any change in F will do.
            least, wanted = (length, max(grain, 1e-300)) if seeking else (WIDER * length, wanted)
            sizer = Sizer(least, least, longest, 3.0 * wanted, wanted, grain)
            length = yield from widen(value, at.x, line, table[0], sizer)
            if seeking:
                length = min(2.0 * length, longest)
        elif not coarse and reading.unseen > 0.5 * errors.tolerance(at.f):
            short = length = clip(root(divide(wanted, span)), MOST_NARROWER, NARROWER) * length
        else:
            break
    errors.adopt(level, at.f)


def take_table(value: Value, x: Vector, line: Vector, length: float) -> Asking[Vector]:
    """Return the values of F along this multiple of the line."""
    table = [0.0] * SAMPLES
    for j in ORDER:
        table[j - 1] = yield from value(combine(1.0, x, length * place(j), line))
    return table


def widen(value: Value, x: Vector, line: Vector, first: float, sizer: Sizer) -> Asking[float]:
    """Return a multiple of the line over which F differs enough from a table's first value."""
    while sizer.resize(abs((yield from value(combine(1.0, x, sizer.h, line))) - first)):
        pass
    return sizer.high if sizer.is_closed() else sizer.h


def irregular(n: int) -> Vector:
    """Return numbers of either sign, from 0.5 to 1.5 in size, with no pattern."""
    state, numbers = 1982, []
    for _ in range(n):
        state = (171 * state) % 30269
        share = state / 15134.5 - 1.0
        numbers.append(share + math.copysign(0.5, share))
    return numbers


def table_line(x: Vector, trouble: Trouble, diagonal: Vector, ruler: Ruler) -> Vector:
    """Return three of the trouble's steps, with a move in every variable to stir its errors.

    That move bends F by about the trouble, and is at least some units in the last place.
    """
    line, box = irregular(len(x)), ruler.box
    for i, x_i in enumerate(x):
        stir = min(ruler.leeway(i, x_i, SHORT_REACH), root(divide(trouble.size, abs(diagonal[i]))))
        line[i] = 3.0 * trouble.step[i] + line[i] * (stir + (60.0 * EPS) * abs(x_i))
        if box:
            stays = box.held[i] and not trouble.step[i]
            line[i] = 0.0 if stays else math.copysign(line[i], box.room(i, x_i))
    return line
