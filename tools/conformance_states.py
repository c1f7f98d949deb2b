"""Find scripts that show every lapse of state, and write popt/_conformance/states.jsonl.

A story is a list of iterations: something that sets the scene, one branch of the table in
state.py, and then whatever would show an item that the branch left wrong. Seeded random
answers act each story out. It is kept if it shows a lapse that no earlier one does, at the
coarsest precision that can see it.

    python tools/conformance_states.py [ATTEMPTS AT EACH STORY]

The scripts in the file stay for as long as they show what they did. From an empty file it takes
some minutes. It lists the lapses that are left, and fails if double precision misses one.
"""

import functools
import itertools
import math
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from conformance_cases import (
    METHODS,
    draw,
    is_plain,
    line,
    requests,
    rounded,
    shown,
    write,
)

from popt._conformance import state
from popt._conformance.case import from_script
from popt._conformance.precision import DOUBLE, SINGLE, Precision
from popt._conformance.script import HALVED, TRIAL_LIMITS, Move, Request, Rules, Script
from popt._conformance.state import AFTER_FAILURE, PERIODIC, RESTARTS, Lapse
from popt._conformance.suite import stored, swings
from popt.reference._parts.arithmetic import Vector, combine, dot, minus, norm, scaled

# An update that shows the pair, any iteration that is no restart, and the rest of 300.
PLAIN, ANY, LIMIT = "a basic update", "an iteration", "the limit of 300"
# A short step, after which the run may end.
LAST = state.SHORT
STEEP = RESTARTS[20]
# These follow a phi above 1e4, which single precision cannot judge.
DELICATE = (state.ZERO_PHI, state.INDEFINITE)
# On this scale a step is about 1e-7 long, so that a few halvings make it short.
TINY = 2.0**-23


class Setting(NamedTuple):
    """What a story is acted out in. ``take`` tells apart attempts at the same one."""

    method: str
    precision: Precision
    n: int = 3
    scale: float = 1.0
    take: int = 0
    form: str | None = None  # Of Step 16, if the story must be sharp on differences.

    @property
    def start(self) -> Script:
        """The script before any move. Its g is on an axis, as the exact branches need."""
        m = (2, 1, 3, 4)[self.take % 4]  # With these, phi is not 0, and so the pair shows.
        g0, f0 = (-self.scale, *[0.0] * (self.n - 1)), 64.0 * self.scale**2
        return Script(0, "", (), m, f0=f0, g0=g0, x0=(0.0,) * self.n)


class Scene(NamedTuple):
    """One search, and the branch that follows it."""

    event: str
    short: bool = False

    def __str__(self) -> str:
        if self.event == AFTER_FAILURE:
            return state.FAILURE
        return f"{state.SHORT} and " * (self.short and self.event != LAST) + self.event


def longer(script: Script, *moves: Move) -> Script:
    """Return the script with more moves."""
    return script._replace(moves=(*script.moves, *moves))


def vagueness(setting: Setting, script: Script) -> float:
    """Return to what share of its length the step after the last move is known."""
    case = from_script(0, script, Rules(setting.method, "text", setting.form), setting.precision)
    after = (
        i for i, r in enumerate(case.requests) if r.moves == len(script.moves) and not r.variable
    )
    index = next(after, len(case.requests))
    if index >= len(case.tolerances):
        return math.inf
    return case.tolerances[index] / (norm(case.requests[index].step) or math.inf)


def exact_gradient(method: str, event: str, last: Request) -> Vector:
    """Return a g for which tau, omega or y'v is exactly 0, after a step that halving gave."""
    rho = max(map(abs, last.step)) / max(map(abs, last.s))
    if event == RESTARTS[6]:
        return scaled(0.5 if method == "popt50" else 1.0 - rho, last.g)
    if event == RESTARTS[8]:
        return scaled(-1.0, last.g)
    turned = [-last.g[1], last.g[0], *last.g[2:]]
    return combine(1.0 - 0.5 * rho, last.g, 0.5 * rho, turned)


def gradient(setting: Setting, last: Request, wild: bool) -> Vector:
    """Return a new g. A wild one changes the parts along and across the step by any factors."""
    noise = [setting.scale * (2.0 * draw.random() - 1.0) for _ in last.g]
    if not wild and draw.random() < 0.4:  # A change that is small beside Gd.
        size = norm(last.step) / norm(last.s) * 10.0 ** draw.uniform(-4.0, 0.5)
        return rounded(combine(1.0, last.g, size, noise), 5)
    if not wild:
        return rounded(combine(draw.choice((0.0, 0.0, 0.5, 1.0)), last.g, 1.0, noise))
    d = last.step
    along = scaled(dot(last.g, d) / dot(d, d), d)
    sideways = combine(1.0, noise, -dot(noise, d) / dot(d, d), d)
    small = draw.choice((-1.0, 1.0)) * 10.0 ** draw.uniform(-5.0, 0.0)
    g = combine(
        draw.choice((small, 1.0 - small, 1.0 - abs(small))), along, 1.0, minus(last.g, along)
    )
    size = draw.choice((0.0, 1.0, 10.0 ** draw.uniform(-4.0, 0.0), 10.0 ** draw.uniform(2.0, 4.5)))
    return rounded(combine(1.0, g, size, sideways), 7)


