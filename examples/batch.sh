#!/bin/sh
# Computes every field book in a folder. Each gives a GeoPackage, a protocol and a log; a bad one stops no other.
# Ends with 1 if a book or a row failed.
set -u
if [ $# -lt 3 ] || [ ! -d "$1" ] || [ ! -f "$2" ]; then
  echo "Usage: sh $0 FOLDER_OF_BOOKS COORDINATE_LIST NEW_FOLDER [PARAMETER=value ...]" >&2
  exit 2
fi
books=$1 known=$2 results=$3
shift 3

# On Debian 12 the qgis_process wrapper is broken, and the program itself is qgis_process.bin.
program=$(command -v qgis_process.bin || command -v qgis_process) || { echo "qgis_process is not on PATH" >&2; exit 2; }
# QGIS takes its Python library from the first python3 on PATH, which must not be a virtual environment's.
PATH=$(dirname "$program"):$PATH
export QT_QPA_PLATFORM=offscreen

# A new folder, so that an earlier run's points cannot pass for those of a book that fails now.
mkdir -- "$results" || exit 2
results=$(CDPATH='' cd -- "$results" && pwd)

status=0 count=0
for book in "$books"/*; do
  [ -f "$book" ] && ! [ "$book" -ef "$known" ] || continue
  count=$((count + 1))
  name=${book##*/}
  out=$results/$name
  if "$program" run smernik:compute_survey -- "FIELD_BOOK=$book" "COORDINATES=$known" \
    "OUTPUT=$out.gpkg" "REPORT=$out.html" "$@" >"$out.log" 2>&1; then
    solved=$(sed -n 's/^SOLVED:[[:space:]]*//p' "$out.log")
    failed=$(sed -n 's/^FAILED:[[:space:]]*//p' "$out.log")
    printf '%s: %s rows solved, %s failed\n' "$name" "$solved" "$failed"
    [ "$failed" = 0 ] || status=1
  else
    printf '%s: not computed, see %s\n' "$name" "$out.log"
    status=1
  fi
done
[ "$count" -gt 0 ] || { printf 'No field book in %s\n' "$books" >&2; exit 2; }
exit "$status"
