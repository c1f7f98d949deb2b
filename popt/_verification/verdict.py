"""What a verification finds."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from typing import Final

import numpy as np

from .._base.engine import Array

SAME_BITS: Final = "same bits"
RIGHT: Final = "right up to rounding"
WRONG: Final = "wrong"
TOO_FEW_DIGITS: Final = "too few digits to tell"
CANNOT_TELL: Final = "cannot tell"


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """The judgement on a port. It is true if the port is right.

    Attributes
    ----------
    kind : str
        "same bits", "right up to rounding", "wrong", "too few digits to tell" or
        "cannot tell".
    message : str
        The grounds.
    checked : int
        How many steps matched within a tolerance tight enough to show a subtle bug.
    iteration, step : int or None
        For a wrong port, the first k that cannot be right, and the step of Algorithm 6.1.
    quantity : str or None
        What ``expected`` and ``found`` are values of.
    expected, found : float, ndarray or None
        The right value, and the port's.
    mistake : str or None
        A known mistake that reproduces what the port did.
    """

    kind: str
    message: str
    checked: int = 0
    iteration: int | None = None
    step: int | None = None
    quantity: str | None = None
    expected: Array | float | None = None
    found: Array | float | None = None
    mistake: str | None = None

    @property
    def exit_code(self) -> int:
        """0 for right, 1 for wrong, and 2 if there is no telling."""
        return {WRONG: 1, TOO_FEW_DIGITS: 2, CANNOT_TELL: 2}.get(self.kind, 0)

    def __bool__(self) -> bool:
        return self.exit_code == 0

    def __repr__(self) -> str:
        where = f", at iteration {self.iteration}, Step {self.step}" if self.kind == WRONG else ""
        lines = [f"Verdict: {self.kind}{where}.", *textwrap.wrap(self.message, 88)]
        if self.quantity:
            for name, value in (("expected", self.expected), ("found", self.found)):
                label = f"  {name:8} {self.quantity} = "
                text = np.array2string(
                    np.asarray(value, float), 88, prefix=label, threshold=12,
                    formatter={"float_kind": "{:.12g}".format},
                )  # fmt: skip
                lines.append(label + text)
        if self.mistake:
            lines += textwrap.wrap(f"Known mistake: {self.mistake}.", 88)
        return "\n".join(lines)
