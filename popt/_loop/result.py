"""What a run returns, and what each ending means."""

from __future__ import annotations

import functools
import html
import textwrap
from dataclasses import dataclass, field
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from .._base import matrices
from .._base.bounds import active_mask
from .._base.engine import Array, Engine, Exit, Findings, Shape
from .._base.options import EPS, Options
from .._tracing.records import Trace
from .fields import Fields, for_scipy

# 0 to 3 and 99 mean what they do in SciPy's BFGS.
STATUS: Final = {
    Exit.GRADIENT: 0, Exit.BOUND: 0, Exit.STEP: 0, Exit.MAXITER: 1, Exit.SEARCH: 2, Exit.START: 3,
    Exit.ROUNDING: 4, Exit.MAXFEV: 5, Exit.UNBOUNDED: 6, Exit.WALL: 7, Exit.PRECISION: 8,
    Exit.BELOW_BOUND: 9, Exit.TRAP: 10, Exit.KINK: 2, Exit.UNSETTLED: 11, Exit.STOPPED: 99,
}  # fmt: skip
_GO_ON = "To go on, raise {limit} or start again from x."
_MESSAGES: Final = {
    Exit.GRADIENT: "Converged: the gradient's norm is at most gtol.",
    Exit.BOUND: "Converged: F is within ftol of f_lower.",
    Exit.STEP: "Converged: the last steps were within the tolerances.",
    Exit.ROUNDING: "Converged: x is as good as rounding allows.",
    Exit.MAXITER: "The limit on iterations was reached. " + _GO_ON.format(limit="maxiter"),
    Exit.MAXFEV: "The limit on evaluations was reached. " + _GO_ON.format(limit="maxfev"),
    Exit.SEARCH: "No step lowers F as the gradient predicts. Check the gradient with "
    "popt.check_gradient; if it is right, F is not smooth here, or is noisy (see f_precision).",
    Exit.UNBOUNDED: "F seems unbounded below: it kept falling as far as x could go. Check its "
    "sign, and that it has a minimum.",
    Exit.START: "F or its gradient is not finite at the start. Choose another x0.",
    Exit.WALL: "The way down leads to where F or its gradient is not finite. The least value may "
    "lie on that boundary; try a change of variables that removes it.",
    Exit.PRECISION: "F is flat here, or has too little precision for differences (is it computed "
    "in float32?). Compute it in float64, give jac, or set f_precision. If x0 lies on a constant "
    "penalty, start elsewhere.",
    Exit.BELOW_BOUND: "F fell below f_lower, so that is no lower bound. Correct or omit it.",
    Exit.TRAP: "The arithmetic trapped, on overflow, division by zero or a value that is not "
    "finite. Scale the problem, or start nearer.",
    Exit.KINK: "F is not smooth here: it has a kink or a jump. x may or may not be a minimum. "
    "Smooth F, or use a method for functions that are not smooth.",
    Exit.UNSETTLED: "No step lowers F, but the check could not show that x is a minimum. F may be "
    "too badly conditioned for its precision. Rescale the variables, or compute F more precisely.",
    Exit.STOPPED: "Stopped on request, before convergence.",
}
_DIFFERENCES_FAILED = (
    "No step lowers F as its differences predict. F is not smooth here, or is noisier than "
    "f_precision says; raise that, or give jac."
)
_WRONG_GRADIENT = (
    "The gradient disagrees with the values of F, so no step lowers F as it predicts. Check the "
    "gradient with popt.check_gradient."
)
_MODERN_WALL = (
    "The way down leads to where F or its gradient is not finite, or where F leaps to a huge "
    "penalty. The least value may lie on that boundary. Give bounds that keep clear of it, or "
    "change the variables so that it disappears."
)
_ABSOLUTE_TEST = (
    " The start passed this absolute test; if F is tiny by its units, lower gtol or use the "
    "modern preset."
)
_NOISY = "Converged: x is as good as the precision of F allows. Its noise is about {:.0e}."
# Errors beyond this share of F are not called rounding.
_ROUNDING: Final = 100.0 * EPS
_SHAPES: Final = {
    Shape.UNCHECKED: "not checked",
    Shape.POSITIVE: "positive in every direction, measured with {}",
    Shape.FLAT: "flat in some direction, measured with {}: x is not the only minimum, or is on a "
    "plateau",
    Shape.SAMPLED: "positive along {}, which do not cover every direction",
    Shape.UNSETTLED: "not settled by {}",
}
_FIELDS: Final = ("message", "success", "status", "fun", "x", "jac", "nit", "nfev", "njev")


@dataclass(eq=False)
class Intermediate(Fields):
    """What ``callback(intermediate_result)`` is given after each iteration."""

    x: Array
    fun: float
    jac: Array
    nit: int
    nfev: int
    _keys = ("x", "fun", "jac", "nit", "nfev")


