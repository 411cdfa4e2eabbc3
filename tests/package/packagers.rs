//! The Makefile in unusual environments. Each gives right results or an error that names the cause.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::make::{
    LIBDIRS, LIBRARIES, OPENWRT, built, describes_the_root, fails, make, other_libc, prefix, source,
};
use crate::products;
use crate::support::{elf, succeed, target, write_script};

#[test]
fn any_packagers_settings_give_the_same_functions() {
    let source = source("packager");
    fs::write(source.join("first.mk"), "").unwrap();
    fs::create_dir(source.join(".cargo")).unwrap();
    fs::write(
        source.join(".cargo/config.toml"),
        "build.rustflags = ['-Ccodegen-units=1', '-Copt-level=0']",
    )
    .unwrap();
    let exported = |file: PathBuf| {
        let symbols = elf::symbols(&file).into_iter();
        BTreeSet::from_iter(
            symbols
                .filter(|it| it.global && it.defined && !it.hidden)
                .map(|it| it.name),
        )
    };
    let unoptimised = [
        "CARGO_PROFILE_RELEASE_OPT_LEVEL=0",
        "RUSTFLAGS=-Ccodegen-units=1 -Cpanic=unwind -Cdebug-assertions -Cinstrument-coverage",
        "CFLAGS=-fsanitize=address --coverage -pg -fstack-protector-all",
        "OBJCOPY=llvm-objcopy-14",
    ];
    let llvm = [
        "CC=clang-14",
        "AR=llvm-ar-14",
        "NM=llvm-nm-14",
        "CFLAGS=--coverage",
        "LDFLAGS=-fuse-ld=lld",
    ];
    let oldest = format!("RUSTC={}", target::from_xtask("RAWSTAT_OLDEST_RUSTC"));
    let fedora = ["RUSTFLAGS=-Copt-level=3 -Cdebuginfo=2 -Ccodegen-units=1 -Cstrip=none"];
    // Arch packs the relocations. Only a recent GNU ld can, so the test uses lld's option.
    let packed = [llvm[0], "LDFLAGS=-fuse-ld=lld -Wl,--pack-dyn-relocs=relr"];
    for settings in [&unoptimised[..], &llvm, &[&oldest], &fedora, &packed] {
        let (mut make, stage) = (make(&source), tempfile::tempdir().unwrap());
        make.envs(OPENWRT)
            .envs([("CDPATH", "."), ("MAKEFILES", "./first.mk")])
            .env("DESTDIR", stage.path());
        succeed(
            make.args(settings)
                .args(["all", "install", "exec_prefix=/e", "datarootdir=/d"]),
        );
        for name in LIBRARIES {
            let (ours, usual) = (stage.path().join("e/lib"), prefix().join(LIBDIRS[0]));
            assert_eq!(
                exported(ours.join(name)),
                exported(usual.join(name)),
                "{name}"
            );
        }
        assert!(stage.path().join("d/man/man1/rawstat.1").exists());
        describes_the_root(Command::new(stage.path().join("e/bin/rawstat")));
    }
}

/// cargo-auditable sets the first variable, and sccache is used through the second.
#[test]
fn wrappers_of_rustc_are_run() {
    let source = source("wrappers");
    let names = ["RUSTC_WORKSPACE_WRAPPER", "RUSTC_WRAPPER"];
    let mut make = make(&source);
    for name in names {
        // Like sccache, it does not search the PATH of its client for a wrapper.
        let script = r#"echo "$*" >>"$0.log"; PATH=$OWN_PATH exec "$@""#;
        write_script(&source.join(name), script);
        make.env(name, source.join(name));
    }
    succeed(make.env("OWN_PATH", std::env::var("PATH").unwrap()));
    for name in names {
        let log = fs::read_to_string(source.join(format!("{name}.log"))).unwrap();
        assert!(log.contains("--cfg=rawstat_archive"), "{log}");
    }
    describes_the_root(Command::new(built(&source, "rawstat")));
}

