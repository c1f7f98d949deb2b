"""Copies of the reference that follow a port's iterates, each with its own rounding.

A shadow is told the port's last point, blurred, and predicts the next. So errors cannot
pile up through the path, and the spread of the predictions measures what rounding and
printing can do to this one step, conditioning included.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from .._base.engine import NEED_F, Array, Exit
from .._base.matrices import unpack
from .._base.options import EPS, Options
from ..reference._modern.driver import Run
from ..reference._parts.arithmetic import Vector, plus
from ..reference._parts.differences import SINGLE_EPS
from ..reference._parts.forms import InverseForm
from ..reference._parts.records import Asking, Notes, Point, Stop
from ..reference._parts.stopping import Outset
from .history import History, Printed

# Returns F, and g unless the port used differences.
Objective: TypeAlias = Callable[[Array], tuple[float, Array | None]]


class Blur:
    """Draws disturbances a few times larger than the real ones.

    Then a branch that hangs on rounding goes both ways about equally often.
    """

    def __init__(self, history: History, strength: float) -> None:
        self._random = np.random.default_rng(1982)
        self._strength = strength
        self.eps = SINGLE_EPS if is_single_precision(history) else EPS

    def reach(self, numbers: Printed, k: int) -> Array:
        """Return the size of the disturbances for row k."""
        size: Array = numbers.blur[k] + (3.0 * self.eps) * np.abs(numbers.value[k])
        return self._strength * size

    def row(self, numbers: Printed, k: int) -> Array:
        """Return row k, disturbed."""
        reach = self.reach(numbers, k)
        row: Array = numbers.value[k] + reach * self._random.uniform(-1.0, 1.0, reach.shape)
        return row

    def rounding(self, sizes: Array) -> Array:
        """Return errors of rounding for numbers of these sizes."""
        return (self._strength * self.eps) * sizes * self._random.uniform(-1.0, 1.0, sizes.shape)

    def value(self, f: float, doubt: float) -> float:
        """Return a value of F, disturbed by rounding and by a further doubt."""
        reach = self._strength * (3.0 * self.eps * abs(f) + doubt)
        return f + reach * self._random.uniform(-1.0, 1.0)


def is_single_precision(history: History) -> bool:
    """Tell whether x is printed finely enough to show that it was held in 32 bits."""
    x, blur = history.x
    with np.errstate(all="ignore"):
        telling = int(np.count_nonzero(blur < 1e-8 * np.abs(x)))
        return telling >= 10 and bool((np.abs(x - x.astype(np.float32)) <= 1.01 * blur).all())


class Shadow(Run):
    """The reference, steered along a port's history."""

    def __init__(self, history: History, options: Options) -> None:
        super().__init__(history.x.value[0].tolist(), options)
        self.outset = Outset(float(history.f.value[0]), 1.0, 1.0)
        self.gave_up = False
        # Shadows of one lineage share their rounding errors since the last restart.
        self.lineage = object()
        # Since then it may have left the port's branch unnoticed.
        self.doubtful = False

    def with_gradient(self, point: Point, failure: Exit = Exit.WALL) -> Asking[Point]:
        """Skip the differences: the port's own gradient takes their place."""
        yield from ()
        return point

    def clone(self) -> Shadow:
        """Return a copy that shares nothing which an iteration changes in place."""
        twin = copy.copy(self)
        twin.metric, twin.stall = copy.copy(self.metric), copy.copy(self.stall)
        twin.step = replace(self.step, region=copy.copy(self.step.region))
        form = twin.form = twin.metric.form = copy.copy(self.metric.form)
        for name, rows in vars(form).items():
            setattr(form, name, [row.copy() if isinstance(row, list) else row for row in rows])
        return twin

    def image(self, d: Array) -> Vector:
        """Return Gd for the port's step d.

        Our own step's image, -rho g1, would feed our error back into H and make it grow.
        """
        form = self.metric.form
        if isinstance(form, InverseForm):
            return form.hessian_times(d.tolist())
        h = unpack(self.options.method, d.size, np.array(form.stored()))
        try:
            rest = np.linalg.solve(h, d - self.rho * np.array(self.metric.s))
        except np.linalg.LinAlgError:
            return self.step.gd
        return plus(self.step.gd, rest.tolist())

    def follow(
        self, k: int, at: Point, blur: Blur, evaluate: Callable[[Array], tuple[float, Array]]
    ) -> None:
        """Take the port's iterate k for our own, and run one iteration from it."""
        if not self.restart_cause:  # x - x1 is the step that the port meant, but for rounding.
            self.step.gd = self.image(
                np.subtract(at.x, self.before.x) + blur.rounding(np.abs(at.x))
            )
        self.k, self.at, self.notes = k, at, Notes()
        self.short_steps = self.nfev = 0
        self.gave_up = False
        self.choose_direction()
        self.roughen(blur)
        requests = self.take_step()
        try:
            task, x = next(requests)
            while True:
                f, g = evaluate(np.array(x))
                task, x = requests.send((f, [] if task == NEED_F else g.tolist()))
        except StopIteration:
            pass
        except Stop:
            self.gave_up, self.restart_cause = True, 21
        if 4 in self.notes.steps:
            self.lineage, self.doubtful = object(), False

    def roughen(self, blur: Blur) -> None:
        """Add the rounding of a port that keeps G itself, which is worse than a factor's."""
        metric, form = self.metric, self.metric.form
        if isinstance(form, InverseForm):
            roots = np.sqrt(np.abs(metric.diagonal))
            residual = blur.rounding(roots * (roots @ np.abs(metric.s)))
            metric.s = plus(metric.s, form.times(residual.tolist()))
            form.d = plus(form.d, blur.rounding(roots * roots / 3.0).tolist())

    def at_zero(self, eps: float) -> bool:
        """Tell whether this iteration met a tau or an omega that is 0 but for rounding."""
        steps, omega = self.notes.steps, self.notes.scalars.get("omega", 1.0)
        return -6 in steps or 8 in steps or abs(omega) < max(1e-10, 100.0 * eps)


