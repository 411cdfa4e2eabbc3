//! Runs the Makefile in the unpacked crate as a packager does, and checks what it installs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};

use tempfile::TempDir;

use crate::support::{elf, on_path, output, succeed, target};
use crate::{products, unpacked};

pub const I386: &str = "i686-linux-gnu-gcc";
pub const LIBDIRS: [&str; 2] = ["lib64", "lib32"];

/// Those of Debian's `hardening=+all`, with Ubuntu's LTO.
const HARDENING: [(&str, &str); 3] = [
    ("CPPFLAGS", "-Wdate-time -D_FORTIFY_SOURCE=2"),
    (
        "CFLAGS",
        "-g -O2 -flto=auto -ffat-lto-objects -fstack-protector-strong -fstack-clash-protection \
         -Wformat -Werror=format-security",
    ),
    ("LDFLAGS", "-flto=auto -Wl,-z,relro -Wl,-z,now"),
];

pub const OPENWRT: [(&str, &str); 5] = [
    ("CARGO_PROFILE_RELEASE_PANIC", "unwind"),
    ("CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS", "true"),
    ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "z"),
    ("CARGO_PROFILE_RELEASE_LTO", "true"),
    ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "1"),
];

pub const LIBRARIES: [&str; 4] = [
    "librawstat.a",
    "librawstat_posix.a",
    "librawstat.so.1",
    "librawstat_preload.so",
];

const FILES: [&str; 17] = [
    "bin/rawstat",
    "include/rawstat.h",
    "include/rawstat_posix.h",
    "lib/cmake/rawstat/rawstatConfig.cmake",
    "lib/cmake/rawstat/rawstatConfigVersion.cmake",
    "lib/librawstat.a",
    "lib/librawstat.so",
    "lib/librawstat.so.1",
    "lib/librawstat_posix.a",
    "lib/librawstat_preload.so",
    "lib/librawstat_static.a",
    "lib/pkgconfig/rawstat-posix.pc",
    "lib/pkgconfig/rawstat.pc",
    "share/bash-completion/completions/rawstat",
    "share/fish/vendor_completions.d/rawstat.fish",
    "share/man/man1/rawstat.1",
    "share/zsh/site-functions/_rawstat",
];

/// A fresh copy of the crate. Its name has a space, as a user's may.
pub fn source(name: &str) -> PathBuf {
    let dir = products().join(format!("{name} source"));
    let _ = fs::remove_dir_all(&dir);
    succeed(Command::new("cp").arg("-r").args([&unpacked().1, &dir]));
    dir
}

pub fn make(source: &Path) -> Command {
    let mut make = Command::new("make");
    make.current_dir(source).env_remove("CARGO_TARGET_DIR");
    make.envs(HARDENING).args(["-j4", "CARGOFLAGS=--frozen"]);
    make
}

/// The same for `triple`, whose tools start with `gnu`.
pub fn cross(source: &Path, triple: &str, gnu: &str) -> Command {
    let mut make = make(source);
    make.env("CARGO_BUILD_TARGET", triple);
    for (name, tool) in [
        ("CC", "gcc"),
        ("AR", "ar"),
        ("NM", "nm"),
        ("OBJCOPY", "objcopy"),
    ] {
        make.arg(format!("{name}={gnu}-{tool}"));
    }
    make
}

/// A file that make has built in `source` for the host.
pub fn built(source: &Path, name: &str) -> PathBuf {
    source.join("target/dist/host").join(name)
}

/// The copy that most tests build in, one at a time.
static SHARED: LazyLock<Mutex<PathBuf>> = LazyLock::new(|| Mutex::new(source("shared")));

pub fn in_shared<T>(work: impl FnOnce(&Path) -> T) -> T {
    work(&SHARED.lock().unwrap_or_else(|it| it.into_inner()))
}

pub fn native(arguments: &[&str]) {
    in_shared(|source| succeed(make(source).args(arguments)));
}

/// A `DESTDIR` into which it has been installed.
pub fn staged(arguments: &[&str]) -> TempDir {
    let stage = tempfile::Builder::new()
        .prefix("a stage")
        .tempdir()
        .unwrap();
    let destdir = format!("DESTDIR={}", stage.path().display());
    native(&[&["install", &destdir], arguments].concat());
    stage
}

