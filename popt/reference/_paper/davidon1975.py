"""Davidon's algorithm of 1975, the rival in the paper's Table 3 (fortran/paper_davidon.f).

W. C. Davidon, Optimally conditioned optimization algorithms without line searches,
Mathematical Programming 9 (1975), 1-30. His paper could not be found. The formulas and the
numbers of the steps are those of DVDMIN in AIPS; docs/davidon.md lists them.

The start, the stopping tests and the restarts are those of Algorithm 6.1, and keep its
numbers in a trace. Davidon's Step i is logged as 100 + i.
"""

import math

from ..._base.engine import DAVIDON, ITERATION, TRIAL_LOG_LENGTH, Attempt
from ..._base.options import Options
from .._parts.arithmetic import Vector, combine, divide, dot, minus, plus, root, scaled
from .._parts.program import Program
from .._parts.records import Asking, Notes, Point

# Davidon's epsilon, below which a slope, a curvature or a squared length counts as 0. Chosen:
# it is so small that the paper's tests end a run first.
EPSILON = 1e-30


class Factor:
    """The square matrix J, with H = JJ'."""

    def __init__(self, n: int) -> None:
        self.rows = [[float(i == j) for j in range(n)] for i in range(n)]

    def times(self, s: Vector) -> Vector:
        """Return Js."""
        return [dot(row, s) for row in self.rows]

    def transposed_times(self, g: Vector) -> Vector:
        """Return J'g."""
        return [dot(list(column), g) for column in zip(*self.rows, strict=True)]

    def stored(self) -> Vector:
        """Return J by columns, as the Fortran lays it out."""
        return [element for column in zip(*self.rows, strict=True) for element in column]


