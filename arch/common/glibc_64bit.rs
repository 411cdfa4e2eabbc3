//! The POSIX archive on 64-bit architectures. glibc's `struct stat` is the
//! kernel's there, so the kernel fills the caller's own.

use super::{Answer, ask};
use crate::c::posix::{CallerStat, family};
use crate::request::Request;
use crate::{Abi, Errno};

impl CallerStat for Answer {
    #[inline(always)]
    unsafe fn fill(request: Request, status: *mut Self) -> Result<(), Errno> {
        // SAFETY: the caller's promise.
        unsafe { ask(Abi::Newstat, &request, status) }.result()
    }
}

family!(Answer: "stat", "lstat", "fstat", "fstatat");
family!(Answer: "stat64", "lstat64", "fstat64", "fstatat64");
