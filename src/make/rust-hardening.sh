#!/bin/sh
# rust-hardening.sh CARGO_RUSTC...
#
# Prints the flags that give Rust code the protection that C code has, if rustc accepts them. The
# arguments are a command that compiles the library, and passes further arguments to rustc.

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

case $(value __CET__) in
1) flag=-Zcf-protection=branch ;;
2) flag=-Zcf-protection=return ;;
3) flag=-Zcf-protection=full ;;
*) flag=${branches:+-Zbranch-protection=${branches#,}} ;;
esac
[ -n "$flag" ] || exit 0

# A newer rustc wants `core` to have the same flag. No code from `core` gets into the libraries.
name=${flag#-Z}
exemption=-Cunsafe-allow-abi-mismatch=${name%=*}

if env "$@" "$flag" >/dev/null 2>&1; then
	echo "$flag"
elif env "$@" "$flag" "$exemption" >/dev/null 2>&1; then
	echo "$flag $exemption"
else
	echo "make: rustc rejects $flag, so the libraries are not marked for CET or BTI" >&2
fi
