#!/bin/bash
# Runs mypy on the source. Relative imports need a package name, and the checkout's folder can have any name,
# so mypy sees the checkout through a link called `smernik`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
view=$(mktemp -d)
trap 'rm -r "$view"' EXIT
ln -s "$root" "$view/smernik"
cd "$view"

mypy=("$root/.venv/bin/python" -m mypy --config-file "$root/pyproject.toml"
  --python-executable "$root/.venv/typing/bin/python")
status=0
"${mypy[@]}" --cache-dir "$root/.mypy_cache/plugin" smernik \
  --exclude '^smernik/(tests|scripts|benchmarks|build|dist)/' || status=1
# These are programs that import their neighbours by plain name.
MYPYPATH=$root/scripts:$root/benchmarks "${mypy[@]}" --cache-dir "$root/.mypy_cache/tools" --explicit-package-bases \
  "$root"/scripts/*.py "$root"/scripts/*/*.py "$root"/benchmarks/*.py "$root"/benchmarks/*/*.py || status=1
exit $status
