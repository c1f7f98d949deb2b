"""The tests of Step 2 that need only the current point (fortran/part_stopping.f)."""

from typing import NamedTuple

from ..._base.engine import Exit
from ..._base.options import CLASSICAL, EPS, Options
from .arithmetic import Vector, dot, norm
from .records import Point

# Growth of x, or fall of F, by this factor means that there is no minimum.
RUNAWAY = 1e30
# Tolerances below these mean "as far as rounding allows".
LEAST_XTOL, LEAST_FTOL = 4.0 * EPS, 1e-6 * EPS


class Outset(NamedTuple):
    """F at the start, and the sizes of F and of x there."""

    f: float
    f_size: float
    x_size: float

    @classmethod
    def of(cls, at: Point) -> "Outset":
        """Measure a start."""
        reach = dot([abs(g_i) for g_i in at.g], [max(abs(x_i), 1.0) for x_i in at.x])
        return cls(at.f, abs(at.f) + reach, max(map(abs, at.x)) or 1.0)


def point_test(
    at: Point, outset: Outset, f_gap: float, options: Options, test_g: bool = True
) -> Exit | None:
    """Apply the paper's tests on g, and on F within ``f_gap`` of its lower bound.

    Chosen: a false lower bound ends the run too, and so does an F without one.
    """
    if options.f_lower is not None:
        above = at.f - options.f_lower
        if above < -1e-8 * max(abs(options.f_lower), outset.f - options.f_lower):
            return Exit.BELOW_BOUND
        if above <= f_gap:
            return Exit.BOUND
    # The first test holds where the squares in the norm underflow.
    if test_g and max(map(abs, at.g)) <= options.gtol and norm(at.g) <= options.gtol:
        no_tolerance = options.gtol == 0.0 and negligible_exit(options) is Exit.ROUNDING
        return Exit.ROUNDING if no_tolerance else Exit.GRADIENT
    far = max(map(abs, at.x)) > RUNAWAY * max(outset.x_size, 1.0)
    return Exit.UNBOUNDED if far or outset.f - at.f > RUNAWAY * outset.f_size else None


def step_length(d: Vector, options: Options) -> float:
    """Return a step's length for the paper's test.

    Inferred: the paper names no norm. Its classical columns need the largest element, and
    its own methods the Euclidean norm.
    """
    return max(map(abs, d)) if options.method in CLASSICAL else norm(d)


def step_measures(d: Vector, x: Vector, options: Options) -> list[tuple[float, float]]:
    """Return the lengths by which the step d to x is tested, each with its unit.

    The paper's tables need a relative test of each variable.
    """
    if options.reading == "tables":
        return [(abs(d_i), abs(x_i)) for d_i, x_i in zip(d, x, strict=True)]
    return [(step_length(d, options), 1.0)]


def is_short(d: Vector, x: Vector, options: Options) -> bool:
    """Tell whether the step d to x is short."""
    return all(length <= options.xtol * unit for length, unit in step_measures(d, x, options))


def negligible_exit(options: Options) -> Exit:
    """Return the exit for negligible steps."""
    asked = options.xtol >= LEAST_XTOL or options.ftol >= LEAST_FTOL
    return Exit.STEP if asked else Exit.ROUNDING
