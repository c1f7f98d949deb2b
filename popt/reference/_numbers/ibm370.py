"""System/370 floating point, after IBM's Principles of Operation.

A number is a fraction of hexadecimal digits in [1/16, 1), times 16 to a power from -64 to 63.
Here it is a whole multiple of 16**-78, the last digit of the least long number.
"""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .number import Number, Trap

POINT = 4 * 78
LONG = 4 * 14
_LEAST, _MOST = POINT - 4 * 64, POINT + 4 * 63


def top(raw: int) -> int:
    """Return how many bits reach up to the fraction's point."""
    return (raw.bit_length() + 3) & -4


def _dropped(raw: int, bits: int) -> int:
    return raw >> bits << bits if raw >= 0 else -(-raw >> bits << bits)


def cut(raw: int, length: int = LONG) -> int:
    """Normalize, and cut towards zero to a fraction of so many bits. Underflow gives zero."""
    bits = top(raw)
    if bits > _MOST:
        raise Trap("overflow")
    return _dropped(raw, bits - length) if bits >= _LEAST else 0


def aligned_sum(a: int, b: int, point: int, length: int = LONG) -> int:
    """Add operands whose greater exponent is at ``point``, with one guard digit."""
    lost = max(point - length - 4, 0)
    return cut(_dropped(a, lost) + _dropped(b, lost), length)


def _nearest(numerator: int, denominator: int) -> int:
    half = 1 << max(top(abs(numerator) // denominator) - LONG, 0) >> 1
    size = cut(abs(numerator) // denominator + half)
    return size if numerator >= 0 else -size


class Ibm370(Number):
    """A long number. There is no infinity and no NaN."""

    __slots__ = ()

    @staticmethod
    def read(text: str) -> int:
        """Round a decimal constant to the nearest."""
        if not math.isfinite(float(text)):
            raise Trap(f"no number stands for {text}")
        if float(text) == 0.0:  # However far below the range it is.
            return 0
        exact = Fraction(text)
        return _nearest(exact.numerator << POINT, exact.denominator)

    @staticmethod
    def add(a: int, b: int) -> int:
        """Return a + b."""
        return aligned_sum(a, b, max(top(a), top(b)))

    @staticmethod
    def subtract(a: int, b: int) -> int:
        """Return a - b."""
        return aligned_sum(a, -b, max(top(a), top(b)))

    @staticmethod
    def multiply(a: int, b: int) -> int:
        """Return ab."""
        product = a * b
        return cut(product >> POINT if product >= 0 else -(-product >> POINT))

    @staticmethod
    def divide(a: int, b: int, length: int = LONG) -> int:
        """Return a / b."""
        if not b:
            raise Trap("division by zero")
        size = (abs(a) << POINT) // abs(b)
        return cut(size if (a < 0) == (b < 0) else -size, length)

    def sqrt(self) -> Ibm370:
        """Return the square root, rounded to the nearest as the library's seems to be."""
        return Ibm370(_nearest(math.isqrt(self.raw << POINT), 1))

    @classmethod
    def pow(cls, a: Any, b: float) -> Any:
        """Square repeatedly for a whole exponent, and else take exp(b log a)."""
        if float(b).is_integer():
            return a ** int(b)
        return cls.exp(b * cls.log(a)) if a else a

    def decimal(self) -> Decimal:
        """Return the value with all its digits: p / 2**k is p * 5**k / 10**k."""
        exact = Fraction(self.raw, 1 << POINT)
        places = exact.denominator.bit_length() - 1
        return Decimal(f"{exact.numerator * 5**places}e-{places}")

    def __float__(self) -> float:
        return math.ldexp(self.raw, -POINT)
