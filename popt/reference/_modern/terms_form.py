"""H as a diagonal and a list of terms, while that is cheaper (fortran/modern_terms.f)."""

from .._parts.arithmetic import Vector, combine, dot, scaled
from .._parts.forms import BasicForm
from .._parts.records import Correction, Term


def dot_in_lanes(a: Vector, b: Vector) -> float:
    """Return an inner product by 32 sums of every 32nd element, which can vectorize."""
    whole, total = len(a) // 32 * 32, 0.0
    for lane in range(32):
        total += dot(a[lane:whole:32], b[lane:whole:32])
    for i in range(whole, len(a)):
        total += a[i] * b[i]
    return total


class TermsForm(BasicForm):
    """The same H as `BasicForm`, which it becomes once the terms fill their room."""

    def __init__(self, room: int) -> None:
        self.room, self.listed = room, False

    def reset(self, diagonal: Vector) -> None:
        self.listed, self.diagonal, self.terms = True, list(diagonal), list[Term]()

    def times(self, x: Vector) -> Vector:
        if not self.listed:
            return super().times(x)
        y = [d_i * x_i for d_i, x_i in zip(self.diagonal, x, strict=True)]
        for weight, a in self.terms:
            y = combine(1.0, y, weight * dot_in_lanes(a, x), a)
        return y

    def update(self, scale: float, correction: Correction) -> None:
        if self.listed and len(self.terms) + 2 > self.room:
            self.fold()
        if not self.listed:
            return super().update(scale, correction)
        self.diagonal = scaled(scale, self.diagonal)
        self.terms = [Term(scale * weight, a) for weight, a in self.terms]
        self.terms += [Term(weight, list(a)) for weight, a in correction.h_terms if weight != 0.0]

    def fold(self) -> None:
        """Add up the matrix."""
        super().reset(self.diagonal)
        for j, row in enumerate(self.rows):
            column = row[: j + 1]
            for weight, a in self.terms:
                column = combine(1.0, column, weight * a[j], a[: j + 1])
            for i, h_ij in enumerate(column):
                row[i] = self.rows[i][j] = h_ij
        self.listed = False

    def isolate(self, k: int, h_kk: float) -> None:
        if not self.listed:
            return super().isolate(k, h_kk)
        self.diagonal[k] = h_kk
        for _, a in self.terms:
            a[k] = 0.0

    def stored(self) -> Vector:
        if not self.listed:
            return super().stored()
        return [*self.diagonal, *(e for weight, a in self.terms for e in (*a, weight))]

    def load(self, n: int, stored: Vector) -> None:
        self.listed = False
        super().load(n, stored)
