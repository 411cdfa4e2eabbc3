//! The public `statx`.

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::path::Path;

use rawstat::{
    AT_FDCWD, AtFlags, Attributes, Errno, FileType, Stat, Statx, StatxMask, Timespec, statx,
};

use crate::oracle::glibc;
use crate::support::scratch::{Scratch, c_path, set_times};
use crate::support::{note, ok, target};

fn call(path: impl AsRef<Path>, flags: AtFlags, mask: StatxMask) -> Result<Statx, Errno> {
    statx(AT_FDCWD, &*c_path(path), flags, mask)
}

#[test]
fn the_fields_are_glibcs() {
    let scratch = Scratch::new();
    let path = scratch.file("f", "abc");
    set_times(&path, (1, 2), (3, 4));
    for path in [
        path.as_path(),
        Path::new(if target::keeps_rdev() {
            "/dev/null"
        } else {
            "/dev"
        }),
        &std::env::current_exe().unwrap(),
    ] {
        let ours = call(path, AtFlags::empty(), StatxMask::ALL).unwrap();
        let basic = glibc(path);
        assert_eq!(Stat::try_from(ours), Ok(basic));
        assert_eq!(
            (ours.file_type(), ours.permissions()),
            (Some(basic.file_type()), Some(basic.permissions()))
        );
        assert_eq!(
            [ours.nlink(), ours.ino(), ours.size(), ours.blocks()],
            [basic.st_nlink, basic.st_ino, basic.st_size, basic.st_blocks].map(Some)
        );
        assert_eq!(
            [ours.dev(), ours.rdev(), ours.blksize()],
            [basic.st_dev, basic.st_rdev, basic.st_blksize]
        );
        assert_eq!(
            [ours.uid(), ours.gid()],
            [basic.st_uid, basic.st_gid].map(Some)
        );
        assert_eq!(
            [ours.atime(), ours.mtime(), ours.ctime()],
            [basic.st_atim, basic.st_mtim, basic.st_ctim].map(Some)
        );

        // SAFETY: a C string and a buffer of plain integers.
        let theirs = unsafe {
            let mut theirs: libc::statx = std::mem::zeroed();
            ok(libc::statx(
                AT_FDCWD,
                c_path(path).as_ptr(),
                0,
                StatxMask::ALL.bits(),
                &mut theirs,
            ));
            theirs
        };
        let filled = |bit: u32| theirs.stx_mask & bit != 0;
        assert_eq!(
            ours.btime(),
            filled(libc::STATX_BTIME)
                .then(|| Timespec::new(theirs.stx_btime.tv_sec, theirs.stx_btime.tv_nsec))
        );
        let alignments = (theirs.stx_dio_mem_align, theirs.stx_dio_offset_align);
        assert_eq!(
            ours.direct_io()
                .map(|it| (it.memory_align, it.offset_align)),
            (filled(libc::STATX_DIOALIGN) && theirs.stx_mnt_id != 0).then_some(alignments)
        );
    }
}

#[test]
fn the_birth_time_stays_when_the_others_move() {
    let scratch = Scratch::new();
    let path = scratch.path("f");
    File::create(&path).unwrap();
    let made = glibc(&path).st_mtim;
    set_times(&path, (1, 0), (2, 0));
    let born = call(&path, AtFlags::empty(), StatxMask::BTIME)
        .unwrap()
        .btime();
    require!(crate::support::needs(
        born.is_some(),
        "Linux 5.18, for birth times on tmpfs"
    ));
    assert_eq!(born, Some(made));
}

#[test]
fn procfs_has_no_birth_time() {
    assert_eq!(
        call("/proc/version", AtFlags::empty(), StatxMask::ALL)
            .unwrap()
            .btime(),
        None
    );
}

#[test]
fn the_mount_id_is_the_one_in_proc() {
    let scratch = Scratch::new();
    let dir = File::open(scratch.root()).unwrap();
    let info = fs::read_to_string(format!("/proc/self/fdinfo/{}", dir.as_raw_fd())).unwrap();
    let id = info
        .lines()
        .find_map(|line| line.strip_prefix("mnt_id:"))
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    let status = statx(dir.as_raw_fd(), c"", AtFlags::EMPTY_PATH, StatxMask::ALL).unwrap();
    if status.mount_id().is_none() && target::is_emulated() {
        assert_eq!((status.direct_io(), status.subvolume()), (None, None));
        return note("qemu-user's statx has no mount ID");
    }
    assert_eq!(status.mount_id(), Some(id));
}

#[test]
fn attributes_are_set_clear_or_unknown() {
    let status = |path| call(path, AtFlags::empty(), StatxMask::empty()).unwrap();
    assert_eq!(
        status("/proc").has_attributes(Attributes::MOUNT_ROOT),
        Some(true)
    );
    assert!(
        status("/proc")
            .attributes()
            .unwrap()
            .contains(Attributes::MOUNT_ROOT)
    );
    assert_eq!(
        status("/proc/version").has_attributes(Attributes::MOUNT_ROOT),
        Some(false)
    );
    assert_eq!(
        status("/proc/version").has_attributes(Attributes::ENCRYPTED),
        None
    );
}

#[test]
fn flags() {
    let scratch = Scratch::new();
    let link = scratch.link("l", ".");
    let kind =
        |flags| call(&link, flags, StatxMask::TYPE).map(|status| status.file_type().unwrap());
    for flags in [
        AtFlags::empty(),
        AtFlags::STATX_FORCE_SYNC,
        AtFlags::STATX_DONT_SYNC,
        AtFlags::NO_AUTOMOUNT,
    ] {
        assert_eq!(
            [kind(flags), kind(flags | AtFlags::SYMLINK_NOFOLLOW)],
            [Ok(FileType::Directory), Ok(FileType::Symlink)]
        );
    }
    assert_eq!(
        kind(AtFlags::STATX_FORCE_SYNC | AtFlags::STATX_DONT_SYNC),
        Err(Errno::EINVAL)
    );
    assert_eq!(kind(AtFlags::from_bits_retain(0x200)), Err(Errno::EINVAL));
    assert_eq!(
        call("/", AtFlags::empty(), StatxMask::from_bits_retain(1 << 31)),
        Err(Errno::EINVAL)
    );
    assert_eq!(
        call("", AtFlags::empty(), StatxMask::ALL),
        Err(Errno::ENOENT)
    );
}

#[test]
fn a_field_that_was_not_requested_is_right_or_unknown() {
    let scratch = Scratch::new();
    let status = call(
        scratch.dated("f", (5, 6)),
        AtFlags::empty(),
        StatxMask::BTIME,
    )
    .unwrap();
    let (known, plain) = (status.mtime(), status.to_stat_lossy().st_mtim);
    assert!(
        [
            (Some(Timespec::new(5, 6)), Timespec::new(5, 6)),
            (None, Timespec::new(0, 0))
        ]
        .contains(&(known, plain)),
        "{status:?}"
    );
    assert!(known.is_some() || Stat::try_from(status) == Err(Errno::ENODATA));
}

#[test]
fn the_conversion_to_stat_needs_every_basic_field_but_the_access_time() {
    let stat = glibc("/dev/null");
    for bit in (0..11).map(|shift| 1 << shift) {
        let mask = StatxMask::from_bits_retain(libc::STATX_BASIC_STATS & !bit);
        let status = Statx::new(stat).with_mask(mask);
        let expected = (bit == libc::STATX_ATIME).then_some(stat);
        assert_eq!(Stat::try_from(status), expected.ok_or(Errno::ENODATA));
        assert_eq!(status.to_stat_lossy(), stat);
    }
}
