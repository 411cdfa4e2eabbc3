# The rule for each file that is built.

# A recipe writes to $(tmp), checks that, and renames it. So no file is ever incomplete or
# unchecked, even if make is killed or another make runs in the same directory.
process := $(shell echo $$PPID)
tmp = $(obj)/$(@F).$(process)

# Follows a command, and ends the build with the message $1 if that fails.
or_fail = || { printf '%s\n' $(call quote,make: $(strip $1)) >&2; exit 1; }

# The same as or_fail, for a command that runs Cargo.
or_cargo_fails = $(call or_fail,$(if $(cargo_settings),$1,$(no_cargo_advice)))
no_cargo_advice := Cargo does not run; check CARGO, or run make as a user who has Cargo

# The content of the file $1, for a recipe that depends on it.
content = $(shell cat $1 2>/dev/null)

# Whether the target's cfg option `target_$1` is $2, for a recipe that depends on $(obj)/cfg.
is = $(filter target_$1="$2",$(call content,$(obj)/cfg))

# What Rust knows about the target. This is also the first step that needs its standard library.

$(obj)/cfg: $(cargo_stamp)
	@$(cargo_library) --print=cfg >$(tmp) $(call or_cargo_fails,$(target_advice))
	@mv $(tmp) $@

json_advice := a JSON target needs 'rustup component add rust-src', RUSTC_BOOTSTRAP=1 and \
	CARGOFLAGS=-Zbuild-std=core,alloc; add -Zjson-target-spec to CARGOFLAGS if Cargo asks for it
triple_advice := if Rust lacks the standard library for $(triple), run 'rustup target add \
	$(triple)'; or run 'rustup component add rust-src', and set RUSTC_BOOTSTRAP=1 \
	CARGOFLAGS=-Zbuild-std=core,alloc
target_advice := $(if $(filter %.json,$(CARGO_BUILD_TARGET)),$(json_advice),$(triple_advice))

# The C compiler, and its objects.

# The runtimes of these options need a libc.
instrumentation := -fsanitize% --coverage -ftest-coverage -fcoverage-% -fprofile-% -finstrument-% \
	-p -pg -fsplit-stack
cflags = $(filter-out $(instrumentation),$(CFLAGS)) -fno-sanitize=all
compile = $(CC) $(CPPFLAGS) $(call content,$(obj)/c-hardening) $(cflags)

# `-z force-bti` marks a file for BTI even if its code has no landing pads, and it then crashes. The
# linker needs no force for code that has them. So a harmless keyword takes its place.
link = $(subst force-bti,noexecstack,$(CC) $(cflags) $(LDFLAGS))

# Comes before a script that runs the C compiler, with $1 as its command.
with_cc = RAWSTAT_CC=$(call quote,$1)

# No function here has a buffer on the stack. So the strong stack protector, which overrides
# -fstack-protector-all, adds nothing that needs a libc.
freestanding := -O2 -g0 -fPIC -ffreestanding -fno-lto -fstack-protector-strong \
	-ffunction-sections -fdata-sections -fasynchronous-unwind-tables

support := $(patsubst %,$(obj)/private_%.o,builtins builtins_arm is_musl preload written)

$(obj)/c-hardening: $(compiler_stamp) $(support_stamp)
	@$(call with_cc,$(CC) $(cflags)) $(script)/c-hardening.sh >$(tmp)
	@mv $(tmp) $@

$(support): $(obj)/private_%.o: $(srcdir)/src/c/support/%.c \
		$(srcdir)/src/c/support/private.h $(obj)/c-hardening
	$(compile) $(freestanding) -c $< -o $(tmp)
	mv $(tmp) $@

# The Rust objects.

cargo_options = $(CARGOFLAGS) --manifest-path=$(srcdir)/Cargo.toml --target-dir=$(cargo_directory)
cargo_directory = $(CARGO_TARGET_DIR)/make
json := --message-format=json-render-diagnostics

# RUSTFLAGS override [profile.c] in Cargo.toml, so its settings are repeated after them. The
# profile's two levels of optimisation cannot be, so one replaces them only if it has to.
library_rustflags = -Ccodegen-units=1000 -Clto=off -Clinker-plugin-lto=no -Cembed-bitcode=no \
	-Cpanic=abort -Coverflow-checks=off -Cdebug-assertions=off -Cinstrument-coverage=no \
	-Clink-dead-code=no -Cforce-unwind-tables=yes \
	$(if $(findstring opt-level,$(users_rustflags) $(cargo_settings)),-Copt-level=3)
