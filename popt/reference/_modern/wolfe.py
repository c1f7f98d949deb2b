"""The modern line searches (fortran/modern_wolfe.f)."""

import math

from .._parts.arithmetic import clip, divide, root
from .._parts.line_search import (
    LineSearch,
    Sample,
    cubic_divisor,
    is_finite,
    minimizer,
    parabola_divisor,
)
from .._parts.records import Verdict

# F must fall by this share of what its slope predicts, or a step could leap many periods of F, or
# far out on a plateau. After some trials the slope is suspect, and the usual share will do.
SUFFICIENT, STRICT_TRIALS = 0.03, 8
# The usual share of the predicted fall, which also serves past a bound.
USUAL_FALL = 1e-4
# A step is long enough once the slope has eased to this share.
FLATTENED = 0.9
# Where F cannot show a fall, the slope may turn upwards by this share. A parabola has then still
# fallen.
OVERSHOOT = 0.8
# A trial that was too short is stretched by a factor between these.
LEAST_STRETCH, MOST_STRETCH = 2.0, 100.0
# A guess stays between the first two shares of its bracket, so that the bracket shrinks. Until a
# trial has fallen, slopes may cut it to the third.
INSIDE, MOST_INSIDE, DEEPEST_CUT = 0.1, 0.9, 0.01
# A bracket is closed once its width is this share of the step.
CLOSED = 0.01
# A trial is on a parabola if the slopes account for F to this share of its bend.
PARABOLIC = 0.03
# Without slopes, a trial within this share of its parabola's minimum has nine tenths of the gain.
NEAR_ENOUGH = 0.3
# F is all but straight if a trial is only this share of the way to that minimum. Up to this many
# trials then seek the cliff.
STRAIGHT, CLIFF_TRIALS = 0.2, 15
# F has levelled off if a stretch by over the first factor cuts its mean slope to the second share.
LONG_STRETCH, LEVELLED = 3.0, 0.3
# A search gives up when its gain would be this share of the tolerance.
SLIGHTEST = 0.01
# A bound within this many times the trial is worth reaching. That includes a bound of 0 after a
# first step.
REACH_BOUND = 1.3


def extrapolated(near: Sample, trial: Sample) -> float:
    """Return the step after a trial that was too short. ``near`` is the sample before it."""
    guess, farthest = minimizer(near, trial, cubic_divisor(near, trial)), MOST_STRETCH * trial.rho
    return clip(guess, LEAST_STRETCH * trial.rho, farthest) if guess > trial.rho else farthest


