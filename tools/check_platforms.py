"""Build the core for other platforms, run it under an emulator, and compare its bits with ours.

Usage: check_platforms.py [NAME...], with names from PLATFORMS. The default is all of them.
It installs Debian's cross compilers, qemu-user and Wine as it needs them.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
# The flags of meson.build.
SAME_BITS = ("-O3", "-ffp-contract=off")


class Platform(NamedTuple):
    """How to build and run for a platform, and whether the bits must be ours."""

    compiler: str
    emulator: tuple[str, ...]
    flags: tuple[str, ...] = SAME_BITS
    same_bits: bool = True


PLATFORMS = {
    "aarch64": Platform("aarch64-linux-gnu-gfortran", ("qemu-aarch64",)),
    # The control. A plain -O2 fuses multiplications with additions, and the runs must show it.
    "aarch64-fused": Platform("aarch64-linux-gnu-gfortran", ("qemu-aarch64",), ("-O2",), False),
    "s390x": Platform("s390x-linux-gnu-gfortran", ("qemu-s390x",)),
    "windows": Platform("x86_64-w64-mingw32-gfortran", ("wine",)),
}


def call(*command: str | Path, cwd: str | None = None) -> None:
    """Run a command, which explains its own failure."""
    if subprocess.run(command, cwd=cwd).returncode:
        sys.exit(f"{command[0]} failed")


def runs(platform: Platform) -> list[str]:
    """Return the lines that tools/platform_runs.f90 prints on a platform."""
    call("sh", ROOT / "tools/require.sh", platform.compiler, *platform.emulator)
    sources = [*sorted(ROOT.glob("fortran/*.f")), ROOT / "tools/platform_runs.f90"]
    with tempfile.TemporaryDirectory() as scratch:
        static = ["-static"] if platform.emulator else []
        call(platform.compiler, *platform.flags, *static, *sources, "-o", "runs.exe", cwd=scratch)
        # The C that does not need Python's headers must compile there too.
        call(platform.compiler, "-Wall", "-Werror", "-c", ROOT / "fortran/native.c", cwd=scratch)
        # Wine gets a home of its own, and is kept from fetching Mono and Gecko.
        wine = {"WINEPREFIX": f"{scratch}/wine", "WINEDLLOVERRIDES": "mscoree,mshtml="}
        environment = {**os.environ, **wine, "WINEDEBUG": "-all"}
        done = subprocess.run(
            [*platform.emulator, f"{scratch}/runs.exe"], env=environment, capture_output=True
        )
        if "wine" in platform.emulator:
            subprocess.run(["wineserver", "--wait"], env=environment, check=True)
    if done.returncode or not done.stdout:
        sys.exit(f"{platform.compiler}: the runs failed\n{done.stderr.decode(errors='replace')}")
    return done.stdout.decode().splitlines()


def main(names: list[str]) -> None:
    """Compare each platform with this machine, whose bits the tests tie to the reference."""
    if unknown := set(names) - set(PLATFORMS):
        sys.exit(f"{', '.join(unknown)}: the platforms are {', '.join(PLATFORMS)}")
    ours = runs(Platform("gfortran", ()))
    for name in names or PLATFORMS:
        platform = PLATFORMS[name]
        differing = [(a, b) for a, b in zip(ours, runs(platform), strict=True) if a != b]
        print(f"{name:14} {len(ours) - len(differing):3} of {len(ours)} runs have the same bits")
        if differing and platform.same_bits:
            sys.exit("The first that differs, here and there:\n" + "\n".join(differing[0]))
        if not differing and not platform.same_bits:
            sys.exit(f"{name}: the bits should differ")


if __name__ == "__main__":
    main(sys.argv[1:])
