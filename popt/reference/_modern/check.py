"""The check of a claim of convergence (fortran/modern_check.f and modern_probe.f).

It solves Ap = r by conjugate gradients, where A is the true Hessian, seen by differences
of the gradient, and r has no pattern. The residual cannot vanish until every direction of
negative curvature, or of far less than H expects, has come to light. H only preconditions,
so it sets the cost and not the outcome. It learns each curvature as it is measured.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..._base.engine import Exit, Shape
from .._parts.arithmetic import (
    Vector,
    all_finite,
    clip,
    combine,
    divide,
    dot,
    minus,
    norm,
    root,
    scaled,
)
from .._parts.records import Asking, Point, Stop
from .._parts.search import Evaluate, Found
from .box import Box
from .metric import Metric

# A hidden direction escapes with about this probability, if it lies along no axis.
RESIDUAL = 0.01
# A probe may try this many lengths.
MAX_PROBE_TRIES = 8
# If F still falls after this many points on a lead, it is unbounded.
MAX_LEAD_TRIES = 30


class Lead(NamedTuple):
    """A step d along which F shows no positive curvature d'Ad, and Gd."""

    d: Vector
    gd: Vector
    curvature: float


def irregular(n: int) -> Vector:
    """Return numbers of either sign, from 0.5 to 1.5 in size, with no pattern."""
    state, numbers = 1982, []
    for _ in range(n):
        state = (171 * state) % 30269
        share = state / 15134.5 - 1.0
        numbers.append(share + math.copysign(0.5, share))
    return numbers


