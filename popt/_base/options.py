"""The options of a run, each declared once, and their checks (fortran/options.f).

The presets, the solvers' help and the command line's flags all come from `Options`. So does
option_types.py, which tools/option_types.py writes for editors and type checkers.
"""

import difflib
import functools
import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Final, NamedTuple, get_type_hints

import numpy as np

METHODS: Final = ("popt49", "popt50", "product", "davidon", "dfp", "bfgs", "hoshino", "davidon1975")
PRESETS: Final = ("modern", "1982")
SEARCHES: Final = ("goldstein", "wolfe", "dogleg")
DIFFERENCES: Final = ("stewart", "stewart-corrected", "adaptive")
READINGS: Final = ("text", "tables", "0.1")
CLASSICAL: Final = ("dfp", "bfgs", "hoshino")
# Davidon's algorithm has no search, and leaves that option at its default.
_OWN_SEARCH: Final = {"popt49": "goldstein", "popt50": "dogleg", "davidon1975": "goldstein"}

NO_LIMIT: Final = 2**31 - 1
EPS: Final = 2.0**-52


class Growing(NamedTuple):
    """A default that grows with the number of variables, n."""

    base: int
    each: int

    def __repr__(self) -> str:
        return f"{self.base} + {self.each}n"


class Option(NamedTuple):
    """What an option means, which values it takes, and where its default is not the paper's."""

    description: str
    # A real number stays below the upper end, and a whole number may reach it.
    within: tuple[float, float] = (0, math.inf)
    choices: tuple[str, ...] = ()
    rounding: Callable[[float], int] | None = None  # For a limit, which need not be whole.
    modern: object = None
    popt50: object = None  # POPT50's own default under the 1982 preset.


class Options(NamedTuple):
    """All that decides a run, but for the start and the objective. The defaults are 1982's."""

    method: str
    has_gradient: bool
    # fmt: off
    m: Annotated[int, Option(
        "Which member of the family of updates to use: the row of the paper's Table 1 that "
        "gives the parameter phi, from 1 to 6.",
        within=(1, 6),
    )] = 5
    f_lower: Annotated[float | None, Option(
        "A value that F cannot go below, such as 0 for a sum of squares. It sizes the first "
        "trial steps, and reaching it is success.",
        within=(-math.inf, math.inf),
    )] = None
    maxiter: Annotated[int, Option(
        "The most iterations to take.",
        rounding=math.ceil, modern=Growing(2000, 200),
    )] = 300
    maxfev: Annotated[int, Option(
        "The most calls of fun to make, including those for differences.",
        within=(1, math.inf), rounding=math.floor,
    )] = NO_LIMIT
    relative: Annotated[bool, Option(
        "Whether xtol and ftol are relative to the sizes of x and F. If not, the run stops by "
        "the paper's absolute tests, which depend on your units.",
        modern=True,
    )] = False
    gtol: Annotated[float, Option(
        "Stop once the Euclidean norm of the gradient is at most this. The test depends on the "
        "units of F and x, and ends the run without a check of the curvature.",
        modern=0.0,
    )] = 1e-8
    xtol: Annotated[float, Option(
        "Stop once the steps in x are this short. If relative is true, it is a share of each "
        "variable's size.",
    )] = 1e-8
    ftol: Annotated[float, Option(
        "Stop once F is this close to f_lower. If relative is true, also stop once the next "
        "step would lower F by less than this share of F.",
        modern=EPS,
    )] = 1e-16
    search: Annotated[str, Option(
        "How to choose each step. 'goldstein' is the paper's search along a line, and 'wolfe' "
        "is one that uses slopes too. 'dogleg' bends the step towards steepest descent, and "
        "needs the method 'popt50'.",
        choices=SEARCHES, modern="wolfe", popt50="dogleg",
    )] = "goldstein"
    restart_period: Annotated[int, Option(
        "With n variables, discard H (the estimate of the inverse Hessian) after this many "
        "times n iterations. 0 means never.",
        modern=0,
    )] = 12
    min_cosine: Annotated[float, Option(
        "Discard H if the cosine of the angle between its direction and steepest descent "
        "falls below this. It is the test of the paper's Step 20.",
        within=(0.0, 1.0), modern=0.0,
    )] = 1e-3
    safeguards: Annotated[bool, Option(
        "Where the update of H is ill-defined, use a simpler update or keep H. The paper "
        "discards H in most such cases.",
        modern=True,
    )] = False
    scaling: Annotated[bool, Option(
        "Fit the size of H to the problem, so that the units of F and x matter little. The "
        "paper starts from the identity matrix.",
        modern=True,
    )] = False
    cubic_correction: Annotated[bool, Option(
        "Use the values of F at both ends of a step, as well as the gradients, to estimate "
        "the curvature along it.",
        modern=True,
    )] = False
    one_pass: Annotated[bool, Option(
        "Pass over H once in each iteration, which is faster with many variables. It changes "
        "only the rounding.",
        modern=True,
    )] = False
    differences: Annotated[str, Option(
        "How to estimate the gradient if there is no jac. 'stewart' is Stewart's rule, with "
        "the paper's Step 16 as printed, and 'stewart-corrected' mends that step. 'adaptive' "
        "fits its steps to the curvature and the noise that it measures.",
        choices=DIFFERENCES, modern="adaptive", popt50="stewart-corrected",
    )] = "stewart"
    f_precision: Annotated[float, Option(
        "The relative error in the values of F. Raise it if F is noisy: to 1e-6, say, if six "
        "digits are right.",
        within=(EPS, 1.0),
    )] = EPS
    check: Annotated[bool, Option(
        "Whether to measure the curvature before claiming success, so that a saddle is not "
        "taken for a minimum. It costs a few gradients, and applies only if relative is true.",
    )] = True
    reading: Annotated[str, Option(
        "How to read the paper where it is unclear. 'text' follows its words, 'tables' departs "
        "from them where its tables do, and '0.1' is how popt 0.1 read it.",
        choices=READINGS,
    )] = "text"
    # fmt: on


