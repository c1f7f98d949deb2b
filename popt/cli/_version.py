"""``popt --version``."""

from __future__ import annotations

import argparse
from typing import Any

from .._base.build import VERSION
from .._solvers.engines import engine_name


class Version(argparse.Action):
    """Prints the version and the engine. The core is loaded only when this is asked for."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        print(f"popt {VERSION}")
        try:
            print(f"engine: {engine_name()}")
        except ImportError as error:
            parser.exit(2, f"popt: {error}\n")
        parser.exit()
