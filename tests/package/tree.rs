//! What `cargo xtask install` writes, used from outside.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};

use crate::products;
use crate::support::scratch::Scratch;
use crate::support::seccomp::{fail_with, on_statx};
use crate::support::{elf, output, succeed, target, tool};

/// Runs xtask, once at a time: all of these build in the same directories.
pub fn xtask(set_up: impl FnOnce(&mut Command) -> &mut Command) -> Result<(), String> {
    static ONE: Mutex<()> = Mutex::new(());
    let _held = ONE.lock();
    let mut xtask = Command::new(
        std::env::var_os("RAWSTAT_XTASK").expect("run this suite with `cargo xtask test`"),
    );
    let ended = output(set_up(xtask.env_remove("CC").env_remove("DESTDIR")));
    if ended.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&ended.stderr).into())
    }
}

/// The installed tree. Its name has a space, as a user's may.
pub fn prefix() -> &'static Path {
    static PREFIX: LazyLock<PathBuf> = LazyLock::new(|| {
        let prefix = products().join("the prefix");
        let _ = fs::remove_dir_all(&prefix);
        xtask(|it| it.args(["install", "--prefix"]).arg(&prefix)).unwrap();
        prefix
    });
    &PREFIX
}

fn outside() -> PathBuf {
    target::root().join("tests/package/outside")
}

/// Tries a build of outside.c.
fn works(program: &Path) {
    let scratch = Scratch::new();
    // MemorySanitizer 14 cannot cope with all the randomness of newer kernels' addresses.
    let printed = succeed(
        Command::new("setarch")
            .arg("-R")
            .arg(program)
            .arg(scratch.file("f", "12345")),
    );
    assert_eq!(printed, concat!(env!("CARGO_PKG_VERSION"), " 5\n"));
    let is_static = |name: &str| {
        elf::symbols(program)
            .iter()
            .any(|symbol| symbol.name == name && symbol.defined)
    };
    assert!(is_static("statx") && !elf::read("--dynamic", program).contains("librawstat"));
}

fn files(top: &Path) -> Vec<String> {
    let mut names = Vec::from_iter(
        succeed(
            Command::new("find")
                .arg(top)
                .args(["-xtype", "f", "-printf", "%P\n"]),
        )
        .lines()
        .map(String::from),
    );
    names.sort();
    names
}

#[test]
fn the_tree_and_a_staged_one_without_posix() {
    let expected = "bin/rawstat include/rawstat.h include/rawstat_posix.h lib/cmake/rawstat/rawstatConfig.cmake \
        lib/cmake/rawstat/rawstatConfigVersion.cmake lib/librawstat.a lib/librawstat.so lib/librawstat.so.0 \
        lib/librawstat_posix.a lib/librawstat_preload.so lib/librawstat_static.a \
        lib/pkgconfig/rawstat-posix.pc lib/pkgconfig/rawstat.pc share/bash-completion/completions/rawstat \
        share/fish/vendor_completions.d/rawstat.fish share/man/man1/rawstat.1 share/zsh/site-functions/_rawstat";
    assert_eq!(files(prefix()).join(" "), expected);
    assert_eq!(
        succeed(Command::new(prefix().join("bin/rawstat")).args(["-c%F", "/"])),
        "directory\n"
    );

    let stage = tempfile::tempdir().unwrap();
    let arguments = [
        "install",
        "--prefix=/opt/x",
        "--no-posix",
        "--target",
        "x86_64-unknown-linux-gnu",
    ];
    xtask(|it| {
        it.args(arguments)
            .env("DESTDIR", stage.path())
            .env("CC", "gcc -m64")
            .env("AR", "gcc-ar")
    })
    .unwrap();
    let top = stage.path().join("opt/x");
    assert!(
        expected
            .split(' ')
            .filter(|name| !name.contains("posix") && !name.contains("preload"))
            .eq(files(&top))
    );
    assert!(
        fs::read_to_string(top.join("lib/pkgconfig/rawstat.pc"))
            .unwrap()
            .starts_with("prefix=/opt/x\n")
    );
}

/// Flags under which `<sys/stat.h>` is one that the archive does not suit.
fn other_libc(dir: &Path) -> String {
    fs::create_dir(dir.join("sys")).unwrap();
    fs::copy(
        target::root().join("tests/c/uclibc.h"),
        dir.join("sys/stat.h"),
    )
    .unwrap();
    format!("-I{}", dir.display())
}