def happened(event: str, request: Request, last: Request) -> bool:
    """Tell whether the iteration that led to a request was of this kind."""
    found = state.event_of(request.notes, bool(last.u))
    if request.trial or request.notes.trials[0].leg == 3:  # That step hides the matrix.
        return found == event and not request.trial and found in RESTARTS.values()
    if event == PLAIN:
        return (
            16 in request.notes.steps and 4 not in request.notes.steps and found != state.ZERO_PHI
        )
    return found == event or (event == ANY and found in (*state.UPDATES, PERIODIC))


def candidates(setting: Setting, script: Script, scene: Scene) -> Iterator[Script]:
    """Yield the script with a search of the right length, after which the event happens."""
    method, event = setting.method, scene.event
    last = shown(method, script)
    halvings = event in state.EXACT
    while last and (halvings or (scene.short and norm(last.step) > 0.8e-8)):
        script, halvings = longer(script, HALVED), False
        last = shown(method, script)
    if not last or (not scene.short and norm(last.step) < 1.2e-8):
        return
    if event == LAST:
        yield longer(script, Move(0.2, [0.9 * setting.scale] * setting.n))
        return
    if event in state.EXACT:
        script = longer(script, Move(0.25, exact_gradient(method, event, last)))
        if (new := shown(method, script)) and happened(event, new, last):
            yield script._replace(exact=len(script.moves))
        return
    common = event in (PLAIN, ANY, state.SKIPPED)
    for attempt in range(150 if common else 1000):
        base, earlier = script, last
        if event in (STEEP, *DELICATE) and attempt % 3 and attempt > 200 * (event != STEEP):
            base, earlier = spoilt(setting, script, last, scene.short)
        g = gradient(setting, earlier, not common and (event == STEEP or attempt % 2 == 1))
        size = norm(g) / setting.scale
        tame = 0.5 < size < 2.0 or (event == STEEP and setting.precision == SINGLE)
        share = 0.05 if base is not script else draw.choice((0.2, 0.2, 0.95))
        made = longer(base, Move(share, g))
        new = shown(method, made) if tame else None
        if new and happened(event, new, earlier) and (common or attempt > 50 or is_tame(new)):
            yield made


def spoilt(setting: Setting, script: Script, last: Request, short: bool) -> tuple[Script, Request]:
    """Append an iteration that may leave the matrix ill-conditioned, unless this one is short."""
    made = longer(script, Move(0.05, gradient(setting, last, True)))
    request = None if short else shown(setting.method, made)
    return (made, request) if request else (script, last)


def is_tame(request: Request) -> bool:
    """Tell whether the next step is of the size of g."""
    return 0.1 < norm(request.s) / norm(request.g) < 10.0


def advanced(setting: Setting, script: Script, scene: Scene) -> Script | None:
    """Return the sharpest of a few ways to act out a scene."""
    best, least, tries = None, 0.01, 3 if scene.event == ANY else 40
    for count, made in enumerate(candidates(setting, script, scene), 1):
        last = shown(setting.method, made)
        assert last
        if scene.event in (ANY, PLAIN) and count < 30 and not is_tame(last):
            continue
        tries -= 1
        if (vague := vagueness(setting, made)) < least:
            best, least = made, vague
        if least < (6e-4 if is_plain(last) else 4e-4) or (tries <= 0 and best) or tries < -40:
            break
    return best


def failed(setting: Setting, script: Script) -> Script | None:
    """Append a failed search, and move the start so that its shortest trials still change x."""
    if not (last := shown(setting.method, script)):
        return None
    grain = setting.scale * 2.0**-16
    here = minus(last.x, last.step)
    x0 = [a - grain * round(b / grain) for a, b in zip(script.x0, here, strict=True)]
    return longer(script, *[HALVED] * TRIAL_LIMITS[setting.method])._replace(x0=x0)


def until_periodic(setting: Setting, script: Script | None, short: bool) -> Script | None:
    """Go on with no restart until the periodic one."""
    while script and (last := shown(setting.method, script)):
        made = requests(setting.method, script)[: len(script.moves) + 2]
        restarted = max(request.k for request in made if 4 in request.notes.steps)
        due = last.k - restarted == 12 * setting.n - 1
        script = advanced(setting, script, Scene(PERIODIC, short) if due else Scene(ANY))
        if due:
            return script
    return None


