#!/bin/sh
# The Makefile's steps. It runs this with the name of a target, and exports its variables.
# shellcheck disable=SC2016,SC2154

set -eu
export LC_ALL=C
# A build happens here, and becomes $builddir only once it is complete and checked.
case $builddir in /*) work=$builddir.partial ;; *) work=$CURDIR/$builddir.partial ;; esac
tmp=$work/tmp

fail() { echo "make: $*" >&2; exit 1; }
script() { mkdir -p "${1%/*}" && printf '#!/bin/sh\n%s\n' "$2" >"$1" && chmod +x "$1"; }

# Whether the target's cfg $1 is $2.
is() { printf '%s\n' "$cfg" | grep -qx "target_$1=\"$2\""; }

# These run the command in the variable called $1, which may hold arguments.
run() { eval "words=\$$1" && shift && eval "$words" '"$@"'; }
must() { run "$@" || fail "the command in $1 failed; check $1"; }

run_cargo() {
	task=$1 && shift
	eval "$CARGO $task $CARGOFLAGS" '--manifest-path="$srcdir/Cargo.toml" --target-dir="$CARGO_TARGET_DIR/make" "$@"'
}

# Runs CC with the flags in $1, except those for instrumentation, whose runtimes need a libc.
run_cc() {
	eval "shift; set -- $1" '"$@"'
	for word; do
		shift
		case $word in
		-fsanitize* | --coverage | -f*-coverage* | -fcoverage-* | -fprofile-* | -finstrument-* | -p | -pg | -fsplit-stack) ;;
		*) set -- "$@" "$word" ;;
		esac
	done
	run CC "$@" -fno-sanitize=all
}
tool() { echo "\"$(run CC -print-prog-name="$1")\""; }
link() { run_cc "$CFLAGS $LDFLAGS" "$@"; }

# The global symbols in a file, with any options for nm, whose type matches $1.
symbols() { pattern=$1 && shift && must NM -gP "$@" >"$tmp/symbols" && sed -n "s/^\([^ ]*\) $pattern .*/\1/p" "$tmp/symbols"; }

# Checksums of the sources, and of everything else that decides what is built.
sources() { (cd "$srcdir" && find Cargo.toml Makefile build.rs arch src -type f -exec cksum {} + | sort | cksum); }
settings() {
	env | grep -E '^(CC|CPPFLAGS|CFLAGS|LDFLAGS|AR|NM|OBJCOPY|SHARED|POSIX|CARGOFLAGS|RUSTC|RUSTFLAGS|CARGO_(BUILD|ENCODED|PROFILE|TARGET|UNSTABLE)_.*)=' |
		sort | cat - .cargo/config.toml .cargo/config 2>/dev/null | cksum
}

# Checks the tools, and sets $cfg.
prepare() {
	must CARGO --version >/dev/null
	# Cargo compares only the times of the sources, and knows nothing of CC. So build.rs watches this.
	RAWSTAT_MAKE="$(sources) $CC $CFLAGS $LDFLAGS $(must CC --version)"
	: "${AR:=$(tool ar)}" "${NM:=$(tool nm)}" "${OBJCOPY:=$(tool objcopy)}"
	# RUSTFLAGS and Cargo's configuration override the flags of `cargo rustc`, so a wrapper appends
	# those that must win. It is on the PATH, because Cargo hashes its name into the symbols.
	script "$tmp/rawstat-rustc" 'case "$*" in *"--crate-name rawstat "*) exec "$@" $RAWSTAT_FLAGS ;; esac; exec "$@"'
	export RAWSTAT_MAKE PATH="$tmp:$PATH" RUSTC_WORKSPACE_WRAPPER=rawstat-rustc CARGO_INCREMENTAL=0
	cfg=$(run_cargo rustc --release --lib -- --print=cfg) || fail \
		"if Rust lacks the standard library for $triple, run 'rustup target add $triple';" \
		"or run 'rustup component add rust-src', and set RUSTC_BOOTSTRAP=1 CARGOFLAGS=-Zbuild-std=core,alloc"
	for name in written is_musl builtins preload; do
		run_cc "$CPPFLAGS $CFLAGS" -c -O2 -g0 -fPIC -ffreestanding -fno-lto -fno-stack-protector -ffunction-sections \
			-fasynchronous-unwind-tables "$srcdir/src/c/support/$name.c" -o "$tmp/private_$name.o" || fail "check CC and CFLAGS"
	done
}