#[test]
fn a_build_that_cannot_be_right_names_the_cause() {
    let dir = tempfile::tempdir().unwrap();
    let host = ["dist", "--target", "x86_64-unknown-linux-gnu"];
    let cases = [
        (
            xtask(|it| it.args(host).env("CFLAGS", other_libc(dir.path()))),
            "struct stat that librawstat_posix.a does not fill",
        ),
        (
            xtask(|it| it.args(host).env("CC", "no-such-compiler")),
            "check CC",
        ),
        (
            xtask(|it| it.args(["dist", "--target", "mips-unknown-linux-musl"])),
            "set CC",
        ),
        (
            xtask(|it| it.args(["dist", "--target", "mips"])),
            "mips-unknown-linux-gnu",
        ),
        (
            xtask(|it| it.args(["dist", "--target", "vax"])),
            "no target 'vax'",
        ),
        (xtask(|it| it.arg("install")), "--prefix"),
    ];
    for (outcome, cause) in cases {
        assert!(
            outcome
                .as_ref()
                .is_err_and(|printed| printed.contains(cause)),
            "{cause}: {outcome:?}"
        );
    }
}

#[test]
fn a_program_builds_through_pkg_config() {
    let Some(pkgconf) = tool("pkgconf") else {
        return;
    };
    let pkg_config = |arguments: &[&str]| {
        succeed(
            Command::new(&pkgconf)
                .env("PKG_CONFIG_PATH", prefix().join("lib/pkgconfig"))
                .args(arguments),
        )
    };
    assert_eq!(
        pkg_config(&["--modversion", "rawstat"]).trim(),
        env!("CARGO_PKG_VERSION")
    );
    let line = format!(
        "cc -Wall -Werror \"$1\" -o \"$2\" {}",
        pkg_config(&["--cflags", "--libs", "rawstat", "rawstat-posix"])
    );
    let program = products().join("by-pkg-config");
    succeed(
        Command::new("sh")
            .args(["-c", &line, "-"])
            .arg(outside().join("outside.c"))
            .arg(&program),
    );
    works(&program);
}

#[test]
fn a_program_builds_through_cmake_unless_its_libc_does_not_suit() {
    let Some(cmake) = tool("cmake") else { return };
    let configure = |dir: &Path, flags: &str| {
        let mut command = Command::new(&cmake);
        command
            .env("CMAKE_PREFIX_PATH", prefix())
            .env("CFLAGS", flags)
            .arg("-S")
            .arg(outside())
            .arg("-B")
            .arg(dir);
        command
    };
    let [right, wrong] = [(); 2].map(|()| tempfile::tempdir_in(products()).unwrap());
    succeed(&mut configure(right.path(), ""));
    succeed(Command::new(&cmake).arg("--build").arg(right.path()));
    works(&right.path().join("outside"));
    let rejected = output(&mut configure(wrong.path(), &other_libc(wrong.path())));
    let printed = String::from_utf8_lossy(&rejected.stderr)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert!(
        !rejected.status.success() && printed.contains("librawstat_posix.a does not fill"),
        "{printed}"
    );
}

#[test]
fn memory_sanitizer_counts_a_filled_struct_as_written() {
    let Some(clang) = tool("clang-14") else {
        return;
    };
    let (program, mut clang) = (products().join("sanitized"), Command::new(clang));
    clang
        .args(["-fsanitize=memory", "-I"])
        .arg(prefix().join("include"))
        .arg(outside().join("outside.c"));
    // The sanitizer has weak definitions of the same names, which would leave the archive unread.
    clang
        .arg(prefix().join("lib/librawstat.a"))
        .arg("-Wl,--whole-archive")
        .arg(prefix().join("lib/librawstat_posix.a"));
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
        // The loader would split the prefix at its space.
        let mut repaired = command();
        repaired
            .env("LD_LIBRARY_PATH", prefix().join("lib"))
            .env("LD_PRELOAD", "librawstat_preload.so");
        assert_eq!(
            succeed(on_statx(&mut repaired, fail_with(libc::EPERM))),
            succeed(&mut command())
        );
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
    let ended = output(
        make.env("LD_LIBRARY_PATH", prefix().join("lib"))
            .env("LD_PRELOAD", "librawstat_preload.so"),
    );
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
