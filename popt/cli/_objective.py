"""The arguments that name an objective or set options, which several commands share."""

from __future__ import annotations

import argparse
import ast
import contextlib
import importlib
import importlib.util
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from .. import problems
from .._base.keywords import DESCRIPTIONS, set_once
from .._base.options import DECLARED, METHODS
from .._loop.solve import Function, Gradient


class ModelError(Exception):
    """The user's own code failed. The message says where."""


class Objective(NamedTuple):
    """What to minimize. ``problem`` is set for one of the paper's."""

    fun: Function
    jac: Gradient
    problem: problems.Problem | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments for the gradient, the method and the options."""
    # argparse takes -1.2e3 or -1.2,1 for an option, unless told what a number looks like.
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf)")
    parser.add_argument(
        "--problem",
        type=int,
        metavar="N",
        help="use this problem of the paper, from 1 to 18, as the function",
    )
    parser.add_argument(
        "--jac",
        metavar="FUNCTION",
        help="the function that gives the gradient, as NAME in the same file or as FILE.py:NAME. "
        "Say 'true' if the objective returns both F and g, or 'none' to use differences",
    )
    group = parser.add_argument_group("options of the method")
    group.add_argument("--method", type=str.lower, choices=METHODS, help=DESCRIPTIONS["method"])
    for name, declared in DECLARED.items():
        takes: dict[str, Any] = {"type": _number, "metavar": "N" if declared.kind is int else "X"}
        if declared.kind is bool:
            takes = {"action": argparse.BooleanOptionalAction}
        elif declared.kind is str:
            takes = {"type": str.lower, "choices": declared.option.choices}
        group.add_argument(f"--{name.replace('_', '-')}", help=declared.explained(), **takes)
    group.add_argument(
        "--option",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="Another way to give an option, such as restart_period=0. It may be repeated.",
    )


def _number(text: str) -> float:
    """Read a number. The option's own check then says if it has to be whole."""
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number")


def options(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Return the shared options and these others, where given."""
    values = vars(arguments)
    given = {n: values[n] for n in ("method", *DECLARED, *names) if values[n] is not None}
    for setting in arguments.option:
        name, equals, text = (part.strip() for part in setting.partition("="))
        name = name.replace("-", "_")
        if not equals:
            raise ValueError(f"--option takes NAME=VALUE, not {setting!r}")
        if name not in DECLARED:
            raise ValueError(f"--option knows {', '.join(DECLARED)}; not {name!r}")
        try:
            value = text if DECLARED[name].kind is str else ast.literal_eval(text.capitalize())
        except (ValueError, SyntaxError):
            value = text
        set_once(given, name, value)
    return given


def objective(spec: str | None, number: int | None, jac: str | None) -> Objective | None:
    """Return the objective that the arguments name, if any."""
    keyword = (jac or "").lower()
    if spec and number is not None:
        raise ValueError("give either a function or --problem, not both")
    if number is not None:
        problem = problems.get(number)
        if keyword not in ("", "true", "none"):
            raise ValueError("with --problem, --jac can only be 'true' or 'none'")
        if keyword == "none":
            return Objective(problem.fun, None, problem)
        return Objective(problem.fun_and_jac, True, problem)
    if not spec:
        return None

    source, _, name = spec.rpartition(":")
    if not source or not name:
        raise ValueError(f"name the function as FILE.py:NAME or MODULE:NAME, not {spec!r}")
    module = _module(source)
    gradient: Gradient = True if keyword == "true" else None
    if jac and keyword not in ("true", "none"):
        other, _, jac_name = jac.rpartition(":")
        home = module if other in ("", source) else _module(other)
        gradient = _function(home, other or source, jac_name)
    return Objective(_function(module, source, name), gradient, None)


@contextlib.contextmanager
def _blaming(what: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)[2:]
        own = [frame for frame in frames if "importlib" not in frame.filename]
        own = [frame for frame in own if frame.filename == own[0].filename]
        where = f" at {Path(own[-1].filename).name}, line {own[-1].lineno}" if own else ""
        raise ModelError(f"{what} raised {type(error).__name__}{where}: {error}") from error


def _module(source: str) -> Any:
    path = Path(source)
    is_file = path.suffix == ".py" or len(path.parts) > 1
    if is_file and not path.is_file():
        raise ValueError(f"there is no file {source}")
    sys.path.insert(0, str(path.resolve().parent))  # For the model's own imports.
    if not is_file:
        with _blaming(f"importing {source}"):
            return importlib.import_module(source)
    spec = importlib.util.spec_from_file_location(f"_popt_model_{path.stem}", path)
    if spec is None or spec.loader is None:
        raise ValueError(f"{source} is not a Python file")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    with _blaming(f"loading {source}"):
        spec.loader.exec_module(module)
    return module


def _function(module: Any, source: str, name: str) -> Callable[[Any], Any]:
    function = getattr(module, name, None)
    if not callable(function):
        raise ValueError(f"{source} has no function {name!r}")

    def call(x: Any) -> Any:
        with _blaming(f"{source}:{name}"):
            return function(x)

    return call
