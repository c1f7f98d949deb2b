"""Which popt this is, for the files that it writes."""

from __future__ import annotations

import platform
from typing import Final

import numpy as np

from .engine import Engine

VERSION: Final = "0.3.0"


def describe(engine: Engine) -> dict[str, str]:
    """Return the versions that a bug report would need."""
    return {
        "popt": VERSION,
        "python": platform.python_version(),
        "numpy": np.__version__,
        "platform": f"{platform.system()} {platform.machine()}",
        **engine.describe(),
    }
