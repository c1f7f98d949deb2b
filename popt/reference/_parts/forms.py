"""Two ways to keep the matrix, in plain loops.

The Fortran (part_packed.f, part_cholesky.f) works on eight columns at a time, and
must give the bits of these loops.
"""

from typing import Protocol

from .arithmetic import Vector, divide, dot, spacing
from .records import Correction, Term


class Form(Protocol):
    """A positive definite H, however it is kept."""

    def reset(self, diagonal: Vector) -> None:
        """Make H diagonal."""

    def times(self, x: Vector) -> Vector:
        """Return Hx."""

    def update(self, scale: float, correction: Correction) -> None:
        """Multiply H by ``scale``, then correct it."""

    def stored(self) -> Vector:
        """Return the numbers as the Fortran lays them out."""

    def load(self, n: int, stored: Vector) -> None:
        """Take the numbers as the Fortran lays them out."""


def positive_first(terms: tuple[Term, Term]) -> list[Term]:
    """Order the nonzero terms so that the matrix stays positive definite between them."""
    ordered = terms if terms[0].weight > 0.0 else terms[::-1]
    return [term for term in ordered if term.weight != 0.0]


class BasicForm:
    """H itself, updated by (1.2)."""

    rows: list[Vector]

    def reset(self, diagonal: Vector) -> None:
        n = len(diagonal)
        self.rows = [[diagonal[i] if i == j else 0.0 for j in range(n)] for i in range(n)]

    def times(self, x: Vector) -> Vector:
        return [dot(row, x) for row in self.rows]

    def update(self, scale: float, correction: Correction) -> None:
        (a_weight, a), (b_weight, b) = correction.h_terms
        for j, row in enumerate(self.rows):
            a_j, b_j = a_weight * a[j], b_weight * b[j]
            for i in range(j + 1):
                row[i] = self.rows[i][j] = scale * row[i] + (a[i] * a_j + b[i] * b_j)

    def isolate(self, k: int, h_kk: float) -> None:
        """Clear row and column k, but for this diagonal element."""
        for i, row in enumerate(self.rows):
            row[k] = self.rows[k][i] = h_kk if i == k else 0.0

    def stored(self) -> Vector:
        return [h for j, row in enumerate(self.rows) for h in row[: j + 1]]

    def load(self, n: int, stored: Vector) -> None:
        self.rows = [
            [stored[max(i, j) * (max(i, j) + 1) // 2 + min(i, j)] for j in range(n)]
            for i in range(n)
        ]


class InverseForm:
    """G = LDL', updated by (3.2). ``columns[j][i]`` is L[i, j] for i > j."""

    d: Vector
    columns: list[Vector]

    def reset(self, diagonal: Vector) -> None:
        self.d = [divide(1.0, h) for h in diagonal]
        self.columns = [[0.0] * len(diagonal) for _ in diagonal]

    def lower(self, x: Vector, *, solve: bool) -> Vector:
        """Return Lx, or the solution y of Ly = x."""
        y = list(x)
        for j, column in enumerate(self.columns):
            factor = -y[j] if solve else x[j]
            for i in range(j + 1, len(y)):
                y[i] += column[i] * factor
        return y

    def upper(self, x: Vector, *, solve: bool) -> Vector:
        """Return L'x, or the solution y of L'y = x. The sums run from the last index."""
        y = list(x)
        for j in reversed(range(len(y))):
            for i in reversed(range(j + 1, len(y))):
                y[j] += self.columns[j][i] * (-y[i] if solve else x[i])
        return y

    def times(self, x: Vector) -> Vector:
        t = self.lower(x, solve=True)
        return self.upper([divide(*pair) for pair in zip(t, self.d, strict=True)], solve=True)

    def hessian_times(self, x: Vector) -> Vector:
        """Return Gx."""
        t = self.upper(x, solve=False)
        return self.lower([t_j * d_j for t_j, d_j in zip(t, self.d, strict=True)], solve=False)

    def update(self, scale: float, correction: Correction) -> None:
        self.d = [d_j / scale for d_j in self.d]
        for term in positive_first(correction.g_terms):
            self.add(term)

    def add(self, term: Term) -> None:
        """Add one term to G, by the recurrences of Gill, Murray and Saunders.

        With Lp = z, t[0] = 1 / weight and t[j + 1] = t[j] + p[j]**2 / d[j], each d[j]
        grows by t[j + 1] / t[j].
        """
        z, n = list(term.vector), len(self.d)
        t = [1.0 / term.weight] * (n + 1)
        if term.weight < 0.0:
            t = self.negative_sequence(t[0], z)
        for j, column in enumerate(self.columns):
            p = z[j]
            p_over_d = divide(p, self.d[j])
            if not term.weight < 0.0:
                t[j + 1] = t[j] + p * p_over_d
            growth, gain = divide(t[j + 1], t[j]), divide(p_over_d, t[j + 1])
            self.d[j] *= growth
            for i in range(j + 1, n):
                z_i = z[i]
                z[i] = z_i - p * column[i]
                if growth > 4.0:  # The usual formula would cancel.
                    column[i] = (1.0 / growth) * column[i] + gain * z_i
                else:
                    column[i] += gain * z[i]

    def negative_sequence(self, first: float, z: Vector) -> Vector:
        """Run t backwards from a negative end, so that rounding cannot make d negative."""
        p = self.lower(z, solve=True)
        rises = [p_j * divide(p_j, d_j) for p_j, d_j in zip(p, self.d, strict=True)]
        last = first
        for rise in rises:
            last += rise
        t = [last if last < 0.0 else spacing(last) * first]
        for rise in reversed(rises):
            t.append(t[-1] - rise)
        return t[::-1]

    def stored(self) -> Vector:
        return [e for j, column in enumerate(self.columns) for e in (self.d[j], *column[j + 1 :])]

    def load(self, n: int, stored: Vector) -> None:
        starts = [j * n - j * (j - 1) // 2 for j in range(n)]
        self.d = [stored[start] for start in starts]
        self.columns = [[0.0] * (j + 1) + stored[s + 1 : s + n - j] for j, s in enumerate(starts)]
