"""Wrong versions of the example ports, made mechanically, for mutants.py.

| Kind   | Change                                                                    |
|--------|---------------------------------------------------------------------------|
| symbol | One operator, comparison, constant or variable                            |
| drop   | One assignment, call, return, break or continue is left out               |
| swap   | Two neighbouring statements change places                                 |
| skip   | One assignment of a restart or an update is left out on one path alone    |
| stale  | An assignment gives the value that it had last time, or takes the old one |
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
KINDS = ("symbol", "drop", "swap", "skip", "stale")
TOKEN = re.compile(r"->|\+\+|--|\*\*|[-+*<>=!]=|&&|\|\||\d+\.?\d*(?:e-?\d+)?|[A-Za-z_]\w*|\S")
OPERATORS = {
    "+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "<": ">=",
    "<=": ">", ">": "<=", ">=": "<", "==": "!=", "&&": "||", "||": "&&", "!": "", "and": "or",
    "or": "and", "not": "", "fmin": "fmax", "fmax": "fmin", "min": "max", "max": "min",
    "fabs": "", "abs": "", "sqrt": "",
}  # fmt: skip
# A variable is replaced by the next of its kind.
ALIKE = (
    "u v", "z w", "d y hy", "alpha beta sigma gamma delta omega", "tau epsilon", "a b", "dd a",
    "phi q", "yd yhy", "old new", "lo hi", "near far", "rho p", "k last_restart", "i j", "g x",
    "f slope", "cauchy newton", "change model", "outward room", "one other", "radius eta", "gd hy",
    "ahead behind", "last trial", "error size",
)  # fmt: skip
VARIABLES = {
    a: b
    for kind in map(str.split, reversed(ALIKE))
    for a, b in zip(kind, [*kind[1:], kind[0]], strict=True)
}
OLDER = {"at": "old", "new": "old", "trial": "near"}


class Language(NamedTuple):
    """How to write each change. ``prelude`` defines ``taken`` and ``stale``."""

    file: str
    assignment: str  # Matches up to the value.
    nothing: str
    unless_taken: str
    stale: str
    mark: str
    prelude: str
    # The lines that begin a run, and an iteration.
    run: str
    iteration: str
    # For the assignments between two lines, the paths to them: a line, and what holds after it.
    paths: dict[tuple[str, str], list[tuple[str, str]]]


_C_RESTARTS = [
    ("int keep =", "k == 0"), ("int keep =", "k && rho == 0"), ("int keep =", "rho > 0 && !keep"),
    ("double tau =", "tau <= 0"), ("double delta =", "omega <= 0 && last"),
    ("double yd =", "yd <= 0"), ("keep = -dot(s", "!keep"),
]  # fmt: skip
C = Language(
    "port.c", r"(?<![\w.>\]])([a-z_*][\w.>-]*(?:\[\w\])*) [-+*]?= ", "0", "(taken ? 0 : ({}))",
    "STALE({value}, {index})", "taken |= {};",
    "static int taken, run;\n#define STALE(value, i) ({ static __typeof__(value) last[30]; "
    "static int when[30]; __typeof__(value) now = value, was = when[i] == run ? last[i] : now; "
    "last[i] = now; when[i] = run; was; })",
    "Point old = at;", "report(k, &at);",
    {
        ("EACH(i) EACH(j) h[i][j] = i == j", "last_restart = k"): _C_RESTARTS,
        ("old = at; /* Step 21", "short_steps = norm"): [
            *_C_RESTARTS, ("if (keep) keep", "keep && !carried"),
        ],
        ("Vector t =", "carried = 0"): [
            ("double tau =", "carried"), ("double tau =", "!carried"),
            ("double tau =", "dot(y, v) == 0"),
        ],
        ("EACH(i) u[i] = beta", "return carried = 1"): [
            ("double tau =", "carried"), ("double tau =", "!carried"),
            ("double epsilon =", "last && carried"), ("int unusable =", "unusable && definite"),
            ("double q =", "phi == 0"),
        ],
    },
)  # fmt: skip
_RESTARTS = [
    ("keep = rho > 0", "k and rho == 0"), ("keep = rho > 0", "rho > 0 and not keep"),
    ("tau = dot(v, w)", "not tau > 0"), ("gamma, delta, omega =", "omega <= 0"),
    ("tau = dot(v, w)", "dot(y, d) <= 0"), ("keep = -dot(s", "not keep"),
]  # fmt: skip
_UPDATES = [
    ("tau = dot(v, w)", "self.pair"), ("tau = dot(v, w)", "not self.pair"),
    ("epsilon = dot(u, z)", "self.pair and z is g1"), ("phi = choose_phi(self", "phi > 1e4"),
    ("tau = dot(v, w)", "dot(y, v) == 0"),
]  # fmt: skip
PYTHON = Language(
    "port.py", r"^ *([a-z_][\w.]*(?:, [\w.]+)*) [-+*]?= ", "pass", "if not any(taken): {}",
    "stale(({value}))", "taken.append({})",
    "taken, last_value = [], []\n"
    "def stale(now): last_value.append(now); return last_value[-2:][0]",
    "at = old = Point(x0", "yield at",
    {
        ("self.matrix = np.eye", "self.pair = None  # Steps 4"): _RESTARTS,
        ("s = -at.g", "last_restart = k"): _RESTARTS,
        ("short_steps = short_steps", "short_steps = short_steps"): _RESTARTS,
        ("u, z = beta * u", "self.matrix += (np.outer(v"): _UPDATES[:4],
        ("self.matrix += 2 *", "self.pair = None"): [*_UPDATES[:2], _UPDATES[4]],
    },
)  # fmt: skip


class Mutant(NamedTuple):
    """A wrong port. ``line`` counts from 1, and ``steps`` are those that its comments give."""

    kind: str
    source: str
    line: int
    steps: tuple[int, ...]
    change: str


class Source:
    """A port's text. Only lines under a comment that names their steps are changed."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.lines = (EXAMPLES / language.file).read_text("utf-8").splitlines()
        self.code: dict[int, str] = {}
        self.steps: dict[int, tuple[int, ...]] = {}
        steps: tuple[int, ...] = ()
        for number, line in enumerate(self.lines):
            code, comment = [*re.split(r'/\*|#|"""', line, maxsplit=1), ""][:2]
            if re.match(r"(?:static \w+|Point|\s*def) \w+\(|if __name__", line):
                steps, code = (), ""
            if named := re.match(r"(?: ?|POPT\d+'s )Steps? ([^.]*)", comment):
                steps = tuple(map(int, re.findall(r"\d+", named[1])))
            if steps and code.strip():
                self.code[number], self.steps[number] = code.rstrip(), steps

    def find(self, text: str, start: int = 0) -> int:
        """Return the first line that has this text."""
        return next(i for i in range(start, len(self.lines)) if text in self.lines[i])

    def mutant(self, kind: str, edits: dict[int, str], why: str = "") -> Mutant:
        """Return the port with these lines replaced. The first is the one that matters."""
        number, lines = next(iter(edits)), [edits.get(i, line) for i, line in enumerate(self.lines)]
        language, is_c = self.language, self.language is C
        for anchor, words in (
            (language.run, "run++; {}" if is_c else "last_value.clear(); {}"),
            (language.iteration, "taken = 0; {}" if is_c else "taken.clear(); {}"),
        ):
            line = lines[at := self.find(anchor)]
            lines[at] = _indent(line) + words.format(line.lstrip())
        source = "\n".join([language.prelude, *lines, ""])
        change = f"{language.file}:{number + 1}: {edits[number].strip()}{why}"
        return Mutant(kind, source, number + 1, self.steps[number], change)

    def assignments(self, number: int) -> Iterator[tuple[str, str, str, str]]:
        """Yield what comes before each assignment, its head, its value and what follows."""
        code = self.code.get(number, "")
        for match in re.finditer(self.language.assignment, code):
            depth, end = 0, match.end()
            while end < len(code) and (depth or self.language is PYTHON or code[end] not in ",;)"):
                depth += (code[end] in "([{") - (code[end] in ")]}")
                end += 1
            head = code[match.start(1) : match.end()]
            yield code[: match.start(1)], head, code[match.end() : end], code[end:]

    def symbols(self, number: int) -> Iterator[Mutant]:
        """Change each symbol of a line."""
        code = self.code[number]
        for token in TOKEN.finditer(code):
            old = token[0]
            changes = [OPERATORS.get(old, VARIABLES.get(old))]
            if old.isdigit():
                changes = [str(int(old) + 1), *[str(int(old) - 1)] * (old != "0")]
            elif old[0].isdigit():  # A share near 1 is judged by its distance from 1.
                gap = float(old) - (0.5 < float(old) < 1.0)
                changes = [f"{float(old) + t * gap:.6g}" for t in (0.1, -0.1)]
            for new in (change for change in changes if change is not None):
                changed = code[: token.start()] + new + code[token.end() :]
                yield self.mutant("symbol", {number: changed})

    def statements(self, number: int) -> Iterator[Mutant]:
        """Drop each statement of a line, make it stale, and swap the line with the next."""
        code, language = self.code[number], self.language
        for before, head, value, after in self.assignments(number):
            if not re.search(r"\b(double|int|Sample|Vector|Point) ", before):
                yield self.mutant("drop", {number: before + language.nothing + after})
            if re.search("[a-z]", value):
                stale = language.stale.format(value=value, index="i" if "[i] " in head else 0)
                yield self.mutant("stale", {number: before + head + stale + after})
        for match in re.finditer(
            r"\b(return\b[^;]*|break|continue|(?<=  )[\w.]+\([^;=]*\)(?=;?$))", code
        ):
            changed = code[: match.start()] + language.nothing + code[match.end() :]
            if len(_indent(code)) > 4 or "if " in code or not match[0].startswith("return"):
                yield self.mutant("drop", {number: changed}, f" (was {match[0]})")
        for match in re.finditer(r"\b(at|new|trial)(?=\.|->)", code):
            changed = code[: match.start()] + OLDER[match[0]] + code[match.end() :]
            yield self.mutant("stale", {number: changed})
        following = self.code.get(number + 1, "")
        if _indent(following) == _indent(code) and _is_simple(code) and _is_simple(following):
            yield self.mutant("swap", {number: following, number + 1: code}, " (moved up)")

    def skips(self) -> Iterator[Mutant]:
        """Leave out each assignment of a restart or an update, on each path to it."""
        for (first, last), paths in self.language.paths.items():
            start = self.find(first)
            for number in range(start, self.find(last, start) + 1):
                for before, head, value, after in self.assignments(number):
                    changed = before + self.language.unless_taken.format(head + value) + after
                    for anchor, condition in paths:
                        line = self.lines[at := self.find(anchor)]
                        mark = _indent(line) + self.language.mark.format(condition)
                        edits = {number: changed, at: f"{line}\n{mark}"}
                        yield self.mutant("skip", edits, f" (taken: {condition})")

    def mutants(self) -> Iterator[Mutant]:
        """Yield every mutant."""
        for number in self.code:
            yield from self.symbols(number)
            yield from self.statements(number)
        yield from self.skips()


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _is_simple(code: str) -> bool:
    return (
        bool(code) and not code.endswith((":", "{", "}")) and not code.lstrip().startswith("else")
    )
