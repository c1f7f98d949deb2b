#!/bin/sh
# Validate the workflow and cibuildwheel's settings, which needs Python 3.11 or later first in
# the list. For each Python given, build a wheel from the sdist, repair it, and run it in a clean
# environment with the oldest NumPy that has wheels there. Then install from git.
set -eu
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
quiet="--quiet --disable-pip-version-check"

check() {
    "$1/bin/popt" table 2 --csv | grep -qx '9,m5,17,25,minimum,17,25,minimum,exact'
    "$1/bin/python" "$root/tools/check_install.py"
}

"$1" -m venv tools
tools/bin/pip install $quiet build auditwheel patchelf check-jsonschema cibuildwheel
PATH=$scratch/tools/bin:$PATH
check-jsonschema --builtin-schema vendor.github-workflows "$root/.github/workflows/wheels.yml"
for platform in linux macos windows; do
    (cd "$root" && cibuildwheel --platform $platform --print-build-identifiers) >identifiers
    echo "ok: cibuildwheel would build $(wc -l <identifiers) wheels for $platform"
done
python -m build --sdist --outdir . "$root" >log 2>&1 || { cat log; exit 1; }

for python in "$@"; do
    rm -rf clean raw repaired
    "$python" -m venv clean
    clean/bin/pip wheel $quiet --no-deps --wheel-dir raw \
        --config-settings=setup-args=-Dcore=enabled ./*.tar.gz
    auditwheel repair --wheel-dir repaired raw/*.whl >log 2>&1 || { cat log; exit 1; }
    ls repaired
    oldest=$(clean/bin/python -c 'import sys
print({10: "1.23.0", 11: "1.23.2", 12: "1.26.0", 13: "2.1.0"}.get(sys.version_info[1], "2.*"))')
    clean/bin/pip install $quiet repaired/*.whl "numpy==$oldest"
    check clean
done

"$1" -m venv fresh
fresh/bin/pip install $quiet "git+file://$root"
check fresh
