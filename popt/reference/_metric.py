"""Steps 4 to 19: the matrix, and the direction that it gives (fortran/metric.f)."""

from .._base.options import Options
from . import _rivals, _scaling, _update
from ._arithmetic import Vector, combine, divide, dot, minus, plus, scaled
from ._forms import BasicForm, Form, InverseForm, ProductForm
from ._records import Correction, Notes, Pair, Point, Secant

FORMS: dict[str, type[Form]] = {"popt50": InverseForm, "product": ProductForm}
CLASSICAL = {"dfp": _rivals.dfp, "bfgs": _rivals.bfgs, "hoshino": _update.hoshino}


class Metric:
    """H, and what goes with it.

    ``s`` is -Hg, ``diagonal`` is that of G, and ``carried`` is the pair from Step 16
    (None is the paper's l = 0). H is ``fresh`` from a restart until its first update.
    """

    def __init__(self, n: int, options: Options) -> None:
        self.options = options
        self.form = FORMS.get(options.method, BasicForm)()
        self.s: Vector = []
        self.carried: Pair | None = None
        self.reset([1.0] * n)

    def reset(self, h_diagonal: Vector) -> None:
        """Step 4."""
        self.form.reset(h_diagonal)
        self.diagonal = [divide(1.0, h) for h in h_diagonal]
        self.fresh = True

    def aim(self, g: Vector, notes: Notes) -> None:
        """Step 5."""
        notes.steps.append(5)
        self.carried = None
        self.s = scaled(-1.0, self.form.times(g))

    def revise(self, old: Point, new: Point, gd: Vector, eta: float, notes: Notes) -> None:
        """Steps 6 to 19 and the next direction, after a step whose image under G is gd."""
        options = self.options
        d, y = minus(new.x, old.x), minus(new.g, old.g)
        b = dot(y, d)
        if (options.safeguards or options.search == "dogleg") and not b > 0.0:
            self.aim(new.g, notes)  # No positive definite H has Hy = d, so keep this one.
            return

        hg = self.form.times(new.g) if options.one_pass else []
        hy = plus(hg, self.s) if options.one_pass else self.form.times(y)
        if options.cubic_correction:
            y_scale = notes.scalars["y_scale"] = _scaling.cubic_factor(old, new, d, b, eta)
            y, hy = scaled(y_scale, y), scaled(y_scale, hy)

        pairs = [self.carried] if self.carried else []
        pairs.append(Pair(scaled(-1.0, self.s), old.g))
        scale = 1.0
        if self.sizes_next_update():
            scale = _scaling.scale_factor(dot(y, hy), dot(d, gd), self.fresh)
            notes.scalars["h_scale"] = scale
            hy, gd = scaled(scale, hy), scaled(1.0 / scale, gd)
            pairs = [Pair(u, scaled(1.0 / scale, z)) for u, z in pairs]
            self.diagonal = scaled(1.0 / scale, self.diagonal)

        correction = self.correction(Secant(d, y, hy, gd), pairs, notes)
        self.form.update(scale, correction)
        self.track_diagonal(correction)
        self.carried, self.fresh = correction.pair, False

        notes.steps.append(17 if correction.pair else 5)
        if options.one_pass:  # H+ g follows from Hg, with no further pass over H.
            (k1, v1), (k2, v2) = correction.h_terms
            change = combine(k1 * dot(v1, new.g), v1, k2 * dot(v2, new.g), v2)
            self.s = combine(-scale, hg, -1.0, change)
        else:
            self.s = scaled(-1.0, self.form.times(new.g))

    def sizes_next_update(self) -> bool:
        """Tell whether H is to be scaled before it is updated.

        No line search makes up for a badly scaled G in a trust region, so there a fresh
        one always is.
        """
        return self.options.scaling or (self.fresh and self.options.search == "dogleg")

    def correction(self, secant: Secant, pairs: list[Pair], notes: Notes) -> Correction:
        """Return the method's correction, or raise Restart."""
        method, guarded = self.options.method, self.options.safeguards
        if method in CLASSICAL:
            return CLASSICAL[method](secant, notes)
        m = 5 if method == "davidon" else self.options.m
        correction, used = _update.without_projections(secant, pairs, m, guarded, notes)
        if method == "davidon" and used and correction.basic:
            v = correction.h_terms[0].vector
            return correction._replace(h_terms=_rivals.davidon(used.u, v, correction.basic))
        return correction

    def track_diagonal(self, correction: Correction) -> None:
        """Adjust the diagonal of G, as Steps 16 and 19 do."""
        (k1, w1), (k2, w2) = correction.g_terms
        if correction.basic and self.options.differences == "stewart":
            k2 = (k2 / correction.basic.q) / correction.basic.q  # Step 16's psi as printed.
        self.diagonal = [
            g_ii + (k1 * (w1_i * w1_i) + k2 * (w2_i * w2_i))
            for g_ii, w1_i, w2_i in zip(self.diagonal, w1, w2, strict=True)
        ]