class Declared(NamedTuple):
    """One option of `Options`, taken apart."""

    name: str
    kind: type
    default: object
    option: Option

    def checked(self, value: Any) -> object:
        """Return a value of the option's own type, or raise an error that names the option."""
        name, kind, _, option = self
        if kind is int:
            if option.rounding and type(value) is not int and _is_real(value):
                value = option.rounding(value) if 0 < value < math.inf else value
            return integer(name, value, *option.within)
        if kind is float:
            return real(name, value, *option.within)
        if kind is str:
            return choice(name, value, option.choices)
        if not isinstance(value, numbers.Integral | np.bool_):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return bool(value)

    def explained(self) -> str:
        """Return the description, and the defaults in a sentence."""
        option = self.option
        paper = _shown(self.default)
        if option.popt50 is not None:
            paper += f" ({_shown(option.popt50)} for popt50)"
        if option.modern is None:
            return f"{option.description} The default is {paper}."
        return (
            f"{option.description} The default is {_shown(option.modern)} under the modern "
            f"preset, and {paper} under 1982's."
        )


def _shown(value: object) -> str:
    if value is None or value == NO_LIMIT:
        return "to have none"
    return f"{value:.2g}" if isinstance(value, float) else repr(value)


DECLARED: Final = {
    name: Declared(
        name,
        float if hint.__origin__ == float | None else hint.__origin__,
        Options._field_defaults[name],
        *hint.__metadata__,
    )
    for name, hint in get_type_hints(Options, include_extras=True).items()
    if name in Options._field_defaults
}


def unknown(name: object, known: Sequence[str]) -> TypeError:
    """Return the error for a name that is no option, with the nearest one that is."""
    if name == "arithmetic":
        return TypeError("arithmetic is an option of the solvers in popt.reference alone")
    close = difflib.get_close_matches(str(name), known, n=1)
    hint = f"; did you mean {close[0]!r}?" if close else ""
    return TypeError(f"unknown option {name!r}{hint}")


@functools.lru_cache(maxsize=256)
def _preset(method: str, preset: str, n: int, has_gradient: bool) -> Options:
    method = choice("method", method, METHODS)
    modern, fields = choice("preset", preset, PRESETS) == "modern", dict[str, Any]()
    for name, _, _, option in DECLARED.values():
        value = option.modern if modern else option.popt50 if method == "popt50" else None
        if value is not None:
            fields[name] = value.base + value.each * n if isinstance(value, Growing) else value
    return Options(method, has_gradient, **fields)


