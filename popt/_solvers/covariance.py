"""Standard errors from the Hessian at a minimum."""

from __future__ import annotations

import html
import math
import textwrap
from dataclasses import dataclass
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from .._base import inputs
from .._base.bounds import active_mask, as_box
from .._base.engine import Array
from .._base.keywords import WorkersRequest
from .._base.options import real, resolve
from .._loop.objective import Objective
from .._loop.result import Result
from .._loop.workers import Task, Workers
from ..reference._modern.errors import VISIBLE, Errors
from .diagnosis import MATERIAL, inverse_hessian
from .precision import Precision
from .surface import Surface

# Each round decomposes a dense matrix, and takes 2n gradients or n(n + 1) values.
LARGEST_N: Final = 2000
_WIDEST: Final = 12
_SMALL_UNIT: Final = (
    "F is tiny beside errordef. If it is a plain sum of squares, pass the variance of a residual "
    "as errordef."
)


@dataclass(frozen=True, eq=False, repr=False)
class Covariance:
    """The covariance of a fit. It prints as a table.

    Attributes
    ----------
    x : ndarray
        The point.
    matrix : ndarray
        2 errordef times the inverse Hessian. It is 0 for the variables left out, and NaN
        for those that F does not determine. If F curves down, it is NaN for all the others.
    marks : tuple of str
        For each variable "fixed" or "on a bound" if it is left out, and else "".
    reliable : bool
        Whether x is a minimum, F determines every free variable, and the errors were measured
        to about 1% or better.
    message : str
        How well, or what is wrong and in which variables.
    """

    x: Array
    matrix: Array
    marks: tuple[str, ...]
    reliable: bool
    message: str

    @property
    def standard_errors(self) -> Array:
        """The square roots of the variances, with NaN for the variables left out."""
        return np.where(list(map(bool, self.marks)), np.nan, np.sqrt(self.matrix.diagonal()))

    @property
    def correlation(self) -> Array:
        """The correlations, with NaN for the variables left out."""
        errors = self.standard_errors
        return np.asarray(self.matrix / errors[:, None] / errors)

    def _cells(self) -> list[list[str]]:
        names = [f"x[{i}]" for i in range(self.x.size)]
        shown = [i for i, mark in enumerate(self.marks) if not mark]
        shown = shown if len(shown) <= _WIDEST else []
        errors, correlation = self.standard_errors, self.correlation
        rows = [["", "value", "error", *(names[j] for j in shown)]]
        for i, mark in enumerate(self.marks):
            pairs = ["" if mark or j > i else f"{correlation[i, j]:.2f}" for j in shown]
            rows.append([names[i], f"{self.x[i]:.6g}", mark or f"{errors[i]:.3g}", *pairs])
        return rows

    def __repr__(self) -> str:
        rows = self._cells()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
        return "\n".join([*lines, *textwrap.wrap(self.message, 88)])

    def _repr_html_(self) -> str:
        rows = (
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
            for row, tag in zip(self._cells(), ["th", *["td"] * self.x.size], strict=True)
        )
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table><p>{html.escape(self.message)}</p>"


def covariance(
    fun: Any,
    x: Any,
    args: Any = (),
    jac: Any = None,
    *,
    bounds: Any = None,
    errordef: float = 0.5,
    workers: WorkersRequest = None,
    f_precision: float | None = None,
) -> Covariance:
    """Measure the Hessian at a minimum, and return the covariance that it implies.

    It needs no step size and no scaling, and takes up to 2000 variables. It measures the noise
    in F and in the gradient, and chooses its steps to suit. If F does not determine some
    variables, their errors are NaN and the others still get theirs.

    Parameters
    ----------
    fun, args, jac, bounds
        As for `minimize`. Variables that are fixed or on a bound are left out, so the
        errors of the others are those with these held where they are.
    x : array_like or Result
        The minimum. A result brings its own bounds.
    errordef : float
        The rise in F at one standard error: 0.5 for a negative log-likelihood, 1 for a
        chi-square, and the variance of a residual for a plain sum of squares.
    workers : int or callable, optional
        Evaluate many points at once: a number of processes, -1 for one on each processor, or
        a map such as ``pool.map``. The result has the same bits.
    f_precision : float, optional
        The relative error in the values of F, as for `minimize`: 1e-6, say, if six digits are
        right. If a greater error is measured, that counts.

    Returns
    -------
    Covariance
        Test its ``reliable``.

    Examples
    --------
    >>> import popt
    >>> def chi_square(x):
    ...     return ((x[0] - 3) / 0.2) ** 2 + (x[1] - x[0]) ** 2
    >>> errors = popt.covariance(chi_square, popt.minimize(chi_square, [0, 0]), errordef=1)
    >>> errors.reliable, errors.standard_errors.round(3).tolist()
    (True, [0.2, 1.02])
    """
    objective, errordef = Objective(fun, args, jac), real("errordef", errordef, 1e-300, math.inf)
    point = inputs.as_point(x["x"] if isinstance(x, Result | dict) else x, "x")
    n = point.size
    if n > LARGEST_N:
        raise ValueError(f"x has {n} elements, and covariance takes at most {LARGEST_N}")
    options = resolve("bfgs", "modern", n, objective.has_gradient, {"f_precision": f_precision})
    box = x._box if bounds is None and isinstance(x, Result) else as_box(bounds, n)
    box = np.full((2, n), [[-np.inf], [np.inf]]) if box is None else box
    if (outside := (point < box[0]) | (point > box[1])).any():
        raise ValueError(f"x is outside its bounds in {_names(outside)}")
    objective.excuse_overflow(point)
    with Workers(objective, workers) as evaluator:
        return _measured(evaluator, point, box, errordef, Errors(options))


