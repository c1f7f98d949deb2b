"""Write all the samples of the installed popt's version, in tests/samples/VERSION.

Run it once for each release. The samples of a release never change, so it replaces none.
"""

import sys
from pathlib import Path

import release_batches
import release_phases
import release_results
import release_samples

import popt


def main() -> None:
    """Write the samples, unless this version has some."""
    folder = Path(__file__).resolve().parent.parent / "tests" / "samples" / popt.__version__
    if folder.exists():
        sys.exit(f"{folder} exists. If that version is not yet released, delete it and try again.")
    release_samples.main(folder)
    release_phases.main(folder / "phases")
    release_batches.main(folder / "batches")
    release_results.main(folder / "results")


if __name__ == "__main__":
    main()
