"""The course of a modern run (fortran/modern_driver.f and modern_run.f).

`Run` makes the start, and takes each iteration as far as its direction. The phases that follow
are functions of a run, in step.py, stall.py and verdict.py, and each keeps its own state.
"""

from ..._base.engine import ITERATION, Exit
from ..._base.options import Options
from .._parts import update
from .._parts.arithmetic import Vector, minus
from .._parts.differences import SINGLE_EPS, fits_single
from .._parts.program import Program
from .._parts.records import Asking, Notes, Point, Restart, Stop
from .._parts.search import Found
from .._parts.stopping import point_test
from . import scaling, stall, step, verdict
from .box import Box
from .differences import Differences, Kind
from .metric import Metric
from .noise import Noise


class Run(Program):
    """A minimization under any options."""

    def __init__(self, x0: Vector, options: Options, box: Box | None = None) -> None:
        super().__init__(x0, options)
        self.box = box
        self.metric = Metric(len(x0), options)
        self.form = self.metric.form
        self.noise = Noise(options.f_precision)
        self.adapts = options.differences == "adaptive" and not options.has_gradient
        self.adaptive = Differences(self.value, self.noise, len(x0), box)
        self.step = step.State()
        self.stall = stall.State()
        self.verdict = verdict.State()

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

    def take_step(self) -> Asking[None]:
        """Steps 20 and 21."""
        return step.take_step(self)

    def move(self, found: Found) -> Asking[None]:
        """Make a point the iterate."""
        point = yield from self.with_gradient(found.point)
        self.before, self.at, self.rho, self.step.gd = self.at, point, found.rho, found.gd

    def final_exit(self, reason: Exit) -> Exit:
        reason = verdict.final_exit(self, reason)
        # Adaptive differences are sized for a coarse F, so only a failed search is blamed on it.
        return reason if self.adapts and reason is not Exit.SEARCH else super().final_exit(reason)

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
        self.adaptive.kind = Kind.FORWARD  # Steps fitted only once are no sharper than that.

    def differences(self, guide: Point, probing: bool = False) -> Asking[Vector]:
        self.diagonal = self.metric.diagonal
        if not self.adapts:
            return (yield from super().differences(guide))
        g = yield from self.adaptive.gradient(guide, self.diagonal, probing)
        return self.free_part(g)

    def regrade(self) -> Asking[None]:
        """Take the gradient at this point again, by central differences."""
        self.adaptive.kind = Kind.CENTRAL
        self.at = yield from self.with_gradient(self.at)

    # The test, and the direction.

    def test_convergence(self) -> None:
        options = self.options
        if not options.relative:
            return super().test_convergence()
        self.notes.steps.append(2)
        verdict.note_milestone(self)
        f_gap = options.ftol * abs(options.f_lower or 0.0)
        at, box = self.at, self.box
        if box:  # The caller's gtol applies to the slopes that no bound blocks.
            at = at._replace(
                g=[0.0 if box.blocks(i, at.x[i], -g) else g for i, g in enumerate(box.g)]
            )
        reason = point_test(at, self.outset, f_gap, options, options.gtol > 0.0)
        if reason or self.k >= options.maxiter:
            raise Stop(reason or Exit.MAXITER)

    def choose_direction(self) -> None:
        """Steps 3 to 19."""
        self.notes.steps.append(3)
        if self.restart_cause or self.restart_is_periodic():
            self.restart(self.restart_cause or 3)
        elif self.k and not self.step.off_line:
            try:
                self.metric.revise(self.before, self.at, self.step.gd, self.noise.eta, self.notes)
            except Restart as restart:
                self.restart(restart.cause)
        else:
            if self.k:
                d, y = minus(self.at.x, self.before.x), minus(self.at.g, self.before.g)
                self.metric.absorb(d, y, self.step.gd)
            self.metric.aim(self.at.g, self.notes)

    def restart(self, cause: int) -> None:
        """Steps 4 and 5."""
        self.notes.steps += [4, -cause]
        self.last_restart, self.restart_cause, self.step.region.radius = self.k, 0, 0.0
        self.stall.checked = False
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
