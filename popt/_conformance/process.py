"""A port as a child process, behind the line protocol of docs/porting.md."""

from __future__ import annotations

import contextlib
import os
import selectors
import signal
import subprocess
import time
from collections.abc import Callable, Sequence

from .._base.text import printable
from ..reference._parts.arithmetic import Vector
from .script import Answer

# The most that a port may print between two of its requests.
LONGEST_CHATTER = 2**22
_TAIL = 1000


class Broken(Exception):
    """The port cannot be talked to."""


def _printable(text: bytes) -> str:
    return "\n".join(map(printable, text.decode(errors="replace").strip().split("\n")))


class Process:
    """Starts the command when it is first needed, in a process group that `close` ends."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.command, self.timeout = list(command), timeout
        self.child: subprocess.Popen[bytes] | None = None

    def __call__(self, objective: Callable[[Vector], Answer], x0: Vector, m: int) -> Vector:
        """Run one case, and return the point at which the port is done."""
        if self.child is None:
            self._start()
        self._send(f"{len(x0)} {m}", x0)
        while True:
            word, x = self._request(len(x0))
            if word == b"done":
                return x
            f, g = objective(x)
            self._send(repr(float(f)), g)

    def _start(self) -> None:
        pipe = subprocess.PIPE
        try:
            child = self.child = subprocess.Popen(
                self.command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise Broken(f"{self.command[0]!r} cannot be started: {error.strerror}.") from None
        self.input, self.output, self.errors = (
            stream.fileno() for stream in (child.stdin, child.stdout, child.stderr) if stream
        )
        os.set_blocking(self.input, False)
        self.selector = selectors.DefaultSelector()
        self.selector.register(self.output, selectors.EVENT_READ)
        self.selector.register(self.errors, selectors.EVENT_READ)
        self.unread = self.complaints = self.chatter = b""

    def _send(self, head: str, values: Vector) -> None:
        line = " ".join([head, *(repr(float(v)) for v in values)]) + "\n"
        try:
            os.write(self.input, line.encode())
        except BlockingIOError:
            raise self._broken("The port does not read its input.") from None
        except BrokenPipeError:
            pass  # Reading finds out how it ended.

    def _request(self, n: int) -> tuple[bytes, Vector]:
        deadline, printed = time.monotonic() + self.timeout, 0
        while True:
            *lines, rest = self.unread.split(b"\n")
            for index, line in enumerate(lines):
                if request := self._parsed(line, n):
                    self.unread, self.chatter = b"\n".join([*lines[index + 1 :], rest]), b""
                    return request
            more = self._read(deadline)
            self.unread, printed = rest + more, printed + len(more)
            if printed > LONGEST_CHATTER:
                raise self._broken("The port floods its output: 4 MiB came without a request.")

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
                raise self._broken(f"The port wrote '{shown}', where {n} numbers must follow.")
        self.chatter = line[:200].strip() or self.chatter
        return None

    def _read(self, deadline: float) -> bytes:
        while (left := deadline - time.monotonic()) > 0.0:
            ready = {key.fd for key, _ in self.selector.select(min(left, 0.2))}
            if self.errors in ready:
                self._note_complaints()
            if self.output in ready and (more := os.read(self.output, 2**16)):
                return more
            assert self.child
            if self.output in ready or (not ready and self.child.poll()):
                raise self._broken(self._ending())
        raise self._broken(
            f"The port sent no request for {self.timeout:g} s. It hangs, or does not flush its "
            "output after each line, or needs a longer --timeout."
        )

    def _note_complaints(self) -> None:
        if more := os.read(self.errors, 2**16):
            self.complaints = (self.complaints + more)[-_TAIL:]
        else:
            self.selector.unregister(self.errors)

    def _ending(self) -> str:
        assert self.child
        try:
            code = self.child.wait(0.5)
        except subprocess.TimeoutExpired:
            return "The port closed its output."
        if any(key.fd == self.errors for key, _ in self.selector.select(0.0)):
            self._note_complaints()
        if code < 0:
            return f"The port was killed by signal {-code} ({signal.strsignal(-code)})."
        return f"The port exited with code {code}, before the end of its input."

    def _broken(self, message: str) -> Broken:
        if self.chatter:
            message += f" Its last line was '{_printable(self.chatter)}'."
        if self.complaints.strip():
            message += f"\nThe end of its standard error:\n{_printable(self.complaints)}"
        self.close(0.0)
        return Broken(message)

    def close(self, patience: float = 1.0) -> None:
        """End the port's input, and then the port and whatever it started."""
        child, self.child = self.child, None
        if child is None:
            return
        assert child.stdin
        with child:
            try:
                child.stdin.close()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    child.wait(patience)
            finally:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(child.pid, signal.SIGKILL)
                self.selector.close()
