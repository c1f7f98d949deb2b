"""POPT50: Algorithm 6.1 in the inverse form (3.2), with dog-leg steps (fortran/paper_popt50.f).

The paper says only that it updates a Cholesky factor of G and takes double dog-leg steps.
All else that sets it apart from POPT49 is chosen.
"""

from ..._base.options import Options
from .._parts import update
from .._parts.arithmetic import Vector, dot, scaled
from .._parts.forms import InverseForm
from .._parts.records import Asking
from .._parts.search import Found, TrustRegion
from .popt49 import Popt49


class Popt50(Popt49):
    """``form`` holds G = LDL', and ``s`` is the Newton step."""

    form: InverseForm

    def __init__(self, x0: Vector, options: Options) -> None:
        super().__init__(x0, options)
        self.form = InverseForm()
        self.reset()

    def reset(self) -> None:
        """Step 4 also forgets the radius."""
        super().reset()
        self.region = TrustRegion()

    def revise(self) -> None:
        """Steps 6 to 19."""
        secant, pairs = self.secant()
        if not dot(secant.y, secant.d) > 0.0:  # No positive definite G has Gd = y, so keep G.
            self.aim([])
            return
        scale = 1.0
        if self.fresh:  # No line search makes up for a badly scaled G here, so size it.
            scale = self.notes.scalars["h_scale"] = update.balancing_factor(secant)
            secant, pairs = update.resized(secant, pairs, scale)
            self.diagonal = scaled(1.0 / scale, self.diagonal)
        self.correct(scale, update.without_projections(secant, pairs, self.m, self.notes))

    def search(self, slope: float) -> Asking[Found | None]:
        """Shrink a trust region until a dog-leg step lowers F."""
        return self.region.search(
            self.evaluate, self.at, self.s, self.form, self.options.f_lower, self.notes.trials
        )
