"""Step 21 along a line: the 1982 search and the modern one (fortran/goldstein.f, wolfe.f).

A search proposes ``rho``, and `judge` takes F and the slope s'g there. The variants
for difference gradients ignore the slope.
"""

import math
from typing import NamedTuple

from .._base.options import EPS
from ._arithmetic import clip, divide, root
from ._records import Verdict


class Sample(NamedTuple):
    """F and its slope at one step length."""

    rho: float
    f: float
    slope: float


def parabola_divisor(near: Sample, far: Sample) -> float:
    """Return k > 0 if the parabola with near's slope has a minimum, 1 / k of the way to far."""
    return 2.0 * (1.0 - divide(far.f - near.f, near.slope * (far.rho - near.rho)))


def cubic_divisor(near: Sample, far: Sample) -> float:
    """Do likewise for the cubic, or failing that for the parabola with both slopes."""
    a = divide(far.f - near.f, near.slope * (far.rho - near.rho))
    b = divide(far.slope, near.slope)
    c, d = (b - 2.0 * a) + 1.0, (b - 3.0 * a) + 2.0
    divisor = d + root(d * d - 3.0 * c)
    if not divisor > 0.0:
        divisor = 1.0 - b
    return divisor if divisor > 0.0 else parabola_divisor(near, far)


def minimizer(near: Sample, far: Sample, divisor: float) -> float:
    """Return the step length that a divisor stands for, or 0 if there is none."""
    return near.rho + (far.rho - near.rho) / divisor if divisor > 0.0 else 0.0


class LineSearch:
    """What the searches share: ``lo`` is too short, and ``hi``, once found, too long."""

    limit: int

    def __init__(self, f1: float, slope: float, rho: float) -> None:
        self.origin = self.lo = self.previous = Sample(0.0, f1, slope)
        self.hi: Sample | None = None
        self.rho, self.f = rho, f1
        self.count = 0

    def judge(self, f: float, slope: float) -> Verdict:
        """Accept the trial, give up, or set the next ``rho``."""
        self.count += 1
        self.f = f
        verdict = self.decide(Sample(self.rho, f, slope))
        return Verdict.FAIL if verdict is Verdict.RETRY and self.count >= self.limit else verdict

    def decide(self, trial: Sample) -> Verdict:
        """Do the work of `judge`."""
        raise NotImplementedError

    def falls(self, trial: Sample, share: float) -> bool:
        """Tell whether F fell by this share of what the first slope predicts."""
        return is_finite(trial) and trial.f - self.origin.f <= share * self.linear(trial.rho)

    def linear(self, rho: float) -> float:
        """Return the change in F that the first slope predicts."""
        return rho * self.origin.slope


def is_finite(sample: Sample) -> bool:
    """Tell whether F and the slope are both usable."""
    return math.isfinite(sample.f) and math.isfinite(sample.slope)


class Goldstein(LineSearch):
    """The paper's conditions, with safeguards inferred from its tables."""

    limit = 20
    least_growth, usual_growth, most_growth = 2.0, 4.0, 1e4
    lowest_share, highest_share = 0.01, 0.9

    def decide(self, trial: Sample) -> Verdict:
        near = self.lo
        if not self.falls(trial, 0.01):
            self.hi = trial
        elif not trial.f - self.origin.f < 0.99 * self.linear(trial.rho) or self.cornered(trial):
            return Verdict.ACCEPT
        elif trial.slope > 0.0:  # Too short by the left inequality, yet past a minimum.
            self.hi = trial
        else:
            self.lo = trial

        guess = self.guess(near, trial)
        self.previous = trial
        if self.hi is None:
            clipped = clip(guess, self.least_growth * self.rho, self.most_growth * self.rho)
            self.rho = clipped if guess > self.rho else self.usual_growth * self.rho
            return Verdict.RETRY
        lo, width = self.lo.rho, self.hi.rho - self.lo.rho
        if not is_finite(self.hi):
            guess = lo + 0.1 * width
        elif not guess > 0.0:
            guess = lo + 0.5 * width
        self.rho = clip(guess, lo + self.lowest_share * width, lo + self.highest_share * width)
        return Verdict.RETRY

    def cornered(self, trial: Sample) -> bool:
        """Tell whether the search has found the line's minimum, which waives the left test."""
        closed = self.hi is not None and self.hi.rho - self.lo.rho <= 0.01 * self.hi.rho
        return closed or abs(trial.slope) <= -0.01 * self.origin.slope

    def guess(self, near: Sample, trial: Sample) -> float:
        """Return the cubic's minimizer, or 0. ``near`` was ``lo`` before this trial."""
        if self.hi is None:
            return minimizer(near, trial, cubic_divisor(near, trial))
        if self.hi.slope < 0.0:  # F has risen and is falling again, so bisect.
            return 0.0
        return minimizer(self.lo, self.hi, cubic_divisor(self.lo, self.hi))


