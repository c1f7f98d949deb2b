"""The interface that the Fortran core and the reference both serve."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from typing import Any, Final, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .options import Options

Array: TypeAlias = NDArray[np.float64]

# What an engine asks of its caller: TASK in the Fortran.
NEED_F_AND_G: Final = 1
NEED_F: Final = 2
ITERATION: Final = 3
DONE: Final = 4

# An iteration logs only this many steps.
LOG_LENGTH: Final = 59
# And only this many trials.
TRIAL_LOG_LENGTH: Final = 30
# Logged like a step of Algorithm 6.1, though the paper ends at Step 22.
PROBE: Final = 23
# Step i of Davidon's algorithm is logged as DAVIDON + i.
DAVIDON: Final = 100

SCALARS: Final = (
    "tau", "alpha", "beta", "sigma", "omega", "A", "B", "D", "phi", "q", "h_scale", "y_scale",
)  # fmt: skip
# What Davidon's algorithm logs in their places, each with the step that settles it.
DAVIDON_SCALARS: Final = {
    "b0": 103, "M": 104, "nu": 104, "mu": 104, "N": 105, "b": 105, "gamma": 106, "delta": 106,
    "alpha": 107,
}  # fmt: skip


class Exit(IntEnum):
    """Why a run ended: INFO in the Fortran. The first four are successes."""

    GRADIENT = 1
    BOUND = 2
    STEP = 3
    ROUNDING = 4
    MAXITER = 5
    MAXFEV = 6
    SEARCH = 7
    UNBOUNDED = 8
    START = 9
    WALL = 10
    PRECISION = 11
    BELOW_BOUND = 12
    STOPPED = 13
    TRAP = 14  # Only the reference has it, in an arithmetic without infinity.
    KINK = 15
    UNSETTLED = 16


class Reports(IntEnum):
    """Whether an engine pauses after each iteration, and whether H is then up to date."""

    NONE = 0
    ITERATIONS = 1
    WITH_MATRIX = 2


class WarmStart(NamedTuple):
    """A first matrix in the method's own storage, and the diagonal of G."""

    stored: Array
    diagonal: Array


class Progress(NamedTuple):
    """The counts so far and F at the current iterate."""

    k: int
    nfev: int
    gradients: int
    f: float
    exit_code: int


class Shape(IntEnum):
    """What the check made of the curvature."""

    UNCHECKED = 0
    POSITIVE = 1  # In every direction.
    FLAT = 2  # In some direction F has none, and gains nothing.
    SAMPLED = 3  # No probe found a gain, but they did not cover every direction.
    UNSETTLED = 4  # The probes could not be made, or left a slope unexplained.


class Findings(NamedTuple):
    """The evidence for a verdict of the relative tests."""

    shape: int = Shape.UNCHECKED
    directions: int = 0
    gain: float = 0.0
    noise: float = 0.0  # It is 0 unless it was measured, or stated by the caller.
    differenced: bool = False  # Adaptive differences took over from the caller's choice.
    far_noise: float = 0.0  # The error in F where a leap was refused, or 0.


class Attempt(NamedTuple):
    """One trial of Step 21. ``linear`` is the change in F that g1 alone predicts."""

    rho: float
    linear: float
    f: float
    slope: float
    leg: int


class Log(NamedTuple):
    """What the last iteration did.

    ``steps`` holds step numbers in order; each 4 is followed by minus the restart's cause.
    ``scalars`` follows `SCALARS`, with 0 for those not computed.
    """

    steps: list[int]
    scalars: list[float]
    trials: list[Attempt]
    rho: float


class Engine(Protocol):
    """A minimization that pauses whenever it needs something.

    ``x`` is the point to evaluate, or the iterate at ITERATION and DONE. The caller
    fills ``g`` when asked. Both arrays stay the same objects throughout. ``box`` has
    a row of lower and a row of upper bounds, and the start lies within them.
    """

    x: Array
    g: Array

    @property
    def box(self) -> Array | None:
        """The bounds, with any margins that the run has given them."""

    def __init__(
        self,
        x0: Array,
        options: Options,
        reports: Reports,
        warm: WarmStart | None,
        box: Array | None = None,
    ) -> None: ...

    def start(self) -> int:
        """Return the first task."""

    @property
    def advance(self) -> Callable[[float], int]:
        """A function that takes the value last asked for, if any, and returns the next task."""

    @property
    def run_compiled(self) -> Callable[[int, int, int, NDArray[np.intc]], int] | None:
        """A loop in machine code for a compiled objective, if the engine has one.

        It takes the task, the objective's address, its data and a place for faults, and
        returns a later task.
        """

    @property
    def run_python(self) -> Callable[[int, Any, Any], tuple[int, int]] | None:
        """The same for a Python ``fun`` and ``jac``. It also counts the gradients skipped."""

    def describe(self) -> dict[str, str]:
        """Name the engine and its build."""

    def forker(self) -> Callable[[], Engine]:
        """Return a function that copies the engine as it then stands. Call this before `start`."""

    def stop(self) -> None:
        """End the run at its last complete iterate."""

    def progress(self) -> Progress:
        """Return the counts and F."""

    def findings(self) -> Findings:
        """Return what the check has found."""

    def log(self) -> Log:
        """Describe the iteration just reported."""

    def stored_matrix(self) -> tuple[str, Array]:
        """Return the matrix as it is kept, after the method that keeps it so, or "terms"."""
