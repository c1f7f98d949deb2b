"""The relative tests of convergence (fortran/modern_stopping.f)."""

from ..._base.options import Options
from .._parts.arithmetic import Vector
from .._parts.records import Point
from .._parts.stopping import LEAST_FTOL, LEAST_XTOL
from .scaling import current_sizes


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
