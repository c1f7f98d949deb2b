"""The modern driver's phases: start, direction, step, stall and check.

They are in fortran/modern_driver.f, modern_step.f and modern_stall.f.
"""

import math

from ..._base.engine import ITERATION, PROBE, Exit, Shape
from ..._base.options import Options
from .._parts import diagnosis, update
from .._parts.arithmetic import Vector, divide, dot, minus, root
from .._parts.differences import SINGLE_EPS, fits_single
from .._parts.forms import InverseForm
from .._parts.line_search import Goldstein, GoldsteinOnValues, LineSearch, first_trial
from .._parts.program import Program
from .._parts.records import Asking, Notes, Point, Restart, Stop
from .._parts.search import Found, TrustRegion, along_line
from .._parts.stopping import negligible_exit, point_test
from . import scaling
from .box import Box
from .check import Check
from .differences import Differences, Kind
from .metric import Metric
from .noise import Noise, spacing_after
from .projected import along_path
from .stopping import Distance, distance, least_size
from .wolfe import Wolfe, WolfeOnValues

# After the check, this many more steps may polish the answer.
POLISH = 6
# One iteration may learn from this many trials that overshoot.
LESSONS = 5
DOUBTFUL = Shape.FLAT, Shape.UNSETTLED


class Run(Program):
    """A minimization under any options."""

    def __init__(self, x0: Vector, options: Options, box: Box | None = None) -> None:
        super().__init__(x0, options)
        self.box = box
        self.metric = Metric(len(x0), options)
        self.form = self.metric.form
        self.region = TrustRegion()
        self.noise = Noise(options.f_precision)
        self.adapts = options.differences == "adaptive" and not options.has_gradient
        self.adaptive = Differences(self.value, self.noise, len(x0), box)
        self.kind = Kind.CENTRAL  # How the gradient at hand was taken.
        self.central = False  # Forward differences will no longer do.
        self.checked = False  # The check has passed, here or close by.
        self.shape, self.directions, self.gain = Shape.UNCHECKED, 0, 0.0
        self.milestones = [0.0] * 3  # F when k was last a power of 2, and twice before.
        self.doubted = math.inf  # F when a check last called for a fresh H.
        self.claimed = math.inf  # The same, if the old H had put the minimum near.
        self.along_s = True  # The last step was a multiple of s, and has the image gd.
        self.gd: Vector = []

    def iterate(self) -> Asking[None]:
        yield from self.start()
        while True:
            yield ITERATION, self.at.x
            self.notes = Notes()
            self.test_convergence()
            self.choose_direction()
            yield from self.take_step()
            self.notes.steps.append(22)
            self.k += 1

    # The start, and gradients by differences.

    def start(self) -> Asking[None]:
        yield from super().start()
        if self.box:
            self.box.g = self.box.latest
            if self.restart_cause:
                self.at = self.box.hold(self.at, [0.0] * len(self.at.x), self.metric) or self.at

    def evaluate(self, x: Vector) -> Asking[Point]:
        point = yield from super().evaluate(self.box.inside(x) if self.box else x)
        return point._replace(g=self.free_part(point.g)) if point.g else point

    def free_part(self, g: Vector) -> Vector:
        """Note a true gradient, and return it without the slopes of held variables."""
        if not self.box:
            return g
        self.box.latest = g
        return self.box.masked(g)

    def gradient(self) -> Vector:
        return self.box.unmasked(self.at.g) if self.box else self.at.g

    def with_gradient(self, point: Point, failure: Exit = Exit.WALL) -> Asking[Point]:
        point = yield from super().with_gradient(point, failure)
        if self.box:
            self.box.g = self.box.latest
        return point

    def first_differences(self) -> Asking[None]:
        if not self.adapts:
            return (yield from super().first_differences())
        self.adaptive.f0, self.adaptive.single = self.at.f, fits_single(self.at.f)
        self.at = yield from self.with_gradient(self.at, Exit.START)
        if self.adaptive.single and self.noise.eta < SINGLE_EPS:
            self.coarse, self.noise.eta = True, SINGLE_EPS
            self.adaptive.forget()
            self.at = yield from self.with_gradient(self.at, Exit.START)
        if not (any(self.at.g) or any(self.adaptive.curvatures) or self.box):
            raise Stop(Exit.PRECISION)
        self.kind = Kind.FORWARD  # Steps fitted only once are no sharper than that.

    def differences(self, guide: Point, probing: bool = False) -> Asking[Vector]:
        self.diagonal = self.metric.diagonal
        if not self.adapts:
            return (yield from super().differences(guide))
        g = yield from self.adaptive.gradient(self.kind, guide, self.diagonal, probing)
        return self.free_part(g)

    def regrade(self) -> Asking[None]:
        """Take the gradient at this point again, by central differences."""
        self.kind = Kind.CENTRAL
        self.at = yield from self.with_gradient(self.at)

    def test_convergence(self) -> None:
        options = self.options
        if not options.relative:
            return super().test_convergence()
        self.notes.steps.append(2)
        if self.k & (self.k - 1) == 0:
            self.milestones = [*self.milestones[1:], self.at.f]
        f_gap = options.ftol * abs(options.f_lower or 0.0)
        at, box = self.at, self.box
        if box:  # The caller's gtol applies to the slopes that no bound blocks.
            at = at._replace(
                g=[0.0 if box.blocks(i, at.x[i], -g) else g for i, g in enumerate(box.g)]
            )
        reason = point_test(at, self.outset, f_gap, options, options.gtol > 0.0)
        if reason or self.k >= options.maxiter:
            raise Stop(reason or Exit.MAXITER)

    # The direction.

    def choose_direction(self) -> None:
        """Steps 3 to 19."""
        self.notes.steps.append(3)
        if self.restart_cause or self.restart_is_periodic():
            self.restart(self.restart_cause or 3)
        elif self.k and self.along_s:
            try:
                self.metric.revise(self.before, self.at, self.gd, self.noise.eta, self.notes)
            except Restart as restart:
                self.restart(restart.cause)
        else:
            if self.k:
                d, y = minus(self.at.x, self.before.x), minus(self.at.g, self.before.g)
                self.metric.absorb(d, y, self.gd)
            self.metric.aim(self.at.g, self.notes)

    def restart(self, cause: int) -> None:
        """Steps 4 and 5."""
        self.notes.steps += [4, -cause]
        self.last_restart, self.restart_cause, self.region.radius = self.k, 0, 0.0
        self.checked = False
        diagonal = [1.0] * len(self.at.x)
        if self.options.scaling and self.adapts:
            units = scaling.measured_units(self.adaptive.curvatures)
            diagonal = scaling.first_diagonal(self.at, units)
        elif self.options.scaling:
            units = scaling.hinted_units(self.at.x, self.at.g, 1e3)
            diagonal = scaling.first_diagonal(self.at, units)
        self.metric.reset(diagonal)
        self.metric.aim(self.at.g, self.notes)

    def descends(self) -> bool:
        """Step 20. A fresh H passes, since a restart could not improve it."""
        self.notes.steps.append(20)
        metric = self.metric
        return metric.fresh or update.descends(metric.s, self.at.g, self.options.min_cosine)

    def choose_active_set(self, box: Box) -> None:
        """Free the variables that promise a fair share of the gain, and hold the blocked."""
        share = -(0.25 * dot(self.metric.s, self.at.g))
        changed = box.release(self.at, self.metric.diagonal, max(share, 0.0), -1.0, 0.0)
        self.settle(box, changed)
        # A variable about to meet its bound would bend the path, so it gets a step of its own.
        x, s = self.at.x, self.metric.s
        close = [
            i for i, x_i in enumerate(x) if not box.held[i] and box.outside(i, x_i + 0.5 * s[i])
        ]
        if close and not (self.metric.fresh or self.checked):
            self.metric.fix(close)
            self.settle(box, self.at)

    def settle(self, box: Box, changed: Point | None) -> None:
        """Aim again after any change, and hold variables until s stays in the box."""
        while changed := changed or box.hold(self.at, self.metric.s, self.metric):
            self.at, changed = changed, None
            self.metric.aim(self.at.g, self.notes)

    def how_far(self) -> Distance:
        """Return how far H puts the minimum."""
        grain = self.noise.grain(self.at.f)
        return distance(self.metric.s, self.at, self.outset, grain, self.options)

    def is_near(self) -> bool:
        """Tell whether H puts the minimum close by. If the check agrees, that may be the end."""
        if not self.options.relative:
            return False
        at, s = self.at, self.metric.s
        how_far = self.how_far()
        self.gain = -0.5 * dot(s, at.g)
        if not self.checked or how_far is Distance.FAR:
            return how_far <= Distance.NEAR
        if how_far is Distance.THERE or (self.short_steps and how_far is Distance.SHORT):
            raise Stop(Exit.ROUNDING if self.noise.known(at.f) else negligible_exit(self.options))
        if self.short_steps >= POLISH:
            raise Stop(Exit.ROUNDING)
        return True

    # The step.

    def take_step(self) -> Asking[None]:
        """Steps 20 and 21, and what to do when no step can be taken."""
        self.measured, self.lessons, self.checks = False, 0, 0
        while True:
            if self.box:
                self.choose_active_set(self.box)
            near, failure = self.is_near(), None
            if not (near or self.descends()):
                self.restart(20)
                continue
            if self.checked or not near:
                found = yield from self.search(near)
                if isinstance(found, Found):
                    return (yield from self.accept(found, near))
                if found is None:
                    continue
                if not self.options.relative:
                    return self.count_failure(found, self.metric.fresh)
                if found is Exit.UNBOUNDED:
                    raise Stop(found)
                if near and (self.measured or not self.adapts or not self.notes.trials):
                    raise Stop(Exit.ROUNDING)
                failure = found
            if (yield from self.stall(failure)):
                return

    def search(self, near: bool) -> Asking[Found | Exit | None]:
        """Step 21. Return a better point, why there is none, or None if H has changed."""
        self.notes.steps.append(21)
        options, at, s = self.options, self.at, self.metric.s
        trials = self.notes.trials = []
        slope = dot(s, at.g)
        if not -math.inf < slope < 0.0:
            found = None
        elif options.search == "dogleg" and isinstance(self.form, InverseForm):
            found = yield from self.region.search(
                self.evaluate, at, s, self.form, options.f_lower, trials
            )
        else:
            search = self.line_search(slope, near)
            if self.box and isinstance(search, Wolfe):
                found = yield from along_path(self.evaluate, self.box, at, s, search, trials)
            else:
                found = yield from along_line(self.evaluate, at, s, search, trials)
            if found and isinstance(search, Wolfe) and search.lesson:
                self.learn(found)
                return None
        return found or self.diagnose(s, self.noise.eta)

    def line_search(self, slope: float, near: bool) -> LineSearch:
        """Return the search that suits the options."""
        f, options, noise = self.at.f, self.options, self.noise
        rho = first_trial(f, slope, options.f_lower)
        if options.search == "goldstein":
            return (Goldstein if options.has_gradient else GoldsteinOnValues)(
                f, slope, rho, self.inferred
            )
        if not options.has_gradient:
            return WolfeOnValues(f, slope, rho, 30.0 * noise.grain(f), self.outset.f)
        hidden = max(diagnosis.noise_level(f, noise.eta), 10.0 * noise.level)
        search = Wolfe(f, slope, rho, hidden, self.outset.f)
        search.may_learn = (
            options.scaling and not (near or self.metric.fresh) and self.lessons < LESSONS
        )
        return search

    def learn(self, trial: Found) -> None:
        """Update H from a trial that overshot, and aim again from the same point."""
        self.lessons += 1
        self.metric.lesson = True
        try:
            self.metric.revise(self.at, trial.point, trial.gd, self.noise.eta, self.notes)
        except Restart as restart:
            self.restart(restart.cause)
        self.metric.lesson = False

    def accept(self, found: Found, near: bool) -> Asking[None]:
        """Take the step that a search found."""
        self.count_step(near if self.options.relative else self.is_short(found.point.x))
        if self.adapts:
            if not (self.central or self.metric.fresh):
                self.central = self.adaptive.is_biased(self.at, self.metric.s, self.metric.diagonal)
            self.kind = Kind.CORRECTED if near else Kind.CENTRAL if self.central else Kind.FORWARD
        self.checked, self.along_s = near, True
        if self.box and found.rho > self.box.first_bend(self.at.x, self.metric.s):
            # Gd is unknown after a bend. Only the diagonal of G needs it, and takes its own.
            d, self.along_s = minus(found.point.x, self.at.x), False
            found = found._replace(gd=[a * b for a, b in zip(d, self.metric.diagonal, strict=True)])
        yield from self.move(found)

    def move(self, found: Found) -> Asking[None]:
        """Make a point the iterate."""
        point = yield from self.with_gradient(found.point)
        self.before, self.at, self.rho, self.gd = self.at, point, found.rho, found.gd

    # The stall, and the check.

    def stall(self, failure: Exit | None) -> Asking[bool]:
        """Act on a failed search, or else on a claim of convergence. Return whether x moved.

        Try each remedy once: sharper differences, measuring the noise, the check, a restart.
        """
        self.central = True
        if self.adapts and self.kind is Kind.FORWARD:
            yield from self.regrade()
            self.metric.aim(self.at.g, self.notes)
        elif not self.measured and (spacing := self.noise_spacing(failure)):
            yield from self.measure_noise(spacing)
        elif not self.checked and self.checks < 3:
            return (yield from self.check())
        elif self.last_restart == self.k:
            raise Stop(self.last_word(failure))
        else:
            self.restart(21)
        return False

    def last_word(self, failure: Exit | None) -> Exit:
        """Say why no remedy has helped. Rounding explains it only if little is left to gain."""
        f, gain = abs(self.at.f), self.gain
        vanished = max(f, gain) <= 1e-11 * abs(self.outset.f) and f <= 1e9 * gain
        slight = 0.0 <= gain <= max(1e-9 * f, 100.0 * self.noise.level)
        slight |= self.claimed - self.at.f <= 1e-9 * f  # It was, until H was discarded.
        if failure in (None, Exit.ROUNDING):
            return Exit.ROUNDING if vanished or slight else Exit.SEARCH
        return failure

    def noise_spacing(self, failure: Exit | None) -> float:
        """Return the step along s with which to measure the noise, or 0 if there is no need."""
        if failure and self.notes.trials:
            return spacing_after(self.notes.trials, self.at.f)
        spacing = root(divide(self.noise.level, -dot(self.metric.s, self.at.g)))
        return spacing if self.noise.is_stale(self.at.f) and spacing < math.inf else 0.0

    def measure_noise(self, spacing: float) -> Asking[None]:
        """Measure the noise, and redo whatever was sized for a very different one."""
        self.measured, before = True, self.noise.grain(self.at.f)
        yield from self.noise.measure(self.value, self.at, self.metric.s, spacing, self.box)
        after = self.noise.grain(self.at.f)
        if after > 10.0 * before or before > 10.0 * after:
            self.checked = False
            if self.adapts:
                # If the differences were all noise, then so is what H learnt from them.
                useless = after > 1e6 * before
                if useless:
                    self.adaptive.forget()
                yield from self.regrade()
                if useless:
                    return self.restart(21)
                self.metric.aim(self.at.g, self.notes)

    def check(self) -> Asking[bool]:
        """Measure the curvature, unless the options forbid it. Return whether x moved."""
        self.checked, self.short_steps, self.checks = True, 0, self.checks + 1
        if not self.options.check:
            return False
        at, noise = self.at, self.noise
        self.notes.steps.append(PROBE)
        how_far = self.how_far()
        near = how_far <= Distance.NEAR
        vanishing = self.gain >= 0.05 * abs(at.f) and how_far is Distance.SHORT
        signal = noise.signal(at.f, self.outset.f)
        worth = max((1e4 * self.options.ftol) * abs(at.f), 30.0 * noise.grain(at.f))
        if self.box:
            at = self.at = (
                self.box.release(
                    at, self.metric.diagonal, 0.0, worth, 1e-8 * least_size(self.outset)
                )
                or at
            )
        check = Check(self.gradient_at, self.metric, at, signal, least_size(self.outset), self.box)
        limit = min(2 * len(at.x) + 4, 30 + self.k // 2)
        found = yield from check.run(self.evaluate, limit, worth)
        self.shape, self.directions = check.shape, check.directions
        if found:
            if self.box:
                self.box.latest = check.best_g
            self.checked = self.along_s = self.central = False
            self.kind = Kind.CENTRAL
            # A stationary start shows nothing of how far F can fall.
            self.outset = self.outset._replace(f_size=max(self.outset.f_size, abs(found.point.f)))
            yield from self.move(found)
        elif self.shape is not Shape.POSITIVE and vanishing:
            raise Stop(negligible_exit(self.options))  # A singular minimum of 0 never settles.
        elif self.shape in DOUBTFUL and self.doubted - at.f > 1e-9 * abs(at.f):
            # H may be too ill-conditioned to learn, so check again from a fresh one.
            self.doubted = at.f
            if near:
                self.claimed = at.f
            self.restart(PROBE)
            return (yield from self.check())
        else:
            self.metric.aim(at.g, self.notes)
            if self.adapts and self.shape is not Shape.POSITIVE and not self.measured:
                yield from self.measure_noise(1.0)
        return bool(found)

    def gradient_at(self, x: Vector) -> Asking[Vector]:
        """Return the gradient at a point near the iterate. It may not be finite."""
        point = yield from self.evaluate(x)
        if not math.isfinite(point.f):
            return [math.nan]
        if self.options.has_gradient:
            return point.g
        self.kind = Kind.CORRECTED
        g = yield from self.differences(point._replace(g=self.at.g), probing=True)
        self.gradients += 1
        return g

    def final_exit(self, reason: Exit) -> Exit:
        """Let the gradient and the run's course overrule a verdict that the check left open."""
        (x, f, g), (older, old, _) = self.at, self.milestones
        claimed = reason in (Exit.STEP, Exit.ROUNDING) and self.options.relative
        if reason in (Exit.SEARCH, Exit.WALL) or (claimed and self.shape in DOUBTFUL):
            steepest = max(abs(g_i * x_i) for g_i, x_i in zip(g, x, strict=True))
            falling = self.k >= 32 and old - f >= older - old > 1e-6 * (self.outset.f - f)
            if falling and steepest >= 0.01 * (old - f):
                return Exit.UNBOUNDED  # F fell ever further, until x ran out of digits.
            unsettled = claimed and self.shape is Shape.UNSETTLED
            if unsettled and 1e9 * self.gain < abs(f) < 100.0 * steepest:
                reason = Exit.SEARCH
        if claimed and self.adaptive.jumps:
            reason = Exit.SEARCH
        return reason if self.adapts and reason is not Exit.SEARCH else super().final_exit(reason)
