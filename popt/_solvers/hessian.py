"""Measuring a Hessian by differences along its own eigenvectors.

Each round takes its steps from the last estimate, so that all of them change F alike. Errors
are then relative to each curvature, however ill-conditioned the whole. The steps shrink from
round to round, so two rounds agree only if neither truncation nor noise matters.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._base.engine import Array
from .._base.options import EPS
from .._loop.workers import Some, Task, Workers

ROUNDS = 12
# Two rounds that agree this well are the last.
SETTLED = 3e-4
# A curvature below this share of the variables' own is rounding, and the Hessian singular.
SINGULAR = 1e-14


@dataclass
class Estimate:
    """A Hessian as conjugate ``steps`` (columns), with the curvature and the slope along each.

    ``change`` is how far the last round moved it, and ``moved`` the step that shows that most.
    ``units`` are lengths over which the variables, one at a time, bend F alike.
    """

    steps: Array
    curvatures: Array
    slopes: Array
    units: Array
    change: float
    moved: Array
    flat: Array  # The columns of steps along which F does not bend.


class Surface:
    """F over the free variables, near x and within the box.

    A method that returns a `Task` yields its points in batches, and `run` serves it.
    """

    def __init__(self, workers: Workers, x: Array, free: NDArray[np.intp], box: Array) -> None:
        self._workers, self._whole, self._free = workers, x, free
        self.has_gradient = workers.has_gradient
        self.x, (self.lower, self.upper) = x[free], box[:, free]

    def _point(self, free_part: Array) -> Array:
        point = self._whole.copy()
        point[self._free] = np.clip(free_part, self.lower, self.upper)
        return point

    def values(self, points: Iterable[Array]) -> Array:
        """Return F at each point."""
        return self._workers.evaluate(map(self._point, points))

    def run(self, *tasks: Task[Some]) -> list[Some]:
        """Return the results of these tasks, whose points are evaluated together."""
        return self._workers.together(tasks, self.has_gradient)

    def measure(self, steps: Array) -> Task[tuple[Array, Array, Array]]:
        """Return the steps as taken, and in their basis the Hessian and the gradient.

        Close to a bound the centre moves in, by as little as the steps need.
        """
        half = (self.upper - self.lower)[:, None] / 5.0
        steps = steps / np.maximum((np.abs(steps) / half).max(axis=0), 1.0)
        reach = 2.0 * np.abs(steps).max(axis=1)
        centre = np.clip(self.x, self.lower + reach, self.upper - reach)
        steps = (centre[:, None] + steps) - centre[:, None]

        def on_both_sides(moves: Iterable[Array]) -> Iterable[Array]:
            return (self._point(centre + way * b) for b in moves for way in (1.0, -1.0))

        if self.has_gradient:
            gradients = (yield on_both_sides(steps.T))[:, 1 + self._free]
            ahead, behind = gradients[0::2], gradients[1::2]
            matrix = (ahead - behind) @ steps / 2.0
            return steps, (matrix + matrix.T) / 2.0, ((ahead + behind) * steps.T).sum(axis=1) / 2.0

        count = steps.shape[1]
        rows, columns = np.triu_indices(count, 1)
        sums = (steps[:, i] + steps[:, j] for i, j in zip(rows, columns, strict=True))
        values = yield itertools.chain(
            [self._point(centre)], on_both_sides(steps.T), on_both_sides(sums)
        )
        ahead, behind = values[1::2] - values[0], values[2::2] - values[0]
        bends = ahead + behind
        matrix = np.diag(bends[:count])
        mixed = (bends[count:] - bends[rows] - bends[columns]) / 2.0
        matrix[rows, columns] = matrix[columns, rows] = mixed
        return steps, matrix, (ahead - behind)[:count] / 2.0

    def fitted_step(self, i: int, signal: float) -> Task[tuple[float, float]]:
        """Return a step over which one variable bends F by about the signal, and that bend."""
        size = abs(float(self.x[i]))
        h, least, low, high = 1e-4 * (size if size > 1e-10 else 1.0), 1e-12 * size, 0.0, math.inf
        for _ in range(16):
            steps, matrix, _ = yield from self.measure(h * np.eye(self.x.size, 1, -i))
            taken, bend = float(steps[i, 0]), abs(float(matrix[0, 0]))
            excess = math.sqrt(bend / signal) if math.isfinite(bend) else 100.0
            stuck = h <= least if excess > 1.0 else taken < 0.9 * h or h > 1e12 * max(size, 1.0)
            if 0.3 < excess < 3.0 or stuck:
                break
            low, high = (low, h) if excess > 1.0 else (h, high)
            h = max(h / min(max(excess, 0.01), 1e4), least)
            if not low < h < high:
                h = math.sqrt(low * high)
        return taken, bend if math.isfinite(bend) else 0.0

    def noise(self, step: Array) -> float:
        """Return the error in F, from the fifth differences of ten values along a short step."""
        step = np.where(self.upper - self.x >= self.x - self.lower, step, -step)
        values = self.values(self.x + j * step for j in range(10))
        level = float(np.sqrt(np.mean(np.diff(values, 5) ** 2) / 252.0))
        return max(EPS * abs(values[0]), level) if math.isfinite(level) else 0.0


def estimate(surface: Surface, f: float, errordef: float) -> tuple[Estimate, float]:
    """Return the best of the rounds, and the noise in F."""
    n = surface.x.size

    def fit(signal: float) -> tuple[Array, Array]:
        lengths, bends = np.transpose(
            surface.run(*(surface.fitted_step(i, signal) for i in range(n)))
        )
        return lengths, bends

    signal = max(1e-4 * errordef, 1e-10 * abs(f))
    lengths, bends = fit(signal)
    noise = surface.noise(0.01 * lengths * np.linspace(1.0, 0.5, n))
    floor = 0.0 if surface.has_gradient else min(3e3 * noise, max(errordef, 1e-10 * abs(f)) / 4.0)
    if 10.0 * floor > signal:
        signal = min(40.0 * floor, max(4.0 * floor, errordef))
        lengths, bends = fit(signal)
    if not bends.all():
        flat = np.diag(lengths)[:, bends == 0.0]
        return Estimate(np.diag(lengths), bends, 0.0 * bends, lengths, 0.0, lengths, flat), noise
    units = lengths / np.sqrt(bends)
    floor = max(floor, float(np.max(1e-13 * surface.x / units) ** 2))

    steps, expected, rounds = np.diag(lengths), None, list[Estimate]()
    for _ in range(ROUNDS):
        [(taken, matrix, slopes)] = surface.run(surface.measure(steps))
        if not np.isfinite(matrix).all():
            steps, signal, expected = steps / 10.0, signal / 100.0, None
            continue
        change, moved = math.inf, lengths
        if expected is not None:
            # The last estimate in this basis, which rounding or the box may have bent.
            turn = np.linalg.lstsq(steps / units[:, None], taken / units[:, None], rcond=1e-300)[0]
            before = turn.T @ (expected[:, None] * turn)
            sizes = np.sqrt(np.abs(before.diagonal()))
            errors, ways = np.linalg.eigh(np.nan_to_num((matrix - before) / np.outer(sizes, sizes)))
            worst = np.abs(errors).argmax()
            change, moved = abs(float(errors[worst])), taken @ (ways[:, worst] / sizes)
        curvatures, axes = np.linalg.eigh(matrix)
        steps = taken @ axes
        own = ((steps / units[:, None]) ** 2).sum(axis=0)
        # A step that has been stretched this far and still shows nothing never will.
        flat = (np.abs(curvatures) < SINGULAR * own) & (own > 1e4 * signal)
        rounds.append(
            Estimate(steps, curvatures, slopes @ axes, units, change, moved, steps[:, flat])
        )
        if change <= SETTLED or flat.any():
            return rounds[-1], noise
        slow = len(rounds) > 2 and change > 0.1 * rounds[-2].change
        shorter = max(signal / (100.0 if slow else 4.0), floor)
        signal, least_change = (shorter, 0.7) if shorter < 0.5 * signal else (2.0 * signal, 1.4)
        stretch = np.sqrt(signal / np.maximum(np.abs(curvatures), 1e-6 * signal))
        stretch[(stretch > 0.7) & (stretch < 1.4)] = least_change  # Equal steps agree for nothing.
        steps, expected = steps * stretch, curvatures * stretch**2
    if not rounds:
        raise ValueError("F is not finite on both sides of x; give the bounds that x is on")
    # Of rounds that disagree by chance, the best flatters. So it answers for the next too.
    for one, following in itertools.pairwise(rounds):
        one.change = max(one.change, following.change)
    return min(rounds[:-1] or rounds, key=lambda one: one.change), noise
