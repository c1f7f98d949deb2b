"""What `conform` finds."""

from __future__ import annotations

import dataclasses
import textwrap
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._verification.verdict import RIGHT, Verdict

CHECKED, FAILED, NOT_REACHED = "checked", "failed", "not reached"
UNFORCEABLE = "cannot be forced"


class Branch(NamedTuple):
    """A branch, or an item of the state after one, and how the port fared on its cases."""

    step: int
    name: str
    status: str
    cases: tuple[int, ...]
    reason: str = ""

    @property
    def is_open(self) -> bool:
        """Whether it can be forced, and was not shown to be right."""
        return self.status != CHECKED and not self.reason.startswith(UNFORCEABLE)


@dataclass(frozen=True, eq=False, repr=False)
class Report(Verdict):
    """A `Verdict` with the state of every branch. ``checked`` counts those that passed.

    Attributes
    ----------
    complete : bool
        Whether the port is right in every branch that can be forced.
    branches : tuple
        Each has a ``step``, a ``name``, its ``cases``, and a ``status`` that is "checked",
        "failed" or "not reached", with a ``reason`` for the last.
    precision : str
        "double" or "single".
    digits : int
        The significant digits that the port prints.
    reading, differences : str
        The `minimize` options that the port was judged under. With gradients, the second is None.
    case : int or None
        The smallest case that fails.
    dialogue : tuple of str
        That case's lines, up to the wrong one.
    rerun : str or None
        What runs just that case, if it fails alone.
    """

    branches: tuple[Branch, ...] = ()
    precision: str = "double"
    reading: str = "text"
    case: int | None = None
    dialogue: tuple[str, ...] = ()
    rerun: str | None = None
    digits: int = 17
    differences: str | None = None

    @property
    def complete(self) -> bool:
        """Whether the port is right in every branch that can be forced."""
        return self.kind == RIGHT and not any(branch.is_open for branch in self.branches)

    def as_json(self) -> dict[str, Any]:
        """Return plain data, with text for any number that is not finite."""
        data = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        for name in ("expected", "found"):
            if data[name] is not None:
                data[name] = [v if np.isfinite(v) else str(v) for v in data[name].tolist()]
        data["branches"] = [branch._asdict() for branch in self.branches]
        head = {"format": "popt-conform", "version": 1, "exit_code": self.exit_code}
        return {**head, "complete": self.complete, **data}

    def listing(self) -> str:
        """Return a line for each branch."""
        return "\n".join(
            f"{b.status:11} Step {b.step:2}: {b.name}" + (f" ({b.reason})" if b.reason else "")
            for b in self.branches
        )

    def __repr__(self) -> str:
        lines = super().__repr__().splitlines()
        total = self.checked + sum(branch.is_open for branch in self.branches)
        if self.complete:
            lines[0] += f" The proof is complete: all {total} checks were made."
        elif self.kind == RIGHT:
            lines[0] = (
                f"Verdict: right so far, but the proof is partial: {self.checked} of {total} "
                "checks were made."
            )
        if self.dialogue:
            lines += [f"Case {self.case} went:", textwrap.indent("\n".join(self.dialogue), "  ")]
        if self.rerun:
            lines.append(f"To run just this case: {self.rerun}")
        return "\n".join(lines)
