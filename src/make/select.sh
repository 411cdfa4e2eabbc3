#!/bin/sh
# select.sh OUTPUT ARCHIVE FUNCTION...
#
# Copies those members of ARCHIVE that define the functions, and the members that these need.

. "${0%/*}/common.sh"
output=$1
archive=$2
shift 2

symbols=$(run_nm -gPA "$archive")
# In a pipeline, a failure of AR would go unnoticed.
members=$(run_ar t "$archive")
members=$(printf '%s\n' "$members" | tr '\n' ' ')
unused=$(printf '%s\n' "$symbols" |
	awk -v functions="$*" -v members="$members" -f "${0%/*}/unused.awk")
cp "$archive" "$output"
# shellcheck disable=SC2086 # Each word is a member.
run_ar dsD "$output" $unused
