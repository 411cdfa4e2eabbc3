//! Finds the programs that the tasks run: on `PATH`, else fetched into the cache.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use super::debian::{Apt, Release};
use super::{alone, cache, cached};
use crate::arch::{Arch, Compiler, Guest};
use crate::shell::{Capture, on_path, quoted, script, step};

/// A program that must be installed, with the command that does so if it is not.
pub fn installed(program: &str, package: &str) -> Result<PathBuf> {
    on_path(program).with_context(|| {
        format!("{program} is missing; install it with: sudo apt-get install {package}")
    })
}

/// Unpacks `packages` and what they need, unless that was done. Returns their directory, which is
/// laid out like `/`.
pub fn fetch(sh: &Shell, packages: &[&str]) -> Result<PathBuf> {
    let root = cache()?.join("tools");
    let stamp = |package: &str| root.join("unpacked").join(package);
    let is_done = || packages.iter().all(|package| stamp(package).exists());
    let unpack = || -> Result<()> {
        let apt = Apt::new(sh, Release::System, &packages.join(" and "))?;
        let mut missing = apt.closure_for_system(packages)?;
        missing.retain(|package| !stamp(package).exists());
        step(&format!("fetching {}", packages.join(", ")), || {
            apt.unpack(&missing, &root, None)
        })?;
        missing
            .iter()
            .try_for_each(|package| Ok(sh.write_file(stamp(package), "")?))
    };
    if !is_done() {
        alone("tools", || if is_done() { Ok(()) } else { unpack() })?;
    }
    Ok(root)
}

/// The start of a script for what is unpacked under `root`. It sets `$root` and `$libraries`.
fn preamble(root: &Path) -> String {
    let libraries = "$root/usr/lib/x86_64-linux-gnu:$root/lib/x86_64-linux-gnu:$root/usr/lib";
    format!("root={}\nlibraries=\"{libraries}\"\n", quoted(root))
}

/// Writes a script at `path` that runs `command` on the libraries under `root`.
pub(super) fn wrapper(sh: &Shell, path: &Path, root: &Path, command: &str) -> Result<PathBuf> {
    script(
        sh,
        path,
        &format!(
            "{}LD_LIBRARY_PATH=\"$libraries\" exec {command}",
            preamble(root)
        ),
    )
}

/// The same for a program of Debian 13. It needs its own libc, and what it starts may need the
/// system's.
pub(super) fn trixie_wrapper(
    sh: &Shell,
    path: &Path,
    root: &Path,
    command: &str,
) -> Result<PathBuf> {
    let loader = "\"$root/usr/lib/x86_64-linux-gnu/ld-linux-x86-64.so.2\" --library-path \"$libraries\" --argv0 \"$0\"";
    script(
        sh,
        path,
        &format!("{}exec {loader} {command}", preamble(root)),
    )
}

/// `program` from `PATH`, or else from `packages` and then always run with `arguments`.
pub fn find(sh: &Shell, program: &str, packages: &[&str], arguments: &str) -> Result<PathBuf> {
    if let Some(path) = on_path(program) {
        return Ok(path);
    }
    let root = fetch(sh, packages)?;
    // Where there are both, the one in usr/bin is a script that looks for the other under /.
    let mut places = ["usr/libexec", "usr/bin", "bin"].into_iter();
    let place = places.find(|place| root.join(place).join(program).is_file());
    let place = place.with_context(|| format!("{program} is not in {}", packages.join(" or ")))?;
    wrapper(
        sh,
        &cache()?.join("bin").join(program),
        &root,
        &format!("\"$root/{place}/{program}\" {arguments}"),
    )
}

/// Puts `python3-unicorn` on that `PATH`: Debian's Python, with Unicorn's module and library.
pub fn python_with_unicorn(sh: &Shell) -> Result<PathBuf> {
    // The module imports the last two without depending on them.
    let root: PathBuf = fetch(
        sh,
        &[
            "python3-unicorn",
            "libunicorn2",
            "python3-distutils",
            "python3-pkg-resources",
        ],
    )?;
    let python: &str = if root.join("usr/bin/python3").exists() {
        "$root/usr/bin/python3"
    } else {
        "/usr/bin/python3"
    };
    let line: String = format!(
        "{}export PYTHONPATH=\"$root/usr/lib/python3/dist-packages:$root/usr/lib/python3.11\"\n\
         LD_LIBRARY_PATH=\"$LD_LIBRARY_PATH:$libraries\" exec \"{python}\" -B -Wignore",
        preamble(&root)
    );
    script(sh, &cache()?.join("bin/python3-unicorn"), &line)
}