# Runs `cargo rustc`, forces the flags in $1, and prints the path of the result.
compile() {
	export RAWSTAT_FLAGS="-Cpanic=abort -Cinstrument-coverage=no $1" && shift
	run_cargo rustc --release --config='profile.release.panic="abort"' --message-format=json-render-diagnostics "$@" >"$tmp/log" ||
		fail "Cargo failed; check RUSTFLAGS, CARGOFLAGS and LDFLAGS"
	sed -n 's/.*"filenames":\["\([^"]*rawstat\(\.a\)\{0,1\}\)".*/\1/p' "$tmp/log"
}

# Runs objcopy. ARM's unwind tables name two functions that only a program that unwinds needs.
weaken_unwinder() { must OBJCOPY -W __aeabi_unwind_cpp_pr0 -W __aeabi_unwind_cpp_pr1 "$@"; }

# The word size, byte order and processor of an ELF file.
machine() { od -An -tx1 -j4 -N2 "$1" && od -An -tx1 -j18 -N2 "$1"; }

# Makes the archive $1 from the objects that rustc makes with the features $2, one for each module.
archive() {
	# If -Zbuild-std compiled `core` for size, the objects would need its generic code.
	library=$(compile "--cfg=rawstat_archive -Ccodegen-units=1000 -Clto=off -Clinker-plugin-lto=no -Cembed-bitcode=no
		-Copt-level=s -Coverflow-checks=off -Cdebug-assertions=off -Clink-dead-code=no -Cforce-unwind-tables=yes" \
		--config=profile.release.opt-level=3 --config=profile.release.lto=false --lib --crate-type=staticlib --features="$2")
	members=$tmp/$1.d count=0 && mkdir "$members" && must AR t "$library" >"$tmp/list"
	while read -r member; do
		case $member in rawstat*) must AR p "$library" "$member" >"$tmp/object" ;; *) continue ;; esac
		[ "$(machine "$tmp/object")" = "$(machine "$tmp/private_written.o")" ] || fail "CC and Cargo compile for different machines;" \
			"$([ "$triple" = host ] && echo "set CARGO_BUILD_TARGET to the target of CC" || echo "set CC to a compiler for $triple")"
		# Both archives define the state. A weak reference to it would not make the linker take it.
		for name in $(symbols B "$tmp/object"); do must OBJCOPY -W "$name" "$tmp/object"; done
		# Each is named after its function, which a link map then shows.
		name=$(symbols '[TDU]' "$tmp/object" | sed -n '/_private_/d; s/^rawstat_posix_//p; /^rawstat_/p' | head -n 1)
		[ "$name" = rawstat_can_panic ] || mv "$tmp/object" "$members/${name:-private_$((count += 1))}.o"
	done <"$tmp/list"
	must AR crsD "$work/$1" "$members"/*.o "$tmp"/private_written.o "$tmp"/private_is_musl.o "$tmp"/private_builtins.o
	symbols . "$work/$1" | sort -u | sed -En 's/^rawstat_posix_(.*)/& \1/p
		s/^(mem(cpy|move|set|cmp)|bcmp|strlen|__aeabi_lls[lr])$/& rawstat_private_&/p' >"$tmp/names"
	weaken_unwinder -D --redefine-syms="$tmp/names" "$work/$1"
}

# Fails with the advice $2 unless the file $1, read with any options for nm, defines $functions.
check_exports() {
	file=$1 advice=$2 && shift 2
	symbols '[TD]' "$@" "$work/$file" >"$tmp/defined"
	for name in $functions; do grep -qx "$name" "$tmp/defined" || fail "$file lacks $name; $advice"; done
}

# Checks the archive $1, and makes the shared library $2 from it and any further arguments.
finish_library() {
	check_exports "$1" "check OBJCOPY, AR and NM"
	archive=$work/$1 soname=$2 && shift 2
	run_cc "$CFLAGS" -static -nostdlib "-Wl,-e,$name,--defsym=__errno_location=$name,--whole-archive" "$archive" \
		-Wl,--no-whole-archive -o "$tmp/program" || fail "${archive##*/} does not link by itself; check RUSTFLAGS and CFLAGS"
	[ "$SHARED" != no ] || return 0
	# It may be loaded into a program that has no libc, and so never calls it.
	cp "$archive" "$tmp/weak.a" && must OBJCOPY -W __errno_location "$tmp/weak.a"
	link -shared -nostdlib "-Wl,--gc-sections,-z,text,-z,defs,-z,noexecstack,-soname,$soname,--whole-archive" "$tmp/weak.a" \
		-Wl,--no-whole-archive "$@" -o "$work/$soname" || fail "$soname does not link; check LDFLAGS and RUSTFLAGS, or set SHARED=no"
	check_exports "$soname" "check LDFLAGS, or set SHARED=no" -D
}

