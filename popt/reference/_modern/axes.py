"""The directions in which differences are taken (fortran/modern_axes.f).

They are the variables' own, until noise and a narrow valley together blind them: every short step
then climbs the valley's walls, and the slope of its floor is lost. So they are *turned* to the
columns of L, where H = LDL'. Those are conjugate, and a step along the floor can be long.
"""

from .._parts.arithmetic import Vector, combine, dot
from .metric import Metric


class Axes:
    """The ``columns`` of a unit lower triangular L, or none while it is the identity."""

    def __init__(self, n: int) -> None:
        self.n, self.columns = n, list[Vector]()

    def unit(self, j: int) -> Vector:
        """Return one variable's own direction."""
        return [float(i == j) for i in range(self.n)]

    def axis(self, j: int) -> Vector:
        """Return one direction."""
        return self.columns[j] if self.columns else self.unit(j)

    def turn(self, metric: Metric, apart: list[bool]) -> Vector:
        """Factor H, and return D. It is 0 for a variable that is kept ``apart``, or that fails."""
        self.columns, pivots = [], list[float]()
        for j in range(self.n):
            column = metric.column(j)
            least = 1e-15 * abs(column[j])
            for earlier, pivot in zip(self.columns, pivots, strict=True):
                column = combine(1.0, column, -(pivot * earlier[j]), earlier)
            if apart[j] or not column[j] > least:
                self.columns.append(self.unit(j))
                pivots.append(0.0)
            else:
                self.columns.append(
                    [0.0 if i < j or apart[i] else c / column[j] for i, c in enumerate(column)]
                )
                pivots.append(column[j])
        return pivots

    def slopes(self, g: Vector) -> Vector:
        """Return L'g, the slopes of a gradient along the axes."""
        return [dot(column, g) for column in self.columns] if self.columns else g

    def gradient(self, slopes: Vector) -> Vector:
        """Return the gradient that has these slopes."""
        g = list(slopes)
        for j in reversed(range(len(self.columns))):
            for i in range(j + 1, self.n):
                g[j] -= self.columns[j][i] * g[i]
        return g

    def coordinates(self, d: Vector) -> Vector:
        """Return the multiples of the axes that add up to a step."""
        c = list(d)
        for j, column in enumerate(self.columns):
            for i in range(j + 1, self.n):
                c[i] -= column[i] * c[j]
        return c
