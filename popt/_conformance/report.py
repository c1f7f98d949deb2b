"""What `conform` finds."""

from __future__ import annotations

import collections
import dataclasses
import textwrap
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._verification.verdict import Verdict
from .case import Case
from .suite import CANNOT_BE_FORCED, ONLY_FOR
from .trial import Outcome

CHECKED, FAILED, NOT_REACHED = "checked", "failed", "not reached"


class Branch(NamedTuple):
    """One branch of the algorithm, and how the port fared on the cases that force it."""

    step: int
    name: str
    status: str
    cases: tuple[int, ...]
    reason: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Report(Verdict):
    """A `Verdict` with the state of every branch. ``checked`` counts those that passed.

    Attributes
    ----------
    branches : tuple
        Each has a ``step``, a ``name``, its ``cases``, and a ``status`` that is "checked",
        "failed" or "not reached", with a ``reason`` for the last.
    precision, reading : str
        "double" or "single", and the `minimize` option that the port was judged under.
    case : int or None
        The smallest case that fails.
    dialogue : tuple of str
        That case's lines, up to the wrong one.
    rerun : str or None
        What runs just that case.
    """

    branches: tuple[Branch, ...] = ()
    precision: str = "double"
    reading: str = "text"
    case: int | None = None
    dialogue: tuple[str, ...] = ()
    rerun: str | None = None

    def as_json(self) -> dict[str, Any]:
        """Return plain data, with text for any number that is not finite."""
        data = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        for name in ("expected", "found"):
            if data[name] is not None:
                data[name] = [v if np.isfinite(v) else str(v) for v in data[name].tolist()]
        data["branches"] = [branch._asdict() for branch in self.branches]
        return {"format": "popt-conform", "version": 1, "exit_code": self.exit_code, **data}

    def listing(self) -> str:
        """Return a line for each branch."""
        return "\n".join(
            f"{b.status:11} Step {b.step:2}: {b.name}" + (f" ({b.reason})" if b.reason else "")
            for b in self.branches
        )

    def __repr__(self) -> str:
        lines = [super().__repr__()]
        if self.dialogue:
            lines += [f"Case {self.case} went:", textwrap.indent("\n".join(self.dialogue), "  ")]
        if self.rerun:
            lines.append(f"To run just this case: {self.rerun}")
        return "\n".join(lines)


def branches(method: str, cases: list[Case], outcomes: list[Outcome]) -> tuple[Branch, ...]:
    """Return the state of each branch, in the order of the steps."""
    by_number = {outcome.case.number: outcome for outcome in outcomes}
    groups = collections.defaultdict(list)
    for case in cases:
        groups[case.script.step, case.script.branch].append(case)
    listed = []
    for (step, name), members in groups.items():
        states = [_state(case, by_number.get(case.number)) for case in members]
        status, reason = min(states, key=lambda s: (FAILED, CHECKED, NOT_REACHED).index(s[0]))
        ms = sorted({c.script.m for c, s in zip(members, states, strict=True) if s[0] == status})
        if 6 <= step <= 20:
            name += f"; m = {', '.join(map(str, ms))}"
        listed.append(Branch(step, name, status, tuple(case.number for case in members), reason))
    for step, name, reason in (*CANNOT_BE_FORCED, *ONLY_FOR[method]):
        listed.append(Branch(step, name, NOT_REACHED, (), f"cannot be forced: {reason}"))
    return tuple(sorted(listed, key=lambda branch: branch.step))


def _state(case: Case, outcome: Outcome | None) -> tuple[str, str]:
    if outcome is None:
        return NOT_REACHED, "not run"
    if outcome.wrong is not None:
        early = case.script.lead and outcome.wrong <= case.script.lead + 1
        return (NOT_REACHED, "the port went wrong before it") if early else (FAILED, "")
    return (CHECKED, "") if case.forces_its_branch else (NOT_REACHED, "needs more precision")