build_native() {
	archive librawstat.a c,layouts
	cat "$srcdir/src/c/rawstat.h" >"$work/rawstat.h"
	functions=$(sed -n 's/^[a-z]* \(rawstat_[a-z_]*\)(.*/\1/p' "$work/rawstat.h")
	# Releases only add symbols, so the number never changes.
	finish_library librawstat.a librawstat.so.1
}

# The four stat functions, with $1 and $2 around their names, and $3 before `stat`.
four() { echo "$1${3-}stat$2 $1l${3-}stat$2 $1f${3-}stat$2 $1f${3-}statat$2"; }

build_posix() {
	archive librawstat_posix.a c-posix
	is env musl && musl=1 || musl=0
	sed "s/^\(#define RAWSTAT_POSIX_FOR_MUSL\) 0/\1 $musl/" "$srcdir/src/c/rawstat_posix.h" >"$work/rawstat_posix.h"
	for macros in '' -D_GNU_SOURCE '-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64'; do
		run_cc "$CPPFLAGS $CFLAGS $macros" -fsyntax-only -xc "$work/rawstat_posix.h" ||
			fail "the POSIX archive does not suit this C library; POSIX=no builds the rest"
	done
	is pointer_width 64 && functions=statx || functions="statx $(four __ _time64)"
	is env musl || functions="$functions $(four __ '' x) $(four __ 64 x)"
	is env musl && is pointer_width 32 || functions="$functions $(four '' '') $(four '' 64)"
	if is pointer_width 32 && ! is env musl; then
		# A static glibc calls these itself; see docs/c.md.
		internal="$(four __ 64_time64) $(four __ 64)"
		functions="$functions $internal" posix_flags=-Wl$(echo " $internal" | sed 's/ /,-u,/g')
	fi
	weaken_unwinder "$tmp/private_preload.o"
	finish_library librawstat_posix.a librawstat_preload.so "$tmp/private_preload.o" -Wl,-z,initfirst
}

build_command() {
	# rustc takes a linker without arguments, and runs it in another directory. For one called cc it
	# chooses its own lld, which is its default only on x86_64.
	is arch x86_64 && linker=$tmp/linker/cc || linker=$tmp/linker/gcc
	script "$linker" 'cd "$CURDIR" && exec sh "$srcdir/src/c/build.sh" link "$@"'
	# rustc would add musl's startup files. No loader would protect a RELRO segment, and aligning it
	# pads the file by up to 64 KiB.
	is env musl && set -- -Clink-self-contained=no
	command=$(compile '' --bin=rawstat --features=cli -- -Clinker="$linker" -Crelro-level=off "$@")
	cp "$command" "$work/rawstat"
}

