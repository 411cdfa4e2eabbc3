# Stamps let make see what the times of files do not show: a changed variable or toolchain, and a
# source that was replaced by an older file. A stamp is a file with a checksum in its name.
# When the checksum changes, the stamp is made anew, and so is everything that depends on it.

# The stamp called $1 for the output of the shell command $2.
stamp = $(obj)/$1.$(call checksum,$2).stamp
checksum = $(or $(firstword $(shell { $1; } 2>&1 | cksum)),$(error the build needs cksum))

# A command that prints the variables called $1.
print_variables = printf '%s\n' $(call quote,$(foreach name,$(sort $1),$(name)=$(value $(name))))

cargo_variables := $(filter CARGO CARGOFLAGS CARGO_BUILD_% CARGO_ENCODED_% CARGO_PROFILE_% \
	CARGO_TARGET_% CARGO_UNSTABLE_% RUSTC RUSTC_% RUSTFLAGS RUST_TARGET_PATH, $(.VARIABLES))
cargo_settings := $(shell RUSTC=$(call quote,$(RUSTC)) $(script)/cargo-settings.sh $(CARGO))
target_file := $(call quote,$(or $(filter %.json,$(CARGO_BUILD_TARGET)),/dev/null))

library_stamp := $(call stamp,library,cat $(library_sources))
command_stamp := $(call stamp,command,cat $(command_sources))
support_stamp := $(call stamp,support,cat $(support_sources))
package_stamp := $(call stamp,package,cat $(package_sources))

cargo_stamp := $(call stamp,cargo,$(call print_variables,$(cargo_variables) cargo_settings); \
	cat $(target_file))
compiler_stamp := $(call stamp,compiler,$(call print_variables,CC CPPFLAGS CFLAGS); $(CC) --version)
binutils_stamp := $(call stamp,binutils,$(call print_variables,AR NM OBJCOPY); $(OBJCOPY) --version)
linker_stamp := $(call stamp,linker,$(call print_variables,LDFLAGS))

# `make install` leaves out the libraries that the last build left out.
ifeq ($(MAKECMDGOALS),install)
include $(wildcard $(obj)/parts.*.stamp)
endif
parts_stamp := $(call stamp,parts,$(call print_variables,SHARED POSIX))

source_stamps := $(library_stamp) $(command_stamp) $(support_stamp) $(package_stamp)
settings_stamps := $(cargo_stamp) $(compiler_stamp) $(binutils_stamp) $(linker_stamp)

# This file exists while every product is built from the stamps that exist.
finished := $(obj)/finished

remove_old_stamps = rm -f $(finished) \
	$(filter-out $@,$(wildcard $(basename $(basename $@)).*.stamp))

$(source_stamps) $(settings_stamps):
	@mkdir -p $(@D)
	@$(remove_old_stamps)
	@touch $@

# This one records which libraries are built, and removes those that no longer are.
$(parts_stamp):
	@mkdir -p $(@D)
	@$(remove_old_stamps) $(omitted_products)
	@printf 'SHARED ?= %s\nPOSIX ?= %s\n' '$(SHARED)' '$(POSIX)' >$@