def _measured(
    workers: Workers, point: Array, box: Array, errordef: float, errors: Errors
) -> Covariance:
    n, f = point.size, workers.evaluate([point]).item()
    if not math.isfinite(f):
        raise ValueError("F is not finite at x")

    sides, fixed = active_mask(point, box), box[0] == box[1]
    free = np.flatnonzero(sides == 0)
    matrix, accuracy = np.zeros((n, n)), "No variable is free."
    problems: dict[str, NDArray[np.bool_]] = {}
    if free.size:
        with np.errstate(all="ignore"):
            precision = Precision(Surface(workers, point, free, box), f, errordef, errors)
            inverse, doubt, faults = inverse_hessian(precision)
        matrix[np.ix_(free, free)] = 2.0 * errordef * inverse
        for fault in faults:
            named = problems.setdefault(fault.text, np.zeros(n, bool))
            named[free] |= fault.involved(precision.units)
        accuracy = f"The Hessian is positive definite, and settled to {max(doubt, 1e-9):.0e}."
        if faults and all(fault.undetermined for fault in faults) and np.isfinite(inverse).any():
            accuracy = f"The errors that are given settled to {max(doubt, 1e-9):.0e}."
        elif faults:
            accuracy = _SMALL_UNIT if f > 0.0 and precision.is_tiny else ""

    held, leaving = (sides != 0) & ~fixed, np.zeros(n, bool)
    material = MATERIAL * errordef + max(1e-12 * abs(f), VISIBLE * errors.grain(f))
    leaving[held] = workers.together(
        _falls_inwards(point, i, box, f, material) for i in np.flatnonzero(held).tolist()
    )
    if leaving.any():
        problems["x is no minimum: F falls as {} leaves its bound."], accuracy = leaving, ""
    sentences = [text.format(_names(named)) for text, named in problems.items()]
    sentences = ["Not reliable." if problems else "", *sentences, accuracy]
    if free.size and held.any():
        where = "its bound" if held.sum() == 1 else "their bounds"
        sentences.append(f"The errors take {_names(held)} as fixed at {where}.")
    marks = tuple(
        "fixed" if a else "on a bound" if b else "" for a, b in zip(fixed, sides, strict=True)
    )
    return Covariance(point, matrix, marks, not problems, " ".join(filter(None, sentences)))


def _names(chosen: NDArray[np.bool_]) -> str:
    names = [f"x[{i}]" for i in np.flatnonzero(chosen)]
    return ", ".join(names[:20]) + f" and {len(names) - 20} more" * (len(names) > 20)


def _falls_inwards(x: Array, i: int, box: Array, f: float, material: float) -> Task[bool]:
    """Tell whether the first material change in F, as a variable leaves its bound, is a fall."""
    way, point = 1.0 if x[i] == box[0, i] else -1.0, x.copy()
    for h in (abs(x[i]) or 1.0) * 10.0 ** np.arange(-12.0, 4.0):
        point[i] = np.clip(x[i] + way * h, *box[:, i])
        change = float((yield [point])[0]) - f
        if not abs(change) <= material or point[i] in box[:, i]:
            break
    return change < -material
