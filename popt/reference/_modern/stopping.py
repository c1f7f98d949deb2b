"""The relative tests of convergence (fortran/modern_stopping.f)."""

from enum import IntEnum

from ..._base.options import Options
from .._parts.arithmetic import Vector, dot
from .._parts.records import Point
from .._parts.stopping import LEAST_FTOL, LEAST_XTOL, Outset


class Distance(IntEnum):
    """How far H puts the minimum. Each test is laxer than the one before."""

    THERE = 0  # The gain is negligible.
    SHORT = 1  # The step is negligible.
    NEAR = 2  # It is time for the check.
    ABOUT = 3  # A check still holds.
    FAR = 4


def least_size(outset: Outset) -> float:
    """Return the size that a variable at 0 counts as."""
    return 1e-3 * min(outset.x_size, 1.0)


def distance(s: Vector, at: Point, outset: Outset, grain: float, options: Options) -> Distance:
    """Judge the step s, where F has errors of this grain."""
    gain, ignored = -dot(s, at.g), max(options.ftol, LEAST_FTOL) * abs(at.f)
    if not gain >= 0.0:
        return Distance.FAR
    if gain <= max(ignored, 0.03 * grain):
        return Distance.THERE
    if is_short(s, gain, at, outset, options.xtol):
        return Distance.SHORT
    near = max(1e4 * ignored, 10.0 * grain) if options.check else 10.0 * grain
    if gain <= near:
        return Distance.NEAR
    about = gain <= 10.0 * near or is_short(s, gain, at, outset, 30.0 * options.xtol)
    return Distance.ABOUT if about else Distance.FAR


def is_short(s: Vector, gain: float, at: Point, outset: Outset, xtol: float) -> bool:
    """Tell whether a step is within xtol of each variable's size, or within its rounding.

    That counts only if the gain is slight, or is most of an F that is going to 0. In the
    second case sizes stop at 1, since a large x may only have a far origin.
    """
    slight = gain <= (1e-3 * xtol) * abs(at.f)
    vanishing = gain >= 0.1 * abs(at.f) and abs(at.f) <= (1e-3 * xtol) * abs(outset.f)
    for s_i, x_i in zip(s, at.x, strict=True):
        size = max(abs(x_i), least_size(outset))
        allowed = xtol * size if slight else xtol * min(size, 1.0) if vanishing else 0.0
        if not abs(s_i) <= max(allowed, LEAST_XTOL * abs(x_i)):
            return False
    return True
