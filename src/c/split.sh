# Splits a Rust staticlib into C archives with one member for each function. Left whole, it would
# export memcpy and a panic handler, and using one function would link all of them.
#
# Usage, from the Makefile: sh split.sh LIBRARY PATTERN DIR CFG
#
# It adds the functions whose names start with PATTERN to the archives in DIR. DIR/objects has
# support.o. CFG is the output of `rustc --print=cfg`. CC, CFLAGS, AR, NM and OBJCOPY must be set.

set -euf
export LC_ALL=C
library=$1 pattern=$2 dir=$3 cfg=$4
log=$dir/objects/log

# Runs a tool, which may hold arguments. Its messages are in the log, and are shown if it fails.
run() {
	tool=$1
	shift
	eval "$tool" '"$@"' 2>"$log" && return
	cat "$log" >&2
	echo "make: $tool failed; set CC to a C compiler for the target, with GNU binutils" >&2
	exit 1
}

# The global symbols of a file that are --defined-only, or --undefined-only and not weak.
symbols() {
	listing=$(run "$NM" -P -g "$1" "$2") || exit
	printf '%s\n' "$listing" | sed -n 's/^\([^ ]*\) [^vw] .*/\1/p'
}

link() {
	run "$CC $CFLAGS" -r -nostdlib -no-pie -fno-lto -fuse-ld=bfd \
		-Wl,--force-group-allocation,--build-id=none "$@" "$dir/objects/support.o" "$library" -o "$object"
}

# member ARCHIVE NAME FUNCTION...: adds an object that exports the functions, with all that they need.
member() {
	archive=$dir/$1 object=$dir/objects/$2.o
	shift 2
	roots=$(printf ' -Wl,-u,%s' "$@")
	link $roots -Wl,--gc-sections,--print-gc-sections
	case $cfg in *'target_arch="loongarch'* | *'target_arch="riscv'* | *'target_arch="mips'*)
		# There ld's own collection damages the unwind tables, or drops the global pointer that
		# mips's jump tables are relative to. So tell it what to drop.
		unused=$(sed -n "/'\.reginfo'/d; /'\.MIPS\.options'/d; s/^[^']*section '\([^']*\)'.*/*(\1)/p" "$log")
		printf 'SECTIONS { /DISCARD/ : {\n%s\n} }\n' "$unused" >"$object.ld"
		link $roots -T "$object.ld"
	esac

	# ARM's unwind tables name these two, but only a program that unwinds needs them.
	options="--strip-unneeded $keep --remove-section=.comment"
	options="$options --weaken-symbol=__aeabi_unwind_cpp_pr0 --weaken-symbol=__aeabi_unwind_cpp_pr1"
	defined=$(symbols --defined-only "$object")
	for symbol in $defined; do
		case " $* " in
		*" $symbol "*) name=${symbol#rawstat_posix_} ;;
		*)
			case $symbol in
			rawstat_private_*) name=$symbol ;;
			# Another function with the very same code. It has a member of its own.
			rawstat_*) continue ;;
			*) name=rawstat_private_$symbol ;;
			esac
			# This is the shared state, or a function such as memcpy. It is weak and hidden, so
			# the linker keeps one copy. mips could not call it if it were local.
			options="$options --weaken-symbol=$name"
		esac
		options="$options --redefine-sym=$symbol=$name --keep-global-symbol=$name"
	done
	run "$OBJCOPY" $options "$object"
	run "$AR" crsD "$archive" "$object"
}

# Debug information stays if Cargo's settings have put it into the library's own code.
own=$(run "$AR" t "$library")
own=$(printf '%s\n' "$own" | grep '^rawstat') || true
run "$AR" p "$library" $own >"$dir/objects/own"
grep -q 'debug_info' "$dir/objects/own" && keep='--keep-section=.debug_*' || keep=

functions=$(symbols --defined-only "$library")
functions=$(printf '%s\n' "$functions" | grep "^$pattern" | grep -v ^rawstat_private_ | sort)
if [ -z "$functions" ]; then
	echo "make: $NM finds no C functions in $library; set CC to a C compiler for the target" >&2
	exit 1
fi

# These share large tables, and so one member.
if [ "$pattern" = rawstat_layout_ ]; then
	member librawstat.a rawstat_layout $functions
	functions=
fi
for function in $functions; do
	case $function:$cfg in
	# A static 64-bit glibc before 2.33 defines __xstat and __xstat64 in one member, and itself
	# needs the second. Unless ours defines both, the linker takes glibc's too, and finds the first
	# defined twice. The same holds for the rest of that family.
	*xstat64:*'pointer_width="64"'* | *xstatat64:*'pointer_width="64"'*) ;;
	*xstat*:*'pointer_width="64"'*) member librawstat_posix.a "${function#rawstat_posix_}" "$function" "${function}64" ;;
	rawstat_posix_*) member librawstat_posix.a "${function#rawstat_posix_}" "$function" ;;
	*) member librawstat.a "$function" "$function" ;;
	esac
done

needed=$(symbols --undefined-only "$dir/librawstat.a")
if printf '%s\n' "$needed" | grep -v -e '^$' -e '^_GLOBAL_OFFSET_TABLE_$' -e '^\.TOC\.$' -e '^_gp_disp$' >&2; then
	echo "make: the archive would need the symbols above; it must be optimised, with panic=abort" >&2
	exit 1
fi
