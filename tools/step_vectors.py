"""Single-step vectors from the reference: a state in, and the state out.

The inputs are drawn with a fixed seed, and one is kept whenever it takes a new branch.
They are small dyadic numbers, so the tests that hang on an exact zero hold in any port.
"""

import functools
import itertools
import random
from collections.abc import Callable, Iterator
from typing import Any

from popt._base.options import EPS, resolve
from popt._tracing.file import json_line
from popt.reference._modern.driver import Run
from popt.reference._modern.metric import Metric
from popt.reference._parts import differences, dogleg
from popt.reference._parts.arithmetic import combine, cube_root, dot, norm, scaled
from popt.reference._parts.forms import InverseForm
from popt.reference._parts.line_search import Goldstein, GoldsteinOnValues
from popt.reference._parts.records import Notes, Pair, Point, Restart, Stop, Term, Verdict
from popt.reference._parts.stopping import Outset

Case = tuple[str, dict[str, Any], dict[str, Any]]
N = 3


def _vector(draw: random.Random) -> list[float]:
    return [(int(9 * draw.random()) - 4) / 2.0 for _ in range(N)]


def _pick(draw: random.Random, choices: tuple[Any, ...]) -> Any:
    return choices[int(len(choices) * draw.random())]


def _first_of_each(cases: Iterator[Case], tries: int) -> Iterator[Case]:
    found: dict[str, Case] = {}
    for case in itertools.islice(cases, tries):
        found.setdefault(case[0], case)
    return (found[name] for name in sorted(found))


def _updates(method: str) -> Iterator[Case]:
    draw = random.Random(1982)
    while True:
        m, rho = _pick(draw, (1, 2, 3, 4, 5, 6)), _pick(draw, (0.5, 1.0))
        h = [_pick(draw, (0.25, 1.0, 4.0)) for _ in range(N)]
        g1, g, z = _vector(draw), _vector(draw), _vector(draw)
        # Nearly parallel vectors give a huge phi, and a tiny beta lets q round to zero.
        g[2] *= _pick(draw, (1.0, 1.0, 2.0**-8, 2.0**-30))
        if not any(g1):
            continue
        options = resolve(method, "1982", N, True, {"m": m, "differences": "stewart-corrected"})
        metric, notes = Metric(N, options), Notes()
        metric.reset(h)
        metric.aim(g1, Notes())
        metric.fresh = False
        if draw.random() < 0.6:
            metric.carried = Pair(metric.form.times(z), z)
        d = scaled(rho, metric.s)
        given = {"m": m, **_state(metric), "g1": g1, "g": g, "d": d, "rho": rho}
        try:
            metric.revise(Point([0.0] * N, 1.0, g1), Point(d, 0.0, g), scaled(-rho, g1), EPS, notes)
            after = {"restart": False, **_state(metric)}
        except Restart:
            notes.steps.append(4)
            after = {"restart": True}
        name = f"m = {m}, steps {' '.join(map(str, notes.steps))}"
        yield name, given, {"steps": notes.steps, "scalars": notes.scalars, **after}


def _state(metric: Metric) -> dict[str, Any]:
    pair = metric.carried._asdict() if metric.carried else {}
    state = {"matrix": metric.form.stored(), "diagonal": metric.diagonal, "s": metric.s}
    return {**state, "l": int(bool(pair)), **pair}


def _controls() -> Iterator[Case]:
    """Steps 2, 3 and 20, on either side of each threshold."""
    options = resolve("popt49", "1982", 2, True, {"f_lower": 0.0})
    base = {"k": 5, "f": 1.0, "g": [1.0, 0.0], "short_steps": 1, "last_restart": 0}
    for name, change in {
        "go on": {"f": 2e-16, "g": [2e-8, 0.0], "k": 23},
        "stop by g": {"g": [6e-9, 7e-9]},
        "go on, though each element of g is small": {"g": [8e-9, 7e-9]},
        "stop by F": {"f": 1e-16},
        "stop by two short steps": {"short_steps": 2},
        "stop by the limit": {"k": 300, "last_restart": 290},
        "periodic restart": {"k": 31, "last_restart": 7},
    }.items():
        given: dict[str, Any] = {**base, **change}
        run = Run([0.0, 0.0], options)
        run.at, run.outset = Point([0.0, 0.0], given["f"], given["g"]), Outset(2.0, 2.0, 1.0)
        run.k, run.last_restart = given["k"], given["last_restart"]
        run.short_steps = given["short_steps"]
        try:
            run.test_convergence()
            outcome = {"stop": False, "restart": run.restart_is_periodic()}
        except Stop:
            outcome = {"stop": True}
        yield f"Steps 2 and 3: {name}", given, outcome
    for s in ([-0.00101, 1.0], [-0.00099, 1.0], [1.0, 0.0]):
        run = Run([0.0, 0.0], options)
        run.at, run.metric.s, run.metric.fresh = Point([0.0, 0.0], 1.0, [1.0, 0.0]), s, False
        yield f"Step 20: s = {s}", {"g": run.at.g, "s": s}, {"restart": not run.descends()}


