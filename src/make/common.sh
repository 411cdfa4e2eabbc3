# shellcheck shell=sh
# What the scripts here share. make passes the tools in variables, and each may have arguments.

set -eu
export LC_ALL=C

fail() {
	printf 'make: %s\n' "$*" >&2
	exit 1
}

run_ar() {
	eval "$AR" '"$@"' || fail "the command in AR failed; check AR"
}

run_nm() {
	eval "$NM" '"$@"' || fail "the command in NM failed; check NM"
}

run_objcopy() {
	eval "$OBJCOPY" '"$@"' || fail "the command in OBJCOPY failed; check OBJCOPY"
}

# Runs CC, with the flags that make gives it for this script.
run_cc() {
	eval "$RAWSTAT_CC" '"$@"'
}

# Succeeds if the command after $1 rejects the option $1. The command must then fail with the option
# both before and after it has worked without it, so a failure for another reason ends the build.
rejects() {
	rejected=$1
	shift
	"$@" "$rejected" >/dev/null 2>&1 && return 1
	"$@" >/dev/null || fail "the compiler fails with or without $rejected"
	! "$@" "$rejected" >/dev/null 2>&1
}

# Sets $work to a new directory beside the file $1, which is removed when the script ends.
make_work_directory() {
	work=$1.d
	rm -rf "$work"
	mkdir "$work"
	trap 'rm -rf "$work"' EXIT
}
