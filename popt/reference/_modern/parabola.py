"""Fitting a parabola to the values of F along a line (fortran/modern_parabola.f)."""

import math
from typing import NamedTuple

from .._parts.arithmetic import Vector, dot, root
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .box import Box
from .errors import MISS_NOISE, Errors
from .sizer import Sizer

# The step is cut to a third at most this often, and this often in vain.
MAX_CUTS, MAX_SLOW_CUTS = 20, 4
# A cut is in vain if it leaves this share of the bend. A kink leaves a third, and a parabola a
# ninth.
SLOW_CUT = 0.2
# Under noise the steps are long, so their slopes are only true with this share of the usual miss.
NOISY_TRIFLE = 0.02
# A fit may miss by this share of the slope that would gain the tolerance, and by this share of the
# change in F.
MISS_COST, TRIFLE = 0.1, 1e-3
# A cone misses by a ninth of its bend, so it can fit while that is within this multiple of
# what is allowed.
CONE_MISSES = 20.0
# A cubic term misses by 0.3 of its size. One above this many times the miss allowed is not real,
# nor is one above the bend.
CUBIC_MISSES = 6.0
# Cuts may go down to this share of the shortest step.
BELOW_SHORTEST = 1e-3
# How a line lies in the box: it is centred on x, ends at x, or is shifted variable by variable.
CENTRED, AHEAD, BEHIND, MIXED = 0, 1, -1, 2


class Parabola(NamedTuple):
    """F(x + thp) = F(x) + slope t + bend t**2 / 2."""

    h: float
    slope: float  # It is not that at x if the line was MIXED.
    bend: float
    rough: float  # The size of a jump, a kink or noise that no parabola fits, or 0.
    kinked: bool  # That is no jump.
    warped: bool  # F was not quadratic over the first step that suited the signal.
    creased: bool  # A cut of that step was in vain, as it is near a kink.
    walled: bool  # A wall was met, or kept the step too short, so the bend is unknown.
    lower: float  # A multiple of p at which F was lower by more than the tolerance, or 0.
    side: int

    def last_slope(self) -> float:
        """Return the slope at the fourth value's point."""
        return self.slope + ((0 if self.side == MIXED else self.side) + 1.0 / 3.0) * self.bend


def side_of(x: Vector, p: Vector, h: float, box: Box | None) -> int:
    """Return how the line from -hp to hp fits into the box."""
    if not box or not any(box.cuts(i, x_i, h * p[i]) for i, x_i in enumerate(x)):
        return CENTRED
    room = box.room_along(x, p)
    return MIXED if not abs(room) >= 2.0 * h else AHEAD if room > 0.0 else BEHIND


def value_on(
    value: Value, at: Point, p: Vector, t: float, h: float, side: int, box: Box | None
) -> Asking[float]:
    """Return F at t from the centre of that line."""
    x = []
    for i, (x_i, p_i) in enumerate(zip(at.x, p, strict=True)):
        shift = 0.0 if side == MIXED else (side * h) * p_i
        if box and side == MIXED and box.cuts(i, x_i, h * p_i):
            shift = math.copysign(h * p_i, box.room(i, x_i))
        x.append(x_i + (t * p_i + shift))
    return at.f if x == at.x else (yield from value(x))


def fit(
    value: Value,
    at: Point,
    p: Vector,
    sizer: Sizer,
    errors: Errors,
    box: Box | None,
    confirms: bool,
) -> Asking[Parabola]:
    """Fit three values, at a step over which F bends by the signal or slopes by half of it.

    If the fit ``confirms``, F is noisy or the step had to change, a fourth value at a third of the
    step must lie on the parabola. Else the step is cut to that third. A smooth bend then falls to
    a ninth or less, but a kink's only to a third, and that of noise not at all.

    A cubic term c biases the slope s. Over the ``longer`` step before a cut that was 3s + 24c, so
    the two together give c.
    """
    grain, tolerance, noisy = errors.grain(at.f), errors.tolerance(at.f), errors.is_noisy(at.f)
    cuts, slow, rough, kinked, walled = 0, 0, 0.0, False, False
    lower, lowest, longer = 0.0, at.f - tolerance, math.inf
    while True:
        h = sizer.h
        side = side_of(at.x, p, h, box)
        ahead = yield from value_on(value, at, p, h, h, side, box)
        behind = yield from value_on(value, at, p, -h, h, side, box)
        centre = yield from value_on(value, at, p, 0.0, h, side, box)
        if h <= sizer.shortest:
            # A wall has only one side, so with two a variable at 0 has a tiny unit.
            walls = [errors.is_wall(f - at.f, at.f) for f in (ahead, behind, centre)].count(True)
            if walls > 1 and not dot(at.x, p):
                sizer.shortest = 0.0
        gap = abs(ahead - behind)
        if gap < math.inf and errors.is_wall(gap, min(ahead, behind)):
            ahead, behind = (math.inf, behind) if ahead > behind else (ahead, math.inf)
        bend, slope = (ahead - centre) + (behind - centre), 0.5 * (ahead - behind)
        if min(ahead, behind) < lowest:
            lowest, lower = min(ahead, behind), h if ahead < behind else -h
        if side == CENTRED and sizer.keeps_size(abs(bend)):  # A root at a bound looks like a jump.
            errors.note_jump(abs(bend), at.f)
        if not cuts and sizer.resize(abs(bend), sizer.is_gentle(2.0 * abs(slope))):
            continue
        if not math.isfinite(bend):  # A side that has met a wall gives way to the other.
            slope = ahead - centre if math.isfinite(ahead) else centre - behind
            bend, walled = 0.0, True
            break
        if not cuts:
            rough = sizer.jump()
            walled = sizer.is_closed() and not rough and not sizer.is_long()
        rooted = side != CENTRED and bend < 0.0  # Noise must not pass for a root at a bound.
        if not (confirms or noisy or sizer.high or sizer.low or rooted):
            break
        third = yield from value_on(value, at, p, h / 3.0, h, side, box)
        miss = abs((third - centre) - (slope / 3.0 + bend / 18.0))
        trifle = MISS_COST * (root(abs(bend)) * root(tolerance)) + TRIFLE * (abs(bend) + abs(slope))
        allowed = (NOISY_TRIFLE * trifle if noisy else trifle) + MISS_NOISE * grain
        # A kink near x stays on record once the step is too short to reach it.
        if cuts and not errors.is_loud(at.f):
            slow += abs(bend) > SLOW_CUT * sizer.excess
        if miss <= allowed:
            # A cone fits too, once its bend is lost in what is allowed.
            kinked = slow >= 2 and abs(bend) < CONE_MISSES * allowed
            rough = max(rough, sizer.excess) if kinked else rough
            cubic = (longer - 3.0 * slope) / 24.0
            slope -= cubic if abs(cubic) <= min(CUBIC_MISSES * allowed, abs(bend)) else 0.0
            break
        if not miss < math.inf:
            break
        if slow >= MAX_SLOW_CUTS or cuts >= MAX_CUTS or h < BELOW_SHORTEST * sizer.shortest:
            kinked, rough = True, miss
            break
        cuts, sizer.high, sizer.excess, sizer.h = cuts + 1, h, abs(bend), h / 3.0
        longer = slope if side == CENTRED else math.inf
    if side != MIXED:
        slope -= side * bend
    return Parabola(h, slope, bend, rough, kinked, cuts > 0, slow > 0, walled, lower, side)
