"""Reading a text file as it was saved, whatever the program that saved it."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator
from typing import Final

from .files import FilePath

LONGEST_LINE: Final = 4 * 2**20
LONGEST_GAP: Final = 100_000

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip


def printable(text: str) -> str:
    """Return text that cannot steer a terminal, with other characters as their escapes."""
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    )


class FormatError(ValueError):
    """A file cannot be read as what it should be. The message names the file and the line."""

    @classmethod
    def at(cls, path: FilePath, line: int, problem: str) -> FormatError:
        """Return the error for one line, counted from 1."""
        return cls(printable(f"{os.fspath(path)}, line {line}: {problem:.300}"))


class Lines:
    """A text file, a line at a time, so that memory does not grow with it.

    Iterating yields each line that is not blank, without its line break. ``number`` is that
    line's, from 1, and ``whole`` says whether it had a break. ``limit`` is the longest that
    may come next, in characters.
    """

    def __init__(self, path: FilePath) -> None:
        self.path, self.number, self.whole, self.limit = path, 0, True, LONGEST_LINE
        self._binary = open(path, "rb")  # noqa: SIM115
        self.start = self._binary.peek(4)[:64]
        encoding = next((name for mark, name in _MARKS if self.start.startswith(mark)), "utf-8-sig")
        if encoding == "utf-8-sig" and b"\0" in self.start[:2]:
            encoding = "utf-16-be" if self.start[0] == 0 else "utf-16-le"
        # Everything that matters is ASCII, so a comment in some code page does no harm.
        self._file = io.TextIOWrapper(self._binary, encoding, errors="replace")
        self._ahead = ""

    def __enter__(self) -> Lines:
        return self

    def __exit__(self, *error: object) -> None:
        self._file.close()

    def __iter__(self) -> Iterator[str]:
        while line := self.peek():
            if len(line) <= self.limit and not line.endswith("\n"):
                line += self._file.readline(self.limit + 1 - len(line))
            self._ahead, self.whole = "", line.endswith("\n")
            if len(line) > self.limit:
                raise self.error(f"the line is longer than the limit of {self.limit} characters")
            yield line.rstrip("\n\x1a")

    def peek(self) -> str:
        """Return the next line that is not blank, or its beginning, and leave it to come."""
        blank = 0
        while not self._ahead and (line := self._file.readline(LONGEST_LINE + 1)):
            self.number += 1
            if line.strip("\x1a \t\n") or len(line) > LONGEST_LINE:
                self._ahead = line
            elif (blank := blank + len(line)) > LONGEST_GAP:
                raise self.error(f"more than {LONGEST_GAP} blank characters come in a row")
        return self._ahead

    def error(self, problem: str) -> FormatError:
        """Return the error for the current line."""
        return FormatError.at(self.path, self.number, problem)
