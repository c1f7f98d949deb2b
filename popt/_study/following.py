"""Following a trace from its start, to find the workings of each iteration."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator

import numpy as np

from .._base.engine import PROBE, Array
from .._tracing.records import Iteration, Trace
from ..reference._parts import dogleg
from .recomputing import Recomputation
from .replaying import Replay
from .workings import LARGEST_H, Workings

# After this many iterations only the recorded values are given, so that any length is quick.
MOST_RECOMPUTED = 20_000


def follow(trace: Trace, iterations: Iterable[Iteration]) -> Iterator[Workings]:
    """Yield each iteration's workings: replayed if they can be, and else recomputed."""
    replay, recomputation, last = Replay(trace), Recomputation(trace), None
    for now in iterations:
        before = last.now if last else now
        steps = now.steps or (() if last else (1,))
        h = now.h if now.x.size <= LARGEST_H else None
        work = Workings(before, now, steps, now.restarts, now.rho, h=h)
        # A value that a damaged or singular H leaves undefined is simply not shown.
        with np.errstate(all="ignore"):
            with contextlib.suppress(np.linalg.LinAlgError, ArithmeticError):
                if not replay.follows(work) and last and now.k <= MOST_RECOMPUTED:
                    recomputation.fill(work, last)
            with contextlib.suppress(np.linalg.LinAlgError, ArithmeticError):
                if last:
                    if trace.options["method"] == "davidon1975":
                        work.h, work.next_h = _davidons_h(work, last, trace), work.h
                    _add_secant(work, last)
                    _add_direction(work, trace)
                    _add_radius(work, last)
        yield work
        last = work


def _davidons_h(work: Workings, last: Workings, trace: Trace) -> Array | None:
    if 4 in work.steps:
        return np.eye(trace.x0.size) if trace.x0.size <= LARGEST_H else None
    return last.next_h if last.now.k else trace.hess_inv0


def _add_secant(work: Workings, last: Workings) -> None:
    """Give d and y, which every trace holds, to an update that has no other values."""
    if work.steps[2:3] in ((6,), (18,)) and 2 not in work.values:
        y = work.now.scalars.get("y_scale", 1.0) * (last.now.g - last.before.g)
        work.values[2] = {"d": last.now.x - last.before.x, "y": y}


def _add_direction(work: Workings, trace: Trace) -> None:
    before, now, options = work.before, work.now, trace.options
    d = now.x - before.x
    straight = options["search"] != "dogleg" and PROBE not in work.steps[-2:]
    if trace.bounds is not None:  # A step that reaches a bound may have bent there.
        straight &= not ((now.x[:, None] == trace.bounds).any(axis=1) & (d != 0.0)).any()
    # The modern rules may change g or H after the record's own, so trust the step itself.
    if straight and work.rho > 0.0 and (work.h is None or options["relative"]):
        work.s = d / work.rho
    elif work.h is not None and trace.bounds is None:
        work.s = -work.h @ before.g
    if work.s is not None and math.isnan(work.slope):
        work.slope = float(work.s @ before.g)
    elif math.isnan(work.slope) and work.rho > 0.0:
        work.slope = float(d @ before.g) / work.rho
    if work.s is not None and math.isnan(work.rho):
        work.rho = math.hypot(*d) / math.hypot(*work.s)


def _add_radius(work: Workings, last: Workings) -> None:
    """Find the trust region's radius, which a step on its boundary shows and others inherit."""
    trials = work.now.trials
    if not (trials and trials[0].leg and work.s is not None):
        return
    if trials[0].leg > 1 or 4 in work.steps:
        work.radius = trials[0].rho * math.hypot(*work.s)
    elif last.h is not None and last.now.trials:
        d = last.now.x - last.before.x
        length, linear = math.hypot(*d), float(d @ last.before.g)
        model = linear + 0.5 * float(d @ np.linalg.solve(last.h, d))
        radius = length if last.now.trials[-1].leg > 1 else last.radius
        work.radius = dogleg.next_radius(radius, length, last.now.f - last.before.f, linear, model)
