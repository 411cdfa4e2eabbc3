//! debugfs has an automount point, `tracing`.

use std::fs;

use rawstat::{AT_FDCWD, AtFlags, StatxMask, statx};

use crate::support::scratch::{Scratch, c_path, mount};
use crate::{process, way};

#[test]
#[ignore = "needs a kernel with debugfs and tracing; cargo xtask test boots one"]
fn only_statx_itself_mounts() {
    process::alone(|| {
        let Some(scratch) = Scratch::as_root() else {
            return;
        };
        assert!(mount("debugfs", scratch.dir("debug"), "debugfs", 0, ""));
        let point = scratch.path("debug/tracing");
        let mounted = || {
            fs::read_to_string("/proc/thread-self/mounts")
                .unwrap()
                .contains(point.to_str().unwrap())
        };
        let device = way::Way(None).stat(scratch.path("debug")).unwrap().st_dev;
        let four_calls = |way: way::Way| {
            for answer in [
                way.stat(&point),
                way.lstat(&point),
                way.fstatat(AT_FDCWD, &point, AtFlags::empty()),
            ] {
                // debugfs numbers its inodes past what oldstat can hold, but the lookup is over by then.
                assert!(
                    answer.is_ok_and(|stat| stat.st_dev == device)
                        || answer == Err(rawstat::Errno::EOVERFLOW),
                    "{answer:?}"
                );
                assert!(!mounted(), "{way:?}");
            }
        };
        for way in way::all(&scratch) {
            four_calls(way);
            if let Some(abi) = way.0 {
                abi.pin().unwrap();
                four_calls(way::Way(None));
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
