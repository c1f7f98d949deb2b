"""The options of a run, the presets, and their checks (fortran/options.f)."""

from __future__ import annotations

import difflib
import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, Final, NamedTuple

import numpy as np

METHODS: Final = ("popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino")
SEARCHES: Final = ("goldstein", "wolfe", "dogleg")
DIFFERENCES: Final = ("stewart", "stewart-corrected", "adaptive")
READINGS: Final = ("text", "tables", "0.1")
CLASSICAL: Final = ("dfp", "bfgs", "hoshino")

NO_LIMIT: Final = 2**31 - 1
EPS: Final = 2.0**-52


class Options(NamedTuple):
    """All that decides a run, but for the start and the objective. The defaults are 1982's."""

    method: str
    has_gradient: bool
    m: int = 5
    f_lower: float | None = None
    maxiter: int = 300
    maxfev: int = NO_LIMIT
    relative: bool = False
    gtol: float = 1e-8
    xtol: float = 1e-8
    ftol: float = 1e-16
    search: str = "goldstein"
    restart_period: int = 12
    min_cosine: float = 1e-3
    safeguards: bool = False
    scaling: bool = False
    cubic_correction: bool = False
    one_pass: bool = False
    differences: str = "stewart"
    f_precision: float = EPS
    check: bool = True
    reading: str = "0.1"  # What a stored run without it means. `resolve` starts from "text".


_MODERN: Final[dict[str, Any]] = {
    "relative": True, "gtol": 0.0, "ftol": EPS, "search": "wolfe", "restart_period": 0,
    "min_cosine": 0.0, "safeguards": True, "scaling": True, "cubic_correction": True,
    "one_pass": True, "differences": "adaptive",
}  # fmt: skip
_POPT50_1982: Final[dict[str, Any]] = {"search": "dogleg", "differences": "stewart-corrected"}

_INTEGERS: Final = {
    "m": (1, 6), "maxiter": (0, math.inf), "maxfev": (1, math.inf), "restart_period": (0, math.inf),
}  # fmt: skip
_REALS: Final = {
    "f_lower": (-math.inf, math.inf), "gtol": (0.0, math.inf), "xtol": (0.0, math.inf),
    "ftol": (0.0, math.inf), "min_cosine": (0.0, 1.0), "f_precision": (EPS, 1.0),
}  # fmt: skip
_CHOICES: Final = {"search": SEARCHES, "differences": DIFFERENCES, "reading": READINGS}
_SWITCHES: Final = ("relative", "safeguards", "scaling", "cubic_correction", "one_pass", "check")
# Taken by the solvers before the options are resolved; listed here for spelling hints.
_OTHER_NAMES: Final = (
    "args", "bounds", "callback", "disp", "hess_inv0", "jac", "preset", "return_all", "tol",
    "trace",
)  # fmt: skip


def resolve(
    method: str, preset: str, n: int, has_gradient: bool, given: Mapping[str, Any]
) -> Options:
    """Return a preset with the given options checked and laid over it. None means not given."""
    method = choice("method", method, METHODS)
    if choice("preset", preset, ("1982", "modern")) == "modern":
        fields = {**_MODERN, "maxiter": 2000 + 200 * n}
    else:
        fields = dict(_POPT50_1982) if method == "popt50" else {}
    fields["reading"] = "text"
    if given.get("tol") is not None:
        fields["gtol"] = fields["xtol"] = real("tol", given["tol"], 0.0, math.inf)
    for name, value in given.items():
        if name != "tol" and not (value is None and name in Options._field_defaults):
            fields[name] = _checked(name, value)
    if fields.get("search") == "dogleg" and method != "popt50":
        raise ValueError(f"search='dogleg' needs the factor of method 'popt50', not {method!r}")
    return Options(method, has_gradient, **fields)


def paper_program(options: Options, warm: bool) -> str:
    """Return the paper's program that has all these options, or "" for the modern driver."""
    own_search = {"popt49": "goldstein", "popt50": "dogleg"}.get(options.method)
    adapts = options.differences == "adaptive" and not options.has_gradient
    beyond = warm or adapts or options.relative or options.scaling or options.cubic_correction
    plain = not (beyond or options.safeguards or options.one_pass)
    return options.method if plain and options.search == own_search else ""


def room_for_terms(options: Options, n: int) -> int:
    """Return how many rank-one terms to keep in place of H, or 0 to keep only H.

    Up to about n / 2 they are cheaper to apply. This many add under half to the memory.
    """
    keeps_h = options.method not in ("popt50", "product")
    return 8 * (n // 36) if options.relative and keeps_h and n >= 144 else 0


def for_bounds(options: Options) -> Options:
    """Return the options for a run with bounds, which keeps H itself whatever the method."""
    adapts = options.has_gradient or options.differences == "adaptive"
    if not (options.relative and options.search == "wolfe" and adapts):
        raise ValueError(
            "the 1982 rules have no bounds. Use popt.minimize or preset='modern', and keep its "
            "relative=True, search='wolfe' and differences='adaptive'."
        )
    return options._replace(method="popt49") if options.method in ("popt50", "product") else options


def improves(options: Options) -> bool:
    """Tell whether a later version may take other steps under these options."""
    adapts = options.differences == "adaptive" and not options.has_gradient
    wolfe, guarded = options.search == "wolfe", options.safeguards
    return adapts or wolfe or guarded or options.relative or options.scaling


def choice(name: str, value: object, allowed: Sequence[str]) -> str:
    """Return the value in lower case, if it is one of those allowed."""
    text = str(value).lower()
    if text not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return text


def _checked(name: str, value: Any) -> object:
    if name in _INTEGERS:
        return integer(name, value, *_INTEGERS[name])
    if name in _REALS:
        return real(name, value, *_REALS[name])
    if name in _CHOICES:
        return choice(name, value, _CHOICES[name])
    if name in _SWITCHES:
        if not isinstance(value, numbers.Integral | np.bool_):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return bool(value)
    if name == "arithmetic":
        raise TypeError("arithmetic is an option of the solvers in popt.reference alone")
    close = difflib.get_close_matches(name, [*Options._field_defaults, *_OTHER_NAMES], n=1)
    raise TypeError(f"unknown option {name!r}" + (f"; did you mean {close[0]!r}?" if close else ""))


def _is_real(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def integer(name: str, value: Any, least: int, most: float = math.inf) -> int:
    """Return a whole number within its range, capped at what Fortran can hold."""
    if type(value) is not int and not (_is_real(value) and (value == math.inf or value % 1 == 0)):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= value <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be {allowed}, not {value!r}")
    return int(min(value, NO_LIMIT))


def real(name: str, value: Any, least: float, below: float) -> float:
    """Return a finite number within its range."""
    if type(value) is not float and not _is_real(value):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if not (least <= value < below and value > -math.inf):
        lower = f" and at least {least:.3g}" if least > -math.inf else ""
        upper = f" and below {below:g}" if below < math.inf else ""
        raise ValueError(f"{name} must be finite{lower}{upper}, not {value!r}")
    return float(value)
