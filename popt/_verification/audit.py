"""Checking a history step by step against a cloud of shadows."""

from __future__ import annotations

import collections
import itertools
import math
from collections.abc import Callable

import numpy as np

from .._base.engine import Array
from .._base.options import Options
from .._base.text import FormatError
from . import rows
from .history import DETAILS, History
from .rows import Fault
from .shadows import Blur, Objective, Prediction, Shadow, predict

# The tolerance is this many times the spread of the predictions.
LENIENCY = 10.0
# Relative tolerances: FINEST allows for formulas that are equal but round worse, below SHARP
# a match would have shown a subtle bug, and above VAGUE a mismatch proves nothing.
FINEST, SHARP, VAGUE = 1e-8, 1e-4, 0.02
# The size of a cloud, and the strength of its blur.
SMALL_CLOUD, WIDE_CLOUD = (6, 3.0), (24, 6.0)


class Cloud:
    """Predictions that took the same branches, compared with the step from row k."""

    def __init__(self, members: list[Prediction], history: History, k: int, blur: Blur) -> None:
        self.members, self.eps = members, blur.eps
        self.found: Array = history.x.value[k + 1] - history.x.value[k]
        self.expected, spread = centre([member.step for member in members])
        printing = np.linalg.norm(blur.reach(history.x, k) + blur.reach(history.x, k + 1))
        length = float(max(np.linalg.norm(self.expected), np.linalg.norm(self.found)))
        # The cubic's formula can cancel so that rounding flips it rarely, but far.
        floor = FINEST * (100.0 if len(members[0].shadow.notes.trials) > 1 else 1.0)
        self.tolerance = LENIENCY * spread + float(printing) + floor * length
        self.matches = not np.linalg.norm(self.found - self.expected) > self.tolerance
        self.vagueness = (
            self.tolerance / length if length and self.tolerance < math.inf else math.inf
        )

    @property
    def shaky(self) -> bool:
        """Whether the disturbances may have carried the whole cloud off the port's branch.

        A scalar that should be 0, as omega is at the end of a quadratic, is then made of
        our noise alone, and is larger in every shadow than in the port.
        """
        scalars = np.array([[m.detail(name) for name in ("tau", "omega")] for m in self.members])
        noisy = (np.ptp(scalars, axis=0) > 0.3 * np.abs(scalars).max(axis=0)).any()
        at_zero = any(member.shadow.at_zero(self.eps) for member in self.members)
        return bool(noisy) or at_zero or not self.vagueness < VAGUE

    @property
    def convincing(self) -> bool:
        """Whether a mismatch would count.

        Few lineages understate the spread, and hint at branches that were never drawn.
        """
        shadows = [member.shadow for member in self.members]
        varied = len({shadow.lineage for shadow in shadows}) >= 4
        return varied and not self.shaky and not any(shadow.doubtful for shadow in shadows)


def centre(vectors: list[Array]) -> tuple[Array, float]:
    """Return the mean of some vectors, and the farthest that one lies from it."""
    mean: Array = np.mean(vectors, axis=0)
    return mean, float(np.linalg.norm(np.array(vectors) - mean, axis=1).max())


class Mismatch(Exception):
    """No prediction comes near the step to row k. ``cloud`` holds the most common ones."""

    def __init__(self, k: int, cloud: Cloud) -> None:
        self.k, self.cloud = k, cloud


