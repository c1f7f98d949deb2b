"""The header of a port's table: which column holds what."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

from .history import DETAILS

_ALIASES = {
    **dict.fromkeys(("iter", "it", "iteration", "nit", "itn"), "k"),
    **dict.fromkeys(("fval", "fun", "fx", "f(x)", "f_val", "obj", "objective", "value"), "f"),
    **dict.fromkeys(("grad", "gradient", "jac", "df"), "g"),
}
_INDEXED = re.compile(r"(x|g|grad|gradient|jac|df)[ ._(\[]*(\d{1,6})[ )\]]*")
_DETAIL_NAMES = {name.lower(): name for name in DETAILS}
# In aligned columns a minus sign can fill the gap before its number.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*[.,])")
_VECTOR = re.compile(r"\[([^][]*)]")


class Layout(NamedTuple):
    """What a header says: the delimiter (None for spaces), and the column of each name.

    If ``vectors``, x and g have one column each, which holds them in brackets.
    """

    delimiter: str | None
    names: list[str]
    k: int
    columns: dict[str, list[int]]
    vectors: bool = False


def split(line: str, delimiter: str | None) -> list[str]:
    """Return a line's cells."""
    if delimiter is None:
        return [cell.strip("\"'") for cell in _RUN_TOGETHER.sub(" ", line).split()]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip().strip("'") for cell in cells]


def unbracketed(line: str, delimiter: str | None) -> tuple[str, int]:
    """Return a row with each vector's elements as cells, and the length of the first vector."""
    line = re.sub(r"array\((\[[^][]*])\)", r"\1", line)
    line = re.sub(r"[\"'](\[[^][]*])[\"']", r"\1", line)
    vectors = [re.split(r"[\s,;]+", inner.strip()) for inner in _VECTOR.findall(line)]
    pieces = iter(vectors)
    return _VECTOR.sub(lambda _: (delimiter or " ").join(next(pieces)), line), len(
        vectors[0]
    ) if vectors else 0


def widened(layout: Layout, n: int) -> Layout:
    """Return the layout in which x and g have a column for each of n elements."""
    names = [
        spelt for name in layout.names
        for spelt in ([f"{name}{i + 1}" for i in range(n)] if name in ("x", "g") else [name])
    ]  # fmt: skip
    return _layout(layout.delimiter, names)


def header(line: str) -> Layout | None:
    """Return the layout, if this line, in lower case, is the header."""
    line = re.sub(r"([(\[]) +", r"\1", line.lstrip("#!%/* "))
    if not re.search(r"\b(k|it\w*|nit)\b", line):
        return None
    for delimiter in (";", ",", "|", "\t", None):
        if delimiter == "\t" and "\t\t" in line.strip():  # These tabs only align.
            continue
        names = split(line, delimiter)
        for alias, name in _ALIASES.items():
            if alias in names and name not in names:
                names[names.index(alias)] = name
        if "k" in names and "f" in names:
            if any(map(_INDEXED.fullmatch, names)):
                return _layout(delimiter, names)
            if "x" in names and "g" in names:
                return Layout(delimiter, names, names.index("k"), {}, vectors=True)
    return None


def _layout(delimiter: str | None, names: list[str]) -> Layout:
    known = [name for name in names if name in ("k", "f", *_DETAIL_NAMES)]
    if len(set(known)) < len(known):
        raise ValueError(f"the header has {max(set(known), key=known.count)} more than once")
    indexed = [
        (m[1] == "x", int(m[2]), i)
        for i, name in enumerate(names)
        if (m := _INDEXED.fullmatch(name))
    ]
    x, g = (sorted(entry[1:] for entry in indexed if entry[0] == is_x) for is_x in (True, False))
    numbers = [index for index, _ in x]
    in_order = numbers in (list(range(1, len(x) + 1)), list(range(len(x))))
    if not (x and in_order and numbers == [index for index, _ in g]):
        raise ValueError(
            f"the header must have x1..xn and g1..gn, each once; it has {len(x)} x and {len(g)} g"
        )
    columns = {"f": [names.index("f")], "x": [i for _, i in x], "g": [i for _, i in g]}
    columns |= {_DETAIL_NAMES[name]: [names.index(name)] for name in known if name in _DETAIL_NAMES}
    return Layout(delimiter, names, names.index("k"), columns)
