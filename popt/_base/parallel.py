"""Many independent jobs on any executor, with their outcomes in order."""

from __future__ import annotations

import pickle
import queue
import sys
import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextvars import ContextVar
from typing import TypeVar

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
Error = TypeVar("Error", bound=BaseException)

_abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)


def run_all(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], executor: Executor | None, progress: bool
) -> list[Outcome | Exception]:
    """Return each job's outcome, or the exception that it raised."""
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {executor!r:.60}. "
            "For a Dask client, pass client.get_executor()."
        )
    bar = ProgressBar(len(jobs)) if progress else None
    outcomes = {}
    for index, outcome in _finished(work, jobs, executor):
        outcomes[index] = outcome
        if bar:
            bar.show(len(outcomes))
    return [outcomes[index] for index in range(len(jobs))]


def _finished(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], executor: Executor | None
) -> Iterator[tuple[int, Outcome | Exception]]:
    if executor is None:
        yield from enumerate(_guarded(work, job, None) for job in jobs)
        return
    abandoned = threading.Event()
    if isinstance(executor, ThreadPoolExecutor):
        futures = {executor.submit(_guarded, work, job, abandoned): i for i, job in enumerate(jobs)}
    else:
        futures = {executor.submit(_remotely, work, job): i for i, job in enumerate(jobs)}
    try:
        for future in _as_completed(futures):
            try:
                outcome = future.result()
            except Exception as error:  # The executor's own, such as a job it cannot pickle.
                outcome = error
            yield futures[future], outcome
    finally:
        for future in futures:
            future.cancel()
        abandoned.set()


def _as_completed(futures: Collection[Future[Outcome]]) -> Iterator[Future[Outcome]]:
    """Yield each future when it is done. On Windows, Ctrl-C cannot end a wait, so each is short."""
    done: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(done.put)
    waiting = len(futures)
    while waiting:
        try:
            future = done.get(timeout=0.1)
        except queue.Empty:
            continue
        waiting -= 1
        yield future


def stop_if_abandoned() -> None:
    """End a job in a thread whose caller has gone, as it has after Ctrl-C."""
    abandoned = _abandoned.get()
    if abandoned and abandoned.is_set():
        raise CancelledError


def _guarded(
    work: Callable[[Job], Outcome], job: Job, abandoned: threading.Event | None
) -> Outcome | Exception:
    token = _abandoned.set(abandoned or _abandoned.get())
    try:
        return work(job)
    except Exception as error:
        return error
    finally:
        _abandoned.reset(token)


def _remotely(work: Callable[[Job], Outcome], job: Job) -> Outcome | Exception:
    outcome = _guarded(work, job, None)
    return portable(outcome) if isinstance(outcome, Exception) else outcome


def portable(error: Error) -> Error | RuntimeError:
    """Return an exception that can make the trip back. Another would break a process pool."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


class ProgressBar:
    """A bar on standard error: redrawn in a terminal, and a line at a time elsewhere."""

    def __init__(self, total: int) -> None:
        self._total, self._began = total, time.monotonic()
        self._live = sys.stderr.isatty()
        self._shown = -1

    def show(self, done: int) -> None:
        """Draw the bar, if it has moved enough."""
        stage = (100 if self._live else 10) * done // self._total
        if stage == self._shown:
            return
        self._shown = stage
        filled = "#" * (30 * done // self._total)
        text = f"[{filled:.<30}] {done}/{self._total}, {time.monotonic() - self._began:.0f} s"
        end = "\r" if self._live and done < self._total else "\n"
        print(text, end=end, file=sys.stderr, flush=True)
