//! Observes every system call of the current thread, and can replace its result.

use std::ffi::CStr;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Arc, Mutex};
use std::{mem, ptr, thread};

use libc::{c_long, seccomp_data};

use crate::support::seccomp;

const RECEIVE: u32 = 0xc050_2100;
const SEND: u32 = 0xc018_2101;
const CONTINUE: u32 = libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as _;

/// The log never grows beyond this, because the watched thread may hold the allocator's lock.
const ROOM: usize = 4096;

pub struct Watch(Arc<Mutex<Vec<seccomp_data>>>);

impl Watch {
    /// Lets every call through.
    pub fn start() -> Watch {
        Watch::injecting(|_| None)
    }

    /// If the closure returns a value, the call is skipped and returns that.
    pub fn injecting(result: impl Fn(&seccomp_data) -> Option<i64> + Send + 'static) -> Watch {
        let log = Arc::new(Mutex::new(Vec::with_capacity(ROOM)));
        let listener = Arc::new(AtomicI32::new(-2));
        let (shared_log, shared_listener) = (log.clone(), listener.clone());
        thread::spawn(move || {
            shared_listener.store(-1, Ordering::SeqCst);
            // The watched thread cannot wake this one: that would be a system call.
            while shared_listener.load(Ordering::SeqCst) < 0 {
                thread::yield_now();
            }
            let fd = shared_listener.load(Ordering::SeqCst);
            loop {
                // SAFETY: each ioctl gets the struct of plain integers that its number names.
                unsafe {
                    let mut call: libc::seccomp_notif = mem::zeroed();
                    if libc::ioctl(fd, RECEIVE as _, &raw mut call) != 0 {
                        return;
                    }
                    let mut log = shared_log.lock().unwrap();
                    if log.len() < ROOM {
                        log.push(call.data);
                    }
                    drop(log);
                    let value = result(&call.data);
                    let reply = libc::seccomp_notif_resp {
                        id: call.id,
                        val: value.unwrap_or(0).max(0),
                        error: value.unwrap_or(0).min(0) as i32,
                        flags: if value.is_none() { CONTINUE } else { 0 },
                    };
                    libc::ioctl(fd, SEND as _, &raw const reply);
                }
            }
        });
        while listener.load(Ordering::SeqCst) < -1 {
            thread::yield_now();
        }
        let everything = seccomp::program(&[], 0, libc::SECCOMP_RET_USER_NOTIF);
        listener.store(
            seccomp::load(&everything, libc::SECCOMP_FILTER_FLAG_NEW_LISTENER).unwrap(),
            Ordering::SeqCst,
        );
        Watch(log)
    }

    /// The result of `work`, and the calls that it made.
    pub fn record<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<seccomp_data>) {
        let empty = Vec::with_capacity(ROOM);
        self.0.lock().unwrap().clear();
        let value = work();
        let calls = mem::replace(&mut *self.0.lock().unwrap(), empty);
        assert!(calls.len() < ROOM);
        (value, calls)
    }

    /// Asserts that `work` makes exactly the calls `numbers`.
    #[track_caller]
    pub fn expect<T>(&self, numbers: &[c_long], work: impl FnOnce() -> T) -> T {
        let (value, calls) = self.record(work);
        assert_eq!(
            calls
                .iter()
                .map(|call| call.nr as c_long)
                .collect::<Vec<_>>(),
            numbers
        );
        value
    }
}

/// Whether one of a call's first two arguments is the very string `path`.
pub fn is_about(call: &seccomp_data, path: &'static CStr) -> bool {
    call.args[..2]
        .iter()
        .any(|&argument| ptr::eq(ptr::without_provenance(argument as usize), path.as_ptr()))
}
