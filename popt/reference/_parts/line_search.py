"""Step 21 along a line, and the 1982 search (fortran/part_goldstein.f, part_interpolate.f).

A search proposes ``rho``, and `judge` takes F and the slope s'g there. The variants
for difference gradients ignore the slope.
"""

import math
from typing import NamedTuple

from .arithmetic import clip, divide, like, root
from .inferred import OWN, Inferred
from .records import Verdict


class Sample(NamedTuple):
    """F and its slope at one step length."""

    rho: float
    f: float
    slope: float


def parabola_divisor(near: Sample, far: Sample) -> float:
    """Return k > 0 if the parabola with near's slope has a minimum, 1 / k of the way to far."""
    return 2.0 * (1.0 - divide(far.f - near.f, near.slope * (far.rho - near.rho)))


def slopes_divisor(near: Sample, far: Sample) -> float:
    """Do likewise for the cubic, or failing that for the parabola with both slopes."""
    a = divide(far.f - near.f, near.slope * (far.rho - near.rho))
    b = divide(far.slope, near.slope)
    c, d = (b - 2.0 * a) + 1.0, (b - 3.0 * a) + 2.0
    square = d * d - 3.0 * c
    divisor = d + root(square) if square >= 0.0 else 0.0
    return divisor if divisor > 0.0 else 1.0 - b


def cubic_divisor(near: Sample, far: Sample) -> float:
    """Return the divisor from both slopes, or failing that from one."""
    divisor = slopes_divisor(near, far)
    return divisor if divisor > 0.0 else parabola_divisor(near, far)


def minimizer(near: Sample, far: Sample, divisor: float) -> float:
    """Return the step length that a divisor stands for, or 0 if there is none."""
    return near.rho + (far.rho - near.rho) / divisor if divisor > 0.0 else 0.0


class LineSearch:
    """What the searches share: ``lo`` is too short, and ``hi``, once found, too long."""

    limit: int
    must_move = False  # Whether a step too short to change x ends the search.

    def __init__(self, f1: float, slope: float, rho: float) -> None:
        self.origin = self.lo = self.previous = Sample(0.0, f1, slope)
        self.hi: Sample | None = None
        self.rho, self.f = like(f1, rho), f1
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

    def __init__(self, f1: float, slope: float, rho: float, rules: Inferred = OWN) -> None:
        super().__init__(f1, slope, rho)
        self.rules = rules

    def decide(self, trial: Sample) -> Verdict:
        near = self.lo
        if not self.falls(trial, 0.01):
            self.hi = trial
        elif not trial.f - self.origin.f < 0.99 * self.linear(trial.rho) or self.cornered(trial):
            return Verdict.ACCEPT
        else:
            if trial.slope > 0.0:  # Too short by the left inequality, yet past a minimum.
                self.hi = trial
            else:
                self.lo = trial
            if self.rules.closes_at_once and self.cornered(trial):
                return Verdict.ACCEPT
        self.rho = self.safeguarded(self.guess(near, trial))
        self.previous = trial
        return Verdict.RETRY

    def safeguarded(self, guess: float) -> float:
        """Return the next step length, given a model's minimizer or 0."""
        rules, rho = self.rules, self.rho
        if self.hi is None:
            if not guess > rho:
                return rules.usual_growth * rho
            if rules.most_growth < math.inf:
                guess = min(guess, rules.most_growth * rho)
            return max(guess, rules.least_growth * rho)
        lo, width = self.lo.rho, self.hi.rho - self.lo.rho
        if not is_finite(self.hi):
            guess = lo + 0.1 * width
        elif not guess > 0.0:
            guess = lo + 0.5 * width
        return clip(guess, lo + rules.lowest_share * width, lo + rules.highest_share * width)

    def cornered(self, trial: Sample) -> bool:
        """Tell whether the search has found the line's minimum, which waives the left test."""
        closed = self.hi is not None and self.hi.rho - self.lo.rho <= 0.01 * self.hi.rho
        return closed or abs(trial.slope) <= -0.01 * self.origin.slope

    def guess(self, near: Sample, trial: Sample) -> float:
        """Return the cubic's minimizer, or 0. ``near`` was ``lo`` before this trial."""
        if self.hi is None:
            divisor = cubic_divisor if self.rules.extrapolates_values else slopes_divisor
            return minimizer(near, trial, divisor(near, trial))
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


def first_trial(f: float, slope: float, f_lower: float | None) -> float:
    """Return the paper's first step length. Chosen: without a lower bound it is 1."""
    return 1.0 if f_lower is None else min(1.0, 4.0 * (f_lower - f) / slope)
