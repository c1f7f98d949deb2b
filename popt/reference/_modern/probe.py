"""A probe: the curvature along one direction of the check (fortran/modern_probe.f)."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from .._parts.arithmetic import Vector, all_finite, combine, dot, minus, root, scaled
from .._parts.records import Asking, Point
from .errors import MISS_NOISE, SLIGHT_GAIN, VISIBLE
from .follow import far_error
from .noise import Trouble
from .parabola import MIXED, fit
from .sizer import FAINT_SHARE, Sizer

if TYPE_CHECKING:
    from .driver import Run

# Where F is not quadratic over a probe, a supplied gradient is read over this share of it.
SHORTER = 1.0 / 30.0
# F is not quadratic over a probe if it misses by this share of the curvature.
WARPED_MISS = 0.1
# A quartic misses by a quarter, and a kink or a stair by a half. This share lies between.
ROUGH_MISS = 0.3
# Over the shorter step a parabola's curvature falls to 0.001, and a kink's to 0.03. The first share
# lies between. Over a long step the second allows for an exponential's tail.
SMOOTH_FALL, TAIL_FALL = 0.01, 0.1
# Over a third of the step, the miss of a wrong slope falls to a third, and a smooth F's to 0.04.
# This share lies between. Under noise, the shorter step could show neither.
BIASED_FALL = 0.15
# A curvature over the shorter step counts from this share of the aim, well below a quartic's.
SHORT_FAINT = 1e-9
# A probe must reach this share of its aim, since a kink or an inflection shows only well above the
# tolerance. By values, this share of the gain allowed counts as no curvature.
NEARLY_AIM = 0.3
# Differences have missed a bend if their y is wrong about it by this share.
MISSED_BEND = 0.7


class Troubled(Exception):
    """A probe met something that may be noise, a kink or a wrong gradient."""

    def __init__(self, trouble: Trouble) -> None:
        self.trouble = trouble


class Probe(NamedTuple):
    """The step d = tp, the change y in the gradient over it, and the curvature d'y."""

    t: float
    y: Vector
    curvature: float
    faint: float  # A curvature up to this counts as none.
    warped: bool  # F was not quadratic.
    lead: float = 0.0  # A multiple of p at which F may be lower, or 0.
    void: bool = False  # It is no evidence: a wall hid the bend, or the differences missed it.

    def gain(self, slope: float) -> float:
        """Return the gain, given the slope over d. With no curvature, all of that slope counts."""
        if self.curvature > self.faint:
            return slope * (slope / (2.0 * self.curvature))
        return 0.5 * abs(slope)


class Bend(NamedTuple):
    """What a supplied gradient shows over the step d = tp."""

    t: float
    y: Vector
    curvature: float  # d'y.
    miss: float  # How far the change in F is from what the two slopes predict.
    f: float  # F at the step's end.


def by_gradient(run: Run, p: Vector, sizer: Sizer, tolerance: float) -> Asking[Probe]:
    """Probe with the supplied gradient, and test it against the values of F."""
    bend, lead = yield from sized_bend(run, p, sizer)
    # Over a long step an exponential's tail misses as a kink does. So gentle a kink hides little.
    t, errors, strict = bend.t, run.errors, not sizer.is_long()
    # A step that is kept just short of a jump has missed by that too.
    size, miss = abs(bend.curvature), max(abs(bend.miss), sizer.jump() if strict else 0.0)
    hidden = MISS_NOISE * errors.grain(run.at.f) + SLIGHT_GAIN * tolerance + far_error(run, p, t)
    troubled = Troubled(Trouble(scaled(t, p), miss))
    if strict and miss > ROUGH_MISS * size + hidden and run.stall.is_news(miss):
        raise troubled

    # If the miss is an error in the slope, then n such probes could hide the gain that is allowed.
    # Noise can make any probe long, so then it is tested all the same.
    matters = miss > root(tolerance / len(p)) * root(size) + hidden
    if matters and (strict or errors.is_noisy(run.at.f)):
        bend = yield from bend_over(run, p, t / 3.0)
        if abs(bend.miss) > hidden + BIASED_FALL * miss:
            raise troubled
    if not miss > WARPED_MISS * size + hidden:
        faint = min(FAINT_SHARE * sizer.aim, SLIGHT_GAIN * tolerance)
        return Probe(bend.t, bend.y, bend.curvature, faint, False, lead)

    # Over a shorter step a smooth F's curvature and miss fall as its square, or faster. At a kink
    # the curvature falls only as the step, and with a wrong gradient so does the miss.
    bend = yield from bend_over(run, p, SHORTER * t)
    share = 1.0 if errors.is_loud(run.at.f) else SMOOTH_FALL if strict else TAIL_FALL
    if abs(bend.curvature) > share * max(size, miss) or abs(bend.miss) > hidden + share * miss:
        raise troubled
    return Probe(bend.t, bend.y, bend.curvature, SHORT_FAINT * sizer.aim, True, lead)


