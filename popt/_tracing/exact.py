"""Records of a run in another arithmetic, whose numbers a double cannot hold.

Such a record has the nearest doubles, and its ``exact`` is a twin that holds Decimals.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Protocol, TypeVar, runtime_checkable

import numpy as np

from .._base.engine import Array
from .records import Ending, Evaluation, Iteration, Trial

Record = TypeVar("Record", Iteration, Ending)


@runtime_checkable
class ExactEngine(Protocol):
    """An engine that does not work in double. Its log has its own numbers too."""

    arithmetic: str
    on_answer: Callable[[Any, list[Any]], None] | None  # Given F and g as the program took them.

    def decimal(self, number: Any) -> Decimal:
        """Return every digit of one of the program's numbers."""

    def iterate(self) -> tuple[list[Any], Any, list[Any]]:
        """Return x, F and g as the program holds them."""

    def rows_of_h(self) -> list[list[Any]] | None:
        """Return H, unless the program keeps a factor in its place."""


def converted(record: Record, number: Callable[[Any], Any]) -> Record:
    """Return a record with a function applied to each of its real numbers."""

    def array(values: Any) -> Array | None:
        if values is None:
            return None
        result = np.frompyfunc(number, 1, 1)(np.array(values, object))
        return result.astype(float) if number is float else result  # type: ignore[no-any-return]

    changes: dict[str, Any] = {
        "evaluations": tuple(Evaluation(number(e.f), array(e.g)) for e in record.evaluations)
    }
    if isinstance(record, Iteration):
        changes |= {name: array(getattr(record, name)) for name in ("x", "g", "h")}
        changes |= {name: number(getattr(record, name)) for name in ("f", "rho")}
        changes["scalars"] = {name: number(value) for name, value in record.scalars.items()}
        changes["trials"] = tuple(
            Trial(number(t.rho), number(t.f), number(t.slope), t.leg) for t in record.trials
        )
    return dataclasses.replace(record, **changes)


def rounded(exact: Record) -> Record:
    """Return the record in doubles that has this one, in Decimals, as its twin."""
    with np.errstate(all="ignore"):
        return dataclasses.replace(converted(exact, float), exact=exact)