write_package_files() {
	version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$srcdir/Cargo.toml" | head -n 1)
	is pointer_width 32 && pointer=4 || pointer=8
	for file in "$srcdir"/src/c/package/rawstat* "$srcdir"/src/bin/rawstat/share/rawstat*; do
		sed "s/@VERSION@/$version/; s/@POINTER_SIZE@/$pointer/; s/@POSIX_FLAGS@/$posix_flags/" "$file" >"$work/package/${file##*/}"
	done
	[ -f "$work/librawstat_posix.a" ] || rm "$work/package/rawstat-posix.pc"
}

all() (
	rm -rf "$builddir" "$work" && mkdir -p "$tmp" "$work/package"
	trap 'rm -rf "$work"' EXIT
	sources >"$work/package/sources" && settings >"$work/package/settings" && posix_flags=
	prepare
	build_native
	# Targets such as x86_64-unknown-linux-none have no libc, and riscv32 has none to test with.
	[ "$POSIX" = no ] || is arch riscv32 || { is os linux && is env ''; } || build_posix
	build_command
	write_package_files
	rm -r "$tmp" && mv "$work" "$builddir"
)

check() {
	all
	RAWSTAT_DIST=$(cd "$builddir" && pwd) && export RAWSTAT_DIST
	run_cargo test --all-features && run_cargo test --all-features --test=c a_freestanding_program
}

# Whether the last build had the same $1, which is `sources` or `settings`.
unchanged() { [ "$("$1")" = "$(cat "$builddir/package/$1" 2>/dev/null)" ]; }

# A directory for a pkg-config file, which splits its flags as a shell does.
escape() { printf '%s\n' "$1" | sed "s/[[:blank:]'\"#\\]/\\\\&/g"; }
under_prefix() { case $1 in "$prefix"/*) escape "\${prefix}${1#"$prefix"}" ;; *) escape "$1" ;; esac; }
pc() { printf '%s=%s\n' prefix "$(escape "$prefix")" libdir "$(under_prefix "$libdir")" includedir "$(under_prefix "$includedir")"; }
cmake() { printf 'set(_rawstat_installed_%s [=[%s]=])\n' libdir "$libdir" includedir "$includedir"; }

install_files() {
	for dir in "$bindir" "$libdir" "$includedir" "$datadir" "$mandir"; do
		case $dir in /*) ;; *) fail "'$dir' is not an absolute path" ;; esac
	done
	if ! unchanged sources || ! unchanged settings; then
		# Under sudo, Cargo is seldom on the PATH, and the variables are lost.
		if run CARGO --version >/dev/null 2>&1; then all
		elif unchanged sources; then echo "make: Cargo does not run, so $builddir is installed as it is" >&2
		else fail "Cargo does not run, and $builddir is missing or out of date; run make first"; fi
	fi
	umask 022
	printf '%s\n' "$files" | while read -r mode file to; do
		[ -f "$builddir/$file" ] || continue
		mkdir -p "$DESTDIR${to%/*}" && rm -f "$DESTDIR$to"
		case $mode in
		link) ln -s "$file" "$DESTDIR$to" ;;
		pc | cmake) { "$mode" && cat "$builddir/$file"; } >"$DESTDIR$to" ;;
		*) must INSTALL -m "$mode" "$builddir/$file" "$DESTDIR$to" ;;
		esac
		printf 'installed %s\n' "$DESTDIR$to"
	done
}

uninstall() {
	printf '%s\n' "$files" | while read -r _ _ to; do rm -f "$DESTDIR$to"; done
	[ ! -d "$DESTDIR$libdir/cmake/rawstat" ] || rmdir "$DESTDIR$libdir/cmake/rawstat"
}

clean() {
	rm -rf "$builddir" "$work" "$CARGO_TARGET_DIR/make"
	rmdir "$CARGO_TARGET_DIR/dist" "$CARGO_TARGET_DIR" 2>/dev/null || true
}

case $1 in install) install_files ;; *) "$@" ;; esac
