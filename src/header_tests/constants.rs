//! The constants that are the same everywhere, and rawstat.h.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::{check, compiler, equal, lies_at};
use crate::{Abi, AtFlags, Attributes, Stat, Statx, StatxMask, Timespec};

/// Each constant's name in rawstat.h, our value and the kernel's.
fn constants() -> Vec<(String, u64, u64)> {
    use linux_raw_sys::general as kernel;
    macro_rules! rows {
        ($($prefix:literal $set:ident { $($ours:ident $theirs:ident,)* })*) => {
            [$($((
                format!("{}{}", $prefix, stringify!($ours)),
                $set::$ours.bits() as u64,
                kernel::$theirs as u64,
            ),)*)*]
        };
    }
    macro_rules! types {
        ($($name:ident)*) => {
            [$((stringify!($name).into(), crate::$name as u64, kernel::$name as u64)),*]
        };
    }
    let sets = rows! {
        "AT_" AtFlags {
            SYMLINK_NOFOLLOW AT_SYMLINK_NOFOLLOW,
            NO_AUTOMOUNT AT_NO_AUTOMOUNT,
            EMPTY_PATH AT_EMPTY_PATH,
            STATX_FORCE_SYNC AT_STATX_FORCE_SYNC,
            STATX_DONT_SYNC AT_STATX_DONT_SYNC,
        }
        "STATX_" StatxMask {
            TYPE STATX_TYPE,
            MODE STATX_MODE,
            NLINK STATX_NLINK,
            UID STATX_UID,
            GID STATX_GID,
            ATIME STATX_ATIME,
            MTIME STATX_MTIME,
            CTIME STATX_CTIME,
            INO STATX_INO,
            SIZE STATX_SIZE,
            BLOCKS STATX_BLOCKS,
            BASIC_STATS STATX_BASIC_STATS,
            BTIME STATX_BTIME,
            MNT_ID STATX_MNT_ID,
            DIOALIGN STATX_DIOALIGN,
            MNT_ID_UNIQUE STATX_MNT_ID_UNIQUE,
            SUBVOL STATX_SUBVOL,
            WRITE_ATOMIC STATX_WRITE_ATOMIC,
            DIO_READ_ALIGN STATX_DIO_READ_ALIGN,
        }
        "ATTR_" Attributes {
            COMPRESSED STATX_ATTR_COMPRESSED,
            IMMUTABLE STATX_ATTR_IMMUTABLE,
            APPEND STATX_ATTR_APPEND,
            NODUMP STATX_ATTR_NODUMP,
            ENCRYPTED STATX_ATTR_ENCRYPTED,
            AUTOMOUNT STATX_ATTR_AUTOMOUNT,
            MOUNT_ROOT STATX_ATTR_MOUNT_ROOT,
            VERITY STATX_ATTR_VERITY,
            DAX STATX_ATTR_DAX,
            WRITE_ATOMIC STATX_ATTR_WRITE_ATOMIC,
        }
    };
    sets.into_iter()
        .chain(types!(AT_FDCWD S_IFMT S_IFSOCK S_IFLNK S_IFREG S_IFBLK S_IFDIR S_IFCHR S_IFIFO))
        .collect()
}

#[test]
fn constants_are_the_kernels() {
    for (name, ours, kernel) in constants() {
        assert_eq!(ours, kernel, "{name}");
    }
}

#[test]
fn our_headers_macros() {
    require!(compiler());
    let abis = [Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat]
        .map(|abi| (format!("ABI_{}", abi.name().to_uppercase()), abi as i64));
    let version = ["MAJOR", "MINOR", "PATCH"]
        .iter()
        .zip(env!("CARGO_PKG_VERSION").split('.'));
    let version =
        version.map(|(part, number)| (format!("VERSION_{part}"), number.parse().unwrap()));
    let values: Vec<(String, i64)> = constants()
        .into_iter()
        .map(|row| (row.0, row.1 as i64))
        .chain(abis)
        .chain(version)
        .collect();
    check(
        "#include <rawstat.h>",
        values
            .iter()
            .map(|(name, value)| equal(&format!("RAWSTAT_{name}"), value)),
    );
}

#[test]
fn our_headers_structs() {
    require!(compiler());
    let structs = [
        (
            "struct rawstat_timespec",
            size_of::<Timespec>(),
            Timespec::default().fields(),
        ),
        (
            "struct rawstat_stat",
            size_of::<Stat>(),
            Stat::new().fields(),
        ),
        #[cfg(all(feature = "c", feature = "layouts"))]
        (
            "struct rawstat_arguments",
            32,
            crate::c::layout::guest::CArguments::default().fields(),
        ),
        (
            "struct rawstat_statx",
            size_of::<Statx>(),
            Statx::new(Stat::new()).fields(),
        ),
    ];
    for (c_type, size, fields) in structs {
        let whole = [
            equal(&format!("sizeof({c_type})"), size),
            equal(&format!("_Alignof({c_type})"), 8),
        ];
        let members = fields.iter().map(|(name, offset, width)| {
            lies_at(c_type, name.trim_start_matches('_'), *offset, *width)
        });
        check("#include <rawstat.h>", members.chain(whole));
    }
}
