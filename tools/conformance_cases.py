"""Find scripts that force the update's branches, and write popt/_conformance/found.jsonl.

Seeded random answers are kept if they take a new path by a wide margin. Bisection between
two of them then gives cases on either side of a threshold. It takes about a minute.
"""

import itertools
import json
import math
import random
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from popt._conformance.case import from_script
from popt._conformance.model import Model
from popt._conformance.precision import DOUBLE, SINGLE, Precision
from popt._conformance.script import (
    HALVED,
    TRIAL_LIMITS,
    Answer,
    Move,
    Request,
    Rules,
    Script,
    options_for,
    play,
    requests_of,
    scripted,
)
from popt.reference._parts.arithmetic import Vector, combine, dot, minus, norm
from popt.reference._parts.update import choose_phi

FOLDER = Path(__file__).resolve().parent.parent / "popt" / "_conformance"
METHODS = ("popt49", "popt50")
draw = random.Random(1982)
BASE = Script(0, "", (), f0=32.0, x0=(0.5, -0.25, 0.125))


def rounded(values: Vector, digits: int = 3) -> Vector:
    """Keep the file readable."""
    return [float(f"{value:.{digits}g}") for value in values]


def requests(method: str, script: Script) -> list[Request]:
    """Return what the reference asks for."""
    return requests_of(script, options_for(Rules(method), script.m))


def shown(method: str, script: Script) -> Request | None:
    """Return the request that follows the last move, if the run goes on."""
    made = requests(method, script)[len(script.moves) + 1 :]
    return made[0] if made and not made[0].done else None


def extended(script: Script, *moves: Move) -> Script:
    """Return the script with more moves, of which the last is the one that matters."""
    moves = (*script.moves, *moves)
    return script._replace(moves=moves, lead=len(moves) - 1, tail=0)


def any_move(g: Vector, wild: bool) -> Move:
    """Return an accepted trial, whose gradient is new or a change to g."""
    size = norm(g) * (10.0 ** draw.choice((-3, -2, -1, 0, 0, 0, 1)) if wild else 0.7)
    kept = draw.choice((0.0, 0.5, 1.0) if wild else (0.0, 0.4))
    new = [kept * g_i + size * (2.0 * draw.random() - 1.0) for g_i in g]
    return Move(draw.choice((0.05, 0.2, 0.2, 0.95)), rounded(new, 6 if wild else 3))


def judged(method: str, script: Script, precision: Precision) -> bool:
    """Tell whether every request can be judged at this precision."""
    case = from_script(0, script, Rules(method), precision)
    return len(case.tolerances) == len(case.requests)


def suits_differences(method: str, script: Script) -> bool:
    """Tell whether estimated gradients take the same paths, and leave every request judged."""
    paths = [request.path for request in requests(method, script)]
    for form in ("stewart", "stewart-corrected"):
        case = from_script(0, script, Rules(method, differences=form), DOUBLE)
        same = [request.path for request in case.requests if not request.variable] == paths
        if not (same and len(case.tolerances) == len(case.requests)):
            return False
    return True


def serves(method: str, script: Script) -> bool:
    """Tell whether a script can be judged in double precision, with or without gradients."""
    return judged(method, script, DOUBLE) and suits_differences(method, script)


def is_plain(request: Request) -> bool:
    """Tell whether a well-scaled basic iteration led to a step that shows the matrix."""
    steps, scalars = request.notes.steps, request.notes.scalars
    plain = 16 in steps and not {4, 12, 14} & set(steps) and request.notes.trials[0].leg != 3
    scaled = 0.2 < norm(request.s) / norm(request.g) < 5.0 and 0.3 < scalars.get("q", 0.0) < 3.0
    return plain and scaled and scalars["omega"] > 0.1


def followed(method: str, script: Script, count: int) -> Script:
    """Append plain iterations where some can be found. They show what the script left behind."""
    for _ in range(count):
        last = shown(method, script)
        for _ in range(100 if last else 0):
            assert last
            moves = [*script.moves, any_move(last.g, False)]
            longer = script._replace(moves=moves, tail=script.tail + 1)
            new = shown(method, longer)
            if new and is_plain(new) and new.notes.scalars["phi"] and serves(method, longer):
                script = longer
                break
    return script


def describe(request: Request, earlier: Request) -> tuple[int, str]:
    """Return the step that marks a path, and the path in words."""
    steps = [step for step in request.notes.steps if 3 < step < 21]
    if 4 in steps:
        steps = steps[: steps.index(4) + 1]
    marks = [-step for step in request.notes.steps if step < 0]
    marks += [step for step in (19, 14, 12, 16) if step in steps]
    if not marks:
        return 5, "y'd <= 0 keeps G"
    name = f"l = {int(bool(earlier.u))}, Steps {' '.join(map(str, steps))}"
    return marks[0], name + ", phi = 0" * (16 in steps and request.notes.scalars["phi"] == 0.0)


