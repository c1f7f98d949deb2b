"""From a step that does not match to the step of the paper that is at fault."""

from __future__ import annotations

import contextlib
import dataclasses
import math

import numpy as np

from .._base.engine import Array
from .._base.options import Options
from .._tracing.records import RESTART_REASONS
from . import mistakes
from .audit import LENIENCY, SMALL_CLOUD, Audit, Cloud, Mismatch, centre
from .history import History
from .rows import Fault
from .shadows import Objective
from .verdict import WRONG, Verdict

# A mistake must account for the wrong step and for this many more, if there are any.
CONFIRMATIONS = 4
# Mistakes that do are compared over this many.
RIVALRY = 20


def explain(
    error: Fault | Mismatch, history: History, objective: Objective, options: Options
) -> Verdict:
    """Return the verdict for the first error, with a known mistake if one reproduces it."""
    ratio = None
    if isinstance(error, Mismatch):
        verdict = _locate(error.k, error.cloud, history, options)
        ratio = _phi_ratio(error.cloud, history.g.value[error.k - 1])
    else:
        verdict = error.verdict
        if verdict.quantity in (None, "F", "g") or verdict.step == 2:
            return verdict
        if verdict.quantity == "phi" and verdict.expected:
            ratio = float(np.divide(verdict.found, verdict.expected))  # type: ignore[arg-type]

    bare, end = dataclasses.replace(history, details={}), len(history) - 1

    def reach(mistake: mistakes.Mistake, last: int) -> int:
        """Return how many steps the mistake accounts for, or 0 if too few."""
        audit = Audit(bare, objective, mistake.options, *SMALL_CLOUD, mistake.make)
        with contextlib.suppress(Fault, Mismatch):
            audit.run(min(last, end))
        confirmed = audit.followed >= min(error.k + CONFIRMATIONS, end)
        # It must match where the right algorithm did not, and not merely be vaguer.
        return audit.followed if confirmed and audit.vagueness[error.k - 1] < _miss(error) else 0

    if isinstance(error, Fault) and reach(
        mistakes.Mistake("", 0, options), error.k + CONFIRMATIONS
    ):
        return verdict  # Only the detail is wrong, so the steps can tell nothing.
    reaches = [(reach(one, error.k + RIVALRY), one) for one in mistakes.known(options, ratio)]
    furthest = max(count for count, _ in reaches)
    fitting = {one.text: one.step for count, one in reaches if count == furthest > 0}
    if len(fitting) == 1:
        [(text, step)] = fitting.items()
        return dataclasses.replace(verdict, step=step, mistake=text, suspects=(step,))
    # A dog-leg that is wrong enough looks like a wrong G.
    others = [21] if options.search == "dogleg" and verdict.step in (16, 18, 19) else []
    suspects = tuple(dict.fromkeys([*fitting.values(), verdict.step or 0, *others]))
    message = verdict.message + (f" Several mistakes fit: {'; '.join(fitting)}." if fitting else "")
    return dataclasses.replace(verdict, message=message, step=suspects[0], suspects=suspects)


def _miss(error: Fault | Mismatch) -> float:
    """Return the relative size of the error."""
    if isinstance(error, Mismatch):
        expected, found = error.cloud.expected, error.cloud.found
    else:
        expected, found = np.asarray(error.verdict.expected), np.asarray(error.verdict.found)
    size = max(np.linalg.norm(expected), np.linalg.norm(found))
    return float(np.linalg.norm(found - expected) / size)


def _unit(vector: Array) -> Array:
    length = np.linalg.norm(vector)
    return vector / length if length else vector


def _locate(k: int, cloud: Cloud, history: History, options: Options) -> Verdict:
    """Name the step from the shape of the error alone."""
    shadow, found = cloud.members[0].shadow, cloud.found
    steps, g = shadow.notes.steps, history.g.value[k - 1]
    directions = [_unit(np.array(member.shadow.metric.s)) for member in cloud.members]
    direction, spread = centre(directions)
    tolerance = LENIENCY * spread + 2.0 * cloud.tolerance / (np.linalg.norm(found) or math.inf)

    def along(vector: Array) -> bool:
        return bool(np.linalg.norm(_unit(found) - _unit(vector)) <= tolerance)

    def wrong(step: int, message: str, mistake: str | None = None) -> Verdict:
        quantity = f"x{k} - x{k - 1}"
        return Verdict(WRONG, message, 0, k, step, quantity, cloud.expected, found, mistake)

    if not found.any():
        return wrong(21, "The port stayed where it was, though the search finds a step.")
    if options.search != "dogleg" and along(direction):
        rho = np.linalg.norm(found) / np.linalg.norm(shadow.metric.s)
        tried = ", ".join(f"{trial.rho:.6g}" for trial in shadow.notes.trials)
        message = f"The direction is right, but the step length is not. The search tries {tried}."
        return Verdict(WRONG, message, 0, k, 21, "rho", shadow.rho, float(rho))
    if options.search == "dogleg" and _on_some_dogleg(cloud, g, tolerance):
        leg = shadow.notes.trials[-1].leg if shadow.notes.trials else 1
        return wrong(21, f"G seems right, but the radius or the dog-leg (case {leg}) is not.")
    if 4 in steps:
        cause = -steps[steps.index(4) + 1]
        if cause == 1:
            return wrong(4, "The first step is not along -g, so H does not start as I.")
        message = f"A restart is due ({RESTART_REASONS[cause]}), but the step is not along -g."
        return wrong(cause, message, "a missed restart")
    if along(-g):
        return wrong(4, "The step is along -g, but no restart is due.", "a needless restart")
    step = 19 if 19 in steps else 16 if 16 in steps else 18
    path = ", ".join(str(number) for number in steps if number > 0)
    return wrong(step, f"The step is not the one that H gives after Steps {path}.")


def _on_some_dogleg(cloud: Cloud, g: Array, tolerance: float) -> bool:
    """Tell whether the port's step is right for another radius or another dog-leg.

    Such a step lies in the plane of g and the Newton step. At first that plane holds
    every step, right or wrong, and then only its edges are evidence.
    """
    shadow, found = cloud.members[0].shadow, _unit(cloud.found)
    edges = [_unit(np.array(shadow.metric.s)), _unit(-g)]
    if min(np.linalg.norm(found - edge) for edge in edges) <= tolerance:
        return True
    if shadow.k - shadow.last_restart < 2 or g.size < 3:
        return False
    plane = np.column_stack(edges)
    residual = found - plane @ np.linalg.lstsq(plane, found, rcond=None)[0]
    return bool(np.linalg.norm(residual) <= tolerance)


def _phi_ratio(cloud: Cloud, g: Array) -> float | None:
    """Return the factor on phi that would turn our direction into the port's, if one could.

    Raising phi by t adds t (u'g) u / (tau beta) to s.
    """
    shadow = cloud.members[0].shadow
    scalars, pair = shadow.notes.scalars, shadow.metric.carried
    if not (pair and scalars.get("phi")):
        return None
    u = np.array(pair.u)
    turn = scalars["phi"] * (u @ g) / (scalars["tau"] * scalars["beta"]) * u
    basis = np.column_stack([shadow.metric.s, turn])
    scales = np.linalg.norm(basis, axis=0)
    if not (np.isfinite(basis).all() and scales.all()):
        return None
    of_s, of_turn = np.linalg.lstsq(basis / scales, cloud.found, rcond=None)[0] / scales
    # A mistaken constant is a round one, and the fit's own error would spoil the test.
    return float(f"{1.0 + of_turn / of_s:.4g}") if of_s > 0.0 else None
