"""POPT50's Step 21: Dennis and Mei's double dog-leg in a trust region (fortran/part_dogleg.f)."""

import math
from typing import NamedTuple

from .arithmetic import Vector, clip, divide, dot, norm, root

TRIAL_LIMIT = 30


class Cauchy(NamedTuple):
    """The model's minimizer along -g: it is -factor g, and has this length."""

    factor: float
    length: float


class Leg(NamedTuple):
    """The step of_s s - of_g g, and which of the four cases gave it."""

    case: int
    of_s: float
    of_g: float


def cauchy_step(g: Vector, gg: Vector) -> Cauchy:
    """Return the Cauchy step, given gg = Gg."""
    factor = divide(dot(g, g), dot(g, gg))
    return Cauchy(factor, factor * norm(g))


def double_dogleg(radius: float, newton: float, slope: float, cauchy: Cauchy) -> Leg:
    """Return the step for a Newton step s that is too long: |s| = newton and s'g = slope."""
    factor, length = cauchy
    overlap = -(factor * slope)  # The inner product of the Cauchy and Newton steps.
    eta = 0.2 + 0.8 * divide(length * length, overlap)
    reach = eta * newton
    if reach <= radius:
        return Leg(2, divide(radius, newton), 0.0)
    if length >= radius:
        return Leg(3, 0.0, factor * divide(radius, length))

    # Go the share t of the way from the Cauchy step to eta s, to land on the boundary.
    outward = eta * overlap - length * length
    span = (reach * reach - eta * overlap) - outward
    room = radius * radius - length * length
    t = divide(room, outward + root(outward * outward + span * room))
    return Leg(4, t * eta, (1.0 - t) * factor)


def next_radius(radius: float, length: float, change: float, linear: float, model: float) -> float:
    """Return the radius after a step of this length, given the actual and predicted changes."""
    if not math.isfinite(change):
        return 0.05 * length
    if not (change < 0.0 and change <= 0.1 * model):
        return clip(divide(-linear, 2.0 * (change - linear)), 0.05, 0.75) * length
    if change < 0.9 * model and 2.0 * length > radius:
        return 2.0 * length
    return radius
