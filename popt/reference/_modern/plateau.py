"""Looking past the edge of a plateau (fortran/modern_plateau.f).

A step can carry a logarithm or a logit beyond its best value, to where F no longer depends on it.
No probe can tell that from a minimum, but F dips on the way back. So x is moved far along a probe
that was flat, and along each variable that F seems to ignore.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._base.engine import Shape
from .._parts.arithmetic import Vector, combine, divide, dot, scaled
from .._parts.records import Asking
from .differences import NO_SIZE
from .errors import VISIBLE
from .follow import ACROSS, FAR_WORTH, Lower, is_below
from .ruler import CLEAR_OF_SIZE
from .sizer import LONG
from .verdict import OUTGROWN, is_at_root

if TYPE_CHECKING:
    from .driver import Run

# An edge is found to within this share of a move. One variable's move also stops that much short of
# its size, since F is often singular at 0.
NARROWEST = 1e-14
# Noise hides the tails of a well, so a flat probe is then followed in stages, from this share of
# the way and growing by this factor.
FIRST_STAGE, NEXT_STAGE = 0.04, 3.0
# A bound this close to a whole number is a margin, as 1e-8 is for 0.
MARGINAL = 1e-5


def cross_plateau(run: Run, d: Vector, bend: float, tolerance: float) -> Asking[None]:
    """Go both ways along the step d of a flat probe, over which F bent so little."""
    size = 0.0
    for i, x_i in enumerate(run.at.x):
        size += abs(d[i]) * run.ruler.size(i, x_i)
    steps = ACROSS * divide(size, dot(d, d))
    # A supplied gradient was probed one way only, so the edge may lie within that step.
    level = LONG / max(steps, 1.0)
    first = FIRST_STAGE if run.errors.is_noisy(run.at.f) else 1.0
    for way in steps, -steps:
        move, allowed = scaled(way, d), abs(bend) * (steps * steps)
        yield from seek_edge(run, move, allowed, level, first, 1.0, tolerance, staged=True)


def seek_edges(run: Run, y: Vector, most: int, tolerance: float) -> Asking[None]:
    """Try up to ``most`` variables that F seems to ignore.

    Each goes downhill first, and then back, since the sign of so slight a slope is not to be
    trusted. Its unit may be as large as the start, and noise can hide any unit at all.
    """
    x, f, g = run.at
    for i in [i for i in range(len(x)) if is_ignored(run, i, y)][:most]:
        size, move = run.ruler.size(i, x[i]), [0.0] * len(x)
        move[i] = (1.0 - NARROWEST) * (-size if g[i] > 0.0 else size)
        last = OUTGROWN if run.errors.is_noisy(f) else max(run.outset.x_size, size, 1.0) / size
        for way in move, scaled(-1.0, move):
            yield from seek_edge(run, way, 0.0, 0.0, nearest(run, i), last, tolerance)


def is_ignored(run: Run, i: int, y: Vector) -> bool:
    """Tell whether F seems to ignore a free variable, as it does if its difference saw no bend.

    ``y`` is from the last probe, or is empty unless some probe was long or flat. Then a slope that
    is slight, and changed little, counts too. So does a variable on a bound, since probes that mix
    it with others may cross the bound. Under loud noise a supplied slope may be all noise, so every
    variable counts.

    A held variable counts if its bound is a margin. F is then singular just beyond it, so the slope
    that holds it may be only rounding.
    """
    (x, f, g), errors, box = run.at, run.errors, run.box
    if box and box.held[i]:
        return 0.0 < abs(math.remainder(x[i], 1.0)) < MARGINAL
    if run.options.has_gradient:
        unseen = errors.is_loud(f)
    else:
        unseen = abs(run.adaptive.bend(i)) <= VISIBLE * errors.grain(f)
    if unseen:
        return True
    if not y:
        return False
    slight = LONG * ((abs(g[i]) + abs(y[i])) * run.ruler.size(i, x[i])) <= errors.signal(f)
    return slight or bool(box and box.is_on(i, x[i]))


def nearest(run: Run, i: int) -> float:
    """Return the first move of a variable, over its size.

    A small variable may have a small unit, and its plateau be no wider than itself. A bound tells
    nothing of the unit. A margin must be left well behind.
    """
    x_i = run.at.x[i]
    if run.box and run.box.is_on(i, x_i):
        return LONG if run.box.held[i] else CLEAR_OF_SIZE
    share = abs(x_i) / run.ruler.unit(i)
    return LONG * min(share, 1.0) if share > NO_SIZE else LONG


def seek_edge(
    run: Run,
    move: Vector,
    bend: float,
    level: float,
    first: float,
    last: float,
    tolerance: float,
    staged: bool = False,
) -> Asking[None]:
    """Raise Lower if F dips within ``last`` times a move.

    F is level while it rises by no more than the ``bend`` over the move explains. It is known to
    be so up to the multiple ``level``, or else the ``first`` move must show it. Go on until F is
    higher, and then bisect until that is by less than the signal. The move is lengthened while F
    falls as its slope says. An F that has fallen to a root has no dip. A ``staged`` move grows
    by less at a time.
    """
    (x, f, g), signal = run.at, run.errors.signal(run.at.f)
    if run.errors.is_noisy(f):  # Then F's errors are known, and any dip clear of them counts.
        signal = min(signal, (VISIBLE / FAR_WORTH) * run.errors.grain(f))
    worth = max(tolerance, FAR_WORTH * signal)
    if run.errors.is_loud(f):  # A rise by the signal could lie beyond the whole dip.
        signal = 2.0 * worth
    last = min(last, run.box.first_bend(x, move)) if run.box else last
    if not (last > level and last >= LONG) or (is_at_root(run, tolerance) and f < run.outset.f):
        return
    if run.errors.is_fragile(f):  # No dip could be believed.
        return
    higher, t = 0.0, min(first, last)
    while True:
        point = yield from run.evaluate(combine(1.0, x, t, move))
        if is_below(point, f - worth):
            raise Lower(point, t)
        explained = f + bend * (t * t) if bend else f  # The square may overflow.
        if point.f <= explained + worth:
            level = t
            steady = max(VISIBLE * run.errors.grain(f), (0.5 * t) * abs(dot(move, g)))
            last = last / LONG if t == last and f - point.f > steady else last
        elif not level or point.f <= explained + signal:
            return
        else:
            higher = t
        if level == last and run.verdict.shape is Shape.SAMPLED:
            run.verdict.shape = Shape.FLAT
        if level == last or (higher and higher - level < NARROWEST * higher):
            return
        t = 0.5 * (level + higher) if higher else min(NEXT_STAGE * t if staged else t / LONG, last)
