"""How many mechanical mutants of the example ports `popt conform` catches (docs/porting.md).

All of the C port's algorithm is mutated, and of the NumPy port what only POPT50 has. The
comments in the ports give each line's steps. It takes about three minutes on two cores.
"""

import random
import re
import subprocess
import sys
import tempfile
import types
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import popt
from popt._base.options import EPS
from popt._conformance import _guarded
from popt._conformance.case import from_script
from popt._conformance.process import Process
from popt._conformance.script import Move, Script
from popt._conformance.trial import Port, put

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
TOKEN = re.compile(r"->|\+\+|--|\*\*|[-+*<>=!]=|&&|\|\||\d+\.?\d*(?:e-?\d+)?|[A-Za-z_]\w*|\S")
OPERATORS = {
    "+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "<": ">=",
    "<=": ">", ">": "<=", ">=": "<", "==": "!=", "&&": "||", "||": "&&", "!": "", "and": "or",
    "or": "and", "not": "", "fmin": "fmax", "fmax": "fmin", "min": "max", "max": "min",
    "fabs": "", "sqrt": "",
}  # fmt: skip
# A variable is replaced by the next of its kind.
KINDS = (
    "u v", "z w", "d y hy", "alpha beta sigma gamma delta omega", "tau epsilon", "a b", "dd a",
    "phi q", "yd yhy", "old new", "lo hi", "near far", "rho p", "k last_restart", "i j", "g x",
    "f slope", "cauchy newton", "change model", "outward room", "one other", "radius eta", "gd hy",
)  # fmt: skip
VARIABLES = {
    a: b
    for kind in map(str.split, reversed(KINDS))
    for a, b in zip(kind, [*kind[1:], kind[0]], strict=True)
}


class Mutant(NamedTuple):
    """A port with one token changed, and the steps of that line."""

    method: str
    source: str
    steps: tuple[int, ...]
    change: str


def mutants(method: str, name: str, wanted: Callable[[str, str], bool]) -> Iterator[Mutant]:
    """Yield every mutant of the lines that are wanted, given their function and their text."""
    lines, function = (EXAMPLES / name).read_text().splitlines(), ""
    steps: tuple[int, ...] = ()
    for number, line in enumerate(lines):
        code, comment = [*re.split(r'/\*|#|"""', line, maxsplit=1), ""][:2]
        if heading := re.match(r"(?:static \w+|Point|\s*def) (\w+)\(", line):
            function, steps, code = heading[1], steps if "def" in line else (), ""
        if comment.startswith(" Step"):
            steps = tuple(map(int, re.findall(r"\d+", comment.split(".")[0])))
        for token in TOKEN.finditer(code if steps and wanted(function, code) else ""):
            old = token[0]
            changes = [OPERATORS.get(old, VARIABLES.get(old))]
            if old.isdigit():
                changes = [str(int(old) + 1), *[str(int(old) - 1)] * (old != "0")]
            elif old[0].isdigit():  # A share near 1 is judged by its distance from 1.
                gap = float(old) - (0.5 < float(old) < 1.0)
                changes = [f"{float(old) + t * gap:.6g}" for t in (0.1, -0.1)]
            for new in (change for change in changes if change is not None):
                changed = line[: token.start()] + new + line[token.end() :]
                source = "\n".join([*lines[:number], changed, *lines[number + 1 :], ""])
                yield Mutant(method, source, steps, f"{name}:{number + 1}: {changed.strip()}")


def only_popt50(function: str, code: str) -> bool:
    """Tell whether a line of the NumPy port serves POPT50 alone."""
    marks = ("self.inverse", "norm(y) / norm(d)", "np.outer(w", "both")
    in_update = function == "update" and any(mark in code for mark in marks)
    return in_update or (function in ("dogleg", "trust_region") and ": Array" not in code)


def differs_at_random(port: Port, method: str) -> bool:
    """Tell whether random scripts, which the suite does not hold, show any change."""
    draw = random.Random(0)
    shares = (-30.0, -1.0, 0.05, 0.2, 0.2, 0.5, 0.5, 0.95, 0.995, 1.3)
    for _ in range(600):
        g, moves = [1.0, -0.5, 0.25], []
        for _ in range(draw.randint(2, 9)):
            size, kept = 10.0 ** draw.choice((-3, -1, 0, 0, 0, 1)), draw.choice((0.0, 0.5, 1.0))
            g = [kept * g_i + size * draw.uniform(-1.0, 1.0) for g_i in g]
            moves.append(Move(draw.choice(shares), g))
        script = Script(0, "", moves, draw.randint(1, 6), f0=10.0 ** draw.randint(-1, 3))
        if put(from_script(0, script, method, "text", EPS), port).wrong is not None:
            return True
    return False


def fate(mutant: Mutant, main: Path) -> tuple[str, tuple[int, ...]]:
    """Return "invalid", "caught", "survived" or "same", and the steps that were suspected."""
    with tempfile.TemporaryDirectory() as folder:
        port: Any = [f"{folder}/port"]
        if mutant.method == "popt49":
            command = ["cc", "-w", f"-I{EXAMPLES}", str(main), "-xc", "-", "-lm", "-o", port[0]]
            built = subprocess.run(command, input=mutant.source, text=True, capture_output=True)
            if built.returncode:
                return "invalid", ()
        else:
            module = sys.modules["mutant"] = types.ModuleType("mutant")
            try:
                exec(mutant.source, vars(module))
            except SyntaxError:
                return "invalid", ()

            def port(objective: Any, x0: Any, m: int) -> Any:
                return list(module.iterates(objective, x0, m, True))[-1].x

        report = popt.conform(port, mutant.method, reading="text", timeout=0.5)
        if re.search("NameError|UnboundLocalError|AttributeError", report.message):
            return "invalid", ()
        if not report:
            return "caught", report.suspects
        driven = _guarded(port) if callable(port) else Process(port, 5.0)
        changed = differs_at_random(driven, mutant.method)
        if isinstance(driven, Process):
            driven.close()
        return "survived" if changed else "same", ()


def main() -> None:
    """Print the survivors, and the shares caught."""
    suites = {
        "POPT49": list(mutants("popt49", "port.c", lambda *_: True)),
        "POPT50": list(mutants("popt50", "port.py", only_popt50)),
    }
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor() as pool:
        rest = Path(folder, "main.o")
        sources = [str(EXAMPLES / name) for name in ("port_main.c", "port_problems.c")]
        subprocess.run(["cc", "-r", *sources, "-o", str(rest)], check=True)
        for name, suite in suites.items():
            fates = list(zip(suite, pool.map(fate, suite, [rest] * len(suite)), strict=True))
            for mutant, (kind, steps) in fates:
                missed = (
                    kind == "caught" and "-v" in sys.argv and not {*steps[:1]} & {*mutant.steps}
                )
                if kind in ("survived", "same") or missed:
                    print(f"{kind:8} {mutant.change[:110]} {steps or ''}")
            kinds = [kind for _, (kind, _) in fates]
            caught = [(set(m.steps), steps) for m, (kind, steps) in fates if kind == "caught"]
            first = sum(bool(true & set(steps[:1])) for true, steps in caught)
            among = sum(bool(true & set(steps)) for true, steps in caught)
            print(
                f"{name}: {len(caught)} caught, {kinds.count('survived')} survived, and "
                f"{kinds.count('same')} showed no change. The step is right for {first}, and among "
                f"the suspects for {among}.",
                flush=True,
            )


if __name__ == "__main__":
    main()
