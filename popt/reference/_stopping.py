"""Step 2, and the meaning of a search that fails (fortran/stopping.f)."""

import itertools
import math

from .._engine import Attempt, Exit
from .._options import EPS, Options
from ._arithmetic import Vector, cube_root, divide, norm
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


def met_wall(trial: Attempt) -> bool:
    """Tell whether F or g was not finite at a trial."""
    return not (math.isfinite(trial.f) and math.isfinite(trial.slope))


def kept_falling(trials: list[Attempt], f1: float) -> bool:
    """Tell whether a search used up its trials with every one of them too short."""
    return len(trials) >= 20 and all(
        not met_wall(trial) and trial.f - f1 < 1e-4 * trial.linear and trial.slope <= 0.0
        for trial in trials
    )


def grain(trials: list[Attempt], f1: float, f0: float, length: float) -> float:
    """Return the noise in F that a failed search has shown: the least change that it saw.

    Return 0 if that is large enough beside F to be a jump. A search that went down to
    minute steps shows the size of F too, even where F is near 0 by cancellation.
    """
    changes = [(abs(t.f - f1), t.rho) for t in trials if 0.0 < abs(t.f - f1) < math.inf]
    f_size = max(abs(f1), f0 - f1)
    if not changes:
        return EPS * f_size
    if trials[-1].rho * length <= 1e-7:
        f_size = max([f_size, *(change for change, rho in changes if rho * length <= 1.0)])
    least = min(change for change, _ in changes)
    return least if least <= 1e-6 * f_size else 0.0


def at_bottom(trials: list[Attempt], f1: float, noise: float) -> bool:
    """Tell whether values alone show a minimum along the line.

    They do if the rise in F sinks into the noise faster than the step shrinks. This
    excuses a slope that differences overstated, but not one that the caller gave.
    """
    return any(
        far.f - f1 > noise >= abs(near.f - f1)
        and (far.f - f1) * near.rho >= (2.0 * abs(near.f - f1)) * far.rho
        for far, near in itertools.pairwise(trials)
    )


def diagnose(
    trials: list[Attempt], f1: float, f0: float, noise: float, length: float, first: bool,
    estimated: bool,
) -> Exit:  # fmt: skip
    """Say why a search failed along a direction of this relative length.

    Each trial's parabola promises some gain, at some step. Rounding explains the failure
    if no promise exceeds the noise in F, or if every promised step is minute. ``first``
    is for the first search of a run, and ``estimated`` for a gradient from differences.
    """
    if kept_falling(trials, f1):
        return Exit.UNBOUNDED
    promise, reach, wall = 0.0, 0.0 if trials else 1.0, False
    for trial in trials:
        if met_wall(trial):
            wall = True
            continue
        change = trial.f - f1
        if change > noise:  # F rises before the wall, so the wall is not the obstacle.
            wall = False
        share = divide(-trial.linear, 2.0 * (change - trial.linear))
        if not 0.0 <= share < 1.0:
            share = 1.0
        if -0.5 * (share * trial.linear) > promise:
            promise = -0.5 * (share * trial.linear)
        if share * trial.rho > reach:
            reach = share * trial.rho
    if wall:
        return Exit.WALL
    if trials:  # A steep rise makes the parabolas modest, so the search must have gone that low.
        promise, reach = max(promise, -0.01 * trials[-1].linear), max(reach, 0.01 * trials[-1].rho)
    if reach * length <= (1e-10 if first else 1e-6):
        return Exit.ROUNDING
    if not trials:
        return Exit.SEARCH
    seen = grain(trials, f1, f0, length)
    level_by_values = estimated and seen > 0.0 and at_bottom(trials, f1, noise)
    hidden = promise <= noise or promise <= 100.0 * seen
    return Exit.ROUNDING if hidden or level_by_values else Exit.SEARCH
