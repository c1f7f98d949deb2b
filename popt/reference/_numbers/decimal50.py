"""Fifty decimal digits, to show the method where rounding plays almost no part."""

from __future__ import annotations

import decimal
import functools
import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from .number import Number

_CONTEXT = decimal.Context(prec=50, traps=[])
_WIDE = decimal.Context(prec=70, traps=[])


@functools.lru_cache(maxsize=4)
def _sine_and_cosine(angle: Decimal) -> tuple[Decimal, Decimal]:
    """Sum Taylor's series for a small part of the angle, and double that back."""
    if not angle.is_finite() or angle.adjusted() > 15:
        raise ValueError("the angle is too large")
    with decimal.localcontext(_WIDE):
        doublings = 6 + int(abs(angle)).bit_length()
        small, sine = angle / 2**doublings, Decimal(1)
        for k in range(24, 0, -2):
            sine = 1 - sine * small * small / (k * (k + 1))
        sine *= small
        cosine = (1 - sine * sine).sqrt()
        for _ in range(doublings):
            sine, cosine = 2 * sine * cosine, (cosine - sine) * (cosine + sine)
    return sine, cosine


def _function(compute: Callable[..., Decimal]) -> Any:
    def apply(kind: type[Number], *operands: Number | float) -> Number:
        return kind(_CONTEXT.plus(compute(*(kind.of(a).raw for a in operands))))

    return classmethod(apply)


class Decimal50(Number):
    """A number of 50 digits, with its elementary functions to as many."""

    __slots__ = ()

    read = staticmethod(_CONTEXT.create_decimal)
    add, subtract = staticmethod(_CONTEXT.add), staticmethod(_CONTEXT.subtract)
    multiply, divide = staticmethod(_CONTEXT.multiply), staticmethod(_CONTEXT.divide)
    sqrt, exp, log = _function(_CONTEXT.sqrt), _function(_CONTEXT.exp), _function(_CONTEXT.ln)
    pow = _function(_CONTEXT.power)
    sin = _function(lambda angle: _sine_and_cosine(angle)[0])
    cos = _function(lambda angle: _sine_and_cosine(angle)[1])
    tan = _function(lambda angle: _CONTEXT.divide(*_sine_and_cosine(angle)))

    @staticmethod
    def compare(test: Callable[[Any, Any], bool], a: Decimal, b: Decimal) -> bool:
        """Compare as IEEE 754 does, where Decimal would raise for NaN."""
        return test(math.nan, 0.0) if a.is_nan() or b.is_nan() else test(a, b)
