"""Reading a port's table: k, f, x1..xn and g1..gn, with any details beside them."""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Iterator

from .._base.text import FormatError, Lines
from .header import Layout, header, split, unbracketed, widened
from .history import DETAILS, History
from .numerals import Numerals
from .wrapped import joined

# A table may have this many lines in a row that are no rows.
LONGEST_CHATTER = 20_000
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\ufeff": ""})
_NUMPY_SCALAR = re.compile(r"(?:np|numpy)\.\w+\(([^()]*)\)")
_ROW_NUMBER = re.compile(
    r"\+?(\d{1,9})(?:[.,]0*)?|\+?\d{0,9}[.,]?\d{0,40}[ed][+-]?\d{1,3}", re.ASCII
)
_WORD = re.compile(r"(?!nan|inf|na$|null|none)[a-z]{2}")


def parse(lines: Lines) -> History:
    """Return the history in a table. Lines without a number under k are comments."""
    if lines.start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise FormatError(f"{os.fspath(lines.path)} is a workbook or an archive; save it as CSV")
    table = _Table(lines)
    try:
        table.read()
    except FormatError:
        raise
    except (ValueError, csv.Error) as error:
        raise lines.error(str(error)) from None
    rows, numerals = table.rows, table.numerals
    if not rows:
        raise FormatError.at(
            lines.path, lines.number + 1, "the file ends with no row after its header"
        )
    f, x, g = (numerals.pop(name).printed((len(rows), -1)[: 1 + (name != "f")]) for name in "fxg")
    details = {name: column.printed((len(rows),)) for name, column in numerals.items()}
    return History(f, x, g, details, os.fspath(lines.path), rows, table.open_ended)


class _Table:
    """Collects the rows' numbers, and in ``rows`` the line on which each row ends."""

    layout: Layout

    def __init__(self, lines: Lines) -> None:
        self.lines, self.source = lines, joined(self._cleaned(lines), lines)
        self.rows: list[int] = []
        self.numerals: dict[str, Numerals] = {}
        self.first_k = self.last_useful = 0
        self.open_ended = False

    def _cleaned(self, lines: Lines) -> Iterator[str]:
        for raw in lines:
            if lines.number - self.last_useful > LONGEST_CHATTER:
                raise ValueError(f"{LONGEST_CHATTER} lines in a row hold no header and no row")
            yield _NUMPY_SCALAR.sub(r"\1", raw.translate(_LOOKALIKES).lower())

    def read(self) -> None:
        """Read the header and every row."""
        layout = next(filter(None, map(header, self.source)), None)
        if layout is None:
            name = os.fspath(self.lines.path)
            raise FormatError(f"{name} has no header line with the columns k, f, x1..xn and g1..gn")
        self.layout = layout
        separators: dict[str, int] = {}
        for line in self.source:
            if cells := self._row(line):
                self.numerals = self.numerals or {name: Numerals() for name in self.layout.columns}
                _read_cells(cells, self.layout, self.numerals, separators, self.lines.number)
                self.rows.append(self.lines.number)
                self.last_useful, self.open_ended = self.lines.number, not self.lines.whole

    def _cells(self, line: str) -> list[str]:
        """Return the cells of a line, and of the next ones while a bracket is open."""
        line = re.split(r"\s[#!]", line, maxsplit=1)[0]
        if re.match(r"[^a-z[]*\d[^[]*\[", line):
            for _ in range(200):
                if line.count("[") <= line.count("]"):
                    break
                line += " " + next(self.source, "]")[:4000]
            line, n = unbracketed(line, self.layout.delimiter)
            if self.layout.vectors and n:
                self.layout = widened(self.layout, n)
        cells = split(line, self.layout.delimiter)
        if len(cells) == 1 and not self.rows and re.match(r"\s*\d+\s+[+-]?\.?\d", line):
            self.layout = self.layout._replace(delimiter=None)  # As Fortran's write(*,*) does.
            cells = split(line, None)
        return cells

    def _row(self, line: str) -> list[str] | None:
        """Return a row's cells, or None for a line that is no row."""
        if line.lstrip(' \t"').startswith(("#", "!", "%", "//")):
            return None
        cells = self._cells(line)
        layout, width = self.layout, len(self.layout.names)
        if line.lstrip().startswith('"') and len(cells) == width + 1 and cells[-1]:
            cells = cells[1:]  # R gives its row names no heading.
        if len(cells) <= layout.k or not _ROW_NUMBER.fullmatch(cells[layout.k]):
            if re.search(r"\*{3}", line) and len(re.findall(r"\d[.,]\d", line)) > 1:
                raise ValueError("a field overflowed into asterisks; widen the format")
            if (
                len(cells) == 1
                and len(re.findall(r"\d[\s,;]+[+-]?\.?\d", line)) > 2
                and not _WORD.match(line.strip())
            ):
                raise ValueError("this row is not delimited as the header is")
            return None
        k, column = (
            float(cells[layout.k].replace(",", ".").replace("d", "e")),
            layout.names.index("f"),
        )
        expected = self.first_k + len(self.rows)
        if k != expected and (len(cells) <= column or _WORD.match(cells[column])):
            return None  # Such as "17 iterations".
        if k == 1 and not self.rows:
            self.first_k = 1
        elif k != expected:
            raise ValueError(
                f"expected k = {expected}, but found {k:g}; write one run, with its start"
            )
        if layout.vectors:
            raise ValueError("x and g must be in brackets, or have a column for each element")

        if re.search(r"\*{3}", line):
            raise ValueError("a field overflowed into asterisks; widen the format")
        # Fortran wraps a long row.
        while layout.delimiter is None and len(cells) < width and (more := next(self.source, "")):
            cells += split(more, None)
        if any(cells[width:]):
            hint = " If commas are decimal too, delimit with semicolons." * (
                layout.delimiter == ","
            )
            raise ValueError(
                f"the row has {len(cells)} values, but the header {width} names.{hint}"
            )
        if len(cells) <= max(max(layout.columns[name]) for name in "fxg") or (
            layout.delimiter is None and len(cells) < width
        ):
            raise ValueError(
                f"the row has {len(cells)} of its {width} values; is the file cut short?"
            )
        return cells + [""] * (width - len(cells))


def _read_cells(
    cells: list[str],
    layout: Layout,
    numerals: dict[str, Numerals],
    separators: dict[str, int],
    number: int,
) -> None:
    """Add a row's numbers. ``separators`` notes the line where each decimal sign first came."""
    for name, columns in layout.columns.items():
        for column in columns:
            text = cells[column]
            if name in DETAILS and text in ("", "-", "na", "n/a", "null", "none"):
                text = "nan"
            try:
                numerals[name].add(text)
            except ValueError:
                hint = " but asterisks; widen the format" if "**" in text else ""
                found = f"{text[:40]!r}, which is not a number{hint}" if text else "empty"
                raise ValueError(f"{layout.names[column]} is {found}") from None
            for sign, other in (".,", ",."):
                if sign in text:
                    separators.setdefault(sign, number)
                    if other in separators:
                        raise ValueError(
                            f"{text!r} is ambiguous, since line {separators[other]} has {other!r} "
                            "in a number; use one decimal sign and no thousands separator"
                        )
