"""Step 21: try points until one is accepted."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ..._base.engine import Attempt
from . import dogleg
from .arithmetic import Vector, combine, divide, dot, norm, scaled
from .forms import InverseForm
from .line_search import LineSearch
from .records import Asking, Point, Verdict

# Returns the point with F and g. With differences g is empty.
Evaluate: TypeAlias = Callable[[Vector], Asking[Point]]


class Found(NamedTuple):
    """An accepted point, the step's length as a multiple of |s|, and Gd."""

    point: Point
    rho: float
    gd: Vector


def slope_along(direction: Vector, point: Point) -> float:
    """Return the directional derivative, or 0 where there is no gradient."""
    return dot(direction, point.g) if point.g else 0.0


def along_line(
    evaluate: Evaluate, start: Point, s: Vector, search: LineSearch, trials: list[Attempt]
) -> Asking[Found | None]:
    """Run a line search along s."""
    verdict = Verdict.RETRY
    while verdict is Verdict.RETRY:
        x = combine(1.0, start.x, search.rho, s)
        if search.must_move and x == start.x:
            return None
        point = yield from evaluate(x)
        slope = slope_along(s, point)
        trials.append(Attempt(search.rho, search.linear(search.rho), point.f, slope, 0))
        verdict = search.judge(point.f, slope)
    if verdict is Verdict.FAIL:
        return None
    # A search on values may have settled for an earlier trial.
    point = Point(combine(1.0, start.x, search.rho, s), search.f, point.g)
    return Found(point, search.rho, scaled(-search.rho, start.g))


class TrustRegion:
    """The radius, which lasts from one iteration to the next. 0 means not yet chosen."""

    def __init__(self) -> None:
        self.radius = 0.0

    def search(
        self,
        evaluate: Evaluate,
        start: Point,
        s: Vector,
        form: InverseForm,
        f_lower: float | None,
        trials: list[Attempt],
    ) -> Asking[Found | None]:
        """Shrink the region until a dog-leg step lowers F. s is the Newton step."""
        g, newton, slope = start.g, norm(s), dot(s, start.g)
        gg: Vector = []  # Gg costs two passes over the factor, and is often not needed.
        while len(trials) < dogleg.TRIAL_LIMIT:
            if not gg and not (self.radius > 0.0 and newton <= self.radius):
                gg = form.hessian_times(g)
                cauchy = dogleg.cauchy_step(g, gg)
            if not self.radius > 0.0:
                self.radius = cauchy.length
                if f_lower is not None:
                    self.radius = min(self.radius, divide(4.0 * (start.f - f_lower), norm(g)))

            leg = dogleg.Leg(1, 1.0, 0.0)
            if not newton <= self.radius:
                leg = dogleg.double_dogleg(self.radius, newton, slope, cauchy)
            d = combine(leg.of_s, s, -leg.of_g, g)
            gd = combine(-leg.of_s, g, -leg.of_g, gg) if leg.case > 2 else scaled(-leg.of_s, g)
            x = combine(1.0, start.x, 1.0, d)
            length, linear = norm(d), dot(d, g)
            if x == start.x or not 0.0 < length < math.inf:
                return None

            point = yield from evaluate(x)
            trial = Attempt(
                divide(length, newton), linear, point.f, slope_along(d, point), leg.case
            )
            trials.append(trial)
            change = point.f - start.f if math.isfinite(trial.slope) else math.inf
            model = linear + 0.5 * dot(d, gd)
            self.radius = dogleg.next_radius(self.radius, length, change, linear, model)
            if -math.inf < change < 0.0:
                return Found(point, trial.rho, gd)
        return None
