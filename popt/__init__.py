"""Lukšan's quasi-Newton methods without projections, reconstructed from his 1982 paper.

`minimize` is for real work. `popt49` and `popt50` follow the paper.
"""

from . import _old_names, paper, problems, reference, trace
from ._base.build import VERSION
from ._conformance import conform
from ._loop.result import Result
from ._solvers.ask_tell import AskTell
from ._solvers.covariance import Covariance, covariance
from ._solvers.gradient_check import GradientCheck, check_gradient
from ._solvers.minimizers import minimize, popt49, popt50
from ._solvers.multistart import Multistart, multistart
from ._verification import Verdict, verify

_old_names.register()

__version__ = VERSION
__all__ = [
    "AskTell",
    "Covariance",
    "GradientCheck",
    "Multistart",
    "Result",
    "Verdict",
    "check_gradient",
    "conform",
    "covariance",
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