def _checked(given: Mapping[str, Any]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if given.get("tol") is not None:
        fields["gtol"] = fields["xtol"] = real("tol", given["tol"], 0.0, math.inf)
    for name, value in given.items():
        if name in DECLARED:
            if value is not None:
                fields[name] = DECLARED[name].checked(value)
        elif name != "tol":
            raise unknown(name, [*DECLARED, "tol"])
    return fields


def resolve(
    method: str, preset: str, n: int, has_gradient: bool, given: Mapping[str, Any]
) -> Options:
    """Return a preset with the given options checked and laid over it. None means not given."""
    options = _preset(str(method), str(preset), n, has_gradient)
    if given:
        options = options._replace(**_checked(given))
    method = options.method
    if options.search == "dogleg" and method != "popt50":
        raise ValueError(f"search='dogleg' needs the factor of method 'popt50', not {method!r}")
    if method == "davidon1975" and not (has_gradient and paper_program(options, False)):
        raise ValueError(
            "method 'davidon1975' needs a gradient (jac) and preset='1982', with none of the "
            "modern options. Method 'davidon' has Davidon's update under any options."
        )
    return options


def paper_program(options: Options, warm: bool) -> str:
    """Return the paper's program that has all these options, or "" for the modern driver."""
    if warm and options.method == "davidon1975":
        raise ValueError("method 'davidon1975' always starts from H = I, and takes no hess_inv0")
    own_search = _OWN_SEARCH.get(options.method)
    adapts = options.differences == "adaptive" and not options.has_gradient
    beyond = warm or adapts or options.relative or options.scaling or options.cubic_correction
    plain = not (beyond or options.safeguards or options.one_pass)
    return options.method if plain and options.search == own_search else ""


def room_for_terms(options: Options, n: int) -> int:
    """Return how many rank-one terms to keep in place of H, or 0 to keep only H.

    Up to about n / 2 they are cheaper to apply. This many add under half to the memory.
    """
    keeps_h = options.method not in ("popt50", "product")
    return 8 * (n // 36) if options.relative and keeps_h and n >= 144 else 0


def has_room_for_axes(options: Options, n: int) -> bool:
    """Tell whether to keep n more vectors, so that differences can follow a narrow valley.

    They may take over from a gradient too. Turning them costs n**3 operations a gradient, which
    limits n.
    """
    return options.relative and 1 < n <= 100


def for_bounds(options: Options) -> Options:
    """Return the options for a run with bounds, which keeps H itself whatever the method."""
    if options.method == "davidon1975":
        raise ValueError("method 'davidon1975' has no bounds. Use the default method.")
    adapts = options.has_gradient or options.differences == "adaptive"
    if not (options.relative and options.search == "wolfe" and adapts):
        raise ValueError(
            "the 1982 rules have no bounds. Use popt.minimize or preset='modern', and keep its "
            "relative=True, search='wolfe' and differences='adaptive'."
        )
    return options._replace(method="popt49") if options.method in ("popt50", "product") else options


def improves(options: Options) -> bool:
    """Tell whether a later version may take other steps under these options."""
    adapts = options.differences == "adaptive" and not options.has_gradient
    wolfe, guarded = options.search == "wolfe", options.safeguards
    return adapts or wolfe or guarded or options.relative or options.scaling


def choice(name: str, value: object, allowed: Sequence[str]) -> str:
    """Return the value in lower case, if it is one of those allowed."""
    text = str(value).lower()
    if text not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return text


def _is_real(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def integer(name: str, value: Any, least: float, most: float = math.inf) -> int:
    """Return a whole number within its range, capped at what Fortran can hold."""
    if type(value) is not int and not (_is_real(value) and (value == math.inf or value % 1 == 0)):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= value <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be {allowed}, not {value!r}")
    return int(min(value, NO_LIMIT))


def real(name: str, value: Any, least: float, below: float) -> float:
    """Return a finite number within its range."""
    if type(value) is not float and not _is_real(value):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if not (least <= value < below and value > -math.inf):
        lower = f" and at least {least:.3g}" if least > -math.inf else ""
        upper = f" and below {below:g}" if below < math.inf else ""
        raise ValueError(f"{name} must be finite{lower}{upper}, not {value!r}")
    return float(value)
