"""The records of a trace. Two of them are equal only if all their bits are."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Final

import numpy as np

from .._base.engine import PROBE, Array
from .._base.options import Options
from . import table

# By the step that calls for the restart.
RESTART_REASONS: Final = {
    1: "start",
    3: "periodic",
    6: "tau <= 0",
    8: "u and v parallel",
    15: "q <= 0",
    18: "no positive curvature",
    20: "angle test",
    21: "search failed",
    PROBE: "check not settled",
}


def migrated(options: dict[str, Any]) -> dict[str, Any]:
    """Return stored options as they are meant. Release 0.1 had only its own reading."""
    return {"reading": "0.1", **options}


def _bits(value: Any) -> Any:
    """Return a stand-in whose == tells 0 from -0, and counts any two NaN as equal."""
    if isinstance(value, float):
        return value.hex()
    if isinstance(value, Decimal):
        return "nan" if value.is_nan() else (value.is_signed(), value)
    if isinstance(value, np.ndarray) and value.dtype == object:
        return _bits(value.tolist())
    if isinstance(value, np.ndarray):
        return value.shape, np.where(np.isnan(value), np.nan, value).tobytes()
    if isinstance(value, dict):
        return {key: _bits(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_bits(item) for item in value]
    return value


class _Record:
    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        fields = dataclasses.fields(self)  # type: ignore[arg-type]
        names = [item.name for item in fields if item.compare]
        return all(_bits(getattr(self, name)) == _bits(getattr(other, name)) for name in names)


@dataclass(eq=False)
class Evaluation(_Record):
    """The value ``f`` and the gradient ``g`` of one call. Without a gradient, ``g`` is None."""

    f: float
    g: Array | None


@dataclass(eq=False)
class Trial(_Record):
    """One point that the search of Step 21 tried.

    Attributes
    ----------
    rho : float
        The length of the step, divided by that of the direction s = -Hg.
    f : float
        F at the point.
    slope : float
        The inner product of g at the point with s, or with the step if it is a dog-leg. It is
        NaN in a run without a gradient.
    leg : int
        Which of the dog-leg's four cases gave the step, or 0 in a line search.
    """

    rho: float
    f: float
    slope: float
    leg: int


@dataclass(eq=False)
class Iteration(_Record):
    """Iterate ``k``, and how it was reached from the one before.

    Attributes
    ----------
    x, f, g
        The point, with F and the gradient there.
    nfev : int
        Evaluations so far.
    rho : float
        The accepted trial's ``rho``, or 0 if there was none.
    steps : tuple of int
        The steps of Algorithm 6.1 that ran, in order.
    restarts : tuple of str
        The reason for each Step 4 among them.
    scalars : dict
        The last value of each scalar that those steps computed.
    trials : tuple of Trial
        The last search's trials.
    evaluations : tuple of Evaluation
        Every evaluation since the iterate before, those for differences included.
    h : ndarray or None
        With ``trace_h=True``, the H that gave this iteration's direction.
    exact : Iteration or None
        In an arithmetic other than double, the fields above hold the nearest doubles. This is
        then the same record with every digit, as ``decimal.Decimal``.
    """

    k: int
    x: Array
    f: float
    g: Array
    nfev: int
    rho: float
    steps: tuple[int, ...]
    restarts: tuple[str, ...]
    scalars: dict[str, float]
    trials: tuple[Trial, ...]
    evaluations: tuple[Evaluation, ...]
    h: Array | None
    exact: Iteration | None = field(default=None, repr=False)


@dataclass(eq=False)
class Ending(_Record):
    """How a run ended.

    Attributes
    ----------
    status, message, nit, nfev
        As in the run's `popt.Result`.
    evaluations : tuple of Evaluation
        The calls of the objective after the last iterate.
    exact : Ending or None
        In an arithmetic other than double, the same record with every digit.
    """

    status: int
    message: str = field(compare=False)
    nit: int
    nfev: int
    evaluations: tuple[Evaluation, ...]
    exact: Ending | None = field(default=None, repr=False)


@dataclass(eq=False, repr=False)
class Trace(_Record):
    """The record of a whole run. ``trace[k]`` is the `Iteration` that led to iterate k.

    Two traces are equal if all their numbers are, whichever build of popt wrote them.
    ``pandas.DataFrame(trace)`` has a row for each iterate, and a number or a word in each cell.

    Attributes
    ----------
    x0, options, hess_inv0, arithmetic
        What the run was given.
    bounds : ndarray or None
        A row (lower, upper) for each variable, if the run had bounds.
    build : dict
        The program, compiler and platform that made the run.
    iterations : sequence of Iteration
        Every iterate, beginning with the start.
    ending : Ending or None
        How the run ended, or None if it was cut short.
    """

    x0: Array
    options: dict[str, Any]
    hess_inv0: Array | None
    build: dict[str, str] = field(compare=False)
    iterations: list[Iteration] = field(default_factory=list)
    ending: Ending | None = None
    bounds: Array | None = None
    arithmetic: str = "double"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, options=Options._field_defaults | migrated(state["options"]))

    def __len__(self) -> int:
        return len(self.iterations)

    def __getitem__(self, k: int) -> Iteration:
        return self.iterations[k]

    def __iter__(self) -> Iterator[Iteration]:
        return iter(self.iterations)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Return a flat row for each iterate. This is what pandas asks for."""
        return np.fromiter(table.rows(self), object, len(self))

    def _repr_html_(self) -> str:
        return table.as_html(self)

    def __repr__(self) -> str:
        return f"<Trace of {self.options['method']}, n = {self.x0.size}, {len(self)} iterates>"
