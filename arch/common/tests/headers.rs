//! Holds our layouts, numbers and constants to the C headers, by this
//! architecture's C compiler: `$RAWSTAT_CC`, or `cc`.

use std::io::Write;
use std::process::{Command, Stdio};
use std::string::String;
use std::vec::Vec;
use std::{env, format};

use super::Layout;
use crate::arch::{port, statx_call};
use crate::{AtFlags, Attributes, Errno, StatxMask};

/// Whether `source` compiles, or the compiler's complaints.
fn compile(source: &str) -> Result<(), String> {
    let compiler = env::var_os("RAWSTAT_CC").unwrap_or("cc".into());
    let mut child = Command::new(&compiler)
        .args(["-fsyntax-only", "-std=gnu11", "-Isrc/c", "-xc", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("cannot run the C compiler {compiler:?}: {error}"));
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}

fn check(preamble: &str, assertions: impl IntoIterator<Item = String>) {
    let assertions: String = assertions.into_iter().collect();
    compile(&format!("{preamble}\n{assertions}")).unwrap_or_else(|complaints| panic!("{complaints}"));
}

fn equal(expression: &str, value: impl core::fmt::Display) -> String {
    format!("_Static_assert(({expression}) == {value}, \"we say {value}\");\n")
}

/// Fields that start with `_` are padding, which each header names in its own way.
fn same_layout(layout: &Layout, except: &[&str]) -> String {
    let c_type = layout.c_type;
    let mut text =
        equal(&format!("sizeof({c_type})"), layout.size) + &equal(&format!("_Alignof({c_type})"), layout.align);
    for (name, offset, width) in
        layout.fields.iter().filter(|field| !field.0.starts_with('_') && !except.contains(&field.0))
    {
        text += &equal(&format!("__builtin_offsetof({c_type}, {name})"), offset);
        text += &equal(&format!("sizeof((({c_type} *)0)->{name})"), width);
    }
    text
}

fn same_numbers(numbers: &[(&str, usize)]) -> String {
    numbers.iter().map(|(name, number)| equal(&format!("__NR_{name}"), number)).collect()
}

#[test]
fn a_wrong_offset_is_noticed() {
    let wrong = Layout { fields: &[("tv_nsec", 4, 4)], ..statx_call::TIMESTAMP };
    let complaints = compile(&format!("#include <linux/stat.h>\n{}", same_layout(&wrong, &[]))).unwrap_err();
    assert!(complaints.contains("we say 4"), "{complaints}");
}

#[test]
fn kernel_structs_and_call_numbers() {
    check("#include <asm/stat.h>", port::STRUCTS.iter().map(|repack| same_layout(&repack.0, &[])));
    check("#include <asm/unistd.h>", [same_numbers(port::nr::ALL)]);
}

/// Fields newer than Linux 6.1 are held to linux-raw-sys, which is generated from newer headers.
#[test]
fn statx_struct() {
    macro_rules! offsets {
        ($($field:ident)*) => { [$((stringify!($field), core::mem::offset_of!(linux_raw_sys::general::statx, $field))),*] };
    }
    let newer = offsets!(stx_mnt_id stx_dio_mem_align stx_dio_offset_align stx_subvol stx_atomic_write_unit_min
        stx_atomic_write_unit_max stx_atomic_write_segments_max stx_dio_read_offset_align);
    for (name, offset) in newer {
        assert_eq!(statx_call::STATX.fields.iter().find(|field| field.0 == name).unwrap().1, offset, "{name}");
    }
    let layouts =
        [same_layout(&statx_call::STATX, &newer.map(|field| field.0)), same_layout(&statx_call::TIMESTAMP, &[])];
    check("#include <linux/stat.h>", layouts);
}

#[test]
fn errno_numbers() {
    let ours: Vec<(&str, i32)> = (1..4096).filter_map(|raw| Some((Errno::from_raw(raw).name()?, raw))).collect();
    // 41 and 58 are not assigned.
    assert_eq!(ours.len(), 131);
    check("#include <linux/errno.h>", ours.iter().map(|(name, raw)| equal(name, raw)));
}

/// Each constant's name in rawstat.h, our value and the kernel's.
fn constants() -> Vec<(String, u64, u64)> {
    use linux_raw_sys::general as kernel;
    macro_rules! rows {
        ($($prefix:literal $set:ident { $($ours:ident $theirs:ident,)* })*) => {
            [$($((format!("{}{}", $prefix, stringify!($ours)), $set::$ours.bits() as u64, kernel::$theirs as u64),)*)*]
        };
    }
    macro_rules! types {
        ($($name:ident)*) => { [$((stringify!($name).into(), crate::$name as u64, kernel::$name as u64)),*] };
    }
    let sets = rows! {
        "AT_" AtFlags {
            SYMLINK_NOFOLLOW AT_SYMLINK_NOFOLLOW, NO_AUTOMOUNT AT_NO_AUTOMOUNT, EMPTY_PATH AT_EMPTY_PATH,
            STATX_FORCE_SYNC AT_STATX_FORCE_SYNC, STATX_DONT_SYNC AT_STATX_DONT_SYNC,
        }
        "STATX_" StatxMask {
            TYPE STATX_TYPE, MODE STATX_MODE, NLINK STATX_NLINK, UID STATX_UID, GID STATX_GID, ATIME STATX_ATIME,
            MTIME STATX_MTIME, CTIME STATX_CTIME, INO STATX_INO, SIZE STATX_SIZE, BLOCKS STATX_BLOCKS,
            BASIC_STATS STATX_BASIC_STATS, BTIME STATX_BTIME, MNT_ID STATX_MNT_ID, DIOALIGN STATX_DIOALIGN,
            MNT_ID_UNIQUE STATX_MNT_ID_UNIQUE, SUBVOL STATX_SUBVOL, WRITE_ATOMIC STATX_WRITE_ATOMIC,
            DIO_READ_ALIGN STATX_DIO_READ_ALIGN,
        }
        "ATTR_" Attributes {
            COMPRESSED STATX_ATTR_COMPRESSED, IMMUTABLE STATX_ATTR_IMMUTABLE, APPEND STATX_ATTR_APPEND,
            NODUMP STATX_ATTR_NODUMP, ENCRYPTED STATX_ATTR_ENCRYPTED, AUTOMOUNT STATX_ATTR_AUTOMOUNT,
            MOUNT_ROOT STATX_ATTR_MOUNT_ROOT, VERITY STATX_ATTR_VERITY, DAX STATX_ATTR_DAX,
            WRITE_ATOMIC STATX_ATTR_WRITE_ATOMIC,
        }
    };
    sets.into_iter().chain(types!(AT_FDCWD S_IFMT S_IFSOCK S_IFLNK S_IFREG S_IFBLK S_IFDIR S_IFCHR S_IFIFO)).collect()
}

#[test]
fn constants_are_the_kernels() {
    for (name, ours, kernel) in constants() {
        assert_eq!(ours, kernel, "{name}");
    }
}

#[test]
fn our_header_field_by_field() {
    use crate::Abi::{Newstat, Oldstat, Stat64, Statx};
    let generations =
        [Statx, Stat64, Newstat, Oldstat].map(|abi| (format!("ABI_{}", abi.name().to_uppercase()), abi as i64));
    let values: Vec<(String, i64)> =
        constants().into_iter().map(|row| (row.0, row.1 as i64)).chain(generations).collect();
    let defined = include_str!("../../../src/c/rawstat.h").matches("#define RAWSTAT_").count();
    assert_eq!(defined, values.len() + 1, "one for each constant, and the include guard");
    let layouts =
        [crate::time::TIMESPEC, crate::stat::STAT, crate::statx::STATX].map(|layout| same_layout(&layout, &[]));
    check(
        "#include <rawstat.h>",
        values.iter().map(|(name, value)| equal(&format!("RAWSTAT_{name}"), value)).chain(layouts),
    );
}

#[cfg(feature = "cli")]
#[test]
fn the_commands_calls() {
    use port::command::{O_LARGEFILE, file_system::STATFS, nr};
    check("#include <asm/unistd.h>\n#include <asm/statfs.h>", [same_numbers(nr::ALL), same_layout(&STATFS, &[])]);
    if cfg!(target_pointer_width = "32") {
        check("#include <linux/fcntl.h>", [equal("O_LARGEFILE", O_LARGEFILE)]);
    }
}

#[cfg(all(feature = "c-posix", target_pointer_width = "32"))]
#[test]
fn glibcs_three_structs() {
    use port::glibc::{LARGE_FILE, LARGE_TIME, PLAIN};
    let large = "#define _FILE_OFFSET_BITS 64\n";
    for (macros, layout) in
        [(String::new(), PLAIN), (large.into(), LARGE_FILE), (format!("{large}#define _TIME_BITS 64\n"), LARGE_TIME)]
    {
        check(&format!("{macros}#include <sys/stat.h>"), [same_layout(&layout, &[])]);
    }
}

/// The POSIX archive lets the kernel fill the caller's struct.
#[cfg(all(feature = "c-posix", target_pointer_width = "64"))]
#[test]
fn glibcs_struct_is_the_kernels() {
    let names = ["a", "m", "c"].map(|time| format!("#define st_{time}time_nsec st_{time}tim.tv_nsec\n")).concat();
    check(&format!("#include <sys/stat.h>\n{names}"), [same_layout(&port::STRUCTS[0].0, &[])]);
}
