"""The product form of the paper's Section 4 (fortran/modern_product.f)."""

from .._parts.arithmetic import Vector, combine, divide, dot, root, scaled
from .._parts.forms import positive_first
from .._parts.records import Correction, Term


class ProductForm:
    """H = SS', updated by (4.2)."""

    columns: list[Vector]

    def reset(self, diagonal: Vector) -> None:
        n = len(diagonal)
        self.columns = [[root(diagonal[i]) if i == j else 0.0 for i in range(n)] for j in range(n)]

    def transposed_times(self, x: Vector) -> Vector:
        """Return S'x."""
        return [dot(column, x) for column in self.columns]

    def factor_times(self, x: Vector) -> Vector:
        """Return Sx."""
        return [dot(list(row), x) for row in zip(*self.columns, strict=True)]

    def add_outer(self, a: Vector, b: Vector) -> None:
        """Add ab' to S."""
        self.columns = [combine(1.0, col, b_j, a) for col, b_j in zip(self.columns, b, strict=True)]

    def times(self, x: Vector) -> Vector:
        return self.factor_times(self.transposed_times(x))

    def update(self, scale: float, correction: Correction) -> None:
        if scale != 1.0:
            self.columns = [scaled(root(scale), column) for column in self.columns]
        if correction.basic is None:
            for term in positive_first(correction.g_terms):
                self.add_to_inverse(term)
            return

        # S+ = S + a (S'b)' / lambda, where a and S'b are (4.2)'s S a~ and b~. Either root
        # of phi gives the same H; take the one that keeps lambda from cancelling.
        tau, alpha, beta, sigma, phi, q = correction.basic
        (_, v), (_, u) = correction.h_terms
        (_, w), (_, z) = correction.g_terms
        root_phi, root_q = root(phi), root(q)
        head, tail = (beta + 1.0) + beta * root_q, beta * sigma - alpha
        if head * tail < 0.0:
            root_phi = -root_phi
        weight = divide(1.0, tau * (head + tail * root_phi))
        b = combine(root_q, w, -(root_phi * q), z)
        self.add_outer(combine(1.0, v, root_phi, u), scaled(weight, self.transposed_times(b)))

    def add_to_inverse(self, term: Term) -> None:
        """Add one term to G: S+ = S (I + t pp'), with p = S'z."""
        p = self.transposed_times(term.vector)
        stretch = root(1.0 + term.weight * dot(p, p))
        t = divide(-term.weight, stretch * (1.0 + stretch))
        self.add_outer(self.factor_times(p), scaled(t, p))

    def stored(self) -> Vector:
        return [s for column in self.columns for s in column]

    def load(self, n: int, stored: Vector) -> None:
        self.columns = [stored[j * n : (j + 1) * n] for j in range(n)]
