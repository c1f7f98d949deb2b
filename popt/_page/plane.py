"""The geometry that the page draws: windows on the plane, the ellipse of H, and the dog-leg."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Final

import numpy as np

from .._base.engine import Array
from .._study.workings import Workings
from ..reference._parts import dogleg
from .landscape import Landscape

# Contours take a grid of this many points a side, for the whole path. The close-ups share a
# number of evaluations, within limits on their own grids.
_POINTS, _CLOSE_POINTS, _CLOSE_EVALUATIONS = 90, (14, 48), 80_000
# Within this ratio of width to height, both variables are drawn to one scale.
_ALIKE: Final = 8.0

Window = tuple[Array, Array]  # Its middle, and half of its width and height.


def windows(
    path: Array, works: Sequence[Workings], landscape: Landscape | None
) -> tuple[list[dict[str, Any]], list[int]]:
    """Return the window on the whole path, then close-ups, and which one each iteration uses."""
    low, high = path.min(axis=0), path.max(axis=0)
    size = high - low
    if not size.min() * _ALIKE > size.max():
        size = np.where(size > 0.0, size, size.max() or 1.0)
    else:
        size[:] = size.max()
    whole = (low + high) / 2, 0.62 * np.maximum(size, 1e-13 * np.abs(high))
    found, chosen = _close_ups(whole, works)
    close_points = int(np.clip(math.sqrt(_CLOSE_EVALUATIONS / len(found)), *_CLOSE_POINTS))
    drawn = []
    for index, (middle, half) in enumerate(found):
        low, high = middle - half, middle + half
        points = close_points if index else _POINTS
        lines = landscape.contours(low, high, points) if landscape else []
        drawn.append({"low": low, "high": high, "contours": lines})
    return drawn, chosen


def _close_ups(whole: Window, works: Sequence[Workings]) -> tuple[list[Window], list[int]]:
    """Give each step a window four times its size, unless the last one still shows it well."""
    found, chosen, shape = [whole], [], whole[1]
    for work in works:
        ends = np.array([work.before.x, work.now.x])
        # In units of the whole window. Doubles cannot fill a window much smaller than this.
        length = (np.maximum(np.abs(ends[1] - ends[0]), 1e-14 * np.abs(ends)) / shape).max()
        if not (work.now.k and 0.0 < length < 0.5):
            chosen.append(0)
            continue
        middle, half = found[-1]
        if (np.abs(ends - middle) > 0.8 * half).any() or 6.0 * length * shape[0] < half[0]:
            found.append((ends[1], 2.0 * length * shape))
        chosen.append(len(found) - 1)
    return found, chosen


def ellipse(work: Workings) -> dict[str, Any] | None:
    """Return the centre and two conjugate radii of the ellipse of H through x1.

    It is the contour of the quadratic model, shrunk by rho towards x1. So a line search puts its
    centre at the new point.
    """
    step = work.now.x - work.before.x
    if work.s is not None and work.now.trials and work.now.trials[-1].leg and work.rho > 0.0:
        step = work.rho * work.s
    if work.h is None or not (step.any() and np.isfinite(work.h).all()):
        return None
    try:
        half = np.linalg.cholesky(work.h)
        radii = half.T * math.hypot(*np.linalg.solve(half, step))
    except np.linalg.LinAlgError:
        return None
    return {"centre": work.before.x + step, "radii": radii} if np.isfinite(radii).all() else None


def dog_leg(work: Workings) -> dict[str, Any] | None:
    """Return the dog-leg and its trials in the plane of -g and s, with -g along the first axis."""
    g, s, trials = work.before.g, work.s, work.now.trials
    if s is None or work.h is None or not (trials and trials[0].leg):
        return None
    try:
        cauchy = dogleg.cauchy_step(g.tolist(), np.linalg.solve(work.h, g).tolist())
    except np.linalg.LinAlgError:
        return None
    newton, g_norm = math.hypot(*s), math.hypot(*g)
    if not (0.0 < cauchy.length < math.inf and 0.0 < newton < math.inf and work.slope < 0.0):
        return None
    along = -work.slope / g_norm
    tip = np.array([along, math.hypot(*(s + along * g / g_norm))])
    legs = [
        dogleg.double_dogleg(trial.rho * newton, newton, work.slope, cauchy)
        if trial.leg > 1
        else dogleg.Leg(1, 1.0, 0.0)
        for trial in trials
    ]
    return {
        "cauchy": [cauchy.length, 0.0],
        "bend": (0.2 + 0.8 * cauchy.length / along) * tip,
        "newton": tip,
        "radius": work.radius,
        "inside": trials[0].leg == 1,
        "trials": [leg.of_s * tip + [leg.of_g * g_norm, 0.0] for leg in legs],
    }
