"""The cases. Those that are easier found than written are in found.jsonl and states.jsonl."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterator
from importlib import resources

from .._base.options import EPS
from ..reference._parts import inferred
from . import searches, state, stewart
from .case import Case, from_problem, from_script
from .precision import PROBE, Precision
from .script import HALVED, SIDES, TRIAL_LIMITS, Move, Rules, Script, options_for

WHOLE_RUNS = ((9, 5), (3, 2), (5, 6))
_TAKEN, _TURNED = Move(0.2, 0.4), Move(0.2, -0.3)


def unforceable(rules: Rules) -> Iterator[tuple[int, str, str]]:
    """Yield the step and name of each branch that no answers can force, and the reason."""
    yield 6, "tau < 0", "tau is v'Gv, so only rounding makes it negative"
    yield 7, "epsilon <= 0", "epsilon is u'Gu, so only rounding makes it so"
    yield 8, "omega <= 0 with l = 1", "omega is 0 at least, and no exact 0 survives an update"
    yield 13, "phi < 0", "no row of Table 1 gives that once B + D > 0"
    yield 15, "q <= 0", "every phi of Step 13 keeps q positive, but for rounding"
    yield 18, "y'Hy <= 0", "H is positive definite, but for rounding"
    if rules.method == "popt50":
        yield 8, "omega <= 0 with l = 0", "sizing G makes v = 0 first, if u and v are parallel"
        yield 9, "y'v = 0", "sizing G makes v = 0 first, and no exact 0 survives an update"
        yield 18, "y'd <= 0", "the update is skipped before Step 6"
        yield 21, "the radius's clip at 0.75", "r < 0.1 keeps the factor below 0.56"
        yield 21, "a d too short to change x", "where that happens depends on the port's numbers"
    else:
        yield 21, "a bracket without a guess", "the model has a minimum in every bracket"
    if rules.differences:
        exact = [(6, "tau = 0"), (8, "omega = 0 with l = 0"), (9, "y'v = 0")]
        for step, name in exact[: 1 if rules.method == "popt50" else None]:
            yield step, name, "no estimated gradient gives an exact 0"
        yield 21, "the cube root in Stewart's rule", "the step is then central, or the longest"


def swings(method: str, count: int) -> list[Move]:
    """Return moves from g = (1, -0.25) after which no error in the matrix lasts."""
    if method == "popt50":  # Every step has y'd < 0, and so G stays I.
        return [Move(0.2, (1.0 + k / 100, -0.25)) for k in range(1, count + 1)]
    return [Move(0.2, (1.0, -0.25) if k % 2 else (1.5, 0.5)) for k in range(count)]


def _control(rules: Rules) -> Iterator[Script]:
    """Steps 1 to 5, and what follows a failed search."""
    method = rules.method
    yield PROBE._replace(moves=[])
    for n in (1, 7):
        g0 = [(-0.7) ** i for i in range(n)]
        yield Script(4, f"the first step with n = {n}", [_TAKEN] * (n // 2), g0=g0, x0=g0[::-1])
    for side, factor in SIDES:
        small = [factor * 1e-8 * g_i for g_i in (0.6, -0.48, 0.64)]
        yield Script(2, f"|g| {side} 1e-8", [], f0=1e-14, g0=small)
        yield Script(2, f"|g| {side} 1e-8", [Move(0.2, small)], f0=1e-14, g0=[3e-8, 4e-8, 0.0])
        yield Script(2, f"F {side} 1e-16", [], f0=factor * 1e-16)
        yield Script(
            2, f"a step {side} 1e-8, then a short one", [Move(0.24, -0.5), _TURNED], lead=1,
            f0=factor * 2.5e-14, g0=(6e-6, 0.0, 8e-6),
        )  # fmt: skip
        yield Script(21, f"4F/|p| {side} 1", [], f0=factor * 0.25)
    yield Script(2, "F below 0", [Move(0.5, 0.4)], f0=0.1)
    yield Script(
        21, "a first trial that F's bound shortens", [_TAKEN, _TAKEN], f0=0.1, g0=(1, 2, 2)
    )

    limit = swings(method, 300)
    yield Script(2, "the limit of 300 iterations", limit, 2, 298, 1024.0, (1.0, -0.25), (0.0, 0.0))

    failed = [HALVED] * TRIAL_LIMITS[method]
    # A first step to x = 0 leaves even the shortest trials in sight.
    to_zero = functools.partial(Script, x0=(0.5, -0.25, 0.75), g0=(0.5, -0.25, 0.75), lead=1)
    # Where the left inequality is waived, F can fall by enough to show in single precision.
    last = Move(0.5 if rules.differences else 1e5, (0.0, 0.0, 0.0))
    yield Script(21, "the last trial is accepted", [*failed[1:], last], f0=0.5)
    yield Script(21, "a failed search with a fresh H ends the run", failed, f0=0.5)
    yield to_zero(3, "a failed search restarts", [_TAKEN, *failed, _TAKEN, _TAKEN], tail=2)
    yield to_zero(21, "a failed search after a restart ends the run", [_TAKEN, *failed * 2])
    yield Script(2, "a failed search is a short step", [_TURNED, *failed], lead=1, f0=1e-9)


def _exact(method: str) -> Iterator[Script]:
    """The tests that only an exact 0 meets."""
    exact = functools.partial(Script, g0=(-1.0, 0.0, 0.0), exact=1)
    yield exact(6, "tau = 0", [HALVED, Move(0.25, (-0.5, 0.0, 0.0))], exact=2)
    for m in range(1, 7) if method == "popt49" else ():
        yield exact(8, "omega = 0 with l = 0", [Move(0.25, (-0.5, 0.0, 0.0))], m)
        yield exact(9, "y'v = 0", [Move(0.25, (-0.5, 0.5, 0.0))], m)


def stored(name: str, rules: Rules) -> Iterator[Script]:
    """Yield a file's scripts for these rules. A move may be followed by how often it is made."""
    table = set(state.lapses(rules.method, bool(rules.differences)))
    text = resources.files(__package__).joinpath(name).read_text("ascii")
    for fields in map(json.loads, text.splitlines()):
        method, differences = fields.pop("method"), fields.pop("differences", None)
        if method == rules.method and differences in (None, bool(rules.differences)):
            moves = [
                Move(share, gradient)
                for share, gradient, *times in fields["moves"]
                for _ in range(*times or [1])
            ]
            shows = [state.Lapse(*lapse) for lapse in fields.get("shows", ())]
            wanted = [lapse for lapse in shows if lapse in table]
            if wanted or not shows:
                yield Script(**fields | {"moves": moves, "shows": wanted})


