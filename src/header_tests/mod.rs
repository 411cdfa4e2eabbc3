//! Checks the declarations against the headers of the target's C compiler. These are unit tests,
//! because the declarations are private.

#[macro_use]
#[path = "../../tests/support/skip.rs"]
pub(crate) mod skip;

mod constants;
#[path = "../../tests/fallback/facts.rs"]
mod facts;
#[cfg(feature = "layouts")]
mod filled;
mod kernel;
#[cfg(feature = "c-posix")]
mod libcs;
#[path = "../../tests/support/settings.rs"]
mod settings;

use std::collections::BTreeSet;
use std::format;
use std::io::Write;
use std::process::{Command, Stdio};
use std::string::String;
use std::vec::Vec;

use crate::Abi;
use crate::arch::MACHINES;
use crate::kernel::{Machine, Member, OlderAbi, StatStruct, statx};
use crate::skip::{Needed, needs, only};

fn machine() -> &'static Machine {
    let name = settings::name();
    MACHINES
        .iter()
        .find(|machine| machine.name == name)
        .unwrap()
}

/// Runs `compiler` on `source`, and returns its output or its diagnostics.
fn compile_by(compiler: &str, arguments: &[&str], source: &str) -> Result<String, String> {
    let mut child = Command::new(compiler)
        .args(arguments)
        .args(["-std=gnu11", "-ffreestanding", "-Isrc/c", "-xc", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run the C compiler {compiler:?}: {error}"))?;
    // A program that is no C compiler may not read it, and then fails.
    _ = child.stdin.take().unwrap().write_all(source.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into();
    if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(text(&output.stderr))
    }
}

fn compile(arguments: &[&str], source: &str) -> Result<String, String> {
    // rustc adds this itself when it links with the compiler for x86_64.
    let width = if machine().name == "i386" {
        &["-m32"][..]
    } else {
        &[]
    };
    compile_by(&settings::linker(), &[width, arguments].concat(), source)
}

/// Whether the linker is a C compiler with the target's headers.
fn compiler() -> Needed {
    let families = [
        "x86_64",
        "i386",
        "aarch64",
        "arm",
        "riscv",
        "loongarch",
        "s390x",
        "powerpc",
        "mips",
        "sparc",
        "hexagon",
        "m68k",
    ];
    let is_family = |it: &&str| machine().name.replace("x32", "x86_64").starts_with(it);
    let family = families.into_iter().find(is_family).unwrap();
    let source =
        format!("#if !__{family}__ && !__{family}\n#error\n#endif\n#include <linux/types.h>");
    let works = compile(&["-fsyntax-only"], &source).is_ok();
    needs(
        works,
        "Cargo's linker to be a C compiler with the target's kernel headers",
    )
}

#[track_caller]
fn check(preamble: &str, assertions: impl IntoIterator<Item = String>) {
    if let Err(complaints) = compile(
        &["-fsyntax-only"],
        &format!("{preamble}\n{}", String::from_iter(assertions)),
    ) {
        panic!("{complaints}");
    }
}

fn equal(expression: &str, value: impl core::fmt::Display) -> String {
    format!("_Static_assert(({expression}) == {value}, \"{expression}: we say {value}\");\n")
}

fn lies_at(c_type: &str, member: &str, offset: usize, width: usize) -> String {
    equal(&format!("__builtin_offsetof({c_type}, {member})"), offset)
        + &equal(&format!("sizeof((({c_type} *)0)->{member})"), width)
}

/// The header and the type of an ABI's struct.
fn c_struct(abi: Abi) -> (&'static str, &'static str) {
    // The types come first because the headers of some architectures take them for granted.
    let older = "#include <linux/types.h>\n#include <asm/stat.h>";
    match abi {
        Abi::Statx => ("#include <linux/stat.h>", "struct statx"),
        Abi::Stat64 => (older, "struct stat64"),
        // On n32 the kernel uses the struct of n64, which the n32 headers declare under this name.
        Abi::Newstat if machine().name.starts_with("mipsn32") => (older, "struct stat64"),
        Abi::Newstat => (older, "struct stat"),
        Abi::Oldstat => (older, "struct __old_kernel_stat"),
    }
}

/// How the kernel's headers name a member; `None` if it is newer than Linux 6.1.
fn c_member(name: &str) -> Option<String> {
    Some(match name {
        "stx_subvol" | "stx_dio_read_offset_align" => return None,
        _ if name.starts_with("stx_atomic") => return None,
        _ if name.starts_with("stx_") && name.ends_with("time") => format!("{name}.tv_sec"),
        _ if name.starts_with("stx_") => name.replace("_nsec", ".tv_nsec"),
        _ => name.into(),
    })
}

/// The members that `layout` has, by name.
fn present(layout: &StatStruct) -> Vec<(&'static str, Member)> {
    facts::MEMBERS
        .split(' ')
        .chain(["__st_ino"])
        .zip(layout.members())
        .filter(|(_, member)| member.width > 0)
        .collect()
}

type Members = Vec<(&'static str, Member)>;

/// Every ABI that the kernel has, with the size and the members of its struct.
fn structs() -> Vec<(Abi, usize, Members)> {
    let older = |it: &OlderAbi| (it.abi, it.layout.size.into(), present(&it.layout));
    let statx = (Abi::Statx, statx::SIZE, statx::MEMBERS.to_vec());
    [statx]
        .into_iter()
        .chain(machine().kernel.older.iter().map(older))
        .collect()
}

fn same_struct(c_type: &str, size: usize, members: &[(&str, Member)]) -> String {
    let members = members.iter().filter_map(|(name, it)| {
        Some(lies_at(
            c_type,
            &c_member(name)?,
            it.offset.into(),
            it.width.into(),
        ))
    });
    equal(&format!("sizeof({c_type})"), size) + &String::from_iter(members)
}

/// The macros that `header` defines, by name.
fn macros(header: &str) -> BTreeSet<String> {
    let listing = compile(&["-E", "-dM"], &format!("#include <{header}>")).unwrap();
    listing
        .lines()
        .filter_map(|line| line.split(' ').nth(1))
        .map(String::from)
        .collect()
}
