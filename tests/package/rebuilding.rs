//! make builds again what a change affects, and nothing else.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::make::{LIBDIRS, LIBRARIES, built, describes_the_root, fails, make, prefix, source};
use crate::products;
use crate::support::{elf, output, succeed, target};

const COMMAND: &str = "rawstat";

/// Runs `make`, and returns which of the libraries and the command it wrote.
fn rebuilt(source: &Path, make: &mut Command) -> Vec<&'static str> {
    let time = |name: &str| built(source, name).metadata().unwrap().modified().unwrap();
    let names = LIBRARIES.into_iter().chain([COMMAND]);
    let before = Vec::from_iter(names.map(|name| (name, time(name))));
    succeed(make);
    let changed = before.into_iter().filter(|&(name, old)| time(name) != old);
    changed.map(|(name, _)| name).collect()
}

/// Each file under `dir`, with the time of its last change.
fn times(dir: &Path) -> String {
    succeed(Command::new("find").arg(dir).args(["-printf", "%p %C@\n"]))
}

/// Writes a file with an old time, as unpacking does.
fn write_old(path: &Path, content: &str) {
    fs::write(path, content).unwrap();
    succeed(Command::new("touch").arg("-d@1").arg(path));
}

fn assert_usual_files(source: &Path) {
    for name in LIBRARIES {
        let usual = prefix().join(LIBDIRS[0]).join(name);
        succeed(Command::new("cmp").args([built(source, name), usual]));
    }
    succeed(Command::new("cmp").args([built(source, COMMAND), prefix().join("bin/rawstat")]));
}

#[test]
fn a_build_follows_the_sources_the_compiler_and_cargos_settings() {
    let first = source("first");
    succeed(&mut make(&first));
    assert_usual_files(&first);

    let moved = products().join("moved source");
    let _ = fs::remove_dir_all(&moved);
    fs::rename(first, &moved).unwrap();
    let has = |name: &str, option: &str, text: &str| {
        elf::read(option, &built(&moved, name)).contains(text)
    };
    succeed(make(&moved).arg("CC=cc -Wl,--build-id=0xabcdef01"));
    assert!(has(COMMAND, "--notes", "abcdef01"));
    assert!(has("librawstat.so.1", "--notes", "abcdef01"));

    write_old(&moved.join("src/bin/rawstat/options/help.txt"), "edited");
    fs::create_dir(moved.join(".cargo")).unwrap();
    let config = "[target.'cfg(unix)']\nrustflags = ['-Clink-arg=-Wl,--defsym=from_config=1']";
    fs::write(moved.join(".cargo/config.toml"), config).unwrap();
    assert!(!has("librawstat.a", "--sections", ".debug_info"));
    let mut debug = make(&moved);
    debug.env("CARGO_PROFILE_RELEASE_DEBUG", "2");
    succeed(debug.env("CARGO_PROFILE_RELEASE_STRIP", "false"));
    assert!(succeed(Command::new(built(&moved, COMMAND)).arg("--help")).contains("edited"));
    assert!(has(COMMAND, "--syms", "from_config"));
    for name in LIBRARIES.into_iter().chain([COMMAND]) {
        assert!(has(name, "--debug-dump=rawline", "src/sys"), "{name}");
    }

    succeed(make(&moved).arg("clean"));
    assert!(!moved.join("target").exists());
}

