//! Programs that are built with the installed files for pkg-config.

use std::path::Path;
use std::process::Command;

use crate::make::{self, I386, LIBDIRS, prefix};
use crate::outside::{BUILDS, outside, works};
use crate::products;
use crate::support::{on_path, succeed};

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
