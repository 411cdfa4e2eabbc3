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

# Sets $work to a new directory beside the file $1, which is removed when the script ends.
make_work_directory() {
	work=$1.d
	rm -rf "$work"
	mkdir "$work"
	trap 'rm -rf "$work"' EXIT
}
