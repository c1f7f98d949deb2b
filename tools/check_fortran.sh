#!/bin/sh
# Check that the core is Fortran 77, keeps no state, and links without Python.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Work arrays are passed in disjoint slices, which ftnchek takes for aliases.
ftnchek -quiet -f77 -portability -declare -library -columns=72 -array=none \
    -usage=no-arg-array-alias fortran/*.f examples/rosenbrock.f >"$scratch/report"
if grep -qiE 'warning|error|nonstandard|nonportable' "$scratch/report"; then
    grep -v "^File" "$scratch/report"
    exit 1
fi

if grep -niE '^[ 0-9]{5} .*\b(SAVE|COMMON|STOP|PRINT|READ|WRITE|OPEN)\b|^.{73}' fortran/*.f; then
    echo "The core must have no SAVE, COMMON, STOP or I/O, and no line past column 72." >&2
    exit 1
fi

# The algorithm tests reals for equality on purpose, and Fortran 77 cannot call a function pure.
gfortran -O2 -ffp-contract=off -fimplicit-none -Wall -Wextra -Werror \
    -Wno-compare-reals -Wno-function-elimination \
    fortran/*.f examples/rosenbrock.f -o "$scratch/rosenbrock"
"$scratch/rosenbrock" | tee "$scratch/output"
grep -q 'POPT49 *2 *41 *52' "$scratch/output"