class GoldsteinOnValues(Goldstein):
    """The same conditions, interpolating values alone."""

    def cornered(self, trial: Sample) -> bool:
        return False

    def guess(self, near: Sample, trial: Sample) -> float:
        if self.count > 1:  # The parabola through the origin and the last two trials.
            chord = divide(trial.f - self.origin.f, trial.rho)
            earlier = divide(self.previous.f - self.origin.f, self.previous.rho)
            curvature = divide(chord - earlier, trial.rho - self.previous.rho)
            slope = chord - curvature * trial.rho
            if curvature > 0.0 and slope < 0.0:
                return -slope / (2.0 * curvature)
        far = self.hi or trial
        return minimizer(self.origin, far, parabola_divisor(self.origin, far))


class Wolfe(LineSearch):
    """The weak Wolfe conditions.

    Where the expected gain is within ``noise``, slopes decide in place of values, as in
    Hager and Zhang's approximate conditions, and F may rise by the noise but not above
    ``f0``. A ``brief`` search gives up rather than shorten its first step.
    """

    limit = 30

    def __init__(
        self, f1: float, slope: float, rho: float, noise: float, f0: float, brief: bool
    ) -> None:
        super().__init__(f1, slope, rho)
        self.noisy = -self.linear(rho) <= noise
        self.ceiling = min(f1 + noise, f0)
        self.brief = brief
        self.settling = False

    def decide(self, trial: Sample) -> Verdict:
        level = self.noisy and is_finite(trial) and trial.f <= self.ceiling
        low_enough = self.falls(trial, 1e-4) or (level and trial.slope <= -0.8 * self.origin.slope)
        if low_enough and (self.settling or trial.slope >= 0.9 * self.origin.slope):
            return Verdict.ACCEPT
        if self.settling:
            return Verdict.FAIL

        near = self.lo
        if low_enough:
            self.lo = trial
        else:
            self.hi = trial
        if self.hi is None:
            guess = minimizer(near, trial, cubic_divisor(near, trial))
            farthest = 100.0 * self.rho
            self.rho = clip(guess, 2.0 * self.rho, farthest) if guess > self.rho else farthest
            return Verdict.RETRY
        if self.lo.rho == 0.0:
            return self.shorten(clip(self.share(self.hi), 0.01, 0.9))

        # A bracket that closes without meeting the conditions holds a kink or a wall.
        width = self.hi.rho - self.lo.rho
        if width <= 0.01 * self.hi.rho or self.count >= self.limit - 1:
            self.rho, self.settling = self.lo.rho, True
            return Verdict.RETRY if self.lo.f < self.origin.f else Verdict.FAIL
        share = clip(self.share(self.hi), 0.1, 0.9) if is_finite(self.hi) else 0.5
        self.rho = self.lo.rho + share * width
        return Verdict.RETRY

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
        """Cut the step, unless F could not show the gain."""
        self.rho *= share
        hidden = -self.linear(self.rho) <= (0.01 * EPS) * abs(self.origin.f)
        return Verdict.FAIL if self.brief or hidden else Verdict.RETRY


class WolfeOnValues(Wolfe):
    """The modern search without slopes.

    A gradient costs n values, so one or two more for a better step are well spent.
    ``lo`` is the best trial so far.
    """

    def __init__(
        self, f1: float, slope: float, rho: float, noise: float, f0: float, brief: bool
    ) -> None:
        super().__init__(f1, slope, rho, noise, f0, brief)
        if self.noisy:  # Start where F can show a change.
            self.rho = clip(divide(noise, -slope), rho, 1e6 * rho)

    def decide(self, trial: Sample) -> Verdict:
        divisor = parabola_divisor(self.origin, trial)
        if self.falls(trial, 1e-4) and trial.f < self.lo.f:
            self.lo = trial
            overshot = divisor > 1.0 and self.count > 1
            if self.hi is not None or overshot or abs(divisor - 1.0) <= 0.3:
                return Verdict.ACCEPT
            self.rho /= clip(divisor, 0.01, 2.0)
            return Verdict.RETRY
        if self.lo.rho > 0.0:
            self.rho, self.f = self.lo.rho, self.lo.f
            return Verdict.ACCEPT
        self.hi = trial
        return self.shorten(clip(divide(1.0, divisor), 0.1, 0.9))
