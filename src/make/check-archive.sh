#!/bin/sh
# check-archive.sh ARCHIVE FUNCTION...
#
# Checks that ARCHIVE defines the functions, has them in separate members, and needs no library.

. "${0%/*}/common.sh"
archive=$1
shift
make_work_directory "$archive"

run_nm -gPA --defined-only "$archive" >"$work/defined"
run_ar t "$archive" >"$work/members"
for function; do
	grep -q " $function [TD] " "$work/defined" ||
		fail "the archive lacks $function; check OBJCOPY, AR and NM"
	case $function in
	rawstat_layout_* | *xstat*) ;; # These share members.
	*)
		grep -qx "$function.o" "$work/members" ||
			fail "$function has no member of its own;" \
				"remove -Ccodegen-units from Cargo's target.*.rustflags"
		;;
	esac
done

# The program is never run, so any function can stand in for its entry point and for errno.
run_cc -static -nostdlib "-Wl,-e,$1,--defsym=__errno_location=$1,--defsym=__errno=$1" \
	-Wl,--no-gc-sections,--whole-archive "$archive" -Wl,--no-whole-archive -o "$work/program" ||
	fail "the archive does not link by itself; check LDFLAGS and RUSTFLAGS, and remove" \
		"-Copt-level, -Coverflow-checks and -Cdebug-assertions from Cargo's target.*.rustflags"
