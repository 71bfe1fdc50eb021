#!/bin/bash
# Installs what is missing on Debian 12 or 13, and nothing else.
#   setup.sh run    QGIS: enough for the demo and the benchmarks
#   setup.sh        also the tests' oracles, and the development tools in .venv
set -euo pipefail
cd "$(dirname "$0")/.."

# The python3 on PATH may be another build, which cannot import the system's QGIS.
python=/usr/bin/python3
level=${1:-develop}
# Without OpenBLAS, Debian's numpy gets the reference BLAS, and large networks take several times as long.
packages=(make qgis python3-qgis qgis-providers python3-numpy libopenblas0-pthread fonts-dejavu-core)
case $level in
  run) ;;
  develop) packages+=(git python3-venv python3-scipy python3-pyproj python3-geographiclib python3-mpmath poppler-utils) ;;
  *) echo "Usage: $0 [run|develop]" >&2; exit 2 ;;
esac

if ! command -v dpkg-query >/dev/null; then
  echo "This script needs Debian's package manager. Install the equivalents of: ${packages[*]}" >&2
  exit 1
fi

missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done

if ((${#missing[@]})); then
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Run as root: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}"
  "${apt[@]}" update || echo "Some package lists could not be updated; trying with those at hand." >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
fi

[[ $level == develop ]] || exit 0

if ! .venv/bin/python -c 'import pip, qgis' 2>/dev/null; then
  "$python" -m venv --clear --system-site-packages .venv
fi
# pyproj looks for PROJ's database under the prefix of the Python that runs it.
mkdir -p .venv/share
ln -sfn /usr/share/proj .venv/share/proj
if ! cmp -s scripts/requirements.txt .venv/requirements.txt; then
  echo "Installing the development tools into .venv"
  .venv/bin/python -m pip install --quiet --disable-pip-version-check -r scripts/requirements.txt
  cp scripts/requirements.txt .venv/requirements.txt
fi

# mypy's verdict depends on numpy's type hints, and those of Debian 13's numpy 2.2 reject sound code. So it reads
# one release everywhere, Debian 12's. That copy is never run, so it need not suit this Python.
if ! compgen -G '.venv/typing/lib/*/site-packages/numpy-1.24.2.dist-info' >/dev/null; then
  "$python" -m venv --clear --without-pip .venv/typing
  .venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile --only-binary :all: \
    --python-version 3.11 --target .venv/typing/lib/python3*/site-packages numpy==1.24.2
fi