@dataclass
class Prediction:
    """One shadow after one iteration, and the step that it took."""

    shadow: Shadow
    step: Array
    parent: int

    @property
    def path(self) -> tuple[object, ...]:
        """The branches taken. Predictions are only comparable along the same ones."""
        notes = self.shadow.notes
        # The dog-leg's cases are no branches here, since its step is continuous across them.
        trials = tuple(trial.rho > notes.trials[0].rho for trial in notes.trials)
        return tuple(notes.steps), trials, notes.scalars.get("phi") == 0.0, self.shadow.gave_up

    def detail(self, name: str) -> float:
        """Return one of the details that a port may write, or NaN if it was not computed."""
        own = {"rho": self.shadow.rho, "nfev": float(self.shadow.nfev)}
        return {**self.shadow.notes.scalars, **own}.get(name, math.nan)


def predict(
    parent: Shadow,
    index: int,
    history: History,
    k: int,
    objective: Objective,
    blur: Blur,
    doubt: float,
) -> Prediction:
    """Predict the step from row k. ``doubt`` is how far the port's F is from ours there."""

    def evaluate(x: Array) -> tuple[float, Array]:
        f, g = objective(x)
        return blur.value(f, doubt), x if g is None else g

    x = blur.row(history.x, k)
    f, f_lower = evaluate(x)[0], parent.options.f_lower
    if not math.isfinite(f) or (f_lower is not None and f <= f_lower):
        f = float(history.f.value[k])
    shadow = parent.clone()
    at = Point(x.tolist(), f, blur.row(history.g, k).tolist())
    shadow.follow(k, at, blur, evaluate)
    return Prediction(shadow, np.array(shadow.at.x) - x, index)
