"""`minimize`, `popt49` and `popt50`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from .._fortran.engine import FortranEngine
from .._loop.result import Result
from .._loop.solve import Function, Gradient, TraceRequest, solve


def minimize(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    *,
    method: str | None = "popt49",
    preset: str = "modern",
    bounds: Any = None,
    options: Mapping[str, Any] | None = None,
    **keywords: Any,
) -> Result:
    """Find a local minimum of a smooth function of up to 45 000 variables.

    Parameters
    ----------
    fun : callable
        The objective, ``fun(x, *args) -> float``. It may return inf or NaN where it is
        not defined. It may also be compiled code; see docs/compiled.md.
    x0 : array_like
        The start.
    args : tuple
        Further arguments for ``fun`` and ``jac``.
    jac : callable, True or None
        The gradient, ``jac(x, *args)``. True means that ``fun`` returns the pair
        (F, g), and None that differences are to be used.
    method : {"popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino"}
        The update.
    preset : {"modern", "1982"}
        The defaults for all other options. "1982" is the paper, flaws included.
    bounds : sequence of (lower, upper) or scipy.optimize.Bounds, optional
        None or an infinity leaves an end open, and equal ends fix a variable. ``fun`` is
        never called outside them, and a start outside is moved in.
    options : dict, optional
        Any of the arguments below, as SciPy passes them.
    m : int
        The row of the paper's Table 1 that gives phi, from 1 to 6. The default is 5.
    f_lower : float, optional
        A lower bound on F. It sizes the first trial steps, and reaching it is success.
    maxiter, maxfev : int, optional
        Limits on iterations, and on calls of ``fun``.
    tol : float, optional
        Sets both ``gtol`` and ``xtol``.
    callback : callable, optional
        ``callback(x)`` or ``callback(intermediate_result)``, after each iteration. It
        may raise StopIteration to end the run.
    check : bool
        Whether the modern preset measures the curvature before it claims success. The
        default is True. It costs a few gradients.
    hess_inv0 : array_like, optional
        A symmetric positive definite H to start from, such as an earlier ``hess_inv``.
    disp : bool
        Print progress.
    trace : bool or path
        Record each iteration in ``result.trace`` and, given a path, in that file.
    trace_h : bool
        Record each H too.
    **keywords
        The parts of a preset, each of which can be set alone; see docs/python.md.

    Returns
    -------
    Result

    Examples
    --------
    >>> import popt
    >>> def rosenbrock(x):
    ...     return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2
    >>> result = popt.minimize(rosenbrock, [-1.2, 1])
    >>> result.success, result.x.round(6).tolist()
    (True, [1.0, 1.0])
    """
    keywords["bounds"] = bounds
    if options is not None:
        keywords["options"] = options
    return solve(FortranEngine, fun, x0, args, jac, method, preset, keywords)


def popt49(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    *,
    m: int = 5,
    preset: str = "1982",
    f_lower: float | None = None,
    maxiter: int | None = None,
    maxfev: int | None = None,
    callback: Function | None = None,
    trace: TraceRequest = False,
    **options: Any,
) -> Result:
    """Minimize by POPT49, the paper's Algorithm 6.1.

    The arguments are those of `minimize`, but the default preset is the paper's.

    Examples
    --------
    Table 2 gives 17 iterations and 25 evaluations for problem 9 with m = 5.

    >>> import popt
    >>> problem = popt.problems.get(9)
    >>> result = popt.popt49(problem.fun, problem.x0, jac=problem.jac, m=5, f_lower=0)
    >>> result.nit, result.nfev
    (17, 25)
    """
    options.update(
        m=None if m == 5 else m,
        f_lower=f_lower,
        maxiter=maxiter,
        maxfev=maxfev,
        callback=callback,
        trace=trace or None,
    )
    return solve(FortranEngine, fun, x0, args, jac, "popt49", preset, options)


def popt50(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    *,
    m: int = 5,
    preset: str = "1982",
    f_lower: float | None = None,
    maxiter: int | None = None,
    maxfev: int | None = None,
    callback: Function | None = None,
    trace: TraceRequest = False,
    **options: Any,
) -> Result:
    """Minimize by POPT50: the inverse form on a Cholesky factor, with dog-leg steps.

    The arguments are those of `minimize`, but the default preset is the paper's. The
    modern preset searches along a line instead, unless ``search="dogleg"``.

    Examples
    --------
    >>> import popt
    >>> problem = popt.problems.get(3)
    >>> popt.popt50(problem.fun, problem.x0, jac=problem.jac).x.round(6).tolist()
    [1.0, 1.0]
    """
    options.update(
        m=None if m == 5 else m,
        f_lower=f_lower,
        maxiter=maxiter,
        maxfev=maxfev,
        callback=callback,
        trace=trace or None,
    )
    return solve(FortranEngine, fun, x0, args, jac, "popt50", preset, options)
