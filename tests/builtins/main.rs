//! The memory functions that the C archives carry for themselves, against libc's.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

use support::{needs, output, succeed, target};

#[test]
fn they_give_what_libcs_give() {
    let program = support::temporary_program();
    let compile = |source: &str| {
        let mut cc = target::cc();
        // rustc adds this itself when it links with the compiler for x86_64.
        cc.args(target::is(&["i386"]).then_some("-m32"));
        cc.args(cfg!(target_feature = "crt-static").then_some("-static"));
        cc.args(["-O2", "-fno-builtin", "-o"]).arg(&program);
        cc.arg(target::root().join(source));
        cc
    };
    let runs = compile("tests/c/gain.c")
        .output()
        .is_ok_and(|it| it.status.success())
        && target::run(&program)
            .output()
            .is_ok_and(|it| it.status.success());
    require!(needs(
        runs,
        "Cargo's linker to be a C compiler for the target"
    ));

    succeed(&mut compile("tests/builtins/compare.c"));
    let status = output(&mut target::run(&program)).status;
    assert_eq!(
        status.code(),
        Some(0),
        "that is the line of compare.c that failed"
    );
}
