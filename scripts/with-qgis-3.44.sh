#!/bin/bash
# Runs a command under conda-forge's QGIS 3.44, which the first call installs with the tests' tools (about 3 GB).
#   scripts/with-qgis-3.44.sh python -m pytest
set -euo pipefail
requirements=$(cd "$(dirname "$0")" && pwd)/requirements.txt
prefix=${QGIS_344_PREFIX:-${XDG_CACHE_HOME:-$HOME/.cache}/smernik/qgis-3.44}

if ! command -v micromamba >/dev/null; then
  echo "QGIS 3.44 is installed with micromamba, which is not on PATH." >&2
  exit 1
fi
if ! cmp -s "$requirements" "$prefix/requirements.txt"; then
  echo "Installing QGIS 3.44 into $prefix" >&2
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
    qgis=3.44 scipy pyproj geographiclib mpmath pip >/dev/null
  grep -E '^(pytest|hypothesis|setuptools|ezdxf)' "$requirements" |
    "$prefix/bin/python" -m pip install --quiet --disable-pip-version-check --root-user-action ignore -r /dev/stdin
  cp "$requirements" "$prefix/requirements.txt"
fi
# conda's PROJ would fetch grids from the network, and the results would depend on it.
exec micromamba run --prefix "$prefix" env PROJ_NETWORK=OFF "$@"
