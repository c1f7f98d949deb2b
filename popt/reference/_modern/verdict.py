"""The verdict: whether the run is over, and why (fortran/modern_verdict.f).

A run succeeds when the check has measured the gain that is left, and that is within the tolerance.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..._base.engine import Exit, Shape
from ..._base.options import EPS
from .._parts.arithmetic import Vector, divide, dot
from .._parts.records import Stop
from .._parts.stopping import LEAST_XTOL, RUNAWAY, negligible_exit
from .errors import BLINDING, F_PER_XTOL, VISIBLE

if TYPE_CHECKING:
    from .driver import Run

# It is time for the check when H puts the gain within this share of the tolerance. H is seldom
# wrong by more, so the check seldom has to be made twice.
CLAIM = 0.1
# After this many iterations, the course of a run says something about F.
LONG_RUN = 32
# A variable at 0 counts as this share of its unit, or of the start's size.
ZERO_SIZE = 1e-3
# A start that is off by this share of its size, or of 1, is an ordinary one.
RELIEF_STEP = 0.1
# F is on its way to 0 if H expects it to lose this share, as it does at a root of any order.
VANISHES = 0.05
# A last step is futile if it would gain only this share of the grain, or of what the caller allows.
FUTILE_GRAIN, FUTILE_ASKED = 0.03, 1e-4
# x is far out once it has grown this much.
FAR_OUT = 1e3
# Once x has grown this much, its rounding is all but the size of its start.
OUTGROWN = 1e12
# In single precision the first growth does that. Noise of the second share of F's height can then
# hide a fall as slow as a logarithm's.
SINGLE_OUTGROWN, SWAMPED = 1e6, 0.01
# A valley is too narrow for doubles if rounding x changes F by this share of its height, which is
# close to the default tolerance.
CRAMPED = 1e-12
# F has not slowed if the last half or more of the run has made this share of its fall.
UNSLOWED = 0.3
# F is levelling off if doubling any variable would add under this share to its fall.
LEVELLING = 1e-3


@dataclass
class State:
    """The evidence for a verdict."""

    gain: float = 0.0  # The fall in F that is left, by H or by the check.
    shape: Shape = Shape.UNCHECKED  # What the last check made of the curvature.
    directions: int = 0  # How many directions it probed.
    bent: bool = False  # Some probe of the run has shown a curvature.
    rounding: float = 0.0  # The most that rounding x could change F on the lines probed.
    passed: float = 0.0  # The tolerance that it passed, while the run takes one last step.
    polished: bool = False  # That step has been taken.
    milestones: tuple[float, ...] = (0.0, 0.0, 0.0)  # F the last three times k was a power of 2.

    def note_pass(self, tolerance: float) -> None:
        """Record that the gain is within the tolerance. A ``passed`` of 0 would mean none."""
        self.passed, self.polished = max(tolerance, 1e-300), False


def note_milestone(run: Run) -> None:
    """Keep F if k is a power of 2, or 0.

    A run that is creeping ever further is then due for the check, whose lead outwards is quicker.
    """
    if run.k & (run.k - 1) == 0:
        run.verdict.milestones = (*run.verdict.milestones[1:], run.at.f)
        run.stall.due |= run.at.f < 0.0 and growth(run) > FAR_OUT and is_falling(run)


def growth(run: Run) -> float:
    """Return the size of x, over that of the start."""
    return max(map(abs, run.at.x)) / max(run.outset.x_size, 1.0)


def weigh_step(run: Run) -> float:
    """Set the gain that H expects, and return the tolerance for it.

    A step that is too short to matter is within the tolerance, if the check bears it out.
    """
    gain = run.verdict.gain = -0.5 * dot(run.metric.s, run.at.g)
    tolerance = run.errors.tolerance(run.at.f)
    return max(tolerance, (2.0 / CLAIM) * gain) if is_short(run) else tolerance


def is_short(run: Run) -> bool:
    """Tell whether the step is within the rounding of x or, as F vanishes, within xtol.

    Sizes stop at 1 here, since a large x may only have a far origin. Beside a huge start any F
    seems to vanish, so a variable at 0 has a size only if the gain is slight beside 1 too.
    """
    f, gain, xtol = abs(run.at.f), run.verdict.gain, run.options.xtol
    vanishing = gain >= VANISHES * f and f <= (F_PER_XTOL * xtol) * abs(run.outset.f)
    least = ZERO_SIZE * min(run.outset.x_size, 1.0) if gain <= F_PER_XTOL * xtol else 0.0
    for s_i, x_i in zip(run.metric.s, run.at.x, strict=True):
        allowed = xtol * min(max(abs(x_i), least), 1.0) if vanishing else 0.0
        if not abs(s_i) <= max(allowed, LEAST_XTOL * abs(x_i)):
            return False
    return True


def is_near(run: Run) -> bool:
    """Tell whether it is time for the check. After one that passed, end the run when it is due."""
    verdict, errors, f = run.verdict, run.errors, run.at.f
    # Under noise, the gradient after the last step is worse evidence than the check was. Only a
    # real fall in F overrules that.
    if verdict.passed and verdict.polished and run.stall.idle and errors.is_imprecise():
        raise Stop(outcome(run))
    tolerance = weigh_step(run)
    if verdict.passed and 0.0 <= verdict.gain <= max(tolerance, verdict.passed):
        # With the H that the check has taught, one more step adds digits to x.
        futile = verdict.gain <= max(FUTILE_GRAIN * errors.grain(f), FUTILE_ASKED * errors.asked(f))
        if verdict.polished or futile:
            raise Stop(outcome(run))
        verdict.polished = True
        return False
    verdict.passed = 0.0
    # A supplied gradient can lead on, where F itself is lost in its noise.
    if run.options.has_gradient and not tolerance > errors.tolerance(f):
        tolerance = max(errors.asked(f), EPS * abs(f))
    return 0.0 <= verdict.gain <= CLAIM * tolerance or run.stall.is_idle(run)


def is_within(run: Run, tolerance: float) -> bool:
    """Tell whether a check has measured the gain, and found it within the tolerance."""
    measured = run.verdict.shape is not Shape.UNSETTLED and not run.adaptive.kinked
    return measured and run.verdict.gain <= tolerance


def conclude(run: Run, tolerance: float) -> None:
    """Apply the rule for success to what a check has found."""
    verdict = run.verdict
    if not is_within(run, tolerance):
        return
    if is_out_of_digits(run):
        raise Stop(runaway(run))
    if verdict.shape is Shape.POSITIVE:
        verdict.note_pass(tolerance)
    elif has_run_away(run) and is_sloping(run):  # Only rounding has made F seem flat so far out.
        raise Stop(runaway(run))
    elif is_adrift(run):
        raise Stop(Exit.UNSETTLED)
    elif not is_cramped(run):
        raise Stop(Exit.PRECISION if has_seen_nothing(run) else outcome(run))


def outcome(run: Run) -> Exit:
    """Return the kind of success, by the part of the tolerance that it rests on."""
    return Exit.ROUNDING if run.errors.is_noisy(run.at.f) else negligible_exit(run.options)


def runaway(run: Run) -> Exit:
    """Return how a runaway ends. F may be bounded if it has slowed, or is positive."""
    return Exit.UNBOUNDED if run.at.f < 0.0 and not has_slowed(run) else Exit.UNSETTLED


def is_at_root(run: Run, tolerance: float) -> bool:
    """Tell whether F is all but 0. An F that could fall further would not stop just there."""
    return 0.0 <= run.at.f <= min(tolerance, EPS)


def has_seen_nothing(run: Run) -> bool:
    """Tell whether there are differences, and they, the probes and the run saw only noise.

    In a box that is evidence all the same, since under noise the check looks as far as the bounds.
    """
    adaptive, most = run.adaptive, abs(run.errors.f0 - run.at.f)
    for g_i, curvature, h in zip(run.gradient(), adaptive.curvatures, adaptive.spans, strict=True):
        most = max(most, (abs(g_i) + abs(curvature) * h) * h)
    hidden = 0.0 if run.box else VISIBLE * run.errors.level
    return any(adaptive.spans) and not run.verdict.bent and most <= hidden


def has_run_away(run: Run) -> bool:
    """Tell whether F has fallen while x grew until its rounding is all but its start's size."""
    return growth(run) > OUTGROWN and run.at.f < run.outset.f


