//! The build script. Each of its modules has one job.

#[path = "src/build/command.rs"]
mod command;
#[path = "src/build/environment.rs"]
mod environment;
#[path = "src/build/makefile.rs"]
mod makefile;
#[path = "src/build/target.rs"]
mod target;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    environment::pass_to_tests();
    target::configure();
    makefile::rebuild_when_asked();
    makefile::recommend_for_archives();
    // The standard library needs libc, so with it the command is an ordinary program.
    if cfg!(feature = "cli") && !cfg!(feature = "std") {
        command::link();
    }
}
