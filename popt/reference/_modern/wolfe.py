"""The modern line searches (fortran/modern_wolfe.f)."""

import math

from .._parts.arithmetic import clip, divide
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
# far out on a plateau. After some trials the slope is suspect, and the usual 1e-4 will do.
SUFFICIENT, STRICT_TRIALS = 0.03, 8


def extrapolated(near: Sample, trial: Sample) -> float:
    """Return the step after a trial that was too short. ``near`` is the sample before it."""
    guess, farthest = minimizer(near, trial, cubic_divisor(near, trial)), 100.0 * trial.rho
    return clip(guess, 2.0 * trial.rho, farthest) if guess > trial.rho else farthest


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
        low_enough = self.falls_enough(trial) or (level and trial.slope <= -0.8 * self.origin.slope)
        if low_enough and (self.settling or trial.slope >= 0.9 * self.origin.slope):
            return Verdict.ACCEPT
        if self.settling:
            return Verdict.FAIL

        if self.may_learn and self.count == 1 and not low_enough and self.on_parabola(trial):
            self.lesson = True
            return Verdict.ACCEPT

        near = self.lo
        if low_enough:
            self.lo = trial
        else:
            self.hi = trial
        if self.hi is None:
            self.rho = extrapolated(near, trial)
            return Verdict.RETRY
        return self.narrow(self.hi)

    def falls_enough(self, trial: Sample) -> bool:
        """Apply the first of the Wolfe conditions."""
        return self.falls(trial, SUFFICIENT if self.count <= STRICT_TRIALS else 1e-4)

    def narrow(self, hi: Sample) -> Verdict:
        """Set the next step within the bracket."""
        if self.lo.rho == 0.0:
            return self.shorten(clip(self.share(hi), 0.01, 0.9))
        # A bracket that closes without meeting the conditions holds a kink or a wall.
        width = hi.rho - self.lo.rho
        if width <= 0.01 * hi.rho or self.count >= self.limit - 1:
            self.rho, self.settling = self.lo.rho, True
            return Verdict.RETRY if self.lo.f < self.origin.f else Verdict.FAIL
        # A steep far end draws every guess towards lo, so once one has fallen short, bisect.
        least = 0.5 if self.rho == self.lo.rho else 0.1
        share = clip(self.share(hi), least, 0.9) if is_finite(hi) else 0.5
        self.rho = self.lo.rho + share * width
        return Verdict.RETRY

    def on_parabola(self, trial: Sample) -> bool:
        """Tell whether the two slopes account for the change in F."""
        mean = (0.5 * trial.rho) * (trial.slope + self.origin.slope)
        bend = trial.rho * (trial.slope - self.origin.slope)
        return is_finite(trial) and abs((trial.f - self.origin.f) - mean) <= 0.03 * bend

    def share(self, hi: Sample) -> float:
        """Return how far towards ``hi`` to go.

        The cubic overshoots where F rises steeply, so the parabola tempers it.
        """
        if not is_finite(hi):
            return 0.1
        parabola = divide(1.0, parabola_divisor(self.lo, hi))
        cubic = divide(1.0, cubic_divisor(self.lo, hi)) if hi.slope > 0.0 else parabola
        share = 0.5 * (cubic + parabola) if cubic > parabola else cubic
        return 0.1 if parabola < 0.01 and share > 0.1 else share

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
            self.lo = trial
            if self.hi is not None and divisor <= 0.2 and self.count < 15:
                self.rho = 0.5 * (self.rho + self.hi.rho)  # F is all but linear, up to a cliff.
                return Verdict.RETRY
            overshot = divisor > 1.0 and self.count > 1
            last = self.hi is not None or self.count >= self.limit
            if last or overshot or abs(divisor - 1.0) <= 0.3:
                return Verdict.ACCEPT
            self.rho /= clip(divisor, 0.1, 2.0)
            return Verdict.RETRY
        if self.lo.rho > 0.0:
            self.rho, self.f = self.lo.rho, self.lo.f
            return Verdict.ACCEPT
        self.hi = trial
        return self.shorten(clip(divide(1.0, divisor), 0.1, 0.9))
