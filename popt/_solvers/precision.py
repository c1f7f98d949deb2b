"""The error in F and its gradient near a minimum, and the steps that rise above it.

The model of the error, the reading of a table of values and the sizing of a step are the
solver's. The *bend* over a step is F's second difference, and the *signal* is the bend to aim for.
"""

from __future__ import annotations

import itertools
import math

import numpy as np

from .._base.engine import Array
from .._loop.workers import Task
from ..reference._modern.errors import LEAST_SIGNAL, VISIBLE, Errors
from ..reference._modern.sizer import Sizer
from ..reference._modern.table import SAMPLES, STAIR_NOISE, gaps_in, place, read
from .surface import Surface

# The signal of a precise F, in errordef. Its steps are a hundredth of a standard error.
FIRST_SIGNAL = 1e-4
# The greatest signal, in errordef. Its steps are two standard errors.
LAST_SIGNAL = 8.0
# A bend of this many times its own error is as good as is needed.
CLEAR = 1e3
# The steps are fitted to the errors, and the errors measured over the steps, at most this often.
MAX_FITS = 6


class Precision:
    """What is known of the errors at x, and a step in each variable that suits them.

    Over ``lengths`` the variables bend F by ``bends``, which is 0 where none is visible. The
    search for those began at the lengths ``first``, which suit the size of x.
    """

    def __init__(self, surface: Surface, f: float, errordef: float, errors: Errors) -> None:
        self.surface, self.f, self.errordef, self._errors = surface, f, errordef, errors
        self._in_gradient, self._saturation = np.zeros(surface.x.size), math.inf
        self.signal = max(FIRST_SIGNAL * errordef, 1e-10 * abs(f))
        sizes = np.abs(surface.x)
        self.lengths = self.first = first = 1e-4 * np.where(sizes > 1e-10, sizes, 1.0)
        for _ in range(MAX_FITS):
            # Noise that was not yet known may have driven a step down to nothing.
            fits = surface.run(*map(self._fitted, itertools.count(), self.lengths.clip(first)))
            self.lengths, self.bends, saturations = np.transpose(fits)
            self._saturation = math.inf
            before = self.in_bends(np.diag(self.lengths))
            self._measure()
            noise = self.in_bends(np.diag(self.lengths))
            wanted = min(10.0 * CLEAR * noise[self.bends > 0.0].max(initial=0.0), self.ceiling)
            misled = (noise > 2.0 * before) & (VISIBLE * noise > self.bends) & (self.bends > 0.0)
            self._saturation = saturations.min()
            if wanted < 2.0 * self.signal and not misled.any():
                break
            self.signal = max(self.signal, wanted)
        self.signal = min(self.signal, self.ceiling)
        self.bends[self.bends < noise * VISIBLE / 3.0] = 0.0
        # Over these lengths the variables, one at a time, bend F alike.
        self.units = self.lengths / np.sqrt(np.where(self.bends > 0.0, self.bends, 1.0))

    @property
    def grain(self) -> float:
        """The error in a value of F."""
        return self._errors.grain(self.f)

    @property
    def is_tiny(self) -> bool:
        """Whether F is less than the signal, as it may be because its unit is small."""
        return abs(self.f) < FIRST_SIGNAL * self.errordef

    @property
    def ceiling(self) -> float:
        """The greatest signal that may be asked of F."""
        most = max(LAST_SIGNAL * self.errordef, 1e-10 * abs(self.f))
        if not self.surface.has_gradient:
            most = max(most, 3.0 * LEAST_SIGNAL * self.grain)
        return min(most, self._saturation)

    def in_bends(self, steps: Array) -> Array:
        """Return the error in the bend along each column."""
        if self.surface.has_gradient:
            return np.asarray(np.linalg.norm(self._in_gradient[:, None] * steps, axis=0))
        return np.full(steps.shape[1], math.sqrt(6.0) * self.grain)

    def _fitted(self, i: int, h: float) -> Task[tuple[float, float, float]]:
        """Return a step in one variable, its bend, and that again if F levels off beyond it."""
        surface, signal, size = self.surface, self.signal, abs(float(self.surface.x[i]))
        axis = np.eye(surface.x.size, 1, -i)
        longest = min(1e12 * max(size, 1.0), float(surface.widest[i]))
        shortest = max(1e-12 * size, 1e-300)
        sizer = Sizer(float(h), shortest, longest, signal / 3.0, signal / 10.0, 0.0)
        seen_over = seen = 0.0
        while True:
            model = yield from surface.differences(*surface.placed(surface.x, sizer.h * axis))
            h, bend = float(model.steps[i, 0]), abs(float(model.matrix[0, 0]))
            if seen and h > 2.0 * seen_over and bend < 0.5 * seen * h / seen_over:
                return seen_over, seen, seen
            # Below the first signal no table has been taken, and noise would seem to level off.
            least = max(VISIBLE * self.in_bends(h * axis)[0], FIRST_SIGNAL * self.errordef / 10.0)
            if not sizer.resize(bend if math.isfinite(bend) else math.inf):
                break
            if least < bend and not sizer.high:  # A leap could pass the range of the parabola.
                seen_over, seen, sizer.h = h, bend, min(sizer.h, 10.0 * h)
        if sizer.jump():
            return sizer.high, sizer.jump(), math.inf
        return h, bend if math.isfinite(bend) else 0.0, math.inf

    def _measure(self) -> None:
        """Raise the errors to those in a table of values that spans the steps.

        Those steps may all lie on one stair of a rounded F, even if a smooth term is added to it.
        So if F bends otherwise over a standard error than they imply, wider tables are taken too.
        """
        surface, bent = self.surface, self.bends > 0.0
        inwards = np.where(surface.upper - surface.x >= surface.x - surface.lower, 1.0, -1.0)
        line = inwards * self.lengths * bent * np.linspace(1.0, 0.65, bent.size)
        self._accept(self._errors_along(2.0 * line)[0])
        times = math.sqrt(self.errordef / self.bends.sum()) if bent.any() else 0.0
        if times > 3.0:
            line = np.clip(times * line, -surface.widest, surface.widest)
            shares = 1.0 / times, 2.0 / times, 1.0, 2.0
            rises = surface.values(surface.x + share * line for share in shares) - self.f
            near, far = rises[1::2] - 2.0 * rises[0::2]
            if math.isfinite(far) and not abs(far - times**2 * near) < 0.01 * far:
                # Too wide a table hides the stairs in F's shape, so they widen by degrees.
                for share in np.geomspace(1.0 / times, 1.0, 4)[1:]:
                    self._measure_widely(2.0 * share * line)

    def _measure_widely(self, line: Array) -> None:
        """Accept the errors in a wide table, unless they may be the shape of F.

        A periodic F that is sampled thinly seems all noise. Other shapes fade in a narrower table.
        """
        errors, credible = self._errors_along(line)
        if (
            credible
            and (errors > 2.0 * np.append(self.grain, self._in_gradient)[: errors.size]).any()
        ):
            self._accept(errors * (4.0 * self._errors_along(0.4 * line)[0] > errors))

    def _errors_along(self, line: Array) -> tuple[Array, bool]:
        """Return the errors in F and in any gradient, and whether F is more than its error."""
        surface = self.surface
        table = surface.table(surface.x + place(j + 1) * line for j in range(SAMPLES))
        errors = np.array([read(column, 0.0, known=np.inf).level for column in table.T.tolist()])
        quantum, coarse, stairs = gaps_in(table[:, 0].tolist())
        if coarse and surface.has_gradient:  # F is known to slope, so even one gap is a stair.
            self._errors.level = max(self._errors.level, quantum * STAIR_NOISE)
        return errors, stairs or 30.0 * errors[0] < np.ptp(table[:, 0])

    def _accept(self, errors: Array) -> None:
        self._errors.level = max(self._errors.level, float(errors[0]))
        if self.surface.has_gradient:
            self._in_gradient = np.maximum(self._in_gradient, errors[1:])
