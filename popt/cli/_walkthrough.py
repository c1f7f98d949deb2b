"""One iteration of a trace, told in the paper's step numbers and symbols."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .._base.engine import PROBE, Array
from ..trace import Iteration

# What each step does, and the scalars that it leaves.
_STEPS: dict[int, tuple[str, tuple[str, ...]]] = {
    1: ("Evaluate F and g at the start.", ()),
    2: ("No test of convergence holds.", ()),
    3: ("Restart if one is due, else update.", ()),
    5: ("u = Hg, z = g, s = -u, l = 0.", ()),
    6: ("y = g - g1, v = d - Hy, w = Gd - y.", ("y_scale", "h_scale", "tau")),
    7: ("epsilon = u'z.", ()),
    8: ("u is zero or parallel to v. If l = 1, try u = Hg1, z = g1.", ()),
    9: ("Scale u and z so that epsilon = tau.", ()),
    10: ("In units of tau:", ("alpha", "beta", "sigma", "omega")),
    11: ("H can stay positive definite only if B + D > 0.", ("A", "B", "D")),
    12: ("This u will not do. If l = 1, try u = Hg1, z = g1.", ()),
    13: ("Take phi from Table 1.", ("phi",)),
    14: ("That phi was outside [0, 1e4]. Use 0 if beta delta > 0.", ()),
    15: ("det H grows by the factor q.", ("q",)),
    16: ("u = beta u - alpha v, and H = H + (vv' - phi uu') / (tau beta).", ()),
    17: ("s = -Hg.", ()),
    18: ("Check that y'd and y'Hy are positive.", ()),
    19: ("Update H from d and Hy alone.", ()),
    20: ("Test the angle between s and -g.", ()),
    21: ("Search for a step.", ()),
    22: ("k = k + 1.", ()),
    PROBE: ("Check a claim of convergence (not in the paper).", ()),
}
_LEGS = {1: "Newton step", 2: "Newton step, cut", 3: "along -g", 4: "on the dog-leg"}


def walk_through(before: Iteration, now: Iteration) -> Iterator[str]:
    """Yield the lines for one iteration."""
    k = now.k
    yield f"Iteration {k}" + (", from" if k else "")
    if k:
        yield from _point(before, "1")
    yield ""
    restarts = iter(now.restarts)
    last = {step: position for position, step in enumerate(now.steps)}
    for position, step in enumerate(now.steps):
        # A step can run twice, and the trace keeps its last values.
        text, names = _STEPS.get(step, ("", ()))
        if step == 4:
            text = f"Restart ({next(restarts, 'no reason given')})."
        yield f"Step {step:2}  {text}"
        values = [f"{name} = {now.scalars[name]:.10g}" for name in names if name in now.scalars]
        if values and position == last[step]:
            yield f"{'':9}{', '.join(values)}"
        if step == 21 and position == last[step]:
            yield from _trials(now, before.f)
    yield ""
    yield from _point(now, " ")


def _trials(now: Iteration, f1: float) -> Iterator[str]:
    for trial in now.trials:
        slope = "" if math.isnan(trial.slope) else f"slope = {trial.slope:<11.4g}"
        notes = [_LEGS.get(trial.leg, ""), "accepted" if trial.rho == now.rho else ""]
        change = f"F - F1 = {trial.f - f1:<13.6g}"
        yield f"{'':9}rho = {trial.rho:<12.6g} {change} {slope} {', '.join(filter(None, notes))}"


def _point(at: Iteration, suffix: str) -> Iterator[str]:
    yield f"  F{suffix} = {at.f!r}"
    yield f"  x{suffix} = {_vector(at.x)}"
    yield f"  g{suffix} = {_vector(at.g)}"


def _vector(values: Array) -> str:
    return np.array2string(values, 10**6, threshold=8, formatter={"float_kind": "{:.8g}".format})
