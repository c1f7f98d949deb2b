"""Results kept on disk, so that a benchmark can run popt alone after its first run."""

import argparse
import os
import pickle
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple, TypeVar

from counting import Run

DEFAULT_FOLDER = Path(__file__).resolve().parent.parent / "build/benchmarks"
OURS = "popt.minimize"
Value = TypeVar("Value")


def plain(run: Run) -> Run:
    """Return a run without the solver's own type of result, which is large and may change."""
    result = run.result and SimpleNamespace(fun=float(run.result.fun), success=run.success)
    return run._replace(result=result)


def write(path: Path, value: object) -> None:
    """Pickle a value, whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    draft.write_bytes(pickle.dumps(value))
    draft.replace(path)


class Store(NamedTuple):
    """A folder of results. It does not notice that a problem has changed: delete it then.

    popt's own results are made afresh each time. They are kept only under the label
    ``save_as``, and those kept under the labels in ``beside`` are shown with them.
    """

    folder: Path = DEFAULT_FOLDER
    save_as: str | None = None
    beside: Sequence[str] = ()

    def peers(self, job: str, make: Callable[[], Value]) -> Value:
        """Return what does not depend on popt, making it only the first time."""
        path = self.folder / f"scipy-{version('scipy')}" / f"{job}.pickle"
        if not path.exists():
            write(path, make())
        return pickle.loads(path.read_bytes())

    def ours(self, job: str, make: Callable[[], Value]) -> dict[str, Value]:
        """Return popt's result of today and those asked for beside it, by their labels."""
        results = {}
        for label in self.beside:
            path = self.folder / label / f"{job}.pickle"
            if not path.exists():
                raise FileNotFoundError(f"No run with --save-as {label} has made {path}.")
            results[label] = pickle.loads(path.read_bytes())
        today = make()
        if self.save_as:
            write(self.folder / self.save_as / f"{job}.pickle", today)
        return {OURS: today, **results}


def parse(parser: argparse.ArgumentParser) -> tuple[argparse.Namespace, Store]:
    """Read the command line, with the flags that describe a store."""
    parser.add_argument(
        "--cache", type=Path, default=DEFAULT_FOLDER, help="the folder for the peers' results"
    )
    parser.add_argument("--save-as", metavar="LABEL", help="keep popt's results too")
    parser.add_argument(
        "--beside", metavar="LABEL", action="append", default=[], help="show kept results of popt"
    )
    flags = parser.parse_args()
    return flags, Store(flags.cache, flags.save_as, flags.beside)