#[test]
fn only_what_a_change_affects_is_built_again() {
    let source = source("changes");
    let stage = tempfile::tempdir().unwrap();
    let install = || {
        let mut make = make(&source);
        make.arg("install").env("DESTDIR", stage.path());
        make
    };
    let installed = || Command::new(stage.path().join("usr/local/bin/rawstat"));
    let help = source.join("src/bin/rawstat/options/help.txt");
    fs::rename(&help, source.join("linked.txt")).unwrap();
    symlink(source.join("linked.txt"), &help).unwrap();

    // blhc looks for the compiler's commands, with the packager's flags.
    let log = succeed(make(&source).arg("-R"));
    let has_command = |words: [&str; 2]| {
        let mut commands = log.lines().filter(|line| line.starts_with("cc "));
        commands.any(|line| words.iter().all(|word| line.contains(word)))
    };
    assert!(has_command(["builtins.c", "-D_FORTIFY_SOURCE=2"]), "{log}");
    assert!(has_command(["-shared", "-Wl,-z,now"]), "{log}");

    let before = times(&source);
    succeed(make(&source).arg("--question"));
    succeed(&mut install());
    assert_eq!(times(&source), before);

    write_old(&source.join("linked.txt"), "edited");
    assert_eq!(rebuilt(&source, &mut install()), [COMMAND]);
    assert!(succeed(installed().arg("--help")).contains("edited"));

    fs::remove_file(built(&source, COMMAND)).unwrap();
    fs::remove_file(installed().get_program()).unwrap();
    succeed(&mut install());
    describes_the_root(installed());

    let linked = ["librawstat.so.1", "librawstat_preload.so", COMMAND];
    // dash's `echo` would stop at `\c`.
    for flags in [r"-L'\c' -Wl,-O1", r"-L'\c' -Wl,-O2"] {
        let mut make = make(&source);
        make.args(["SHELL=/bin/dash", &format!("LDFLAGS={flags}")]);
        assert_eq!(rebuilt(&source, &mut make), linked);
    }

    // The same command can start another toolchain.
    let cargo = source.join("cargo");
    let with_cargo = || {
        let mut make = install();
        make.args(["all", "CARGO=./cargo"]);
        make
    };
    crate::support::write_script(&cargo, r#"exec cargo "$@""#);
    succeed(&mut with_cargo());
    let oldest = target::from_xtask("RAWSTAT_OLDEST_RUSTC");
    let script = format!("[ $1 = --version ] && exec echo other\nRUSTC={oldest} cargo \"$@\"");
    crate::support::write_script(&cargo, &script);
    assert_eq!(rebuilt(&source, &mut with_cargo()).len(), 5);
    let archive = stage.path().join("usr/local/lib/librawstat.a");
    let version = concat!("rustc version ", env!("CARGO_PKG_RUST_VERSION"));
    assert!(elf::read("--string-dump=.comment", &archive).contains(version));
}

#[test]
fn it_installs_a_finished_build_whatever_the_variables_are() {
    let (source, stage) = (source("finished"), tempfile::tempdir().unwrap());
    let install = || {
        let mut make = make(&source);
        make.env("DESTDIR", stage.path());
        succeed(make.args(["install", "LDFLAGS=", "CFLAGS=-O1", "RUSTFLAGS=-g", "NM=nm"]))
    };
    let binds_now = |file: &Path| elf::read("--dynamic", file).contains("BIND_NOW");
    let installed = stage.path().join("usr/local/lib/librawstat.so.1");
    let notices = |log: &str| {
        log.lines()
            .filter(|line| line.starts_with("make: "))
            .count()
    };

    succeed(&mut make(&source));
    let before = times(&source);
    assert_eq!(notices(&install()), 1);
    assert_eq!(times(&source), before);
    assert!(binds_now(&installed));
    let same = succeed(make(&source).arg("install").env("DESTDIR", stage.path()));
    assert_eq!(notices(&same), 0, "{same}");

    // After a change, the files and the record of their variables must still agree.
    write_old(&source.join("src/new.rs"), "// new");
    assert_eq!(notices(&install()), 1);
    assert!(!binds_now(&installed));
    succeed(&mut make(&source));
    assert!(binds_now(&built(&source, "librawstat.so.1")));

    // A build that has failed half way is not finished.
    fails(
        make(&source).arg("LDFLAGS=-Wl,--no-such-option"),
        "check LDFLAGS",
    );
    install();
    assert!(!binds_now(&built(&source, "librawstat.so.1")));
}

#[test]
fn it_installs_the_last_build_where_cargo_does_not_run() {
    let source = source("sudo");
    succeed(&mut make(&source));
    succeed(make(&source).arg("SHARED=no"));
    assert!(!built(&source, "librawstat.so.1").exists());

    // sudo also removes the variables from the environment.
    let stage = tempfile::tempdir().unwrap();
    let install = || {
        let mut make = Command::new("make");
        make.current_dir(&source)
            .env_clear()
            .env("PATH", "/usr/bin:/bin");
        make.args(["install", "CARGO=no-such-cargo"]);
        output(make.env("DESTDIR", stage.path()))
    };
    let before = times(&source);
    assert!(install().status.success());
    assert_eq!(times(&source), before);
    let lib = stage.path().join("usr/local/lib");
    assert!(lib.join("librawstat.a").exists() && !lib.join("librawstat.so.1").exists());

    write_old(&source.join("src/new.rs"), "// new");
    let ended = install();
    let printed = String::from_utf8_lossy(&ended.stderr);
    assert!(
        !ended.status.success() && printed.contains("Cargo does not run"),
        "{printed}"
    );
}

#[test]
fn two_makes_at_once_give_the_right_files() {
    let source = source("twice");
    let start = || {
        make(&source)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    let statuses = [start(), start()].map(|mut child| child.wait().unwrap());
    assert!(statuses.iter().any(|status| status.success()));
    assert_usual_files(&source);
}
