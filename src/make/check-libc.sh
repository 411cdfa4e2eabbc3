#!/bin/sh
# check-libc.sh HEADER
#
# Checks that the POSIX archive fills the structs of CC's libc. HEADER is rawstat_posix.h, which
# does not compile if it fills others.

. "${0%/*}/common.sh"

for macros in '' -D_GNU_SOURCE '-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64'; do
	# shellcheck disable=SC2086 # Each word is an option.
	run_cc $macros -fsyntax-only -xc "$1" ||
		fail "the POSIX archive does not suit this C library; POSIX=no builds the rest"
done
