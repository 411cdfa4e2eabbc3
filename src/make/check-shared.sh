#!/bin/sh
# check-shared.sh LIBRARY FUNCTION...
#
# Checks that a shared library exports the functions.

. "${0%/*}/common.sh"
exported=$(run_nm -gPD --defined-only "$1")
shift

for function; do
	printf '%s\n' "$exported" | grep -q "^${function}[ @]" ||
		fail "the shared library lacks $function; check LDFLAGS, or set SHARED=no"
done
