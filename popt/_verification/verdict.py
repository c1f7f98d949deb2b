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
FOLLOWS: Final = {
    "text": " It follows the current manual.",
    "tables": " It follows the current manual, with the reading of the paper's tables.",
    "0.1": " It follows the manual of popt 0.1, whose line search has since been corrected.",
}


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
        A known mistake that reproduces what the port did, where no other does.
    suspects : tuple of int
        The steps that could be at fault, the likeliest first.
    steps, unchecked_steps, unchecked_iterations : tuple of int
        For a right port: the steps of Algorithm 6.1 that its run put to the test, those that
        it did not, and the iterations that rounding or printing hid.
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
    suspects: tuple[int, ...] = ()
    steps: tuple[int, ...] = ()
    unchecked_steps: tuple[int, ...] = ()
    unchecked_iterations: tuple[int, ...] = ()

    @property
    def exit_code(self) -> int:
        """0 for right, 1 for wrong, and 2 if there is no telling."""
        return {WRONG: 1, TOO_FEW_DIGITS: 2, CANNOT_TELL: 2}.get(self.kind, 0)

    def __bool__(self) -> bool:
        return self.exit_code == 0

    def __repr__(self) -> str:
        where = f", at iteration {self.iteration}, Step {self.step}" if self.kind == WRONG else ""
        lines = [f"Verdict: {self.kind}{where}."]
        for paragraph in self.message.splitlines():
            lines += textwrap.wrap(paragraph, 88)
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
        if len(self.suspects) > 1:
            lines.append(f"The suspects are Steps {', '.join(map(str, self.suspects))}.")
        return "\n".join(lines)
