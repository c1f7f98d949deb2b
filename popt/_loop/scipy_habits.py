"""The arguments that callers of SciPy's minimizers are used to passing."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any, Final

from .._base import inputs
from .._base.keywords import merged, set_once

_RENAMED: Final = {"maxfun": "maxfev"}
# Options that tune what popt chooses for itself. These are accepted under any method.
_IGNORED: Final = (
    "eps", "norm", "c1", "c2", "xrtol", "finite_diff_rel_step", "maxcor", "maxls", "iprint",
)  # fmt: skip
_TRUST_REGION: Final = ("initial_trust_radius", "max_trust_radius", "eta")
# The methods that the solver's own stands in for, each with its further options of that kind.
# "BFGS" is not here, since popt has that update. SLSQP's and TNC's ftol is absolute, unlike ours.
_STOOD_IN_FOR: Final = {
    "l-bfgs-b": (),
    "cg": (),
    "newton-cg": (),
    "slsqp": ("ftol",),
    "tnc": (
        "ftol", "scale", "offset", "mesg_num", "maxCGit", "eta", "stepmx", "accuracy", "minfev",
        "rescale",
    ),
    "dogleg": _TRUST_REGION,
    "trust-ncg": _TRUST_REGION,
    "trust-krylov": (*_TRUST_REGION, "inexact"),
    "trust-exact": (*_TRUST_REGION, "subproblem_maxiter"),
    "trust-constr": (
        "barrier_tol", "sparse_jacobian", "verbose", "initial_constr_penalty", "initial_tr_radius",
        "initial_barrier_parameter", "initial_barrier_tolerance", "factorization_method",
    ),
    "nelder-mead": ("initial_simplex", "xatol", "fatol", "adaptive"),
    "powell": ("direc",),
    "cobyla": ("rhobeg", "catol", "f_target"),
    "cobyqa": ("f_target", "feasibility_tol", "initial_tr_radius", "final_tr_radius", "scale"),
}  # fmt: skip
# People also choose these for an F that is not smooth, where popt is no substitute.
_DERIVATIVE_FREE: Final = ("nelder-mead", "powell", "cobyla", "cobyqa")
# SciPy hands these to every custom method, and its clients pass on whatever they have.
_UNUSED: Final = ("hess", "hessp")
_NAMES: Final = frozenset(("options", "constraints", *_RENAMED, *_IGNORED, *_UNUSED))
DIFFERENCE_SCHEMES: Final = ("2-point", "3-point", "cs")


def are_in(given: dict[str, Any]) -> bool:
    """Tell whether any of the arguments needs `translated`."""
    return not _NAMES.isdisjoint(given) or ("method" in given and _method(given) in _STOOD_IN_FOR)


def translated(given: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments in popt's own terms. Warn once of any that have no effect."""
    given = merged(given)
    for name, ours in _RENAMED.items():
        set_once(given, ours, given.pop(name, None))
    constraints = given.pop("constraints", None)
    empty = isinstance(constraints, tuple | list | dict) and not constraints
    if not (constraints is None or empty):
        raise ValueError(
            "popt takes bounds but no other constraints. Use SciPy's SLSQP or trust-constr."
        )
    for name in _UNUSED:
        given.pop(name, None)

    method, notes = _method(given), []
    if method in _DERIVATIVE_FREE:
        notes.append(f"popt stands in for {given['method']} only if F is smooth")
    if method in _STOOD_IN_FOR:
        del given["method"]
    if method == "tnc":  # There a negative tolerance asks for the default.
        for name in ("ftol", "gtol", "xtol"):
            if isinstance(given.get(name), int | float) and given[name] < 0:
                del given[name]
    if method == "trust-constr" and given.get("callback") is not None:
        given["callback"] = _as_trust_constr_calls(given["callback"])
    names = (*_IGNORED, *_STOOD_IN_FOR.get(method, ()))
    if ignored := [name for name in names if given.pop(name, None) is not None]:
        notes.append(f"popt ignores {', '.join(ignored)}")
    if notes:
        warnings.warn("; ".join(notes), RuntimeWarning, stacklevel=4)
    return given


def _method(given: dict[str, Any]) -> str:
    return str(given.get("method")).lower()


def _as_trust_constr_calls(callback: Callable[..., object]) -> Callable[..., None]:
    """Adapt ``callback(x, state)``. In either of its forms, a true value ends the run."""
    takes_result = inputs.takes_result(callback)

    def adapted(intermediate_result: Any) -> None:
        state = intermediate_result
        if callback(intermediate_result=state) if takes_result else callback(state.x.copy(), state):
            raise StopIteration

    return adapted
