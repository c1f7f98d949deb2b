"""How many wrong versions of the example ports `popt conform` catches (docs/porting.md).

    python benchmarks/mutants.py [SUITE ...] [--kinds KIND ...] [--blame]

A mutant that conform passes is compared with the port that it came from, on random dialogues
and on real runs. That uses neither conform's cases nor its tolerances. If their first
difference is more than rounding, the mutant changes behaviour, and counts as a survivor.
"""

import argparse
import collections
import contextlib
import functools
import itertools
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from mutations import EXAMPLES, KINDS, PYTHON, C, Language, Mutant, Source

import popt
from popt._conformance import _guarded, suite
from popt._conformance.judge import judge
from popt._conformance.precision import DOUBLE
from popt._conformance.process import Broken, Process
from popt._conformance.script import (
    HALVED,
    TRIAL_LIMITS,
    Answer,
    Move,
    Rules,
    Script,
    options_for,
    play,
    scripted,
)
from popt._conformance.trial import Port, put

# The port and the rules of each suite. A suite has the lines that no earlier one runs.
SUITES = {
    "numpy-popt49": (PYTHON, Rules("popt49")),
    "numpy-popt50": (PYTHON, Rules("popt50")),
    "numpy-differences": (PYTHON, Rules("popt49", differences="stewart")),
    "c-popt49": (C, Rules("popt49")),
}
INVALID, CAUGHT, SURVIVED, SAME = "invalid", "caught", "survived", "no change"
SHARES = (-30.0, -1.0, 0.0, 0.05, 0.2, 0.2, 0.2, 0.5, 0.5, 0.95, 0.995, 1.3, -math.inf, math.nan)


class Dialogue(NamedTuple):
    """The answers that the right port got, and the points that it gave, its last included."""

    m: int
    answers: list[Answer]
    points: list[list[float]]


class _Ended(BaseException):
    """Unwinds a port."""


def random_script(draw: random.Random, rules: Rules) -> Script:
    """Return answers of any size, some with failed searches or exact zeros, and some calm."""
    n, scale = draw.choice((2, 2, 3, 3, 4)), draw.choice((1.0, 1.0, 1.0, 2.0**-23, 2.0**14))
    g0 = g = [scale * draw.uniform(-1.0, 1.0) for _ in range(n)]
    moves = []
    if draw.random() < 0.15:  # From this start, one of these makes tau, omega or y'v exactly 0.
        g0 = [-scale, *[0.0] * (n - 1)]
        exact = draw.choice(([-0.5, 0.0], [1.0, 0.0], [-0.75, 0.25]))
        moves = [HALVED, Move(0.25, [scale * g_i for g_i in [*exact, 0.0, 0.0][:n]])]
    for _ in range(draw.randint(1, 7)):
        size = scale * 10.0 ** draw.choice((-5, -3, -1, 0, 0, 0, 0, 1, 4))
        kept = draw.choice((0.0, 0.5, 1.0))
        g = [kept * g_i + size * draw.uniform(-1.0, 1.0) for g_i in g]
        halvings = draw.choice((*[0] * 9, 1, 4, 4, TRIAL_LIMITS[rules.method]))
        moves += [*[HALVED] * halvings, Move(draw.choice(SHARES), g)]
    if n == 2 and draw.random() < 0.3:  # Reversing g keeps y'd positive, up to the 12n-th step.
        for k in range(30):
            moves.append(Move(0.2, -draw.uniform(0.7, 1.2)) if k else Move(0.2, g0))
    x0 = [scale * draw.choice((0.0, 1.0, 64.0))] * n
    f0 = scale**2 * 10.0 ** draw.randint(-1, 3)
    return Script(0, "", moves, draw.randint(1, 6), f0=f0, g0=g0, x0=x0)


