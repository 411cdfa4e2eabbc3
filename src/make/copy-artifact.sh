#!/bin/sh
# copy-artifact.sh FILE
#
# FILE holds Cargo's JSON messages. This replaces it with the archive or the program that they name,
# whose place depends on Cargo's configuration.

. "${0%/*}/common.sh"

quoted=$(sed -En 's/.*"filenames":\["(([^"\\]|\\.)*\/(rawstat|librawstat\.a))".*/\1/p' "$1")
artifact=$(printf '%s\n' "$quoted" | sed 's/\\\(.\)/\1/g')
[ -f "$artifact" ] || fail "Cargo named no file that it built; check CARGO and CARGOFLAGS"
rm "$1"
cp "$artifact" "$1"
