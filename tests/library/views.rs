//! The typed views, against glibc's.

use rawstat::{
    Abi, AtFlags, FileType, Permissions, Stat, Statx, StatxMask, Timespec, major, makedev, minor,
};

use crate::support::random;

#[test]
fn device_numbers_are_glibcs() {
    let mut random = random();
    for _ in 0..1000 {
        let (device, high, low) = (random.u64(..), random.u32(..), random.u32(..));
        assert_eq!(
            (major(device), minor(device)),
            (libc::major(device), libc::minor(device))
        );
        assert_eq!(makedev(high, low), libc::makedev(high, low));
    }
}

#[test]
fn times_are_in_the_order_of_their_nanoseconds() {
    let mut random = random();
    for _ in 0..1000 {
        let [a, b] =
            [(); 2].map(|()| Timespec::new(random.i64(-3..3), random.u32(..1_000_000_000)));
        let total = |time: Timespec| time.tv_sec * 1_000_000_000 + i64::from(time.tv_nsec);
        assert_eq!(a.cmp(&b), total(a).cmp(&total(b)));
    }
}

#[test]
fn sets_work_as_their_bits_do() {
    let mut random = random();
    for _ in 0..1000 {
        let [a, b] = [(); 2].map(|()| random.u32(..) & random.u32(..) & 0o7777);
        let expected = [a | b, a & b, a & !b, a ^ b];
        let [x, y] = [a, b].map(StatxMask::from_bits_retain);
        assert_eq!([x | y, x & y, x - y, x ^ y].map(StatxMask::bits), expected);
        assert_eq!(
            (x.contains(y), x.intersects(y), x.is_empty(), (!x).bits()),
            (a & b == b, a & b != 0, a == 0, !a)
        );
        let [x, y] = [a, b].map(Permissions::from_mode);
        assert_eq!(
            [x | y, x & y, x - y, x ^ y].map(Permissions::bits),
            expected
        );
        assert_eq!((!x).bits(), a ^ 0o7777);
    }
}

#[test]
fn to_mode_is_the_inverse_of_from_mode() {
    use libc::{S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFREG, S_IFSOCK};

    for mode in (0..16).map(|kind| kind << 12) {
        let is_known = [
            S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFREG, S_IFSOCK,
        ]
        .contains(&mode);
        assert_eq!(
            FileType::from_mode(mode | 0o7777).to_mode(),
            if is_known { mode } else { 0 }
        );
    }
}

#[test]
fn each_predicate_holds_for_its_own_type_alone() {
    let predicates = [
        (
            FileType::is_block_device as fn(FileType) -> bool,
            libc::S_IFBLK,
        ),
        (FileType::is_char_device, libc::S_IFCHR),
        (FileType::is_fifo, libc::S_IFIFO),
        (FileType::is_socket, libc::S_IFSOCK),
    ];
    for (predicate, own) in predicates {
        for mode in (0..16).map(|bits| bits << 12) {
            assert_eq!(
                predicate(FileType::from_mode(mode)),
                mode == own,
                "{mode:o}"
            );
        }
    }
}

#[test]
fn permissions_and_directory_entries_have_glibcs_numbers() {
    macro_rules! same {
        ($($ours:ident $theirs:ident,)*) => {
            $(assert_eq!(Permissions::$ours.bits(), libc::$theirs);)*
        };
    }
    same! {
        SUID S_ISUID,
        SGID S_ISGID,
        SVTX S_ISVTX,
        RWXU S_IRWXU,
        RUSR S_IRUSR,
        WUSR S_IWUSR,
        XUSR S_IXUSR,
        RWXG S_IRWXG,
        RGRP S_IRGRP,
        WGRP S_IWGRP,
        XGRP S_IXGRP,
        RWXO S_IRWXO,
        ROTH S_IROTH,
        WOTH S_IWOTH,
        XOTH S_IXOTH,
    }
    let types = [
        libc::DT_REG,
        libc::DT_DIR,
        libc::DT_LNK,
        libc::DT_FIFO,
        libc::DT_SOCK,
        libc::DT_CHR,
        libc::DT_BLK,
        libc::DT_UNKNOWN,
        0x18,
    ];
    assert_eq!(
        String::from_iter(types.map(|d_type| FileType::from_d_type(d_type).letter())),
        "-dlpscb??"
    );
}

