"""One iteration with what a trace does not store: the vectors of each step, and H."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Final

import numpy as np

from .._base.engine import Array
from .._tracing.records import Iteration
from ..reference._parts.records import Notes

# H is formed for at most this many variables.
LARGEST_H: Final = 200

Values = dict[str, Any]


@dataclass
class Workings:
    """One iteration, with all that can be known of it.

    ``values`` holds scalars and vectors under the place in ``steps`` of the step that left them.
    ``h`` gave the direction ``s``, along which F has the ``slope`` s'g1. ``radius`` is that of the
    trust region for the first trial. ``replayed`` says that the values have the run's own bits.
    """

    before: Iteration
    now: Iteration
    steps: tuple[int, ...]
    restarts: tuple[str, ...]
    rho: float
    values: dict[int, Values] = field(default_factory=dict)
    h: Array | None = None
    next_h: Array | None = None  # Davidon updates last, so his record has the next one's H.
    s: Array | None = None
    slope: float = math.nan
    radius: float = math.nan
    replayed: bool = False

    def last(self, *steps: int) -> Values:
        """Return what the last run of any of these steps left."""
        places = [place for place, step in enumerate(self.steps) if step in steps]
        return self.values.get(places[-1], {}) if places else {}


def by_place(notes: Notes) -> dict[int, Values]:
    """Return the kept values by their place among the steps, less the causes of restarts."""
    return {
        sum(step > 0 for step in notes.steps[:place]): {
            name: np.array(value, float) if isinstance(value, list) else float(value)
            for name, value in kept.items()
        }
        for place, kept in notes.kept.items()
    }
