"""POPT49: Algorithm 6.1 of the paper, under the 1982 rules (fortran/paper_popt49.f).

Steps 6 to 16 and 18 to 20 are in ../_parts/update.py. What the paper does not state is
marked as inferred (from its tables) or chosen.
"""

import math

from ..._base.engine import ITERATION
from ..._base.options import Options
from .._parts import update
from .._parts.arithmetic import Vector, dot, minus, scaled
from .._parts.forms import BasicForm
from .._parts.line_search import Goldstein, GoldsteinOnValues, first_trial
from .._parts.program import Program
from .._parts.records import Asking, Correction, Notes, Pair, Restart, Secant
from .._parts.search import Found, along_line


class Popt49(Program):
    """``form`` holds H, and ``s`` is -Hg. ``carried`` holds (u, z) while the paper's l is 1."""

    def __init__(self, x0: Vector, options: Options) -> None:
        super().__init__(x0, options)
        self.form = BasicForm()
        self.reset()

    def iterate(self) -> Asking[None]:
        yield from self.start()  # Step 1.
        while True:
            yield ITERATION, self.at.x
            self.notes = Notes()
            self.test_convergence()  # Step 2.
            try:
                self.restart_if_due()  # Step 3.
                self.revise()  # Steps 6 to 19.
                self.test_angle()  # Step 20.
            except Restart as restart:
                self.restart(restart.cause)  # Steps 4 and 5.
            yield from self.take_step()  # Step 21.
            self.notes.steps.append(22)
            self.k += 1

    def restart_if_due(self) -> None:
        """Step 3. Restart at the start, after a failed search, and every 12n iterations.

        The second is chosen, and the third inferred.
        """
        self.notes.steps.append(3)
        if self.restart_cause or self.restart_is_periodic():
            raise Restart(self.restart_cause or 3)

    def restart(self, cause: int) -> None:
        """Steps 4 and 5, after which Step 20 holds."""
        self.notes.steps += [4, -cause]
        self.last_restart, self.restart_cause = self.k, 0
        self.reset()
        self.aim([])
        self.notes.steps.append(20)

    def reset(self) -> None:
        """Step 4: H = I. It is fresh until its first update."""
        self.diagonal = [1.0] * len(self.at.x)
        self.form.reset(self.diagonal)
        self.fresh = True

    def aim(self, carried: list[Pair]) -> None:
        """Step 17 after a basic iteration, and else Step 5."""
        self.notes.steps.append(17 if carried else 5)
        self.carried = carried
        self.s: Vector = scaled(-1.0, self.form.times(self.at.g))
        self.notes.keep(s=self.s)

    def secant(self) -> tuple[Secant, list[Pair]]:
        """Return what the last step showed, and the pairs (u, z) for Step 7 to try."""
        d, y = minus(self.at.x, self.before.x), minus(self.at.g, self.before.g)
        pairs = [*self.carried, Pair(scaled(-1.0, self.s), self.before.g)]
        return Secant(d, y, self.form.times(y), self.gd), pairs

    def revise(self) -> None:
        """Steps 6 to 19."""
        secant, pairs = self.secant()
        self.correct(1.0, update.without_projections(secant, pairs, self.m, self.notes))

    def correct(self, scale: float, correction: Correction) -> None:
        """Change H as Step 16 or 19 says, and take the next direction."""
        self.form.update(scale, correction)
        as_printed = self.options.differences == "stewart"
        self.diagonal = update.adjusted_diagonal(self.diagonal, correction, as_printed)
        self.fresh = False
        self.aim([correction.pair] if correction.pair else [])

    def test_angle(self) -> None:
        """Step 20. A fresh H passes, since a restart could not improve it."""
        self.notes.steps.append(20)
        if not (self.fresh or update.descends(self.s, self.at.g, self.options.min_cosine)):
            raise Restart(20)

    def take_step(self) -> Asking[None]:
        """Step 21."""
        self.notes.steps.append(21)
        slope = dot(self.s, self.at.g)
        found = (yield from self.search(slope)) if -math.inf < slope < 0.0 else None
        if found is None:
            self.count_failure(self.diagnose(self.s, self.options.f_precision), self.fresh)
            return
        self.count_step(self.is_short(found.point.x))
        self.before, self.at = self.at, (yield from self.with_gradient(found.point))
        self.rho = found.rho
        self.gd: Vector = found.gd  # After a line search, Gd = -rho g1.

    def search(self, slope: float) -> Asking[Found | None]:
        """Search along s for a step that meets the paper's two inequalities."""
        goldstein = Goldstein if self.options.has_gradient else GoldsteinOnValues
        rho = first_trial(self.at.f, slope, self.options.f_lower)
        search = goldstein(self.at.f, slope, rho, self.inferred)
        return along_line(self.evaluate, self.at, self.s, search, self.notes.trials)