def recorded(port: Port, x0: list[float], m: int, answer: Callable[..., Answer]) -> Dialogue:
    """Return what a port does with these answers. It gets F = 0 and g = 0 once they run out."""
    made = Dialogue(m, [], [])

    def objective(x: list[float]) -> Answer:
        made.points.append(x)
        made.answers.append(answer(len(made.answers), x))
        return made.answers[-1]

    made.points.append(port(objective, x0, m))
    return made


def dialogues(port: Port, rules: Rules) -> Iterator[Dialogue]:
    """Yield the right port's dialogues for 600 random scripts, and for the paper's problems."""
    draw, width = random.Random(0), not rules.differences
    for _ in range(600):
        script = random_script(draw, rules)
        run = play(script.x0, options_for(rules, script.m), scripted(script))
        answers = [answer for _, answer in run if answer]

        def fixed(i: int, x: list[float], answers: list[Answer] = answers) -> Answer:
            return answers[i] if i < len(answers) else (0.0, [0.0] * len(x) * width)

        yield recorded(port, list(script.x0), script.m, fixed)
    for problem in map(popt.problems.get, popt.problems.NUMBERS):

        def true(_: int, x: list[float], problem: Any = problem) -> Answer:
            f, g = problem.fun_and_jac(x)
            return f, g.tolist() * width

        if problem.n <= 7 or width:
            yield recorded(port, problem.x0.tolist(), draw.randint(1, 6), true)


def differs(port: Port, right: Dialogue) -> bool:
    """Tell whether a port's first departure from a dialogue is more than rounding."""
    points: list[list[float]] = []

    def objective(x: list[float]) -> Answer:
        index = len(points)
        points.append(x)
        if index >= len(right.answers) or not np.array_equal(x, right.points[index], True):
            raise _Ended
        return right.answers[index]

    try:
        points.append(port(objective, right.points[0], right.m))
    except Broken:
        return True
    except _Ended:
        if isinstance(port, Process):
            port.close(0.0)
        if len(points) > len(right.answers):
            return True
    else:
        if len(points) != len(right.points):
            return True
    ours, theirs = right.points[len(points) - 1], points[-1]
    step = min(math.dist(ours, earlier) for earlier in right.points[: len(points) - 1] or [ours])
    allowed = 1e-4 * step + 1e-13 * math.hypot(*ours)
    return not (np.array_equal(ours, theirs, True) or math.dist(ours, theirs) <= allowed)


@contextlib.contextmanager
def built(name: str, source: str, main: Path) -> Iterator[Port | None]:
    """Give a port, or None if the source is no program. A NumPy port runs in this process."""
    language, rules = SUITES[name]
    if language is C:
        with tempfile.TemporaryDirectory() as folder:
            program = f"{folder}/port"
            command = ["cc", "-w", f"-I{EXAMPLES}", str(main), "-xc", "-", "-lm", "-o", program]
            failed = subprocess.run(
                command, input=source, text=True, capture_output=True
            ).returncode
            with contextlib.closing(Process([program], 5.0)) as process:
                yield None if failed else process
        return
    names: dict[str, Any] = {"__name__": "mutant"}
    try:
        exec(compile(source, language.file, "exec"), names)
    except SyntaxError:
        yield None
        return

    def port(objective: Any, x0: Any, m: int) -> Any:
        pair = (lambda x: (objective(x), 0 * x)) if rules.differences else objective
        run = names["iterates"](
            pair, x0, m, rules.method == "popt50", rules.differences and "printed"
        )
        return collections.deque(run, 1)[0].x

    yield _guarded(port)


@functools.cache
def right_dialogues(name: str, main: Path) -> list[Dialogue]:
    """Return the dialogues of a suite's port."""
    language, rules = SUITES[name]
    with built(name, (EXAMPLES / language.file).read_text("utf-8"), main) as port:
        assert port
        return list(dialogues(port, rules))


