"""Slips of the pen in POPT49's update, tried one by one against what a port did.

A wrong point says little about its cause, since every update passes through the same steps.
But a formula with one symbol changed that gives the port's very points says a lot.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import Any, Final, NamedTuple

import numpy as np

from .case import step_of
from .trial import Outcome

# By step, what is computed and how. A name in capitals is a test.
FORMULAS: Final = {
    "d": (6, "x - x1"), "y": (6, "g - g1"), "hy": (6, "H @ y"), "v": (6, "d - hy"),
    "w": (6, "-rho * g1 - y"), "tau": (6, "v @ w"), "TAU": (6, "tau > 0"),
    "u0": (5, "-s"), "z0": (5, "g1"),
    "epsilon": (7, "u @ z"), "EPSILON": (7, "epsilon > 0"),
    "u1": (9, "u * sqrt(tau / epsilon)"), "z1": (9, "z * sqrt(tau / epsilon)"),
    "BETA": (9, "y @ v != 0"),
    "alpha": (10, "y @ u / tau"), "beta": (10, "y @ v / tau"), "sigma": (10, "u @ w / tau"),
    "gamma": (10, "alpha + sigma"), "delta": (10, "beta + 1"),
    "omega": (10, "1 - sigma * sigma"), "OMEGA": (10, "omega > 0"),
    "A": (11, "beta * beta * omega"), "B": (11, "beta * delta * omega"),
    "D": (11, "(beta * sigma - alpha) ** 2"), "DEFINITE": (11, "B + D > 0"),
    "best": (13, "(D - B) / ((A + D) * (B + D))"),
    "phi1": (13, "D / ((A + D) * (B + D))"), "phi2": (13, "D / ((B + D) * (B + D))"),
    "phi3": (13, "2 * D / ((A + B + 2 * D) * (B + D))"), "phi4": (13, "1 / (B + D)"),
    "phi5": (13, "max(0, best)"), "phi6": (13, "0 if beta * delta > 0 else best"),
    "USABLE": (13, "0 <= phi <= 10000"), "SAFE": (14, "beta * delta > 0"), "phi0": (14, "0"),
    "q": (15, "(delta - phi * (B + D)) / beta"), "Q": (15, "q > 0"),
    "u2": (16, "beta * u - alpha * v"), "z2": (16, "(delta * z - gamma * w) / q"),
    "H2": (16, "H + (outer(v, v) - phi * outer(u, u)) / (tau * beta)"),
    "a": (18, "y @ hy"), "b": (18, "y @ d"), "CURVED": (18, "a > 0 and b > 0"),
    "t": (19, "d + hy"), "H3": (19, "H + 2 * outer(d, d) / b - outer(t, t) / (a + b)"),
    "s": (17, "-H @ g"), "ANGLE": (20, "-s @ g >= 0.001 * norm(s) * norm(g)"),
}  # fmt: skip
_KINDS: Final = (
    ("x", "x1", "g", "g1", "s", "d", "y", "hy", "u", "v", "w", "z", "t"),
    ("rho", "tau", "epsilon", "alpha", "beta", "gamma", "delta", "sigma", "omega", "phi", "q"),
    ("A", "B", "D"), ("a", "b"), ("+", "-"), ("*", "/"), (">", "<="), (">=", "<"), ("!=", "=="),
    ("max", "min"), ("and", "or"),
)  # fmt: skip
_FUNCTIONS: Final = {"sqrt": np.sqrt, "outer": np.outer, "norm": np.linalg.norm}
# A slip must account for so many of the shortest failures, and is then ranked on passes too.
_FAILURES, _PASSES = 10, 12


class Slip(NamedTuple):
    """One formula, miswritten."""

    name: str
    formula: str

    @property
    def step(self) -> int:
        """The step that the formula is in."""
        return FORMULAS[self.name][0]

    def __str__(self) -> str:
        return f"Step {self.step} has {self.formula} for {FORMULAS[self.name][1]}"


def _slips() -> Iterator[Slip]:
    for name, (_, formula) in FORMULAS.items():
        for token in re.finditer(r"[\w.]+|\*\*|[<>!]=|\S", formula):
            old = token[0]
            others = [new for kind in _KINDS if old in kind for new in kind if new != old]
            if old[0].isdigit():
                values = (float(old) + 1, float(old) - 1, float(old) * 10, float(old) / 10)
                others = list({f"{value:g}" for value in values} - {old})
            elif old == "sqrt":
                others = [""]
            elif old in _KINDS[1]:
                others.append("1")  # A factor left out.
            for new in sorted(others):
                yield Slip(name, formula[: token.start()] + new + formula[token.end() :])


@functools.cache
def _compiled(formula: str) -> Any:
    return compile(formula, "<formula>", "eval")


class _Replay:
    """Steps 4 to 20 from the formulas, one of which is miswritten."""

    def __init__(self, slip: Slip, m: int) -> None:
        self.slip, self.m, self.carried = slip, m, False
        self.values: dict[str, Any] = {}

    def of(self, name: str) -> Any:
        formula = self.slip.formula if name == self.slip.name else FORMULAS[name][1]
        return eval(_compiled(formula), dict(_FUNCTIONS), self.values)

    def compute(self, names: str) -> None:
        """Compute each in turn. A digit at the end tells formulas for one variable apart."""
        for name in names.split():
            self.values[name.rstrip("0123456")] = self.of(name)

    def direction(self, restart: bool) -> Any:
        """Return s for the next iteration."""
        if not restart and self.update():
            self.compute("s")
            if self.of("ANGLE"):
                return self.values["s"]
        g, self.carried = self.values["g"], False
        self.values.update(H=np.eye(g.size), s=-g)
        return -g

    def update(self) -> bool:
        self.compute("d y hy v w tau")
        if not self.of("TAU"):
            return False
        for last in (False, True)[not self.carried :]:
            self.compute("u0 z0 epsilon" if last else "epsilon")
            if usable := self.of("EPSILON"):
                self.compute("u1 z1")
                if not self.of("BETA"):
                    break
                self.compute("alpha beta sigma gamma delta omega")
            if not (usable and self.of("OMEGA")):
                if last:
                    return False
                continue
            self.compute(f"A B D best phi{self.m}")
            if self.of("DEFINITE") and (self.of("USABLE") or self.of("SAFE")):
                self.compute("q" if self.of("USABLE") else "phi0 q")
                self.compute("u2 z2 H2")
                self.carried = True
                return bool(self.of("Q"))
        self.compute("a b t H3")
        self.carried = False
        return bool(self.of("CURVED"))


def _accounts_for(slip: Slip, outcome: Outcome) -> bool:
    """Tell whether the slip gives the port's first trial of every iteration."""
    case, replay = outcome.case, _Replay(slip, outcome.case.script.m)
    values = replay.values
    for index, request in enumerate(
        case.requests[: min(len(outcome.points), len(case.tolerances))]
    ):
        if not index or request.trial or request.done or request.variable:
            continue
        values.update(x1=values.get("x"), g1=values.get("g"))
        values.update(x=np.array(outcome.points[request.origin]), g=np.array(request.g))
        values["rho"] = np.float64(
            case.requests[index - 1].notes.trials[-1].rho if request.k else 0
        )
        try:
            s = replay.direction(bool({-1, -3, -21} & set(request.notes.steps)))
        except (NameError, ArithmeticError):  # The slip uses what is not yet known.
            return False
        due = min(1.0, -4.0 * case.answers[request.origin][0] / (s @ values["g"])) * s
        off = np.linalg.norm(due - step_of(outcome.points, index, request))
        if not off <= 10.0 * case.tolerances[index] + 1e-6 * np.linalg.norm(due):
            return False
    return True


def _trials(outcome: Outcome) -> int:
    return sum(not request.variable for request in outcome.case.requests[1 : len(outcome.points)])


def fitting(outcomes: list[Outcome]) -> list[Slip]:
    """Return the slips that best account for POPT49's wrong directions, if any do."""
    short = [o for o in outcomes if _trials(o) < 8 and not (o.remark or o.case.problem)]
    short.sort(key=_trials)
    wrong = [o for o in short if o.wrong and not (o.request.trial or o.request.done or o.stopped)]
    wrong = [outcome for outcome in wrong if not outcome.request.variable]
    right = [o for o in short if o.wrong is None and 6 <= o.case.script.step <= 20]
    if not wrong:
        return []
    with np.errstate(all="ignore"):
        wrong = wrong[:: max(len(wrong) // _FAILURES, 1)]
        slips = [slip for slip in _slips() if all(_accounts_for(slip, o) for o in wrong)]
        right = right[:: max(len(right) // _PASSES, 1)]
        scores = [sum(_accounts_for(slip, outcome) for outcome in right) for slip in slips]
    best = max(scores, default=0)
    return [slip for slip, score in zip(slips, scores, strict=True) if score == best]