def until_limit(setting: Setting, script: Script) -> Script | None:
    """Go on to the 300th iteration."""
    scale = setting.scale
    script = script._replace(f0=1024.0 * scale**2)
    ready = longer(script, Move(0.2, scaled(scale, [1.0, -0.25, 0.0])))
    if not (last := shown(setting.method, ready)):
        return None
    moves = swings(setting.method, 300 - last.k)
    return longer(ready, *(Move(0.2, scaled(scale, [*move.gradient, 0.0])) for move in moves))


@functools.cache
def acted(setting: Setting, story: tuple[Scene, ...]) -> Script | None:
    """Return a script for a story, if one is found."""
    if not story:
        return setting.start
    script, scene = acted(setting, story[:-1]), story[-1]
    if script is None or (scene.event in DELICATE and setting.precision == SINGLE):
        return None
    if scene.event == AFTER_FAILURE:
        return failed(setting, script)
    if scene.event == PERIODIC:
        return until_periodic(setting, script, scene.short)
    if scene.event == LAST:
        return next(candidates(setting, script, scene), None)
    if scene.event == LIMIT:
        return until_limit(setting, script)
    if scene.event in state.EXACT and script.exact < len(script.moves):
        return None
    return advanced(setting, script, scene)


def stories(event: str, item: str, method: str) -> Iterator[tuple[int, float, tuple[Scene, ...]]]:
    """Yield the stories that might show an item after an event, each with its n and scale."""
    plain, short, failure = Scene(PLAIN), Scene(LAST, True), Scene(AFTER_FAILURE)
    scenes = {
        state.START: (), state.LONG: (plain,), state.SHORT: (Scene(ANY, True),),
        state.FAILURE: (failure,),
    }.get(event, (Scene(event),))  # fmt: skip
    leads: list[tuple[Scene, ...]] = [(plain,), (), (plain, Scene(state.INDEFINITE))]
    if event in state.EXACT:
        leads = [(Scene(state.DEGENERATE),), ()]
    if event in (state.START, PERIODIC):
        leads = [()]
    if event in DELICATE and item == state.COUNT:  # Leave little time for rounding to grow.
        leads.insert(0, (Scene(ANY),) * 20)
    scale = TINY if event == state.SHORT else 1.0
    n = 3 if event == state.SECOND_PAIR else 2
    for lead in leads:
        if item == state.SHORT_STEPS:
            shortened = tuple(scene._replace(short=True) for scene in scenes)
            yield n, TINY, (*lead, *scenes, short)
            yield n, TINY, (*lead, *shortened, short)
            yield n, TINY, (*lead, Scene(ANY, True), *scenes, short)
        elif item == state.FRESH:
            yield n, scale, (*lead, *scenes, failure)
        elif item == state.COUNT:
            yield n, scale, (*lead, *scenes, Scene(PERIODIC))
        elif item == state.ITERATIONS:
            calming = [failure] * (event in DELICATE) + [Scene(ANY), failure] * (
                event == state.SHORT
            )
            yield 3, scale, (*lead, *scenes, *calming, Scene(LIMIT))
        else:  # In the plane the pair would not matter.
            yield 3, scale, (*lead, *scenes, plain, plain)


def tours(method: str) -> Iterator[tuple[Precision, str, tuple[Scene, ...]]]:
    """Yield long stories that show a count after many branches at once."""
    events = state.events(method, False)
    kinds = [
        event for event in (state.SECOND_PAIR, state.CARRIED_PAIR, state.SKIPPED) if event in events
    ]
    updates = (PLAIN, *kinds, PLAIN, PERIODIC)
    restarts = [event for event in (AFTER_FAILURE, RESTARTS[18]) if event in events]
    delicate = (PLAIN, state.ZERO_PHI, AFTER_FAILURE, PLAIN, state.INDEFINITE, AFTER_FAILURE)
    for precision, item, story in (
        (SINGLE, state.COUNT, updates),
        (SINGLE, state.ITERATIONS, (*updates, PLAIN, *restarts, LIMIT)),
        (SINGLE, state.ITERATIONS, (*(event for event in events if event in state.EXACT), LIMIT)),
        (DOUBLE, state.ITERATIONS, (*delicate, STEEP, LIMIT)),
    ):
        yield precision, item, tuple(map(Scene, story))


