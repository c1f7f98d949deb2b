"""Arithmetic that gives the bits of the Fortran core (fortran/part_vectors.f).

Sums run in index order, since ``sum()`` compensates from Python 3.12 on. Python raises
where IEEE arithmetic returns inf or NaN, so `divide` and `root` stand in wherever the
operand is not known to be safe. A ``float`` here may also be a number of another
arithmetic (../_numbers), which brings its own operators.
"""

import math
from typing import Any, TypeAlias

from ..._base.options import EPS
from .._numbers.number import Number

Vector: TypeAlias = list[float]


def divide(a: float, b: float) -> float:
    """Return a / b as IEEE 754 defines it."""
    if b != 0.0 or isinstance(a, Number) or isinstance(b, Number):
        return a / b
    return a * math.copysign(math.inf, b)


def root(a: float) -> float:
    """Return the square root, or NaN for a negative number."""
    if type(a) is float:
        return math.sqrt(a) if a >= 0.0 else math.nan
    result: float = library(a).sqrt(a) if a >= 0.0 else math.nan
    return result


def library(a: object) -> Any:
    """Return what holds sqrt, exp, log, sin, cos, tan and pow for the arithmetic of a."""
    return type(a) if isinstance(a, Number) else math


def like(a: object, constant: float) -> float:
    """Return a constant in the arithmetic of a."""
    converted: float = type(a).of(constant) if isinstance(a, Number) else constant
    return converted


def spacing(a: object) -> float:
    """Return the precision that guards against rounding assume, in the arithmetic of a."""
    return a.eps if isinstance(a, Number) else EPS


def cube_root(a: float) -> float:
    """Return the cube root of a >= 0, by exact scaling into [1, 8) and six Newton steps."""
    if not 0.0 < a < math.inf:
        return a
    scale = 1.0
    while a >= 8.0:
        a, scale = a / 8.0, scale * 2.0
    while a < 1.0:
        a, scale = a * 8.0, scale / 2.0
    t = 1.5
    for _ in range(6):
        t = (2.0 * t + a / (t * t)) / 3.0
    return scale * t


def clip(t: float, lower: float, upper: float) -> float:
    """Return t moved into [lower, upper]. NaN goes to the lower end."""
    if not t >= lower:
        t = lower
    return upper if t > upper else t


def dot(a: Vector, b: Vector) -> float:
    """Return the inner product."""
    total = 0.0
    for a_i, b_i in zip(a, b, strict=True):
        total += a_i * b_i
    return total


def norm(a: Vector) -> float:
    """Return the Euclidean norm."""
    return root(dot(a, a))


def scaled(c: float, a: Vector) -> Vector:
    """Return c a."""
    return [c * a_i for a_i in a]


def combine(c: float, a: Vector, k: float, b: Vector) -> Vector:
    """Return c a + k b."""
    return [c * a_i + k * b_i for a_i, b_i in zip(a, b, strict=True)]


def plus(a: Vector, b: Vector) -> Vector:
    """Return a + b."""
    return [a_i + b_i for a_i, b_i in zip(a, b, strict=True)]


def minus(a: Vector, b: Vector) -> Vector:
    """Return a - b."""
    return [a_i - b_i for a_i, b_i in zip(a, b, strict=True)]


def all_finite(a: Vector) -> bool:
    """Tell whether no element is inf or NaN."""
    return all(math.isfinite(a_i) for a_i in a)