class Check:
    """One check at a point. Each probe aims for a d'Ad of about ``signal``.

    No variable counts as smaller than ``least``.
    """

    def __init__(
        self,
        gradient_at: Callable[[Vector], Asking[Vector]],
        metric: Metric,
        at: Point,
        signal: float,
        least: float,
        box: Box | None,
    ) -> None:
        self.gradient_at, self.metric, self.at = gradient_at, metric, at
        self.weights = [root(g_ii) if 0.0 < g_ii < math.inf else 1.0 for g_ii in metric.diagonal]
        self.signal, self.least, self.box = signal, least, box
        self.directions = 0
        self.best_g: Vector = []  # In a box, the true gradient at the point found.
        self.shape, self.seen_flat = Shape.SAMPLED, False

    def run(self, evaluate: Evaluate, limit: int, worth: float) -> Asking[Found | None]:
        """Return a point that is lower by more than ``worth``, if the curvature shows one.

        Where the first system has no solution, or costs too much, solve for the Newton step.
        """
        patternless = [w * t for w, t in zip(self.weights, irregular(len(self.at.x)), strict=True)]
        patternless = self.box.masked(patternless) if self.box else patternless
        for r, target in (patternless, RESIDUAL), (self.at.g, 1e-3 * self.residual_size(self.at.g)):
            lead = yield from self.solve(r, target, limit)
            if lead is True and r is patternless:
                self.shape = Shape.FLAT if self.seen_flat else Shape.POSITIVE
                break
            if (
                lead is False
                and r is patternless
                and (self.directions < limit or limit > 2 * len(r))
            ):
                self.shape = Shape.UNSETTLED
                break
            if isinstance(lead, Lead):
                self.shape = Shape.FLAT
                # Where a bound bars the way down, the other way may be as good.
                for way in (1.0, -1.0) if self.box and lead.curvature < 0.0 else (1.0,):
                    if found := (yield from self.follow(evaluate, lead, way, worth)):
                        return found
        return None

    def residual_size(self, r: Vector) -> float:
        """Return a residual's norm, in the variables' units."""
        return norm([r_i / w for r_i, w in zip(r, self.weights, strict=True)])

    def solve(self, r: Vector, target: float, limit: int) -> Asking[Lead | bool]:
        """Return whether the residual fell to the target, or a lead if one turned up."""
        for _ in range(limit):
            if self.residual_size(r) <= target:
                return True
            p = self.metric.form.times(r)
            energy = dot(r, p)
            if not 0.0 < energy < math.inf:
                break
            t, y = yield from self.probe(p, energy)
            if not y:
                break
            self.directions += 1
            d, gd = scaled(t, p), scaled(t, r)
            curvature = dot(d, y)
            if not curvature > min(1e-3 * self.signal, 1e-6 * ((t * t) * energy)):
                return Lead(d, gd, curvature)
            self.seen_flat |= curvature < 2.5e-3 * self.signal
            r = combine(1.0, r, -(dot(r, d) / curvature), y)
            self.metric.absorb(d, y, gd)
        return False

    def probe(self, p: Vector, energy: float) -> Asking[tuple[float, Vector]]:
        """Return t, and the change in g over the step tp, for which H expects t**2 energy.

        Where F is near 0 the signal is too, so a step also keeps some length beside x. What
        that length shows is then the signal for the rest.
        """
        far = near = 0.0
        for p_i, x in zip(map(abs, p), map(abs, self.at.x), strict=True):
            far = max(far, p_i / max(x, 1.0))
            near = max(near, divide(p_i, max(1e-8 * clip(x, self.least, 1.0), 1e-12 * x, 1e-300)))
        for i, p_i in enumerate(p):
            if self.box and p_i != 0.0:
                far = max(far, divide(0.2 * abs(p_i), abs(self.box.room(i, self.at.x[i]))))
        longest, shortest = divide(0.1, far), divide(1.0, near)
        t, may_grow = clip(root(self.signal / energy), shortest, 0.01 * longest), True
        for tries in range(1, MAX_PROBE_TRIES + 1):
            y = yield from self.change_in_gradient(scaled(t, p))
            if not y:
                t, may_grow = -0.1 * t, False
                continue
            size = abs(t * dot(p, y))
            excess = root(divide(size, self.signal)) if size else 0.0
            if excess > 100.0 and t > shortest and tries < 4:
                t, may_grow = max(t / min(excess, 1e4), shortest), False
            elif excess < 0.05 and may_grow and t < longest and tries < MAX_PROBE_TRIES:
                t = min(divide(t, excess), max(1e4 * t, 1e-6 * longest), longest)
            else:
                if t == shortest and self.signal < size < math.inf:
                    self.signal = size
                return t, y
        return t, []

    def change_in_gradient(self, d: Vector) -> Asking[Vector]:
        """Return the change in g over a step d, or nothing if it is not finite.

        Variables that d would carry out of the box start behind x, and end at it.
        """
        x, g1 = self.at.x, self.at.g
        blocked = [bool(self.box and self.box.outside(i, x[i] + d[i])) for i in range(len(x))]
        if any(blocked):
            g1 = yield from self.gradient_at(
                [x[i] - d[i] if b else x[i] for i, b in enumerate(blocked)]
            )
        if not all_finite(g1):
            return []
        g = yield from self.gradient_at([x[i] if b else x[i] + d[i] for i, b in enumerate(blocked)])
        return minus(g, g1) if all_finite(g) else []

    def follow(
        self, evaluate: Evaluate, lead: Lead, way: float, worth: float
    ) -> Asking[Found | None]:
        """Go downhill along a lead in growing steps, for as long as F's values bear it out."""
        worth = max(worth, 1e-3 * self.signal)
        at, slope = self.at, dot(lead.d, self.at.g)
        t = -way if slope > 0.0 else way
        fall = abs(slope) - 0.5 * min(lead.curvature, 0.0)
        if not (fall > 0.0 and fall * fall > worth * lead.curvature):
            return None
        best = None
        for _ in range(MAX_LEAD_TRIES):
            point = yield from evaluate(combine(1.0, at.x, t, lead.d))
            lowest = best.point.f if best else at.f - worth
            if not (math.isfinite(point.f) and all_finite(point.g)):
                return best
            if point.f < lowest:
                best = Found(point, abs(t), scaled(t, lead.gd))
                self.best_g = self.box.latest if self.box else []
            elif best or point.f > at.f + worth or abs(t) * fall > 100.0 * worth or abs(t) > 1e6:
                return best
            t *= 10.0
        raise Stop(Exit.UNBOUNDED)
