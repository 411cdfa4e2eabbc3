//! What each kernel returns, from its headers and fs/stat.c, and where qemu-user 7.2 differs.

use crate::support::target;

/// A file's status, in the order of [`FIELDS`].
pub type Fields = [u64; 16];

pub const FIELDS: &str =
    "dev ino mode nlink uid gid rdev size blksize blocks atime ns mtime ns ctime ns";
const NLINK: usize = 3;
const RDEV: usize = 6;
const DEVICES: [usize; 2] = [0, RDEV];
const IDS: [usize; 2] = [4, 5];
const SIZE: usize = 7;
const BLOCKS: [usize; 2] = [8, 9];
const SECONDS: [usize; 3] = [10, 12, 14];
const NANOSECONDS: [usize; 3] = [11, 13, 15];

/// `ELOOP`, `ENAMETOOLONG`, `EOVERFLOW` and `ENOSYS`.
pub fn errnos() -> [u64; 4] {
    match target::name().as_str() {
        "sparc64" => [62, 63, 92, 90],
        name if name.starts_with("mips") => [90, 78, 79, 89],
        _ => [40, 36, 75, 38],
    }
}

/// The ABIs, newest first, and the one that the stat functions use.
pub fn abis() -> (&'static [&'static str], &'static str) {
    match target::name().as_str() {
        "aarch64_be" | "x32" => (&["statx", "newstat"], "newstat"),
        "mips64" | "mips64el" => (&["statx", "newstat"], "statx"),
        "mips" | "mipsel" => (&["statx", "stat64", "newstat"], "statx"),
        "armeb" | "hexagon" => (&["statx", "stat64"], "statx"),
        "sparc64" => (&["statx", "stat64", "newstat"], "stat64"),
        "m68k" => (&["statx", "stat64", "newstat", "oldstat"], "statx"),
        other => panic!("there are no facts about {other}"),
    }
}

pub fn has_fstatat(abi: &str) -> bool {
    abi != "oldstat" && !(abi == "newstat" && abis().0.contains(&"stat64"))
}

fn change<const N: usize>(fields: &mut Fields, which: [usize; N], how: impl Fn(u64) -> u64) {
    which
        .into_iter()
        .for_each(|index| fields[index] = how(fields[index]));
}

/// What the kernel returns through `abi` for a file whose status is `fields`.
pub fn narrowed(abi: &str, mut fields: Fields) -> Result<Fields, u64> {
    let is_narrow = !has_fstatat(abi) && !target::is(&["sparc64"]);
    let is_16_bit = is_narrow && target::is(&["m68k"]);
    let large_device = DEVICES.iter().any(|&index| fields[index] > 0xffff);
    if is_narrow && (fields[SIZE] >= 1 << 31 || (is_16_bit && abi == "newstat" && large_device)) {
        return Err(errnos()[2]);
    }
    if abi != "statx" && abis().1 == "statx" {
        change(&mut fields, SECONDS, |seconds| seconds as i32 as u64);
    }
    if !has_fstatat(abi) && target::is(&["sparc64", "m68k"]) {
        change(&mut fields, NANOSECONDS, |_| 0);
    }
    if is_16_bit {
        change(&mut fields, IDS, |id| if id > 65535 { 65534 } else { id });
    }
    if abi == "oldstat" {
        change(&mut fields, BLOCKS, |_| 0);
        change(&mut fields, DEVICES, |device| {
            u64::from((libc::major(device) << 8) | libc::minor(device)) & 0xffff
        });
    }
    Ok(fields)
}

/// What qemu-user returns instead, if it has a known fault there, and a description of the fault.
pub fn emulated(abi: &str, mut fields: Fields) -> Option<(Result<Fields, u64>, &'static str)> {
    target::is_emulated().then_some(())?;
    match abi {
        "oldstat" => Some((Err(errnos()[3]), "qemu-user has no oldstat")),
        "stat64" if target::is(&["sparc64"]) => {
            change(&mut fields, [RDEV], |device| (device & 0xffff) << 32);
            Some((
                Ok(fields),
                "qemu-user's stat64 truncates st_rdev to 16 bits and misplaces it",
            ))
        }
        "newstat" if target::is(&["sparc64"]) => {
            change(&mut fields, [NLINK], |_| 0);
            Some((
                narrowed(abi, fields),
                "qemu-user's newstat reports no links",
            ))
        }
        "newstat" if !has_fstatat(abi) => {
            change(&mut fields, [SIZE], |size| size & 0xffff_ffff);
            change(&mut fields, SECONDS, |seconds| seconds as i32 as u64);
            if target::is(&["m68k"]) {
                change(&mut fields, DEVICES, |device| device & 0xffff);
                change(&mut fields, IDS, |id| id & 0xffff);
                change(&mut fields, NANOSECONDS, |_| 0);
            }
            Some((
                Ok(fields),
                "qemu-user's 32-bit newstat truncates values without an error",
            ))
        }
        _ => None,
    }
}