/// Puts `python3-unicorn-pypi` on that `PATH`: Python with the current release of Unicorn.
pub fn python_with_current_unicorn(sh: &Shell) -> Result<PathBuf> {
    let python: PathBuf = installed("python3", "python3-pip")?;
    let root: PathBuf = cached("unicorn", |root| {
        let install = cmd!(
            sh,
            "{python} -m pip install --quiet --target {root}/packages unicorn"
        );
        step("fetching Unicorn from PyPI", || install.text().map(drop))
    })?;
    let (packages, python): (String, String) = (quoted(&root.join("packages")), quoted(&python));
    let line: String = format!("PYTHONPATH={packages} exec {python} -B");
    script(sh, &cache()?.join("bin/python3-unicorn-pypi"), &line)
}

/// A `PATH` on which a test finds all that [`find`] has found.
pub fn path() -> Result<OsString> {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    Ok(std::env::join_paths(
        std::env::split_paths(&inherited).chain([cache()?.join("bin")]),
    )?)
}

/// The C compiler and linker for `arch`. It knows where its binutils are.
pub fn gcc(sh: &Shell, arch: &Arch) -> Result<PathBuf> {
    let program = format!("{}-gcc", arch.gnu);
    let packages: [&str; 2] = [
        &format!("gcc-{}", arch.gnu),
        &format!("libc6-dev-{}-cross", arch.debian),
    ];
    let usual = || find(sh, &program, &packages, "--sysroot=\"$root\"");
    let own = cache()?.join("bin").join(format!("gcc-for-{}", arch.name));
    match arch.c {
        _ if arch.is_host() => installed("gcc", "gcc"),
        Compiler::Sibling(arguments) => {
            script(sh, &own, &format!("exec {} {arguments}", quoted(&usual()?)))
        }
        Compiler::Clang => {
            let clang: PathBuf = find(sh, "clang-14", CLANG, "")?;
            let headers: String = quoted(&kernel_headers(sh, arch)?);
            script(
                sh,
                &own,
                &format!(
                    "exec {} --target={} -nostdinc -isystem {headers}",
                    quoted(&clang),
                    arch.gnu
                ),
            )
        }
        Compiler::Trixie if on_path(&program).is_none() => {
            let root = from_trixie(sh, arch, &packages)?;
            let gcc = root.join("usr/bin").join(program);
            script(
                sh,
                &own,
                &format!("exec {} --sysroot={}", quoted(&gcc), quoted(&root)),
            )
        }
        _ => usual(),
    }
}

/// The directory with the libc of that compiler, for qemu-user's `-L`.
pub fn sysroot(sh: &Shell, arch: &Arch) -> Result<String> {
    let gcc: PathBuf = gcc(sh, arch)?;
    let libc: String = cmd!(sh, "{gcc} -print-file-name=libc.so.6").text()?;
    Ok(libc.trim_end_matches("/lib/libc.so.6").into())
}

/// The packages of clang and its sanitizers.
pub const CLANG: &[&str] = &["clang-14", "libclang-rt-14-dev"];

/// The kernel's user-space headers for an architecture that Debian has no packages for.
fn kernel_headers(sh: &Shell, arch: &Arch) -> Result<PathBuf> {
    let root: PathBuf = cached(&format!("headers/{}", arch.name), |root| {
        let apt = Apt::new(sh, Release::System, "the kernel's source")?;
        let work = sh.create_temp_dir()?;
        let package: String = apt.first_dependency("linux-source")?;
        step(
            &format!("fetching {package}, for the headers of {}", arch.name),
            || {
                apt.unpack(&[&package], work.path(), None)?;
                let _inside = sh.push_dir(work.path());
                let (own, name): (String, &str) =
                    (format!("{package}/arch/{}", arch.name), arch.name);
                cmd!(sh, "tar -xf usr/src/{package}.tar.xz {own} {package}/Makefile {package}/scripts {package}/usr")
                .arg(format!("{package}/include"))
                .text()?;
                cmd!(sh, "make -C {package} -j2 ARCH={name} headers").text()?;
                cmd!(sh, "cp -r {package}/usr/include {root}")
                    .text()
                    .map(drop)
            },
        )
    })?;
    Ok(root.join("include"))
}

