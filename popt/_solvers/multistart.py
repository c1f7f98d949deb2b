"""One objective from many starts."""

from __future__ import annotations

import functools
import math
import os
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._base.keywords import MethodKeywords, documented, merged
from .._base.parallel import run_all
from .._loop.result import Result
from .._loop.solve import Gradient
from .minimizers import minimize

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Multistart:
    """The runs from many starts.

    Attributes
    ----------
    results : list
        One `Result` for each start, in order, or None where the run raised an exception.
    errors : dict
        Those exceptions, by the start's index.
    """

    results: list[Result | None]
    errors: dict[int, Exception]

    @property
    def best(self) -> Result | None:
        """The first result with the least finite F, converged or not, if there is one."""
        finite = (result for result in self.results if result and math.isfinite(result.fun))
        return min(finite, key=lambda result: result.fun, default=None)

    def __repr__(self) -> str:
        converged = sum(result.success for result in self.results if result)
        least = f", least F {self.best.fun:.10g}" if self.best else ""
        return (
            f"<Multistart: {len(self.results)} starts, {converged} converged, "
            f"{len(self.errors)} raised{least}>"
        )


@documented(MethodKeywords, preset="modern", method="popt49")
def multistart(
    fun: Any,
    starts: Iterable[ArrayLike],
    args: Any = (),
    jac: Gradient = None,
    *,
    executor: Executor | None = None,
    progress: bool = False,
    **options: Unpack[MethodKeywords],
) -> Multistart:
    """Run `minimize` from each start. The results do not depend on how they are run.

    Parameters
    ----------
    fun, args, jac
        As for `minimize`.
    starts : iterable of array_like
        The starts, such as the rows of a matrix.
    executor : concurrent.futures.Executor, optional
        Where to run them. By default they run here, one after another.
    progress : bool
        Show a bar on standard error.
    {keywords}

    Returns
    -------
    Multistart
        A start that raises an exception does not lose the others. If all of them do,
        the first exception is raised.

    Examples
    --------
    >>> import popt
    >>> runs = popt.multistart(lambda x: (x[0] ** 2 - 1) ** 2 + x[0] / 4, [[-2.0], [1.2]])
    >>> [round(float(r.x[0]), 2) for r in runs.results], runs.best is runs.results[0]
    ([-1.03, 0.97], True)
    """
    points = list(starts)
    if not points:
        raise ValueError("starts is empty")
    if isinstance(merged(options).get("trace"), str | os.PathLike):
        raise ValueError("trace cannot be a path here, since each run would overwrite it")
    work = functools.partial(minimize, fun, args=args, jac=jac, **options)
    outcomes = run_all(work, points, executor, progress)
    errors = {i: outcome for i, outcome in enumerate(outcomes) if isinstance(outcome, Exception)}
    if len(errors) == len(points):
        raise errors[0]
    return Multistart([item if isinstance(item, Result) else None for item in outcomes], errors)
