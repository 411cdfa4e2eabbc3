#!/bin/sh
# rust-hardening.sh CARGO_RUSTC...
#
# Prints the flag that gives Rust code the protection that C code has, if rustc accepts it. The
# arguments are a command that runs rustc, and passes further arguments to it.

. "${0%/*}/common.sh"

macros=$(run_cc -dM -E -xc /dev/null)

# Prints the value of a predefined macro, or 0.
value() {
	found=$(printf '%s\n' "$macros" | sed -n "s/^#define $1 //p")
	echo "${found:-0}"
}

branches=
[ "$(value __ARM_FEATURE_BTI_DEFAULT)" = 0 ] || branches=,bti
[ "$(value __ARM_FEATURE_PAC_DEFAULT)" = 0 ] || branches=$branches,pac-ret

# Older compilers have BTI and PAC, but not GCS.
if [ "$(value __ARM_FEATURE_GCS_DEFAULT)" != 0 ]; then
	if rejects "-Zbranch-protection=gcs" env "$@"; then
		echo "make: rustc rejects -Zbranch-protection=gcs, so the libraries are not marked for GCS" >&2
	else
		branches=$branches,gcs
	fi
fi

case $(value __CET__) in
1) flag=-Zcf-protection=branch ;;
2) flag=-Zcf-protection=return ;;
3) flag=-Zcf-protection=full ;;
*) flag=${branches:+-Zbranch-protection=${branches#,}} ;;
esac
[ -n "$flag" ] || exit 0

if rejects "$flag" env "$@"; then
	echo "make: rustc rejects $flag, so the libraries are not marked for CET or BTI" >&2
else
	echo "$flag"
fi