/// Unpacks a toolchain of Debian 13, with a script in the place of each of its programs.
fn from_trixie(sh: &Shell, arch: &Arch, packages: &[&str]) -> Result<PathBuf> {
    cached(arch.gnu, |root| {
        let apt = Apt::new(sh, Release::Trixie, packages[0])?;
        step(&format!("fetching {}", packages.join(", ")), || {
            apt.unpack(&apt.closure(packages)?, root, None)
        })?;
        let places = ["usr/bin", "usr/libexec"].map(|place| root.join(place));
        for program in cmd!(sh, "find {places...} -type f -perm -u+x ! -name *.so")
            .text()?
            .lines()
        {
            let moved = PathBuf::from(format!("{program}.real"));
            std::fs::rename(program, &moved)?;
            trixie_wrapper(sh, Path::new(program), root, &quoted(&moved))?;
        }
        Ok(())
    })
}

/// One of the GNU binary utilities for `arch`.
pub fn binutil(sh: &Shell, arch: &Arch, name: &str) -> Result<PathBuf> {
    let program = format!("{}-{name}", arch.gnu);
    match arch.c {
        _ if arch.is_host() => installed(name, "binutils"),
        Compiler::Trixie if on_path(&program).is_none() => {
            gcc(sh, arch)?;
            Ok(cache()?.join(arch.gnu).join("usr/bin").join(program))
        }
        _ => find(sh, &program, &[&format!("binutils-{}", arch.gnu)], ""),
    }
}

/// A C compiler that links statically with musl, if Debian 12 has that for `arch`.
pub fn musl_gcc(sh: &Shell, arch: &Arch) -> Result<Option<PathBuf>> {
    if !arch.in_debian_12 || !arch.has_libc() {
        return Ok(None);
    }
    let package = format!("musl-dev:{}", arch.debian);
    let root = cached(&format!("musl/{}", arch.name), |root| {
        let apt = Apt::new(sh, Release::System, &package)?;
        step(&format!("fetching {package}"), || {
            apt.unpack(&[&package], root, None)
        })
    })?;
    let [include, lib] = ["usr/include", "usr/lib"].map(|place| sh.read_dir(root.join(place)));
    let [include, lib] = [include?, lib?].map(|entries| {
        entries
            .into_iter()
            .find(|path| path.to_string_lossy().contains("-linux-musl"))
    });
    let [include, lib] = [include, lib].map(|path| {
        path.map(|path| quoted(&path))
            .context("musl is not in its package")
    });
    let lib = lib?;
    let line = format!(
        "exec {} -static -nostdinc -isystem {} -B {lib} -L {lib}",
        quoted(&gcc(sh, arch)?),
        include?
    );
    script(sh, &root.join("gcc"), &line).map(Some)
}

/// A sysroot with glibc 2.17 for x86_64, from conda-forge. `None` if micromamba is missing.
pub fn old_glibc(sh: &Shell) -> Result<Option<PathBuf>> {
    let Some(micromamba) = on_path("micromamba") else {
        return Ok(None);
    };
    let root: PathBuf = cached("glibc-2.17", |root| {
        let create = cmd!(
            sh,
            "{micromamba} create -qy -p {root}/prefix -c conda-forge sysroot_linux-64=2.17"
        );
        step("fetching glibc 2.17", || create.text().map(drop))
    })?;
    Ok(Some(root.join("prefix/x86_64-conda-linux-gnu/sysroot")))
}

/// cargo-mutants from `PATH`, or else built into the cache.
pub fn cargo_mutants(sh: &Shell) -> Result<PathBuf> {
    if let Some(program) = on_path("cargo-mutants") {
        return Ok(program);
    }
    let root: PathBuf = cached("cargo-mutants", |root| {
        let install = cmd!(
            sh,
            "cargo install --locked cargo-mutants@27.1.0 --root {root}"
        );
        step("building cargo-mutants", || {
            install.env_remove("CARGO_TARGET_DIR").text().map(drop)
        })
    })?;
    Ok(root.join("bin/cargo-mutants"))
}

