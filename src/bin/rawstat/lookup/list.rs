//! `--files0-from`: reads names from a stream, in constant memory.

use alloc::vec;
use alloc::vec::Vec;
use core::ffi::CStr;
use core::ops::Range;

use rawstat::{AT_FDCWD, Errno, PATH_MAX};

use super::status::File;
use crate::system::{self, Opened};

const CAPACITY: usize = 64 << 10;

pub enum Entry<'a> {
    File(File<'a>),
    /// The start of a name of `PATH_MAX` bytes or more.
    TooLong(&'a [u8]),
}

pub struct NameList {
    /// `None` for standard input.
    file: Option<Opened>,
    buffer: Vec<u8>,
    /// The part of the buffer that has been read and not yet returned.
    pending: Range<usize>,
    /// Whether that starts inside a name that was already reported as too long.
    skipping: bool,
    is_at_end: bool,
}

impl NameList {
    /// `-` is standard input.
    pub fn open(path: &CStr) -> Result<NameList, Errno> {
        let file: Option<Opened> = (path != c"-")
            .then(|| system::open(AT_FDCWD, path, 0))
            .transpose()?;
        Ok(NameList {
            file,
            buffer: vec![0; CAPACITY],
            pending: 0..0,
            skipping: false,
            is_at_end: false,
        })
    }

    pub fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    /// Reads once, which may block. Call it when [`next_entry`](Self::next_entry) returns `None`.
    pub fn read(&mut self) -> Result<(), Errno> {
        let kept: usize = self.pending.len();
        self.buffer.copy_within(self.pending.clone(), 0);
        let count: usize = system::read(
            self.file.as_ref().map_or(0, Opened::fd),
            &mut self.buffer[kept..],
        )?;
        (self.pending, self.is_at_end) = (0..kept + count, count == 0);
        if self.is_at_end && kept > 0 {
            // The last name needs no terminating NUL.
            self.buffer[kept] = 0;
            self.pending.end += 1;
        }
        Ok(())
    }

    /// The next name among those that have been read.
    pub fn next_entry(&mut self) -> Option<Entry<'_>> {
        loop {
            let bytes: &[u8] = &self.buffer[self.pending.clone()];
            let Ok(name) = CStr::from_bytes_until_nul(bytes) else {
                let is_too_long: bool = !self.skipping && bytes.len() >= PATH_MAX;
                self.skipping |= is_too_long;
                if self.skipping {
                    self.pending = 0..0;
                }
                return is_too_long.then_some(Entry::TooLong(bytes));
            };
            self.pending.start += name.count_bytes() + 1;
            match name.count_bytes() {
                _ if self.skipping => self.skipping = false,
                PATH_MAX.. => return Some(Entry::TooLong(name.to_bytes())),
                _ => return Some(Entry::File(File::listed(name, self.is_at_end))),
            }
        }
    }
}
