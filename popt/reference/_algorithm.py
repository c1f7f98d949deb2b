"""Algorithm 6.1 from Step 1 to Step 22 (fortran/algorithm.f). Start reading here."""

import math

from .._base.engine import ITERATION, NEED_F, NEED_F_AND_G, PROBE, Exit
from .._base.options import Options
from . import _diagnosis, _scaling, _stopping
from ._arithmetic import Vector, all_finite, dot, minus, norm
from ._differences import SINGLE_EPS, Differences, fits_single
from ._forms import InverseForm
from ._line_search import Goldstein, GoldsteinOnValues, LineSearch, Wolfe, WolfeOnValues
from ._metric import Metric
from ._records import Asking, Notes, Point, Restart, Stop
from ._search import Found, TrustRegion, along_line


class Run:
    """One minimization. ``at`` is always a complete iterate, whatever is being tried."""

    def __init__(self, x0: Vector, options: Options) -> None:
        self.options = options
        self.at = self.before = Point(x0, 0.0, [0.0] * len(x0))
        self.metric = Metric(len(x0), options)
        self.region = TrustRegion()
        self.differences = Differences(
            self.value, options.f_precision, options.differences == "adaptive"
        )
        self.notes = Notes()
        self.k = self.nfev = self.gradients = self.last_restart = 0
        self.restart_cause = 1  # Nonzero while a restart is due. A warm start clears it.
        self.short_steps = 0
        self.failure: Exit | None = None  # Why the latest short steps were short.
        self.coarse = False  # F is less precise than options.f_precision says.
        self.steepest = [0.0] * len(x0)  # The largest |g[i]| so far.
        self.rho = 0.0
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

    def evaluate(self, x: Vector) -> Asking[Point]:
        """Ask for F, and for g if the caller has it."""
        if self.nfev >= self.options.maxfev:
            raise Stop(Exit.MAXFEV)
        f, g = yield (NEED_F_AND_G if self.options.has_gradient else NEED_F), x
        self.nfev += 1
        return Point(x, f, g)

    def value(self, x: Vector) -> Asking[float]:
        """Ask for F."""
        return (yield from self.evaluate(x)).f

    def with_differences(self, point: Point, first: bool = False) -> Asking[Point]:
        """Return the point with its gradient estimated."""
        guide = point._replace(g=self.at.g)
        g = yield from self.differences.gradient(guide, self.metric.diagonal, self.typical, first)
        if not all_finite(g):
            raise Stop(Exit.START if first else Exit.WALL)
        self.gradients += 1
        return point._replace(g=g)

    def start(self) -> Asking[None]:
        """Step 1."""
        self.notes.steps.append(1)
        x, f, g = yield from self.evaluate(self.at.x)
        self.at, self.f0 = Point(x, f, g or self.at.g), f
        if not (math.isfinite(f) and all_finite(g)):
            raise Stop(Exit.START)
        if not self.options.has_gradient:
            yield from self.first_differences()
        self.typical = _scaling.typical_sizes(x, self.at.g)
        self.f_scale = abs(f) + dot([abs(g_i) for g_i in self.at.g], self.typical)

    def first_differences(self) -> Asking[None]:
        """Estimate the first gradient, and notice an F that has only single precision."""
        differences = self.differences
        self.typical = _scaling.typical_sizes(self.at.x, self.at.g)
        differences.single = fits_single(self.at.f)
        self.at = yield from self.with_differences(self.at, first=True)
        self.coarse = differences.single and differences.eta < SINGLE_EPS
        if self.coarse and differences.adapts:
            differences.eta = SINGLE_EPS
            self.at = yield from self.with_differences(self.at, first=True)
        if not any(self.at.g):
            raise Stop(Exit.PRECISION)

    def test_convergence(self) -> None:
        """Step 2."""
        self.notes.steps.append(2)
        self.steepest = [max(abs(g), top) for g, top in zip(self.at.g, self.steepest, strict=True)]
        reason = _stopping.point_test(self.at, self.f0, self.f_scale, self.typical, self.options)
        if reason:
            raise Stop(reason)
        if self.short_steps >= 2 and not self.options.relative:
            raise Stop(self.failure or Exit.STEP)
        if self.k >= self.options.maxiter:
            raise Stop(Exit.MAXITER)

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
                self.metric.revise(self.before, self.at, self.gd, self.differences.eta, self.notes)
            except Restart as restart:
                self.restart(restart.cause)

    def restart_is_periodic(self) -> bool:
        """Tell whether a restart is due that the paper does not mention, but its tables show."""
        return 0 < self.options.restart_period <= (self.k - self.last_restart) // len(self.at.x)

    def restart(self, cause: int) -> None:
        """Steps 4 and 5."""
        self.notes.steps += [4, -cause]
        self.last_restart, self.restart_cause, self.region.radius = self.k, 0, 0.0
        x, _, g = self.at
        diagonal = [1.0] * len(x)
        if self.options.scaling:
            sizes = _scaling.current_sizes(x, self.typical) if self.k else self.typical
            weights = _scaling.levelled(sizes)
            diagonal = _scaling.steepest_diagonal(g, weights, sizes, _scaling.FIRST_STEP)
        self.metric.reset(diagonal)
        self.metric.aim(g, self.notes)

    def descends(self) -> bool:
        """Step 20. A fresh H passes, since a restart could not improve it."""
        self.notes.steps.append(20)
        s, g, cosine = self.metric.s, self.at.g, self.options.min_cosine
        fall = -dot(s, g)
        if self.metric.fresh:
            return True
        return 0.0 < fall < math.inf and (cosine == 0.0 or fall >= (cosine * norm(s)) * norm(g))

    def take_step(self) -> Asking[None]:
        """Steps 20 and 21, and what to do when no step can be taken."""
        while True:
            if not self.descends():
                self.restart(20)
                continue
            if self.short_steps >= 6 or (self.short_steps >= 2 and self.level()):
                failure: Exit | None = _stopping.negligible_exit(self.options)
            else:
                failure = yield from self.search()
            if failure is None or (yield from self.recover(failure)):
                return

    def recover(self, failure: Exit) -> Asking[bool]:
        """Act on a stall. Return whether that ends the iteration, or raise Stop."""
        if not self.options.relative:
            if self.metric.fresh:
                raise Stop(failure)
            self.failure, self.restart_cause, self.rho = failure, 21, 0.0
            self.short_steps += 1
            return True

        if failure is Exit.UNBOUNDED:
            raise Stop(failure)
        if self.sharpen_differences(failure):
            self.short_steps = min(self.short_steps, 1)
            self.at = yield from self.with_differences(self.at)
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
        differences, at = self.differences, self.at
        if self.options.has_gradient or not differences.adapts:
            return False
        if not differences.central:
            differences.central = True
            return True
        failed = failure in (Exit.SEARCH, Exit.ROUNDING) and self.notes.trials
        if differences.least_f or not failed:
            return False
        length = _scaling.relative_length(self.metric.s, at.x, self.typical)
        noisy_as = _diagnosis.grain(self.notes.trials, at.f, self.f0, length) / differences.eta
        if noisy_as > 30.0 * abs(at.f):
            differences.least_f = noisy_as
        return differences.least_f > 0.0

    def search(self) -> Asking[Exit | None]:
        """Step 21. Move to a better point, or return why there is none."""
        self.notes.steps.append(21)
        options, at, s = self.options, self.at, self.metric.s
        trials = self.notes.trials = []
        slope, length = dot(s, at.g), _scaling.relative_length(s, at.x, self.typical)
        tiny = options.relative and _stopping.negligible(length, -slope, at.f, self.f0, options)

        if not -math.inf < slope < 0.0:
            found = None
        elif options.search == "dogleg" and isinstance(self.metric.form, InverseForm):
            found = yield from self.region.search(
                self.evaluate, at, s, self.metric.form, options.f_lower, trials
            )
        else:
            rho = 1.0
            if options.f_lower is not None:
                rho = min(rho, 4.0 * (options.f_lower - at.f) / slope)
            line_search = self.line_search(options.search, slope, rho, tiny and self.level())
            found = yield from along_line(self.evaluate, at, s, line_search, trials)

        if found is None:
            if tiny and not _diagnosis.kept_falling(trials, at.f):
                return _stopping.negligible_exit(options)
            first, estimated = self.k == 0, not options.has_gradient
            return _diagnosis.diagnose(
                trials, at.f, self.f0, self.noise(), length, first, estimated
            )

        self.count_short_steps(found, length, slope)
        forward = self.differences.adapts and not (options.has_gradient or self.differences.central)
        if forward and not self.metric.fresh:
            self.differences.watch_bias(at, s, slope, self.metric.diagonal, self.typical)
        yield from self.move(found)
        return None

    def count_short_steps(self, found: Found, length: float, slope: float) -> None:
        """Note for Step 2 whether the accepted step was short."""
        options, at = self.options, self.at
        if options.relative:  # A step that the search had to shorten proves nothing.
            stretch = max(1.0, found.rho)
            gain = -(stretch * slope)
            short = _stopping.negligible(stretch * length, gain, at.f, self.f0, options)
        else:
            short = _stopping.step_length(minus(found.point.x, at.x), options) <= options.xtol
        self.short_steps = self.short_steps + 1 if short else 0
        if not short:
            self.failure = None
        elif any(map(_diagnosis.met_wall, self.notes.trials)):
            self.failure = Exit.WALL

    def probe(self) -> Asking[bool]:
        """Check a claim of convergence without trusting H. Return whether it was false.

        Each probe starts with a step just too long to be negligible. If F is vanishing,
        any step may gain most of it, so then only a longer one counts.
        """
        options, at = self.options, self.at
        length = 10.0 * max(options.xtol, math.sqrt(self.differences.eta))
        worthwhile = max(self.noise(), (10.0 * options.ftol) * abs(at.f))
        for s in _scaling.probe_directions(at, self.typical, self.steepest, length):
            self.notes.steps.append(PROBE)
            trials = self.notes.trials = []
            slope = dot(s, at.g)
            if not -math.inf < slope < 0.0:
                continue
            vanishing = _stopping.vanishing(-slope, at.f, self.f0, options)
            line_search = self.line_search("wolfe", slope, 1.0, vanishing or -slope <= worthwhile)
            found = yield from along_line(self.evaluate, at, s, line_search, trials)
            if found is None and _diagnosis.kept_falling(trials, at.f):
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
        return _stopping.level(self.at, self.f0, self.typical, self.options)

    def line_search(self, name: str, slope: float, rho: float, brief: bool) -> LineSearch:
        """Return the search of this name that suits the kind of gradient."""
        if name == "goldstein":
            goldstein = Goldstein if self.options.has_gradient else GoldsteinOnValues
            return goldstein(self.at.f, slope, rho)
        wolfe = Wolfe if self.options.has_gradient else WolfeOnValues
        return wolfe(self.at.f, slope, rho, self.noise(), self.f0, brief)

    def noise(self) -> float:
        """Return the noise level of F at the current point."""
        return _stopping.noise_level(self.at.f, self.differences.eta)

    def move(self, found: Found) -> Asking[None]:
        """Make an accepted point the iterate."""
        point = found.point
        if not self.options.has_gradient:
            point = yield from self.with_differences(point)
        self.before, self.at, self.rho, self.gd = self.at, point, found.rho, found.gd

    def final_exit(self, reason: Exit) -> Exit:
        """Blame a coarse F for a failed search, and distrust steps not sized for it."""
        claimed = reason in (Exit.GRADIENT, Exit.STEP, Exit.ROUNDING)
        if self.coarse and (reason is Exit.SEARCH or (claimed and not self.differences.adapts)):
            return Exit.PRECISION
        return reason
