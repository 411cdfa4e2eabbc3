//! `--files0-from`: names from a stream, in constant memory.

use alloc::vec;
use alloc::vec::Vec;
use core::ffi::CStr;

use rawstat::{AT_FDCWD, Errno, PATH_MAX};

use super::context::Context;
use super::status::File;
use crate::output::writer::Output;
use crate::system;

const CAPACITY: usize = 64 << 10;

/// Calls `each` for every name in the file `list`.
pub fn for_each(context: &mut Context, list: &CStr, mut each: impl FnMut(&mut Context, File)) {
    let opened: Option<system::Opened> = match (list != c"-").then(|| system::open(AT_FDCWD, list, 0)).transpose() {
        Ok(opened) => opened,
        Err(errno) => return context.out.fail("cannot open", list.to_bytes(), errno),
    };
    let fd: i32 = opened.as_ref().map_or(0, system::Opened::fd);
    let mut buffer: Vec<u8> = vec![0; CAPACITY];
    // The start of a name that the last read left unfinished.
    let mut kept: usize = 0;
    // Whether that name was already refused for its length.
    let mut skipping: bool = false;
    loop {
        // Whoever feeds the list may be waiting for the answers so far.
        context.out.flush();
        let count: usize = match system::read(fd, &mut buffer[kept..]) {
            Ok(count) => count,
            Err(errno) => return context.out.fail("cannot read", list.to_bytes(), errno),
        };
        let mut end: usize = kept + count;
        if count == 0 && kept > 0 {
            // The last name needs no NUL of its own.
            buffer[end] = 0;
            end += 1;
        }
        let mut start: usize = 0;
        while let Ok(name) = CStr::from_bytes_until_nul(&buffer[start..end]) {
            start += name.count_bytes() + 1;
            match name.count_bytes() {
                _ if skipping => skipping = false,
                PATH_MAX.. => too_long(&mut context.out, name.to_bytes()),
                _ => each(context, File::listed(name, count == 0)),
            }
        }
        if count == 0 {
            return;
        }
        if !skipping && end - start >= PATH_MAX {
            too_long(&mut context.out, &buffer[start..end]);
            skipping = true;
        }
        kept = if skipping { 0 } else { end - start };
        buffer.copy_within(end - kept..end, 0);
    }
}

fn too_long(out: &mut Output, name: &[u8]) {
    let message = out.message().text("cannot stat the name that starts ").name(&name[..64]).cause(Errno::ENAMETOOLONG);
    out.error(message.text(" (at most 4095 bytes; names in a list must end with NUL)"));
}
