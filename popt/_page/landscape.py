"""Pictures of F around a run: contours in the plane, and F along a line."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, Final

import numpy as np

from .. import problems
from .._base import inputs
from .._base.engine import Array
from .._tracing.records import Iteration

# A window is drawn on a square of this many units, with y downwards.
SIDE: Final = 1000

Pixel = tuple[int, int]


class Landscape:
    """An objective that can be sampled anywhere. It is NaN outside the bounds and its domain."""

    def __init__(self, fun: Callable[[Array], Any], bounds: Array | None, start: Iteration) -> None:
        self._fun, self._bounds = fun, bounds
        found = self._value(start.x)  # A mistake in the function shows here.
        if not (math.isclose(found, start.f, rel_tol=1e-4) or not math.isfinite(start.f)):
            raise ValueError(
                f"the function gives {found:.6g} at the start, where the trace has {start.f:.6g}"
            )

    def _value(self, x: Array) -> float:
        with np.errstate(all="ignore"):
            answer = self._fun(x.copy())
        return inputs.as_value(answer[0] if isinstance(answer, tuple) else answer)

    def __call__(self, x: Array) -> float:
        if self._bounds is None or ((self._bounds[:, 0] <= x) & (x <= self._bounds[:, 1])).all():
            with contextlib.suppress(Exception):  # The run never came here, so F need not exist.
                return self._value(x)
        return math.nan

    def contours(self, low: Array, high: Array, points: int) -> list[str]:
        """Return an SVG path for each of some levels, from the lowest."""
        ends = np.array([low, high])
        if self._bounds is not None:
            ends = np.clip(ends, *self._bounds.T)
        across, up = np.linspace(ends[0], ends[1], points).T
        heights = np.array([[self(np.array([x, y])) for x in across] for y in up])
        heights[~(np.abs(heights) < 1e300)] = math.nan
        finite = heights[np.isfinite(heights)]
        if not finite.size:
            return []
        # Levels by rank suit any scale of F, and crowd towards the bottom of the valley.
        levels = np.unique(np.quantile(finite, np.linspace(0.14, 0.96, 9) ** 2))
        grid = (across - low[0]) / (high[0] - low[0]), (high[1] - up) / (high[1] - low[1])
        return [_level(heights, level, SIDE * grid[0], SIDE * grid[1]) for level in levels]


def recognized(points: Sequence[Iteration]) -> Callable[[Array], float] | None:
    """Return the objective of the paper's problem that has these values, if one does."""
    for problem in map(problems.get, problems.NUMBERS):
        if problem.n == points[0].x.size and all(
            math.isclose(problem.fun(at.x), at.f, rel_tol=1e-4, abs_tol=1e-7 * abs(points[0].f))
            for at in points
        ):
            return problem.fun
    return None


def _level(heights: Array, level: float, across: Array, down: Array) -> str:
    """Trace one level through the grid, by marching squares."""
    above = (heights > level).astype(float) + np.where(np.isfinite(heights), 0.0, math.nan)
    corners_above = above[:-1, :-1] + above[:-1, 1:] + above[1:, :-1] + above[1:, 1:]
    neighbours: dict[Pixel, list[Pixel]] = {}
    for i, j in np.argwhere((corners_above > 0) & (corners_above < 4)).tolist():
        ring = [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j), (i, j)]
        crossings = []
        for first, second in map(sorted, itertools.pairwise(ring)):
            if above[first] != above[second]:
                share = (level / 2 - heights[first] / 2) / (
                    heights[second] / 2 - heights[first] / 2
                )
                x = across[first[1]] + share * (across[second[1]] - across[first[1]])
                y = down[first[0]] + share * (down[second[0]] - down[first[0]])
                crossings.append((round(x), round(y)))
        # At a saddle, cut off the two corners that are unlike the middle of the square.
        if (heights[i : i + 2, j : j + 2].mean() > level) != above[i, j]:
            crossings = [*crossings[1:], crossings[0]]
        for a, b in zip(crossings[::2], crossings[1::2], strict=True):
            neighbours.setdefault(a, []).append(b)
            neighbours.setdefault(b, []).append(a)
    return _joined(neighbours)


def _joined(neighbours: dict[Pixel, list[Pixel]]) -> str:
    """Chain segments into lines, the open ones first, and write them as an SVG path."""
    path = []
    for start in sorted(neighbours, key=lambda point: len(neighbours[point]) % 2 == 0):
        line = [start]
        while neighbours[line[-1]]:
            line.append(neighbours[line[-1]].pop())
            neighbours[line[-1]].remove(line[-2])
        if len(line) > 1:
            moves = (f"{b[0] - a[0]} {b[1] - a[1]}" for a, b in itertools.pairwise(_corners(line)))
            path.append(f"M{start[0]} {start[1]}l{' '.join(moves)}".replace(" -", "-"))
    return "".join(path)


def _corners(line: list[Pixel]) -> list[Pixel]:
    """Drop the points that lie within a unit of a straight line, to keep the page small."""
    kept = [line[0]]
    for (x, y), (x1, y1) in itertools.pairwise(line[1:]):
        x0, y0 = kept[-1]
        if abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) >= math.hypot(x1 - x0, y1 - y0):
            kept.append((x, y))
    return [*kept, line[-1]]
