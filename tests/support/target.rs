//! The target under test: its facts, and how its programs are built and run.

use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use super::settings::{linker, setting, variable};
pub use super::settings::{name, triple};

pub fn from_xtask(name: &str) -> String {
    variable(name).unwrap_or_else(|| panic!("{name} is not set: run `cargo xtask test`"))
}

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn is(names: &[&str]) -> bool {
    names.contains(&name().as_str())
}

pub fn is_32_bit() -> bool {
    is(&[
        "i386", "armv7", "armv5", "armeb", "hexagon", "riscv32", "powerpc", "mips", "mipsel",
    ])
}

pub fn has_libc() -> bool {
    !is(&["riscv32"])
}

/// Its ABIs, newest first.
pub fn abis() -> &'static [&'static str] {
    match name().as_str() {
        "i386" => &["statx", "stat64", "newstat", "oldstat"],
        "powerpc" | "mips" | "mipsel" | "sparc64" => &["statx", "stat64", "newstat"],
        "armv7" | "armv5" | "armeb" | "hexagon" => &["statx", "stat64"],
        "riscv32" => &["statx"],
        _ => &["statx", "newstat"],
    }
}

/// Whether its ABIs before statx have 32-bit seconds.
pub fn truncates_seconds() -> bool {
    is_32_bit() || is(&["mips64", "mips64el"])
}

/// Whether the stat functions must try statx first.
pub fn statx_comes_first() -> bool {
    truncates_seconds() || is(&["loongarch64"])
}

/// Whether `abi` works here. qemu-user lacks one, which the first affected test reports.
pub fn has_abi(abi: &str) -> bool {
    let is_lacking = is_emulated() && abi == "oldstat";
    if is_lacking {
        super::note("qemu-user has no oldstat");
    }
    !is_lacking
}

/// Whether the system call `fstat`, which libc may use, drops the nanoseconds here. The first
/// affected test reports it.
pub fn fstat_drops_nanoseconds() -> bool {
    let drops = is_emulated() && is(&["s390x"]);
    if drops {
        super::note("qemu-user's fstat drops the nanoseconds");
    }
    drops
}

/// Whether the stat functions return `st_rdev` here. If not, the first affected test reports it.
pub fn keeps_rdev() -> bool {
    let is_misplaced = cfg!(miri) || (is_emulated() && is(&["sparc64"]));
    if is_misplaced {
        super::note("qemu-sparc64 misplaces st_rdev, and Miri leaves it out");
    }
    !is_misplaced
}

/// Whether a backtrace can be taken in a signal handler here. If not, the first affected test
/// reports it.
pub fn unwinds_from_signals() -> bool {
    let is_stuck = is_emulated() && is(&["powerpc", "powerpc64", "powerpc64le", "loongarch64"]);
    if is_stuck {
        super::note("libgcc cannot unwind through qemu-user's signal frame");
    }
    !is_stuck
}

/// Whether there is an ABI to fall back on.
pub fn has_fallback() -> bool {
    abis().len() > 1
}

/// Its C compiler.
pub fn cc() -> Command {
    Command::new(linker())
}

/// Where the compiler `cc` has the file `name`.
pub fn compilers_file(mut cc: Command, name: &str) -> PathBuf {
    super::succeed(cc.arg(format!("-print-file-name={name}")))
        .trim()
        .into()
}

/// Its directory under `target/dist`.
pub fn dist() -> PathBuf {
    from_xtask("RAWSTAT_DIST").into()
}

/// Whether this process runs under qemu-user, which disguises `/proc/self` but not this link.
pub fn is_inside_qemu() -> bool {
    let program = fs::read_link("/proc/thread-self/exe").unwrap_or_default();
    program
        .file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"qemu"))
}

/// Whether its programs run under qemu-user. A runner alone may be anything, such as `sudo`.
pub fn is_emulated() -> bool {
    static IS_IT: LazyLock<bool> = LazyLock::new(|| {
        is_inside_qemu() || (variable("RAWSTAT_TARGET").is_some() && setting("RUNNER").is_some())
    });
    *IS_IT
}

/// The words that come before one of its programs on a command line.
pub fn runner() -> &'static [String] {
    static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
        let mut words = match setting("RUNNER") {
            Some(line) => line.split_whitespace().map(String::from).collect(),
            None => unnamed_runner(),
        };
        // The tests change the PATH and the working directory.
        if let Some(program) = words.first_mut() {
            let found = super::on_path(program).unwrap_or(program.clone().into());
            *program = path::absolute(found).unwrap().display().to_string();
        }
        words
    });
    &WORDS
}

/// Cargo does not tell a test the runner in its configuration file, but the kernel has this
/// process's real command line. With a binfmt handler no runner is needed.
fn unnamed_runner() -> Vec<String> {
    let again = || {
        Command::new(env::current_exe().unwrap())
            .arg("--help")
            .output()
    };
    if !is_inside_qemu() || again().is_ok_and(|ended| ended.status.success()) {
        return Vec::new();
    }
    let line = fs::read_to_string("/proc/thread-self/cmdline").unwrap();
    let mut words = Vec::from_iter(line.split_terminator('\0').map(String::from));
    words.truncate(words.len() - env::args().len());
    words
}

/// Runs one of its programs.
pub fn run(program: impl AsRef<OsStr>) -> Command {
    let Some((runner, arguments)) = runner().split_first() else {
        return Command::new(program);
    };
    let mut command = Command::new(runner);
    command.args(arguments).arg(program);
    command
}

/// A C compiler for it with musl, and the archives for that.
pub fn musl() -> super::Needed<(impl Fn() -> Command, PathBuf)> {
    super::only(has_libc(), "targets with a libc")?;
    let cc = variable("RAWSTAT_MUSL_CC").ok_or("it needs musl's compiler in RAWSTAT_MUSL_CC")?;
    Ok((
        move || Command::new(&cc),
        from_xtask("RAWSTAT_MUSL_DIST").into(),
    ))
}
