#!/bin/sh
# Install the last commit with no compiler on the PATH, from a git URL and from the sdist.
# Each install must print the same Table 2 as the popt on the PATH, which has the core.
set -eu
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

popt --version | grep 'engine: Fortran core'
popt table 2 >expected

python -m venv venv
mkdir tools
for tool in git sh uname; do ln -s "$(command -v $tool)" tools; done
bare() { env -u CC -u FC PATH="$scratch/venv/bin:$scratch/tools" "$@"; }
quietly() { bare "$@" >log 2>&1 || { cat log; exit 1; }; }

quietly pip install build
quietly python -m build --sdist --outdir . "$root"
for source in "git+file://$root" ./*.tar.gz; do
    quietly pip install "$source"
    bare popt --version | grep 'engine: pure-Python reference'
    bare popt table 2 2>warning | cmp - expected
    grep -q 'without its Fortran core' warning
    echo "ok: the same table from $source"
    quietly pip uninstall --yes spona-popt
done
