"""F near a minimum, and its second differences along given steps."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.engine import Array
from .._loop.workers import Some, Task, Workers


class Model(NamedTuple):
    """F(centre + steps t) = F(centre) + slopes t + t matrix t / 2, with steps as columns.

    ``bends`` is the diagonal of the matrix as the values of F give it, without any gradient.
    """

    centre: Array
    steps: Array
    matrix: Array
    slopes: Array
    bends: Array


class Surface:
    """F over the free variables, near x and within the box.

    A method that returns a `Task` yields its points in batches, and `run` serves it.
    """

    def __init__(self, workers: Workers, x: Array, free: NDArray[np.intp], box: Array) -> None:
        self._workers, self._whole, self._free = workers, x, free
        self.has_gradient = workers.has_gradient
        self.x, (self.lower, self.upper) = x[free], box[:, free]
        # Two such steps fit on both sides of some centre.
        self.widest = (self.upper - self.lower) / 5.0
        self._at_x = workers.evaluate([x], self.has_gradient)

    def _point(self, free_part: Array) -> Array:
        point = self._whole.copy()
        point[self._free] = np.clip(free_part, self.lower, self.upper)
        return point

    def values(self, points: Iterable[Array]) -> Array:
        """Return F at each point."""
        return self._workers.evaluate(map(self._point, points))

    def after(self, steps: Array) -> Array:
        """Return F after each step from x, or NaN if that leaves the box."""
        points = self.x + steps.T
        inside = ((points >= self.lower) & (points <= self.upper)).all(axis=1)
        values = np.full(len(points), np.nan)
        values[inside] = self.values(points[inside])
        return values

    def table(self, points: Iterable[Array]) -> Array:
        """Return a row for each point: F, and then the gradient if there is one."""
        if not self.has_gradient:
            return self.values(points)[:, None]
        return self._workers.evaluate(map(self._point, points), True)[:, [0, *(1 + self._free)]]

    def run(self, *tasks: Task[Some]) -> list[Some]:
        """Return the results of these tasks, whose points are evaluated together."""
        return self._workers.together(tasks, self.has_gradient)

    def model(self, near: Array, steps: Array, extrapolated: bool) -> Model:
        """Return the model, if need be by Richardson's extrapolation from steps half as long.

        That cancels the fourth derivative, which is large along a valley that curves.
        """
        centre, steps = self.placed(near, steps)
        if not extrapolated:
            return self.run(self.differences(centre, steps))[0]
        whole, half = self.run(*(self.differences(centre, s) for s in (steps, steps / 2.0)))
        return whole._replace(
            matrix=(16.0 * half.matrix - whole.matrix) / 3.0,
            slopes=(8.0 * half.slopes - whole.slopes) / 3.0,
            bends=(16.0 * half.bends - whole.bends) / 3.0,
        )

    def shortened(self, steps: Array, share: float = 1.0) -> Array:
        """Return the steps, cut to a share of the longest that the box has room for."""
        excess = (np.abs(steps) / (share * self.widest[:, None])).max(axis=0)
        return np.asarray(steps / np.maximum(excess, 1.0))

    def placed(self, near: Array, steps: Array) -> tuple[Array, Array]:
        """Return a centre and steps that fit in the box, and that rounding leaves as they are.

        Close to a bound the centre moves in. It does so along the steps, to stay in a valley.
        """
        steps = self.shortened(steps)
        reach = 2.0 * np.abs(steps).max(axis=1)
        low, high = self.lower + reach, self.upper - reach
        move = np.clip(near, low, high) - near
        if (close := (move != 0.0) & (reach > 0.0)).any():
            rows = steps[close] / reach[close, None]
            near = near + steps @ np.linalg.lstsq(rows, move[close] / reach[close], rcond=0.1)[0]
        centre = np.clip(near, low, high)
        return centre, 2.0 * ((centre[:, None] + steps / 2.0) - centre[:, None])

    def differences(self, centre: Array, steps: Array) -> Task[Model]:
        """Return the model that central differences give, of the gradient or else of F."""
        count = steps.shape[1]
        rows, columns = np.triu_indices(0 if self.has_gradient else count, 1)
        sums = (steps[:, i] + steps[:, j] for i, j in zip(rows, columns, strict=True))
        moves = (way * b for b in itertools.chain(steps.T, sums) for way in (1.0, -1.0))
        points = (self._point(centre + b) for b in moves)
        if np.array_equal(centre, self.x):
            answers = np.concatenate([self._at_x, (yield points)])
        else:
            answers = yield itertools.chain([self._point(centre)], points)
        values = answers[:, 0] if self.has_gradient else answers
        ahead, behind = values[1::2] - values[0], values[2::2] - values[0]
        bends = ahead + behind
        if self.has_gradient:
            along = answers[:, 1 + self._free] @ steps
            matrix = (along[1::2] - along[2::2]) / 2.0
            return Model(centre, steps, (matrix + matrix.T) / 2.0, along[0], bends)
        matrix = np.diag(bends[:count])
        mixed = (bends[count:] - bends[rows] - bends[columns]) / 2.0
        matrix[rows, columns] = matrix[columns, rows] = mixed
        return Model(centre, steps, matrix, (ahead - behind)[:count] / 2.0, bends[:count])
