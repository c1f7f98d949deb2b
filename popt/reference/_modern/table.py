"""Reading the errors in a table of values along a line (fortran/modern_table.f).

High differences of the values cancel F's smooth part and leave its noise, as Moré and Wild showed.
"""

import itertools
import math
from typing import NamedTuple

from ..._base.options import EPS
from .._parts.arithmetic import Vector, all_finite, divide, root
from .errors import VISIBLE

SAMPLES = 12
# The standard deviation of rounding to whole numbers.
STAIR_NOISE = 0.29
# Noise bends a table both ways, by more than this share of its level. A kink does not.
LEAST_WOBBLE = 0.1
# Two tables of the same noise can differ by this factor, since errors on a short line are alike.
LIKE_KNOWN = 5.0
# A table that looks smooth may hide noise of this share of its span.
UNSEEN_NOISE = 1e-3
# Gaps of up to this many stairs can be told from a slope. Each stair is true to the second share,
# so their count is whole to the third.
MOST_STAIRS, SAME_GAP, WHOLE_STAIRS = 1e3, 1e-6, 1e-3


class Reading(NamedTuple):
    """What a table shows."""

    level: float  # The level of its noise, or 0.
    unseen: float  # The noise that its shape could hide, or 0 if it shows some.
    stair: float  # The height of its stairs, or 0.
    coarse: bool  # Many of its values repeat.
    whole: bool  # It changes only by whole stairs.


def read(table: Vector, f: float, known: float, leap: float = 0.0) -> Reading:
    """Read a table near the value f. A convex one shows only noise like the level ``known``.

    A ``leap`` that F has made elsewhere may be the height of stairs too fine for its gaps to show.
    """
    quantum, coarse, stair = gaps_in(table)
    if 0.0 < leap < quantum and is_whole(table, leap):
        quantum = leap
    whole = is_whole(table, quantum)
    stair = (stair or whole) and quantum > (VISIBLE * EPS) * abs(f)  # Else only rounding.
    estimate = noise_in(table)
    believed = stair or estimate <= LIKE_KNOWN * known or wobble_in(table) > LEAST_WOBBLE * estimate
    shown = estimate if believed else 0.0
    unseen = 0.0 if shown else estimate or UNSEEN_NOISE * abs(table[-1] - table[0])
    level = max(shown, STAIR_NOISE * quantum if whole else 0.0)
    return Reading(level, unseen, quantum if stair else 0.0, coarse, whole)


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
        stair |= least > 0.0 and min(gap, abs(gap - least)) <= SAME_GAP * least
        if 0.0 < gap < math.inf and (least == 0.0 or gap < least):
            least = gap
    return least, equal > 3, stair and most <= MOST_STAIRS * least


def is_whole(table: Vector, quantum: float) -> bool:
    """Tell whether F changes several times in a table, and always by whole stairs of this height.

    That shows rounding even where the rounded values lie on a smooth curve by chance.
    """
    changes = 0
    for before, after in itertools.pairwise(table):
        count = divide(abs(after - before), quantum)
        if not (count <= MOST_STAIRS and abs(count - math.floor(count + 0.5)) <= WHOLE_STAIRS):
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
    to them. A smooth F seldom changes their sign.
    """
    level = math.inf
    for variance in 2.0, 6.0, 20.0, 70.0:
        table = differenced(table)
        total = 0.0
        for difference in table:
            total += abs(difference)
        level = min(level, total / ((0.7 * len(table)) * root(variance)))
    turns = [(a > 0.0) != (b > 0.0) for a, b in itertools.pairwise(table)].count(True)
    return level if turns >= 3 and all_finite(table) else 0.0
