"""Lukšan's quasi-Newton methods without projections, reconstructed from his 1982 paper.

`minimize` is for real work. `popt49` and `popt50` follow the paper.
"""

from . import paper, problems, reference, trace
from ._ask_tell import AskTell
from ._build import VERSION
from ._gradient_check import GradientCheck, check_gradient
from ._multistart import Multistart, multistart
from ._result import Result
from ._solvers import minimize, popt49, popt50
from ._verification import Verdict, verify

__version__ = VERSION
__all__ = [
    "AskTell",
    "GradientCheck",
    "Multistart",
    "Result",
    "Verdict",
    "check_gradient",
    "minimize",
    "multistart",
    "paper",
    "popt49",
    "popt50",
    "problems",
    "reference",
    "trace",
    "verify",
]
