"""Write popt/_base/option_types.py, after a change to the options in popt/_base/options.py.

Editors and type checkers read source and do not run it, so they need the options spelt out as
a TypedDict. Run ``python tools/option_types.py``. It needs no build.
"""

import runpy
import textwrap
from pathlib import Path

BASE = Path(__file__).resolve().parent.parent / "popt/_base"
TARGET = BASE / "option_types.py"
HEADER = '''\
"""Written by tools/option_types.py from options.py. Edit that file, and not this one."""

from typing import Literal, TypedDict


class RunOptions(TypedDict, total=False):
    """The options of a run, as keywords. None leaves one at the preset's value."""

'''


def source() -> str:
    """Return the text of the module."""
    lines = []
    for name, declared in runpy.run_path(str(BASE / "options.py"))["DECLARED"].items():
        choices = ", ".join(f'"{choice}"' for choice in declared.option.choices)
        # Editors offer the choices, and a str variable passes. A limit may be 1e4, or inf.
        kind = {bool: "bool", str: f"Literal[{choices}] | str"}.get(declared.kind, "float")
        text = textwrap.wrap(f'"""{declared.explained()}"""', 92, break_on_hyphens=False)
        lines += [f"{name}: {kind} | None", *text]
    return HEADER + "".join(f"    {line}\n" for line in lines)


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8", newline="\n")
