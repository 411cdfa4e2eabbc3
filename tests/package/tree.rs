//! What `make install` writes, used from outside.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::make::{self, I386, LIBDIRS, other_libc, prefix, staged};
use crate::products;
use crate::support::scratch::Scratch;
use crate::support::seccomp::{KILL, fail_with, on_call, on_statx};
use crate::support::{elf, on_path, output, succeed, target, tool};

/// The compiler and the library directory of each build under the prefix.
const BUILDS: [(&str, &str); 2] = [("cc", LIBDIRS[0]), (I386, LIBDIRS[1])];

fn outside() -> PathBuf {
    target::root().join("tests/package/outside")
}

/// Tries a build of outside.c.
fn works(program: &Path) {
    let scratch = Scratch::new();
    // MemorySanitizer 14 cannot cope with all the randomness of newer kernels' addresses.
    let mut command = Command::new("setarch");
    command.arg("-R").arg(program);
    // statx on i386. An x86_64 program makes no call with this number.
    on_call(&mut command, 383, fail_with(libc::EPERM));
    let printed = succeed(command.arg(scratch.file("f", "12345")));
    assert_eq!(printed, concat!(env!("CARGO_PKG_VERSION"), " 5\n"));
    let is_static = |name: &str| {
        elf::symbols(program)
            .iter()
            .any(|symbol| symbol.name == name && symbol.defined)
    };
    assert!(is_static("statx") && !elf::read("--dynamic", program).contains("librawstat"));
}

/// Builds `source` as `program` with `cc`, and with the flags that pkg-config has in `libdir`.
fn build(cc: &str, libdir: &Path, source: &str, program: &Path) {
    let line = format!(
        "eval {cc} -static -Wall -Werror '\"$1\" -o \"$2\"' \
         \"$(pkgconf --define-prefix --cflags --libs rawstat rawstat-posix)\""
    );
    let mut sh = Command::new("sh");
    sh.env("PKG_CONFIG_PATH", libdir.join("pkgconfig"));
    succeed(
        sh.args(["-c", &line, "-"])
            .arg(outside().join(source))
            .arg(program),
    );
}

#[test]
fn a_program_builds_through_pkg_config() {
    for (cc, libdir) in BUILDS {
        let (program, libdir) = (products().join("by-pkg-config"), prefix().join(libdir));
        let mut pkgconf = Command::new("pkgconf");
        pkgconf.env("PKG_CONFIG_PATH", libdir.join("pkgconfig"));
        succeed(pkgconf.args(["rawstat", "--exact-version", env!("CARGO_PKG_VERSION")]));
        build(cc, &libdir, "outside.c", &program);
        works(&program);
    }
}

#[test]
fn a_static_i686_program_walks_a_tree_with_any_linker() {
    // A cross compiler does not look for lld on the PATH.
    let dir = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(on_path("ld.lld").unwrap(), dir.path().join("ld.lld")).unwrap();
    let (program, libdir) = (dir.path().join("walk"), prefix().join(LIBDIRS[1]));
    for linker in ["bfd", "gold", "lld"] {
        for options in ["", "-D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64"] {
            let cc = format!(
                "{I386} -B{} -fuse-ld={linker} {options}",
                dir.path().display()
            );
            build(&cc, &libdir, "walk.c", &program);
            succeed(&mut Command::new(&program));
        }
    }
}

/// xtask then runs the program on a booted kernel.
#[test]
fn a_static_armv7_program_links_after_openwrts_build() {
    let (stage, cc) = (tempfile::tempdir().unwrap(), "arm-linux-gnueabihf-gcc");
    let mut sh = Command::new("sh");
    let page = crate::manual::page("c.md");
    let line = page
        .lines()
        .find(|line| line.starts_with("make install CARGO_BUILD"));
    // A compiler that xtask has unpacked names binutils that cannot find their libraries.
    sh.envs(["AR", "NM", "OBJCOPY"].map(|it| (it, cc.replace("gcc", &it.to_lowercase()))));
    sh.args(["-c", line.unwrap()]).env("STAGE", stage.path());
    succeed(
        sh.envs(make::OPENWRT)
            .env_remove("CARGO_TARGET_DIR")
            .current_dir(make::source("armv7")),
    );
    build(
        cc,
        &stage.path().join("usr/lib"),
        "walk.c",
        &products().join("walk-armv7"),
    );
}

#[test]
fn a_loader_can_have_only_relative_relocations() {
    let (loader, mut cc) = (products().join("loader.so"), Command::new("cc"));
    cc.args([
        "-shared",
        "-nostdlib",
        "-Wl,-Bsymbolic,-z,defs,-u,rawstat_stat,-u,rawstat_statx",
    ]);
    cc.arg("-Wl,-z,nodynamic-undefined-weak")
        .arg(prefix().join("lib64/librawstat.a"));
    succeed(cc.arg("-o").arg(&loader));
    let relocations = elf::read("--relocs", &loader);
    let mut kinds = relocations
        .split(' ')
        .filter(|word| word.starts_with("R_X86_64"));
    assert!(
        kinds.all(|kind| kind.ends_with("RELATIVE")),
        "{relocations}"
    );
}

/// Configures outside.c in `dir`, with the packages under `prefixes`.
fn cmake(dir: &Path, cc: &str, prefixes: &[PathBuf]) -> Command {
    let mut command = Command::new("cmake");
    command
        .env("CMAKE_PREFIX_PATH", std::env::join_paths(prefixes).unwrap())
        .envs([("CC", cc), ("LDFLAGS", "-static")]);
    command.arg("-S").arg(outside()).arg("-B").arg(dir);
    command
}