users_rustflags = $(foreach name,$(filter %RUSTFLAGS,$(.VARIABLES)),$(value $(name)))

# A new value of RAWSTAT_MAKE makes Cargo run rustc, even if the times of the sources are the same.
cargo_library = RAWSTAT_MAKE='$(notdir $(library_stamp) $(cargo_stamp) $@)' \
	$(script)/with-rustflags.sh '$(library_rustflags)' \
	$(CARGO) rustc $(cargo_options) --profile=c --lib --crate-type=staticlib \
	--features=c,c-posix,layouts $1 -- --cfg=rawstat_archive -Cforce-unwind-tables=yes

# With --print, rustc checks its options and compiles nothing.
$(obj)/rust-hardening: $(obj)/c-hardening $(obj)/cfg
	@$(call with_cc,$(compile)) $(script)/rust-hardening.sh $(cargo_library) --print=cfg >$(tmp)
	@mv $(tmp) $@

# One compilation serves both archives. The shared libraries need a second, because their functions
# have another visibility; see src/c/mod.rs.
$(obj)/cargo-shared.a: private cargo_directory = $(CARGO_TARGET_DIR)/make/shared
$(obj)/cargo-shared.a: private shared_cfg = --cfg=rawstat_shared

$(obj)/cargo-static.a $(obj)/cargo-shared.a: $(library_sources) $(library_stamp) $(lock_file) \
		$(obj)/rust-hardening
	$(script)/with-hardening.sh $(tmp) '$(call content,$(obj)/rust-hardening)' \
		$(call cargo_library,$(json)) $(shared_cfg) \
		$(call or_cargo_fails,Cargo failed; check RUSTFLAGS and CARGOFLAGS)
	$(script)/copy-artifact.sh $(tmp)
	mv $(tmp) $@

$(obj)/static.a $(obj)/shared.a: $(obj)/%.a: $(obj)/cargo-%.a $(support) $(binutils_stamp)
	$(script)/repack.sh $(tmp) $< $(support)
	mv $(tmp) $@

# The archives. Both get their members from static.a, so a program that links both has each once.

native_functions = $(shell sed -En 's/^(int|void) (rawstat_[a-z_]*).*/\2/p' $(native_header))
native_header := $(srcdir)/src/c/rawstat.h

# The four stat functions, with $1 and $2 around their names, and $3 before `stat`.
four = $1$3stat$2 $1l$3stat$2 $1f$3stat$2 $1f$3statat$2
is_musl = $(call is,env,musl)
is_32_bit = $(call is,pointer_width,32)

# A static 32-bit glibc calls these itself; see docs/c.md.
glibc_internal = $(if $(is_musl),,$(if $(is_32_bit),$(call four,__,64_time64) $(call four,__,64)))

posix_functions = statx $(glibc_internal) \
	$(if $(and $(is_musl),$(is_32_bit)),,$(call four,,) $(call four,,64)) \
	$(if $(is_musl),,$(call four,__,,x) $(call four,__,64,x)) \
	$(if $(is_32_bit),$(call four,__,_time64))

$(builddir)/librawstat.a: $(obj)/static.a
	$(script)/select.sh $(tmp) $< $(native_functions)
	@$(call with_cc,$(link)) $(script)/check-archive.sh $(tmp) $(native_functions)
	mv $(tmp) $@

$(builddir)/librawstat_posix.a: $(obj)/static.a $(builddir)/rawstat_posix.h
	$(script)/select.sh $(tmp) $< $(posix_functions)
	@$(call with_cc,$(link)) $(script)/check-archive.sh $(tmp) $(posix_functions)
	mv $(tmp) $@

# The shared libraries.

# Links the functions $1 from shared.a.
link_shared = $(link) -shared -nostdlib -Wl,--gc-sections,-z,text,-z,defs,-z,noexecstack \
	-Wl,-soname,$(@F) $(call undefined,$1) $(obj)/shared.a -o $(tmp) \
	$(call or_fail,$(@F) does not link; check LDFLAGS and RUSTFLAGS or set SHARED=no)

