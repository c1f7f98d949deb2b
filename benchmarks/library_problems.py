"""The calls that libraries make to SciPy's BFGS and L-BFGS-B, caught on their way.

Each objective is pickled before SciPy sees it, and the fit then goes on as usual.
"""

import contextlib
import functools
import pickle
import pkgutil
import warnings
import zlib
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from types import SimpleNamespace
from typing import Any, NamedTuple
from unittest import mock

import cloudpickle
import joblib
import numpy as np
from counting import Array, Run
from library_fits import FITS
from library_tests import SUITES, run_tests
from storing import Store

KINDS = (*FITS, *SUITES)
HALVES = ("tuning", "unseen")
# Every way into the two solvers, by `minimize` or by `fmin_*`, passes through one of these.
ENTRANCES = (
    "scipy.optimize._minimize._minimize_bfgs",
    "scipy.optimize._minimize._minimize_lbfgsb",
    "scipy.optimize._optimize._minimize_bfgs",
    "scipy.optimize._lbfgsb_py._minimize_lbfgsb",
)
# A fit may make many calls that are much alike, and would outweigh the others.
CALLS_PER_FIT = 2
# In bytes. An objective with more data than this is too slow to run again and again.
LARGEST_PICKLE = 400_000


class Enough(Exception):
    """Ends a fit or a test that has made all the calls that we want from it."""


class Problem(NamedTuple):
    """One call, ready for ``minimize(fun, x0, jac=jac, bounds=bounds)``.

    ``fun`` returns F and g if ``jac`` is true, and else F. ``peer`` is SciPy's run under the
    library's own options, and ``rounding`` is the share of F that we put down to rounding.
    """

    name: str
    fun: Any
    x0: Array
    jac: bool
    bounds: Array | None
    peer: Run
    rounding: float

    @property
    def kind(self) -> str:
        """The kind of model."""
        return self.name.partition("/")[0]

    @property
    def half(self) -> str:
        """The half that it is in. The calls of one fit stay together."""
        return HALVES[zlib.crc32(self.name.partition("#")[0].encode()) // 16 % 2]

    @property
    def target(self) -> float:
        """SciPy's final F, with the allowance for rounding."""
        final, first = self.peer.result.fun, self.peer.lows[0]
        return float(final + self.rounding * abs(final) + 1e-15 * min(abs(first), 1.0))


def objective(fun: Any, jac: Any, args: tuple[Any, ...], x: Array) -> Any:
    """Return F, and g if the library gave one, as copies in double precision."""
    with contextlib.redirect_stdout(None):  # Some tests ask for progress to be printed.
        f = float(np.asarray(fun(x.copy(), *args)).item())
    return (f, np.array(jac(x.copy(), *args), float).ravel()) if callable(jac) else f


def as_rows(bounds: Any) -> Array | None:
    """Return a (lower, upper) row for each variable, or None if nothing is bounded."""
    if bounds is None:
        return None
    rows = np.array([[low, high] for low, high in bounds], float)
    rows = np.where(np.isnan(rows), [-np.inf, np.inf], rows)
    return rows if np.isfinite(rows).any() else None


@contextlib.contextmanager
def intercepted(name: str, caught: list[Problem]) -> Iterator[None]:
    """Append each call to a list, with its objective still pickled."""

    def spy(
        solver: Any, fun: Any, x0: Array, args: Any = (), jac: Any = None, *rest: Any, **more: Any
    ) -> Any:
        if len(caught) >= CALLS_PER_FIT:
            raise Enough
        try:
            frozen = cloudpickle.dumps(functools.partial(objective, fun, jac, args))
        except (TypeError, pickle.PicklingError):
            return solver(fun, x0, args, jac, *rest, **more)
        start, values = np.array(x0, float).ravel(), []

        def watched(x: Array, *args: Any) -> Any:
            f = fun(x, *args)
            values.append(np.asarray(f).item() if np.isfinite(f) else np.inf)
            return f

        result = solver(watched, x0, args, jac, *rest, **more)
        ending = SimpleNamespace(x=result.x.copy(), fun=float(result.fun), success=result.success)
        if np.isfinite([values[0], ending.fun]).all():
            bounds = as_rows(rest[0] if rest else more.get("bounds"))
            peer = Run(np.minimum.accumulate(values, dtype=float), ending)
            rounding = 1e-6 if np.asarray(x0).dtype == np.float32 else 1e-11
            label = f"{name}#{len(caught)}"
            caught.append(Problem(label, frozen, start, callable(jac), bounds, peer, rounding))
        return result

    with contextlib.ExitStack() as stack:
        for entrance in ENTRANCES:
            solver = pkgutil.resolve_name(entrance)
            stack.enter_context(mock.patch(entrance, functools.partial(spy, solver)))
        yield


def is_usable(problem: Problem) -> bool:
    """Tell whether a pickled objective is small, starts at SciPy's F, and falls as that did."""
    if len(problem.fun) > LARGEST_PICKLE:
        return False
    try:
        with warnings.catch_warnings(record=True):
            fun = pickle.loads(problem.fun)
            values = [fun(x) for x in (problem.x0, problem.peer.result.x.astype(float))]
    except Exception:  # Some models cannot be unpickled, and each fails in its own way.
        return False
    first, last = (value[0] if problem.jac else value for value in values)
    fall = problem.peer.lows[0] - problem.peer.result.fun
    starts = abs(first - problem.peer.lows[0]) <= problem.rounding * abs(first)
    return bool(starts and (last < first or not fall > problem.rounding * abs(first)))


def harvest(kind: str) -> list[Problem]:
    """Make the fits or run the tests of one kind, and return their distinct calls."""
    distinct: dict[bytes, Problem] = {}

    @contextlib.contextmanager
    def watch(name: str) -> Iterator[None]:
        caught: list[Problem] = []
        with intercepted(f"{kind}/{name}", caught), joblib.parallel_config("sequential"):
            yield
        for problem in caught:
            distinct.setdefault(np.r_[problem.x0, problem.peer.lows[:3]].tobytes(), problem)

    if kind in SUITES:
        run_tests(kind, watch)
    else:
        with warnings.catch_warnings(record=True), np.errstate(all="ignore"):
            for name, fit in FITS[kind](np.random.default_rng(zlib.crc32(kind.encode()))):
                # A fit that the library itself cannot start makes no call.
                with watch(name), contextlib.suppress(Enough, np.linalg.LinAlgError, RuntimeError):
                    fit()
    return list(filter(is_usable, distinct.values()))


def problems(
    half: str | None = None, store: Store | None = None, kinds: Sequence[str] = KINDS
) -> list[Problem]:
    """Return the calls of one half, or of both. They are harvested only the first time."""
    folder = f"libraries-{version('scikit-learn')}-{version('statsmodels')}"
    return [
        problem._replace(fun=pickle.loads(problem.fun))
        for kind in kinds
        for problem in (store or Store()).peers(
            f"{folder}/{kind}", functools.partial(harvest, kind)
        )
        if half in (None, problem.half)
    ]