class Audit:
    """One pass over a history.

    ``vagueness`` holds each step's relative tolerance. Once one is too vague, H is ``lost``:
    restarts can bring matches back, but no later mismatch is held against the port.
    """

    def __init__(
        self,
        history: History,
        objective: Objective,
        options: Options,
        size: int,
        strength: float,
        make: Callable[[History, Options], Shadow] = Shadow,
    ) -> None:
        self.history, self.objective, self.options, self.size = history, objective, options, size
        self.blur = Blur(history, strength)
        self.fresh = make(history, options)
        self.shadows = [self.fresh] * size
        self.vagueness: list[float] = []
        self.lost = False
        self.taken: set[int] = set()  # The steps on the way to a sharp match.
        self.followed = 0  # The steps matched before H was lost.

    def run(self, last: int) -> None:
        """Check rows 0 to ``last``. Raise Fault or Mismatch at the first that is wrong."""
        doubt = rows.check_objective(self.history, 0, self.objective, self.blur)
        for k in range(last):
            rows.check_going_on(self.history, k, self.options)
            next_doubt = rows.check_objective(self.history, k + 1, self.objective, self.blur)
            rows.check_descent(self.history, k + 1, self.blur)
            self.check_step(k, max(doubt, next_doubt))
            doubt = next_doubt

    def check_ending(self) -> None:
        """Check that the port was right to stop at its last row."""
        k = len(self.history) - 1
        tests = rows.stopping_tests(self.history, k, self.options)
        if k == self.options.maxiter or any(test.holds(-1) for test in tests):
            return
        # A search may also fail, and surely may where its gain would be lost in rounding.
        for shadow in (prediction.shadow for prediction in self.draw(k, 0.0)):
            gain = shadow.before.f - shadow.at.f
            if shadow.gave_up or gain <= 100.0 * self.blur.eps * abs(shadow.at.f):
                return
        # Close to a test, the port meant to stop. Far from all, the file is more likely cut.
        for test in tests:
            if test.holds(-1, laxity=1e4):
                message = (
                    f"The port stopped before any test holds, unless the file is cut short after "
                    f"{self.history.place(k)}."
                )
                raise Fault(k, 2, message, test.quantity, test.limit, test.value)
        raise FormatError(
            f"{self.history.place(k)}: the run ends here, far from any stopping test; is the file "
            "cut short? No step is wrong so far, and --partial judges those alone."
        )

    def draw(self, k: int, doubt: float) -> list[Prediction]:
        """Return each shadow's prediction from row k."""
        return [
            predict(parent, index, self.history, k, self.objective, self.blur, doubt)
            for index, parent in enumerate(self.shadows)
        ]

    def clouds(self, predictions: list[Prediction], k: int) -> list[Cloud]:
        """Group predictions by their branches, the largest group first."""
        groups = collections.defaultdict(list)
        for prediction in predictions:
            groups[prediction.path].append(prediction)
        ordered = sorted(groups.values(), key=len, reverse=True)
        return [Cloud(members, self.history, k, self.blur) for members in ordered]

    def check_step(self, k: int, doubt: float) -> None:
        """Check the step from row k, and keep the shadows that account for it."""
        predictions = self.draw(k, doubt)
        clouds = self.clouds(predictions, k)
        if len(clouds) > 1:  # Sample each branch better.
            predictions += self.draw(k, doubt) + self.draw(k, doubt)
            clouds = self.clouds(predictions, k)

        matching = [cloud for cloud in clouds if cloud.matches]
        convincing = not self.lost and all(cloud.convincing for cloud in clouds)
        if convincing and len(clouds) == 1:
            self.check_details(k + 1, clouds[0])
        if not matching:
            if convincing:
                raise Mismatch(k + 1, clouds[0])
            self.shadows, self.lost = [self.fresh] * self.size, True
            matching = [cloud for cloud in self.clouds(self.draw(k, doubt), k) if cloud.matches]

        vagueness = max((cloud.vagueness for cloud in matching), default=math.inf)
        for member in (m for cloud in matching if cloud.shaky for m in cloud.members):
            member.shadow.doubtful = 4 not in member.shadow.notes.steps
        self.vagueness.append(vagueness)
        if vagueness < SHARP:
            paths = (set(cloud.members[0].shadow.notes.steps) for cloud in matching)
            self.taken |= set.intersection(*paths)
        self.lost |= not vagueness < 1.0
        self.followed += not self.lost
        self.shadows = self.survivors(matching) or self.shadows

    def survivors(self, clouds: list[Cloud]) -> list[Shadow]:
        """Pick shadows from every cloud in turn, and from as many parents as possible."""
        ranked = []
        for cloud in clouds:
            seen: collections.Counter[int] = collections.Counter()
            repeats = []
            for member in cloud.members:
                repeats.append(seen[member.parent])
                seen[member.parent] += 1
            order = np.argsort(repeats, kind="stable")
            ranked.append([cloud.members[i].shadow for i in order])
        mixed = [shadow for turn in itertools.zip_longest(*ranked) for shadow in turn if shadow]
        return list(itertools.islice(itertools.cycle(mixed), self.size))

    def check_details(self, k: int, cloud: Cloud) -> None:
        """Check whatever else row k gives, in the order that the algorithm computes it."""
        for name, step in DETAILS.items():
            if name not in self.history.details:
                continue
            values, blur = self.history.details[name]
            ours = np.array([member.detail(name) for member in cloud.members])
            found, quantity = values[k], name
            tolerance = LENIENCY * np.ptp(ours) + 2.0 * blur[k] + 100.0 * FINEST * abs(found)
            if name == "nfev":
                found, quantity, tolerance = found - values[k - 1], "trials", 0.0
                if not self.options.has_gradient:
                    continue
            if abs(found - ours.mean()) > tolerance:
                message = f"The port's {name} does not follow from its rows before."
                raise Fault(k, step, message, quantity, ours.mean(), found)
