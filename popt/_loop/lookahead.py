"""Finding the points that an engine is about to ask for, so that they can be evaluated together.

An engine asks for one point at a time. To see further, we fork it: we make copies, and answer
their requests with guesses. The guesses differ as much as they can from fork to fork. So a point
that every fork asks for, bit for bit, does not depend on the values still unknown, and the real
run will need it too. None of this knows how an engine chooses its points.

The real run only ever hears true values, in its own order. A wrong forecast therefore costs an
evaluation, and cannot change an iterate.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, Final, cast

from .._base.engine import DONE, Array, Engine, Exit, Progress
from .._base.options import Options
from .workers import Workers, delivered, largest_batch

# In two of the forks F falls and rises steeply, by about this multiple of its size.
_STEEP: Final = 1e3
# A fork is given up after this many requests in a row that the others do not share. It must
# outlast the retries of one difference.
_PATIENCE: Final = 110
_GOLDEN: Final = (math.sqrt(5.0) - 1.0) / 2.0


class OutOfCalls(Exception):
    """The run needs another evaluation, and unused ones have taken the last of ``maxfev``."""


class Lookahead:
    """The evaluations made ahead of one run. Make it before the engine starts.

    ``ready`` holds the outcomes that the run has yet to ask for, by the bytes of their points.
    ``spare`` counts the evaluations that it has not used: those, and any made in vain.
    ``spent`` tells whether they have brought it to ``maxfev`` before the engine's own count.
    ``levels`` are the latest, the lowest and the first finite values that it has used, if any.
    """

    def __init__(self, engine: Engine, options: Options) -> None:
        self.engine, self.options, self.fork = engine, options, engine.forker()
        self.ready: dict[bytes, Any] = {}
        self.spare, self.spent = 0, False
        self.levels: list[float] = []
        self._k = engine.progress().k

    def calls_left(self) -> int:
        """Return how many more evaluations ``maxfev`` allows."""
        return self.options.maxfev - self.engine.progress().nfev - self.spare

    def runs_out(self) -> bool:
        """Note and tell whether ``maxfev`` forbids the evaluation that the engine waits for."""
        self.spent = self.spare > 0 and self.calls_left() <= 0
        return self.spent

    def is_ready(self) -> bool:
        """Tell whether the point that the engine waits at has been evaluated."""
        if (k := self.engine.progress().k) != self._k:
            self._k, self.ready = k, {}  # No forecast goes beyond its own iteration.
        return self.engine.x.tobytes() in self.ready

    def take(self) -> Any:
        """Return the outcome at that point. It serves once, since F may be random."""
        outcome = self.ready.pop(self.engine.x.tobytes())
        self.spare -= 1
        if isinstance(outcome, float) and math.isfinite(outcome):
            self.levels = [outcome, min([outcome, *self.levels]), [outcome, *self.levels][-1]]
        return outcome

    def keep(self, points: Iterable[Array], outcomes: Iterable[Any]) -> None:
        """Count these evaluations, and hold them until the run asks."""
        for x, outcome in zip(points, outcomes, strict=True):
            self.ready[x.tobytes()] = outcome
            self.spare += 1

    def serve(self, workers: Workers, x: Array) -> Any:
        """Stand in for the objective, at the point that the engine waits at."""
        if not self.is_ready():
            if self.runs_out():
                raise OutOfCalls
            points = self.coming()
            self.keep(points, workers.attempt(points))
        return delivered(self.take())

    def coming(self) -> list[Array]:
        """Return the point that the engine waits at, and the others that it is sure to need."""
        points = [self.engine.x.copy()]
        if self.options.has_gradient:  # Then each point follows from the one before.
            return points
        most = min(self.calls_left(), largest_batch(self.engine.x.size))
        forks = [_Fork(self._requests(*guess)) for guess in self._guesses()]
        askers = Counter[int]()
        while len(points) < most:
            fork = min(forks, key=_Fork.stray)
            if fork.stray() >= _PATIENCE:
                break
            if (x := fork.next_point()) is not None:
                key = hash(x.tobytes())  # A collision would only waste an evaluation.
                askers[key] += fork.note(key)
                if askers[key] == len(forks) and all(each.is_ahead(key) for each in forks):
                    askers[key] += 1
                    points.append(x.copy())
                    for each in forks:
                        each.agree(key)
        return points

    def _guesses(self) -> list[tuple[float, float]]:
        """Return for each fork a value of F, and about how far its guesses depart from that.

        F falls, rises, fails, or stays level with a point that may be the centre of the
        differences. A rule that reads the values can hardly treat all of these alike.
        """
        levels = self.levels or [1.0]
        steep = _STEEP * (abs(levels[0]) or 1.0)
        departures = [-steep, steep, *[math.nan] * bool(self.levels)]  # A start must be finite.
        return [*((levels[0], d) for d in departures), *((f, 0.0) for f in dict.fromkeys(levels))]

    def _requests(self, level: float, departure: float) -> Iterator[Array]:
        """Yield the unknown points that a fork asks for next, to the end of this iteration."""
        fork = self.fork()
        stage, waiting = _stage(fork), fork.x.tobytes()
        for count in itertools.count(1):
            key = fork.x.tobytes()
            f = self.ready.get(key)
            if f is None:
                if key != waiting:
                    yield fork.x
                # Steep guesses all differ, and none has the short mantissa of single precision.
                f = level + departure * (1.0 + count * _GOLDEN % 1.0)
            elif not isinstance(f, float):
                return  # The objective raised here, so the run may end.
            if fork.advance(f) == DONE or _stage(fork) != stage:
                return

    def counted(self, engine: Engine) -> Engine:
        """Return the engine, or a fork of it, with the unused evaluations in its counts."""
        return cast(Engine, _Counted(engine, self))


def _stage(engine: Engine) -> tuple[int, bool]:
    """Return the iteration, and whether the start with its first gradient is complete."""
    progress = engine.progress()
    return progress.k, progress.gradients > 0


class _Fork:
    """The requests of one fork, and how many it has made since the last that all of them made."""

    def __init__(self, requests: Iterator[Array]) -> None:
        self._requests = requests
        self._places: dict[int, int] = {}
        self._count = self._agreed = 0
        self._ended = False

    def stray(self) -> int:
        return _PATIENCE if self._ended else self._count - self._agreed

    def next_point(self) -> Array | None:
        x = next(self._requests, None)
        self._count, self._ended = self._count + 1, x is None
        return x

    def note(self, key: int) -> bool:
        """Note the latest request, and tell whether it is new."""
        return self._places.setdefault(key, self._count) == self._count

    def is_ahead(self, key: int) -> bool:
        """Tell whether a request came after the last shared one. If not, it is shared by chance."""
        return self._places[key] > self._agreed

    def agree(self, key: int) -> None:
        self._agreed = self._places[key]


class _Counted:
    """An engine whose progress is that of the calls really made."""

    def __init__(self, engine: Engine, ahead: Lookahead) -> None:
        self._engine, self._ahead = engine, ahead

    def __getattr__(self, name: str) -> Any:
        return getattr(self._engine, name)

    def progress(self) -> Progress:
        progress, ahead = self._engine.progress(), self._ahead
        code = Exit.MAXFEV if ahead.spent else progress.exit_code
        return progress._replace(nfev=progress.nfev + ahead.spare, exit_code=code)
