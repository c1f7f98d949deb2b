"""The tests of convergence (fortran/stopping.f)."""

from .._base.engine import Exit
from .._base.options import EPS, Options
from ._arithmetic import Vector, cube_root, norm
from ._records import Point
from ._scaling import current_sizes

# Growth of x, or fall of F, by this factor means that there is no minimum.
RUNAWAY = 1e30
# Relative tolerances below these mean "as far as rounding allows".
LEAST_XTOL, LEAST_FTOL = 4.0 * EPS, 1e-6 * EPS


def noise_level(f: float, eta: float) -> float:
    """Return the change in F that cancellation inside the objective could hide."""
    third = cube_root(eta)
    return (third * third) * abs(f)


def point_test(
    at: Point, f0: float, f_scale: float, typical: Vector, options: Options
) -> Exit | None:
    """Apply the tests that need only the current point."""
    if options.f_lower is not None:
        above = at.f - options.f_lower
        if above < -1e-8 * max(abs(options.f_lower), f0 - options.f_lower):
            return Exit.BELOW_BOUND
        if above <= options.ftol * (abs(options.f_lower) if options.relative else 1.0):
            return Exit.BOUND
    # The first test holds where the squares in the norm underflow.
    if max(map(abs, at.g)) <= options.gtol and norm(at.g) <= options.gtol:
        no_tolerance = options.gtol == 0.0 and negligible_exit(options) is Exit.ROUNDING
        return Exit.ROUNDING if no_tolerance else Exit.GRADIENT
    far = any(abs(x) > RUNAWAY * max(t, 1.0) for x, t in zip(at.x, typical, strict=True))
    return Exit.UNBOUNDED if far or f0 - at.f > RUNAWAY * f_scale else None


def step_length(d: Vector, options: Options) -> float:
    """Return a step's length for the paper's test.

    The paper names no norm. Its classical columns need the largest element, and its
    own methods the Euclidean norm.
    """
    return max(map(abs, d)) if options.method in ("dfp", "bfgs", "hoshino") else norm(d)


def vanishing(gain: float, f: float, f0: float, options: Options) -> bool:
    """Tell whether F seems to be going to 0: it has fallen far, and a step promises the rest."""
    return gain >= 0.1 * abs(f) and abs(f) <= (1e-3 * options.xtol) * abs(f0)


def level(at: Point, f0: float, typical: Vector, options: Options) -> bool:
    """Tell whether the gradient is small beside F, in the variables' units.

    If not, short steps may only be settling into a narrow valley, and deserve patience.
    """
    steepest = max(
        abs(g) * size for g, size in zip(at.g, current_sizes(at.x, typical), strict=True)
    )
    return steepest <= 1e-4 * abs(at.f) or vanishing(options.xtol * steepest, at.f, f0, options)


def negligible(length: float, gain: float, f: float, f0: float, options: Options) -> bool:
    """Tell whether a step's relative length, or its predicted gain, is within tolerance.

    A short step that still gains may only mean that H is too small. It counts if the
    gain is slight, if F is vanishing, or if it is far below xtol.
    """
    if length <= max(1e-4 * options.xtol, LEAST_XTOL):
        return True
    if 0.0 < gain <= max(options.ftol, LEAST_FTOL) * abs(f):
        return True
    slight = gain <= (1e-3 * options.xtol) * abs(f)
    return length <= options.xtol and (slight or vanishing(gain, f, f0, options))


def negligible_exit(options: Options) -> Exit:
    """Return the exit for negligible steps."""
    asked = options.xtol >= LEAST_XTOL or options.ftol >= LEAST_FTOL
    return Exit.STEP if asked else Exit.ROUNDING
