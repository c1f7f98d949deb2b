"""The keywords that each solver takes: the options of a run, and those declared here.

These are about the call, and so a trace does not list them among its options. A solver takes
one of the groups as ``**options``, and `documented` puts the group in its help.
"""

import functools
import inspect
import os
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, Final, Literal, TypeAlias, TypedDict, TypeVar, get_type_hints

import numpy as np
from numpy.typing import ArrayLike

from .option_types import RunOptions
from .options import DECLARED, METHODS, unknown

Solver = TypeVar("Solver", bound=Callable[..., Any])
WorkersRequest: TypeAlias = int | Callable[..., Iterable[Any]] | None


# fmt: off
class _Method(TypedDict, total=False):
    method: Annotated[str | None,
        "The update of H, the estimate of the inverse Hessian: one of "
        f"{', '.join(map(repr, METHODS))}. The default is 'popt49'. In `minimize`, the name of "
        "another of SciPy's methods, such as 'L-BFGS-B', also runs the default."]


class _SetUp(TypedDict, total=False):
    preset: Annotated[Literal["modern", "1982"] | str | None,
        "The defaults of the other options. 'modern' is for real work, and '1982' is the paper, "
        "flaws included."]
    bounds: Annotated[Any,
        "A pair (lower, upper) for each variable, or a scipy.optimize.Bounds. None or an infinity "
        "leaves an end open, and equal ends fix a variable. F is never evaluated outside them, "
        "and a start outside is moved in. They need the modern preset."]
    tol: Annotated[float | None,
        "Sets both gtol and xtol, where they are not given."]
    hess_inv0: Annotated[ArrayLike | None,
        "A symmetric positive definite matrix to start H from, such as an earlier hess_inv."]


class _Loop(TypedDict, total=False):
    callback: Annotated[Callable[..., object] | None,
        "Called after each iteration, as callback(x) or callback(intermediate_result). It may "
        "raise StopIteration to end the run."]
    workers: Annotated[WorkersRequest,
        "Evaluate the points of a gradient by differences together: a number of processes, -1 "
        "for one on each processor, or a map such as pool.map. The iterates have the same bits "
        "as without it. It has no effect if jac is given."]
    disp: Annotated[bool | int | None,
        "Whether to print the progress."]
    return_all: Annotated[bool | None,
        "Whether to keep every iterate, in result.allvecs."]
    trace: Annotated[bool | str | os.PathLike[str] | None,
        "Whether to record each iteration in result.trace. Given a path, they are also written "
        "to that file."]
    trace_h: Annotated[bool | None,
        "Whether to record a trace that also holds each H."]


class _SciPy(TypedDict, total=False):
    options: Annotated[Mapping[str, Any] | None,
        "Any of these keywords in a dict, as SciPy passes them. To give one both ways, with "
        "different values, is an error."]
    maxfun: Annotated[float | None,
        "SciPy's name for maxfev."]
    hess: Annotated[object,
        "Accepted as in SciPy, and not used."]
    hessp: Annotated[object,
        "Accepted as in SciPy, and not used."]
    constraints: Annotated[object,
        "Must be empty, since popt takes no constraints but bounds."]


class _Arithmetic(TypedDict, total=False):
    arithmetic: Annotated[str | None,
        "The numbers to compute with: 'double' or, under the 1982 preset, 'ibm370', 'single' or "
        "'decimal50'. Your objective still works in double, and its values are converted. Only "
        "the paper's problems are computed in that arithmetic too."]
# fmt: on


class AskTellKeywords(_Method, _SetUp, RunOptions):
    """Those of a run whose loop is the caller's."""


class SolverKeywords(_SetUp, _Loop, RunOptions, _SciPy):
    """Those of a solver that is named for its method."""


class MethodKeywords(_Method, SolverKeywords):
    """Those of a solver that takes any method."""


class ReferenceKeywords(_Arithmetic, SolverKeywords):
    """Those of the reference's `popt49` and `popt50`."""


class ReferenceMethodKeywords(_Method, ReferenceKeywords):
    """Those of the reference's `minimize`."""


_HINTS: Final = get_type_hints(ReferenceMethodKeywords, include_extras=True)
DESCRIPTIONS: Final[dict[str, str]] = {
    name: DECLARED[name].explained() if name in DECLARED else hint.__metadata__[0]
    for name, hint in _HINTS.items()
}
# What is left for the set-up of a run, once the loop has taken its own keywords.
NAMES: Final = AskTellKeywords.__optional_keys__

_OBJECTIVE = """\
fun : callable
    The objective, ``fun(x, *args) -> float``, whose value is called F. It may return inf
    or NaN where it is not defined. It may also be compiled code; see docs/compiled.md.
x0 : array_like
    The start.
args : tuple
    Further arguments for ``fun`` and ``jac``.
jac : callable, True or None
    The gradient g, ``jac(x, *args)``. True means that ``fun`` returns the pair (F, g),
    and None that g is to be estimated from differences of F."""


def documented(group: Any, **defaults: str) -> Callable[[Solver], Solver]:
    """Put a group's keywords in a solver's signature, and at ``{keywords}`` in its docstring.

    The solver is not wrapped, so its calls cost no more. None stands for the preset's value.
    """
    names = [name for name in DESCRIPTIONS if name in group.__optional_keys__]

    def document(solver: Solver) -> Solver:
        function: Any = vars(solver)["__init__"] if isinstance(solver, type) else solver
        signature = inspect.signature(function)
        *named, others = signature.parameters.values()
        named += (
            inspect.Parameter(name, others.KEYWORD_ONLY, default=defaults.get(name))
            for name in names
        )
        others = others.replace(name="others", annotation=others.empty)
        function.__signature__ = signature.replace(parameters=[*named, others])
        if solver.__doc__:  # Python drops docstrings under -OO.
            parts = {"objective": _OBJECTIVE, "keywords": "\n".join(map(_entry, names))}
            solver.__doc__ = re.sub(
                r"(?m)^( *)\{(objective|keywords)\}$",
                lambda place: textwrap.indent(parts[place[2]], place[1]),
                solver.__doc__,
            )
        return solver

    return document


@functools.cache
def _entry(name: str) -> str:
    heading = f"{name} : {DECLARED[name].kind.__name__}" if name in DECLARED else name
    return "\n    ".join([heading, *textwrap.wrap(DESCRIPTIONS[name], 84, break_on_hyphens=False)])


def merged(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keywords, with those in the dict ``options`` among them."""
    keywords = dict(given)
    options = keywords.pop("options", None)
    if not (options is None or isinstance(options, Mapping)):
        raise TypeError(f"options must be a dict, not {options!r:.60}")
    for name, value in (options or {}).items():
        set_once(keywords, name, value)
    return keywords


def set_once(given: dict[str, Any], name: str, value: Any) -> None:
    """Set a keyword, unless it already has another value. None means not given."""
    earlier = given.get(name)
    if earlier is None:
        given[name] = value
    elif not (value is None or _same(earlier, value)):
        raise TypeError(f"{name} is given twice, as {earlier!r:.40} and as {value!r:.40}")


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(a, b)
    return a is b or bool(a == b)


def unknown_among(names: Iterable[str]) -> TypeError:
    """Return the error for the first of these names that the set-up of a run does not take."""
    name = next(name for name in names if name not in NAMES)
    return unknown(name, [known for known in (*DESCRIPTIONS, "args", "jac") if known != name])