def has_slowed(run: Run) -> bool:
    """Tell whether a long run has gained less since its middle milestone than just before it."""
    older, old, _ = run.verdict.milestones
    return run.k >= LONG_RUN and old - run.at.f < older - old


def is_falling(run: Run) -> bool:
    """Tell whether the fall of a long run has not slowed, and x or F has gone far."""
    old, f, fall = run.verdict.milestones[1], run.at.f, run.outset.f - run.at.f
    far = run.k >= LONG_RUN and (growth(run) > FAR_OUT or fall > abs(run.outset.f))
    return far and old - f >= UNSLOWED * fall and not has_slowed(run)


def note_rounding(run: Run, d: Vector, bend: float) -> None:
    """From the bend over a step d, keep the most over a step as short as the rounding of x.

    Differences cannot follow a variable as it goes to 0, so for them it keeps its least size.
    """
    fastest, least = 0.0, 0.0 if run.options.has_gradient else ZERO_SIZE
    for i, x_i in enumerate(run.at.x):
        if d[i] != 0.0:
            fastest = max(fastest, divide(abs(d[i]), max(abs(x_i), least * run.ruler.unit(i))))
    share = divide(EPS, fastest)
    run.verdict.rounding = max(run.verdict.rounding, abs(bend) * (share * share))


