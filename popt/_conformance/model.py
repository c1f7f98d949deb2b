"""The reference as a model of a port: one that rounds otherwise, or one with a lapse."""

from __future__ import annotations

import math
import random
from typing import Any

from .._base.options import Options
from ..reference._paper.popt49 import Popt49
from ..reference._paper.popt50 import Popt50
from ..reference._parts.arithmetic import Vector, scaled
from ..reference._parts.records import Asking, Correction, Pair, Point, Secant, Term
from . import state
from .state import Lapse


class Noise:
    """Seeded relative errors. Two with opposite sizes and one seed err in opposite directions."""

    def __init__(self, seed: int, size: float, f_size: float = 0.0, x_size: float = 0.0) -> None:
        self.size, self.f_size, self.x_size = size, f_size, x_size
        self.random = random.Random(seed).random
        self.values: dict[float, float] = {}

    def __call__(self, vector: Vector) -> Vector:
        """Disturb each element."""
        size, draw = self.size, self.random
        return [v * (1.0 + size * (2.0 * draw() - 1.0)) for v in vector]

    def of_f(self, f: float) -> float:
        """Disturb F. As with rounding, equal values stay equal."""
        return self.values.setdefault(f, f * (1.0 + self.f_size * (2.0 * self.random() - 1.0)))

    def of_step(self, ratio: float) -> float:
        """Return the relative error of a step, in a variable that is so many times larger."""
        return self.x_size * ratio * (2.0 * self.random() - 1.0)

    def of_terms(self, terms: tuple[Term, Term]) -> tuple[Term, Term]:
        """Return terms as large as the error in adding these to a dense matrix."""
        (a, u), (b, v) = terms
        sizes = [abs(a) * u_i * u_i + abs(b) * v_i * v_i for u_i, v_i in zip(u, v, strict=True)]
        error = [math.sqrt(size) * (2.0 * self.random() - 1.0) for size in sizes]
        return Term(self.size * (2.0 * self.random() - 1.0), error), Term(0.0, error)


def variable(x: Vector, centre: Vector) -> int:
    """Return the index of the variable that a difference moves."""
    return next((i for i, (a, b) in enumerate(zip(x, centre, strict=True)) if a != b), 0)


class Model(Popt49):
    """POPT49, with ``noise`` wherever a port rounds, and with ``lapse`` if there is one.

    While it takes differences, ``guide`` is their centre, with the last gradient.
    """

    noise: Noise | None = None
    lapse: Lapse | None = None
    guide: Point | None = None

    def __init__(self, x0: Vector, options: Options) -> None:
        super().__init__(x0, options)
        self.s, self.carried = [], []

    def differences(self, guide: Point) -> Asking[Vector]:
        self.guide = guide
        g = yield from super().differences(guide)
        self.guide = None
        return g

    def value(self, x: Vector) -> Asking[float]:
        f = yield from super().value(x)
        if not (self.noise and self.guide and math.isfinite(f)):
            return f
        # A port may divide by h, and not by the step that rounding and printing left of it.
        i = variable(x, self.guide.x)
        share = self.noise.of_step(x[i] / ((x[i] - self.guide.x[i]) or 1.0))
        return f + share * (f - self.guide.f)

    def secant(self) -> tuple[Secant, list[Pair]]:
        secant, pairs = super().secant()
        if noise := self.noise:
            return Secant(*map(noise, secant)), [Pair(*map(noise, pair)) for pair in pairs]
        return secant, pairs

    def correct(self, scale: float, correction: Correction) -> None:
        super().correct(scale, correction)
        if noise := self.noise:
            errors = noise.of_terms(correction.h_terms), noise.of_terms(correction.g_terms)
            self.form.update(1.0, Correction(*errors))
            self.s = scaled(-1.0, self.form.times(self.at.g))

    def restart(self, cause: int) -> None:
        before = self._item()
        super().restart(cause)
        self._slip(state.RESTARTS.get(cause), before)

    def revise(self) -> None:
        before, carried = self._item(), bool(self.carried)
        super().revise()
        self._slip(self.lapse and state.event_of(self.notes, carried), before)

    def take_step(self) -> Asking[None]:
        before = self._item()
        yield from super().take_step()
        event = state.FAILURE if not self.rho else state.SHORT if self.short_steps else state.LONG
        self._slip(event, before)
        if self.noise:
            self.at = self.at._replace(x=self.noise(self.at.x))

    def _item(self) -> Any:
        """Return the item that the lapse concerns."""
        if self.lapse is None:
            return None
        if self.lapse.item == state.MATRIX:
            return self.form.stored()
        if self.lapse.item == state.RADIUS:
            assert isinstance(self, Popt50)
            return self.region.radius
        return getattr(self, _ATTRIBUTES[self.lapse.item])

    def _slip(self, event: str | None, before: Any) -> None:
        """Give the item its wrong value, if this is the lapse's branch."""
        if self.lapse is None or event != self.lapse.event:
            return
        _, item, value = self.lapse
        ones = [1.0] * len(self.at.x)
        if item == state.MATRIX:
            self.form.load(len(ones), before) if value == state.KEPT else self.form.reset(ones)
        elif item == state.RADIUS:
            assert isinstance(self, Popt50)
            self.region.radius = before if value == state.KEPT else 0.0
        elif item in (state.U, state.Z):
            if before and self.carried:
                self.carried = [self.carried[0]._replace(**{item: getattr(before[0], item)})]
        elif item == state.ITERATIONS:  # The count towards 12n stays right.
            self.k, self.last_restart = self.k - 1, self.last_restart - 1
        elif value == state.OFF:
            now = self._item()
            setattr(self, _ATTRIBUTES[item], not now if item == state.FRESH else now + 1)
        else:
            start = {state.DIAGONAL: ones, state.PAIR: [], state.COUNT: self.k}.get(item, 0)
            setattr(self, _ATTRIBUTES[item], before if value == state.KEPT else start)


class Model50(Model, Popt50):
    """Likewise for POPT50."""


_ATTRIBUTES = {
    state.DIAGONAL: "diagonal", state.PAIR: "carried", state.U: "carried", state.Z: "carried",
    state.COUNT: "last_restart", state.ITERATIONS: "k", state.FRESH: "fresh",
    state.SHORT_STEPS: "short_steps",
}  # fmt: skip
