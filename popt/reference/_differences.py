"""Gradients from differences of F (fortran/differences.f)."""

import math
from collections.abc import Callable
from typing import NamedTuple

from .._base.options import EPS
from ._arithmetic import Vector, clip, cube_root, divide, root
from ._records import Asking, Point
from ._scaling import variable_size

# Stewart's rule stays forward while the relative truncation error is below this.
THETA = 0.1
SINGLE_EPS = 2.0**-23


class Interval(NamedTuple):
    """A difference step, and whether to take it both ways."""

    h: float
    central: bool


class Quotient(NamedTuple):
    """A difference quotient, its step, F a step ahead, and the last value taken."""

    slope: float
    h: float
    ahead: float
    last: float


def default_step(size: float, eta: float) -> float:
    """Return the step for unknown curvature. The 1.1 keeps it from being a power of 2."""
    return (1.1 * math.sqrt(eta)) * size


def stewart(x: float, f: float, g: float, curvature: float, eta: float) -> Interval:
    """Return Stewart's step for one variable, from the last estimate g and G[i, i]."""
    size, a, slope = max(abs(x), 1.0), abs(curvature), abs(g)
    if g == 0.0 or f == 0.0 or not 0.0 < a < math.inf:
        return Interval(default_step(size, eta), False)
    error = max((1000.0 * eta) * abs(f), (slope * abs(x)) * EPS)
    if slope * slope > error * a:
        h = 2.0 * root(error / a)
        h *= 1.0 - (a * h) / (3.0 * (a * h) + 4.0 * slope)
    else:
        h = 2.0 * cube_root((error / a) * (slope / a))
        h *= 1.0 - (2.0 * slope) / (3.0 * (a * h) + 4.0 * slope)
    shortest, longest = (50.0 * EPS) * size, 0.02 * size
    h = clip(h, shortest, longest)
    if a * h <= (2.0 * THETA) * slope:
        return Interval(h if g > 0.0 else -h, False)
    error /= THETA
    h = (2.0 * error) / (slope + root(slope * slope + (2.0 * a) * error))
    return Interval(clip(h, shortest, longest), True)


def adaptive(
    x: float, f: float, g: float, curvature: float, eta: float, typical: float, central: bool
) -> float:
    """Return the step that balances truncation and rounding, in the variable's own units.

    Curvature does not disturb a central difference, so its step can be far longer.
    """
    large, third = max(abs(x), typical), cube_root(eta)
    h = default_step(large, eta)
    if 0.0 < curvature < math.inf:
        h = 2.0 * root(((10.0 * eta) * (abs(f) + abs(g * x))) / curvature)
    shortest, longest = (third * third) * variable_size(x, typical), third * large
    if central:
        return clip(clip(0.006 / third, 10.0, 1000.0) * h, shortest, 10.0 * longest)
    return clip(h, shortest, longest)


def fits_single(f: float) -> bool:
    """Tell whether f has at most 24 significant bits, by Veltkamp's splitting."""
    spread = f * (2.0**29 + 1.0)
    return spread - (spread - f) == f


class Differences:
    """Estimates of the gradient, and what they have learnt about F.

    ``value`` evaluates F, whose relative precision is ``eta``. ``single`` stays true
    while every value seen would fit single precision. F rounds as if its size were at
    least ``least_f``, as it does when it is small by cancellation.
    """

    def __init__(self, value: Callable[[Vector], Asking[float]], eta: float, adapts: bool) -> None:
        self.value, self.eta, self.adapts = value, eta, adapts
        self.central = False
        self.single = True
        self.least_f = 0.0

    def gradient(
        self, at: Point, diagonal: Vector, typical: Vector, first: bool = False
    ) -> Asking[Vector]:
        """Return the gradient at ``at.x``. ``at.g`` is the last estimate."""
        g = []
        for i in range(len(at.x)):
            g.append(
                (yield from self.slope(at, i, 0.0 if first else diagonal[i], typical[i], first))
            )
        return g

    def slope(
        self, at: Point, i: int, curvature: float, typical: float, first: bool
    ) -> Asking[float]:
        """Return one element of the gradient, trying again if the step proves ill-chosen."""
        x, g, central = at.x[i], at.g[i], self.central
        f_size = max(abs(at.f), self.least_f)
        if self.adapts:
            h = adaptive(x, f_size, g, curvature, self.eta, typical, central)
        else:
            h, central = stewart(x, at.f, g, curvature, self.eta)
        found = yield from self.quotient(at, i, h, central)

        # A central difference measures the curvature, which may call for a shorter step.
        if self.central:
            measured = divide((found.ahead - at.f) + (found.last - at.f), found.h * found.h)
            h = adaptive(x, f_size, g, abs(measured), self.eta, typical, True)
            if measured != 0.0 and 30.0 * h < found.h:
                return (yield from self.quotient(at, i, h, True)).slope

        # A change in F that is within this says nothing, and calls for a longer step.
        blind = (1000.0 * self.eta) * f_size if self.adapts and (first or central) else 0.0
        longest = 1e-4 * max(abs(x), typical, 1.0)
        while 0.0 < abs(found.h) <= longest and all(
            abs(f - at.f) <= blind for f in (found.ahead, found.last)
        ):
            found = yield from self.quotient(at, i, 100.0 * found.h, central)
        return found.slope

    def watch_bias(
        self, at: Point, s: Vector, slope: float, diagonal: Vector, typical: Vector
    ) -> None:
        """Turn central once the errors h G[i, i] / 2 could make up a tenth of the slope s'g."""
        bias = 0.0
        for x_i, g_i, s_i, curvature, size in zip(at.x, at.g, s, diagonal, typical, strict=True):
            h = adaptive(x_i, at.f, g_i, curvature, self.eta, size, False)
            bias += abs(s_i * curvature) * h
        self.central = bias > -(0.2 * slope)

    def quotient(self, at: Point, i: int, h: float, central: bool) -> Asking[Quotient]:
        """Take one difference. A side where F is not finite gives way to the other."""
        h = (at.x[i] + h) - at.x[i]  # The step that floating point will really take.
        ahead = last = yield from self.shifted(at, i, h)
        if central or not math.isfinite(ahead):
            last = yield from self.shifted(at, i, -h)
        if not math.isfinite(ahead):
            slope = divide(at.f - last, h)
        elif central and math.isfinite(last):
            slope = divide(ahead - last, 2.0 * h)
        else:
            slope = divide(ahead - at.f, h)
        return Quotient(slope, h, ahead, last)

    def shifted(self, at: Point, i: int, h: float) -> Asking[float]:
        """Return F with x[i] moved by h."""
        f = yield from self.value([*at.x[:i], at.x[i] + h, *at.x[i + 1 :]])
        # Cancellation leaves few bits too, but then a small step changes F by a large part.
        cancels = self.adapts and abs(f - at.f) > 1e-3 * abs(at.f)
        self.single = self.single and fits_single(f) and not cancels
        return f
