"""Reading a port's table: k, f, x1..xn and g1..gn, with any details beside them."""

from __future__ import annotations

import csv
import os
import re
from typing import NamedTuple

from .._base.files import FilePath
from .._base.text import FormatError
from .history import DETAILS, History
from .numerals import Numerals

_INDEXED = re.compile(r"([xg])[ _(\[]*(\d{1,6})[ )\]]*")
_DETAIL_NAMES = {name.lower(): name for name in DETAILS}
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "\xa0": " ", " ": " ", "﻿": ""})
# In aligned columns a minus sign can fill the gap before its number.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*[.,])")
_ROW_NUMBER = re.compile(
    r"\+?(\d{1,9})(?:[.,]0*)?|\+?\d{0,9}[.,]?\d{0,40}[ed][+-]?\d{1,2}", re.ASCII
)


class Layout(NamedTuple):
    """What a header says: the delimiter (None for spaces), and the column of each name."""

    delimiter: str | None
    names: list[str]
    k: int
    columns: dict[str, list[int]]


def parse(path: FilePath, lines: list[str]) -> History:
    """Return the history in a table's lines. Rows without a number under k are comments."""
    layout = None
    rows: list[int] = []
    numerals: dict[str, Numerals] = {}
    separators: dict[str, int] = {}
    for number, raw in enumerate(lines, 1):
        line = raw.translate(_LOOKALIKES).lower()
        try:
            if layout is None:
                layout = _header(line)
                numerals = {name: Numerals() for name in (layout.columns if layout else ())}
                continue
            cells = _row(line, layout, len(rows))
            if cells:
                _read_cells(cells, layout, numerals, separators, number)
                rows.append(number)
        except (ValueError, csv.Error) as error:
            raise FormatError.at(path, number, str(error)) from None

    if layout is None:
        raise FormatError(
            f"{os.fspath(path)} has no header line with the columns k, f, x1..xn and g1..gn"
        )
    if not rows:
        raise FormatError.at(path, len(lines), "the file ends with no row after its header")
    f, x, g = (numerals.pop(name).printed((len(rows), -1)[: 1 + (name != "f")]) for name in "fxg")
    details = {name: column.printed((len(rows),)) for name, column in numerals.items()}
    return History(f, x, g, details, os.fspath(path), rows, open_ended=rows[-1] == len(lines))


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [cell.strip("\"'") for cell in _RUN_TOGETHER.sub(" ", line).split()]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip().strip("'") for cell in cells]


def _header(line: str) -> Layout | None:
    """Return the layout, if this line is the header."""
    line = line.lstrip("#!%/* ")
    if not re.search(r"\bk\b", line):
        return None
    for delimiter in (";", ",", "|", "\t", None):
        if delimiter == "\t" and "\t\t" in line.strip():  # These tabs only align.
            continue
        names = _split(re.sub(r"([(\[]) +", r"\1", line), delimiter)
        indexed = [(_INDEXED.fullmatch(name), i) for i, name in enumerate(names)]
        if "k" in names and "f" in names and any(match for match, _ in indexed):
            break
    else:
        return None

    known = [name for name in names if name in ("k", "f", *_DETAIL_NAMES)]
    if len(set(known)) < len(known):
        raise ValueError(f"the header has {max(set(known), key=known.count)} more than once")
    x, g = (sorted((int(m[2]), i) for m, i in indexed if m and m[1] == letter) for letter in "xg")
    numbers = [index for index, _ in x]
    in_order = numbers in (list(range(1, len(x) + 1)), list(range(len(x))))
    if not (x and in_order and numbers == [index for index, _ in g]):
        raise ValueError(
            f"the header must have x1..xn and g1..gn, each once; it has {len(x)} x and {len(g)} g"
        )
    columns = {"f": [names.index("f")], "x": [i for _, i in x], "g": [i for _, i in g]}
    columns |= {_DETAIL_NAMES[name]: [names.index(name)] for name in known if name in _DETAIL_NAMES}
    return Layout(delimiter, names, names.index("k"), columns)


def _row(line: str, layout: Layout, expected: int) -> list[str] | None:
    """Return a row's cells, or None for a line that is no row."""
    if line.lstrip(' \t"').startswith(("#", "!", "%", "//")):
        return None
    line = re.split(r"\s[#!]", line, maxsplit=1)[0]
    cells, width = _split(line, layout.delimiter), len(layout.names)
    if len(cells) <= layout.k or not _ROW_NUMBER.fullmatch(cells[layout.k]):
        if len(cells) == 1 and len(re.findall(r"\d[\s,;]+[+-]?\.?\d", line)) > 2:
            raise ValueError("this row is not delimited as the header is")
        return None
    k = float(cells[layout.k].replace(",", ".").replace("d", "e"))
    if k != expected:
        raise ValueError(f"expected k = {expected}, but found {k:g}; write one run, from k = 0")
    if any(cells[width:]):
        hint = " If commas are decimal too, delimit with semicolons." * (layout.delimiter == ",")
        raise ValueError(f"the row has {len(cells)} values, but the header {width} names.{hint}")
    if len(cells) <= max(max(layout.columns[name]) for name in "fxg") or (
        layout.delimiter is None and len(cells) < width
    ):
        raise ValueError(f"the row has {len(cells)} of its {width} values; is the file cut short?")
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
                hint = "; widen the format" if set(text) == {"*"} else ""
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
