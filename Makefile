# Builds and installs the C libraries and the command. docs/c.md lists the variables.

PREFIX ?= /usr/local
prefix ?= $(PREFIX)
bindir ?= $(prefix)/bin
libdir ?= $(prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(prefix)/share
mandir ?= $(datadir)/man

CARGO ?= cargo
override CARGO_TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
INSTALL ?= install
triple := $(shell basename "$(or $(CARGO_BUILD_TARGET),host)" .json)
ifeq ($(origin CC),default)
CC := $(or $(CARGO_TARGET_$(shell echo '$(triple)' | tr a-z.- A-Z__)_LINKER),cc)
endif
ifeq ($(origin AR),default)
undefine AR
endif
AR ?= "$$($(CC) -print-prog-name=ar)"
NM ?= "$$($(CC) -print-prog-name=nm)"
OBJCOPY ?= "$$($(CC) -print-prog-name=objcopy)"

srcdir := $(shell dirname "$(strip $(MAKEFILE_LIST))")
builddir = $(CARGO_TARGET_DIR)/dist/$(triple)
# A build happens here, and becomes $(builddir) only once it is complete.
work = $(builddir).partial

# A directory may contain spaces, which a target's name cannot. So every target is phony, the
# recipes take directories from the environment, and Cargo decides what to compile again.
export prefix bindir libdir includedir datadir mandir DESTDIR srcdir builddir work
export CC CFLAGS LDFLAGS AR NM OBJCOPY CARGO_TARGET_DIR CURDIR
unexport MAKEFLAGS MFLAGS
.PHONY: all built check install uninstall clean
.NOTPARALLEL:
.ONESHELL:
.SHELLFLAGS = -ec
.SILENT:

# Cargo compares only the times of the sources, and knows nothing of the C compiler. So build.rs
# also watches this checksum.
sources = (cd "$$srcdir" && find Cargo.toml build.rs arch src -type f -exec cksum {} + | sort | cksum)
export RAWSTAT_MAKE = $(shell srcdir="$(srcdir)"; $(sources)) $(CC) $(CFLAGS) $(LDFLAGS) \
	$(shell $(CC) --version 2>&1)
cargo = $(CARGO) $(1) $(CARGOFLAGS) --manifest-path="$$srcdir/Cargo.toml" \
	--target-dir="$$CARGO_TARGET_DIR/make"

all:
	rm -rf "$$builddir" "$$work"
	mkdir -p "$$work/objects" "$$work/package"
	trap 'rm -rf "$$work"' EXIT
	fail() { echo "make: $$*" >&2; exit 1; }
	$(CC) --version >/dev/null || fail "the C compiler does not run; check CC"
	$(CARGO) --version >/dev/null || fail "Cargo does not run; check CARGO"
	cfg=$$($(call cargo,rustc) --release --lib -- --print=cfg) || fail \
		"if Rust lacks the standard library for $(triple), run 'rustup target add $(triple)';" \
		"or run 'rustup component add rust-src', and set RUSTC_BOOTSTRAP=1 CARGOFLAGS=-Zbuild-std=core,alloc"
	is() { printf '%s\n' "$$cfg" | grep -qx "target_$$1=\"$$2\""; }
	# Prints the path of what it builds.
	compile() {
		$(call cargo,rustc) --release --message-format=json-render-diagnostics "$$@" >"$$work/objects/log"
		sed -n 's/.*"filenames":\["\([^"]*rawstat\(\.a\)\{0,1\}\)".*/\1/p' "$$work/objects/log"
	}
	# Adds the functions that match $$2 to the archives.
	split() {
		library=$$(compile --lib --crate-type=staticlib --features="$$1" -- \
			--cfg=rawstat_archive -Cforce-unwind-tables=yes)
		sh "$$srcdir/src/c/split.sh" "$$library" "$$2" "$$work" "$$cfg"
	}
	share() {
		$(CC) $(CFLAGS) $(LDFLAGS) -shared -nostdlib -Wl,-z,text,-z,noexecstack,-soname,"$$2" \
			-Wl,--whole-archive "$$1" -Wl,--no-whole-archive -o "$$work/$$2"
	}

	$(CC) $(CPPFLAGS) $(CFLAGS) -c -Os -fPIC -ffreestanding -fno-lto -fno-stack-protector \
		-ffunction-sections -fasynchronous-unwind-tables "$$srcdir/src/c/support.c" -o "$$work/objects/support.o"
	cat "$$srcdir/src/c/rawstat.h" >"$$work/rawstat.h"
	is env musl && musl=1 || musl=0
	if [ "$(POSIX)" = no ] || is arch riscv32 || { is os linux && is env ''; }; then
		split c,c-posix 'rawstat_[^p]'
	else
		split c,c-posix rawstat_
		sed "s/^\(#define RAWSTAT_POSIX_FOR_MUSL\) 0/\1 $$musl/" "$$srcdir/src/c/rawstat_posix.h" >"$$work/rawstat_posix.h"
		for macros in '' -D_GNU_SOURCE '-D_GNU_SOURCE -D_FILE_OFFSET_BITS=64'; do
			$(CC) $(CPPFLAGS) $(CFLAGS) $$macros -fsyntax-only -xc "$$work/rawstat_posix.h" ||
				fail "the POSIX archive does not suit this C library; POSIX=no builds the rest"
		done
	fi
	# They are compiled apart, or on powerpc their tables would merge with the calls' constants.
	split c,layouts rawstat_layout_

	if [ "$(SHARED)" != no ]; then
		# Releases only add symbols, so the number never changes.
		share "$$work/librawstat.a" librawstat.so.0
		if [ -f "$$work/librawstat_posix.a" ]; then
			# It is also loaded into programs that have no libc, and so never call it.
			$(OBJCOPY) --weaken-symbol=__errno_location "$$work/librawstat_posix.a" "$$work/objects/preload.a"
			share "$$work/objects/preload.a" librawstat_preload.so
		fi
	fi

	# rustc takes a linker without arguments, and runs it in another directory. For one called cc it
	# chooses its own lld, which is its default only on x86_64.
	is arch x86_64 && name=cc || name=gcc
	linker=$$(cd "$$work/objects" && pwd)/$$name
	printf '%s\n' '#!/bin/sh' 'cd "$$CURDIR" && eval "$$CC $$CFLAGS $$LDFLAGS" \"\$$@\"' >"$$linker"
	chmod +x "$$linker"
	# rustc would add musl's startup files. No loader would protect a RELRO segment, and aligning
	# it pads the file by up to 64 KiB.
	is env musl && set -- -Clink-self-contained=no
	command=$$(compile --bin=rawstat --features=cli -- -Clinker="$$linker" -Crelro-level=off "$$@")
	cp "$$command" "$$work/rawstat"

	version=$$(sed -n 's/^version = "\(.*\)"/\1/p' "$$srcdir/Cargo.toml" | head -n 1)
	is pointer_width 32 && pointer=4 || pointer=8
	# With these a static 32-bit glibc calls the archive too; see docs/c.md.
	flags=
	[ $$pointer$$musl != 40 ] || for name in stat64 lstat64 fstat64 fstatat64; do
		flags="$${flags:--Wl},-u,__$${name}_time64,-u,$$name,--defsym=__$$name=$$name"
	done
	for file in "$$srcdir"/src/c/package/rawstat*; do
		sed "s/@VERSION@/$$version/; s/@POINTER_SIZE@/$$pointer/; s/@POSIX_FLAGS@/$$flags/" "$$file" \
			>"$$work/package/$${file##*/}"
	done
	[ -f "$$work/librawstat_posix.a" ] || rm "$$work/package/rawstat-posix.pc"
	$(sources) >"$$work/package/sources"
	rm -r "$$work/objects"
	mv "$$work" "$$builddir"

# For `sudo make install`, where Cargo is seldom on the PATH.
built:
	[ "$$( $(sources) )" = "$$(cat "$$builddir/package/sources" 2>/dev/null)" ] ||
		{ echo "make: Cargo does not run, and $$builddir is missing or out of date; run make first" >&2; exit 1; }
	echo "make: Cargo does not run, so $$builddir is installed as it is" >&2

check: all
	export RAWSTAT_DIST="$$(cd "$$builddir" && pwd)"
	$(call cargo,test) --all-features
	$(call cargo,test) --all-features --test=c a_freestanding_program

# Calls `each MODE SOURCE DESTINATION` for every installed file. The mode `link` makes a symbolic
# link, and `pc` and `cmake` put the directories before the text.
define files
	each 755 "$$builddir/rawstat" "$$bindir/rawstat"
	for file in rawstat.h rawstat_posix.h; do each 644 "$$builddir/$$file" "$$includedir/$$file"; done
	for file in librawstat.a librawstat_posix.a; do each 644 "$$builddir/$$file" "$$libdir/$$file"; done
	for file in librawstat.so.0 librawstat_preload.so; do each 755 "$$builddir/$$file" "$$libdir/$$file"; done
	each link "$$builddir/librawstat.so.0" "$$libdir/librawstat.so"
	# `-lrawstat` finds the shared library, so pkg-config needs a name that only the archive has.
	each link "$$builddir/librawstat.a" "$$libdir/librawstat_static.a"
	each pc "$$builddir/package/rawstat.pc" "$$libdir/pkgconfig/rawstat.pc"
	each pc "$$builddir/package/rawstat-posix.pc" "$$libdir/pkgconfig/rawstat-posix.pc"
	each cmake "$$builddir/package/rawstatConfig.cmake" "$$libdir/cmake/rawstat/rawstatConfig.cmake"
	each 644 "$$builddir/package/rawstatConfigVersion.cmake" "$$libdir/cmake/rawstat/rawstatConfigVersion.cmake"
	share=$$srcdir/src/bin/rawstat/share
	each 644 "$$share/rawstat.1" "$$mandir/man1/rawstat.1"
	each 644 "$$share/rawstat.bash" "$$datadir/bash-completion/completions/rawstat"
	each 644 "$$share/rawstat.zsh" "$$datadir/zsh/site-functions/_rawstat"
	each 644 "$$share/rawstat.fish" "$$datadir/fish/vendor_completions.d/rawstat.fish"
endef

install: $(if $(shell $(CARGO) --version 2>/dev/null),all,built)
	for dir in "$$bindir" "$$libdir" "$$includedir" "$$datadir" "$$mandir"; do
		case $$dir in /*) ;; *) echo "make: '$$dir' is not an absolute path" >&2; exit 1 ;; esac
	done
	umask 022
	# pkg-config splits its flags as a shell does.
	escape() { printf '%s\n' "$$1" | sed "s/[[:blank:]'\"#\\]/\\\\&/g"; }
	pc() { printf '%s=%s\n' prefix "$$(escape "$$prefix")" libdir "$$(under "$$libdir")" includedir "$$(under "$$includedir")"; }
	under() { case $$1 in "$$prefix"/*) escape "\$${prefix}$${1#"$$prefix"}" ;; *) escape "$$1" ;; esac; }
	cmake() { printf 'set(_rawstat_installed_%s [=[%s]=])\n' libdir "$$libdir" includedir "$$includedir"; }
	each() {
		[ -f "$$2" ] || return 0
		mkdir -p "$$DESTDIR$${3%/*}"
		rm -f "$$DESTDIR$$3"
		case $$1 in
		link) ln -s "$${2##*/}" "$$DESTDIR$$3" ;;
		pc | cmake) { $$1; cat "$$2"; } >"$$DESTDIR$$3" ;;
		*) $(INSTALL) -m "$$1" "$$2" "$$DESTDIR$$3" ;;
		esac
		printf 'installed %s\n' "$$DESTDIR$$3"
	}
	$(files)

uninstall:
	each() { rm -f "$$DESTDIR$$3"; }
	$(files)
	[ ! -d "$$DESTDIR$$libdir/cmake/rawstat" ] || rmdir "$$DESTDIR$$libdir/cmake/rawstat"

clean:
	rm -rf "$$builddir" "$$work" "$$CARGO_TARGET_DIR/make"
	rmdir "$$CARGO_TARGET_DIR/dist" "$$CARGO_TARGET_DIR" 2>/dev/null || true
