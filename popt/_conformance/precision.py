"""The precision that a port computes in, and the digits that it prints."""

from __future__ import annotations

import decimal
from typing import NamedTuple

from .._base.options import EPS
from ..reference._parts.arithmetic import Vector, norm
from ..reference._parts.differences import SINGLE_EPS
from .script import Move, Script

# No number in the start is short in either base, and the last shows a fixed format. The first
# step all but cancels x1, so that even a few digits of the result show how it was computed.
PROBE = Script(
    1, "the start", [Move(0.2, (0.1, 0.5, -0.3, 0.2))],
    x0=(1 / 3, -1.2345678123456783, 2 / 7, 1.7654321987654321e-12),
    g0=(1 / 3 - 1e-9, -0.48, 0.64, 0.25),
)  # fmt: skip
# An error between these is single precision's. A larger one is a bug.
_LEAST_ERROR, _MOST_ERROR = 1e-11, 1e-5


class Precision(NamedTuple):
    """``decimals`` is the number of places after the point, if the port's format fixes it."""

    eps: float = EPS
    digits: int = 17
    decimals: int | None = None

    @property
    def name(self) -> str:
        """Either "single" or "double"."""
        return "single" if self.eps > EPS else "double"

    @property
    def printing(self) -> float:
        """The relative error of a printed number."""
        return 10.0 ** (1 - self.digits) if self.digits < 17 else 0.0

    def blur(self, x: Vector) -> float:
        """Return how far printing can move a point."""
        fixed = 0.0 if self.decimals is None else len(x) * 10.0**-self.decimals
        return self.printing * norm(x) + fixed


DOUBLE, SINGLE = Precision(), Precision(SINGLE_EPS)


def measure(points: list[Vector], ours: list[Vector]) -> Precision:
    """Return the precision that the port's first points on `PROBE` show, beside ours."""
    shown = [decimal.Decimal(repr(x_i)).normalize().as_tuple() for x_i in points[0]]
    digits = [len(number.digits) for number in shown]
    places = [-number.exponent for number in shown if isinstance(number.exponent, int)]
    fixed = digits[-1] < max(digits) - 2
    printed = Precision(EPS, max(digits), max(places, default=0) if fixed else None)
    for theirs, x in zip(points, ours, strict=False):
        error = max(abs(a - b) - printed.blur([b]) for a, b in zip(theirs, x, strict=True))
        if not error <= _LEAST_ERROR:
            return printed._replace(eps=SINGLE_EPS) if error < _MOST_ERROR else printed
    return printed
