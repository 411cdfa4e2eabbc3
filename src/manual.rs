//! The manual: the pages under `docs/` in the source.

/// The first definition of a link counts, so these take the place of each page's own.
macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident $file:literal)*) => {$(
        $(#[$condition])?
        #[doc = "[c]: crate::manual::c\n[code]: crate::manual::code\n[command]: crate::manual::command"]
        #[doc = "[seccomp]: crate::manual::seccomp\n[layouts]: crate::manual::layouts"]
        #[doc = "[performance]: crate::manual::performance\n[porting]: crate::manual::porting"]
        #[doc = "[library]: crate\n[qemu]: crate::manual::qemu\n[recipes]: crate::manual::recipes\n"]
        #[doc = include_str!($file)]
        pub mod $name {}
    )*};
}

pages! {
    c "../docs/c.md"
    code "../docs/code.md"
    command "../docs/command.md"
    // Its examples need the feature.
    #[cfg(any(not(doctest), feature = "layouts"))]
    layouts "../docs/layouts.md"
    performance "../docs/performance.md"
    porting "../docs/porting.md"
    qemu "../docs/qemu.md"
    recipes "../docs/recipes.md"
    seccomp "../docs/seccomp.md"
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