def sized_bend(run: Run, p: Vector, sizer: Sizer) -> Asking[tuple[Bend, float]]:
    """Return the bend over a step that suits the sizer, and a lead or 0.

    A probe that meets a wall turns back. H can then learn the way round it. A step is a lead if F
    has fallen by the signal more than the slope at x allows.
    """
    t, lead = sizer.h, 0.0
    while True:
        bend = yield from bend_over(run, p, t)
        if run.at.f - bend.f > abs(t * dot(p, run.at.g)) + sizer.aim:
            lead = t
        change = math.inf
        if math.isfinite(bend.curvature + bend.miss):
            change = max(abs(bend.curvature), abs(bend.miss + 0.5 * bend.curvature))
        if t > 0.0 and run.errors.is_wall(change, run.at.f):
            t = -t
        elif sizer.resize(change):
            t = math.copysign(sizer.h, t)
        else:
            return bend, lead


def bend_over(run: Run, p: Vector, t: float) -> Asking[Bend]:
    """Take the gradient after the step tp."""
    y, start, end = yield from add_change(run, p, t, 1.0, [0.0] * len(p))
    d = minus(combine(1.0, run.at.x, t, p), run.at.x)
    curvature = dot(d, y)
    return Bend(t, y, curvature, (end.f - start.f) - (dot(d, end.g) - 0.5 * curvature), end.f)


def by_values(run: Run, p: Vector, sizer: Sizer, tolerance: float) -> Asking[Probe]:
    """Probe without a gradient. Values along the line give d'y and d'g best, and correct them."""
    at, errors, adaptive = run.at, run.errors, run.adaptive
    found = yield from fit(run.value, at, p, sizer, errors, run.box, True)
    d, y, void = scaled(found.h, p), [0.0] * len(p), found.walled
    # A MIXED line moves when it is cut, and a smooth bend can pass through 0. Neither is a kink.
    kinked = found.kinked or (found.creased and found.side != MIXED and found.bend > 0.0)
    if run.stall.is_news(found.rough) or (kinked and not found.lower):
        raise Troubled(Trouble(d, found.rough or sizer.aim))
    if found.side != MIXED:
        run.at = at._replace(g=adaptive.corrected(at.g, d, found.slope, tolerance))
    faint = max(VISIBLE * errors.grain(at.f), NEARLY_AIM * errors.asked(at.f))
    if abs(found.bend) > faint:
        y, _, _ = yield from add_change(run, p, found.h, 1.0, y)
        # Most of y may be even in d: in a curved valley, or where the differences are long since F
        # is level along each variable. Taking both sides cancels that.
        if found.warped or abs(dot(d, y) - found.bend) > abs(found.bend):
            y, _, _ = yield from add_change(run, p, -found.h, -0.5, scaled(0.5, y))
        # Loud noise makes them so long that they miss F's shape. The restart shortens them.
        missed = abs(dot(d, y) - found.bend) > MISSED_BEND * abs(found.bend)
        void |= missed and errors.is_loud(at.f) and not run.stall.restarted
        y = adaptive.corrected(y, d, found.bend, tolerance)
    curvature = found.bend if all_finite(y) else math.nan
    return Probe(found.h, y, curvature, faint, found.warped, found.lower, void)


def add_change(
    run: Run, p: Vector, t: float, weight: float, y: Vector
) -> Asking[tuple[Vector, Point, Point]]:
    """Add a multiple of the change in g over the step tp to y. Return that, and the step's ends.

    Variables that the step would carry out of the box start behind x, and end at it.
    """
    x, start = run.at.x, run.at
    barred = [bool(run.box and run.box.outside(i, x[i] + t * p_i)) for i, p_i in enumerate(p)]
    if any(barred):
        start = yield from run.probed(
            [x[i] - t * p[i] if b else x[i] for i, b in enumerate(barred)]
        )
    y = combine(1.0, y, -weight, start.g)
    end = yield from run.probed([x[i] if b else x[i] + t * p[i] for i, b in enumerate(barred)])
    return combine(1.0, y, weight, end.g), start, end
