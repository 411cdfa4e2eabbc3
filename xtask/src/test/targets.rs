//! Every Linux target of rustc is supported, or is listed with a reason.

use std::path::Path;

use xshell::{Shell, cmd};

use crate::arch::{self, UNSUPPORTED};
use crate::shell::{self, Capture};

/// What selects the code for `target`: the matching arm of the `cfg_if!` in arch/mod.rs, and the
/// byte order. `None` if the build script rejects the target.
fn selection(sh: &Shell, build_script: &Path, target: &str) -> Option<(String, bool)> {
    let cfg = cmd!(sh, "rustc --print cfg --target {target}")
        .text()
        .unwrap();
    let values = cfg.lines().filter_map(|line| line.split_once('='));
    let variables = values.map(|(key, value)| {
        (
            format!("CARGO_CFG_{}", key.to_uppercase()),
            value.trim_matches('"'),
        )
    });
    if sh
        .cmd(build_script)
        .envs(variables)
        .text()
        .unwrap()
        .contains("rustc-cfg=rawstat_unsupported")
    {
        return None;
    }
    // Without `core`, rustc can evaluate the conditions for any target.
    let source = sh.read_file("arch/mod.rs").unwrap();
    let conditions = source
        .lines()
        .filter_map(|line| line.split_once(" if #[")?.1.strip_suffix(" {"));
    let arms = String::from_iter(
        conditions
            .enumerate()
            .map(|(index, it)| format!("#[{it} mod arm{index} {{}}\n")),
    );
    let expand = cmd!(
        sh,
        "rustc -Zunpretty=expanded --crate-type=lib --target {target} -"
    );
    let expanded = expand
        .stdin(format!("#![feature(no_core)]\n#![no_core]\n{arms}"))
        .text()
        .unwrap();
    let arm = expanded
        .split_whitespace()
        .find(|word| word.starts_with("arm"));
    Some((
        arm.unwrap_or_else(|| panic!("no arm matches {target}"))
            .into(),
        cfg.contains("endian=\"big\""),
    ))
}

#[test]
fn every_linux_target_selects_code_that_the_tests_run_or_is_listed() {
    let sh = shell::new().unwrap();
    sh.set_var("RUSTC_BOOTSTRAP", "1");
    let dir = sh.create_temp_dir().unwrap();
    let build_script = dir.path().join("build");
    cmd!(sh, "rustc --edition=2024 build.rs -o {build_script}")
        .text()
        .unwrap();
    let tested = arch::ALL
        .iter()
        .filter(|arch| arch.scope != arch::Scope::Layouts);
    let tested =
        Vec::from_iter(tested.map(|arch| selection(&sh, &build_script, arch.target).unwrap()));

    let list = cmd!(sh, "rustc --print target-list").text().unwrap();
    let mut rejected = Vec::new();
    for target in list.lines().filter(|target| target.contains("-linux-")) {
        match selection(&sh, &build_script, target) {
            Some(selected) => assert!(
                tested.contains(&selected),
                "no test runs the code for {target}"
            ),
            None => rejected.push(target),
        }
    }
    assert_eq!(rejected, UNSUPPORTED);
}
