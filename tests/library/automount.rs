//! debugfs has an automount point, `tracing`.

use std::fs;

use rawstat::{AT_FDCWD, AtFlags, StatxMask, statx};

use crate::support::scratch::{Scratch, c_path, mount};
use crate::{caller, process};

#[test]
#[ignore = "needs a kernel with debugfs and tracing; cargo xtask test boots one"]
fn only_statx_itself_mounts() {
    process::alone(|| {
        let scratch = require!(Scratch::as_root());
        assert!(mount("debugfs", scratch.dir("debug"), "debugfs", 0, ""));
        let point = scratch.path("debug/tracing");
        let mounted = || {
            fs::read_to_string("/proc/thread-self/mounts")
                .unwrap()
                .contains(point.to_str().unwrap())
        };
        let device = caller::Caller(None)
            .stat(scratch.path("debug"))
            .unwrap()
            .st_dev;
        let check_caller = |caller: caller::Caller| {
            for result in [
                caller.stat(&point),
                caller.lstat(&point),
                caller.fstatat(AT_FDCWD, &point, AtFlags::empty()),
            ] {
                // debugfs has inode numbers that oldstat cannot hold, but the lookup is complete by
                // then.
                assert!(
                    result.is_ok_and(|stat| stat.st_dev == device)
                        || result == Err(rawstat::Errno::EOVERFLOW),
                    "{result:?}"
                );
                assert!(!mounted(), "{caller:?}");
            }
        };
        for caller in caller::all(&scratch) {
            check_caller(caller);
            if let Some(abi) = caller.0 {
                abi.pin().unwrap();
                check_caller(caller::Caller(None));
            }
        }
        rawstat::Abi::Statx.pin().unwrap();
        statx(
            AT_FDCWD,
            &*c_path(&point),
            AtFlags::NO_AUTOMOUNT,
            StatxMask::ALL,
        )
        .unwrap();
        assert!(!mounted());
        statx(AT_FDCWD, &*c_path(&point), AtFlags::empty(), StatxMask::ALL).unwrap();
        assert!(
            mounted(),
            "it is no automount point, so the test has shown nothing"
        );
    });
}