class Witnesses:
    """Collects the scripts. ``left`` holds the lapses to show, by mode and precision."""

    def __init__(self, method: str, takes: int) -> None:
        self.method, self.takes, self.lines = method, takes, list[str]()
        modes = [(None, SINGLE), (None, DOUBLE), ("stewart", DOUBLE), ("stewart-corrected", DOUBLE)]
        self.left = {
            (Rules(method, differences=form), precision): set(state.lapses(method, bool(form)))
            for form, precision in modes
        }
        self.tried: set[tuple[Setting, tuple[Scene, ...]]] = set()

    def wants(self, lapse: Lapse, precision: Precision) -> bool:
        """Tell whether a lapse is still to be shown at this precision."""
        return any(lapse in left for key, left in self.left.items() if key[1] == precision)

    def offer(self, setting: Setting, story: tuple[Scene, ...]) -> None:
        """Keep a story if it shows something new."""
        if (setting, story) in self.tried or not (script := acted(setting, story)):
            return
        self.tried.add((setting, story))
        made = requests(self.method, script)
        events = {state.event_of(b.notes, bool(a.u)) for a, b in itertools.pairwise(made)}
        events |= {state.LONG, state.SHORT, state.FAILURE}
        # A long story is for the counts, so that a failure is as short as can be.
        k = made[-1].k
        suits = {state.ITERATIONS: k == 300, state.COUNT: k >= 12 * setting.n}
        lapses = {lapse for left in self.left.values() for lapse in left if lapse.event in events}
        wanted = sorted(lapse for lapse in lapses if suits.get(lapse.item, k < 299))
        runs = [(scene, len(list(same))) for scene, same in itertools.groupby(story)]
        name = ", then ".join(f"{scene}{f' {count} times' * (count > 1)}" for scene, count in runs)
        self.keep(script._replace(branch=name, shows=wanted))

    def keep(self, script: Script) -> None:
        """Keep a script for those of its lapses that it is the first to show."""
        shows: set[Lapse] = set()
        modes = set()
        for (rules, precision), left in self.left.items():
            wanted = [lapse for lapse in script.shows if lapse in left]
            if wanted and not (rules.differences and script.exact):
                case = from_script(0, script._replace(shows=wanted), rules, precision)
                shows.update(case.shown)
                modes |= {bool(rules.differences)} if case.shown else set()
                left.difference_update(case.shown)
        if shows:
            script = script._replace(step=state.STEPS[min(shows).event], shows=sorted(shows))
            self.lines.append(line(self.method, script, None if len(modes) == 2 else modes.pop()))

    def find(self) -> None:
        """Try stories for each lapse that is left, the short ones first."""
        table = sorted(
            {*state.lapses(self.method, False), *state.lapses(self.method, True)},
            key=lambda lapse: (lapse.event == PERIODIC, lapse),
        )
        counts = (state.COUNT, state.ITERATIONS)
        self.seek([lapse for lapse in table if lapse.item not in counts])
        for precision, item, story in tours(self.method):
            passed = [scene.event for scene in story]
            for take in range(self.takes // 4 if precision == SINGLE else self.takes):
                if any(
                    self.wants(one, precision)
                    for one in table
                    if one.item == item and one.event in passed
                ):
                    self.offer(Setting(self.method, precision, take=take), story)
        self.seek([lapse for lapse in table if lapse.item in counts])

    def seek(self, lapses: list[Lapse]) -> None:
        """Try each lapse's stories, in single precision and then in double."""
        for lapse in lapses:
            told = list(stories(lapse.event, lapse.item, self.method))
            for precision, takes in ((SINGLE, self.takes // 4), (DOUBLE, self.takes)):
                for take, (n, scale, story) in itertools.product(range(takes), told):
                    if self.wants(lapse, precision):
                        sighted = lapse in self.left[Rules(self.method), precision]
                        form = None if sighted else "stewart"
                        self.offer(Setting(self.method, precision, n, scale, take, form), story)


def found(method: str, takes: int) -> tuple[list[str], bool]:
    """Return a method's lines, and whether they show every lapse in double precision."""
    draw.seed(f"{method} {takes}")
    witnesses = Witnesses(method, takes)
    modes = [stored("states.jsonl", Rules(method, differences=form)) for form in (None, "stewart")]
    known: dict[str, Script] = {}
    for script in itertools.chain(*modes):  # Each mode has its own part of a script's lapses.
        earlier = known.get(key := repr(script._replace(shows=())), script)
        known[key] = script._replace(shows=sorted({*script.shows, *earlier.shows}))
    for script in known.values():
        witnesses.keep(script)
    witnesses.find()
    for (rules, precision), left in witnesses.left.items():
        for lapse in sorted(left):
            print(f"{method}, left in {rules.differences or precision.name}: {lapse}", flush=True)
    return witnesses.lines, not any(
        left for key, left in witnesses.left.items() if key[1] == DOUBLE
    )


def main() -> None:
    """Write the file."""
    takes = int(sys.argv[1]) if sys.argv[1:] else 12
    with ProcessPoolExecutor() as pool:
        lines, complete = zip(*pool.map(found, METHODS, [takes] * len(METHODS)), strict=True)
    write("states.jsonl", itertools.chain(*lines))
    sys.exit(not all(complete))


if __name__ == "__main__":
    main()
