"""Build the core in several ways, and replay the golden traces on each.

Usage: check_builds.py [NAME...], with names from BUILDS. The default is all of them.
"""

import glob
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
REPLAY = """
import glob, popt, sys
from popt._fortran.loader import core
assert core().__file__.startswith(sys.argv[2]), core().__file__
traces = [popt.trace.load(path) for path in glob.glob(sys.argv[1] + "/*.jsonl")]
print(sum(popt.trace.replay(trace) == trace for trace in traces), len(traces), core().compiler)
"""


class Build(NamedTuple):
    """Meson's options, and whether the bits must stay the same."""

    options: tuple[str, ...]
    same_bits: bool = True
    compiler: str = "gfortran"


BUILDS = {
    "O0": Build(("-Doptimization=0",)),
    "O3": Build(("-Doptimization=3",)),
    # The check for recursion keeps a static flag, and so takes a second thread for one.
    "bounds": Build(
        ("-Doptimization=1", "-Dfortran_args=-fcheck=all,no-recursion -finit-real=nan")
    ),
    "flang-O0": Build(("-Doptimization=0",), compiler="flang"),
    "flang-O3": Build(("-Doptimization=3",), compiler="flang"),
    # The control: if this passed, the replay would prove nothing.
    "fma": Build(("-Dfortran_args=-mfma -ffp-contract=fast", "-Dother_bits=true"), same_bits=False),
}


def find_compiler(name: str) -> str:
    """Return the compiler's path. Debian puts the version in flang's name."""
    found = shutil.which(name) or max(glob.glob(f"/usr/bin/{name}-new*"), default=None)
    if not found:
        sys.exit(f"{name} is not installed. On Debian: sudo apt-get install flang-19")
    return found


def check(name: str, build: Build, scratch: Path) -> bool:
    """Build one way, and try its baseline module and then its AVX2 module."""
    environment = {**os.environ, "FC": find_compiler(build.compiler), "PYTHONPATH": str(scratch)}

    def run(*command: object) -> str:
        done = subprocess.run(
            list(map(str, command)), env=environment, cwd=scratch, capture_output=True, text=True
        )
        if done.returncode:
            sys.exit(f"{name}: {command[0]} failed\n{done.stdout[-4000:]}{done.stderr[-4000:]}")
        return done.stdout

    run("meson", "setup", "build", ROOT, *build.options)
    run("meson", "compile", "-C", "build")
    shutil.copytree(ROOT / "popt", scratch / "popt")
    passed = True
    for module in sorted((scratch / "build").glob("_core*.so")):
        shutil.copy(module, scratch / "popt")
        report = run(sys.executable, "-c", REPLAY, ROOT / "reference_outputs/traces", scratch)
        equal, total, compiler = report.strip().split(maxsplit=2)
        passed &= int(total) > 0 and (equal == total) == build.same_bits
        print(f"{name:9} {module.name.split('.')[0]:11} {equal:>3} of {total} replay, {compiler}")
    if name == "bounds":
        topics = ("same_bits", "hard_inputs", "fuzz")
        tests = [path for topic in topics for path in ROOT.glob(f"tests/*/test_{topic}.py")]
        print(run(sys.executable, "-m", "pytest", "-q", "-n", "auto", *tests).splitlines()[-1])
    return passed


def main(names: list[str]) -> None:
    """Check each build."""
    cpu = Path("/proc/cpuinfo")
    for name in names or BUILDS:
        if name == "fma" and not (cpu.exists() and " fma " in cpu.read_text("utf-8")):
            print("fma: skipped, since this is no x86-64 processor with fused multiply-add")
            continue
        with tempfile.TemporaryDirectory() as scratch:
            if not check(name, BUILDS[name], Path(scratch)):
                sys.exit(f"{name}: the bits should {'not ' * BUILDS[name].same_bits}differ")


if __name__ == "__main__":
    main(sys.argv[1:])
