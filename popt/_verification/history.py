"""A port's iterates, with how closely each number is known."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._base.engine import Array
from .._tracing.records import Trace

# The further columns that a port may write, in the order computed, each with its step.
DETAILS = {
    "tau": 6, "alpha": 10, "beta": 10, "sigma": 10, "omega": 10, "A": 11, "B": 11, "D": 11,
    "phi": 13, "q": 15, "rho": 21, "nfev": 21,
}  # fmt: skip


class Printed(NamedTuple):
    """Numbers, and for each the most by which printing can have moved it."""

    value: Array
    blur: Array

    @classmethod
    def exact(cls, values: object) -> Printed:
        """Return numbers that are known to the last bit."""
        array = np.array(values, np.float64)
        return cls(array, np.zeros_like(array))


@dataclass
class History:
    """One row for each k from 0. A detail is NaN where the port gave none.

    ``name`` and ``lines`` say where the rows stand, if they came from a table, and
    ``open_ended`` that its last line had no line break.
    """

    f: Printed
    x: Printed
    g: Printed
    details: dict[str, Printed] = field(default_factory=dict)
    name: str = "the trace"
    lines: list[int] = field(default_factory=list)
    open_ended: bool = False

    def __len__(self) -> int:
        return len(self.f.value)

    @property
    def n(self) -> int:
        """The number of variables."""
        return int(self.x.value.shape[1])

    def place(self, k: int) -> str:
        """Say where a row is."""
        return f"{self.name}, line {self.lines[k]}" if self.lines else f"{self.name}, k = {k}"

    @classmethod
    def of_trace(cls, trace: Trace) -> History:
        """Return the history that a trace holds."""
        if not len(trace):
            raise ValueError("the trace holds no iterates")
        rows = [{**it.scalars, "rho": it.rho, "nfev": it.nfev or np.nan} for it in trace]
        return cls(
            Printed.exact([it.f for it in trace]),
            Printed.exact([it.x for it in trace]),
            Printed.exact([it.g for it in trace]),
            {name: Printed.exact([row.get(name, np.nan) for row in rows]) for name in DETAILS},
        )
