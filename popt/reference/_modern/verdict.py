"""The verdict: whether the run is over, and why (fortran/modern_verdict.f)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..._base.engine import Exit, Shape
from .._parts.arithmetic import dot
from .._parts.records import Stop
from .._parts.stopping import negligible_exit
from .stopping import Distance, distance

if TYPE_CHECKING:
    from .driver import Run

# After the check, this many more steps may polish the answer.
MAX_POLISH = 6
DOUBTFUL = Shape.FLAT, Shape.UNSETTLED


@dataclass
class State:
    """The evidence for a verdict."""

    gain: float = 0.0  # The fall in F that H expects.
    milestones: tuple[float, ...] = (0.0, 0.0, 0.0)  # F the last three times k was a power of 2.
    shape: Shape = Shape.UNCHECKED  # What the last check made of the curvature.
    directions: int = 0  # How many directions it probed.
    doubted: float = math.inf  # F when a check last called for a fresh H.
    claimed: float = math.inf  # The same, if the old H had put the minimum near.


def note_milestone(run: Run) -> None:
    """Keep F if k is a power of 2, or 0."""
    if run.k & (run.k - 1) == 0:
        run.verdict.milestones = (*run.verdict.milestones[1:], run.at.f)


def how_far(run: Run) -> Distance:
    """Return how far H puts the minimum."""
    grain = run.noise.grain(run.at.f)
    return distance(run.metric.s, run.at, run.outset, grain, run.options)


def is_near(run: Run) -> bool:
    """Tell whether H puts the minimum close by. If the check agrees, that may be the end."""
    if not run.options.relative:
        return False
    at, s = run.at, run.metric.s
    away = how_far(run)
    run.verdict.gain = -0.5 * dot(s, at.g)
    if not run.stall.checked or away is Distance.FAR:
        return away <= Distance.NEAR
    if away is Distance.THERE or (run.short_steps and away is Distance.SHORT):
        raise Stop(Exit.ROUNDING if run.noise.known(at.f) else negligible_exit(run.options))
    if run.short_steps >= MAX_POLISH:
        raise Stop(Exit.ROUNDING)
    return True


def last_word(run: Run, failure: Exit | None) -> Exit:
    """Say why no remedy has helped. Rounding explains it only if little is left to gain."""
    f, gain = abs(run.at.f), run.verdict.gain
    vanished = max(f, gain) <= 1e-11 * abs(run.outset.f) and f <= 1e9 * gain
    slight = 0.0 <= gain <= max(1e-9 * f, 100.0 * run.noise.level)
    was_slight = run.verdict.claimed - run.at.f <= 1e-9 * f  # Until H was discarded.
    if failure in (None, Exit.ROUNDING):
        return Exit.ROUNDING if vanished or slight or was_slight else Exit.SEARCH
    return failure


def final_exit(run: Run, reason: Exit) -> Exit:
    """Let the gradient and the run's course overrule a verdict that the check left open."""
    (x, f, g), (older, old, _) = run.at, run.verdict.milestones
    claims = reason in (Exit.STEP, Exit.ROUNDING) and run.options.relative
    if reason in (Exit.SEARCH, Exit.WALL) or (claims and run.verdict.shape in DOUBTFUL):
        steepest = max(abs(g_i * x_i) for g_i, x_i in zip(g, x, strict=True))
        falling = run.k >= 32 and old - f >= older - old > 1e-6 * (run.outset.f - f)
        if falling and steepest >= 0.01 * (old - f):
            return Exit.UNBOUNDED  # F fell ever further, until x ran out of digits.
        unsettled = claims and run.verdict.shape is Shape.UNSETTLED
        if unsettled and 1e9 * run.verdict.gain < abs(f) < 100.0 * steepest:
            reason = Exit.SEARCH
    if claims and run.adaptive.jumps:
        reason = Exit.SEARCH
    return reason
