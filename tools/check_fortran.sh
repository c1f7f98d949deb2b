#!/bin/sh
# Check the core's dialect, that it keeps no state, and that it links without Python.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# All but the modern driver is Fortran 77, with INCLUDE and IMPLICIT NONE from MIL-STD-1753.
# Work arrays are passed in disjoint slices, which ftnchek takes for aliases.
check() {
    ftnchek -quiet -portability -declare -library -columns=72 -array=none -include=fortran \
        -usage=no-arg-array-alias "$@" >"$scratch/report"
    if grep -qiwE 'warnings?|errors?|nonstandard|nonportable' "$scratch/report"; then
        grep -v "^File" "$scratch/report"
        exit 1
    fi
}
# shellcheck disable=SC2046
check -f77=all,no-implicit-none,no-include -usage=no-ext-undefined \
    $(find fortran -name '*.f' ! -name 'modern_*') examples/rosenbrock.f
# The modern driver may also have long names, DO WHILE and END DO. ftnchek takes a loop's
# index for modified if a routine only passes it on.
check -f77=all,no-implicit-none,no-include,no-long-name,no-name-underscore,no-do-enddo \
    -usage=no-do-index-modified fortran/*.f

if grep -niE '^[ 0-9]{5} .*\b(SAVE|COMMON|STOP|PRINT|READ|WRITE|OPEN)\b|^.{73}' \
    fortran/*.f fortran/*.inc; then
    echo "The core must have no SAVE, COMMON, STOP or I/O, and no line past column 72." >&2
    exit 1
fi

# The algorithm tests reals for equality on purpose, Fortran 77 cannot call a function pure,
# and no routine uses every name that it includes.
gfortran -O2 -ffp-contract=off -fimplicit-none -Wall -Wextra -Werror \
    -Wno-compare-reals -Wno-function-elimination -Wno-unused-parameter \
    fortran/*.f examples/rosenbrock.f -o "$scratch/rosenbrock"
"$scratch/rosenbrock" | tee "$scratch/output"
grep -q 'POPT49 *2 *41 *52' "$scratch/output"
