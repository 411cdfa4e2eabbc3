//! Arranges the built files under a prefix.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use super::archive::SONAME;
use crate::shell::{Capture, root, variable};

/// Each built file and its directory. The last three are there only with the POSIX archive.
const BUILT: [(&str, &str); 7] = [
    ("rawstat", "bin"),
    ("rawstat.h", "include"),
    ("librawstat.a", "lib"),
    (SONAME, "lib"),
    ("rawstat_posix.h", "include"),
    ("librawstat_posix.a", "lib"),
    ("librawstat_preload.so", "lib"),
];

/// Each file under `src/` and its place. `@PREFIX@` and `@VERSION@` in them are filled in.
const WRITTEN: [(&str, &str); 8] = [
    ("c/package/rawstat.pc", "lib/pkgconfig/rawstat.pc"),
    (
        "c/package/rawstat-posix.pc",
        "lib/pkgconfig/rawstat-posix.pc",
    ),
    (
        "c/package/rawstatConfig.cmake",
        "lib/cmake/rawstat/rawstatConfig.cmake",
    ),
    (
        "c/package/rawstatConfigVersion.cmake",
        "lib/cmake/rawstat/rawstatConfigVersion.cmake",
    ),
    ("bin/rawstat/share/rawstat.1", "share/man/man1/rawstat.1"),
    (
        "bin/rawstat/share/rawstat.bash",
        "share/bash-completion/completions/rawstat",
    ),
    (
        "bin/rawstat/share/rawstat.zsh",
        "share/zsh/site-functions/_rawstat",
    ),
    (
        "bin/rawstat/share/rawstat.fish",
        "share/fish/vendor_completions.d/rawstat.fish",
    ),
];

/// Installs what was built in `dist` under `$DESTDIR` and `prefix`.
pub fn write(sh: &Shell, dist: &Path, prefix: &Path) -> Result<()> {
    let top: PathBuf = match variable("DESTDIR") {
        Some(stage) => std::path::absolute(stage)?.join(prefix.strip_prefix("/")?),
        None => prefix.into(),
    };
    for (file, dir) in BUILT
        .into_iter()
        .filter(|(file, _)| dist.join(file).exists())
    {
        let mode = if dir == "bin" || file.contains(".so") {
            "755"
        } else {
            "644"
        };
        cmd!(sh, "install -D -m {mode}")
            .arg(dist.join(file))
            .arg(top.join(dir).join(file))
            .text()?;
    }
    // `-lrawstat` finds the shared library, so pkg-config needs a name that only the archive has.
    for (file, link) in [
        (SONAME, "librawstat.so"),
        ("librawstat.a", "librawstat_static.a"),
    ] {
        cmd!(sh, "ln -sf {file}")
            .arg(top.join("lib").join(link))
            .text()?;
    }
    let manifest = sh.read_file("Cargo.toml")?;
    let version = manifest
        .lines()
        .find_map(|line| line.strip_prefix("version = "))
        .context("no version in Cargo.toml")?;
    // pkg-config splits its flags as a shell does.
    let escaped: String = prefix
        .to_string_lossy()
        .chars()
        .flat_map(|letter| {
            " \t'\"\\#"
                .contains(letter)
                .then_some('\\')
                .into_iter()
                .chain([letter])
        })
        .collect();
    let has_posix = dist.join("librawstat_posix.a").exists();
    for (file, place) in WRITTEN
        .into_iter()
        .filter(|(file, _)| has_posix || !file.contains("posix"))
    {
        let text = sh.read_file(root().join("src").join(file))?;
        let text = text
            .replace("@VERSION@", version.trim_matches('"'))
            .replace("@PREFIX@", &escaped);
        cmd!(sh, "install -D -m 644 /dev/stdin")
            .arg(top.join(place))
            .stdin(text)
            .text()?;
    }
    eprintln!("installed under {}", top.display());
    Ok(())
}
