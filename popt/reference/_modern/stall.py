"""The stall: after a failed search, or a claim of convergence (fortran/modern_stall.f).

Its remedies are tried in turn: central differences, measuring the noise, the check, a restart and
the check again. A fall in F beyond the tolerance makes them all available anew.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..._base.engine import PROBE, Exit
from .._parts.arithmetic import Vector, divide, dot, root, scaled
from .._parts.records import Asking, Stop
from . import leap, noise, verdict
from .check import Blurred, Check
from .differences import Kind
from .errors import AMPLE, LOST, MOST_SIZE
from .follow import Lower
from .noise import Trouble
from .parabola import Parabola, fit
from .plateau import seek_edges
from .probe import Troubled
from .sizer import Sizer

if TYPE_CHECKING:
    from .driver import Run

# Checks before the restart, and again after it.
MAX_CHECKS = 2
# Iterations that may pass with no fall in F. Supplied gradients are cheap, and get 2n more.
IDLE_GRADIENTS, IDLE_DIFFERENCES = 10, 5
# Trouble is news, and calls for measuring the noise, if it is this many times any before it.
NEWS = 10.0
# The noise is also sought on the scale of this share of F's height, since trouble may show only
# a small part of it, as on one tooth of a saw.
SURVEY = 1e-6
# A gradient is inexact, and not wrong, if it errs by less than this share of the first.
INEXACT = 3e-4
# If the error in F proves this many times larger than was thought, the differences were all noise.
ALL_NOISE = 1e6


@dataclass
class State:
    """Which remedies have been tried since F last fell, to ``mark``."""

    mark: float = math.inf
    idle: int = 0  # Iterations since then, or since the last remedy.
    due: bool = False  # The next remedy is due, whatever H expects.
    explored: float = 0.0  # The largest trouble at which the noise has been measured.
    checks: int = 0
    restarted: bool = False
    unexplained: bool = False  # A probe has met trouble, and no noise has explained it.
    sifted: float = 0.0  # As ``explored``, for the differences. A fall in F leaves it.

    def renew(self) -> None:
        """Make every remedy available."""
        self.idle, self.explored, self.checks = 0, 0.0, 0
        self.restarted = self.unexplained = False

    def is_news(self, size: float) -> bool:
        """Tell whether noise could yet be found to explain trouble of this size."""
        return size > NEWS * self.explored

    def is_idle(self, run: Run) -> bool:
        """Tell whether steps have stopped paying."""
        most = IDLE_GRADIENTS + 2 * len(run.at.x) if run.options.has_gradient else IDLE_DIFFERENCES
        return self.due or self.idle >= most


def note_progress(run: Run) -> None:
    """Begin an iteration."""
    state = run.stall
    state.idle += 1
    run.ruler.note(run.at.f, run.gradient() if run.options.has_gradient else [])
    if state.mark - run.at.f > run.errors.tolerance(run.at.f):
        if state.mark - run.at.f > LOST * run.verdict.passed:  # That refutes the check.
            run.verdict.passed = 0.0
        run.errors.note_fall(state.mark - run.at.f, run.at.f)
        state.mark, run.failure, run.verdict.rounding = run.at.f, None, 0.0
        state.renew()


def sift(run: Run) -> Asking[None]:
    """Measure the noise at once if the differences meet some, before H learns from it."""
    while run.adaptive.rough > NEWS * run.stall.sifted:
        run.stall.sifted = run.adaptive.rough
        if not (yield from measure_noise(run, run.adaptive.trouble())):
            run.aim_or_restart()


def stall(run: Run, trouble: Trouble | None) -> Asking[bool]:
    """Try remedies until one calls for a new step. Return whether x has moved."""
    state, errors = run.stall, run.errors
    # This remedy leaves the count of idle iterations, or it could be tried for ever.
    if not run.options.has_gradient and not (run.adapts and run.adaptive.kind is Kind.CENTRAL):
        yield from run.regrade()
        return False
    state.idle, state.due = 0, False
    while True:
        survey = SURVEY * errors.height(run.at.f)
        if errors.is_stale(run.at.f):
            t = root(divide(errors.level, abs(run.verdict.gain)))
            step = scaled(t if t < math.inf else 0.0, run.metric.s)
            if (yield from measure_noise(run, Trouble(step, errors.level))):
                return False
        elif trouble and state.is_news(trouble.size):
            if (yield from measure_noise(run, trouble)):
                return False
        elif state.checks < MAX_CHECKS:
            try:
                return (yield from check(run))
            except Troubled as troubled:
                trouble = troubled.trouble
                if state.is_news(trouble.size):  # The check has only paused for the noise.
                    state.checks -= 1
                else:
                    state.unexplained = True
                if NEWS * trouble.size < state.explored:  # A wide table can miss noise close to x.
                    state.explored = 0.0
                run.metric.aim(run.at.g, run.notes)
        elif state.is_news(survey) or errors.has_new_jump(run.at.f):
            if (yield from measure_noise(run, Trouble([0.0] * len(run.at.x), survey))):
                return False
        elif not state.restarted:
            yield from restart(run)
            return False
        else:
            yield from give_up(run, trouble)
            return False


def measure_noise(run: Run, trouble: Trouble) -> Asking[bool]:
    """Measure the noise. Return whether it has changed, after redoing what was sized for it.

    First F is taken afresh. A run stops at its luckiest value, which would then look like a kink.
    """
    state, errors, f = run.stall, run.errors, run.at.f
    state.explored = 0.0 if errors.is_stale(f) else max(state.explored, trouble.size)
    if math.isfinite(afresh := (yield from run.value(run.at.x))):
        errors.random |= abs(afresh - f) > noise.SCATTER * abs(f)
        f, run.at = afresh, run.at._replace(f=afresh)
    before = errors.grain(f)
    yield from noise.measure(run.value, run.at, trouble, run.metric.diagonal, errors, run.ruler)
    after = errors.grain(f)
    if not (after > 2.0 * before or before > 2.0 * after):
        return False
    state.explored, state.sifted, state.checks, run.failure = 0.0, 0.0, 0, None
    state.unexplained = False
    if run.options.has_gradient:
        run.aim_or_restart()
        return True
    if run.metric.fresh:  # Its units came from the old differences.
        run.restart_cause = 21
    # If those were all noise, then so is what H learnt from them.
    if after > ALL_NOISE * before:
        run.adaptive.straighten()
        run.ruler.forget()
        run.restart_cause = 21
    yield from run.regrade()
    return True


def restart(run: Run) -> Asking[None]:
    """Try a fresh H, in case the old one was beyond repair.

    At a wall a step comes before the check, since the steepest descent may lead along it.
    """
    run.stall.restarted, run.stall.checks, run.restart_cause = True, 0, PROBE
    run.stall.due, run.stall.unexplained = run.failure is not Exit.WALL, False
    if not run.errors.fall(run.at.f):  # Only F's own size is left to give the tolerance a scale.
        run.errors.relief = min(abs(run.at.f), 1.0) / MOST_SIZE
    if run.adapts:
        run.adaptive.straighten()
        yield from run.regrade()
    else:
        run.aim_or_restart()


def check(run: Run) -> Asking[bool]:
    """Make the check, and act on it. Return whether x has moved."""
    state = run.stall
    state.checks += 1
    tolerance = verdict.weigh_step(run)
    if not run.options.check:
        if 0.0 <= run.verdict.gain <= tolerance:
            run.verdict.note_pass(tolerance)
        run.aim_or_restart()
        return False
    run.notes.steps.append(PROBE)
    probes, blurred = Check(run, tolerance), False
    try:
        yield from probes.gather()
        tolerance = probes.tolerance
        if verdict.is_within(run, tolerance) or state.restarted:  # Then nothing else is left.
            y = probes.y if probes.went_far or probes.flat else []
            yield from seek_edges(run, y, probes.limit, tolerance)
        verdict.conclude(run, tolerance)
    except Lower as lower:
        if (yield from leap.is_real(run, lower.point)):
            state.checks -= 1  # The new point has had none.
            yield from run.move_aside(lower.point, abs(lower.t))
            return True
        run.aim_or_restart()
        return False
    except Troubled:  # A gain that earlier probes have shown is first worth a step.
        if state.checks >= MAX_CHECKS or not probes.most > AMPLE * probes.tolerance:
            raise
    except Blurred:
        blurred = True
    # Noise in differences along the variables can also keep a check from settling.
    unsettling = run.adapts and probes.noisy and not (run.verdict.passed or run.adaptive.turned)
    if run.may_turn and (blurred or unsettling):  # The check is then made anew.
        run.adaptive.turned, state.checks = True, state.checks - 1
        yield from run.regrade()
        return False
    run.aim_or_restart()
    return False


def is_inexact(run: Run, p: Vector, found: Parabola, miss: float) -> bool:
    """Tell whether a supplied slope with this miss over a parabola's step is only inexact.

    It is if the error is small beside the first gradient, however far x has grown since, or could
    lose only a few signals in F. That is as good as the caller's own differences of a noisy F.
    """
    if miss <= root(AMPLE * run.errors.signal(run.at.f)) * root(abs(found.bend)):
        return True
    own_size = run.ruler.longest_step(run.at.x, p, 1.0, boxed=False)
    own_size /= max(verdict.growth(run), 1.0)
    return miss * own_size <= (INEXACT * run.outset.f_size) * found.h


def give_up(run: Run, trouble: Trouble | None) -> Asking[None]:
    """Say why no remedy has helped, from a parabola through the last trouble, or else along s.

    A supplied gradient is judged at the parabola's last point, since x may be a kink on a bound.
    This returns if F is smooth and that gradient is at worst inexact, or if F only has a jump.
    Differences then take over.
    """
    at, errors, last = run.at, run.errors, run.at

    def value(x: Vector) -> Asking[float]:
        nonlocal last
        last = yield from run.ask(x)
        return last.f

    if verdict.has_run_away(run) or verdict.is_out_of_digits(run):
        raise Stop(verdict.runaway(run))
    if run.failure is Exit.WALL:
        raise Stop(Exit.WALL)
    if run.adaptive.kinked:
        raise Stop(Exit.KINK)
    p = trouble.step if trouble else run.metric.s
    longest = run.ruler.longest_step(at.x, p, errors.reach(at.f))
    sizer = Sizer.for_signal(1.0, run.ruler.shortest_step(at.x, p), longest, errors, at)
    found = yield from fit(value, at, p, sizer, errors, run.box, True)
    miss = abs(found.last_slope() - found.h * dot(p, last.g)) if run.options.has_gradient else 0.0
    if found.rough:  # On a plateau, a jump may be the only stair of F's rounding that is in sight.
        if found.kinked or not run.options.has_gradient:
            raise Stop(Exit.KINK)
    elif not miss > LOST * errors.grain(at.f):
        if not run.options.has_gradient or found.creased:
            raise Stop(Exit.KINK if run.stall.unexplained else Exit.UNSETTLED)
    elif not is_inexact(run, p, found, miss):
        # Cut short enough, a kink fits a parabola too, but not its slope.
        raise Stop(Exit.KINK if found.creased else Exit.SEARCH)
    run.stall.renew()
    run.failure = None
    yield from run.regrade()