def _searches() -> Iterator[Case]:
    draw = random.Random(1982)
    for slopes in itertools.cycle((True, False)):
        # F along the line is -t + a t^2 + b t^3 + c t^4, and has no value beyond a wall.
        a, b, c = (v * _pick(draw, (1e-3, 1.0, 1e2)) for v in _vector(draw))
        wall = _pick(draw, (0.3, 1e9, 1e9, 1e9))
        search, trials, moves = (Goldstein if slopes else GoldsteinOnValues)(0.0, -1.0, 1.0), [], ""
        verdict = Verdict.RETRY
        while verdict is Verdict.RETRY:
            t = search.rho
            f = t * (-1.0 + t * (a + t * (b + t * c))) if t < wall else float("inf")
            slope = -1.0 + t * (2.0 * a + t * (3.0 * b + t * 4.0 * c)) if slopes else 0.0
            trials.append({"rho": t, "f": f, **({"slope": slope} if slopes else {})})
            verdict = search.judge(f, slope)
            moves += "wall " if t >= wall else "longer " if search.rho > t else "shorter "
        accepted = verdict is Verdict.ACCEPT
        kind = "with slopes" if slopes else "on values"
        name = f"{kind}: {' '.join(moves.split()[:-1][:3]) or 'at once'}, " + (
            "accepted" if accepted else "failed"
        )
        yield (
            name,
            {"slopes": slopes, "f1": 0.0, "slope": -1.0},
            {"trials": trials, "accepted": accepted},
        )


def _factor(draw: random.Random) -> InverseForm:
    form = InverseForm()
    a, b, c = _vector(draw)
    d = [_pick(draw, (0.25, 1.0, 16.0)) for _ in range(N)]
    form.load(N, [d[0], a, b, d[1], c, d[2]])
    return form


def _doglegs() -> Iterator[Case]:
    draw = random.Random(1982)
    while True:
        form, g, radius = _factor(draw), _vector(draw), 4.0 * draw.random()
        if not all(g):
            continue
        s, leg = scaled(-1.0, form.times(g)), dogleg.Leg(1, 1.0, 0.0)
        if norm(s) > radius:
            cauchy = dogleg.cauchy_step(g, form.hessian_times(g))
            leg = dogleg.double_dogleg(radius, norm(s), dot(s, g), cauchy)
        d = combine(leg.of_s, s, -leg.of_g, g)
        linear = dot(d, g)
        model = linear + 0.5 * dot(d, form.hessian_times(d))
        ratio = _pick(draw, (-100.0, -0.5, 0.05, 0.5, 0.95))
        given = {"matrix": form.stored(), "g": g, "radius": radius, "change": ratio * model}
        after = dogleg.next_radius(radius, norm(d), ratio * model, linear, model)
        yield f"case {leg.case}, ratio {ratio}", given, {"leg": leg.case, "d": d, "radius": after}


def _factor_updates() -> Iterator[Case]:
    draw = random.Random(1982)
    while True:
        form, z, weight = _factor(draw), _vector(draw), _pick(draw, (-1.0, -0.125, 0.125, 8.0))
        given, before = {"matrix": form.stored(), "weight": weight, "z": z}, list(form.d)
        name = "positive" if weight > 0.0 else "negative"
        if 1.0 + weight * dot(z, form.times(z)) <= 0.0:
            name += ", held back from singularity"
        form.add(Term(weight, z))
        if any(new > 4.0 * old for new, old in zip(form.d, before, strict=True)):
            name += ", D grows more than fourfold"
        if all(z):
            yield name, given, {"matrix": form.stored()}


def _stewart() -> Iterator[Case]:
    for name, x, f, g, curvature in (
        ("forward", 0.5, 2.0, 3.0, 10.0),
        ("forward, g negative", -40.0, 2.0, -3.0, 10.0),
        ("forward, error from x", 1e6, 1e-3, 3.0, 10.0),
        ("forward, longest step", 0.5, 1e9, 3.0, 1e-3),
        ("forward, shortest step", 0.0, 1e-20, 1.0, 1e9),
        ("negative curvature", 0.5, 2.0, 3.0, -10.0),
        ("central, by the square root", 0.5, 2.0, 5e-6, 10.0),
        ("central, by the cube root", 0.5, 2.0, 1e-6, 10.0),
        ("g is 0", 0.5, 2.0, 0.0, 10.0),
        ("F is 0", 3.0, 0.0, 1.0, 10.0),
    ):
        given = {"x": x, "f": f, "g": g, "diagonal": curvature}
        yield name, given, differences.stewart(x, f, g, curvature, EPS)._asdict()
    for a in (1e-300, 0.3, 1.0, 7.999, 27.0, 1e300):
        yield f"cube root of {a}", {"a": a}, {"cube_root": cube_root(a)}


def _file(cases: Callable[[], Iterator[Case]], tries: int) -> bytes:
    lines = [json_line({"format": "popt-steps", "version": 1})]
    for name, given, expected in _first_of_each(cases(), tries):
        lines.append(json_line({"case": name, "in": given, "out": expected}))
    return b"".join(lines)


VECTOR_FILES: dict[str, Callable[[], bytes]] = {
    name: functools.partial(_file, cases, tries)
    for name, cases, tries in (
        ("control", _controls, 100),
        ("update-popt49", functools.partial(_updates, "popt49"), 30_000),
        ("update-popt50", functools.partial(_updates, "popt50"), 10_000),
        ("line-search", _searches, 2000),
        ("dogleg", _doglegs, 3000),
        ("factor-update", _factor_updates, 500),
        ("stewart", _stewart, 100),
    )
}
