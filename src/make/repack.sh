#!/bin/sh
# repack.sh OUTPUT STATICLIB OBJECT...
#
# Makes one archive from rawstat's own members of Cargo's STATICLIB, and from the C objects. Its
# symbols have their final names.

. "${0%/*}/common.sh"
output=$1
staticlib=$2
shift 2
make_work_directory "$output"

# Prints the word size, byte order and processor of an ELF file.
machine() {
	od -An -tx1 -j4 -N2 "$1"
	od -An -tx1 -j18 -N2 "$1"
}

run_ar t "$staticlib" >"$work/members"
grep '^rawstat' "$work/members" >"$work/ours" || fail "Cargo's archive has no objects; check AR"
count=0
while read -r member; do
	run_ar p "$staticlib" "$member" >"$work/object"
	if [ "$(machine "$work/object")" != "$(machine "$1")" ]; then
		fail "CC and Cargo compile for different machines;" \
			"set CC and CARGO_BUILD_TARGET for the same one"
	fi

	# A member is named after its function, which a link map then shows.
	run_nm -gP --defined-only "$work/object" >"$work/defined"
	name=$(sed -n '/_private_/d; s/ .*//; s/^rawstat_posix_//p; /^rawstat_/p' "$work/defined")
	name=$(printf '%s\n' "$name" | head -n 1)
	count=$((count + 1))

	# Both archives can have a hidden definition, so it is weak. References to it stay strong, or
	# the linker would not take its member.
	sed -n '/^rawstat_/d; s/ .*//p' "$work/defined" >"$work/hidden"
	if [ -s "$work/hidden" ]; then
		run_objcopy --weaken-symbols="$work/hidden" "$work/object"
	fi
	mv "$work/object" "$work/${name:-private_$count}.o"
done <"$work/ours"

rm -f "$output"
run_ar crsD "$output" "$work"/*.o "$@"

# The POSIX functions lose their prefix, and the functions that the compiler calls get one.
run_nm -gP "$output" >"$work/symbols"
sed -En '
	s/ .*//
	s/^rawstat_posix_(.*)/& \1/p
	s/^(mem(cpy|move|set|cmp)|bcmp|strlen|__aeabi_(mem.*|lls[lr]))$/& rawstat_private_&/p
' "$work/symbols" | sort -u >"$work/names"

# ARM's unwind tables name two functions that only a program that unwinds needs.
run_objcopy -D --redefine-syms="$work/names" \
	-W __aeabi_unwind_cpp_pr0 -W __aeabi_unwind_cpp_pr1 "$output"
