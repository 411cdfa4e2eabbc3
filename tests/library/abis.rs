//! `Abi`: the list, pinning, and the field widths that each ABI reports.

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Field, Stat, StatxMask, Support};

use crate::caller::{self, Caller};
use crate::oracle::{check, glibc};
use crate::process;
use crate::support::scratch::{Scratch, YEAR_2040, c_path, set_times};
use crate::support::{note, target};

const EVERY: [Abi; 4] = [Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat];

#[test]
fn the_list_and_the_default() {
    assert_eq!(
        Abi::ALL.iter().map(Abi::to_string).collect::<Vec<_>>(),
        target::abis()
    );
    #[cfg(feature = "layouts")]
    assert_eq!(rawstat::layout::Architecture::NATIVE.name(), target::name());
    rawstat::stat(c"/").unwrap();
    assert_eq!(
        Abi::current(),
        Abi::ALL[usize::from(!target::statx_comes_first())]
    );
}

#[test]
fn an_abi_of_another_architecture_is_enosys() {
    for abi in EVERY {
        let foreign = !target::abis().contains(&abi.name());
        assert_eq!(abi.support(Field::Mode) == Support::Missing, foreign);
        if foreign {
            let results = [
                abi.stat("/"),
                abi.lstat("/"),
                abi.fstat(0),
                abi.fstatat(0, "/", AtFlags::empty()),
            ];
            assert_eq!(
                (results, abi.pin()),
                ([Err(Errno::ENOSYS); 4], Err(Errno::ENOSYS))
            );
        }
    }
}

#[test]
fn every_abi_works_unless_the_emulator_lacks_it() {
    let scratch = require!(Scratch::as_root());
    let path = scratch.file("f", "abc");
    for &abi in Abi::ALL {
        let size = Caller(Some(abi)).stat(&path).map(|stat| stat.st_size);
        // A newer emulator may have it.
        assert!(
            size == Ok(3) || size == Err(Errno::ENOSYS) && !target::has_abi(abi.name()),
            "{abi}: {size:?}"
        );
    }
}

#[test]
fn a_pin_applies_to_every_call() {
    process::alone(|| {
        let scratch = Scratch::new();
        let path = scratch.dated("f", (5, 6));
        // The last one also shows that a pin can be undone.
        for caller in caller::all(&scratch)
            .into_iter()
            .skip(1)
            .chain([Caller(Some(Abi::Statx))])
        {
            let abi = caller.0.unwrap();
            abi.pin().unwrap();
            assert_eq!(Abi::current(), abi);
            check(caller, Caller(None).stat(&path), glibc(&path));
            assert_eq!(rawstat::fstat(AT_FDCWD), Err(Errno::EBADF));
            let extended = rawstat::statx(
                AT_FDCWD,
                &*c_path(&path),
                AtFlags::STATX_DONT_SYNC,
                StatxMask::ALL,
            )
            .unwrap();
            check(caller, Ok(extended.to_stat_lossy()), glibc(&path));
            assert_eq!(extended.attributes().is_some(), abi == Abi::Statx);
            assert_eq!(extended.blocks().is_none(), abi == Abi::Oldstat);
        }
    });
}

/// Each file has one extreme value. An ABI must return it correctly if and only if it reports full
/// support for the field.
#[test]
fn support_tells_the_truth() {
    let scratch = require!(Scratch::as_root());
    let late = scratch.file("late", "");
    set_times(&late, (0, 0), (YEAR_2040, 0));
    type IsRight = fn(Stat) -> bool;
    let cases: [(Field, _, IsRight); 8] = [
        (Field::Seconds, late, |stat| {
            stat.st_mtim.tv_sec == YEAR_2040
        }),
        (Field::Nanoseconds, scratch.dated("fine", (0, 5)), |stat| {
            stat.st_mtim.tv_nsec == 5
        }),
        (Field::Size, scratch.sparse("large", 5 << 30), |stat| {
            stat.st_size == 5 << 30
        }),
        (Field::Uid, scratch.owned("user", 100_000, 0), |stat| {
            stat.st_uid == 100_000
        }),
        (Field::Gid, scratch.owned("group", 0, 100_000), |stat| {
            stat.st_gid == 100_000
        }),
        (
            Field::Rdev,
            scratch.node("mmc", libc::S_IFCHR, 179, 256),
            |stat| stat.st_rdev == 1_094_400,
        ),
        (Field::Blksize, scratch.file("any", ""), |stat| {
            stat.st_blksize >= 4096
        }),
        (
            Field::Mode,
            scratch.chmod(scratch.file("mode", ""), 0o7777),
            |stat| stat.st_mode == 0o107777,
        ),
    ];
    for caller in caller::all(&scratch).into_iter().skip(1) {
        for (field, path, is_right) in &cases {
            let claimed = caller.0.unwrap().support(*field) == Support::Whole;
            let right = caller.stat(path).is_ok_and(is_right);
            if claimed
                && !right
                && *field == Field::Rdev
                && target::is_emulated()
                && cfg!(target_arch = "x86")
            {
                note("qemu-user's stat64 truncates devices to 16 bits");
            } else {
                assert_eq!(claimed, right, "{caller:?} {field:?}");
            }
        }
    }
}
