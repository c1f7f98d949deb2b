"""Comparing a gradient with differences."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import inputs
from .._base.engine import Array
from .._base.options import EPS
from .._loop.objective import Objective
from .._loop.solve import Function


@dataclass(frozen=True, eq=False, repr=False)
class GradientCheck:
    """A gradient beside its estimate. It is true if no component is wrong.

    Attributes
    ----------
    given, estimate, error : ndarray
        The gradient, its estimate by differences, and that estimate's own uncertainty.
    wrong : tuple of int
        The indices at which they disagree, or at which F gave no estimate.
    """

    given: Array
    estimate: Array
    error: Array
    wrong: tuple[int, ...]

    def __bool__(self) -> bool:
        return not self.wrong

    def __repr__(self) -> str:
        if not self.wrong:
            return f"All {self.given.size} components of the gradient agree with differences."
        lines = [f"{len(self.wrong)} of {self.given.size} components disagree with differences:"]
        for i in self.wrong[:20]:
            given, estimate = float(self.given[i]), float(self.estimate[i])
            line = f"  g[{i}] is {given:.8g}, but should be {estimate:.8g} ± {self.error[i]:.1g}"
            if math.isnan(estimate):
                line = f"  g[{i}] cannot be checked, since F is not finite on both sides"
            elif given and abs(estimate) > 1e3 * self.error[i]:
                line += f" ({estimate / given:.4g} times as much)"
            lines.append(line)
        return "\n".join(lines + ["  ..."] * (len(self.wrong) > 20))


def check_gradient(
    fun: Any, x: ArrayLike, args: Any = (), jac: Function | bool = True
) -> GradientCheck:
    """Compare a gradient with central differences, and name the components that are wrong.

    The arguments are those of `minimize`. Each component takes 18 to 40 values of F, at
    steps from a hundredth of ``max(abs(x[i]), 1)`` downwards, so no step size need be chosen.

    Examples
    --------
    >>> import popt
    >>> check = popt.check_gradient(lambda x: x @ x, [1.0, 2.0], jac=lambda x: [2 * x[0], x[1]])
    >>> bool(check), check.wrong
    (False, (1,))
    """
    objective, point = Objective(fun, args, jac), inputs.as_point(x, "x")
    if not objective.has_gradient:
        raise TypeError("jac must be the gradient to check, or True if fun returns (F, g)")
    f, given = objective.pair(point)
    if not math.isfinite(f):
        raise ValueError("F is not finite at x")
    estimate, error = np.array([_slope(objective.value, point, i) for i in range(point.size)]).T
    with np.errstate(invalid="ignore"):
        agrees = np.abs(given - estimate) <= 10.0 * error + 1e-6 * np.abs(estimate)
    return GradientCheck(given, estimate, error, tuple(np.flatnonzero(~agrees).tolist()))


def _slope(value: Callable[[Array], float], x: Array, i: int) -> tuple[float, float]:
    """Return the quotient that agrees best with those at the steps beside it, and its error."""
    size = abs(float(x[i]))
    longest, shortest = 1e-2 * max(size, 1.0), 1e-10 * (size or 1e-4)
    quotients: list[float] = []
    roundings: list[float] = []
    h = longest
    while h > 0.5 * shortest and len(quotients) < 20:
        ahead, behind = x.copy(), x.copy()
        ahead[i] += h
        behind[i] -= h
        up, down, width = value(ahead), value(behind), float(ahead[i] - behind[i])
        quotients.append((up - down) / width)
        roundings.append(EPS * (abs(up) + abs(down)) / width)
        h /= 10.0

    candidates = [
        (middle, abs(middle - longer) / 100.0 + abs(middle - shorter) + rounding)
        for longer, middle, shorter, rounding in zip(
            quotients, quotients[1:], quotients[2:], roundings[1:], strict=False
        )
        if math.isfinite(longer + middle + shorter)
    ]
    sharp = [(slope, error) for slope, error in candidates if error < 0.01 * abs(slope)]
    if sharp:
        return min(sharp, key=lambda pair: pair[1] / abs(pair[0]))
    # No step shows a slope. Those too short to change F at all prove the least.
    moved = [pair for pair in candidates if pair[0] != 0.0] or candidates
    return min(moved, key=lambda pair: pair[1], default=(math.nan, math.nan))
