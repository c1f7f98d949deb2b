"""The modules under whose names release 0.1.0 pickled its classes."""

import importlib
import sys

_MOVED = {
    "_ask_tell": "_solvers.ask_tell",
    "_gradient_check": "_solvers.gradient_check",
    "_multistart": "_solvers.multistart",
    "_result": "_loop.result",
    "_text": "_base.text",
    "_trace_records": "_tracing.records",
}


def register() -> None:
    """Let pickle find each old module."""
    for old, new in _MOVED.items():
        sys.modules[f"popt.{old}"] = importlib.import_module(f"popt.{new}")
