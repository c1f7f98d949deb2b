"""Difference quotients, and Stewart's rule for their steps (fortran/part_differences.f)."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from .arithmetic import Vector, clip, cube_root, divide, root, spacing
from .inferred import OWN, Inferred
from .records import Asking, Point

Value: TypeAlias = Callable[[Vector], Asking[float]]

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


def stewart(
    x: float, f: float, g: float, curvature: float, eta: float, rules: Inferred = OWN
) -> Interval:
    """Return Stewart's step for one variable, from the last estimate g and G[i, i]."""
    size, a, slope = max(abs(x), 1.0), abs(curvature), abs(g)
    if g == 0.0 or f == 0.0 or not 0.0 < a < math.inf:
        return Interval(default_step(size, eta), False)
    error = max((rules.f_error * eta) * abs(f), (slope * abs(x)) * rules.x_error)
    if slope * slope > error * a:
        h = 2.0 * root(error / a)
        h *= 1.0 - (a * h) / (3.0 * (a * h) + 4.0 * slope)
    else:
        h = 2.0 * cube_root((error / a) * (slope / a))
        h *= 1.0 - (2.0 * slope) / (3.0 * (a * h) + 4.0 * slope)
    shortest, longest = (50.0 * spacing(x)) * size, 0.02 * size
    h = clip(h, shortest, longest)
    if a * h <= (2.0 * rules.theta) * slope:
        return Interval(h if g > 0.0 else -h, False)
    error /= rules.theta
    h = (2.0 * error) / (slope + root(slope * slope + (2.0 * a) * error))
    return Interval(clip(h, shortest, longest), True)


def fits_single(f: float) -> bool:
    """Tell whether f has at most 24 significant bits, by Veltkamp's splitting."""
    value = float(f)
    spread = value * (2.0**29 + 1.0)
    return spread - (spread - value) == value


def quotient(value: Value, at: Point, i: int, h: float, central: bool) -> Asking[Quotient]:
    """Take one difference. A side where F is not finite gives way to the other."""
    head, x_i, tail = at.x[:i], at.x[i], at.x[i + 1 :]
    h = (x_i + h) - x_i  # The step that floating point will really take.
    ahead = last = yield from value([*head, x_i + h, *tail])
    if central or not math.isfinite(ahead):
        last = yield from value([*head, x_i - h, *tail])
    if not math.isfinite(ahead):
        slope = divide(at.f - last, h)
    elif central and math.isfinite(last):
        slope = divide(ahead - last, 2.0 * h)
    else:
        slope = divide(ahead - at.f, h)
    return Quotient(slope, h, ahead, last)


def stewart_gradient(
    value: Value, at: Point, diagonal: Vector, eta: float, rules: Inferred
) -> Asking[Vector]:
    """Return the gradient at ``at.x``, from the last estimate ``at.g`` and the diagonal of G."""
    g = []
    for i, x_i in enumerate(at.x):
        h, central = stewart(x_i, at.f, at.g[i], diagonal[i], eta, rules)
        found = yield from quotient(value, at, i, h, central)
        # Chosen: a step that leaves F as it was is tried again, longer.
        while found.ahead == at.f == found.last and 0.0 < abs(found.h) <= 1e-4 * max(abs(x_i), 1.0):
            found = yield from quotient(value, at, i, 100.0 * found.h, central)
        g.append(found.slope)
    return g
