"""The stall: after a failed search, or a claim of convergence (fortran/modern_stall.f)."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..._base.engine import PROBE, Exit, Shape
from .._parts.arithmetic import Vector, divide, dot, root
from .._parts.records import Asking, Stop
from .._parts.search import Found
from .._parts.stopping import negligible_exit
from .check import Check
from .differences import Kind
from .noise import spacing_after
from .stopping import Distance, least_size
from .verdict import DOUBTFUL, how_far, last_word

if TYPE_CHECKING:
    from .driver import Run

# A stall may begin this many checks in one iteration.
MAX_CHECKS = 3


@dataclass
class State:
    """Which remedies have been tried."""

    measured: bool = False  # This iteration has measured the noise.
    checks: int = 0  # How many checks it has begun.
    checked: bool = False  # The check has passed, here or close by.


def stall(run: Run, failure: Exit | None) -> Asking[bool]:
    """Act on a failed search, or else on a claim of convergence. Return whether x moved.

    Try each remedy once: sharper differences, measuring the noise, the check, a restart.
    """
    run.adaptive.needs_central = True
    if run.adapts and run.adaptive.kind is Kind.FORWARD:
        yield from run.regrade()
        run.metric.aim(run.at.g, run.notes)
    elif not run.stall.measured and (spacing := noise_spacing(run, failure)):
        yield from measure_noise(run, spacing)
    elif not run.stall.checked and run.stall.checks < MAX_CHECKS:
        return (yield from check(run))
    elif run.last_restart == run.k:
        raise Stop(last_word(run, failure))
    else:
        run.restart(21)
    return False


def noise_spacing(run: Run, failure: Exit | None) -> float:
    """Return the step along s with which to measure the noise, or 0 if there is no need."""
    if failure and run.notes.trials:
        return spacing_after(run.notes.trials, run.at.f)
    spacing = root(divide(run.noise.level, -dot(run.metric.s, run.at.g)))
    return spacing if run.noise.is_stale(run.at.f) and spacing < math.inf else 0.0


def measure_noise(run: Run, spacing: float) -> Asking[None]:
    """Measure the noise, and redo whatever was sized for a very different one."""
    run.stall.measured, before = True, run.noise.grain(run.at.f)
    yield from run.noise.measure(run.value, run.at, run.metric.s, spacing, run.box)
    after = run.noise.grain(run.at.f)
    if after > 10.0 * before or before > 10.0 * after:
        run.stall.checked = False
        if run.adapts:
            # If the differences were all noise, then so is what H learnt from them.
            useless = after > 1e6 * before
            if useless:
                run.adaptive.forget()
            yield from run.regrade()
            if useless:
                return run.restart(21)
            run.metric.aim(run.at.g, run.notes)


def check(run: Run) -> Asking[bool]:
    """Measure the curvature, unless the options forbid it. Return whether x moved."""
    run.stall.checked, run.short_steps = True, 0
    run.stall.checks += 1
    if not run.options.check:
        return False
    run.notes.steps.append(PROBE)
    f, least, distance = run.at.f, least_size(run.outset), how_far(run)
    near = distance <= Distance.NEAR
    vanishing = distance is Distance.SHORT and run.verdict.gain >= 0.05 * abs(f)
    signal = run.noise.signal(f, run.outset.f)
    worth = max((1e4 * run.options.ftol) * abs(f), 30.0 * run.noise.grain(f))
    if run.box:
        run.at = run.box.release(run.at, run.metric.diagonal, 0.0, worth, 1e-8 * least) or run.at

    probes = Check(functools.partial(gradient_at, run), run.metric, run.at, signal, least, run.box)
    limit = min(2 * len(run.at.x) + 4, 30 + run.k // 2)
    found = yield from probes.run(run.evaluate, limit, worth)
    run.verdict.shape, run.verdict.directions = probes.shape, probes.directions
    if not found:
        return (yield from conclude_check(run, near, vanishing))
    if run.box:
        run.box.latest = probes.best_g
    yield from move_aside(run, found)
    return True


def move_aside(run: Run, found: Found) -> Asking[None]:
    """Move to the lower point that a check has found."""
    run.stall.checked, run.step.off_line = False, True
    run.adaptive.needs_central, run.adaptive.kind = False, Kind.CENTRAL
    # A stationary start shows nothing of how far F can fall.
    run.outset = run.outset._replace(f_size=max(run.outset.f_size, abs(found.point.f)))
    yield from run.move(found)


def conclude_check(run: Run, near: bool, vanishing: bool) -> Asking[bool]:
    """Act on a check that found no lower point. Return whether x moved after all.

    H had put the minimum ``near``, or had even put a ``vanishing`` F there.
    """
    f, verdict = run.at.f, run.verdict
    if verdict.shape is not Shape.POSITIVE and vanishing:
        raise Stop(negligible_exit(run.options))  # A singular minimum of 0 never settles.
    if verdict.shape in DOUBTFUL and verdict.doubted - f > 1e-9 * abs(f):
        # H may be too ill-conditioned to learn, so check again from a fresh one.
        verdict.doubted = f
        if near:
            verdict.claimed = f
        run.restart(PROBE)
        return (yield from check(run))
    run.metric.aim(run.at.g, run.notes)
    if run.adapts and verdict.shape is not Shape.POSITIVE and not run.stall.measured:
        yield from measure_noise(run, 1.0)
    return False


def gradient_at(run: Run, x: Vector) -> Asking[Vector]:
    """Return the gradient at a point near the iterate. It may not be finite."""
    point = yield from run.evaluate(x)
    if not math.isfinite(point.f):
        return [math.nan]
    if run.options.has_gradient:
        return point.g
    run.adaptive.kind = Kind.CORRECTED
    g = yield from run.differences(point._replace(g=run.at.g), probing=True)
    run.gradients += 1
    return g
