"""Check the places and codes in fortran/*.inc, and write popt/_fortran/places.py from them.

Run it from any folder after changing an included file. It also lists the free places.
"""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
TARGET = ROOT / "popt/_fortran/places.py"
# The published lengths of the arrays, and the most columns that VEC may have.
LENGTHS = {"IW": 100, "R": 240, "IOPT": 20, "ROPT": 10, "VEC": 20}
CLASSES = {
    "IW": ("Integer", "Places in IW."),
    "R": ("Real", "Places in R, the scalars that end W."),
    "IOPT": ("IntegerOption", "Places in IOPT."),
    "ROPT": ("RealOption", "Places in ROPT."),
    "VEC": ("Column", "The modern driver's vectors, which follow the matrix in W."),
    "RESUME": ("Resume", "The values of IW(RESUME), as they are in the Fortran."),
    "AFTER": ("After", "The values of IW(AFTER), as they are in the Fortran."),
}


class Name(NamedTuple):
    """A named constant, and the numbers of its family that it takes."""

    family: str
    name: str
    numbers: range


def names_in(text: str) -> list[Name]:
    """Return the names under the headings of an included file. Each must be explained."""
    names = []
    for group in re.sub(r"\n     \$", " ", text).split("\nC     == ")[1:]:
        family = group.partition(":")[0]
        lengths = dict(re.findall(r"(?m)^C     (\w+)(?:\((\d+)\))? +\S", group))
        for statement in re.findall(r"(?m)^      PARAMETER *\((.*)\)", group):
            for name, _, value in (entry.partition("=") for entry in statement.split(",")):
                if (name := name.strip()) not in lengths:
                    raise ValueError(f"no comment explains {name}")
                first = int(value)
                names.append(Name(family, name, range(first, first + int(lengths[name] or 1))))
    return names


def read(folder: Path = ROOT / "fortran") -> list[Name]:
    """Return every name, or raise ValueError if two share a number or one does not fit."""
    names = [
        name
        for path in sorted(folder.glob("*.inc"))
        for name in names_in(path.read_text(encoding="utf-8"))
    ]
    owners: dict[tuple[str, int], str] = {}
    for family, name, numbers in names:
        for number in numbers:
            if family in LENGTHS and not 1 <= number <= LENGTHS[family]:
                raise ValueError(f"{name} needs {family}({number}), which does not exist")
            if (owner := owners.setdefault((family, number), name)) != name:
                raise ValueError(f"{owner} and {name} share the number {number} in {family}")
    return names


def free_places(names: list[Name], family: str) -> list[int]:
    """Return the places of an array that no name takes."""
    taken = {number for name in names if name.family == family for number in name.numbers}
    return [place for place in range(1, LENGTHS[family] + 1) if place not in taken]


def module(names: list[Name]) -> str:
    """Return the text of places.py."""
    text = (
        '"""The places that fortran/*.inc name and explain, here counted from 0.\n\n'
        'tools/fortran_places.py writes this file. Do not edit it.\n"""\n\n'
        "from enum import IntEnum\n"
    )
    for family, (title, description) in CLASSES.items():
        text += f'\n\nclass {title}(IntEnum):\n    """{description}"""\n\n'
        members = sorted((n.numbers[0], n.name) for n in names if n.family == family)
        for number, name in members:
            text += f"    {name} = {number - 1 if family in LENGTHS else number}\n"
    return text


def main() -> None:
    """Write places.py, and list the free places."""
    try:
        names = read()
    except ValueError as error:
        sys.exit(f"fortran/*.inc: {error}")
    TARGET.write_text(module(names), encoding="utf-8", newline="\n")
    for family in LENGTHS:
        print(f"Free in {family}:", *free_places(names, family) or ["none"])


if __name__ == "__main__":
    main()
