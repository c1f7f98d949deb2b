"""Evaluating an objective at many points at once, as the keyword ``workers`` asks."""

from __future__ import annotations

import functools
import itertools
import numbers
import pickle
import signal
import traceback
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .._base.engine import Array
from .._base.parallel import portable
from .objective import Objective

Some = TypeVar("Some")
# A computation that yields the points that it needs, and is sent an array of their answers.
Task: TypeAlias = Generator[Iterable[Array], Array, Some]
Job: TypeAlias = tuple[int, bool, Array]  # The place in its batch, whether g is wanted, and x.


def largest_batch(n: int) -> int:
    """Return how many points of n variables to hold at once. They take about 32 MB."""
    return max(2**22 // n, 256)


def is_serial(workers: object) -> bool:
    """Check the keyword, and tell whether it asks for one evaluation at a time."""
    if workers is None or callable(workers):
        return workers is None
    if not isinstance(workers, numbers.Real) or isinstance(workers, bool) or workers % 1 != 0:
        raise TypeError(
            f"workers must be a number of processes, or a map such as pool.map, not {workers!r:.60}"
        )
    if workers != -1 and workers < 1:
        raise ValueError(f"workers must be at least 1, or -1 for every processor, not {workers}")
    return workers == 1


class Workers:
    """An objective, and whoever evaluates it. Use it in ``with``, which ends its own processes."""

    def __init__(self, objective: Objective, workers: Any) -> None:
        self.has_gradient = objective.has_gradient
        self._objective, self._serial = objective, is_serial(workers)
        self._map, self._pool = workers, None
        self._work: Callable[[Job], Any] = functools.partial(_attempt, objective)
        if not (self._serial or callable(workers)):
            self._pool = _process_pool(objective, int(workers))
            self._map, self._work = functools.partial(_map_in, self._pool), _attempt_in_pool

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if self._pool is not None:
            if error_type is not None:  # An evaluation under way could take hours.
                for process in list((self._pool._processes or {}).values()):
                    process.kill()
            self._pool.shutdown(cancel_futures=True)

    def evaluate(self, points: Iterable[Array], gradients: bool = False) -> Array:
        """Return F at each point or, with ``gradients``, a row (F, g1, ..., gn) for each.

        If the objective raises, this raises the exception of the first such point.
        """
        if self._serial:
            return np.array([_answer(self._objective, gradients, x) for x in points])
        answers, rest = list[Any](), iter(points)
        for first in rest:
            batch = [first, *itertools.islice(rest, largest_batch(first.size) - 1)]
            answers += [delivered(outcome) for outcome in self.attempt(batch, gradients)]
        return np.array(answers)

    def together(self, tasks: Iterable[Task[Some]], gradients: bool = False) -> list[Some]:
        """Run independent tasks side by side, with all their next points in one batch."""
        results: dict[int, Some] = {}
        running = dict(enumerate(tasks))
        answers: dict[int, Any] = dict.fromkeys(running)
        while running:
            requests = {}
            for i, task in list(running.items()):
                try:
                    requests[i] = task.send(answers[i])
                except StopIteration as end:
                    results[i] = end.value
                    del running[i]
            owners: list[int] = []
            found = self.evaluate(_noting_owners(requests, owners), gradients)
            shares = np.split(found, np.searchsorted(owners, list(requests)[1:]))
            answers = dict(zip(requests, shares, strict=False))
        return [results[i] for i in sorted(results)]

    def attempt(self, points: Sequence[Array], gradients: bool = False) -> list[Any]:
        """Return for each point its answer, or the `Failure` that `delivered` would raise."""
        jobs = [(place, gradients, x) for place, x in enumerate(points)]
        returned = list(self._map(self._work, jobs))
        outcomes = dict(item for item in returned if type(item) is tuple and len(item) == 2)
        if outcomes.keys() != set(range(len(jobs))):
            raise TypeError(
                "workers(function, items) must return function(item) for each item, as map does, "
                f"not {returned!r:.60}. For a Dask client, pass client.get_executor().map."
            )
        return [outcomes[place] for place in range(len(jobs))]


def _noting_owners(requests: dict[int, Iterable[Array]], owners: list[int]) -> Iterable[Array]:
    """Yield the points one by one, since all of them together may not fit in memory."""
    for owner, points in requests.items():
        for x in points:
            owners.append(owner)
            yield x


class Failure:
    """An exception of the objective, kept until the run needs the value at that point."""

    def __init__(self, error: BaseException, remote_traceback: str = "") -> None:
        self.error, self.remote_traceback = error, remote_traceback

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle drops a traceback, so it leaves the worker as text.
        text = self.remote_traceback or "".join(traceback.format_exception(self.error))
        return Failure, (portable(self.error), text)


class WorkerTraceback(Exception):
    """Where the objective raised an exception in another process."""


def delivered(outcome: Any) -> Any:
    """Return an answer, or raise the exception that came in its place."""
    if not isinstance(outcome, Failure):
        return outcome
    if outcome.remote_traceback:
        raise outcome.error from WorkerTraceback("\n" + outcome.remote_traceback.rstrip())
    raise outcome.error


def _answer(objective: Objective, gradients: bool, x: Array) -> float | Array:
    return np.append(*objective.pair(x)) if gradients else objective.value(x)


def _attempt(objective: Objective, job: Job) -> tuple[int, Any]:
    place, gradients, x = job
    try:
        return place, _answer(objective, gradients, x)
    except (Exception, SystemExit) as error:
        return place, Failure(error)


# In a process of our own pool, the objective. It is sent once, however large its data.
_resident: Objective


def _process_pool(objective: Objective, count: int) -> Any:
    # These imports are slow, and most runs never need them.
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Asking for the default context would fix it for the whole program.
    method = multiprocessing.get_start_method(allow_none=True)
    method = method or multiprocessing.get_all_start_methods()[0]
    if method != "fork":
        try:
            pickle.dumps(objective)
        except Exception as error:
            raise TypeError(
                f"fun and args cannot be sent to other processes ({error}). Define fun at the top "
                "level of a module, or pass a thread pool's map as workers."
            ) from error
    context = multiprocessing.get_context(method)
    return ProcessPoolExecutor(None if count == -1 else count, context, _move_in, (objective,))


def _move_in(objective: Objective) -> None:
    global _resident
    _resident = objective
    # Ctrl-C is the parent's to act on. SIG_IGN would also shield the programs that fun starts.
    signal.signal(signal.SIGINT, lambda *_: None)


def _map_in(pool: Any, work: Callable[[Job], Any], jobs: Sequence[Job]) -> list[Any]:
    # On Ctrl-C, pool.map cancels its futures. Killing the processes can then crash the pool's
    # own thread, which tries to fail those futures.
    return [future.result() for future in [pool.submit(work, job) for job in jobs]]


def _attempt_in_pool(job: Job) -> tuple[int, Any]:
    return _attempt(_resident, job)
