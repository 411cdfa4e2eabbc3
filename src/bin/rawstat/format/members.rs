//! The fields of a `Stat` by name, for `--json` and `--compare`.

use rawstat::{Field, Stat, Timespec};

type Getter<T> = fn(&Stat) -> T;

/// The ten numbers of a `Stat`, by name.
pub const NUMBERS: &[(&str, Field, Getter<u64>)] = &[
    ("st_dev", Field::Dev, |stat| stat.st_dev),
    ("st_ino", Field::Ino, |stat| stat.st_ino),
    ("st_mode", Field::Mode, |stat| stat.st_mode.into()),
    ("st_nlink", Field::Nlink, |stat| stat.st_nlink),
    ("st_uid", Field::Uid, |stat| stat.st_uid.into()),
    ("st_gid", Field::Gid, |stat| stat.st_gid.into()),
    ("st_rdev", Field::Rdev, |stat| stat.st_rdev),
    ("st_size", Field::Size, |stat| stat.st_size),
    ("st_blksize", Field::Blksize, |stat| stat.st_blksize),
    ("st_blocks", Field::Blocks, |stat| stat.st_blocks),
];

/// Its three times.
pub const TIMES: &[(&str, Getter<Timespec>)] = &[
    ("st_atim", |stat| stat.st_atim),
    ("st_mtim", |stat| stat.st_mtim),
    ("st_ctim", |stat| stat.st_ctim),
];
