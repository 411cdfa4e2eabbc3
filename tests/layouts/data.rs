//! A `Statx` that is decoded, built or serialized.

use rawstat::layout::Layout;
use rawstat::{Abi, AtomicWrite, Attributes, DirectIo, Permissions, Stat, Statx, Timespec};

/// A `struct statx` with `mask`, whose other bytes are their own offsets.
fn result(mask: u32) -> Statx {
    let mut bytes: [u8; 256] = std::array::from_fn(|offset| offset as u8);
    bytes[..4].copy_from_slice(&mask.to_le_bytes());
    Layout::new("x86_64".parse().unwrap(), Abi::Statx)
        .unwrap()
        .decode_statx(&bytes)
        .unwrap()
}

#[test]
fn each_accessor_follows_its_own_bit() {
    use linux_raw_sys::general::*;
    let bits = [
        STATX_TYPE,
        STATX_MODE,
        STATX_NLINK,
        STATX_UID,
        STATX_GID,
        STATX_ATIME,
        STATX_MTIME,
        STATX_CTIME,
        STATX_INO,
        STATX_SIZE,
        STATX_BLOCKS,
        STATX_BTIME,
        STATX_MNT_ID,
        STATX_MNT_ID_UNIQUE,
        STATX_SUBVOL,
        STATX_WRITE_ATOMIC,
        STATX_DIOALIGN,
    ];
    macro_rules! known {
        ($it:expr, $($accessor:ident)*) => { [$($it.$accessor().is_some()),*] };
    }
    for cleared in bits {
        let known = known!(result(!cleared), file_type permissions nlink uid gid atime mtime ctime ino size
            blocks btime mount_id unique_mount_id subvolume atomic_write direct_io);
        assert_eq!(known, bits.map(|bit| bit != cleared), "{cleared:#x}");
    }
    assert_eq!(
        result(!STATX_DIO_READ_ALIGN)
            .direct_io()
            .unwrap()
            .read_offset_align,
        None
    );
}

#[test]
fn the_newest_fields_come_from_their_offsets() {
    let (status, at) = (result(!0), |offset: u8| {
        u32::from_le_bytes([offset, offset + 1, offset + 2, offset + 3])
    });
    let it = status.atomic_write().unwrap();
    assert_eq!(
        [it.unit_min, it.unit_max, it.segments_max, it.unit_max_opt],
        [0xa8, 0xac, 0xb0, 0xb8].map(at)
    );
    assert_eq!(
        status.direct_io().unwrap().read_offset_align,
        Some(at(0xb4))
    );
    assert_eq!(
        (status.subvolume(), status.mask().bits()),
        (Some(0xa7a6_a5a4_a3a2_a1a0), 0x3ffff)
    );
}

fn built() -> Statx {
    let (mut direct, mut atomic) = (DirectIo::default(), AtomicWrite::default());
    (
        direct.memory_align,
        direct.offset_align,
        direct.read_offset_align,
    ) = (1, 2, Some(3));
    (
        atomic.unit_min,
        atomic.unit_max,
        atomic.segments_max,
        atomic.unit_max_opt,
    ) = (4, 5, 6, 7);
    let status = Statx::new(result(0).to_stat_lossy())
        .with_btime(Timespec::new(-8, 9))
        .with_attributes(Attributes::APPEND, Attributes::APPEND | Attributes::DAX)
        .with_mount_id(10)
        .with_unique_mount_id(11)
        .with_subvolume(12)
        .with_direct_io(direct)
        .with_atomic_write(atomic);
    assert_eq!(
        (status.direct_io(), status.atomic_write()),
        (Some(direct), Some(atomic))
    );
    status
}

#[test]
fn a_built_statx_has_what_it_was_given_and_survives_every_byte_order() {
    let it = built();
    assert_eq!(
        (
            it.btime(),
            it.mount_id(),
            it.unique_mount_id(),
            it.subvolume()
        ),
        (Some(Timespec::new(-8, 9)), None, Some(11), Some(12))
    );
    assert_eq!(
        [Attributes::APPEND, Attributes::DAX, Attributes::VERITY].map(|bit| it.has_attributes(bit)),
        [Some(true), Some(false), None]
    );
    let replaced = it.with_mount_id(13);
    assert_eq!(
        (replaced.mount_id(), replaced.unique_mount_id()),
        (Some(13), None)
    );
    for name in ["s390x", "mipsel"] {
        let layout = Layout::new(name.parse().unwrap(), Abi::Statx).unwrap();
        let mut bytes = [0; 256];
        assert_eq!(
            (
                layout.encode_statx(&it, &mut bytes),
                layout.decode_statx(&bytes)
            ),
            (Ok(256), Ok(it))
        );
    }
}

#[test]
fn attributes_are_known_if_any_is_set_or_reported() {
    let (none, dax) = (Attributes::empty(), Attributes::DAX);
    let cases = [(none, none), (none, dax), (dax, none), (dax, dax)];
    assert_eq!(
        cases.map(|(set, reports)| built().with_attributes(set, reports).attributes()),
        [None, Some(none), Some(dax), Some(dax)]
    );
}

#[test]
fn serde_keeps_every_value_and_shows_no_padding() {
    let text = serde_json::to_string(&built()).unwrap();
    assert!(
        text.contains(r#""btime":{"tv_sec":-8,"tv_nsec":9}"#) && !text.contains("\"_"),
        "{text}"
    );
    assert_eq!(serde_json::from_str::<Statx>(&text).unwrap(), built());
    assert!(
        serde_json::from_str::<Stat>("{}")
            .unwrap_err()
            .to_string()
            .contains("st_dev")
    );
    assert!(
        serde_json::from_str::<Permissions>("4096")
            .unwrap_err()
            .to_string()
            .contains("0o7777")
    );
}
