//! Tests of what a port declares. They run on the port's own architecture.

mod headers;
mod repack;

use proptest::test_runner::{Config, RngSeed};

use crate::Abi;

/// What `layout!` was told about a struct.
pub(crate) struct Layout {
    pub(crate) c_type: &'static str,
    pub(crate) size: usize,
    pub(crate) align: usize,
    /// Each field's name, offset and width.
    pub(crate) fields: &'static [(&'static str, usize, usize)],
}

/// The struct that a generation other than statx fills.
pub(crate) struct Repack(pub(crate) Layout, pub(crate) Abi);

/// The same cases in every run.
pub(crate) fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(0x57a7), failure_persistence: None, ..Config::default() }
}
