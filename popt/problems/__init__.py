"""The paper's 18 test problems, as far as they can be recovered.

The paper takes them from a reference that could not be found. We recalled them from
the literature of the time, and gave each the row of the tables that its counts fit. "TP" is
the counterpart in K. Schittkowski, More Test Examples for Nonlinear Programming Codes
(1987). Every least value is 0.

Examples
--------
>>> import popt
>>> problem = popt.problems.get(3)
>>> problem.name, problem.x0.tolist(), problem.confidence
('Rosenbrock', [-1.2, 1.0], 'confirmed')
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from .._base.engine import Array
from .._base.options import integer
from . import _functions as f

__all__ = ["NUMBERS", "Problem", "get"]

#: The numbers of the problems, from 1 to 18.
NUMBERS = range(1, 19)


@dataclass(frozen=True)
class Problem:
    """One of the paper's test problems.

    Attributes
    ----------
    number : int
        Its row in the paper's tables.
    name, source : str
        What it is called, and where it comes from.
    confidence : str
        How sure we are that it is the paper's problem. "confirmed" means that we get the printed
        counts in cells that rounding does not move, "likely" that our counts are only close, and
        "doubtful" that they are not. "stand-in" means that the original cannot be known.
    note : str
        The grounds for that.
    """

    number: int
    name: str
    source: str
    confidence: str
    note: str
    _objective: f.Objective = field(repr=False, compare=False)
    _start: tuple[float, ...] = field(repr=False)

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self._start)

    @property
    def x0(self) -> Array:
        """A new copy of the start."""
        return np.array(self._start, np.float64)

    def _in_any_arithmetic(self, x: list[float]) -> tuple[float, list[float]]:
        return self._objective(x)

    def fun_and_jac(self, x: ArrayLike) -> tuple[float, Array]:
        """Return F and g, for ``jac=True``. F is inf where it overflows."""
        point = np.asarray(x, np.float64)
        if point.shape != (self.n,):
            raise ValueError(f"problem {self.number} has {self.n} variables, not {point.size}")
        try:
            value, gradient = self._objective(point.tolist())
        except (OverflowError, ValueError):  # What math raises for huge or infinite x.
            return math.inf, np.full(self.n, math.nan)
        return value, np.array(gradient)

    def fun(self, x: ArrayLike) -> float:
        """Return F."""
        return self.fun_and_jac(x)[0]

    def jac(self, x: ArrayLike) -> Array:
        """Return the gradient."""
        return self.fun_and_jac(x)[1]


def get(number: int) -> Problem:
    """Return the problem with this number, from 1 to 18."""
    return _catalogue()[integer("the problem's number", number, 1, 18) - 1]


@cache
def _catalogue() -> list[Problem]:
    banana, wood, powell = [-1.2, 1.0], [-3.0, -1.0, -3.0, -1.0], [3.0, -1.0, 0.0, 1.0]
    mancino = [-2.8742711 * r for r in f.mancino_residuals([0.0] * 30)[0]]
    symmetric = "The copies start alike, so the counts hang on how rounding tells them apart."

    def spread(start: list[float], count: int) -> list[float]:
        return [x_i for x_i in start for _ in range(count)]

    rows: list[tuple[str, str, str, str, f.Objective, list[float]]] = [
        ("Valley to the power 4", "TP 213", "confirmed", "TP starts at (3, 1), which fits worse.",
         partial(f.power, f.valley, 4.0), banana),
        ("Valley to the power 1/4", "TP 214", "likely", "The minimum is a cusp.",
         partial(f.power, f.valley, 0.25), banana),
        ("Rosenbrock", "TP 208", "confirmed", "", f.rosenbrock, banana),
        ("Wood", "TP 258", "confirmed", "The path passes near a saddle.", f.wood, wood),
        ("Powell's singular quartic", "TP 256", "confirmed", "", f.powell, powell),
        ("Miele and Cantrell", "TP 261", "confirmed", "", f.miele_cantrell, [1.0, 2.0, 2.0, 2.0]),
        ("Biggs's six exponentials", "TP 272", "likely",
         "The paper's other minimum has F = 5.65565e-3.", f.biggs, [1.0, 2.0, 1.0, 1.0, 1.0, 1.0]),
        ("Diagonal quadratic", "TP 271", "confirmed", "", f.quadratic, [0.0] * 6),
        ("Diagonal quartic", "TP 273", "confirmed", "", f.quartic, [0.0] * 6),
        ("Chained valleys", "TP 282", "likely", "", f.chain, [-1.2] + [0.0] * 9),
        ("Cubed weights to the power 3", "TP 283", "confirmed", "",
         partial(f.power, f.cubed_weights, 3.0), [0.0] * 10),
        ("Cubed weights to the power 1/3", "TP 281", "confirmed", "The minimum is a cusp.",
         partial(f.power, f.cubed_weights, 1.0 / 3.0), [0.0] * 10),
        ("Ten copies of Rosenbrock", "TP 286", "doubtful", symmetric,
         partial(f.copies, f.rosenbrock, 10), spread(banana, 10)),
        ("Five copies of Wood", "TP 287", "likely", symmetric,
         partial(f.copies, f.wood, 5), spread(wood, 5)),
        ("Five copies of Powell", "TP 288", "likely", symmetric,
         partial(f.copies, f.powell, 5), spread(powell, 5)),
        ("Mancino", "TP 391", "confirmed",
         "The start is 1000 times Mancino's; only that gives the paper's counts.",
         f.mancino, mancino),
        ("Trigonometric equations", "after Fletcher and Powell (1963)", "stand-in",
         "The original's random data are lost, so it is never scored.",
         f.trigonometric, f.trigonometric_data()[3]),
        ("Gaussian well", "TP 289", "confirmed", "All gradients are parallel.",
         f.gaussian_well, [(-1) ** i * (1.0 + i / 30.0) for i in range(1, 31)]),
    ]  # fmt: skip
    return [
        Problem(number, name, source, confidence, note, objective, tuple(start))
        for number, (name, source, confidence, note, objective, start) in enumerate(rows, 1)
    ]