def fate(mutant: Mutant, name: str, main: Path, blame: bool) -> tuple[str, tuple[int, ...]]:
    """Return what became of a mutant, and the steps that were suspected."""
    rules = SUITES[name][1]
    with built(name, mutant.source, main) as port:
        if port is None:
            return INVALID, ()
        for number in range(1, suite.size(rules) + 1):
            outcome = put(suite.case(number, rules, DOUBLE), port)
            if any(error in outcome.remark for error in ("NameError", "Unbound", "AttributeError")):
                return INVALID, ()
            if outcome.wrong is not None:
                return CAUGHT, judge(port, [rules], None).suspects if blame else ()
        changed = any(differs(port, dialogue) for dialogue in right_dialogues(name, main))
        return SURVIVED if changed else SAME, ()


@functools.cache
def lines_run(name: str) -> set[int]:
    """Return the lines of the NumPy port that a suite's rules reach."""
    rules, lines = SUITES[name][1], set()

    def note(frame: Any, *_: object) -> Any:
        if frame.f_code.co_filename != PYTHON.file:
            return None
        lines.add(frame.f_lineno)
        return note

    with built(name, (EXAMPLES / PYTHON.file).read_text("utf-8"), Path()) as port:
        assert port
        sys.settrace(note)
        collections.deque(itertools.islice(dialogues(port, rules), 300), 0)
        sys.settrace(None)
    return lines


def mutants_of(name: str) -> list[Mutant]:
    """Return a suite's mutants. The diagonal is computed in any mode, but matters in one."""
    language: Language = SUITES[name][0]
    source = Source(language)
    if language is C:
        return list(source.mutants())
    marks = {"numpy-differences": ("diagonal", "psi"), "numpy-popt50": ("radius", "fresh", "gd)")}

    def owner(line: int) -> str:
        marked = (
            n for n, words in marks.items() if any(w in source.lines[line - 1] for w in words)
        )
        reaching = (n for n in SUITES if SUITES[n][0] is PYTHON and line in lines_run(n))
        return next(itertools.chain(marked, reaching), "numpy-popt49")

    return [mutant for mutant in source.mutants() if owner(mutant.line) == name]


def summarize(name: str, fates: list[tuple[Mutant, str, tuple[int, ...]]]) -> None:
    """Print the mutants that were not caught, and the counts."""
    for mutant, kind, _ in fates:
        if kind in (SURVIVED, SAME):
            print(f"{kind:9} {mutant.kind:6} {mutant.change[:150]}")
    for kind in (*KINDS, "all"):
        counts = collections.Counter(f for mutant, f, _ in fates if kind in (mutant.kind, "all"))
        if wrong := counts[CAUGHT] + counts[SURVIVED]:
            print(
                f"{name}, {kind}: {counts[CAUGHT]} of {wrong} caught ({counts[CAUGHT] / wrong:.1%})"
                f", and {counts[SAME]} more showed no change."
            )
    if blamed := [(set(mutant.steps), steps) for mutant, _, steps in fates if steps]:
        first = sum(steps[0] in true for true, steps in blamed)
        among = sum(bool(true & set(steps)) for true, steps in blamed)
        print(f"Of {len(blamed)}, the step is right for {first}, and a suspect for {among}.")
    sys.stdout.flush()


def main() -> None:
    """Run the suites."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--blame", action="store_true", help="check the step for every 5th mutant")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor() as pool:
        rest = Path(folder, "main.o")
        sources = [str(EXAMPLES / name) for name in ("port_main.c", "port_problems.c")]
        subprocess.run(["cc", "-r", *sources, "-o", str(rest)], check=True)
        for name in arguments.suites or SUITES:
            mutants = [mutant for mutant in mutants_of(name) if mutant.kind in arguments.kinds]
            blames = [arguments.blame and i % 5 == 0 for i in range(len(mutants))]
            fates = pool.map(fate, mutants, itertools.repeat(name), itertools.repeat(rest), blames)
            summarize(
                name, [(mutant, *found) for mutant, found in zip(mutants, fates, strict=True)]
            )


if __name__ == "__main__":
    main()
