#!/bin/sh
# c-hardening.sh
#
# Prints the option that turns on CET or BTI, where that is the default. It goes before CFLAGS,
# which can override it. i386 has no default, because an i586 lacks CET's instruction.

. "${0%/*}/common.sh"

macros=$(run_cc -dM -E -xc /dev/null) || fail "the C compiler does not run; check CC and CFLAGS"
case $macros in
*"#define __x86_64__ "*) option=-fcf-protection=full ;;
*"#define __aarch64__ "*) option=-mbranch-protection=standard ;;
*) exit 0 ;;
esac

if rejects "$option" run_cc -dM -E -xc /dev/null; then
	echo "make: CC rejects $option, so the libraries are not marked for CET or BTI" >&2
else
	echo "$option"
fi