/// A tree with the libraries for x86_64 and for i386, and the command for x86_64.
pub fn prefix() -> &'static Path {
    static PREFIX: LazyLock<PathBuf> = LazyLock::new(|| {
        let prefix = products().join("the prefix");
        let _ = fs::remove_dir_all(&prefix);
        let install = |mut make: Command, libdir: &str| {
            let libdir = format!("libdir=$(prefix)/{libdir}");
            succeed(make.env("PREFIX", &prefix).args(["install", &libdir]));
        };
        in_shared(|source| {
            let mut i586 = cross(source, "i586-unknown-linux-gnu", "i686-linux-gnu");
            i586.env("RUSTFLAGS", "-Ctarget-cpu=pentium-mmx");
            install(i586, LIBDIRS[1]);
            install(make(source), LIBDIRS[0]);
        });
        prefix
    });
    &PREFIX
}

pub fn preloading(command: &mut Command) -> &mut Command {
    // The loader would split the prefix at its space.
    command
        .env("LD_LIBRARY_PATH", prefix().join(LIBDIRS[0]))
        .env("LD_PRELOAD", "librawstat_preload.so")
}

/// Flags under which `<sys/stat.h>` is one that the archive does not suit.
pub fn other_libc(dir: &Path) -> String {
    fs::create_dir(dir.join("sys")).unwrap();
    fs::copy(
        target::root().join("tests/c/uclibc.h"),
        dir.join("sys/stat.h"),
    )
    .unwrap();
    format!("-I{}", dir.display())
}

fn files(top: &Path) -> Vec<String> {
    let listing = succeed(
        Command::new("find")
            .arg(top)
            .args(["!", "-type", "d", "-printf", "%P\n"]),
    );
    let mut names = Vec::from_iter(listing.lines().map(String::from));
    names.sort();
    names
}

/// Asserts that `make` fails, and that its message contains `cause`.
#[track_caller]
pub fn fails(make: &mut Command, cause: &str) {
    let ended = output(make);
    let printed = String::from_utf8_lossy(&ended.stderr);
    assert!(
        !ended.status.success() && printed.contains(cause),
        "{printed}"
    );
}

pub fn describes_the_root(mut command: Command) {
    assert_eq!(succeed(command.args(["-c%F", "/"])), "directory\n");
}

#[test]
fn it_installs_and_uninstalls_with_busyboxs_tools_and_uutils() {
    let tools = tempfile::tempdir().unwrap();
    let busybox = on_path("busybox").unwrap();
    for name in [
        "awk", "cat", "chmod", "cp", "find", "grep", "head", "ln", "mkdir", "mv", "od", "rm",
        "sed", "sort", "touch", "tr",
    ] {
        let script = format!(
            "PATH=/usr/bin:/bin exec '{}' {name} \"$@\"",
            busybox.display()
        );
        crate::support::write_script(&tools.path().join(name), &script);
    }
    let path = format!(
        "{}:{}",
        tools.path().display(),
        std::env::var("PATH").unwrap()
    );
    let stage = tempfile::tempdir().unwrap();
    let mut make = make(&source("busybox"));
    make.env("PATH", path).env("DESTDIR", stage.path());
    succeed(make.args(["install", "SHELL=/bin/dash", "INSTALL=coreutils install"]));
    let top = stage.path().join("usr/local");
    assert_eq!(files(&top), FILES);
    describes_the_root(Command::new(top.join("bin/rawstat")));
    native(&["uninstall", &format!("DESTDIR={}", stage.path().display())]);
    assert_eq!(files(stage.path()), [""; 0]);
}

#[test]
fn a_cross_build_needs_only_to_read_the_source() {
    let (source, out) = (source("read-only"), tempfile::tempdir().unwrap());
    let before = files(&source);
    let mut make = cross(&source, "aarch64-unknown-linux-gnu", "aarch64-linux-gnu");
    make.env("CARGO_TARGET_DIR", out.path().join("target"));
    make.env("DESTDIR", out.path());
    succeed(make.args(["install", "prefix=/x", "SHARED=no", "POSIX=no"]));
    assert_eq!(files(&source), before);
    let top = out.path().join("x");
    let expected = FILES
        .into_iter()
        .filter(|it| !it.contains("posix") && !it.contains(".so"));
    assert_eq!(files(&top), Vec::from_iter(expected));
    let pc = fs::read_to_string(top.join("lib/pkgconfig/rawstat.pc")).unwrap();
    assert!(pc.starts_with("prefix=/x\n"), "{pc}");
    let mut qemu = Command::new("qemu-aarch64");
    qemu.arg(top.join("bin/rawstat"));
    describes_the_root(qemu);
}

#[test]
fn ldflags_reach_the_shared_libraries() {
    for libdir in LIBDIRS {
        for name in ["librawstat.so.1", "librawstat_preload.so"] {
            let dynamic = elf::read("--dynamic", &prefix().join(libdir).join(name));
            assert!(dynamic.contains("BIND_NOW"), "{dynamic}");
        }
    }
}
