"""The phases of the modern driver (fortran/modern_driver.f)."""

import math

from ..._base.engine import ITERATION, PROBE, Exit
from ..._base.options import Options
from .._parts import diagnosis, update
from .._parts.arithmetic import Vector, dot
from .._parts.differences import SINGLE_EPS, fits_single
from .._parts.forms import InverseForm
from .._parts.line_search import Goldstein, GoldsteinOnValues, LineSearch, first_trial
from .._parts.program import Program
from .._parts.records import Asking, Notes, Point, Restart, Stop
from .._parts.search import Found, TrustRegion, along_line
from .._parts.stopping import negligible_exit, point_test
from . import scaling, stopping
from .differences import Differences
from .metric import Metric
from .wolfe import Wolfe, WolfeOnValues


class Run(Program):
    """A minimization under any options."""

    def __init__(self, x0: Vector, options: Options) -> None:
        super().__init__(x0, options)
        self.metric = Metric(len(x0), options)
        self.form = self.metric.form
        self.region = TrustRegion()
        self.adapts = options.differences == "adaptive" and not options.has_gradient
        self.adaptive = Differences(self.value, options.f_precision)
        self.first = True
        self.steepest = [0.0] * len(x0)  # The largest |g[i]| so far.
        self.gd: Vector = []

    def iterate(self) -> Asking[None]:
        """Run until Stop is raised."""
        yield from self.start()
        while True:
            yield ITERATION, self.at.x
            self.notes = Notes()
            self.test_convergence()
            self.choose_direction()
            yield from self.take_step()
            self.notes.steps.append(22)
            self.k += 1

    def differences(self, guide: Point) -> Asking[Vector]:
        self.diagonal = self.metric.diagonal
        if not self.adapts:
            return super().differences(guide)
        return self.adaptive.gradient(guide, self.diagonal, self.typical, self.first)

    def start(self) -> Asking[None]:
        yield from super().start()
        self.typical, self.first = scaling.typical_sizes(self.at.x, self.at.g), False

    def first_differences(self) -> Asking[None]:
        if not self.adapts:
            return (yield from super().first_differences())
        self.typical = scaling.typical_sizes(self.at.x, self.at.g)
        self.adaptive.single = fits_single(self.at.f)
        self.at = yield from self.with_gradient(self.at, Exit.START)
        self.coarse = self.adaptive.single and self.adaptive.eta < SINGLE_EPS
        if self.coarse:
            self.adaptive.eta = SINGLE_EPS
            self.at = yield from self.with_gradient(self.at, Exit.START)
        if not any(self.at.g):
            raise Stop(Exit.PRECISION)

    def test_convergence(self) -> None:
        options = self.options
        self.steepest = [max(abs(g), top) for g, top in zip(self.at.g, self.steepest, strict=True)]
        if not options.relative:
            return super().test_convergence()
        self.notes.steps.append(2)
        reason = point_test(
            self.at, self.outset, options.ftol * abs(options.f_lower or 0.0), options
        )
        if reason or self.k >= options.maxiter:
            raise Stop(reason or Exit.MAXITER)

    def choose_direction(self) -> None:
        """Steps 3 to 19."""
        self.notes.steps.append(3)
        if self.restart_cause:
            self.restart(self.restart_cause)
        elif self.k == 0:
            self.metric.aim(self.at.g, self.notes)
        elif self.restart_is_periodic():
            self.restart(3)
        else:
            try:
                self.metric.revise(self.before, self.at, self.gd, self.adaptive.eta, self.notes)
            except Restart as restart:
                self.restart(restart.cause)

    def restart(self, cause: int) -> None:
        """Steps 4 and 5."""
        self.notes.steps += [4, -cause]
        self.last_restart, self.restart_cause, self.region.radius = self.k, 0, 0.0
        x, _, g = self.at
        diagonal = [1.0] * len(x)
        if self.options.scaling:
            sizes = scaling.current_sizes(x, self.typical) if self.k else self.typical
            weights = scaling.levelled(sizes)
            diagonal = scaling.steepest_diagonal(g, weights, sizes, scaling.FIRST_STEP)
        self.metric.reset(diagonal)
        self.metric.aim(g, self.notes)

    def descends(self) -> bool:
        """Step 20. A fresh H passes, since a restart could not improve it."""
        self.notes.steps.append(20)
        return self.metric.fresh or update.descends(
            self.metric.s, self.at.g, self.options.min_cosine
        )

    def take_step(self) -> Asking[None]:
        """Steps 20 and 21, and what to do when no step can be taken."""
        while True:
            if not self.descends():
                self.restart(20)
                continue
            if self.short_steps >= 6 or (self.short_steps >= 2 and self.level()):
                failure: Exit | None = negligible_exit(self.options)
            else:
                failure = yield from self.search()
            if failure is None or (yield from self.recover(failure)):
                return

    def recover(self, failure: Exit) -> Asking[bool]:
        """Act on a stall. Return whether that ends the iteration, or raise Stop."""
        if not self.options.relative:
            self.count_failure(failure, self.metric.fresh)
            return True

        if failure is Exit.UNBOUNDED:
            raise Stop(failure)
        if self.sharpen_differences(failure):
            self.short_steps = min(self.short_steps, 1)
            self.at = yield from self.with_gradient(self.at)
            self.metric.aim(self.at.g, self.notes)
        elif failure in (Exit.STEP, Exit.ROUNDING):
            if not (yield from self.probe()):
                raise Stop(failure)
            return True
        elif self.metric.fresh:
            raise Stop(failure)
        else:
            self.restart(21)
        return False

    def sharpen_differences(self, failure: Exit) -> bool:
        """Turn central, or else fit the steps to the noise seen. Return whether either is new."""
        differences, at = self.adaptive, self.at
        if not self.adapts:
            return False
        if not differences.central:
            differences.central = True
            return True
        failed = failure in (Exit.SEARCH, Exit.ROUNDING) and self.notes.trials
        if differences.least_f or not failed:
            return False
        length = scaling.relative_length(self.metric.s, at.x, self.typical)
        noisy_as = diagnosis.grain(self.notes.trials, at.f, self.outset.f, length) / differences.eta
        if noisy_as > 30.0 * abs(at.f):
            differences.least_f = noisy_as
        return differences.least_f > 0.0

    def search(self) -> Asking[Exit | None]:
        """Step 21. Move to a better point, or return why there is none."""
        self.notes.steps.append(21)
        options, at, s = self.options, self.at, self.metric.s
        trials = self.notes.trials = []
        slope, length = dot(s, at.g), scaling.relative_length(s, at.x, self.typical)
        tiny = options.relative and stopping.negligible(
            length, -slope, at.f, self.outset.f, options
        )

        if not -math.inf < slope < 0.0:
            found = None
        elif options.search == "dogleg" and isinstance(self.metric.form, InverseForm):
            found = yield from self.region.search(
                self.evaluate, at, s, self.metric.form, options.f_lower, trials
            )
        else:
            rho = first_trial(at.f, slope, options.f_lower)
            line_search = self.line_search(options.search, slope, rho, tiny and self.level())
            found = yield from along_line(self.evaluate, at, s, line_search, trials)

        if found is None:
            if tiny and not diagnosis.kept_falling(trials, at.f):
                return negligible_exit(options)
            return self.diagnose(s, self.adaptive.eta)

        self.count_short_steps(found, length, slope)
        forward = self.adapts and not self.adaptive.central
        if forward and not self.metric.fresh:
            self.adaptive.watch_bias(at, s, slope, self.metric.diagonal, self.typical)
        yield from self.move(found)
        return None

    def count_short_steps(self, found: Found, length: float, slope: float) -> None:
        """Note for Step 2 whether the accepted step was short."""
        options, at = self.options, self.at
        if options.relative:  # A step that the search had to shorten proves nothing.
            stretch = max(1.0, found.rho)
            gain = -(stretch * slope)
            short = stopping.negligible(stretch * length, gain, at.f, self.outset.f, options)
        else:
            short = self.is_short(found.point.x)
        self.count_step(short)

    def probe(self) -> Asking[bool]:
        """Check a claim of convergence without trusting H. Return whether it was false.

        Each probe starts with a step just too long to be negligible. If F is vanishing,
        any step may gain most of it, so then only a longer one counts.
        """
        options, at = self.options, self.at
        length = 10.0 * max(options.xtol, math.sqrt(self.adaptive.eta))
        worthwhile = max(self.noise(), (10.0 * options.ftol) * abs(at.f))
        for s in scaling.probe_directions(at, self.typical, self.steepest, length):
            self.notes.steps.append(PROBE)
            trials = self.notes.trials = []
            slope = dot(s, at.g)
            if not -math.inf < slope < 0.0:
                continue
            vanishing = stopping.vanishing(-slope, at.f, self.outset.f, options)
            line_search = self.line_search("wolfe", slope, 1.0, vanishing or -slope <= worthwhile)
            found = yield from along_line(self.evaluate, at, s, line_search, trials)
            if found is None and diagnosis.kept_falling(trials, at.f):
                raise Stop(Exit.UNBOUNDED)
            if found is None or not found.rho > (1.0 if vanishing else 1e-4):
                continue
            # A gain that the slope does not account for is noise.
            if at.f - found.point.f > worthwhile and -(found.rho * slope) > worthwhile:
                self.restart_cause, self.short_steps = PROBE, 0
                yield from self.move(found)
                return True
        return False

    def level(self) -> bool:
        """Tell whether the gradient is small beside F."""
        return stopping.level(self.at, self.outset.f, self.typical, self.options)

    def line_search(self, name: str, slope: float, rho: float, brief: bool) -> LineSearch:
        """Return the search of this name that suits the kind of gradient."""
        if name == "goldstein":
            goldstein = Goldstein if self.options.has_gradient else GoldsteinOnValues
            return goldstein(self.at.f, slope, rho)
        wolfe = Wolfe if self.options.has_gradient else WolfeOnValues
        return wolfe(self.at.f, slope, rho, self.noise(), self.outset.f, brief)

    def noise(self) -> float:
        """Return the noise level of F at the current point."""
        return diagnosis.noise_level(self.at.f, self.adaptive.eta)

    def move(self, found: Found) -> Asking[None]:
        """Make an accepted point the iterate."""
        point = yield from self.with_gradient(found.point)
        self.before, self.at, self.rho, self.gd = self.at, point, found.rho, found.gd

    def final_exit(self, reason: Exit) -> Exit:
        return reason if self.adapts and reason is not Exit.SEARCH else super().final_exit(reason)
