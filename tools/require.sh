#!/bin/sh
# Make sure that system tools are present: install them if we may, else say how.
# Usage: require.sh TOOL... A tool is a command, or python for its venv module and headers.
# A command that the list below lacks must have a Debian package of the same name.
set -eu

present() {
    if [ "$1" = python ]; then
        "${PYTHON:-python3}" -c 'import ensurepip, os, sysconfig
assert os.path.exists(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null
    else
        command -v "$1" >/dev/null
    fi
}

debian= fedora= brew= conda=
for tool in "$@"; do
    present "$tool" && continue
    case $tool in
    cc) set -- "gcc libc6-dev" gcc gcc c-compiler ;;
    gfortran) set -- gfortran gcc-gfortran gcc fortran-compiler ;;
    python) set -- "python3-venv python3-dev" python3-devel python python ;;
    qemu-*) set -- qemu-user "" "" "" ;;
    wine) set -- "wine wine64" "" "" "" ;;
    x86_64-w64-mingw32-gfortran) set -- gfortran-mingw-w64-x86-64-win32 "" "" "" ;;
    *-linux-gnu-gfortran)
        target=${tool%-gfortran}
        set -- "gfortran-$target libc6-dev-$(echo "${target%%-*}" | sed s/aarch64/arm64/)-cross" "" "" ""
        ;;
    *) set -- "$tool" "" "" "" ;;
    esac
    debian="$debian $1" fedora="$fedora${2:+ $2}" brew="$brew${3:+ $3}" conda="$conda${4:+ $4}"
done
[ -n "$debian" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo="sudo -n"
if $sudo true 2>/dev/null; then
    if command -v apt-get >/dev/null; then
        echo "Installing$debian" >&2
        $sudo apt-get update -qq >&2 || true
        $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
            -o DPkg::Lock::Timeout=300 $debian >/dev/null && exit 0
    elif [ -n "$fedora" ] && command -v dnf >/dev/null; then
        $sudo dnf install -q -y $fedora >&2 && exit 0
    fi
fi

{
    echo "Missing:$debian. Install it with the command for your system, and run make again."
    echo "  Debian, Ubuntu: sudo apt-get install$debian"
    if [ -n "$fedora" ]; then
        echo "  Fedora:         sudo dnf install$fedora"
        echo "  macOS:          brew install$brew"
        echo "  conda:          conda install -c conda-forge$conda"
    fi
} >&2
exit 1
