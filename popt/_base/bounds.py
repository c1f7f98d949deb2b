"""Bounds on the variables, from the forms that SciPy takes."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .engine import Array
from .inputs import real_array


def as_box(bounds: Any, n: int) -> Array | None:
    """Return a row of lower and a row of upper ends, or None if none of them is finite."""
    if bounds is None:
        return None
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        ends = [np.array(end, object).reshape(-1) for end in (bounds.lb, bounds.ub)]
        if any(end.size not in (1, n) for end in ends):
            raise ValueError(
                f"bounds has limits for {max(end.size for end in ends)} variables, but x has {n}"
            )
        rows = np.array([np.broadcast_to(end, n) for end in ends])
    else:
        rows = _rows(bounds, n)
    box = real_array(
        "bounds", np.where(np.equal(rows, np.array(None)), [[-np.inf], [np.inf]], rows)
    )
    for faults, problem in (
        (np.isnan(box).any(axis=0), "has a NaN; use None or inf for an open end"),
        (box[0] > box[1], "is crossed: its lower end exceeds its upper"),
        ((box[0] == np.inf) | (box[1] == -np.inf), "leaves no finite value"),
    ):
        if faults.any():
            i = faults.argmax()
            raise ValueError(f"bounds[{i}] = ({box[0, i]}, {box[1, i]}) {problem}")
    return box if np.isfinite(box).any() else None


def _rows(bounds: Any, n: int) -> NDArray[Any]:
    expected = f"bounds must have one (lower, upper) pair for each of the {n} variables"
    try:
        table = np.array([[np.asarray(end).item() for end in row] for row in bounds], object)
    except (TypeError, ValueError):
        raise ValueError(f"{expected}, not {bounds!r:.60}") from None
    if table.shape == (n, 2):
        return table.T
    if table.shape == (2, n):  # (lower, upper), as least_squares takes them.
        return table
    if table.size == 0:
        return np.full((2, n), None)
    raise ValueError(f"{expected}, but its shape is {table.shape}")


def active_mask(x: Array, box: Array) -> NDArray[np.int_]:
    """Return -1 for a variable that is fixed or at its lower end, 1 at its upper, and else 0."""
    return np.where(x <= box[0], -1, np.where(x >= box[1], 1, 0))