class Davidon1975(Program):
    """Works in the coordinates in which H is I: a step s moves x by Js, and k = J'g.

    ``base`` is Davidon's x0, the lowest point so far, and ``k0`` is k there. ``w`` is the
    vector that he carries from one update to the next.
    """

    form: Factor  # type: ignore[assignment]

    def __init__(self, x0: Vector, options: Options) -> None:
        super().__init__(x0, options)
        self.form = Factor(len(x0))

    def iterate(self) -> Asking[None]:
        yield from self.start()
        while True:
            yield ITERATION, self.at.x
            self.notes = Notes()
            self.test_convergence()
            self.restart_if_due()
            self.aim()  # Step 1.
            if (yield from self.move()):  # Steps 2 and 3.
                self.count_step(self.is_short(self.base.x))
                self.at = self.base
                self.revise()  # Steps 4 to 7.
            else:
                self.stop()
            self.notes.steps.append(22)
            self.k += 1

    def restart_if_due(self) -> None:
        """Set J = I at the start and, as inferred, every 12n iterations."""
        self.notes.steps.append(3)
        if self.restart_cause or self.restart_is_periodic():
            self.notes.steps += [4, -(self.restart_cause or 3)]
            self.last_restart, self.restart_cause = self.k, 0
            self.form = Factor(len(self.at.x))
            self.k0 = self.w = self.at.g

    def aim(self) -> None:
        """Step 1. Take s = -k0, cut so that its slope p0 is at most four times F - f_lower.

        For the trace, s is ``stride`` times -k0, and ``base`` lies ``rho`` times -Hg from ``at``.
        """
        self.notes.steps.append(DAVIDON + 1)
        self.base, self.rho, self.stride = self.at, 0.0, 1.0
        self.s = scaled(-1.0, self.k0)
        self.p0 = self.first_slope = dot(self.k0, self.s)
        if self.options.f_lower is not None:
            steepest = 4.0 * (self.at.f - self.options.f_lower)
            if -self.p0 > steepest:
                self.stretch(divide(steepest, -self.p0))
                self.p0 = -steepest
        self.notes.keep(k0=self.k0, w=self.w, s=self.s, p0=self.p0)

    def stretch(self, factor: float) -> None:
        """Multiply s, and so its slope, by a factor."""
        self.s = scaled(factor, self.s)
        self.p0, self.stride = factor * self.p0, factor * self.stride

    def move(self) -> Asking[bool]:
        """Steps 2 and 3. Lower F until a step shows curvature. Return False if none can."""
        self.notes.steps.append(DAVIDON + 2)
        growth = 2.0  # Davidon's lambda.
        while EPSILON <= -self.p0 < math.inf:
            # Step 2. Halve the step until F falls.
            point = yield from self.try_step()
            if point is None:
                growth = 0.5
                self.stretch(0.5)
                continue
            # Step 3. Move there. m is the part of s that H failed to predict.
            if self.base is self.at:
                self.notes.steps.append(DAVIDON + 3)
            k = self.form.transposed_times(point.g)
            p = dot(k, self.s)
            self.b0 = self.notes.scalars["b0"] = p - self.p0
            self.miss = minus(plus(self.s, self.k0), k)
            self.notes.keep(s=self.s, k=k, m=self.miss)
            self.base, self.k0, self.p0, self.rho = point, k, p, self.rho + self.stride
            if self.b0 >= EPSILON:
                return True
            self.stretch(growth)
        return False

    def try_step(self) -> Asking[Point | None]:
        """Return the point x0 + Js if F is lower there. Chosen: F and g must be finite."""
        d = self.form.times(self.s)
        point = yield from self.evaluate(plus(self.base.x, d))
        rho, slope = self.rho + self.stride, divide(dot(d, point.g), self.stride)
        lower = -math.inf < point.f < self.base.f and math.isfinite(slope)
        if len(self.notes.trials) < TRIAL_LOG_LENGTH:
            self.notes.trials.append(Attempt(rho, rho * self.first_slope, point.f, slope, 0))
        return point if lower else None

    def stop(self) -> None:
        """Stop at x0. Chosen: the trials say whether that is a success.

        The test on two short steps then ends the run, once this iteration is counted.
        """
        self.failure = self.diagnose(self.form.times(self.k0), self.options.f_precision)
        self.at, self.short_steps = self.base, 2

    def revise(self) -> None:
        """Steps 4 to 7. Change J within the plane of m and w. ``mm`` is M, and ``rr`` is N."""
        m, s, notes = self.miss, self.s, self.notes

        # Step 4. r is the projection of s on u, the part of w that is orthogonal to m.
        notes.steps.append(DAVIDON + 4)
        mm = notes.scalars["M"] = dot(m, m)
        nu = notes.scalars["nu"] = dot(m, s)
        mu = notes.scalars["mu"] = nu - mm
        if not mm >= EPSILON:
            return
        u = minus(self.w, scaled(dot(m, self.w) / mm, m))
        um, uu = dot(m, u), dot(u, u)
        r, rr = [0.0] * len(s), 0.0
        if 1e6 * (um * um) < mm * uu:  # Else u is only the rounding of w.
            us = dot(u, s)
            r, rr = scaled(us / uu, u), us * (us / uu)
        notes.keep(u=u, r=r)

        # Step 5. If that plane holds no positive curvature, take the plane of m and s.
        notes.steps.append(DAVIDON + 5)
        b = rr + mu * (nu / mm)
        if not b >= EPSILON:
            r, rr, b = minus(s, scaled(nu / mm, m)), self.b0 - mu * (nu / mm), self.b0
            notes.keep(r=r)

        # Step 6. Choose the best conditioned update, which has rank one if gamma = 0.
        notes.steps.append(DAVIDON + 6)
        if mu * nu >= mm * rr:
            gamma, delta = 0.0, root(divide(nu, mu))
        else:
            a, c = b - mu, b + nu
            gamma = root(divide(1.0 - divide(mu * nu, mm * rr), a * b))
            gamma, delta = -gamma if c < a else gamma, root(divide(c, a))

        # Step 7. J = J(I + QP'), and k0 and w follow it into the new coordinates.
        notes.steps.append(DAVIDON + 7)
        alpha = (nu + mu * delta) + mm * (rr * gamma)
        share = divide(mu * nu, alpha)
        p = combine(delta - rr * gamma, m, gamma * nu, r)
        q = combine(divide(1.0 + rr * gamma, alpha), m, -divide(gamma * mu, alpha), r)
        self.w = combine(rr * (1.0 + gamma * share), m, -((1.0 + delta) * share), r)
        self.k0 = plus(self.k0, scaled(dot(q, self.k0), p))
        self.form.rows = [plus(row, scaled(dot(row, q), p)) for row in self.form.rows]
        if not rr > 0.0:
            self.w = self.k0
        notes.keep(P=p, Q=q, w=self.w, k0=self.k0)
        notes.scalars.update(N=rr, b=b, gamma=gamma, delta=delta, alpha=alpha)
