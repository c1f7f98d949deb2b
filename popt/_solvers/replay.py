"""Running a trace again from its recorded evaluations."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

from .._base.engine import Array
from .._base.options import choice
from .._loop.solve import solve
from .._tracing.records import Evaluation, Trace
from ..reference._other_arithmetic import ARITHMETICS, NUMBERS, ConvertingEngine
from ..reference._stepper import ReferenceEngine
from .engines import default_engine


def replay(trace: Trace, *, reference: bool = False) -> Trace:
    """Run the method again, with a trace's recorded values in place of the objective.

    This tells whether this build of popt computes the same bits as the one that made the trace.
    The objective is not called, so it does not matter how ``exp`` or ``sin`` round here.

    Parameters
    ----------
    trace : Trace
        The run to repeat, with its start and options.
    reference : bool
        Whether to use the pure-Python engine. A trace in another arithmetic always does.

    Returns
    -------
    Trace
        It equals a finished ``trace`` if the bits are the same. A run that needs more values
        than were recorded ends as if it had reached ``maxfev``.
    """
    records = [*trace, *([trace.ending] if trace.ending else [])]
    recorded = [evaluation for record in records for evaluation in record.evaluations]
    if not recorded:
        raise ValueError("the trace holds no evaluations to replay")
    options = dict(trace.options)
    has_gradient, values = options.pop("has_gradient"), iter(recorded)
    options["maxfev"] = min(options["maxfev"], len(recorded))

    def objective(x: Array) -> Any:
        evaluation = next(values)
        g = x * math.nan if evaluation.g is None else evaluation.g
        return (evaluation.f, g) if has_gradient else evaluation.f

    engine: Any = ReferenceEngine if reference else default_engine()
    if trace.arithmetic != "double":
        digits = (e for record in records for e in (record.exact or record).evaluations)
        engine = engine_on_digits(trace.arithmetic, lambda: next(digits))
    options |= {"hess_inv0": trace.hess_inv0, "bounds": trace.bounds, "trace": True}
    options["trace_h"] = any(iteration.h is not None for iteration in trace)
    method = options.pop("method")
    again = solve(engine, objective, trace.x0, (), has_gradient, method, "1982", options).trace
    assert again is not None
    again.options = dict(trace.options)
    return again


def engine_on_digits(arithmetic: str, recorded: Callable[[], Evaluation]) -> Any:
    """Return an engine's type that takes every digit of recorded values, whatever it is told."""
    number: Any = NUMBERS[choice("the trace's arithmetic", arithmetic, ARITHMETICS)]

    def objective(x: list[float]) -> tuple[float, list[float]]:
        evaluation = recorded()
        values = [evaluation.f, *(() if evaluation.g is None else evaluation.g)]
        f, *g = (number(number.read(str(value))) for value in values)
        return f, g

    return functools.partial(ConvertingEngine, number, objective)
