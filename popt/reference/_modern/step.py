"""The step: Steps 20 and 21 (fortran/modern_step.f)."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..._base.engine import Exit
from .._parts import diagnosis
from .._parts.arithmetic import Vector, dot, minus
from .._parts.forms import InverseForm
from .._parts.line_search import Goldstein, GoldsteinOnValues, LineSearch, first_trial
from .._parts.records import Asking, Point, Restart, Stop
from .._parts.search import Found, TrustRegion, along_line
from .box import Box
from .projected import along_path
from .stall import stall
from .verdict import is_near
from .wolfe import Wolfe, WolfeOnValues

if TYPE_CHECKING:
    from .driver import Run

# One iteration may learn from this many trials that overshoot.
MAX_LESSONS = 5


@dataclass
class State:
    """What the step keeps."""

    lessons: int = 0  # How many trials this iteration has learnt from.
    off_line: bool = False  # The last step d was no multiple of s.
    gd: Vector = field(default_factory=list)  # Its image Gd.
    region: TrustRegion = field(default_factory=TrustRegion)


def take_step(run: Run) -> Asking[None]:
    """Steps 20 and 21, and what to do when no step can be taken."""
    run.step.lessons, run.stall.measured, run.stall.checks = 0, False, 0
    while True:
        if run.box:
            choose_active_set(run, run.box)
        near, failure = is_near(run), None
        if not (near or run.descends()):
            run.restart(20)
            continue
        if run.stall.checked or not near:
            found = yield from search(run, near)
            if isinstance(found, Found):
                return (yield from accept(run, found, near))
            if found is None:
                continue
            if not run.options.relative:
                return run.count_failure(found, run.metric.fresh)
            if found is Exit.UNBOUNDED:
                raise Stop(found)
            if near and (run.stall.measured or not run.adapts or not run.notes.trials):
                raise Stop(Exit.ROUNDING)
            failure = found
        if (yield from stall(run, failure)):
            return


def choose_active_set(run: Run, box: Box) -> None:
    """Free the variables that promise a fair share of the gain, and hold the blocked."""
    share = -(0.25 * dot(run.metric.s, run.at.g))
    changed = box.release(run.at, run.metric.diagonal, max(share, 0.0), -1.0, 0.0)
    settle(run, box, changed)
    # A variable about to meet its bound would bend the path, so it gets a step of its own.
    x, s = run.at.x, run.metric.s
    close = [i for i, x_i in enumerate(x) if not box.held[i] and box.outside(i, x_i + 0.5 * s[i])]
    if close and not (run.metric.fresh or run.stall.checked):
        run.metric.fix(close)
        settle(run, box, run.at)


def settle(run: Run, box: Box, changed: Point | None) -> None:
    """Aim again after any change, and hold variables until s stays in the box."""
    while changed := changed or box.hold(run.at, run.metric.s, run.metric):
        run.at, changed = changed, None
        run.metric.aim(run.at.g, run.notes)


def search(run: Run, near: bool) -> Asking[Found | Exit | None]:
    """Step 21. Return a better point, why there is none, or None if H has changed."""
    run.notes.steps.append(21)
    options, at, s = run.options, run.at, run.metric.s
    trials = run.notes.trials = []
    slope = dot(s, at.g)
    if not -math.inf < slope < 0.0:
        found = None
    elif options.search == "dogleg" and isinstance(run.form, InverseForm):
        found = yield from run.step.region.search(
            run.evaluate, at, s, run.form, options.f_lower, trials
        )
    else:
        search = line_search(run, slope, near)
        if run.box and isinstance(search, Wolfe):
            found = yield from along_path(run.evaluate, run.box, at, s, search, trials)
        else:
            found = yield from along_line(run.evaluate, at, s, search, trials)
        if found and isinstance(search, Wolfe) and search.lesson:
            learn(run, found)
            return None
    return found or run.diagnose(s, run.noise.eta)


def line_search(run: Run, slope: float, near: bool) -> LineSearch:
    """Return the search that suits the options."""
    f, options, noise = run.at.f, run.options, run.noise
    rho = first_trial(f, slope, options.f_lower)
    if options.search == "goldstein":
        return (Goldstein if options.has_gradient else GoldsteinOnValues)(
            f, slope, rho, run.inferred
        )
    if not options.has_gradient:
        return WolfeOnValues(f, slope, rho, 30.0 * noise.grain(f), run.outset.f)
    hidden = max(diagnosis.noise_level(f, noise.eta), 10.0 * noise.level)
    search = Wolfe(f, slope, rho, hidden, run.outset.f)
    search.may_learn = (
        options.scaling and not (near or run.metric.fresh) and run.step.lessons < MAX_LESSONS
    )
    return search


def learn(run: Run, trial: Found) -> None:
    """Update H from a trial that overshot, and aim again from the same point."""
    run.step.lessons += 1
    run.metric.lesson = True
    try:
        run.metric.revise(run.at, trial.point, trial.gd, run.noise.eta, run.notes)
    except Restart as restart:
        run.restart(restart.cause)
    run.metric.lesson = False


def accept(run: Run, found: Found, near: bool) -> Asking[None]:
    """Take the step that a search found."""
    run.count_step(near if run.options.relative else run.is_short(found.point.x))
    if run.adapts:
        run.adaptive.choose_kind(run.at, run.metric, near)
    run.stall.checked, run.step.off_line = near, False
    if run.box and found.rho > run.box.first_bend(run.at.x, run.metric.s):
        # Gd is unknown after a bend. Only the diagonal of G needs it, and takes its own.
        d, run.step.off_line = minus(found.point.x, run.at.x), True
        found = found._replace(gd=[a * b for a, b in zip(d, run.metric.diagonal, strict=True)])
    yield from run.move(found)
