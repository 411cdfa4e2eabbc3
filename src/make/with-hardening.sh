#!/bin/sh
# with-hardening.sh OUTPUT FLAG CARGO_RUSTC...
#
# Compiles the library with FLAG, which may be empty, and writes Cargo's standard output to OUTPUT.
#
# A newer rustc wants `core` to have the same flag, and names the option that waives this. An older
# one rejects that option. It is safe here, because no code from `core` gets into the libraries.

. "${0%/*}/common.sh"
output=$1
flag=$2
shift 2
make_work_directory "$output"

name=${flag#-Z}
waiver=-Cunsafe-allow-abi-mismatch=${name%=*}

status=0
env "$@" ${flag:+"$flag"} >"$output" 2>"$work/messages" || status=$?
if [ "$status" != 0 ] && [ -n "$flag" ] && grep -qF -e "$waiver" "$work/messages"; then
	env "$@" "$flag" "$waiver" >"$output"
else
	cat "$work/messages" >&2
	exit "$status"
fi
