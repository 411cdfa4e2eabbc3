//! Uses the library as an optimised program does, for stack.c to link and measure.

#![no_std]

use core::fmt::{self, Write};
use core::hint::black_box;
use core::mem::MaybeUninit;

use rawstat::*;

/// Nothing defines the function, so a program that can get here does not link.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}

/// The stat functions, each with its result in the caller's `status`, as in C.
macro_rules! calls {
    ($($name:ident: $call:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(status: &mut MaybeUninit<Stat>) -> bool {
            $call.map(|stat| status.write(stat)).is_ok()
        }
    )*};
}

calls! {
    probe_stat: stat(c"/dev/null");
    probe_lstat: lstat(c"/dev/null");
    probe_fstat: fstat(black_box(0));
    probe_fstatat: fstatat(black_box(AT_FDCWD), c"/dev/null", black_box(AtFlags::empty()));
}

/// What a program with no runtime at all might do.
#[unsafe(no_mangle)]
extern "C" fn probe_bare() -> bool {
    let size = |result: Result<Stat, Errno>| result.map(|status| status.st_size).ok();
    // On ARM the reserved bytes of a `Statx` need `memset`.
    let extended = match cfg!(target_arch = "arm") {
        true => stat(c"/dev/null"),
        false => {
            statx(AT_FDCWD, c"/dev/null", AtFlags::empty(), StatxMask::ALL).and_then(Stat::try_from)
        }
    };
    size(stat(c"/dev/null")) == size(fstat(black_box(0)))
        && size(extended) == size(black_box(Abi::Statx).stat(c"/dev/null"))
}

/// Pins the ABI at `index`, if there is one.
#[unsafe(no_mangle)]
extern "C" fn probe_pin(index: usize) -> bool {
    Abi::ALL.get(index).is_some_and(|abi| abi.pin().is_ok())
}

/// # Safety
///
/// As for `set_auxv`.
#[unsafe(no_mangle)]
unsafe extern "C" fn probe_set_auxv(auxv: *const usize) {
    // SAFETY: the caller guarantees it.
    unsafe { set_auxv(auxv) }
}

struct Sink;

impl Write for Sink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        black_box(text);
        Ok(())
    }
}

/// Everything else, on values that the compiler cannot see.
#[unsafe(no_mangle)]
extern "C" fn probe_everything() {
    fn paths(path: impl AsPath + Copy) {
        let (abi, fd, flags): (Abi, i32, AtFlags) = black_box((Abi::Statx, 0, AtFlags::empty()));
        let _ = black_box([stat(path), lstat(path), fstatat(fd, path, flags), fstat(fd)]);
        let _ = black_box([
            abi.stat(path),
            abi.lstat(path),
            abi.fstatat(fd, path, flags),
            abi.fstat(fd),
        ]);
        if let Ok(it) = black_box(statx(fd, path, flags, black_box(StatxMask::ALL))) {
            black_box((
                it.attributes(),
                it.has_attributes(black_box(Attributes::DAX)),
                it.direct_io(),
                it.atomic_write(),
            ));
            black_box((
                it.file_type().map(FileType::letter),
                it.permissions(),
                it.btime(),
                it.mount_id(),
                Stat::try_from(it).ok(),
            ));
        }
    }
    paths(black_box(c"/"));
    paths(black_box("/"));
    paths(black_box(&b"/"[..]));
    let (abi, errno, number): (Abi, Errno, u32) = black_box((Abi::current(), Errno::EIO, 0));
    black_box((
        abi.pin().is_ok(),
        abi.support(black_box(Field::Dev)),
        errno.name(),
        errno.message(),
    ));
    black_box((
        major(black_box(0)),
        minor(black_box(0)),
        makedev(number, number),
    ));
    let (time, duration) = black_box((Timespec::new(0, 0), core::time::Duration::ZERO));
    black_box((
        time.checked_add(duration),
        time.checked_sub(duration),
        time.checked_duration_since(black_box(time)),
    ));
    // SAFETY: null is allowed.
    unsafe { set_auxv(black_box(core::ptr::null())) };
    let _ = write!(
        Sink,
        "{abi} {errno} {errno:?} {}",
        Permissions::from_mode(number)
    );
    if let Some(it) = black_box("mips")
        .parse()
        .ok()
        .and_then(|guest| layout::Layout::new(guest, abi))
    {
        let mut bytes = [0; 256];
        let bytes: &mut [u8] = black_box(&mut bytes);
        let status = black_box(Statx::new(Stat::new()));
        let _ = black_box((
            it.encode_statx(&status, bytes),
            it.decode(bytes),
            it.losses(&status.to_stat_lossy()).next(),
        ));
        let guest = it.architecture();
        if let Some(call) = guest.call(number) {
            let _ = black_box(call.target(&call.arguments(black_box([0; 6])), black_box(None)));
            let _ = black_box(call.serve_unconfined(
                &call.arguments(black_box([0; 6])),
                black_box(Some(c"/")),
                bytes,
            ));
        }
        black_box((guest.errno(errno), guest.errno_from_raw(errno.raw())));
    }
    #[cfg(feature = "panics")]
    black_box(1 / number);
}