/// A directory with Debian 13's GNU stat, which runs on that release's libraries. It is not a
/// script, because a test reads its code.
pub fn newer_gnu_stat(sh: &Shell) -> Result<PathBuf> {
    let patchelf: PathBuf = find(sh, "patchelf", &["patchelf"], "")?;
    let root: PathBuf = cached("coreutils", |root| {
        let apt = Apt::new(sh, Release::Trixie, "a newer GNU stat")?;
        let packages: [&str; 4] = ["coreutils", "libc6", "libselinux1", "libpcre2-8-0"];
        step("fetching Debian 13's GNU stat", || {
            apt.unpack(&packages, root, None)
        })?;
        let stat = root.join("only/stat");
        let libraries = root.join("usr/lib/x86_64-linux-gnu");
        cmd!(sh, "install -D {root}/usr/bin/stat {stat}").text()?;
        cmd!(
            sh,
            "{patchelf} --set-interpreter {libraries}/ld-linux-x86-64.so.2 {stat}"
        )
        .text()?;
        cmd!(
            sh,
            "{patchelf} --force-rpath --set-rpath {libraries} {stat}"
        )
        .text()
        .map(drop)
    })?;
    Ok(root.join("only"))
}

/// A directory, laid out like `/`, with the i386 programs of tests/debian and their libraries.
pub fn i386_programs(sh: &Shell) -> Result<PathBuf> {
    cached("programs/i386", |root| {
        let apt = Apt::new(sh, Release::System, "programs for i386")?;
        let programs: [&str; 5] = [
            "coreutils:i386",
            "dash:i386",
            "findutils:i386",
            "rsync:i386",
            "tar:i386",
        ];
        let mut packages: Vec<String> = apt.closure(&programs)?;
        packages.retain(|name| name.ends_with(":i386"));
        step("fetching Debian's programs for i386", || {
            apt.unpack(&packages, root, None)
        })
    })
}

/// Each way to run a program of `arch` here: natively (`None`) or by an emulator.
pub fn runners(sh: &Shell, arch: &Arch) -> Result<Vec<Option<PathBuf>>> {
    let mut runners: Vec<Option<PathBuf>> = Vec::new();
    if arch.native {
        runners.push(None);
    }
    if !arch.is_host() {
        let program = format!("qemu-{}", arch.qemu);
        let qemu = match arch.c {
            // Its glibc uses instructions that the system's emulator lacks. This one is static.
            Compiler::Trixie => cached(&program, |root| {
                let apt = Apt::new(sh, Release::Trixie, &program)?;
                step(&format!("fetching {program}"), || {
                    apt.unpack(&["qemu-user"], root, Some(&format!("./usr/bin/{program}")))
                })
            })?
            .join("usr/bin")
            .join(&program),
            _ => find(sh, &program, &["qemu-user"], "")?,
        };
        let path = cache()?.join("bin").join(format!("qemu-for-{}", arch.name));
        runners.push(Some(script(
            sh,
            &path,
            &format!("exec {} {}", quoted(&qemu), arch.cpu),
        )?));
    }
    Ok(runners)
}

/// The system emulator for `arch`, and Debian's kernel.
pub fn machine(sh: &Shell, arch: &Arch, guest: &Guest) -> Result<[PathBuf; 2]> {
    let firmware = "-L \"$root/usr/share/qemu\" -L \"$root/usr/share/seabios\"";
    let emulator = find(
        sh,
        &format!("qemu-system-{}", arch.qemu.replace("ppc64le", "ppc64")),
        &[guest.package],
        firmware,
    )?;
    let root = cached(&format!("kernel/{}", arch.name), |root| {
        let release = if arch.in_debian_12 {
            Release::System
        } else {
            Release::Trixie
        };
        let apt = Apt::new(sh, release, &format!("a kernel for {}", arch.name))?;
        let package = apt.first_dependency(&format!("{}:{}", guest.kernel, arch.debian))?;
        step(&format!("fetching {package}"), || {
            apt.unpack(&[&package], root, Some("./boot/vmlinu*"))
        })
    })?;
    Ok([
        emulator,
        sh.read_dir(root.join("boot"))?
            .pop()
            .context("the package holds no kernel")?,
    ])
}
