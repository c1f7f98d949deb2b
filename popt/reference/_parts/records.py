"""The values that pass between the parts of the reference."""

from collections.abc import Generator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, TypeAlias, TypeVar

from ..._base.engine import Attempt, Exit
from .arithmetic import Vector

T = TypeVar("T")

# A routine that needs the objective yields (task, point), and is sent (F, g).
Asking: TypeAlias = Generator[tuple[int, Vector], tuple[float, Vector], T]


class Stop(Exception):
    """The run ends at its last complete iterate."""

    def __init__(self, reason: Exit) -> None:
        self.reason = reason


class Restart(Exception):
    """Go to Step 4. ``cause`` is the number of the step that says so."""

    def __init__(self, cause: int) -> None:
        self.cause = cause


class Verdict(Enum):
    """What a search makes of a trial."""

    RETRY = auto()
    ACCEPT = auto()
    FAIL = auto()


class Point(NamedTuple):
    """An iterate."""

    x: Vector
    f: float
    g: Vector


class Secant(NamedTuple):
    """The step d, the change y in the gradient, and their images Hy and Gd."""

    d: Vector
    y: Vector
    hy: Vector
    gd: Vector


class Pair(NamedTuple):
    """The vector u that the method carries along, and z = Gu."""

    u: Vector
    z: Vector


class Term(NamedTuple):
    """The matrix weight * vector vector'."""

    weight: float
    vector: Vector


class Basic(NamedTuple):
    """The scalars of a basic iteration, scaled so that epsilon = tau = 1, and tau itself."""

    tau: float
    alpha: float
    beta: float
    sigma: float
    phi: float
    q: float


class Correction(NamedTuple):
    """One update, as two terms to add to H and as two terms to add to G.

    Only Step 16 sets ``basic``, the next ``pair``, and the rescaled pair that it ``used``.
    """

    h_terms: tuple[Term, Term]
    g_terms: tuple[Term, Term]
    basic: Basic | None = None
    pair: Pair | None = None
    used: Pair | None = None


@dataclass
class Notes:
    """What one iteration did, for the trace."""

    steps: list[int] = field(default_factory=list)
    scalars: dict[str, float] = field(default_factory=dict)
    trials: list[Attempt] = field(default_factory=list)
    kept: dict[int, dict[str, float | Vector]] = field(default_factory=dict)

    def keep(self, **values: float | Vector) -> None:
        """File values under the place in ``steps`` of the step in hand, for ``popt show``."""
        self.kept.setdefault(len(self.steps) - 1, {}).update(values)
