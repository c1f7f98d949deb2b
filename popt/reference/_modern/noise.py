"""Measuring the noise in F (fortran/modern_noise.f).

High differences of values along a line cancel F's smooth part and leave its noise, as Moré and
Wild showed. The line starts a little way from x, so that a kink or a jump at x is left out.
"""

import itertools
import math
from typing import NamedTuple

from ..._base.options import EPS
from .._parts.arithmetic import Vector, all_finite, combine, divide, root
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .box import Box
from .errors import VISIBLE, Errors
from .sizer import Sizer, leeway, longest_step

SAMPLES, MAX_TABLES = 12, 8
# The samples are taken out of order, since an F that remembers its last call is smooth in order.
ORDER = [5 * j % 13 for j in range(1, SAMPLES + 1)]
# Noise is what persists over a short line: one that moves no variable by more than this share.
# A longer one could sample a periodic F so thinly that it looks like noise.
SHORT_REACH = 0.01
# The factor on the length of a table that is too smooth to show any noise.
NARROWER = 0.15
# The standard deviation of rounding to whole numbers.
STAIR_NOISE = 0.29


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
        span, longest = abs(table[-1] - table[0]), wide if coarse else short
        wanted, seeking = seen * (30.0 if coarse or stale else 300.0), coarse and not stairs
        if tables == MAX_TABLES or (not coarse and 30.0 * level >= seen):
            break
        if not ((coarse or span < wanted) and length < longest):
            if shown or coarse or not (estimate or 1e-3 * span) > 0.5 * harmless:
                break
            short = length = NARROWER * length
            continue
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


def is_whole(table: Vector, quantum: float) -> bool:
    """Tell whether F changes several times in a table, and always by whole stairs of this height.

    That shows rounding even where the rounded values lie on a smooth curve by chance.
    """
    changes = 0
    for before, after in itertools.pairwise(table):
        count = divide(abs(after - before), quantum)
        if not (count <= 1e3 and abs(count - math.floor(count + 0.5)) <= 1e-3):
            return False
        changes += count > 0.0
    return changes >= 3


def differenced(table: Vector) -> Vector:
    """Return the next order of divided differences, per mean spacing of the places."""
    order = SAMPLES + 1 - len(table)
    return [
        (after - before) * ((order / SAMPLES) / (place(j + order) - place(j)))
        for j, (before, after) in enumerate(itertools.pairwise(table), 1)
    ]


def wobble_in(table: Vector) -> float:
    """Return how far a table is from being convex or concave, as kinks and steep rises are."""
    up = down = 0.0
    for bend in differenced(differenced(table)):
        up, down = up + max(0.0, bend), down + max(0.0, -bend)
    return min(up, down)


def noise_in(table: Vector) -> float:
    """Return the standard deviation of the noise in a table, or 0 if it shows none.

    The k-th differences have 2, 6, 20 and 70 times its variance, and the smooth part only adds
    to them. A smooth F seldom changes their sign, and a single kink spoils only half of them.
    """
    level = math.inf
    for variance in 2.0, 6.0, 20.0, 70.0:
        table = differenced(table)
        total = 0.0
        for difference in table:
            total += abs(difference)
        level = min(level, total / ((0.7 * len(table)) * root(variance)))
    turns = [(a > 0.0) != (b > 0.0) for a, b in itertools.pairwise(table)].count(True)
    if turns < 3 or not all_finite(table):
        return 0.0
    return min(level, 0.5 * sorted(map(abs, table))[3])
