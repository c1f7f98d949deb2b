"""Adaptive differences (fortran/modern_differences.f)."""

import math
from enum import IntEnum

from .._parts.arithmetic import Vector, clip, divide, dot, root
from .._parts.differences import Quotient, Value, fits_single, quotient
from .._parts.records import Asking, Point
from .box import Box
from .metric import Metric
from .noise import Noise


class Kind(IntEnum):
    """How a gradient is taken."""

    FORWARD = 0  # Short steps, sized by the diagonal of G.
    CENTRAL = 1  # Long steps, fitted to the curvature that they measure.
    CORRECTED = 2  # The last central steps, one way, less the bias of their curvature.


def balanced_step(x: float, curvature: float, signal: float, fall: float) -> float:
    """Return the step over which this curvature changes F by the signal.

    Where F is near 0 it is still as inexact as x, so the step keeps some length beside x.
    """
    least = clip(root(divide(1e-10 * fall, curvature)), 1e-12 * abs(x), 1e-8 * abs(x))
    return clip(root(divide(signal, curvature)), least, max(abs(x), 1.0))


class Differences:
    """Each variable's last central step, and the curvature that it measured.

    ``f0`` is F at the start. ``single`` stays true while F seems to have single precision,
    and ``jumps`` is true if the last central differences met a jump in F.
    """

    def __init__(self, value: Value, noise: Noise, n: int, box: Box | None) -> None:
        self.value, self.noise, self.box = value, noise, box
        self.quotient = box.quotient if box else quotient
        self.steps, self.curvatures = [0.0] * n, [0.0] * n
        self.f0, self.single, self.jumps = 0.0, False, False
        self.kind = Kind.CENTRAL  # How the gradient at hand was taken, and the next will be.
        self.needs_central = False  # Forward differences will no longer do.

    def forget(self) -> None:
        """Begin again with no steps."""
        self.steps = [0.0] * len(self.steps)

    def gradient(self, at: Point, diagonal: Vector, probing: bool) -> Asking[Vector]:
        """Return the gradient at ``at.x``. ``at.g`` is the last estimate.

        A fixed variable gets 0, and so does a held one when ``probing``.
        """
        g, kind = [], self.kind
        self.jumps &= kind is not Kind.CENTRAL
        for i in range(len(at.x)):
            if self.box and (self.box.is_fixed(i) or (probing and self.box.held[i])):
                g.append(0.0)
                continue
            if kind is Kind.CENTRAL:
                g.append((yield from self.central(at, i)))
                continue
            h = self.forward_step(at, i, diagonal[i]) if kind is Kind.FORWARD else self.steps[i]
            found = yield from self.quotient(self.value, at, i, max(h, 1e-12 * abs(at.x[i])), False)
            bias = 0.0 if kind is Kind.FORWARD else (0.5 * found.h) * self.curvatures[i]
            g.append(found.slope - bias if math.isfinite(found.ahead) else found.slope + bias)
        return g

    def forward_step(self, at: Point, i: int, curvature: float) -> float:
        """Return the step that balances truncation and the grain of F."""
        error = 10.0 * (self.noise.grain(at.f) + self.noise.eta * abs(at.g[i] * at.x[i]))
        longest = max(self.steps[i], 1e-7 * abs(at.x[i]))
        return clip(2.0 * root(divide(error, curvature)), 1e-6 * self.steps[i], longest)

    def central(self, at: Point, i: int) -> Asking[float]:
        """Return one slope, from a step that is changed until it suits the curvature."""
        x, h, fall = at.x[i], self.steps[i], abs(self.f0 - at.f)
        longest = max(abs(x), 1.0)
        if h == 0.0:
            h = 1e-5 * (abs(x) if abs(x) > 1e-10 and not self.noise.level else longest)
        elif self.curvatures[i] != 0.0:
            signal = self.noise.signal(at.f, self.f0)
            h = clip(balanced_step(x, abs(self.curvatures[i]), signal, fall), 1e-6 * h, 1e3 * h)
        grown, tries, before = False, 0, math.inf
        while True:
            found = yield from self.quotient(self.value, at, i, max(h, 1e-12 * abs(x)), True)
            h, tries = abs(found.h), tries + 1
            if tries == 1 and self.steps[i] == 0.0:
                self.count_bits(at.f, found)
            signal = self.noise.signal(at.f, self.f0)
            bend = (found.ahead - at.f) + (found.last - at.f)
            tilt, curvature = abs(found.ahead - found.last), divide(bend, h * h)
            better = balanced_step(x, abs(curvature), signal, fall)
            if not math.isfinite(curvature):
                curvature, better = 0.0, max(0.01 * h, 1e-12 * abs(x))
            blind = abs(bend) <= max(1e-3 * signal, 30.0 * self.noise.grain(at.f))
            # If a shorter step leaves the bend as it was, that is noise or a jump.
            if tries >= 6 or 10.0 * abs(bend) > before:
                break
            if 0.0 < 30.0 * better < h:
                before = abs(bend) if curvature else math.inf
                h = max(better, h / 30.0 if grown else 1e-6 * h)
                tries = 5 if grown else tries
            elif blind and tilt <= 100.0 * signal and 0.0 < 2.0 * h < longest:
                h, grown = min((1e4 if bend == tilt == 0.0 else 30.0) * h, longest), True
            else:
                break
        large = 1e4 * signal + 1e-6 * fall
        self.jumps |= abs(bend) > large and 0.5 * abs(bend) < tilt < 2.0 * abs(bend)
        self.steps[i], self.curvatures[i] = h, curvature
        return found.slope

    def count_bits(self, f: float, found: Quotient) -> None:
        """Notice values with few bits.

        They mean single precision or, if a short step changes F by a large part, that F is
        small by cancellation. Then its last bits are noise.
        """
        few = fits_single(found.ahead) and fits_single(found.last)
        cancels = abs(found.ahead - f) > 1e-3 * abs(f)
        self.single &= few and not cancels
        if few and cancels and found.ahead != found.last and not self.noise.level:
            self.noise.level, self.noise.f = 4e-6 * abs(found.ahead - f), f

    def choose_kind(self, at: Point, metric: Metric, near: bool) -> None:
        """Choose the differences for the point that a search from ``at`` has found."""
        if not (self.needs_central or metric.fresh):
            self.needs_central = self.is_biased(at, metric.s, metric.diagonal)
        self.kind = Kind.CORRECTED if near else Kind.CENTRAL if self.needs_central else Kind.FORWARD

    def is_biased(self, at: Point, s: Vector, diagonal: Vector) -> bool:
        """Tell whether the errors h G[i, i] / 2 could make up a tenth of the slope s'g."""
        bias = 0.0
        for i, (s_i, curvature) in enumerate(zip(s, diagonal, strict=True)):
            bias += abs(s_i * curvature) * self.forward_step(at, i, curvature)
        return bias > -(0.2 * dot(s, at.g))
