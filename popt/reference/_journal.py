"""Copying a program in mid-run, although Python cannot copy its generators.

Between two iterations no generator holds anything: the program's attributes are its whole
state. So a journal keeps those, and the answers given since. A copy starts from the first, and
hears the second again.
"""

from __future__ import annotations

import pickle
from typing import Any

from .._base.engine import ITERATION
from ._parts.program import Program
from ._parts.records import Asking


class Journal:
    """Passes on the requests of a program that has not started yet, as ``requests``."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._checkpoint, self._started = pickle.dumps(program), False
        self._answers: list[Any] = []
        self.requests = self._noting(program.iterate())

    def _noting(self, requests: Asking[None]) -> Asking[None]:
        answer: Any = None
        while True:
            request = requests.send(answer)
            if request[0] == ITERATION:
                self._checkpoint, self._started = pickle.dumps(self._program), True
                self._answers = []
            answer = yield request
            self._answers.append(answer)

    def copy(self) -> tuple[Program, Asking[None]]:
        """Return a program and its requests, paused where the original is."""
        program = pickle.loads(self._checkpoint)
        if self._started:
            program.start = lambda: ()  # So `iterate` goes straight to its loop.
        requests = program.iterate()
        for answer in (None, *pickle.loads(pickle.dumps(self._answers))):
            requests.send(answer)
        return program, requests
