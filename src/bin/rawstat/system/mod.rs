//! Startup, memory and the other system calls. All of the command's `unsafe` code is here.

mod calls;
mod numbers;
mod runtime;
mod statfs;

pub use calls::*;
pub use runtime::ProcessString;
pub use statfs::{FileSystem, statfs};

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))] {
        use numbers::X86_64 as NUMBERS;
    } else if #[cfg(target_arch = "x86")] {
        use numbers::I386 as NUMBERS;
    } else if #[cfg(target_arch = "arm")] {
        use numbers::ARM as NUMBERS;
    } else if #[cfg(any(target_arch = "aarch64", target_arch = "riscv64", target_arch = "loongarch64"))] {
        use numbers::GENERIC as NUMBERS;
    } else if #[cfg(target_arch = "riscv32")] {
        use numbers::RISCV32 as NUMBERS;
    } else if #[cfg(target_arch = "s390x")] {
        use numbers::S390X as NUMBERS;
    } else if #[cfg(target_arch = "powerpc")] {
        use numbers::POWERPC as NUMBERS;
    } else if #[cfg(target_arch = "powerpc64")] {
        use numbers::POWERPC64 as NUMBERS;
    } else if #[cfg(target_arch = "mips")] {
        use numbers::MIPS as NUMBERS;
    } else if #[cfg(target_arch = "mips64")] {
        use numbers::MIPS64 as NUMBERS;
    } else {
        // With `std` the error comes at run time, so that `--all-features` builds everywhere.
        #[cfg(not(feature = "std"))]
        compile_error!("the rawstat command does not support this architecture; only the library does");
        const NUMBERS: numbers::Numbers = numbers::NONE;
    }
}
