#!/usr/bin/env bash
# A compiler launcher. It takes the library's objects from the build under test, so that a project
# which fetches Tertium is tested without compiling all of it again.
set -euo pipefail

previous=
for argument in "$@"; do
  if [[ $previous == -o && $argument == *CMakeFiles/tertium_source_* ]]; then
    exec cp -- "$TERTIUM_BUILD_DIR/CMakeFiles/${argument##*CMakeFiles/}" "$argument"
  fi
  previous=$argument
done
exec "$@"
