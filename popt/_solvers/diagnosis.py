"""Deciding which variables F determines, and whether its Hessian gives their errors.

A direction that F does not determine is set aside, and the Hessian is measured again without it.
The variables that have no part in such a direction keep their errors.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.engine import Array
from ..reference._modern.errors import LOST, VISIBLE
from .hessian import ROUGH, UNKNOWN, Estimate, coordinates, estimate
from .precision import Precision
from .surface import Model, Surface

# A fall in F of this many errordef is a tenth of a standard error away.
MATERIAL = 0.01
# The greatest doubt in a reliable Hessian. Half of it passes to the standard errors.
TRUSTED = 0.02
# A curvature that differs by this share, at the true minimum or by F's values, is another one.
DIFFERENT = 0.06
MAX_PASSES = 4
_SINGULAR = "The Hessian is singular: F does not determine {}."
_LEVEL = (
    "F does not determine {}: it levels off instead of rising. It may have no minimum, as when "
    "the classes of a logit are separated."
)


class Fault(NamedTuple):
    """What is wrong, with a place for the names of the variables, and along which steps.

    A variable is involved if it has the ``share`` of a step that the greatest part has.
    """

    text: str
    steps: Array
    undetermined: bool = False
    share: float = 0.03

    def involved(self, units: Array) -> NDArray[np.bool_]:
        """Return which variables have a part in the steps."""
        steps = self.steps / units[:, None]
        # One long step can hide the others, when it is mixed into them.
        sizes = np.abs(np.linalg.qr(steps)[0] if self.undetermined else steps)
        return np.asarray((sizes >= self.share * sizes.max(axis=0)).any(axis=1))


def inverse_hessian(precision: Precision) -> tuple[Array, float, list[Fault]]:
    """Return the inverse Hessian, with NaN where it is unknown, its doubt, and the faults."""
    units, bent, axes = precision.units, precision.bends > 0.0, np.diag(precision.lengths)
    faults = [_explained(precision, Fault(_SINGULAR, axis[:, None], True)) for axis in axes[~bent]]
    steps, matrix, doubt = axes[:, bent], np.full(axes.shape, np.nan), np.inf
    for _ in range(MAX_PASSES):
        if not steps.size:
            break
        found = estimate(precision, steps)
        if fault := _fault(precision, found):
            faults.append(fault := _explained(precision, fault))
        if not (fault and fault.undetermined):
            if found.curvatures.min() > 0.0:
                half = found.steps / np.sqrt(found.curvatures)
                matrix, doubt = half @ half.T, found.doubt
            break
        steps = _without(steps, fault.steps, units) * np.sqrt(precision.signal)
    for fault in faults:
        lost = fault.involved(units) & fault.undetermined
        matrix[lost] = matrix[:, lost] = np.nan
    return matrix, doubt, faults


def _explained(precision: Precision, fault: Fault) -> Fault:
    """Name the cause if F levels off along a variable, along the fault's steps, or along x.

    A separated logit runs off along x itself.
    """
    involved = fault.involved(precision.units)
    axes = np.diag(precision.lengths)[:, involved]
    if (level := _levels_off(precision, axes)).any():
        return Fault(_LEVEL, axes[:, level], True)
    if _levels_off(precision, np.c_[involved * precision.surface.x, fault.steps]).any():
        return fault._replace(text=_LEVEL, undetermined=True)
    return fault


def _levels_off(precision: Precision, steps: Array) -> NDArray[np.bool_]:
    """Return along which steps F rises one way, but stays level far along the other."""
    material = MATERIAL * precision.errordef + VISIBLE * precision.grain
    both = np.c_[steps, -steps]
    rises = np.array([precision.surface.after(times * both) for times in (1.0, 30.0, 1e3)])
    rises = (rises - precision.f).reshape(3, 2, -1)
    level, rising = (np.abs(rises) < material).all(axis=0), (rises > material).any(axis=0)
    return np.asarray((level & np.flipud(rising)).any(axis=0))


def _without(steps: Array, dropped: Array, units: Array) -> Array:
    """Return steps of unit length that span the same space, but for the dropped directions."""
    basis = np.linalg.qr(steps / units[:, None])[0]
    rest = np.linalg.qr(basis.T @ (dropped / units[:, None]), mode="complete")[0]
    return np.asarray(units[:, None] * (basis @ rest[:, dropped.shape[1] :]))


def _fault(precision: Precision, found: Estimate) -> Fault | None:
    if found.flat.size:  # These steps are known well, so a small part in them is real.
        return Fault(_SINGULAR, found.flat, True, 1e-4)
    if found.doubt > TRUSTED:
        return _unsettled(precision, found)
    return (
        _wrong_gradient(precision, found)
        or _beside_the_minimum(precision, found)
        or _not_quadratic(precision, found)
        or _indefinite(found)
        or _stepped_over(precision, found)
    )


def _unsettled(precision: Precision, found: Estimate) -> Fault:
    unknown = found.doubt > UNKNOWN
    steps = found.doubted[:, found.doubts > (UNKNOWN if unknown else TRUSTED)]
    if precision.in_bends(found.steps).max() > 1e-4 * precision.errordef:
        what = f"F, whose error is about {precision.grain:.0e},"
        what = "The gradient" if precision.surface.has_gradient else what
        return Fault(f"{what} is too noisy for the curvature in {{}}.", steps, unknown)
    text = "The Hessian does not settle in {}: it is singular, or F is too rough or noisy."
    return Fault(text, steps, unknown)


def _wrong_gradient(precision: Precision, found: Estimate) -> Fault | None:
    # Where F is 0 at x, its values are still rounded at the size of the signal.
    model, grain = found.model, max(precision.grain, 1e-12 * precision.signal)
    noise = (15.0 if found.extrapolated else 3.0) * VISIBLE * grain
    bends = model.matrix.diagonal()
    misfit = model.bends / bends - 1.0
    wrong = np.abs(misfit) > DIFFERENT + noise / np.abs(bends)
    if wrong.any():  # A wrong gradient is as wrong over other steps, and an error in F is not.
        other = precision.surface.model(model.centre, 1.7 * model.steps, found.extrapolated)
        again = other.bends / other.matrix.diagonal() - 1.0
        wrong &= np.abs(again - misfit) < np.abs(misfit) / 3.0
    if wrong.any():
        return Fault("The gradient disagrees with F on the curvature in {}.", model.steps[:, wrong])
    return None


def _beside_the_minimum(precision: Precision, found: Estimate) -> Fault | None:
    """Find whether Newton's step gains much, or leads to another Hessian.

    The latter is so beside a ridge that curves, and where F only nears its least value.
    """
    surface, units = precision.surface, precision.units
    model = found.model
    if found.extrapolated and not surface.has_gradient:  # Such steps are too long for slopes.
        model = surface.model(model.centre, model.steps / 4.0, True)
    slopes = model.slopes @ coordinates(model.steps, found.steps, units)
    target = model.centre - found.steps @ (slopes / found.curvatures)
    move = (target - surface.x)[:, None]
    gain = float(np.abs(found.curvatures) @ coordinates(found.steps, move, units)[:, 0] ** 2) / 2.0
    if gain > MATERIAL * precision.errordef + VISIBLE * precision.grain:
        text = f"x is no minimum: F can fall by about {gain:.2g}, through {{}}."
        return _indefinite(found) or Fault(text, move)
    there = surface.model(target, found.model.steps, found.extrapolated)
    shares, ways = found.compared(there, units)
    if shares.max() <= DIFFERENT or _same_variances(found, there):
        return None
    if (unknown := shares > UNKNOWN).any():
        text = "The Hessian is nearly singular in {}: F has a ridge there, or no minimum."
        return Fault(text, ways[:, unknown], True)
    text = f"x is too far from the minimum, where the curvature in {{}} is {shares.max():.0%} off."
    return Fault(text, ways[:, shares > DIFFERENT])


def _same_variances(found: Estimate, other: Model) -> bool:
    """Tell whether two Hessians imply the same errors, as they do along a valley that curves."""
    curvatures, axes = np.linalg.eigh(np.nan_to_num(other.matrix))
    ours, theirs = (
        found.steps**2 @ (1 / found.curvatures),
        (other.steps @ axes) ** 2 @ (1 / curvatures),
    )
    return bool(curvatures.min() > 0.0 and np.allclose(ours, theirs, DIFFERENT, 0.0))


def _not_quadratic(precision: Precision, found: Estimate) -> Fault | None:
    """Compare F with the Hessian at 0.3 standard errors, or as far out as noise demands."""
    surface, up = precision.surface, found.curvatures > 0.0
    if not up.any():
        return None
    expected = max(9.0 * MATERIAL * precision.errordef, 100.0 * precision.grain)
    probes = found.steps[:, up] * np.sqrt(2.0 * expected / found.curvatures[up])
    # The principal axes keep the variables apart best.
    probes = probes @ np.linalg.svd(probes / precision.units[:, None], full_matrices=False)[2].T
    rises = surface.after(np.c_[probes, -probes]) - precision.f
    least = np.fmin(*rises.reshape(2, -1))
    if (level := np.abs(least) < 0.02 * expected + LOST * precision.grain).any():
        return Fault(_LEVEL, probes[:, level], True)
    least = np.minimum(*rises.reshape(2, -1))
    if (steep := (least > 1e3 * expected) & np.isfinite(least)).any():
        text = "The Hessian is nearly singular in {}, and F is far from quadratic."
        return Fault(text, probes[:, steep])
    return None


def _stepped_over(precision: Precision, found: Estimate) -> Fault | None:
    """Find whether F is tiny, and has a clear curvature close to x that is another one.

    Steps are sized by errordef, so they can pass over the whole shape of an F in small units.
    """
    if not precision.is_tiny:
        return None
    shares = (precision.first[:, None] / np.abs(found.steps)).min(axis=0).clip(max=1.0)
    moves = found.steps * shares
    near = _bends(precision.surface, moves)
    other = np.flatnonzero(np.abs(near / (shares**2 * found.curvatures) - 1.0) > DIFFERENT)
    nearer = _bends(precision.surface, moves[:, other] / 3.0)
    if (clear := np.abs(9.0 * nearer - near[other]) < ROUGH * np.abs(near[other])).any():
        text = "F is far from quadratic in {}, well within a standard error."
        return Fault(text, found.steps[:, other[clear]])
    return None


def _bends(surface: Surface, moves: Array) -> Array:
    """Return the bend over each column, alone."""
    tasks = (surface.differences(*surface.placed(surface.x, d[:, None])) for d in moves.T)
    return np.array([line.matrix.item() for line in surface.run(*tasks)])


def _indefinite(found: Estimate) -> Fault | None:
    if (down := found.curvatures <= 0.0).any():
        text = "The Hessian is indefinite, so x is no minimum: F curves down in {}."
        return Fault(text, found.steps[:, down])
    return None
