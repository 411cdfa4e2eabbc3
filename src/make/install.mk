# Installs and uninstalls. A directory may contain spaces, so the installed files are not targets.

# These are quoted for the shell, so a file's name can follow directly.
to_bin = $(call quote,$(DESTDIR)$(bindir))
to_lib = $(call quote,$(DESTDIR)$(libdir))
to_include = $(call quote,$(DESTDIR)$(includedir))
to_man = $(call quote,$(DESTDIR)$(mandir))/man1
to_pkgconfig = $(to_lib)/pkgconfig
to_cmake = $(to_lib)/cmake/rawstat
to_bash = $(call quote,$(DESTDIR)$(datadir))/bash-completion/completions
to_zsh = $(call quote,$(DESTDIR)$(datadir))/zsh/site-functions
to_fish = $(call quote,$(DESTDIR)$(datadir))/fish/vendor_completions.d

ifneq ($(filter install uninstall,$(MAKECMDGOALS)),)
check_absolute = $(if $(filter /%,$(firstword $($1))),,$(error $1 is not an absolute path: $($1)))
$(foreach name,bindir libdir includedir datadir mandir,$(call check_absolute,$(name)))
endif

# Installs the pkg-config file $1.
define install_pc
rm -f $(to_pkgconfig)/$1
umask 022 && $(script)/pkg-config.sh $(package)/$1 \
	$(call quote,$(prefix)) $(call quote,$(libdir)) $(call quote,$(includedir)) \
	>$(to_pkgconfig)/$1
endef

# Those of the files $1 that do not exist.
missing = $(strip $(foreach name,$1,$(if $(wildcard $(name)),,$(name))))

# `make install` takes a finished build of these sources as it is. Its variables may be lost, and
# under sudo Cargo is seldom on the PATH.
is_built :=
ifeq ($(MAKECMDGOALS)$(call missing,$(finished)),install)
changes := $(call missing,$(source_stamps) $(products)) \
	$(if $(lock_file),$(shell find $(lock_file) -newer $(finished)))
is_built := $(if $(strip $(changes)),,yes)

kept := installing the last build unchanged; make would apply the different variables or tools
replaced := the last build is out of date, so the different variables or tools now apply
ifneq ($(call missing,$(settings_stamps)),)
$(info make: $(if $(is_built),$(kept),$(replaced)))
endif
endif

.PHONY: install uninstall

install: $(if $(is_built),,all)
	umask 022 && mkdir -p $(to_bin) $(to_include) $(to_pkgconfig) $(to_cmake)
	umask 022 && mkdir -p $(to_man) $(to_bash) $(to_zsh) $(to_fish)
	$(INSTALL) -m 755 $(builddir)/rawstat $(to_bin)/rawstat
	$(INSTALL) -m 644 $(package)/rawstat.1 $(to_man)/rawstat.1
	$(INSTALL) -m 644 $(package)/rawstat.bash $(to_bash)/rawstat
	$(INSTALL) -m 644 $(package)/rawstat.zsh $(to_zsh)/_rawstat
	$(INSTALL) -m 644 $(package)/rawstat.fish $(to_fish)/rawstat.fish
	$(INSTALL) -m 644 $(builddir)/rawstat.h $(to_include)/rawstat.h
	$(INSTALL) -m 644 $(builddir)/librawstat.a $(to_lib)/librawstat.a
# pkg-config needs a name that only the archive has, because -lrawstat finds the shared library.
	ln -sf librawstat.a $(to_lib)/librawstat_static.a
	$(call install_pc,rawstat.pc)
	$(INSTALL) -m 644 $(package)/rawstatConfigVersion.cmake $(to_cmake)/rawstatConfigVersion.cmake
	rm -f $(to_cmake)/rawstatConfig.cmake
	umask 022 && printf 'set(_rawstat_installed_%s [=[%s]=])\n' \
		libdir $(call quote,$(libdir)) includedir $(call quote,$(includedir)) | \
		cat - $(package)/rawstatConfig.cmake >$(to_cmake)/rawstatConfig.cmake
ifneq ($(SHARED),no)
	$(INSTALL) -m 755 $(builddir)/$(soname) $(to_lib)/$(soname)
	ln -sf $(soname) $(to_lib)/librawstat.so
endif
ifneq ($(POSIX),no)
	$(INSTALL) -m 644 $(builddir)/rawstat_posix.h $(to_include)/rawstat_posix.h
	$(INSTALL) -m 644 $(builddir)/librawstat_posix.a $(to_lib)/librawstat_posix.a
	$(call install_pc,rawstat-posix.pc)
ifneq ($(SHARED),no)
	$(INSTALL) -m 755 $(builddir)/librawstat_preload.so $(to_lib)/librawstat_preload.so
endif
endif

uninstall:
	rm -f $(to_bin)/rawstat $(to_man)/rawstat.1
	rm -f $(to_bash)/rawstat $(to_zsh)/_rawstat $(to_fish)/rawstat.fish
	rm -f $(to_include)/rawstat.h $(to_include)/rawstat_posix.h
	rm -f $(to_lib)/librawstat.a $(to_lib)/librawstat_static.a $(to_lib)/librawstat_posix.a
	rm -f $(to_lib)/$(soname) $(to_lib)/librawstat.so $(to_lib)/librawstat_preload.so
	rm -f $(to_pkgconfig)/rawstat.pc $(to_pkgconfig)/rawstat-posix.pc
	rm -f $(to_cmake)/rawstatConfig.cmake $(to_cmake)/rawstatConfigVersion.cmake
	test ! -d $(to_cmake) || rmdir $(to_cmake)
