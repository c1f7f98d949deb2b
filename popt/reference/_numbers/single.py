"""IEEE single precision. Rounding a double's result once more gives it exactly."""

from __future__ import annotations

import math
import struct

from .number import Number

_PACKING = struct.Struct("<f")


def _rounded(value: float) -> float:
    try:
        return float(_PACKING.unpack(_PACKING.pack(value))[0])
    except OverflowError:
        return math.copysign(math.inf, value)


class Single(Number):
    """A number of 24 bits."""

    __slots__ = ()
    eps = 2.0**-23

    read = staticmethod(lambda text: _rounded(float(text)))
    add = staticmethod(lambda a, b: _rounded(a + b))
    subtract = staticmethod(lambda a, b: _rounded(a - b))
    multiply = staticmethod(lambda a, b: _rounded(a * b))
    divide = staticmethod(lambda a, b: _rounded(a / b if b else a * math.copysign(math.inf, b)))

    def sqrt(self) -> Single:
        """Return the square root."""
        return Single(_rounded(math.sqrt(self.raw)))
