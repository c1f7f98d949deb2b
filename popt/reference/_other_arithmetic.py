"""The reference's 1982 programs on another type of number."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Final

import numpy as np

from .._base.engine import DONE, NEED_F, Array, Exit, Progress, Reports, WarmStart
from .._base.options import Options, improves
from ._numbers.decimal50 import Decimal50
from ._numbers.ibm370 import Ibm370
from ._numbers.number import Number, Trap
from ._numbers.single import Single
from ._parts.arithmetic import Vector
from ._parts.forms import BasicForm
from ._stepper import ReferenceEngine

NUMBERS: Final[dict[str, type[Number]]] = {
    "ibm370": Ibm370, "single": Single, "decimal50": Decimal50,
}  # fmt: skip
ARITHMETICS: Final = ("double", *NUMBERS)

# An objective that computes in the arithmetic of its argument.
Generic = Callable[[Vector], tuple[float, Vector]]


class ConvertingEngine(ReferenceEngine):
    """Converts the caller's values, or computes its own if the objective is ``generic``."""

    on_answer: Callable[[Any, list[Any]], None] | None = None

    def __init__(
        self,
        number: type[Number],
        generic: Generic | None,
        x0: Array,
        options: Options,
        reports: Reports,
        warm: WarmStart | None,
        box: Array | None = None,
    ) -> None:
        if improves(options) or warm is not None:
            raise ValueError("another arithmetic needs the 1982 preset, and no hess_inv0")
        self._number, self._generic = number, generic
        self.arithmetic = next((name for name in NUMBERS if NUMBERS[name] is number), "other")
        options = options._replace(f_precision=max(options.f_precision, number.eps))
        try:
            super().__init__(x0, options, reports, warm, box)
        except Trap as trap:
            raise ValueError(f"x0 does not fit this arithmetic: {trap}") from None

    def numbers(self, array: Array) -> list[Any]:
        return [self._number.of(value) for value in array.tolist()]

    def answer(self, f: float) -> tuple[float, Vector]:
        try:
            answer = self._converted(f)
        except Trap:
            if self.on_answer:  # No number stands for inf, so a replay traps here too.
                self.on_answer(math.inf, [] if self._task == NEED_F else [math.nan] * self.g.size)
            raise
        if self.on_answer:
            self.on_answer(*answer)
        return answer

    def _converted(self, f: float) -> tuple[float, Vector]:
        g = self.g
        if self._generic:
            try:
                f, exact = self._generic(self._point)
                return f, [] if self._task == NEED_F else exact
            except (OverflowError, ValueError):  # From the host's elementary functions.
                f, g = math.inf, np.full(g.size, math.nan)
        return self.numbers(np.array([f]))[0], [] if self._task == NEED_F else self.numbers(g)

    def advance(self, f: float, /) -> int:
        try:
            return super().advance(f)
        except Trap:
            self._finish(Exit.TRAP)
            return DONE

    def progress(self) -> Progress:
        found = super().progress()
        return found._replace(f=float(found.f))

    def decimal(self, number: Any) -> Decimal:
        """Return every digit of a number. A float is a constant, or formed for the trace alone."""
        return number.decimal() if isinstance(number, Number) else Decimal(repr(float(number)))

    def iterate(self) -> tuple[Vector, float, Vector]:
        """Return x, F and g as the program holds them."""
        return self._run.at.x, self._run.at.f, self._run.gradient()

    def rows_of_h(self) -> list[Vector] | None:
        """Return H, unless the program keeps a factor in its place."""
        form = self._run.form
        return form.rows if isinstance(form, BasicForm) else None