def beginnings(method: str, m: int) -> list[Script]:
    """Return short scripts to build on, with and without a carried pair or a full step."""
    base = BASE._replace(m=m)
    made = [base, extended(base, HALVED)]
    for count in (1, 1, 1, 2, 2):
        made += [script := followed(method, base, count), extended(script, HALVED)]
    return made


def paths(method: str, m: int) -> Iterator[Script]:
    """Yield a script for each path through Steps 6 to 20."""
    found: dict[tuple[object, ...], tuple[Script, bool]] = {}
    for base in beginnings(method, m):
        earlier = shown(method, base)
        for _ in range(250 if earlier else 0):
            assert earlier
            script = extended(base, any_move(earlier.g, True))
            request = shown(method, script)
            if not request or request.trial or -20 in request.notes.steps:
                continue
            step, name = describe(request, earlier)
            key = name, bool(earlier.trial) and step in (16, 19)
            hidden = request.notes.trials[0].leg == 3
            if hidden or found.get(key, (base, False))[1]:
                continue
            coarse = judged(method, script, SINGLE)
            if (coarse or key not in found) and serves(method, script):
                found[key] = script._replace(step=step, branch=name), coarse
    return (followed(method, script, 2) for script, _ in found.values())


def cosine(a: Vector, b: Vector) -> float:
    """Return the cosine of the angle between two vectors."""
    return dot(a, b) / (norm(a) * norm(b))


def thresholds(method: str, m: int) -> Iterator[Script]:
    """Yield scripts close on either side of each test."""
    free = options_for(Rules(method), m)._replace(min_cosine=0.0)

    def measures(script: Script) -> dict[str, float]:
        *_, earlier, request = requests_of(script, free)[: len(script.moves) + 2]
        if request.done or request.trial:
            return {}
        d, y = minus(earlier.x, script.x0), minus(request.g, earlier.g)
        values, scalars = {"angle": -cosine(request.s, request.g)}, request.notes.scalars
        if method == "popt50" or 18 in request.notes.steps:
            values["y'd"] = cosine(y, d)
        if "D" in scalars:
            b, dd = scalars["B"], scalars["D"]
            values |= {"B + D": (b + dd) / (abs(b) + dd), "D - B": (dd - b) / (abs(b) + dd)}
            values |= {"delta": scalars["beta"] + 1.0, "beta": scalars["beta"]}
            values["phi"] = choose_phi(m, scalars["A"], b, dd, b) if b + dd > 0.0 else math.nan
        return values

    zero = (("just below 0", -0.02), ("just above 0", 0.02))
    tests = {
        (11, "B + D"): zero, (13, "delta"): zero, (13, "beta"): zero, (13, "D - B"): zero,
        (18 if method == "popt49" else 5, "y'd"): zero,
        (13, "phi"): (("just below 1e4", 9800.0), ("just above 1e4", 10200.0)),
        (20, "angle"): (("just below 1e-3", 0.98e-3), ("just above 1e-3", 1.02e-3)),
    }  # fmt: skip
    base = BASE._replace(m=m)
    pool = [any_move(list(base.g0), True).gradient for _ in range(300)]
    for _ in range(300):  # Nearly orthogonal to the step, to make H ill-conditioned.
        y = [2.0 * draw.random() - 1.0 for _ in base.g0]
        y = combine(1.0, y, -dot(y, list(base.g0)) - 10.0 ** (-4.0 * draw.random()), list(base.g0))
        pool.append(combine(1.0, list(base.g0), 10.0 ** (6.0 * draw.random() - 3.0), y))

    def at(g: Vector) -> Script:
        return extended(base, Move(0.2, rounded(g, 12)))

    sampled = [(g, measures(at(g))) for g in pool if isinstance(g, list)]
    for (step, name), sides in tests.items():
        for side, target in sides:
            low = [g for g, values in sampled if values.get(name, math.nan) < target]
            high = [g for g, values in sampled if values.get(name, math.nan) > target]
            for _ in range(25 if low and high else 0):
                a = draw.choice(low if len(low) < len(high) else high)
                b = min(high if len(low) < len(high) else low, key=lambda g, a=a: norm(minus(g, a)))  # type: ignore[misc]
                g = bisected(lambda g, q=name, t=target: measures(at(g)).get(q, math.nan) - t, a, b)  # type: ignore[misc]
                request = shown(method, at(g))
                close = abs(measures(at(g)).get(name, math.nan) / target - 1.0) < 0.005
                if not (request and close and serves(method, at(g))):
                    continue
                if step == 20 or -20 not in request.notes.steps:
                    branch = f"{'the cosine' if step == 20 else name} {side}"
                    yield followed(method, at(g)._replace(step=step, branch=branch), 1)
                    break


def bisected(gap: Callable[[Vector], float], a: Vector, b: Vector) -> Vector:
    """Return a point between a and b where the gap changes its sign."""
    negative = gap(a) < 0.0
    for _ in range(30):
        middle = combine(0.5, a, 0.5, b)
        a, b = (middle, b) if (gap(middle) < 0.0) == negative else (a, middle)
    return a


