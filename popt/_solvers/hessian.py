"""Measuring a Hessian by differences along its own eigenvectors.

Each round takes its steps from the last estimate, so that all of them change F alike. Errors
are then relative to each curvature, however ill-conditioned the whole. The steps change from
round to round, so two rounds agree only if neither truncation nor noise matters.
"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from .._base.engine import Array
from .precision import CLEAR, Precision
from .surface import Model

ROUNDS = 12
# Two rounds that agree this well are the last.
SETTLED = 3e-4
# Rounds that agree no better than this are taken again, with extrapolation.
ROUGH = 3e-3
# A curvature that is in doubt by this share says nothing.
UNKNOWN = 0.5
# A curvature below this share of the variables' own is rounding, and the Hessian singular.
SINGULAR = 1e-14


@dataclass
class Estimate:
    """A Hessian as conjugate ``steps`` (columns), with the curvature along each.

    It may be wrong by the share ``doubts`` along each column of ``doubted``.
    """

    model: Model
    extrapolated: bool
    steps: Array
    curvatures: Array
    flat: Array  # The columns of steps along which F does not bend.
    doubts: Array
    doubted: Array

    @property
    def doubt(self) -> float:
        """The greatest of the doubts."""
        return float(self.doubts.max())

    def compared(self, other: Model, units: Array) -> tuple[Array, Array]:
        """Return the shares by which another model's curvatures differ, and along which steps."""
        turn = coordinates(other.steps, self.steps, units)
        sizes = np.sqrt(np.abs(self.curvatures))
        change = (turn.T @ other.matrix @ turn - np.diag(self.curvatures)) / np.outer(sizes, sizes)
        shares, ways = np.linalg.eigh(np.clip(np.nan_to_num(change, nan=1e9), -1e9, 1e9))
        return np.abs(shares), self.steps @ (ways / np.where(sizes > 0.0, sizes, 1.0)[:, None])


def coordinates(basis: Array, moves: Array, units: Array) -> Array:
    """Return the columns of ``moves`` in a basis."""
    scale = units[:, None]
    return np.asarray(np.linalg.lstsq(basis / scale, moves / scale, rcond=1e-300)[0])


def estimate(precision: Precision, steps: Array) -> Estimate:
    """Return the Hessian in the space of some steps, which bend F by about the signal."""
    plain = _best_round(precision, steps, precision.signal, False)
    if plain.doubt <= ROUGH or plain.flat.size:
        return plain
    # Extrapolation allows longer steps, on which noise tells less.
    signal = min(1e3 * precision.signal, precision.ceiling)
    steps = plain.steps * _stretch(plain.curvatures, signal)
    longer = _best_round(precision, steps, signal, True)
    return longer if longer.doubt < min(plain.doubt, 0.1) else plain


def _stretch(curvatures: Array, signal: float) -> Array:
    return np.asarray(np.sqrt(signal / np.maximum(np.abs(curvatures), 1e-6 * signal)))


def _best_round(precision: Precision, steps: Array, signal: float, extrapolated: bool) -> Estimate:
    surface, units, rounds = precision.surface, precision.units, list[Estimate]()
    rounding = float(np.max(1e-13 * np.abs(surface.x) / units * (precision.bends > 0.0)) ** 2)
    for count in range(ROUNDS):
        # Equal steps agree for nothing, so those that the box limits take turns in length.
        steps = surface.shortened(steps, 0.6 if count % 2 else 1.0)
        model = surface.model(surface.x, steps, extrapolated)
        if not np.isfinite(model.matrix).all():
            steps, signal = steps / 10.0, signal / 100.0
            continue
        curvatures, axes = np.linalg.eigh(model.matrix)
        steps = model.steps @ axes
        own = ((steps / units[:, None]) ** 2).sum(axis=0)
        # A step that has been stretched this far and still shows nothing never will.
        flat = (np.abs(curvatures) < SINGULAR * own) & (own > 1e4 * signal)
        noise = precision.in_bends(steps) * (5.0 if extrapolated else 1.0)
        # Rounded values can agree by chance, so no round is trusted beyond its noise.
        chance = np.nan_to_num(noise / np.abs(curvatures), nan=math.inf)
        this = Estimate(model, extrapolated, steps, curvatures, steps[:, flat], chance, steps)
        shares, ways = (
            this.compared(rounds[-1].model, units) if rounds else (chance + math.inf, steps)
        )
        if shares.max() >= this.doubt:
            this.doubts, this.doubted = shares, ways
        rounds.append(this)
        if this.doubt <= SETTLED or flat.any():
            return this
        # Agreement that is lost again shows noise, and shorter steps would only hide in its stairs.
        if len(rounds) > 2 and 10.0 * rounds[-2].doubt < UNKNOWN < this.doubt:
            break
        slow = len(rounds) > 2 and this.doubt > 0.1 * rounds[-2].doubt and not extrapolated
        # While truncation is large, more noise is worth bearing.
        clear = np.clip(5.0 / this.doubt, CLEAR / 5.0, CLEAR) if len(rounds) > 1 else CLEAR
        floor = max(min(clear * noise.max(), precision.ceiling / 4.0), rounding)
        shorter = max(signal / (100.0 if slow else 4.0), floor)
        if shorter < 0.5 * signal:
            signal, least_change = shorter, 0.7
        else:
            signal, least_change = max(min(4.0 * floor, precision.ceiling), 2.0 * signal), 1.4
        stretch = _stretch(curvatures, signal)
        stretch[(stretch > 0.7) & (stretch < 1.4)] = least_change
        steps = steps * stretch
    if not rounds:
        raise ValueError("F is not finite on both sides of x; give the bounds that x is on")
    # Of rounds that disagree by chance, the best flatters. So it answers for the next too.
    for one, following in itertools.pairwise(rounds):
        if following.doubt > one.doubt:
            one.doubts, one.doubted = following.doubts, following.doubted
    return min(rounds[:-1] or rounds, key=lambda one: one.doubt)
