"""The arguments that callers of SciPy's minimizers are used to passing."""

from __future__ import annotations

import warnings
from typing import Any, Final

from .._base.keywords import merged, set_once

_RENAMED: Final = {"maxfun": "maxfev"}
# Options of BFGS, L-BFGS-B, SLSQP and TNC that tune what popt chooses for itself.
_IGNORED: Final = (
    "eps", "norm", "c1", "c2", "xrtol", "finite_diff_rel_step", "maxcor", "maxls",
    "iprint",
)  # fmt: skip
# SciPy hands these to every custom method, and its clients pass on whatever they have.
_UNUSED: Final = ("hess", "hessp")
NAMES: Final = frozenset(("options", "constraints", *_RENAMED, *_IGNORED, *_UNUSED))
DIFFERENCE_SCHEMES: Final = ("2-point", "3-point")


def translated(given: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments in popt's own terms. Warn once of any that have no effect."""
    given = merged(given)
    for name, ours in _RENAMED.items():
        set_once(given, ours, given.pop(name, None))
    constraints = given.pop("constraints", None)
    if not (constraints is None or (isinstance(constraints, tuple | list) and not constraints)):
        raise ValueError("popt takes bounds but no other constraints. Use SLSQP or trust-constr.")
    for name in _UNUSED:
        given.pop(name, None)
    ignored = [name for name in _IGNORED if given.pop(name, None) is not None]
    if ignored:
        warnings.warn(f"popt ignores {', '.join(ignored)}", RuntimeWarning, stacklevel=4)
    return given