# The option that makes the linker take the functions $1 from an archive.
undefined = -Wl$(subst $(space),,$(1:%=,-u,%))

# Each waits for its archive, whose checks give better advice than the linker.
$(builddir)/$(soname): $(obj)/shared.a $(linker_stamp) | $(builddir)/librawstat.a
	$(call link_shared,$(native_functions))
	@$(script)/check-shared.sh $(tmp) $(native_functions)
	mv $(tmp) $@

$(builddir)/librawstat_preload.so: $(obj)/shared.a $(linker_stamp) | $(builddir)/librawstat_posix.a
	$(call link_shared,$(posix_functions))
	@$(script)/check-shared.sh $(tmp) $(posix_functions)
	mv $(tmp) $@

# The command.

# For x86_64 with glibc, rustc makes a program called cc use rustc's own lld, as in a build by Cargo
# alone. That must not replace the linker of a user who has named a compiler or a linker.
users_choice = $(filter-out cc,$(CC))$(filter -fuse-ld=% --ld-path=% -B%,$(link))
has_own_lld = $(and $(call is,arch,x86_64),$(call is,env,gnu))
linker = $(obj)/$(if $(users_choice),gcc,$(if $(has_own_lld),cc,gcc))

$(obj)/cc $(obj)/gcc: $(srcdir)/src/make/linker.sh $(support_stamp)
	cp $< $(tmp)
	chmod 755 $(tmp)
	mv $(tmp) $@

# No loader would protect a RELRO segment, and aligning it pads the file by up to 64 KiB. For musl,
# rustc would add the startup files.
command_rustflags = -Crelro-level=off $(if $(is_musl),-Clink-self-contained=no)
command_stamps = $(library_stamp) $(command_stamp) $(compiler_stamp) $(linker_stamp)

$(builddir)/rawstat: $(library_sources) $(command_sources) $(command_stamps) $(lock_file) \
		$(obj)/cfg $(obj)/cc $(obj)/gcc
	RAWSTAT_MAKE='$(notdir $(command_stamps))' RAWSTAT_LINK=$(call quote,$(link)) \
		$(script)/with-rustflags.sh '-Cpanic=abort -Cinstrument-coverage=no' \
		$(CARGO) rustc $(cargo_options) --release --config='profile.release.panic="abort"' \
		--bin=rawstat --features=cli $(json) \
		-- -Clinker=$(call quote,$(abspath $(linker))) $(command_rustflags) >$(tmp) \
		$(call or_cargo_fails,Cargo failed; check LDFLAGS and the flags for Cargo)
	$(script)/copy-artifact.sh $(tmp)
	mv $(tmp) $@

# The headers, and the files for pkg-config, CMake, man and the shells.

$(builddir)/rawstat.h: $(native_header) $(package_stamp)
	cat $< >$(tmp)
	mv $(tmp) $@

$(builddir)/rawstat_posix.h: $(srcdir)/src/c/rawstat_posix.h $(package_stamp) $(obj)/cfg \
		$(obj)/c-hardening
	sed 's/^\(.define RAWSTAT_POSIX_FOR_MUSL\) 0/\1 $(if $(is_musl),1,0)/' $< >$(tmp)
	@$(call with_cc,$(compile)) $(script)/check-libc.sh $(tmp)
	mv $(tmp) $@

version = $(firstword $(shell sed -n 's/^version = "\(.*\)"/\1/p' $(srcdir)/Cargo.toml))
posix_flags = $(if $(glibc_internal),$(call undefined,$(glibc_internal)))

define fill_in
@mkdir -p $(@D)
sed -e 's/@VERSION@/$(version)/' -e 's/@POINTER_SIZE@/$(if $(is_32_bit),4,8)/' \
	-e 's/@POSIX_FLAGS@/$(posix_flags)/' $< >$(tmp)
mv $(tmp) $@
endef

$(package)/%: $(srcdir)/src/c/package/% $(package_stamp) $(obj)/cfg
	$(fill_in)

$(package)/%: $(srcdir)/src/bin/rawstat/share/% $(package_stamp) $(obj)/cfg
	$(fill_in)