def note_relief(run: Run, y: Vector, bend: float) -> None:
    """From a probe, keep the largest bend over a share of one variable's own size, up to 1.

    G[i, i] is at least y[i]**2 / d'y, whatever the units of the other variables.
    """
    for x_i, y_i in zip(run.at.x, y, strict=True):
        change = (RELIEF_STEP * min(abs(x_i), 1.0)) * y_i
        run.errors.relief = min(max(run.errors.relief, change * (change / bend)), 1.0)


def is_cramped(run: Run) -> bool:
    """Tell whether a long run, or a runaway, has come into a valley too narrow for doubles."""
    far = run.k >= LONG_RUN or has_run_away(run)
    return far and run.verdict.rounding > CRAMPED * run.errors.height(run.at.f)


def is_out_of_digits(run: Run) -> bool:
    """Tell whether F was falling ever further until then.

    Where the probes keep to the floor of such a valley, it shows as noise of F's own order. So
    does a wall, which is why x or F must also have gone far.
    """
    blind = is_cramped(run) or run.errors.level > BLINDING * run.errors.height(run.at.f)
    return blind and (is_falling(run) or has_run_away(run))


def is_adrift(run: Run) -> bool:
    """Tell whether F may seem flat only because x has outgrown single precision.

    Its rounding then shows as large noise, or as stairs that stop a fall that had not slowed.
    """
    swamped = run.errors.level > SWAMPED * run.errors.height(run.at.f)
    return growth(run) > SINGLE_OUTGROWN and (swamped or is_falling(run))


def is_sloping(run: Run) -> bool:
    """Tell whether F shows no sign of levelling off."""
    steepest = 0.0
    for g_i, x_i in zip(run.at.g, run.at.x, strict=True):
        steepest = max(steepest, abs(g_i * x_i))
    return steepest > LEVELLING * (run.outset.f - run.at.f)


def is_unbounded(run: Run) -> bool:
    """Tell whether a runaway by the paper's programs' test is one here too.

    The start may have been stationary, and shown nothing of F's size. Or F may be levelling off.
    But if both F and x have run away, no slope is needed: differences show none so far out.
    """
    fall = run.outset.f - run.at.f
    if growth(run) > RUNAWAY and fall > RUNAWAY * max(run.outset.f_size, 1.0):
        return True
    return max(fall, growth(run)) > RUNAWAY and is_sloping(run)
