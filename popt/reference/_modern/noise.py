"""How finely F can be read (fortran/modern_noise.f)."""

import itertools
import math

from ..._base.engine import Attempt
from ..._base.options import EPS
from .._parts.arithmetic import Vector, clip, combine, cube_root, divide
from .._parts.differences import Value
from .._parts.records import Asking, Point
from .box import Box

MAX_SAMPLES = 10


class Noise:
    """The error in F: ``eta`` times its size, or the ``level`` measured when F was ``f``."""

    def __init__(self, eta: float) -> None:
        self.eta, self.level, self.f = eta, 0.0, 0.0

    def grain(self, f: float) -> float:
        """Return the error to expect in a value near f."""
        return max(self.eta * abs(f), self.level)

    def known(self, f: float) -> float:
        """Return the grain, or 0 if nothing shows it to exceed double precision's."""
        return self.grain(f) if self.level or self.eta > EPS else 0.0

    def signal(self, f: float, f0: float) -> float:
        """Return the change in F to aim for in measuring a curvature.

        It balances the grain against the third derivative, if F is smooth on the scale of
        its own size and fall.
        """
        grain = self.grain(f)
        return grain * clip(10.0 * cube_root(divide(abs(f) + abs(f0 - f), grain)), 300.0, 1e6)

    def is_stale(self, f: float) -> bool:
        """Tell whether F has fallen far since the noise was measured."""
        return self.level > 0.0 and self.f - f > 100.0 * self.level

    def measure(
        self, value: Value, at: Point, s: Vector, spacing: float, box: Box | None
    ) -> Asking[None]:
        """Measure the level from evenly spaced values along s."""
        stride, samples = noise_stride(at.x, s, spacing, box), []
        for j in range(1, MAX_SAMPLES + 1):
            samples.append((yield from value(combine(1.0, at.x, float(j), stride))))
        self.level, self.f = level_shown(at.f, samples), at.f


def noise_stride(x: Vector, s: Vector, spacing: float, box: Box | None) -> Vector:
    """Return the stride between samples of the noise.

    Every variable also moves by a few units in its last place, to stir all the rounding.
    """
    stride = combine(spacing, s, 5.0 * EPS, x)
    for i, x_i in enumerate(x):
        if box and (box.held[i] or box.outside(i, x_i + MAX_SAMPLES * stride[i])):
            stride[i] = 0.0
    return stride


def level_shown(f: float, samples: Vector) -> float:
    """Return the noise that the values after f show by fifth differences, as Moré and Wild do.

    Those have 252 times the variance of the values. The second largest of five is taken.
    """
    table = samples
    for _ in range(5):
        table = [after - before for before, after in itertools.pairwise(table)]
    sizes = sorted(abs(t) if math.isfinite(t) else 0.0 for t in table)
    # Errors far below the change along the line belong to other values than F here.
    return sizes[3] / 15.0 if abs(samples[-1] - f) <= 1e3 * sizes[3] else 0.0


def spacing_after(trials: list[Attempt], f1: float) -> float:
    """Return a step that is short, but long enough to stir the errors that a search met."""
    longest = shortest = max(trial.rho for trial in trials)
    for trial in trials:
        if trial.f != f1:
            shortest = min(shortest, trial.rho)
    return min(3.0 * shortest, longest)
