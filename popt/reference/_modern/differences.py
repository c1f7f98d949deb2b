"""Adaptive differences (fortran/modern_differences.f)."""

import math
from enum import IntEnum

from ..._base.options import EPS
from .._parts.arithmetic import Vector, clip, combine, divide, dot, minus, root, scaled
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .axes import Axes
from .box import Box
from .errors import LEAST_SIGNAL, NEARBY, VISIBLE, Errors
from .metric import Metric
from .noise import Trouble
from .parabola import fit
from .ruler import CLEAR_OF_ROUNDING, HALF_ROOM, Ruler
from .sizer import AMPLE_SHARE, FAINT_SHARE, MOST_RESIZE, Sizer

# Forward differences allow for this many times F's rounding, since many an F loses some digits.
MARGIN = 500.0
# This share of the first central steps is about as long as a forward one.
VET_SHARE = 1e-3
# The first central step, over a variable's size, balances the errors of a precise F. A value below
# the second tells nothing of that size.
FIRST_SPAN, NO_SIZE = 1e-5, 1e-10
# At the start a rough curvature will do, so the aim is this much wider and the first guess seldom
# has to change.
ROUGH_AIM = 1e3
# The last curvature lengthens a step by at most this factor, since it may be only rounding.
MOST_LONGER = 1e3
# A forward step may be this share of the variable, even where the central one was shorter.
FORWARD_SPAN = 1e-7
# A change of this many grains shows F clearly. Over many steps, noise alone may just be visible.
CLEARLY = 20.0


class Kind(IntEnum):
    """How a gradient is taken."""

    FORWARD = 0  # Short steps, sized by the diagonal of G, less the bias of their curvature.
    CENTRAL = 1  # Long steps, fitted to the curvature that they measure.
    CORRECTED = 2  # The last central steps, one way, less that bias.