class Wolfe(LineSearch):
    """The weak Wolfe conditions.

    Where the expected gain is within ``noise``, slopes decide in place of values, as in
    Hager and Zhang's approximate conditions, and F may rise by the noise but not above
    ``f0``.

    A first trial that overshoots on a parabola tells H as much as a step would. If it
    ``may_learn``, the search then ends there, and calls that trial a ``lesson``.
    """

    limit, must_move = 30, True

    def __init__(
        self, f1: float, slope: float, rho: float, noise: float, f0: float, least_gain: float
    ) -> None:
        super().__init__(f1, slope, rho)
        self.least_gain = least_gain
        self.noisy = -0.5 * self.linear(rho) <= noise
        self.hidden = noise
        self.ceiling = min(f1 + noise, f0)
        self.settling = False
        self.may_learn = self.lesson = False

    def decide(self, trial: Sample) -> Verdict:
        level = self.noisy and is_finite(trial) and trial.f <= self.ceiling
        low_enough = self.falls_enough(trial) or (
            level and trial.slope <= -OVERSHOOT * self.origin.slope
        )
        if low_enough and (self.settling or trial.slope >= FLATTENED * self.origin.slope):
            return Verdict.ACCEPT
        if self.settling:
            return Verdict.FAIL

        if self.may_learn and self.count == 1 and not low_enough and self.on_parabola(trial):
            self.lesson = True
            return Verdict.ACCEPT

        near = self.lo
        # A trial above the last has passed a minimum, and may be many periods of F away.
        if low_enough and trial.f <= near.f + self.hidden:
            self.lo = trial
        else:
            self.hi = trial
        if self.hi is None:
            self.rho = extrapolated(near, trial)
            return Verdict.RETRY
        return self.narrow(self.hi)

    def falls_enough(self, trial: Sample) -> bool:
        """Apply the first of the Wolfe conditions."""
        return self.falls(trial, SUFFICIENT if self.count <= STRICT_TRIALS else USUAL_FALL)

    def narrow(self, hi: Sample) -> Verdict:
        """Set the next step within the bracket."""
        if self.lo.rho == 0.0:
            return self.shorten(clip(self.share(hi), DEEPEST_CUT, MOST_INSIDE))
        # A bracket that closes without meeting the conditions holds a kink or a wall.
        width = hi.rho - self.lo.rho
        if width <= CLOSED * hi.rho or self.count >= self.limit - 1:
            self.rho, self.settling = self.lo.rho, True
            return Verdict.RETRY if self.lo.f < self.origin.f else Verdict.FAIL
        # A steep far end draws every guess towards lo, so go at least to the geometric mean.
        least = max(INSIDE, 1.0 / (1.0 + root(hi.rho / self.lo.rho)))
        share = clip(self.share(hi), least, MOST_INSIDE) if is_finite(hi) else 0.5
        self.rho = self.lo.rho + share * width
        return Verdict.RETRY

    def on_parabola(self, trial: Sample) -> bool:
        """Tell whether the two slopes account for the change in F."""
        mean = (0.5 * trial.rho) * (trial.slope + self.origin.slope)
        bend = trial.rho * (trial.slope - self.origin.slope)
        return is_finite(trial) and abs((trial.f - self.origin.f) - mean) <= PARABOLIC * bend

    def share(self, hi: Sample) -> float:
        """Return how far towards ``hi`` to go.

        The cubic overshoots where F rises steeply, so the parabola tempers it.
        """
        if not is_finite(hi):
            return INSIDE
        parabola = divide(1.0, parabola_divisor(self.lo, hi))
        cubic = divide(1.0, cubic_divisor(self.lo, hi)) if hi.slope > 0.0 else parabola
        share = 0.5 * (cubic + parabola) if cubic > parabola else cubic
        return INSIDE if parabola < DEEPEST_CUT and share > INSIDE else share

    def shorten(self, share: float) -> Verdict:
        """Cut the step, unless its gain would be too slight to matter."""
        self.rho *= share
        return Verdict.FAIL if -self.linear(self.rho) <= self.least_gain else Verdict.RETRY


class WolfeOnValues(Wolfe):
    """The modern search without slopes.

    A gradient costs n values, so one or two more for a better step are well spent.
    ``lo`` is the best trial so far.
    """

    def decide(self, trial: Sample) -> Verdict:
        if self.noisy and self.count == 1 and -math.inf < trial.f <= self.ceiling:
            return Verdict.ACCEPT  # F could not show the gain, so take it on trust.
        divisor = parabola_divisor(self.origin, trial)
        if self.falls_enough(trial) and trial.f < self.lo.f:
            near, self.lo = self.lo, trial
            if self.hi is not None and divisor <= STRAIGHT and self.count < CLIFF_TRIALS:
                self.rho = 0.5 * (self.rho + self.hi.rho)
                return Verdict.RETRY
            overshot = divisor > 1.0 and self.count > 1
            last = self.hi is not None or self.count >= self.limit
            if not last and self.has_levelled(near, trial):
                self.hi, self.rho = trial, root(near.rho * trial.rho)
                return Verdict.RETRY
            if last or overshot or abs(divisor - 1.0) <= NEAR_ENOUGH:
                return Verdict.ACCEPT
            self.rho /= clip(divisor, INSIDE, 2.0)
            return Verdict.RETRY
        if self.lo.rho > 0.0:
            self.rho, self.f = self.lo.rho, self.lo.f
            return Verdict.ACCEPT
        self.hi = trial
        return self.shorten(clip(divide(1.0, divisor), INSIDE, MOST_INSIDE))

    def has_levelled(self, near: Sample, far: Sample) -> bool:
        """Tell whether a long stretch gained so little that it may have jumped a minimum.

        A plateau beyond that minimum would show no way back, so a step between is tried.
        """
        before, since = self.origin.f - near.f, near.f - far.f
        levelled = since * near.rho < LEVELLED * (before * (far.rho - near.rho))
        return levelled and far.rho > LONG_STRETCH * near.rho