#[test]
fn debug_shows_names_and_octal_and_no_padding() {
    let flags = AtFlags::EMPTY_PATH | AtFlags::SYMLINK_NOFOLLOW | AtFlags::from_bits_retain(1);
    assert_eq!(
        format!("{flags:?} {:?}", AtFlags::empty()),
        "AtFlags(SYMLINK_NOFOLLOW | EMPTY_PATH | 0x1) AtFlags(0x0)"
    );
    let mut status = Stat::new();
    status.st_mode = 0o100644;
    let text = format!("{:?} {:04o}", Statx::new(status), status.permissions());
    assert!(
        text.contains("st_mode: 0o100644") && text.ends_with(" 0644"),
        "{text}"
    );
    assert_eq!(
        format!("{:?} {:?}", Timespec::new(1, 2), status.permissions()),
        "Timespec { tv_sec: 1, tv_nsec: 2 } Permissions(0o644)"
    );
    assert!(
        !text.contains("padding") && !text.contains("reserved"),
        "{text}"
    );
}

#[test]
fn abis_by_name() {
    assert_eq!(
        ["statx", "stat64", "newstat", "oldstat"].map(str::parse),
        [Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat].map(Ok)
    );
    assert!(
        ["", "Statx", "stat"]
            .iter()
            .all(|name| name.parse::<Abi>().is_err())
    );
}

#[cfg(target_env = "gnu")]
#[test]
fn messages_are_glibcs() {
    use rawstat::Errno;

    // mips and sparc reserve some, and glibc 2.36 has no text for powerpc's EDEADLOCK.
    let reserved = if cfg!(target_arch = "sparc64") {
        [67, 81]
    } else {
        [141, 142]
    };
    let has_text =
        |raw: &i32| !reserved.contains(raw) && Errno::from_raw(*raw).name() != Some("EDEADLOCK");
    for raw in (1..=170).chain([1133, 4095]).filter(has_text) {
        let mut text = [0; 100];
        // SAFETY: it writes a C string of at most that size.
        let text = unsafe {
            libc::strerror_r(raw, text.as_mut_ptr(), text.len());
            std::ffi::CStr::from_ptr(text.as_ptr())
        };
        let (errno, text) = (Errno::from_raw(raw), text.to_str().unwrap());
        // glibc may be older than Linux 7.2, which added EFTYPE, or know errnos that we do not.
        let is_newer = errno.name().is_none() && (Errno::EFTYPE.raw()..512).contains(&raw);
        if !(is_newer || errno == Errno::EFTYPE && text.starts_with("Unknown")) {
            assert_eq!(errno.to_string(), text);
        }
    }
    let error: &dyn std::error::Error = &Errno::ENOENT;
    assert_eq!(
        format!("{error:?} {:?}", Errno::from_raw(999)),
        "ENOENT Errno(999)"
    );
}

#[test]
fn modes_are_written_as_ls_does() {
    let cases = [
        (0o100644, "-rw-r--r--"),
        (0o040000, "d---------"),
        (0o127777, "lrwsrwsrwt"),
        (0o017666, "prwSrwSrwT"),
        (0o140421, "sr---w---x"),
        (0o024100, "c--s------"),
        (0o062010, "b-----s---"),
        (0o000600, "?rw-------"),
    ];
    for (mode, text) in cases {
        assert_eq!(
            format!(
                "{}{}",
                FileType::from_mode(mode).letter(),
                Permissions::from_mode(mode)
            ),
            text
        );
    }
}