class Differences:
    """Each axis's last central step, and the curvature that it measured.

    ``kind`` is how the gradient at hand was taken. Its central differences met an irregularity of
    the size ``rough`` along the axis ``roughest``, and were ``kinked`` if any was no jump.
    """

    def __init__(self, value: Value, errors: Errors, n: int, box: Box | None) -> None:
        self.value, self.errors, self.box = value, errors, box
        self.axes, self.turned = Axes(n), False
        self.spans, self.curvatures = [0.0] * n, [0.0] * n
        self.ruler = Ruler(errors, box, self.spans, self.curvatures)
        self.kind, self.rough, self.roughest, self.kinked = Kind.CENTRAL, 0.0, 0, False

    def straighten(self) -> None:
        """Go back to the variables' own directions."""
        self.turned, self.axes.columns = False, []

    def bend(self, j: int) -> float:
        """Return the second difference of F over an axis's last central step."""
        return (self.curvatures[j] * self.spans[j]) * self.spans[j]

    def trouble(self) -> Trouble:
        """Return the worst irregularity."""
        j = self.roughest
        return Trouble(scaled(self.spans[j], self.axes.axis(j)), self.rough)

    def choose_kind(self, at: Point, metric: Metric, polishing: bool) -> None:
        """Choose how to take the gradient after a step from this point."""
        central = self.turned or (not metric.fresh and self.is_biased(at, metric))
        self.kind = Kind.CORRECTED if polishing else Kind.CENTRAL if central else Kind.FORWARD

    def is_biased(self, at: Point, metric: Metric) -> bool:
        """Tell whether the biases h G[i, i] / 2, before their correction, could match s'g."""
        bias = 0.0
        for i, (s_i, curvature) in enumerate(zip(metric.s, metric.diagonal, strict=True)):
            bias += abs(s_i * curvature) * self.forward_step(at, i, curvature)
        return bias > -(2.0 * dot(metric.s, at.g))

    def gradient(
        self,
        at: Point,
        metric: Metric,
        first: bool,
        probing: bool,
        restarted: bool = False,
        fall: float = 0.0,
    ) -> Asking[Vector]:
        """Return the gradient at ``at.x``. ``at.g`` is the last estimate.

        A fixed variable gets 0, and so does a held one when ``probing``. Once a stall has
        ``restarted``, every parabola is confirmed. Forward differences keep a held slope that the
        ``fall`` in F cannot have turned.
        """
        kind, box, slopes = Kind.CORRECTED if probing else self.kind, self.box, []
        diagonal, keeps = metric.diagonal, kind is Kind.FORWARD and fall > 0.0
        if not probing:
            self.rough, self.kinked = 0.0, False
        if self.turned and kind is Kind.CENTRAL:
            self.turn(at, metric)
        for j, x_j in enumerate(at.x):
            if box and (box.is_fixed(j) or (probing and box.held[j])):
                slopes.append(0.0)
            elif kind is Kind.CENTRAL:
                slopes.append((yield from self.central(at, j, first, restarted)))
            elif keeps and box and box.held[j] and box.presses(j, x_j, box.g[j], diagonal[j], fall):
                slopes.append(box.g[j])
            elif kind is Kind.FORWARD:
                h = self.forward_step(at, j, diagonal[j])
                # The curvature may have fallen since it was measured.
                curvature = max(0.0, min(self.curvatures[j], 2.0 * diagonal[j]))
                slopes.append((yield from self.one_sided(at, j, h, curvature)))
            else:
                slopes.append((yield from self.one_sided(at, j, self.spans[j], self.curvatures[j])))
        return self.axes.gradient(slopes)

    def vet(self, at: Point) -> Asking[None]:
        """Note as rough an error in F beyond the margin, before forward differences rely on that.

        One value, a little way along every axis at once, must agree with the first slopes. Where F
        is convex, d'Gd is at most n times the sum of its diagonal terms.
        """
        x = combine(1.0, at.x, VET_SHARE, self.spans)
        x = self.box.inside(x) if self.box else x
        if x == at.x:
            return
        miss = abs(((yield from self.value(x)) - at.f) - dot(minus(x, at.x), at.g))
        allowed = MARGIN * self.errors.grain(at.f)
        for j in range(len(x)):
            allowed += ((VET_SHARE * VET_SHARE) * len(x)) * abs(self.bend(j))
        if miss > allowed and not self.errors.is_wall(miss, at.f):
            self.rough, self.roughest = miss, 0

    def turn(self, at: Point, metric: Metric) -> None:
        """Make the axes conjugate, but for variables on a bound, and size their steps by H."""
        box, signal = self.box, self.errors.signal(at.f)
        apart = [bool(box and (box.held[i] or box.is_on(i, x_i))) for i, x_i in enumerate(at.x)]
        for j, pivot in enumerate(self.axes.turn(metric, apart)):
            if pivot > 0.0:
                self.spans[j], self.curvatures[j] = root(signal * pivot), 0.0

    def teach(self, metric: Metric, f: float) -> None:
        """Give H the curvature measured along each turned axis, or the least that would show.

        Steps whose gains are near the noise teach H little else that is true. H = LDL', so each
        update changes one element of D alone.
        """
        faint = VISIBLE * self.errors.grain(f)
        for j, (h, measured) in enumerate(zip(self.spans, self.curvatures, strict=True)):
            if self.box and self.box.held[j]:
                continue
            across = self.axes.gradient(self.axes.unit(j))
            pivot = dot(across, metric.form.times(across))
            if pivot > 0.0:
                y = scaled(max(abs(measured), divide(faint, h * h)), across)
                metric.absorb(self.axes.axis(j), y, scaled(1.0 / pivot, across))

    def forward_step(self, at: Point, i: int, curvature: float) -> float:
        """Return the step that balances truncation and the error in F."""
        term = abs(at.g[i] * at.x[i])  # F's share of the rounding in x.
        known = self.errors.grain(at.f) + self.errors.options.f_precision * term
        error = max((MARGIN * EPS) * (abs(at.f) + term), known)
        longest = max(self.spans[i], FORWARD_SPAN * abs(at.x[i]))
        return clip(2.0 * root(divide(error, curvature)), MOST_RESIZE * self.spans[i], longest)

    def one_sided(self, at: Point, j: int, h: float, curvature: float) -> Asking[float]:
        """Return one slope from one step, or from the opposite step if that meets a wall."""
        axis, h = self.axes.axis(j), max(h, CLEAR_OF_ROUNDING * abs(at.x[j]))
        if self.box and h > self.box.first_bend(at.x, axis):
            room = self.box.room_along(at.x, axis)
            h = math.copysign(min(h, 0.99 * abs(room)), room)
        h = (at.x[j] + h) - at.x[j]  # The step that floating point will really take.
        f = yield from self.value(combine(1.0, at.x, h, axis))
        if self.errors.is_wall(abs(f - at.f), at.f):
            h = -h
            f = yield from self.value(combine(1.0, at.x, h, axis))
        return divide(f - at.f, h) - (0.5 * h) * curvature

    def central(self, at: Point, j: int, first: bool, restarted: bool) -> Asking[float]:
        """Return one slope from a parabola, and keep its step and its curvature.

        A step beyond the variable's size is kept only if it shows F clearly. Else it may span many
        periods of F, and H would take it for the variable's unit.
        """
        errors, box, axis, h = self.errors, self.box, self.axes.axis(j), self.spans[j]
        if h == 0.0:
            h = FIRST_SPAN * (abs(at.x[j]) if abs(at.x[j]) > NO_SIZE else 1.0)
        elif self.curvatures[j] != 0.0:
            wanted = root(errors.signal(at.f) / abs(self.curvatures[j]))
            h = clip(wanted, MOST_RESIZE * h, MOST_LONGER * h)
        sizer = self.axis_sizer(at, axis, h, errors.reach(at.f, restarted), first)
        found = yield from fit(self.value, at, axis, sizer, errors, box, restarted)
        if max(abs(found.bend), 2.0 * abs(found.slope)) < CLEARLY * errors.grain(at.f):
            own_size = self.ruler.longest_step(at.x, axis, 1.0)
            if found.h > own_size:
                sizer = self.axis_sizer(at, axis, own_size, 1.0, first)
                found = yield from fit(self.value, at, axis, sizer, errors, box, restarted)
        bend = 0.0 if found.rough else found.bend  # That of a jump or a kink is no curvature.
        self.spans[j], self.curvatures[j] = found.h, divide(divide(bend, found.h), found.h)
        # Where a bound holds the variable, F may rise from it in any way. But noise may be what
        # holds it.
        self.kinked |= found.kinked and not (box and box.blocks(j, at.x[j], -found.slope))
        if found.rough > self.rough:
            self.rough, self.roughest = found.rough, j
        return divide(found.slope, found.h)

    def axis_sizer(self, at: Point, axis: Vector, h: float, reach: float, first: bool) -> Sizer:
        """Return the sizer of a central step, from h up to ``reach`` times the variable's size."""
        errors, ruler = self.errors, self.ruler
        longest = ruler.longest_step(at.x, axis, reach)
        if self.box:
            longest = min(longest, HALF_ROOM * abs(self.box.room_along(at.x, axis)))
        sizer = Sizer.for_signal(h, ruler.shortest_step(at.x, axis), longest, errors, at)
        if first:
            sizer.aim *= ROUGH_AIM
            sizer.faint = max(FAINT_SHARE * sizer.faint, VISIBLE * errors.grain(at.f))
        if errors.is_noisy(at.f):  # The signal may then be more than F's whole amplitude.
            sizer.nearby = ruler.longest_step(at.x, axis, NEARBY, boxed=False)
        return sizer

    def blur(self, d: Vector, f: float) -> float:
        """Return the error in a slope over the step d, if it is taken from these differences."""
        c = self.steps_in(d)
        return self.errors.grain(f) * root(dot(c, c))

    def steps_in(self, d: Vector) -> Vector:
        """Return how many of each axis's steps make up d."""
        pairs = zip(self.axes.coordinates(d), self.spans, strict=True)
        return [c / h if h > 0.0 else 0.0 for c, h in pairs]

    def corrected(self, g: Vector, d: Vector, slope: float, tolerance: float) -> Vector:
        """Return the gradient with this slope over d that is nearest to g, by its errors.

        The bias of a difference grows with its bend, so an axis takes a share that does too. But
        noise is alike along all of them, and counts as the largest bend that it allows.
        """
        pairs = zip(self.steps_in(d), self.spans, strict=True)
        way = [c / h if h > 0.0 else 0.0 for c, h in pairs]
        alike = tolerance + (AMPLE_SHARE * LEAST_SIGNAL) * self.errors.level
        way = self.axes.gradient([w * (abs(self.bend(j)) + alike) for j, w in enumerate(way)])
        share = divide(slope - dot(g, d), dot(way, d))
        return combine(1.0, g, share, way) if math.isfinite(share) else g
