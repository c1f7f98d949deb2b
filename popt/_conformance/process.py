"""A port as a child process, behind the line protocol of docs/porting.md.

Windows cannot wait on a pipe with a time limit. So a thread holds each dialogue with plain
blocking reads and writes, while the caller's thread watches the clock.
"""

from __future__ import annotations

import concurrent.futures
import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence

from .._base.text import printable
from ..reference._parts.arithmetic import Vector
from .script import Answer

# The most that a port may print between two of its requests.
LONGEST_CHATTER = 2**22
# The seconds allowed for the first request, which may wait for a compiler, and for any other.
START_TIMEOUT, TIMEOUT = 120.0, 10.0
_TAIL = 1000


class Broken(Exception):
    """The port cannot be talked to."""


def _printable(text: bytes) -> str:
    lines = text.decode(errors="replace").strip().splitlines()
    return "\n".join(map(printable, lines))


class Process:
    """Starts the command when it is first needed, and again after each `close`."""

    def __init__(self, command: Sequence[str], timeout: float | None) -> None:
        self.command, self.timeout = list(command), timeout
        self.child: _Child | None = None

    def __call__(self, objective: Callable[[Vector], Answer], x0: Vector, m: int) -> Vector:
        """Run one case, and return the point at which the port is done."""
        child = self.child = self.child or _Child(self.command)
        ending = child.begin(objective, x0, m)
        try:
            while not concurrent.futures.wait([ending], 0.2).done:
                self._watch(child)
            return ending.result()
        except Broken as error:
            self.close(0.0)
            raise Broken(f"{error}{child.last_words()}") from None

    def _watch(self, child: _Child) -> None:
        silence = time.monotonic() - child.heard
        limit = self.timeout or (TIMEOUT if child.has_asked else START_TIMEOUT)
        if silence > 0.2 and child.popen.poll():  # Something that it started holds its output.
            raise Broken(child.ending())
        if silence > limit:
            raise Broken(
                f"The port sent no request for {limit:g} s. It hangs, or does not flush its "
                "output after each line, or does not read its input, or needs a longer --timeout."
            )

    def close(self, patience: float = 1.0) -> None:
        """End the port's input, and then the port and whatever it started."""
        child, self.child = self.child, None
        if child:
            child.close(patience)


class _Child:
    """One life of the command."""

    def __init__(self, command: list[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self.popen = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise Broken(f"{command[0]!r} cannot be started: {error.strerror}.") from None
        assert self.popen.stdin
        assert self.popen.stdout
        assert self.popen.stderr
        self.input, self.output, self.errors = (
            self.popen.stdin, self.popen.stdout, self.popen.stderr,
        )  # fmt: skip
        self.unread = self.complaints = self.chatter = b""
        self.heard, self.has_asked = time.monotonic(), False
        self.listener = self.talker = _started(self._note_complaints)
        self.talking = False

    def begin(
        self, objective: Callable[[Vector], Answer], x0: Vector, m: int
    ) -> concurrent.futures.Future[Vector]:
        """Start a dialogue in a thread. Its result is the point at which the port is done."""
        ending: concurrent.futures.Future[Vector] = concurrent.futures.Future()

        def talk() -> None:
            try:
                x = self._converse(objective, x0, m)
            except BaseException as error:
                self.talking = False
                ending.set_exception(error)
            else:
                self.talking = False
                ending.set_result(x)

        self.heard, self.talking = time.monotonic(), True
        self.talker = _started(talk)
        return ending

    def _converse(self, objective: Callable[[Vector], Answer], x0: Vector, m: int) -> Vector:
        self._send(f"{len(x0)} {m}", x0)
        while True:
            word, x = self._request(len(x0))
            self.heard, self.has_asked = time.monotonic(), True
            if word == b"done":
                return x
            f, g = objective(x)
            self._send(repr(float(f)), g)

    def _send(self, head: str, values: Vector) -> None:
        line = " ".join([head, *(repr(float(v)) for v in values)]) + "\n"
        with contextlib.suppress(OSError):  # Reading finds out how the port ended.
            self.input.write(line.encode())

    def _request(self, n: int) -> tuple[bytes, Vector]:
        printed = 0
        while printed <= LONGEST_CHATTER:
            *lines, rest = self.unread.split(b"\n")
            for index, line in enumerate(lines):
                if request := self._parsed(line, n):
                    self.unread, self.chatter = b"\n".join([*lines[index + 1 :], rest]), b""
                    return request
            if not (more := self.output.read(2**16)):
                raise Broken(self.ending())
            self.unread, printed = rest + more, printed + len(more)
        raise Broken("The port floods its output: 4 MiB came without a request.")

    def _parsed(self, line: bytes, n: int) -> tuple[bytes, Vector] | None:
        word, *words = line.lower().split() or [b""]
        if word in (b"eval", b"done"):
            numbers = []
            with contextlib.suppress(ValueError):
                for text in words:
                    numbers.append(float(text.replace(b"d", b"e")))
            if len(numbers) == len(words) == n:
                return word, numbers
            if numbers:
                shown = _printable(line[:200])
                raise Broken(f"The port wrote '{shown}', where {n} numbers must follow.")
        self.chatter = line[:200].strip() or self.chatter
        return None

    def _note_complaints(self) -> None:
        with self.errors:
            while more := self.errors.read(2**16):
                self.complaints = (self.complaints + more)[-_TAIL:]

    def ending(self) -> str:
        """Say why the port's output has ended."""
        try:
            code = self.popen.wait(0.5)
        except subprocess.TimeoutExpired:
            return "The port closed its output."
        if code < 0:
            return f"The port was killed by signal {-code} ({signal.strsignal(-code)})."
        return f"The port exited with code {code}, before the end of its input."

    def last_words(self) -> str:
        """Return what the port printed besides its requests."""
        words = f" Its last line was '{_printable(self.chatter)}'." if self.chatter else ""
        if self.complaints.strip():
            words += f"\nThe end of its standard error:\n{_printable(self.complaints)}"
        return words

    def close(self, patience: float) -> None:
        """Let the port quit by itself for so many seconds, and then end it."""
        try:
            if not self.talking:
                self.input.close()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self.popen.wait(patience)
        finally:
            _end_descendants(self.popen)
            self.popen.kill()
            self.popen.wait()
            self.talker.join(1.0)
            self.listener.join(1.0)
            if not self.talking:  # On Windows, closing a pipe waits for whoever is using it.
                self.input.close()
                self.output.close()


def _started(job: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=job, daemon=True)
    thread.start()
    return thread


def _end_descendants(popen: subprocess.Popen[bytes]) -> None:
    """End what a launcher such as a script has started. Python has no portable call for it."""
    with contextlib.suppress(OSError):
        if sys.platform != "win32":
            os.kill(-popen.pid, signal.SIGKILL)  # It leads a process group.
        elif popen.poll() is None:
            command = ["taskkill", "/F", "/T", "/PID", str(popen.pid)]
            subprocess.run(command, capture_output=True, check=False)