def negative_diagonals(method: str) -> Iterator[Script]:
    """Yield a script in which Stewart's rule reads a negative element of the diagonal."""
    options = options_for(Rules(method, differences="stewart"), 1)
    name = "a diagonal that Step 16 as printed makes negative"
    while True:
        script = extended(BASE._replace(step=21, branch=name, m=1), any_move(list(BASE.g0), True))
        for _ in range(2):
            script = extended(script, any_move(list(BASE.g0), False))
        answer, least = scripted(script), [0.0]

        def watching(index: int, x: Vector, model: Model, answer=answer, least=least) -> Answer:
            least.append(min(model.diagonal))
            return answer(index, x, model)

        list(play(script.x0, options, watching))
        if min(least) < -0.1 and serves(method, script):
            yield script._replace(lead=1)
            return


def repeats(method: str) -> Iterator[Script]:
    """Yield a script that passes Step 19 twice, since a value may be left from the first time."""
    draw.seed(method)
    while True:
        script = BASE._replace(step=19, branch="Step 19 twice in a run", m=2)
        for failed in ([], [HALVED] * TRIAL_LIMITS[method]):
            script = script._replace(moves=[*script.moves, *failed])
            last = shown(method, script)
            assert last
            while True:
                request = shown(method, longer := extended(script, any_move(last.g, True)))
                if request and 19 in request.notes.steps and 4 not in request.notes.steps:
                    break
            script = longer
        if request.notes.trials[0].leg != 3 and serves(method, script):
            yield script
            return


def small_steps(method: str) -> Iterator[Script]:
    """Yield runs on the scale of the step test, one for each pattern of short and long."""
    found = {}
    for _ in range(3000):
        script = Script(2, "", [], f0=1e-13, g0=(1.8e-8, -1.4e-8, 1.9e-8))
        for _ in range(3):
            g = rounded([6e-8 * (draw.random() - 0.5) for _ in range(3)])
            script = extended(script, *[HALVED] * draw.choice((0, 1, 2)), Move(0.95, g))
        made = requests(method, script)
        iterates = [made[i].x for i in sorted({request.origin for request in made})][:4]
        lengths = [norm(minus(b, a)) / 1e-8 for a, b in itertools.pairwise(iterates)]
        name = "steps that are " + ", ".join("short" if t < 1.0 else "long" for t in lengths)
        clear = len(lengths) == 3 and all(abs(t - 1.0) > 0.1 for t in lengths)
        if (
            clear
            and name not in found
            and judged(method, script, SINGLE)
            and serves(method, script)
        ):
            found[name] = script._replace(branch=name)
    yield from found.values()


def doglegs() -> Iterator[Script]:
    """Yield a script for each case of the dog-leg, after each change of the radius."""
    found = {}
    for _ in range(600):
        script = BASE
        for _ in range(5):
            if (earlier := shown("popt50", script)) is None:
                break
            share = draw.choice((-1.0, 0.05, 0.5, 0.95))
            script = extended(script, Move(share, any_move(earlier.g, False).gradient))
            if request := shown("popt50", script):
                legs = [r.notes.trials[r.trial].leg for r in (earlier, request)]
                name = f"case {legs[1]} of the dog-leg, after case {legs[0]}"
                if (
                    (name, share) not in found
                    and judged("popt50", script, SINGLE)
                    and serves("popt50", script)
                ):
                    found[name, share] = script._replace(step=21, branch=name)
    yield from (found[key] for key in sorted(found))


def line(method: str, script: Script, differences: bool | None = None) -> str:
    """Return a script as suite.py reads it. It may be for one mode alone."""
    fields = {
        name: value
        for name, value in script._asdict().items()
        if value != Script._field_defaults.get(name)
    }
    runs = [(move, len(list(same))) for move, same in itertools.groupby(script.moves)]
    fields["moves"] = [[*move, times][: 2 + (times > 1)] for move, times in runs]
    mode = {} if differences is None else {"differences": differences}
    return json.dumps({"method": method, **mode, **fields}, separators=(",", ":"))


def write(name: str, lines: Iterable[str]) -> None:
    """Write one of the files of cases."""
    (FOLDER / name).write_text("".join(f"{text}\n" for text in lines), "ascii", newline="\n")


def lines() -> Iterator[str]:
    """Yield the file."""
    for method in METHODS:
        scripts = [s for m in range(1, 7) for find in (paths, thresholds) for s in find(method, m)]
        scripts += [*small_steps(method), *(doglegs() if method == "popt50" else ())]
        yield from (line(method, script) for script in scripts)
        yield from (line(method, script, True) for script in negative_diagonals(method))
    yield from (line(method, script) for method in METHODS for script in repeats(method))


if __name__ == "__main__":
    write("found.jsonl", lines())
