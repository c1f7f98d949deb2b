"""What the number types share: operators over a few kernels, and conversion."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any, ClassVar

from ..._base.options import EPS


class Trap(ArithmeticError):
    """The arithmetic has no result for an operation."""


def _arithmetic(kernel: str, reflected: bool = False) -> Callable[[Any, Any], Any]:
    def apply(self: Number, other: Number | float) -> Number:
        kind = type(self)
        b = other.raw if isinstance(other, Number) else _constant(kind, other)
        compute = getattr(kind, kernel)
        return kind(compute(b, self.raw) if reflected else compute(self.raw, b))

    return apply


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def apply(self: Number, other: Number | float) -> bool:
        if isinstance(other, Number):
            return self.compare(test, self.raw, other.raw)
        if not math.isfinite(other):
            return test(float(self), other)
        return self.compare(test, self.raw, _constant(type(self), other))

    return apply


def _read(kind: Any, value: float) -> Any:
    return kind.read(repr(value))


_constant: Callable[[Any, float], Any] = functools.lru_cache(maxsize=4096)(_read)


def _from_host(function: Callable[..., float]) -> Any:
    def apply(kind: type[Number], *operands: Number | float) -> Any:
        return kind.of(function(*map(float, operands)))

    return classmethod(apply)


class Number:
    """One number, held as ``raw``.

    A float that meets it is read from its shortest decimal form, as a compiler reads a
    constant. A subclass gives ``read`` and the kernels ``add``, ``subtract``, ``multiply`` and
    ``divide``, on raw values. The elementary functions are the host's, unless it has its own.
    """

    __slots__ = ("raw",)
    eps: ClassVar[float] = EPS  # Or more, if the arithmetic is coarser than IEEE double.

    def __init__(self, raw: Any) -> None:
        self.raw = raw

    @classmethod
    def of(cls, value: Number | float) -> Any:
        """Return a float in this arithmetic."""
        return cls(value.raw if isinstance(value, Number) else _constant(cls, value))

    @staticmethod
    def compare(test: Callable[[Any, Any], bool], a: Any, b: Any) -> bool:
        """Compare two raw values."""
        return test(a, b)

    __add__, __radd__ = _arithmetic("add"), _arithmetic("add", True)
    __sub__, __rsub__ = _arithmetic("subtract"), _arithmetic("subtract", True)
    __mul__, __rmul__ = _arithmetic("multiply"), _arithmetic("multiply", True)
    __truediv__, __rtruediv__ = _arithmetic("divide"), _arithmetic("divide", True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    exp, log, pow = _from_host(math.exp), _from_host(math.log), _from_host(math.pow)
    sin, cos, tan = _from_host(math.sin), _from_host(math.cos), _from_host(math.tan)

    def __neg__(self) -> Any:
        return self * -1.0

    def __abs__(self) -> Any:
        return -self if self < 0.0 else self

    def __pow__(self, exponent: int) -> Any:
        """Square repeatedly, from the exponent's lowest bit."""
        result, square = self.of(1.0), self
        while exponent:
            exponent, odd = divmod(exponent, 2)
            result = result * square if odd else result
            square = square * square if exponent else square
        return result

    def __float__(self) -> float:
        return float(self.raw)

    def decimal(self) -> Decimal:
        """Return the value with all its digits, which ``read`` takes back to this number."""
        return self.raw if isinstance(self.raw, Decimal) else Decimal.from_float(self.raw)

    def __bool__(self) -> bool:
        return self != 0.0

    def __repr__(self) -> str:
        return f"{type(self).__name__}({float(self)!r})"
