"""What every program keeps, and how it asks for values (fortran/part_protocol.f)."""

import math

from ..._base.engine import NEED_F, NEED_F_AND_G, Exit
from ..._base.options import Options
from . import diagnosis, inferred, stopping, update
from .arithmetic import Vector, all_finite, minus
from .differences import SINGLE_EPS, fits_single, stewart_gradient
from .forms import Form
from .records import Asking, Notes, Point, Stop


class Program:
    """One minimization. ``at`` is always a complete iterate, whatever is being tried."""

    form: Form
    diagonal: Vector  # That of G, for Stewart's rule.

    def __init__(self, x0: Vector, options: Options) -> None:
        self.options, self.inferred = options, inferred.constants(options)
        self.m = update.row_of_phi(options)
        self.at = self.before = Point(x0, 0.0, [0.0] * len(x0))
        self.notes = Notes()
        self.k = self.nfev = self.gradients = self.last_restart = 0
        self.restart_cause = 1  # The step that calls for a restart, or 0.
        self.short_steps = 0
        self.failure: Exit | None = None  # Why the latest short steps were short.
        self.single = True  # Every value for a difference has fitted single precision.
        self.coarse = False  # F is less precise than options.f_precision says.
        self.rho = 0.0

    def iterate(self) -> Asking[None]:
        """Run until Stop is raised."""
        raise NotImplementedError

    def gradient(self) -> Vector:
        """Return the gradient at the iterate."""
        return self.at.g

    def evaluate(self, x: Vector) -> Asking[Point]:
        """Ask for F, and for g if the caller has it."""
        if self.nfev >= self.options.maxfev:
            raise Stop(Exit.MAXFEV)
        f, g = yield (NEED_F_AND_G if self.options.has_gradient else NEED_F), x
        self.nfev += 1
        return Point(x, f, g)

    def value(self, x: Vector) -> Asking[float]:
        """Ask for F, to take a difference."""
        f = (yield from self.evaluate(x)).f
        self.single = self.single and fits_single(f)
        return f

    def start(self) -> Asking[None]:
        """Step 1."""
        self.notes.steps.append(1)
        x, f, g = yield from self.evaluate(self.at.x)
        self.at = Point(x, f, g or self.at.g)
        if not (math.isfinite(f) and all_finite(g)):
            raise Stop(Exit.START)
        if not self.options.has_gradient:
            yield from self.first_differences()
        self.outset = stopping.Outset.of(self.at)

    def first_differences(self) -> Asking[None]:
        """Estimate the first gradient, and notice an F that has only single precision."""
        self.single = fits_single(self.at.f)
        self.at = yield from self.with_gradient(self.at, Exit.START)
        self.coarse = self.single and self.options.f_precision < SINGLE_EPS
        if not any(self.at.g):
            raise Stop(Exit.PRECISION)

    def with_gradient(self, point: Point, failure: Exit = Exit.WALL) -> Asking[Point]:
        """Return the point with its gradient, by differences if the caller has none."""
        if self.options.has_gradient:
            return point
        g = yield from self.differences(point._replace(g=self.at.g))
        if not all_finite(g):
            raise Stop(failure)
        self.gradients += 1
        return point._replace(g=g)

    def differences(self, guide: Point) -> Asking[Vector]:
        """Estimate the gradient at a point that holds the last estimate."""
        eta = self.options.f_precision
        return stewart_gradient(self.value, guide, self.diagonal, eta, self.inferred)

    def test_convergence(self) -> None:
        """Step 2, with the paper's absolute tests."""
        self.notes.steps.append(2)
        reason = stopping.point_test(self.at, self.outset, self.options.ftol, self.options)
        if reason:
            raise Stop(reason)
        if self.short_steps >= 2:  # Chosen: steps that a failure cut short are no convergence.
            raise Stop(self.failure or Exit.STEP)
        if self.k >= self.options.maxiter:
            raise Stop(Exit.MAXITER)

    def restart_is_periodic(self) -> bool:
        """Tell whether a restart is due that the paper does not mention, but its tables show."""
        return 0 < self.options.restart_period <= (self.k - self.last_restart) // len(self.at.x)

    def is_short(self, x: Vector) -> bool:
        """Tell whether the step to x passes the paper's test."""
        return stopping.is_short(minus(x, self.at.x), x, self.options)

    def count_step(self, short: bool) -> None:
        """Note for Step 2 whether the accepted step was short."""
        self.short_steps = self.short_steps + 1 if short else 0
        if not short:
            self.failure = None
        elif any(map(diagnosis.met_wall, self.notes.trials)):
            self.failure = Exit.WALL

    def diagnose(self, s: Vector, eta: float) -> Exit:
        """Say why the search along s failed, where F has the relative precision eta."""
        at, estimated = self.at, not self.options.has_gradient
        noise = diagnosis.noise_level(at.f, eta)
        length = diagnosis.relative_length(s, at.x, self.outset.x_size)
        return diagnosis.diagnose(
            self.notes.trials, at.f, self.outset.f, noise, length, self.k == 0, estimated
        )

    def count_failure(self, failure: Exit, fresh: bool) -> None:
        """Chosen: a failed search is a step of length 0, or the end if H is fresh."""
        if fresh:
            raise Stop(failure)
        self.failure, self.restart_cause, self.rho = failure, 21, 0.0
        self.short_steps += 1

    def final_exit(self, reason: Exit) -> Exit:
        """Blame a coarse F for a failed search, and distrust differences not sized for it."""
        suspect = reason in (Exit.GRADIENT, Exit.STEP, Exit.ROUNDING, Exit.SEARCH)
        return Exit.PRECISION if self.coarse and suspect else reason