@dataclass(eq=False, repr=False)
class Result(Fields):
    """The end of a minimization. Read it by attribute or by key.

    Attributes
    ----------
    x, fun, jac
        The last complete iterate, with F and the gradient there.
    hess_inv : ndarray
        The last H, an estimate of the inverse Hessian. It is unpacked on first use.
    nit, nfev, njev : int
        The numbers of iterations, of calls of ``fun``, and of gradients.
    success : bool
        Whether a test of convergence was met.
    status : int
        Why the run ended, as docs/python.md lists. 0 and 4 are the successes.
    message : str
        The same in words, with what to try.
    trace : popt.trace.Trace or None
        Every iteration, if asked for.
    active_mask : ndarray
        -1 for a variable that is fixed or at its lower bound, 1 at its upper, and else 0. It
        is a key only if there are bounds.
    checks : dict
        What the modern preset measured before its verdict, in words, under names such as "gain"
        and "curvature". It is an attribute only, and not one of the result's keys.
    """

    x: Array
    fun: float
    jac: Array
    nit: int
    nfev: int
    njev: int
    success: bool
    status: int
    message: str
    trace: Trace | None
    _method: str
    _stored: Array
    checks: dict[str, str] = field(default_factory=dict)
    _box: Array | None = None
    _n: int = 0
    _keys = (*_FIELDS, "hess_inv", "trace")

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "checks" not in state:  # As release 0.1.0 pickled it.
            self.checks, self._n = {}, self.jac.size

    @functools.cached_property
    def hess_inv(self) -> Array:
        """The last H, as a dense matrix."""
        return matrices.unpack(self._method, self._n, self._stored)

    @functools.cached_property
    def active_mask(self) -> NDArray[np.int_]:
        """Where no bound is finite, no variable is on one."""
        return np.zeros(self._n, int)

    def _rows(self) -> list[tuple[str, str]]:
        with np.printoptions(threshold=12, edgeitems=4, linewidth=76):
            rows = [(name, str(self[name])) for name in (*_FIELDS, "active_mask") if name in self]
        rows[1:1] = self.checks.items()
        if "hess_inv" in self:
            rows.append(("hess_inv", f"<{self._n} by {self._n} matrix>"))
        if self.get("trace") is not None:
            rows.append(("trace", repr(self.trace)))
        return rows

    def __repr__(self) -> str:
        rows = self._rows()
        width = max((len(name) for name, _ in rows), default=0)
        return "\n".join(
            f"{name:>{width}}: "
            + (textwrap.fill(text, 76) if name in ("message", *self.checks) else text).replace(
                "\n", "\n" + (width + 2) * " "
            )
            for name, text in rows
        )

    def _repr_html_(self) -> str:
        cells = "".join(
            f'<tr><th>{name}</th><td style="text-align:left">{html.escape(text)}</td></tr>'
            for name, text in self._rows()
        )
        return f"<table>{cells}</table>"


def _checks(found: Findings, reason: Exit, options: Options) -> dict[str, str]:
    """Return the evidence in words."""
    if reason in (Exit.GRADIENT, Exit.BOUND):
        return {"curvature": "not checked, since your own tolerance ended the run"}
    checks = {}
    if reason <= Exit.ROUNDING:
        gain = f"by about {abs(found.gain):.0e} more" if found.gain else "no further"
        unchecked = ", by an estimate that was not checked" * (found.shape == Shape.UNCHECKED)
        checks["gain"] = f"F can fall {gain}{unchecked}"
        if found.far_noise:
            checks["gain"] += ". Lower values further out were taken for errors in F"
        probes = f"{found.directions} probe" + "s" * (found.directions != 1)
        checks["curvature"] = _SHAPES[Shape(found.shape)].format(probes)
        if found.shape == Shape.POSITIVE and not found.directions:
            checks["curvature"] = "not needed, since bounds hold every variable"
    if found.noise:
        checks["noise"] = f"F has errors of about {found.noise:.0e}"
    if found.differenced and options.has_gradient:
        checks["gradient"] = "inexact, or finer than F can confirm, so differences finished the run"
    return checks


def build_result(engine: Engine, options: Options, skipped: int = 0) -> Result:
    """Return the result of a finished engine. ``skipped`` gradients were never computed."""
    k, nfev, gradients, f, code = engine.progress()
    reason = Exit(code)
    message = _MESSAGES[reason]
    if reason is Exit.GRADIENT and k == 0 and engine.g.any():
        message += _ABSOLUTE_TEST
    if reason is Exit.SEARCH and not options.has_gradient:
        message = _DIFFERENCES_FAILED
    elif reason is Exit.SEARCH and options.relative:
        message = _WRONG_GRADIENT
    elif reason is Exit.WALL and options.relative:
        message = _MODERN_WALL
    if reason in (Exit.SEARCH, Exit.MAXITER) and not options.scaling:
        message += " The modern preset copes better with badly scaled problems."
    checks = {}
    if options.relative and (reason <= Exit.ROUNDING or reason in (Exit.KINK, Exit.UNSETTLED)):
        found = engine.findings()
        checks = _checks(found, reason, options)
        if found.noise > _ROUNDING * abs(f) and reason is Exit.ROUNDING:
            message = _NOISY.format(found.noise)
    njev = nfev - skipped if options.has_gradient else gradients
    result = for_scipy(Result)(
        engine.x, f if nfev else np.nan, engine.g if njev else np.full(engine.x.size, np.nan),
        k, nfev, njev, reason <= Exit.ROUNDING, STATUS[reason], message, None,
        *engine.stored_matrix(), checks, None, engine.x.size,
    )  # fmt: skip
    if engine.box is not None:
        result._box = engine.box.copy()
        result["active_mask"] = active_mask(engine.x, engine.box)
    return result
