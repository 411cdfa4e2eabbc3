//! A program whose `getauxval` is not glibc's, and aborts for `AT_SYSINFO`.

#[unsafe(no_mangle)]
extern "C" fn getauxval(key: usize) -> usize {
    if key == 32 {
        std::process::abort();
    }
    0
}

fn main() {
    assert!(rawstat::stat("/").unwrap().is_dir());
}