fn builds_through_cmake(cc: &str, prefixes: &[PathBuf]) {
    let dir = tempfile::tempdir_in(products()).unwrap();
    succeed(&mut cmake(dir.path(), cc, prefixes));
    succeed(Command::new("cmake").arg("--build").arg(dir.path()));
    works(&dir.path().join("outside"));
}

#[test]
fn cmake_takes_the_libraries_for_the_programs_word_size() {
    for (cc, _) in BUILDS {
        builds_through_cmake(cc, &LIBDIRS.map(|it| prefix().join(it).join("cmake")));
    }
}

#[test]
fn cmake_finds_a_staged_tree_through_a_link_to_usr_lib() {
    let root = staged(&["prefix=/usr"]);
    std::os::unix::fs::symlink("usr/lib", root.path().join("lib")).unwrap();
    builds_through_cmake("cc", &[root.path().into()]);
}

#[test]
fn cmake_rejects_a_libc_that_does_not_suit() {
    let dir = tempfile::tempdir_in(products()).unwrap();
    let mut command = cmake(dir.path(), "cc", &[prefix().join("lib64/cmake")]);
    let rejected = output(command.env("CFLAGS", other_libc(dir.path())));
    let printed = String::from_utf8_lossy(&rejected.stderr);
    let printed = Vec::from_iter(printed.split_whitespace()).join(" ");
    assert!(
        !rejected.status.success() && printed.contains("librawstat_posix.a does not fill"),
        "{printed}"
    );
}

/// Go builds such programs.
#[test]
fn preloading_lets_a_dynamic_program_without_libc_start() {
    let dir = tempfile::tempdir().unwrap();
    let (source, program) = (dir.path().join("exit.s"), dir.path().join("exit"));
    let text = ".globl _start; _start: mov $7, %edi; mov $231, %eax; syscall\n";
    fs::write(&source, text).unwrap();
    succeed(
        Command::new("cc")
            .args(["-nostdlib", "-pie", "-o"])
            .args([&program, &source]),
    );
    assert!(elf::interpreter(&program).is_some());
    for abi in ["", "newstat", "x"] {
        let ended = output(make::preloading(&mut Command::new(&program)).env("RAWSTAT_ABI", abi));
        assert_eq!((ended.status.code(), ended.stderr), (Some(7), vec![]));
    }
}

#[test]
fn memory_sanitizer_counts_a_filled_struct_as_written() {
    let clang = require!(tool("clang-14"));
    let (program, mut clang) = (products().join("sanitized"), Command::new(clang));
    clang
        .args(["-fsanitize=memory", "-I"])
        .arg(prefix().join("include"))
        .arg(outside().join("outside.c"));
    // The sanitizer has weak definitions of the same names, which would leave the archive unread.
    clang
        .arg(prefix().join("lib64/librawstat.a"))
        .arg("-Wl,--whole-archive")
        .arg(prefix().join("lib64/librawstat_posix.a"));
    succeed(clang.args(["-Wl,--no-whole-archive", "-o"]).arg(&program));
    works(&program);
}

#[test]
fn preloading_repairs_the_systems_stat_and_ls() {
    let scratch = Scratch::new();
    scratch.dated("f", (-5, 6));
    for line in [&["stat", "-c%s %i %.9Y %F", "f"][..], &["ls", "-lis"]] {
        let command = || {
            let mut command = Command::new(line[0]);
            command.args(&line[1..]).current_dir(scratch.root());
            command
        };
        assert!(
            !output(on_statx(&mut command(), fail_with(libc::EPERM)))
                .status
                .success(),
            "{line:?} needs no repair"
        );
        for (action, abi) in [(fail_with(libc::EPERM), ""), (KILL, "newstat")] {
            let mut repaired = command();
            make::preloading(&mut repaired).env("RAWSTAT_ABI", abi);
            assert_eq!(
                succeed(on_statx(&mut repaired, action)),
                succeed(&mut command())
            );
        }
    }
}

/// Debian 12's `make` was built against a glibc that had no `stat` symbol.
#[test]
fn preloading_reaches_a_program_that_calls_xstat() {
    let scratch = Scratch::new();
    scratch.file("Makefile", "old new: source\n\t@echo $@\n");
    [("old", 1), ("source", 2), ("new", 3)]
        .iter()
        .for_each(|&(name, seconds)| _ = scratch.dated(name, (seconds, 0)));
    let mut make = Command::new("make");
    make.args(["-s", "old", "new"])
        .current_dir(scratch.root())
        .env("LD_DEBUG", "bindings")
        .env("LD_BIND_NOW", "1");
    let ended = output(make::preloading(&mut make));
    assert_eq!(
        (ended.status.code(), &ended.stdout[..]),
        (Some(0), &b"old\n"[..])
    );
    let bindings = String::from_utf8_lossy(&ended.stderr);
    for symbol in ["`__xstat'", "`__lxstat'", "`__fxstat'"] {
        let binding = bindings
            .lines()
            .find(|line| line.contains("file make ") && line.contains(symbol));
        assert!(
            binding.is_some_and(|line| line.contains("librawstat_preload.so")),
            "{symbol}: {binding:?}"
        );
    }
}
