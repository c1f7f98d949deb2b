"""Adaptive differences (fortran/modern_differences.f)."""

import math
from collections.abc import Callable

from .._parts.arithmetic import Vector, clip, cube_root, divide, root
from .._parts.differences import Quotient, default_step, fits_single, quotient
from .._parts.records import Asking, Point
from .scaling import variable_size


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


class Differences:
    """Estimates of the gradient, and what they have learnt about F.

    ``value`` evaluates F, whose relative precision is ``eta``. ``single`` stays true
    while every value seen would fit single precision. F rounds as if its size were at
    least ``least_f``, as it does when it is small by cancellation.
    """

    def __init__(self, value: Callable[[Vector], Asking[float]], eta: float) -> None:
        self.value, self.eta = value, eta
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
        h = adaptive(x, f_size, g, curvature, self.eta, typical, central)
        found = yield from self.quotient(at, i, h, central)

        # A central difference measures the curvature, which may call for a shorter step.
        if self.central:
            measured = divide((found.ahead - at.f) + (found.last - at.f), found.h * found.h)
            h = adaptive(x, f_size, g, abs(measured), self.eta, typical, True)
            if measured != 0.0 and 30.0 * h < found.h:
                return (yield from self.quotient(at, i, h, True)).slope

        # A change in F that is within this says nothing, and calls for a longer step.
        blind = (1000.0 * self.eta) * f_size if first or central else 0.0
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
        """Take one difference."""
        return quotient(lambda x: self.watched(at, x), at, i, h, central)

    def watched(self, at: Point, x: Vector) -> Asking[float]:
        """Return F at x, and note whether it fits single precision."""
        f = yield from self.value(x)
        # Cancellation leaves few bits too, but then a small step changes F by a large part.
        self.single = self.single and fits_single(f) and not abs(f - at.f) > 1e-3 * abs(at.f)
        return f
