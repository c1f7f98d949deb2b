"""Measuring the noise in F (fortran/modern_noise.f).

High differences of values along a line cancel F's smooth part and leave its noise, as Moré and
Wild showed. The line starts a little way from x, so that a kink or a jump at x is left out.
"""

import itertools
import math
from typing import NamedTuple

from ..._base.options import EPS
from .._parts.arithmetic import Vector, all_finite, combine, root
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .box import Box
from .errors import LOST, VISIBLE, Errors
from .sizer import Sizer, longest_step

SAMPLES, MAX_TABLES = 12, 6
# Noise is what persists over a short line: one that moves no variable by more than this share.
# A longer one could sample a periodic F so thinly that it looks like noise.
SHORT_REACH = 0.01


class Trouble(NamedTuple):
    """A step over which F strayed from its model, and by how much."""

    step: Vector
    size: float


def measure(
    value: Value, at: Point, trouble: Trouble, errors: Errors, box: Box | None
) -> Asking[None]:
    """Measure the level of the noise, on the scale of some trouble.

    The table of values is widened until its noise explains the trouble, or until it spans so much
    more that any such noise would have shown. A *coarse* table, in which many values repeat, is
    widened beyond the short reach: first until F changes, and then, if it does so by stairs,
    until it spans many of them. Without stairs F only has a flat piece.
    """
    line = table_line(at.x, trouble.step, box)
    short = longest_step(at.x, line, SHORT_REACH, box)
    wide = longest_step(at.x, line, SAMPLES * errors.reach(at.f), box)
    stale, seen, length, level = errors.is_stale(at.f), trouble.size, min(1.0, short), 0.0
    was_coarse = stairs = False
    for tables in range(1, MAX_TABLES + 1):
        table = []
        for j in range(1, SAMPLES + 1):
            table.append((yield from value(combine(1.0, at.x, length * place(j), line))))
        quantum, coarse, stair = gaps_in(table)
        stair &= quantum > (VISIBLE * EPS) * abs(at.f)  # Else the stairs are only rounding.
        stairs |= stair
        if was_coarse and not stairs:
            break
        # Noise keeps all neighbours apart, or zigzags. The foot of a steep rise does neither.
        level = max(level, min(noise_in(table), max(1e3 * quantum, zigzag_in(table))))
        seen = max(seen, quantum) if stair else seen
        span, longest = abs(table[-1] - table[0]), wide if coarse else short
        wanted, seeking = seen * (30.0 if coarse or stale else 300.0), coarse and not stairs
        if tables == MAX_TABLES or (not coarse and 30.0 * level >= seen):
            break
        if was_coarse and not coarse:
            length *= 0.8  # Rounded values have lain on a smooth curve by chance.
            continue
        if not ((coarse or span < wanted) and length < longest):
            break
        was_coarse, least = was_coarse or coarse, length if seeking else 4.0 * length
        wanted = max(errors.grain(at.f), 1e-300) if seeking else wanted
        sizer = Sizer(least, least, longest, 3.0 * wanted, wanted, errors.grain(at.f))
        while sizer.resize(abs((yield from value(combine(1.0, at.x, sizer.h, line))) - table[0])):
            pass
        length = sizer.high if sizer.is_closed() else sizer.h
        length = min(2.0 * length, longest) if seeking else length
    # Noise that has shrunk with F may be smaller still at x than on the line, so it stays stale.
    if not (stale and VISIBLE * level < errors.level and LOST * level > errors.asked(at.f)):
        errors.measured_at = at.f
    errors.level = level if stale else max(errors.level, level)


def table_line(x: Vector, step: Vector, box: Box | None) -> Vector:
    """Return three steps, and some units in the last place of every variable to stir it."""
    line = combine(3.0, step, 60.0 * EPS, x)
    for i, x_i in enumerate(x):
        if box:
            line[i] = 0.0 if box.held[i] else math.copysign(line[i], box.room(i, x_i))
    return line


def place(j: int) -> float:
    """Return the share of the line at which sample j lies.

    At even spacing, a rounded parabola can be a parabola again.
    """
    return j * (0.0741 + 0.00076 * j)


def gaps_in(table: Vector) -> tuple[float, bool, bool]:
    """Return the least gap between neighbours that differ, or 0, and two facts on the others.

    They are whether many neighbours are equal, and whether F goes by stairs: a gap is followed by
    none, or by its like, which the uneven places would not give on a slope. The gaps of a hump on
    a plateau are too unlike to count.
    """
    least, most, equal, stair = 0.0, 0.0, 0, False
    for before, after in itertools.pairwise(table):
        gap = abs(after - before)
        most, equal = max(most, gap), equal + (gap == 0.0)
        stair |= least > 0.0 and min(gap, abs(gap - least)) <= 1e-6 * least
        if 0.0 < gap < math.inf and (least == 0.0 or gap < least):
            least = gap
    return least, equal > 3, stair and most <= 1e3 * least


def zigzag_in(table: Vector) -> float:
    """Return how much further F goes up and down than one hump would take it."""
    way, low, high = 0.0, table[0], table[0]
    for before, after in itertools.pairwise(table):
        way, low, high = way + abs(after - before), min(low, after), max(high, after)
    return way - 2.0 * (high - low)


def noise_in(table: Vector) -> float:
    """Return the standard deviation of the noise in a table, or 0 if it shows none.

    The k-th differences have 2, 6, 20 and 70 times its variance, and the smooth part only adds
    to them. A smooth F seldom changes their sign, and a single kink spoils only half of them.
    """
    level = math.inf
    for variance in 2.0, 6.0, 20.0, 70.0:
        table = [after - before for before, after in itertools.pairwise(table)]
        total = 0.0
        for difference in table:
            total += abs(difference)
        level = min(level, total / ((0.7 * len(table)) * root(variance)))
    turns = [(a > 0.0) != (b > 0.0) for a, b in itertools.pairwise(table)].count(True)
    if turns < 3 or not all_finite(table):
        return 0.0
    return min(level, 0.5 * sorted(map(abs, table))[3])
