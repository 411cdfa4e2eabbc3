# Builds and installs the C libraries and the command; see docs/c.md. src/c/build.sh has the steps.

PREFIX ?= /usr/local
prefix ?= $(PREFIX)
exec_prefix ?= $(prefix)
datarootdir ?= $(prefix)/share
bindir ?= $(exec_prefix)/bin
libdir ?= $(exec_prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(datarootdir)
mandir ?= $(datadir)/man

CARGO ?= cargo
override CARGO_TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
INSTALL ?= install
triple := $(shell basename "$(or $(CARGO_BUILD_TARGET),host)" .json)
ifeq ($(origin CC),default)
CC := $(or $(CARGO_TARGET_$(shell echo '$(triple)' | tr a-z.- A-Z__)_LINKER),cc)
endif
AR := $(if $(filter default,$(origin AR)),,$(AR))

# This file is the last in the list, and its name may contain spaces.
srcdir := $(shell set -f; all="$(MAKEFILE_LIST)"; set -- $$all; \
	until [ -f "$$*" ] || [ -z "$$2" ]; do shift; done; dirname "$$*")
builddir = $(CARGO_TARGET_DIR)/dist/$(triple)

# What is installed: a mode, a file of the build, and its destination. The mode `link` makes a
# symbolic link, and `pc` and `cmake` put the directories before the text. pkg-config needs a name
# that only the archive has, because `-lrawstat` finds the shared library.
define files
755 rawstat $(bindir)/rawstat
644 rawstat.h $(includedir)/rawstat.h
644 rawstat_posix.h $(includedir)/rawstat_posix.h
644 librawstat.a $(libdir)/librawstat.a
644 librawstat_posix.a $(libdir)/librawstat_posix.a
755 librawstat.so.1 $(libdir)/librawstat.so.1
755 librawstat_preload.so $(libdir)/librawstat_preload.so
link librawstat.so.1 $(libdir)/librawstat.so
link librawstat.a $(libdir)/librawstat_static.a
pc package/rawstat.pc $(libdir)/pkgconfig/rawstat.pc
pc package/rawstat-posix.pc $(libdir)/pkgconfig/rawstat-posix.pc
cmake package/rawstatConfig.cmake $(libdir)/cmake/rawstat/rawstatConfig.cmake
644 package/rawstatConfigVersion.cmake $(libdir)/cmake/rawstat/rawstatConfigVersion.cmake
644 package/rawstat.1 $(mandir)/man1/rawstat.1
644 package/rawstat.bash $(datadir)/bash-completion/completions/rawstat
644 package/rawstat.zsh $(datadir)/zsh/site-functions/_rawstat
644 package/rawstat.fish $(datadir)/fish/vendor_completions.d/rawstat.fish
endef

export prefix bindir libdir includedir datadir mandir DESTDIR files srcdir builddir triple CURDIR
export CC CPPFLAGS CFLAGS LDFLAGS AR NM OBJCOPY INSTALL CARGO CARGOFLAGS CARGO_TARGET_DIR SHARED POSIX
unexport MAKEFLAGS MFLAGS MAKEFILES CDPATH

# A directory may contain spaces, which a target's name cannot. So every target is phony.
.PHONY: all check install uninstall clean
.NOTPARALLEL:
all check install uninstall clean:
	@$(SHELL) "$$srcdir/src/c/build.sh" $@
