"""Reading a text file as it was saved, whatever the program that saved it."""

from __future__ import annotations

import codecs
import os
import re
from typing import Final

from .files import FilePath

LARGEST_FILE: Final = 256 * 2**20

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
        return cls(f"{os.fspath(path)}, line {line}: {problem}")


def read_lines(path: FilePath) -> list[str]:
    """Return a file's lines. The last is what follows the final line break, usually nothing."""
    with open(path, "rb") as file:
        too_large = os.fstat(file.fileno()).st_size > LARGEST_FILE
        data = b"" if too_large else file.read(LARGEST_FILE + 1)  # A pipe has no size.
    if too_large or len(data) > LARGEST_FILE:
        raise FormatError(f"{os.fspath(path)} exceeds the limit of {LARGEST_FILE >> 20} MiB")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Everything that matters is ASCII, so a comment in some code page does no harm.
    return re.split(r"\r{0,2}\n|\r", data.decode(encoding, errors="replace").rstrip("\x1a"))
