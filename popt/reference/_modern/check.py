"""The check: evidence on the gain that is left (fortran/modern_check.f).

It solves Ap = r by conjugate gradients, where A is the true Hessian, seen through probes, and r
has no pattern. The residual cannot vanish until every direction of negative curvature, or of far
less than H expects, has come to light. H only preconditions, and learns each curvature as it is
measured, so that its gain can then be believed.

Where that system has no solution or costs too much, or F is not quadratic enough for H to learn, a
second stage solves Ap = g, and adds up the gains along its probes.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._base.engine import Shape
from .._parts.arithmetic import Vector, combine, divide, dot, norm, root, scaled
from .._parts.records import Asking
from .errors import AMPLE, SLIGHT_GAIN
from .follow import FAR, FAR_WORTH, far_error, follow, follow_bend
from .held import free_doubtful, lift_held
from .noise import irregular
from .plateau import cross_plateau
from .probe import NEARLY_AIM, Probe, by_gradient, by_values
from .sizer import LONG, Sizer
from .verdict import FAR_OUT, growth, is_at_root, note_relief, note_rounding

if TYPE_CHECKING:
    from .driver import Run

# The residual that ends the first stage. A hidden direction that lies along no axis escapes with
# about that probability. The second stage ends when its residual has fallen to the second share.
RESIDUAL, NEWTON_RESIDUAL = 0.001, 0.01
# Conjugate gradients need a quadratic F, so a stage ends after this many probes that are not.
# Under noise it takes the second number, since they may still find the way along a curved valley.
MAX_WARPS, NOISY_WARPS = 3, 5
# A stage may make this many probes beyond two rounds of n, which rounding can call for. Past the
# second number, it may cost only half as much as the run.
SPARE_PROBES, LEAST_PROBES = 4, 30
# A flat direction has emerged if its curvature is this far below what H expects, or the squares
# of the residual's elements have grown this much. A poor H alone seldom does either.
SOFTER, GROWN = 1e6, 1e3
# Far out, x first grows by this share.
OUTWARD_STEP = 1e-3
# The run goes on from there if F loses this share of its fall, since less may be only rounding.
OUTWARD_WORTH = 1e-6
# Differences see a curvature if their error is under this share of it.
MOST_BLUR = 0.3
# A slope is steep if, over a variable's size, it changes F by this many times the geometric mean
# of the tolerance and F's height. That mean is the most that a well-scaled F leaves.
STEEP = 1e3
# The bias of a difference can make a gain of about twice the tolerance, but not of this many times.
BEYOND_BIAS = 10.0
# The gradient's part in the first stage's r. It is less than any variable's own.
LEAN = 0.4


class Blurred(Exception):
    """Differences along the variables cannot see along a probe, so its evidence is void."""


def probe_limit(n: int, k: int) -> int:
    """Return how many probes a stage may make after k iterations."""
    return min(2 * n + SPARE_PROBES, LEAST_PROBES + k // 2)


class Check:
    """One check at the iterate. It leaves its findings in ``run.verdict``."""

    def __init__(self, run: Run, tolerance: float) -> None:
        self.run, self.tolerance, self.findings = run, tolerance, run.verdict
        # The units of a residual: the slopes that change F alike.
        if run.options.has_gradient:
            self.weights = [root(g) if 0.0 < g < math.inf else 1.0 for g in run.metric.diagonal]
        else:
            self.weights = [1.0 / h if h > 0.0 else 1.0 for h in run.adaptive.spans]
        self.limit = probe_limit(len(run.at.x), run.k)
        self.newton = self.flat = self.broken = self.went_far = self.void = False
        self.r: Vector = []
        self.y: Vector = []  # The change in the gradient over the last probe.
        self.count = self.warps = 0  # This stage's probes, and those that were warped.
        self.most = self.total = 0.0  # The largest gain along a probe, and this stage's sum.

    @property
    def noisy(self) -> bool:
        """Whether the error in F sets the tolerance."""
        return self.run.errors.is_noisy(self.run.at.f)

    def gather(self) -> Asking[None]:
        """Find the shape and the gain. Lower, Troubled or Blurred may be raised instead."""
        run, findings = self.run, self.findings
        # If the last check met no trouble, its step has chosen what to hold.
        is_chosen = run.stall.checks > 1 and not run.stall.unexplained
        findings.shape, findings.directions = Shape.UNSETTLED, 0
        if run.box and not is_chosen:
            free_doubtful(run, run.box)
        if not run.options.has_gradient:
            self.note_axes()
        if run.box and not is_chosen:
            yield from lift_held(run, run.box)
        if growth(run) > FAR_OUT:  # There a valley is too long for any probe. Try going on.
            worth = max(self.tolerance, OUTWARD_WORTH * (run.outset.f - run.at.f))
            yield from follow(run, run.at.x, OUTWARD_STEP, worth)

        solved = yield from self.solve(self.patternless(), RESIDUAL)
        if solved and not (self.flat or self.warps):  # H's own gain is weighed after this.
            if not self.may_have_missed(solved):
                findings.shape, findings.gain = Shape.POSITIVE, self.most
            return

        slopes = self.free_slopes()
        if not any(slopes) and self.may_have_missed(solved):  # A second stage would add nothing.
            return
        self.newton, self.broken, self.total = True, False, 0.0
        solved = yield from self.solve(slopes, NEWTON_RESIDUAL * norm(self.in_units(slopes)))
        # Only n directions can be conjugate, so further probes count the same gain again.
        rounds = max(self.count / len(slopes), 1.0)
        findings.gain = max(self.most, self.total / rounds)
        if findings.directions and not (self.broken or self.may_have_missed(solved)):
            findings.shape = Shape.FLAT if self.flat else Shape.SAMPLED

    def may_have_missed(self, solved: bool) -> bool:
        """Tell whether void probes or a damaged H may have kept a stage away from where F falls."""
        if self.void:
            return True
        n = len(self.r)
        # Under noise, only a fresh H is believed in a curved valley with several directions.
        curved = self.newton and self.noisy and self.warps > 0 and n > 2
        if curved and not self.run.stall.restarted:
            return True
        if is_at_root(self.run, self.tolerance):  # What is left unsolved there is rounding.
            return False
        # With probes enough for every direction, only a flat one excuses a system left unsolved.
        if not (solved or self.flat) and self.count > 2 * n:
            return True
        return self.is_steep() or self.has_steep_axis()

    def note_axes(self) -> None:
        """Take the bends of the differences as those of probes, which may shun the steepest.

        The roughest has no curvature, so its irregularity stands in.
        """
        run, adaptive = self.run, self.run.adaptive
        for j, h in enumerate(adaptive.spans):
            if not (run.box and run.box.held[j]):
                bend = adaptive.bend(j) or (adaptive.rough if j == adaptive.roughest else 0.0)
                note_rounding(run, scaled(h, adaptive.axes.axis(j)), bend)

    def patternless(self) -> Vector:
        """Return the first stage's r. It leans along the gradient, lest H be blind just there."""
        run, axes = self.run, self.run.adaptive.axes
        r = irregular(len(self.weights))
        r = run.box.masked(r) if run.box else r
        slopes = self.in_units(self.free_slopes())
        lean = math.copysign(divide(LEAN, norm(slopes)), dot(r, slopes))
        if 0.0 < abs(lean) < math.inf:
            r = combine(1.0, r, lean, slopes)
        return axes.gradient([w * r_i for w, r_i in zip(self.weights, r, strict=True)])

    def free_slopes(self) -> Vector:
        """Return the gradient, without the slopes that a bound blocks.

        The gain is bounded from above whichever of those are kept. Leaving out a slight one can
        tilt a direction that is flat, so a second check keeps any that a gain within the tolerance
        could turn.
        """
        (x, _, g), box, slopes = self.run.at, self.run.box, []
        fall = self.tolerance if self.run.stall.checks > 1 else 0.0
        for i, (g_i, curvature) in enumerate(zip(g, self.run.metric.diagonal, strict=True)):
            pressed = box and box.presses(i, x[i], g_i, curvature, fall)
            slopes.append(0.0 if pressed else g_i)
        return slopes

    def in_units(self, r: Vector) -> Vector:
        """Return a residual's slopes along the axes, in their units."""
        slopes = self.run.adaptive.axes.slopes(r)
        return [divide(r_i, w) for r_i, w in zip(slopes, self.weights, strict=True)]

    def has_steep_axis(self) -> bool:
        """Tell whether the differences show a gain along an axis that their bias cannot explain.

        An H that has learnt from a wall can keep every probe away from such an axis. Where a wall
        has kept the step short, a slope with no bend counts over a long one.
        """
        run, adaptive = self.run, self.run.adaptive
        if run.options.has_gradient:
            return False
        allowed = BEYOND_BIAS * self.tolerance
        for j, slope in enumerate(self.in_units(self.free_slopes())):
            share = min(
                divide(adaptive.spans[j], LONG * run.ruler.leeway(j, run.at.x[j], 1.0)), 1.0
            )
            bend = max(self.tolerance * (share * share), adaptive.bend(j))
            if slope * divide(slope, 2.0 * bend) > allowed:
                return True
        return False

    def steepest(self) -> float:
        """Return the most that the second stage's residual changes F, over a variable's size.

        Differences have a test of their own.
        """
        if not (self.newton and self.run.options.has_gradient):
            return math.nan
        steepest = 0.0
        for i, x_i in enumerate(self.run.at.x):
            steepest = max(steepest, abs(self.r[i]) * self.run.ruler.size(i, x_i))
        return steepest

    def is_steep(self) -> bool:
        """Tell whether that would matter, in a direction of far less than the usual curvature.

        It is asked only if there are probes for every direction.
        """
        mean = root(self.tolerance) * root(self.run.errors.height(self.run.at.f))
        return self.limit > 2 * len(self.r) and self.steepest() > STEEP * mean

    def solve(self, r: Vector, target: float) -> Asking[bool]:
        """Run one stage. Return whether its residual fell to the target, or is all flat.

        A single probe can cancel the residual by luck, so after it that must fall much further.
        """
        run, self.r, self.count, self.warps = self.run, r, 0, 0
        while True:
            lucky = self.count == 1 and not self.newton
            small = norm(self.in_units(self.r)) <= target * (RESIDUAL if lucky else 1.0)
            small = small and not self.is_steep()
            if small or FAR * self.steepest() <= self.tolerance:
                return True
            if self.count >= self.limit or self.warps >= (NOISY_WARPS if self.noisy else MAX_WARPS):
                return False
            p = run.metric.form.times(self.r)
            # Beside a flat direction, rounding can cost H its sign. p is still worth a probe.
            energy = abs(dot(self.r, p))
            self.broken = not 0.0 < energy < math.inf
            if self.broken:
                return False
            sizer = self.sizer(p, energy)
            take_probe = by_gradient if run.options.has_gradient else by_values
            probe = yield from take_probe(run, p, sizer, self.tolerance)
            self.y, self.broken = probe.y, not math.isfinite(probe.curvature)
            self.void |= probe.void
            if self.broken:
                return False
            self.count, self.warps = self.count + 1, self.warps + probe.warped
            self.findings.directions += 1
            self.went_far |= sizer.is_long()
            slope = probe.t * dot(p, self.free_slopes())
            yield from self.follow_leads(p, probe, slope, sizer)
            was_flat = self.flat
            rest_is_flat = self.learn(p, energy, probe, slope, sizer)
            if self.flat and not was_flat and sizer.is_long():
                yield from cross_plateau(run, scaled(probe.t, p), probe.curvature, self.tolerance)
            if rest_is_flat:
                return True

    def sizer(self, p: Vector, energy: float) -> Sizer:
        """Return the sizer of a probe, at the step over which H expects the signal."""
        at, errors, ruler = self.run.at, self.run.errors, self.run.ruler
        longest = ruler.longest_step(at.x, p, errors.reach(at.f, self.run.stall.restarted))
        h = min(root(errors.signal(at.f) / energy), LONG * longest)
        if self.noisy and not self.run.options.has_gradient:
            # Under noise a step that is far too long can look right, so grow from those confirmed.
            h = min(h, divide(1.0, norm(self.run.adaptive.steps_in(p))))
        sizer = Sizer.for_signal(h, ruler.shortest_step(at.x, p), longest, errors, at)
        sizer.faint = max(sizer.faint, NEARLY_AIM * sizer.aim)
        return sizer

    def is_doubtful(self, probe: Probe, slope: float) -> bool:
        """Tell whether a parabola's gain counts only if F's values bear it out.

        So it is for differences, once the gain of one check has come to nothing.
        """
        again = not self.run.options.has_gradient and self.run.stall.checks > 1
        return again and abs(probe.curvature) > probe.faint and probe.gain(slope) > self.tolerance

    def follow_leads(self, p: Vector, probe: Probe, slope: float, sizer: Sizer) -> Asking[None]:
        """Ask F's values, wherever a probe has not shown a parabola that opens upwards."""
        lead, worth, curvature = probe.lead, self.tolerance, probe.curvature
        downhill, needed = -probe.t if slope > 0.0 else probe.t, divide(sizer.aim, abs(slope))
        if not lead and curvature > probe.faint:
            if self.is_doubtful(probe, slope):
                lead = downhill * min(abs(slope) / curvature, 1.0)
        elif not lead:
            if curvature < -probe.faint:
                lead = downhill * max(root(sizer.aim / -curvature), 1.0)
            elif needed <= FAR and needed * curvature < abs(slope):
                lead, worth = needed * downhill, max(worth, FAR_WORTH * sizer.aim)
        if lead and (yield from follow(self.run, p, lead, worth)):
            self.void |= self.is_doubtful(probe, slope)  # A wall refutes no gain.
        if probe.warped:
            yield from follow_bend(self.run, p, probe.t, self.tolerance)

    def learn(self, p: Vector, energy: float, probe: Probe, slope: float, sizer: Sizer) -> bool:
        """Take a probe into the gain, the residual and H. Return whether the rest is all flat."""
        run, t, y, curvature = self.run, probe.t, probe.y, probe.curvature
        d, gd, expected = scaled(t, p), scaled(t, self.r), (t * t) * energy
        note_rounding(run, d, curvature)
        self.findings.bent |= abs(curvature) > probe.faint
        unbent, emerged = curvature <= probe.faint, self.has_emerged(curvature, expected, sizer)
        gain = 0.0 if abs(slope) <= far_error(run, p, t) else probe.gain(slope)
        if self.is_doubtful(probe, slope):  # F was no lower there.
            level = run.adaptive.corrected(run.at.g, d, 0.0, self.tolerance)
            gain, run.at = 0.0, run.at._replace(g=level)
        # H is not to learn a curvature that is only rounding, or x would drift along it.
        flat = unbent or (emerged and gain <= SLIGHT_GAIN * self.tolerance)
        if not (run.options.has_gradient or run.adaptive.turned):
            allowed = self.tolerance + AMPLE * run.errors.asked(run.at.f)
            if run.adaptive.blur(d, run.at.f) > (allowed if flat else MOST_BLUR * curvature):
                run.metric.absorb(d, scaled(divide(max(curvature, probe.faint), expected), gd), gd)
                raise Blurred
        self.most = max(self.most, gain)
        if flat:
            self.flat = True
            if emerged and not self.newton:
                return True
            # Else take the direction as one of slight curvature, and go on.
            curvature, share = max(probe.faint, abs(curvature)), divide(t, sizer.h)
            if sizer.is_long():  # The probe may have been read over only a share of its step.
                curvature = sizer.aim * (share * share)
            sizes = [run.ruler.leeway(i, x_i, 1.0) for i, x_i in enumerate(run.at.x)]
            y = [(d_i / size) / size if d_i else 0.0 for d_i, size in zip(d, sizes, strict=True)]
            y = self.y = scaled(divide(curvature, dot(d, y)), y)
        else:
            self.total += gain
            if not probe.warped:
                note_relief(run, y, curvature)
                self.tolerance = max(self.tolerance, run.errors.tolerance(run.at.f))
        self.r = combine(1.0, self.r, -divide(dot(self.r, d), curvature), y)
        run.metric.absorb(d, y, gd)
        return False

    def has_emerged(self, curvature: float, expected: float, sizer: Sizer) -> bool:
        """Tell whether a long probe has found a direction that is all but flat.

        Conjugate gradients come to one only once they have solved the rest. It shows as far less
        curvature than H expected or, if H has learnt that by degrees, in a residual that has grown.
        A fresh H has measured nothing, so what it expects is no evidence.
        """
        if self.run.metric.fresh or not sizer.is_long():
            return False
        if sizer.aim <= expected >= SOFTER * abs(curvature):
            return True
        r, share = self.in_units(self.r), divide(sizer.h, sizer.longest)
        grown = not self.newton and dot(r, r) >= GROWN * len(r)
        return grown and abs(curvature) <= sizer.aim * (share * share)
