"""`minimize`, `popt49` and `popt50`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._base.keywords import MethodKeywords, SolverKeywords, documented
from .._loop.result import Result
from .._loop.solve import Gradient, solve
from .engines import default_engine

if TYPE_CHECKING:
    from typing_extensions import Unpack


@documented(MethodKeywords, preset="modern", method="popt49")
def minimize(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    **options: Unpack[MethodKeywords],
) -> Result:
    """Find a local minimum of a smooth function of up to 45 000 variables.

    Parameters
    ----------
    {objective}
    {keywords}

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
    return solve(default_engine(), fun, x0, args, jac, "popt49", "modern", dict(options))


@documented(SolverKeywords, preset="1982")
def popt49(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    **options: Unpack[SolverKeywords],
) -> Result:
    """Minimize by POPT49, the paper's Algorithm 6.1.

    The arguments are those of `minimize`, but the default preset is the paper's.

    Parameters
    ----------
    {objective}
    {keywords}

    Returns
    -------
    Result

    Examples
    --------
    Table 2 gives 17 iterations and 25 evaluations for problem 9 with m = 5.

    >>> import popt
    >>> problem = popt.problems.get(9)
    >>> result = popt.popt49(problem.fun, problem.x0, jac=problem.jac, m=5, f_lower=0)
    >>> result.nit, result.nfev
    (17, 25)
    """
    return solve(default_engine(), fun, x0, args, jac, "popt49", "1982", dict(options))


@documented(SolverKeywords, preset="1982")
def popt50(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Gradient = None,
    **options: Unpack[SolverKeywords],
) -> Result:
    """Minimize by POPT50: the inverse form on a Cholesky factor, with dog-leg steps.

    The arguments are those of `minimize`, but the default preset is the paper's. The
    modern preset searches along a line instead, unless ``search="dogleg"``.

    Parameters
    ----------
    {objective}
    {keywords}

    Returns
    -------
    Result

    Examples
    --------
    >>> import popt
    >>> problem = popt.problems.get(3)
    >>> popt.popt50(problem.fun, problem.x0, jac=problem.jac).x.round(6).tolist()
    [1.0, 1.0]
    """
    return solve(default_engine(), fun, x0, args, jac, "popt50", "1982", dict(options))
