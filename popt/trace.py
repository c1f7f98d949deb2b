"""Traces: the record of a run, in memory and on file.

Examples
--------
>>> import popt
>>> p = popt.problems.get(9)
>>> trace = popt.popt49(p.fun, p.x0, jac=p.jac, f_lower=0, trace=True).trace
>>> trace[1].steps, trace[1].restarts
((2, 3, 4, 5, 20, 21, 22), ('start',))
"""

from ._solvers.replay import replay
from ._study.comparison import Comparison, compare
from ._tracing.file import save
from ._tracing.reader import load
from ._tracing.records import Ending, Evaluation, Iteration, Trace, Trial

__all__ = [
    "Comparison", "Ending", "Evaluation", "Iteration", "Trace", "Trial", "compare", "load",
    "replay", "save",
]  # fmt: skip
