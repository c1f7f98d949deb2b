"""The modern preset's choices of scale (fortran/modern_scaling.f)."""

import math

from .._parts.arithmetic import Vector, clip, divide, dot
from .._parts.records import Point

# Sizes within this factor of their median count as equal in a fresh H.
ALIKE = 4.0
# The first step changes no variable by more than this share, so none lands on zero.
FIRST_STEP = 0.8


def typical_sizes(x: Vector, g: Vector) -> Vector:
    """Return each variable's typical size, from the start.

    It is |x[i]|, or 1 for 0, unless so small a move would change F far less than the
    other variables can: then x[i] is small by accident and not by its units.
    """
    effect = max(abs(g_i * x_i) for g_i, x_i in zip(g, x, strict=True))
    sizes = []
    for x_i, g_i in zip(x, g, strict=True):
        size = abs(x_i)
        if size < 1.0 and effect > 0.0 and g_i != 0.0:
            size = clip((0.1 if size > 0.0 else 1.0) * (effect / abs(g_i)), size, 1.0)
        sizes.append(size if size > 0.0 else 1.0)
    return sizes


def variable_size(x: float, typical: float) -> float:
    """Return a size that never counts as less than a thousandth of the typical one.

    A large start need not mean a large solution, so that floor stops at a thousandth.
    """
    return max(abs(x), 1e-3 * min(typical, 1.0))


def current_sizes(x: Vector, typical: Vector) -> Vector:
    """Return each variable's size."""
    return list(map(variable_size, x, typical))


def relative_length(s: Vector, x: Vector, typical: Vector) -> float:
    """Return the largest change that s makes in a variable, relative to its size."""
    longest = 0.0
    for s_i, size in zip(s, current_sizes(x, typical), strict=True):
        change = divide(abs(s_i), size)
        if not change <= longest:
            longest = change
    return longest


def levelled(sizes: Vector) -> Vector:
    """Move each size towards the median by up to ALIKE.

    Small differences are chance more often than units, and would only spoil the
    conditioning. Bisection on a logarithmic scale finds the median well enough.
    """
    low, median = min(sizes), max(sizes)
    for _ in range(16):
        middle = math.sqrt(low) * math.sqrt(median)
        if 2 * len([size for size in sizes if size <= middle]) > len(sizes):
            median = middle
        else:
            low = middle
    return [clip(median, size / ALIKE, size * ALIKE) for size in sizes]


def steepest_diagonal(g: Vector, weights: Vector, sizes: Vector, length: float) -> Vector:
    """Return c weights**2, with c such that the step -Hg has this relative length."""
    steepest = 0.0
    for g_i, weight, size in zip(g, weights, sizes, strict=True):
        change = (abs(g_i) * weight) * divide(weight, size)
        if change > steepest:
            steepest = change
    c = length / steepest if steepest > 0.0 else 1.0
    return [(c * weight) * weight for weight in weights]


def probe_directions(at: Point, typical: Vector, steepest: Vector, length: float) -> list[Vector]:
    """Return downhill steps of this relative length that owe nothing to H.

    The first is the steepest descent in the variables' units. Up to three more each move
    one variable, whose slope has come down least from the steepest that it has been: H
    may never have learnt that variable's size.
    """
    sizes = current_sizes(at.x, typical)
    diagonal = steepest_diagonal(at.g, sizes, sizes, length)
    directions = [[-(h * g_i) for h, g_i in zip(diagonal, at.g, strict=True)]]
    left = [divide(abs(g_i), top) for g_i, top in zip(at.g, steepest, strict=True)]
    suspects = [i for i, share in enumerate(left) if share > 1e-4]
    for i in sorted(suspects, key=lambda i: -left[i])[:3]:
        s = [0.0] * len(sizes)
        s[i] = -math.copysign(length * max(sizes[i], 1.0), at.g[i])
        directions.append(s)
    return directions


def cubic_factor(old: Point, new: Point, d: Vector, b: float, eta: float) -> float:
    """Return the factor on y that makes y'd the curvature at the step's end.

    y'd = b is the mean curvature over the step. The cubic through both values and both
    slopes gives the curvature at the new point, if F fell by well over its rounding.
    """
    fall = old.f - new.f
    if not (b > 0.0 and fall > math.sqrt(eta) * abs(new.f)):
        return 1.0
    return clip(((6.0 * fall + 2.0 * dot(d, old.g)) + 4.0 * dot(d, new.g)) / b, 0.1, 10.0)
