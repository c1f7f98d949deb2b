"""A run whose objective lives elsewhere."""

from __future__ import annotations

import copy
import math
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._base import inputs
from .._base.engine import DONE, Array, Reports
from .._base.files import FilePath
from .._base.keywords import AskTellKeywords, documented
from .._fortran.engine import FortranEngine
from .._loop.result import Result, build_result
from .._loop.solve import prepare
from . import saved_run

if TYPE_CHECKING:
    from typing_extensions import Unpack


@documented(AskTellKeywords, preset="modern", method="popt49")
class AskTell:
    """A minimization that hands out points and waits for their values.

    It takes the same steps as `minimize`. It can be saved, or pickled, at any time and
    resumed in another process.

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
        self._engine, self._options = prepare(
            FortranEngine, x0, "popt49", "modern", bool(jac), Reports.NONE, dict(options)
        )
        self._done = self._engine.start() == DONE

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        return self._done

    def ask(self) -> Array:
        """Return the point to evaluate. It stays the same until `tell` is called."""
        self._require_running()
        return self._engine.x.copy()

    def tell(self, f: ArrayLike, g: ArrayLike | None = None) -> None:
        """Give F at the point asked for, and g if ``jac`` is true.

        Tell inf or NaN, with no g, for a point where the evaluation failed. Values that
        are refused leave the run as it was.
        """
        self._require_running()
        value = inputs.as_value(f)
        if not self._options.has_gradient:
            if g is not None:
                raise ValueError("this run takes no g; create it with jac=True to give gradients")
        elif not math.isfinite(value):
            self._engine.g.fill(math.nan)
        elif g is None:
            raise ValueError("g is missing, and this run was created with jac=True")
        else:
            self._engine.g[:] = inputs.as_gradient(g, self._engine.x.size)
        self._done = self._engine.advance(value) == DONE

    def result(self) -> Result:
        """Return the result, or while the run goes on, its last iterate with status 99."""
        engine = copy.copy(self)._engine
        engine.stop()
        return build_result(engine, self._options)

    def save(self, path: FilePath) -> None:
        """Write the run to a file, atomically."""
        saved_run.save(self._engine, path)

    @classmethod
    def load(cls, path: FilePath) -> AskTell:
        """Read a run that `save` wrote. Nothing in the file is executed.

        A file that is damaged or altered raises a ValueError that names it and the cause.
        """
        run = cls.__new__(cls)
        run._adopt(saved_run.load(path))
        return run

    def __getstate__(self) -> dict[str, Any]:
        return saved_run.packed(self._engine)

    def __setstate__(self, state: Any) -> None:
        self._adopt(saved_run.unpacked(state))

    def _adopt(self, engine: FortranEngine) -> None:
        self._engine, self._options = engine, engine.options
        self._done = engine.progress().exit_code != 0

    def __repr__(self) -> str:
        k, nfev, *_ = self._engine.progress()
        return f"<AskTell: {'done' if self.done else 'running'}, nit = {k}, nfev = {nfev}>"

    def _require_running(self) -> None:
        if self._done:
            raise RuntimeError("the run has ended; call result()")
