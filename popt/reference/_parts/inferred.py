"""The constants that the paper leaves out, as its tables suggest them."""

import math
from typing import NamedTuple

from ..._base.options import CLASSICAL, EPS, Options


class Inferred(NamedTuple):
    """The safeguards of the line search, and the constants of Stewart's rule."""

    least_growth: float = 2.0
    usual_growth: float = 3.0  # Without a guess.
    most_growth: float = math.inf
    lowest_share: float = 0.01  # Of a bracket.
    highest_share: float = 1.0
    extrapolates_values: bool = False  # Where the slopes give no guess.
    closes_at_once: bool = True  # The trial that closes a bracket is accepted, not the next.
    f_error: float = 1e-14 / EPS  # In units of f_precision.
    x_error: float = 1e-15
    theta: float = 0.01  # The most relative truncation error of a forward difference.


OWN = Inferred()
OF_CLASSICAL_METHODS = Inferred(lowest_share=1e-4)
OF_RELEASE_0_1 = Inferred(2.0, 4.0, 1e4, 0.01, 0.9, True, False, 1000.0, EPS, 0.1)


def constants(options: Options) -> Inferred:
    """Return the constants for a run."""
    if options.reading == "0.1":
        return OF_RELEASE_0_1
    # The paper has no run of a classical method on differences.
    classical = options.method in CLASSICAL and options.has_gradient
    return OF_CLASSICAL_METHODS if classical else OWN
