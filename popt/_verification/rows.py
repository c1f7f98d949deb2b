"""The checks that need only the rows: F and g against the objective, and Step 2."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.engine import Array
from .._base.options import Options
from ..reference._parts.stopping import step_measures
from .history import History
from .shadows import Blur, Objective
from .verdict import WRONG, Verdict


class Fault(Exception):
    """The first thing in a history that cannot be right."""

    def __init__(
        self,
        k: int,
        step: int,
        message: str,
        quantity: str | None = None,
        expected: Array | float | None = None,
        found: Array | float | None = None,
    ) -> None:
        self.verdict = Verdict(WRONG, message, 0, k, step, quantity, expected, found)
        self.k = k


def check_objective(history: History, k: int, objective: Objective, blur: Blur) -> float:
    """Check row k's F and g. Return how far its F is from ours."""
    step = 21 if k else 1
    for name, numbers in (("x", history.x), ("F", history.f), ("g", history.g)):
        if not np.isfinite(numbers.value[k]).all():
            message = f"{history.place(k)}: {name} is not finite, which no iterate can be."
            raise Fault(k, step, message)
    f, g = objective(history.x.value[k])
    nearby = [objective(blur.row(history.x, k)) for _ in range(4)]
    for name, ours, column, index in (("F", f, history.f, 0), ("g", g, history.g, 1)):
        found = column.value[k]
        if ours is None:
            continue
        spread = max(np.abs(np.subtract(other[index], ours)).max() for other in nearby)  # type: ignore[arg-type]
        # The first row's size stands for the terms that may cancel inside the objective.
        rounding = blur.eps * (1e4 * np.abs(ours).max() + 100.0 * np.abs(column.value[0]).max())
        off = np.abs(found - ours) > 10.0 * spread + 2.0 * column.blur[k] + rounding
        # Where the blur of x changes the value outright, as near a cusp, it bounds nothing.
        if off.any() and spread < 0.05 * np.abs(ours).max() + rounding:
            message = (
                f"The port's {name} is not the objective's at the port's x. Either its objective "
                "differs, or the row mixes values from different points."
            )
            raise Fault(k, step, message, name, ours, found)
    return abs(float(history.f.value[k]) - f)


def check_descent(history: History, k: int, blur: Blur) -> None:
    """Check that F did not rise on the way to row k."""
    f, f_blur = history.f
    if f[k] > f[k - 1] + 2.0 * (f_blur[k] + f_blur[k - 1]) + blur.eps * abs(f[k]):
        raise Fault(k, 21, "F rose, which no accepted step allows.", "F", f[k - 1], f[k])


class StoppingTest(NamedTuple):
    """One test of Step 2: it holds if ``value``, known within ``blur``, is at most ``limit``."""

    quantity: str
    value: float
    blur: float
    limit: float

    def holds(self, side: int, laxity: float = 1.0) -> bool:
        """Tell whether it surely holds (side 1), or may hold (side -1)."""
        margin = 2.0 * self.blur + 1e-9 * abs(self.value)
        return self.value + side * margin <= laxity * self.limit


def stopping_tests(history: History, k: int, options: Options) -> list[StoppingTest]:
    """Return the paper's tests at row k."""
    (x, x_blur), (g, g_blur) = history.x, history.g
    tests = [StoppingTest("|g|", _norm(g[k]), _norm(g_blur[k]), options.gtol)]
    if options.f_lower is not None:
        above = history.f.value[k] - options.f_lower
        tests.append(StoppingTest("F - f_lower", above, history.f.blur[k], options.ftol))
    if k >= 2:
        longer = max(_length(x[j] - x[j - 1], x[j], options) for j in (k, k - 1))
        vague = 2.0 * _norm(x_blur[k]) + 4e-16 * _norm(x[k])
        tests.append(StoppingTest("the longer of the last two steps", longer, vague, options.xtol))
    return tests


def check_going_on(history: History, k: int, options: Options) -> None:
    """Check that the port was right not to stop at row k."""
    if k == options.maxiter:
        message = f"The port went on past the limit of {k} iterations."
        raise Fault(k + 1, 2, message, "iterations", k, len(history) - 1)
    for test in stopping_tests(history, k, options):
        if test.holds(1):
            message = f"The port went on from row {k}, where it should have stopped."
            raise Fault(k + 1, 2, message, test.quantity, test.limit, test.value)


def _length(d: Array, x: Array, options: Options) -> float:
    lengths, units = np.transpose(step_measures(d.tolist(), x.tolist(), options))
    return float(np.where(lengths == 0.0, 0.0, lengths / units).max())


def _norm(vector: Array) -> float:
    return float(np.linalg.norm(vector))
