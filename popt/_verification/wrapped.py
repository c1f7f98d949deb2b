"""A table as R prints it: with row names, and cut into blocks of columns that fit the screen."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .._base.text import FormatError, Lines

# Past this many rows, a table is passed on as it is. R prints fewer.
LONGEST_BLOCK = 100_000
_NAME = re.compile(r"(?!(na|nan|inf)$)[a-z][\w.()\[\]]*")
_VALUE = re.compile(r"[+-]?(\d[\d.]*(e[+-]?\d+)?|inf)|nan|<?na>?")


class _Line(NamedTuple):
    text: str
    number: int
    whole: bool


def joined(source: Iterator[str], lines: Lines) -> Iterator[str]:
    """Yield the lines, with the blocks of such a table side by side and without row names.

    ``source`` gives the text of ``lines``, whose number and ``whole`` follow what is yielded.
    """
    stream = (_Line(text, lines.number, lines.whole) for text in source)
    line = next(stream, None)
    while line:
        if not (_is_heading(line.text) and re.search(r"\b(k|it\w*|nit)\b", line.text)):
            yield line.text
            line = next(stream, None)
            continue
        table, line = _block(line, stream)
        while line and len(table) > 1 and _continues(line.text, table[0].text):
            block, line = _block(line, stream)
            if len(block) == 1:  # It was a remark.
                table += block
                break
            table = _beside(table, block, lines)
        number = lines.number
        for text, lines.number, lines.whole in table:
            yield text
        lines.number, lines.whole = number, bool(line and line.whole)


def _is_heading(text: str) -> bool:
    return all(map(_NAME.fullmatch, text.split() or [""]))


def _continues(text: str, heading: str) -> bool:
    return _is_heading(text) and not set(text.split()) & set(heading.split())


def _block(heading: _Line, stream: Iterator[_Line]) -> tuple[list[_Line], _Line | None]:
    """Return a heading with the rows that are aligned under it, and the line after them."""
    block, width = [heading], len(heading.text.split())
    indent = len(heading.text) - len(heading.text.lstrip())
    for line in stream:
        cells = line.text.split()
        if len(cells) == width + 1 and line.text.index(cells[0]) + len(cells[0]) < indent:
            cells = cells[1:]  # A row's name has no heading.
        aligned = len(line.text.rstrip()) == len(heading.text.rstrip()) and len(cells) == width
        if not (aligned and all(map(_VALUE.fullmatch, cells))) or len(block) > LONGEST_BLOCK:
            return block, line
        block.append(line._replace(text=" ".join(cells)))
    return block, None


def _beside(table: list[_Line], block: list[_Line], lines: Lines) -> list[_Line]:
    if len(block) != len(table):
        raise FormatError.at(
            lines.path, block[-1].number,
            f"the columns are wrapped into blocks, as R prints them, but this block has "
            f"{len(block) - 1} rows and the first {len(table) - 1}; use write.csv",
        )  # fmt: skip
    pairs = zip(table, block, strict=True)
    return [_Line(f"{a.text} {b.text}", a.number, b.whole) for a, b in pairs]