@functools.cache
def scripts(rules: Rules) -> tuple[Script, ...]:
    """Return every script. Their number and order depend only on the method and the mode."""
    made = list(_control(rules))
    if rules.differences:
        made += stewart.scripts(inferred.constants(options_for(rules, 5)))
    else:
        made += _exact(rules.method)
    if rules.method == "popt50":
        made += searches.trust_region(not rules.differences)
    else:
        made += searches.search_on_values() if rules.differences else searches.line_search()
    return (*made, *stored("found.jsonl", rules), *stored("states.jsonl", rules))


def size(rules: Rules) -> int:
    """Return the number of cases."""
    return len(scripts(rules)) + len(WHOLE_RUNS)


@functools.lru_cache(4096)
def case(number: int, rules: Rules, precision: Precision) -> Case:
    """Return a case by its number, from 1."""
    if (beyond := number - len(scripts(rules))) > 0:
        return from_problem(number, *WHOLE_RUNS[beyond - 1], rules, precision)
    script = scripts(rules)[number - 1]
    # The tables' test for a short step is relative to x, and near x = 1 it is much like ours.
    if rules.reading == "tables" and script.f0 < 1e-8 and precision.eps == EPS:
        script = script._replace(x0=[1.0 + x_i for x_i in script.x0])
    return from_script(number, script, rules, precision)