#[test]
fn make_runs_inside_a_directory_with_any_name() {
    let source = source(r#"it's "odd" \ $x"#);
    succeed(&mut make(&source));
    describes_the_root(Command::new(built(&source, "rawstat")));

    let mut outside = make(&products());
    fails(
        outside.arg("-f").arg(source.join("Makefile")),
        "name of the source directory",
    );
    for name in ["a b", "a\"b", "a\\b"] {
        fails(
            make(&source).env("CARGO_TARGET_DIR", name),
            "name of the build directory",
        );
    }
}

#[test]
fn a_build_that_cannot_be_right_names_the_cause_and_installs_nothing() {
    let (source, dir) = (source("errors"), tempfile::tempdir().unwrap());
    let other_libc = format!("CPPFLAGS={}", other_libc(dir.path()));
    let rustflags = "CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUSTFLAGS";
    let one_unit = format!("{rustflags}=-Ccodegen-units=1");
    let checked = format!("{rustflags}=-Coverflow-checks");
    let stage = dir.path().join("stage");
    for (argument, cause) in [
        (&*other_libc, "POSIX=no"),
        ("CC=no-such-compiler", "check CC"),
        ("CC=aarch64-linux-gnu-gcc", "different machines"),
        (
            "CARGO_BUILD_TARGET=i586-unknown-linux-gnu",
            "different machines",
        ),
        ("OBJCOPY=true", "check OBJCOPY"),
        ("LDFLAGS=-Wl,--exclude-libs,ALL", "check LDFLAGS"),
        (
            "CARGO_BUILD_TARGET=sparc64-unknown-netbsd",
            "rustup target add",
        ),
        ("prefix=relative", "not an absolute path"),
        (&one_unit, "-Ccodegen-units"),
        (&checked, "-Coverflow-checks"),
    ] {
        let mut make = make(&source);
        make.env("DESTDIR", &stage);
        fails(
            make.args(["--keep-going", "install", "AR=ar", argument]),
            cause,
        );
        assert!(!stage.exists(), "{argument}");
    }
}

#[test]
fn the_advice_for_a_json_target_works() {
    let source = source("json");
    let mut rustc = Command::new("rustc");
    rustc.env("RUSTC_BOOTSTRAP", "1");
    let json = succeed(rustc.args(["-Zunstable-options", "--print=target-spec-json"]));
    fs::write(source.join("x86_64-acme-linux-gnu.json"), json).unwrap();
    let mut make = make(&source);
    make.arg("CARGO_BUILD_TARGET=x86_64-acme-linux-gnu.json");
    fails(&mut make, "-Zjson-target-spec");
    make.args(["RUSTC_BOOTSTRAP=1", "SHARED=no"]);
    succeed(make.arg("CARGOFLAGS=-Zbuild-std=core,alloc -Zjson-target-spec"));
    describes_the_root(Command::new(
        source.join("target/dist/x86_64-acme-linux-gnu/rawstat"),
    ));
}

#[test]
fn it_builds_for_a_target_without_a_libc() {
    let (source, triple) = (source("none"), "x86_64-unknown-linux-none");
    let mut make = make(&source);
    make.env("CARGO_BUILD_TARGET", triple);
    succeed(make.args(["RUSTC_BOOTSTRAP=1", "CARGOFLAGS=-Zbuild-std=core,alloc"]));
    let command = source.join("target/dist").join(triple).join("rawstat");
    describes_the_root(Command::new(command));
}

#[test]
fn the_users_linker_links_the_command() {
    let source = source("linker");
    write_script(
        &source.join("ld"),
        r#"exec /usr/bin/ld.bfd "$@" --build-id=0xabcdef01"#,
    );
    let own = format!("CC=cc '-B{}'", source.display());
    for (setting, option, mark, has_mark) in [
        (
            "LDFLAGS=-fuse-ld=bfd",
            "--string-dump=.comment",
            "LLD",
            false,
        ),
        (
            "LDFLAGS=-fuse-ld=lld",
            "--string-dump=.comment",
            "Debian LLD",
            true,
        ),
        (&own, "--notes", "abcdef01", true),
    ] {
        succeed(make(&source).args([setting, "CFLAGS=", "target/dist/host/rawstat"]));
        let listing = elf::read(option, &built(&source, "rawstat"));
        assert_eq!(listing.contains(mark), has_mark, "{setting}: {listing}");
        describes_the_root(Command::new(built(&source, "rawstat")));
    }
}

/// There is no bionic here, so it is only built, and checked by make itself.
#[test]
fn it_builds_for_android() {
    let source = source("android");
    for triple in ["armv7-linux-androideabi", "i686-linux-android"] {
        let mut make = make(&source);
        make.env("CARGO_BUILD_TARGET", triple);
        make.arg(format!("CC=clang-14 --target={triple}"));
        make.args(["AR=llvm-ar-14", "NM=llvm-nm-14", "OBJCOPY=llvm-objcopy-14"]);
        succeed(make.args(["CFLAGS=", "LDFLAGS=-fuse-ld=lld", "POSIX=no"]));
        let dist = source.join("target/dist").join(triple);
        assert!(dist.join("librawstat.so.1").exists());
    }
}
