//! Reads kernels.txt. src/header_tests compares that file with the kernels' headers.

use std::vec::Vec;

/// The members in the order of the file's columns.
#[allow(dead_code, reason = "only src/header_tests needs the names")]
pub const MEMBERS: &str = "st_dev st_ino st_mode st_nlink st_uid st_gid st_rdev st_size st_blksize \
    st_blocks st_atime st_atime_nsec st_mtime st_mtime_nsec st_ctime st_ctime_nsec";

/// One ABI of one kernel.
pub struct Facts {
    pub abi: &'static str,
    /// The numbers of `stat`, `lstat`, `fstat` and `fstatat`. statx counts as the last.
    pub numbers: Vec<Option<usize>>,
    pub size: usize,
    /// Each member's offset and width, if the struct has it. It is empty for statx.
    pub members: Vec<Option<(usize, usize)>>,
}

#[allow(dead_code, reason = "the tests of the headers do not need these")]
impl Facts {
    fn width(&self, member: &str) -> Option<usize> {
        let index = MEMBERS.split(' ').position(|name| name == member);
        self.members[index.unwrap()].map(|(_, width)| width)
    }

    pub fn has_64_bit_seconds(&self) -> bool {
        self.width("st_mtime") == Some(8)
    }
}

/// The ABIs of `architecture`, newest first.
pub fn of(architecture: &str) -> Vec<Facts> {
    let rows = include_str!("kernels.txt").lines();
    let rows = rows.filter_map(|row| row.strip_prefix(architecture)?.strip_prefix(' '));
    rows.map(|row| {
        let words = Vec::from_iter(row.split(' '));
        let member = |word: &&str| {
            let (offset, width) = word.split_once(':')?;
            Some((offset.parse().unwrap(), width.parse().unwrap()))
        };
        Facts {
            abi: words[0],
            numbers: words[1..5].iter().map(|word| word.parse().ok()).collect(),
            size: words[5].parse().unwrap(),
            members: words[6..].iter().map(member).collect(),
        }
    })
    .collect()
}
