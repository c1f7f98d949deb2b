"""A run whose objective lives elsewhere."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import inputs
from .._base.engine import Array
from .._base.files import FilePath
from .._base.keywords import AskTellKeywords, documented
from .._loop.result import Result
from .._loop.solve import prepare
from . import saved_run
from .paused_run import PausedRun

if TYPE_CHECKING:
    from typing_extensions import Unpack


@documented(AskTellKeywords, preset="modern", method="popt49")
class AskTell:
    """A minimization that hands out points and waits for their values.

    It takes the same steps as `minimize`. It can be saved, or pickled, at any time and
    resumed in another process. `ask_all` hands out many points at once, where there is no gradient.

    Parameters
    ----------
    x0 : array_like
        The start.
    jac : bool
        Whether you will tell gradients. If not, some of the points are for differences.
    {keywords}

    Examples
    --------
    >>> import popt
    >>> run = popt.AskTell([3.0])
    >>> while not run.done:
    ...     x = run.ask()
    ...     run.tell((x[0] - 1) ** 2)
    >>> run.result().x.round(6).tolist()
    [1.0]
    """

    def __init__(
        self, x0: ArrayLike, jac: bool = False, **options: Unpack[AskTellKeywords]
    ) -> None:
        if not isinstance(jac, bool | None):
            raise TypeError(f"jac must be True (you will tell gradients) or False, not {jac!r:.60}")
        for name in ("callback", "disp", "trace", "trace_h", "return_all", "args"):
            if name in options:
                raise TypeError(
                    f"AskTell takes no {name}, since the loop and the objective are yours. Call "
                    "result() between evaluations to see how the run stands."
                )
        if "workers" in options:
            raise TypeError("AskTell takes no workers. Call ask_all() for many points at once.")
        self._run = PausedRun.started(*prepare(x0, "popt49", "modern", bool(jac), dict(options)))

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        return self._run.done

    def ask(self) -> Array:
        """Return the point to evaluate. It stays the same until `tell` is called."""
        return self._running().engine.x.copy()

    def tell(self, f: ArrayLike, g: ArrayLike | None = None) -> None:
        """Give F at the point asked for, and g if ``jac`` is true.

        Tell inf or NaN, with no g, for a point where the evaluation failed. Values that
        are refused leave the run as it was.
        """
        run = self._running()
        value = inputs.as_value(f)
        if not run.options.has_gradient:
            if g is not None:
                raise ValueError("this run takes no g; create it with jac=True to give gradients")
        elif not math.isfinite(value):
            run.engine.g.fill(math.nan)
        elif g is None:
            raise ValueError("g is missing, and this run was created with jac=True")
        else:
            run.engine.g[:] = inputs.as_gradient(g, run.engine.x.size)
        run.tell(run.engine.x[None], [value])

    def ask_all(self) -> Array:
        """Return every point that can be evaluated now, as the rows of a matrix.

        The first is that of `ask`. They stay the same until values are told, even if the run
        is saved and loaded meanwhile. With ``jac`` true, there is only ever one.

        Examples
        --------
        >>> import popt
        >>> run = popt.AskTell([3.0, 4.0])
        >>> while not run.done:
        ...     run.tell_all([(x - 1) @ (x - 1) for x in run.ask_all()])
        >>> run.result().x.round(6).tolist()
        [1.0, 1.0]
        """
        run = self._running()
        if run.out is None:
            run.out = np.array(run.ahead.coming())
        return run.out.copy()

    def tell_all(self, values: Iterable[ArrayLike], gradients: Iterable[Any] | None = None) -> None:
        """Give F at each point of `ask_all`, in their order, and each g if ``jac`` is true.

        As with `tell`, inf or NaN marks an evaluation that failed, and values that are refused
        leave the run as it was.
        """
        run = self._running()
        if run.out is None:
            raise RuntimeError("no points are waiting for values; call ask_all() first")
        numbers = [inputs.as_value(f) for f in _one_each("values", values, len(run.out))]
        if gradients is not None:
            self.tell(numbers[0], _one_each("gradients", gradients, len(run.out))[0])
        elif run.options.has_gradient:
            self.tell(numbers[0])
        else:
            run.tell(run.out, numbers)

    def result(self) -> Result:
        """Return the result, or while the run goes on, its last iterate with status 99."""
        return self._run.result()

    def save(self, path: FilePath) -> None:
        """Write the run to a file, atomically."""
        saved_run.save(self._run, path)

    @classmethod
    def load(cls, path: FilePath) -> AskTell:
        """Read a run that `save` wrote. Nothing in the file is executed.

        A file that is damaged or altered raises a ValueError that names it and the cause.
        """
        loaded = cls.__new__(cls)
        loaded._run = saved_run.load(path)
        return loaded

    def __getstate__(self) -> dict[str, Any]:
        return saved_run.packed(self._run)

    def __setstate__(self, state: Any) -> None:
        self._run = saved_run.unpacked(state)

    def __repr__(self) -> str:
        k, nfev, *_ = self._run.ahead.counted(self._run.engine).progress()
        return f"<AskTell: {'done' if self.done else 'running'}, nit = {k}, nfev = {nfev}>"

    def _running(self) -> PausedRun:
        if self._run.done:
            raise RuntimeError("the run has ended; call result()")
        return self._run


def _one_each(name: str, items: Iterable[Any], count: int) -> list[Any]:
    if not np.iterable(items):
        raise TypeError(f"{name} must hold one item for each point, not {items!r:.60}")
    found = list(items)
    if len(found) != count:
        raise ValueError(f"{count} points are out, but {name} has {len(found)} items")
    return found
