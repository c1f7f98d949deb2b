"""The meaning of a search that fails, from its trials (fortran/part_diagnosis.f)."""

import itertools
import math

from ..._base.engine import Attempt, Exit
from ..._base.options import EPS
from .arithmetic import Vector, cube_root, divide


def noise_level(f: float, eta: float) -> float:
    """Return the change in F that cancellation inside the objective could hide."""
    third = cube_root(eta)
    return (third * third) * abs(f)


def relative_length(s: Vector, x: Vector, x_size: float) -> float:
    """Return the largest relative change that s makes in a variable, of a start of this size."""
    longest, floor = 0.0, 1e-3 * min(x_size, 1.0)
    for s_i, x_i in zip(s, x, strict=True):
        change = divide(abs(s_i), max(abs(x_i), floor))
        if not change <= longest:
            longest = change
    return longest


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
    trials: list[Attempt],
    f1: float,
    f0: float,
    noise: float,
    length: float,
    first: bool,
    estimated: bool,
) -> Exit:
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
