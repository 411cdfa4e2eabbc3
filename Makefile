# Builds and installs the C libraries and the command; see docs/c.md. This file has the variables
# and the goals, and src/make/ has the rules and their scripts.

srcdir := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))

empty :=
space := $(empty) $(empty)
# $1 as one word for the shell.
quote = '$(subst ','\'',$1)'

# Where to install.

PREFIX ?= /usr/local
prefix ?= $(PREFIX)
exec_prefix ?= $(prefix)
datarootdir ?= $(prefix)/share
bindir ?= $(exec_prefix)/bin
libdir ?= $(exec_prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(datarootdir)
mandir ?= $(datadir)/man

# Where to build.

override CARGO_TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
triple := $(patsubst %.json,%,$(notdir $(lastword host $(CARGO_BUILD_TARGET))))
builddir = $(CARGO_TARGET_DIR)/dist/$(triple)
obj = $(builddir)/obj
package = $(builddir)/package

# These directories are part of the names of targets and of commands, where they are not quoted.
special := " ' \ ` $$ & ; : | < > ( ) [ * ? %
is_special = $(strip $(word 2,$1) $(foreach character,$(special),$(findstring $(character),$1)))
ifneq ($(call is_special,$(srcdir))$(if $(wildcard $(srcdir)/src/make/rules.mk),,missing),)
$(error the name of the source directory has a space or a special character; run make inside it)
endif
ifneq ($(call is_special,$(builddir)),)
$(error the name of the build directory has a space or a special character: $(builddir))
endif

# The tools.

CARGO ?= cargo
INSTALL ?= install
script := $(SHELL) $(srcdir)/src/make

# Whether the user has left the variable $1 unset. make itself has a value for some.
is_unset = $(filter default undefined,$(origin $1))$(if $($1),,empty)

ifneq ($(call is_unset,CC),)
override CC := $(or $(CARGO_TARGET_$(shell echo $(triple) | tr a-z.- A-Z__)_LINKER),cc)
endif

# The variable $1, or else the program $2 that comes with CC.
binutil = $(if $(call is_unset,$1),$(call quote,$(shell $(CC) -print-prog-name=$2)),$($1))
override AR := $(call binutil,AR,ar)
override NM := $(call binutil,NM,nm)
override OBJCOPY := $(call binutil,OBJCOPY,objcopy)

# rustc's flags for CET and BTI are unstable. This allows them for this crate alone.
override RUSTC_BOOTSTRAP := $(or $(RUSTC_BOOTSTRAP),rawstat)

export AR NM OBJCOPY RUSTC_BOOTSTRAP
export RAWSTAT_DIRECTORY := $(CURDIR)
# Incremental compilation would change the codegen units.
export CARGO_INCREMENTAL := 0
unexport MAKEFLAGS MFLAGS MAKEFILES CDPATH

# The sources.

find = $(sort $(shell find -L $(addprefix $(srcdir)/,$1) -type f -name '[a-z]*.$2'))
command_sources := $(call find,src/bin,rs) $(call find,src/bin,txt)
library_sources := $(srcdir)/Cargo.toml \
	$(filter-out $(command_sources),$(call find,build.rs arch src,rs))
support_sources := $(srcdir)/Makefile $(call find,src/make src/c/support,*)
package_sources := $(srcdir)/Cargo.toml $(call find,src/c,h) \
	$(call find,src/c/package src/bin/rawstat/share,*)
lock_file := $(wildcard $(srcdir)/Cargo.lock)

# Targets such as x86_64-unknown-linux-none have no libc, and riscv32 has none to test with.
ifneq ($(filter %-none riscv32%,$(triple)),)
override POSIX := no
endif

.DEFAULT_GOAL := all
.SUFFIXES:
include $(srcdir)/src/make/stamps.mk

# What is built.

soname := librawstat.so.1
shared_products := $(addprefix $(builddir)/,$(soname) librawstat_preload.so)
posix_products := $(addprefix $(builddir)/,librawstat_posix.a librawstat_preload.so \
	rawstat_posix.h package/rawstat-posix.pc)
optional_products := $(sort $(shared_products) $(posix_products))
omitted_products := $(if $(filter no,$(SHARED)),$(shared_products)) \
	$(if $(filter no,$(POSIX)),$(posix_products))

products := $(addprefix $(builddir)/,librawstat.a rawstat.h rawstat) \
	$(filter-out $(omitted_products),$(optional_products)) \
	$(addprefix $(package)/,rawstat.pc rawstatConfig.cmake rawstatConfigVersion.cmake \
	rawstat.1 rawstat.bash rawstat.zsh rawstat.fish)

include $(srcdir)/src/make/rules.mk
include $(srcdir)/src/make/install.mk

.PHONY: all check clean

all: $(finished)

$(finished): $(parts_stamp) $(products)
	@touch $@

check: export RAWSTAT_DIST = $(abspath $(builddir))
check: all
	$(CARGO) test $(cargo_options) --all-features
	$(CARGO) test $(cargo_options) --all-features --test=c a_freestanding_program

clean:
	rm -rf $(builddir) $(CARGO_TARGET_DIR)/make
	rmdir $(CARGO_TARGET_DIR)/dist $(CARGO_TARGET_DIR) 2>/dev/null || true
