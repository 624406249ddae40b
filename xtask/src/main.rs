//! `cargo xtask`: the project's own chores.

use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
enum Task {
    /// Rebuild the fixtures, the snapshots and the generated parts of the docs
    Regen {
        /// Change nothing, and fail if anything is out of date
        #[arg(long)]
        check: bool,
    },
    /// Run a corpus against its own expected results
    Conformance { corpus: PathBuf },
    /// Check that what each release offered is still there; needs cargo-semver-checks
    Compat,
    /// Build the wheel, the npm tarball and the web page into target/dist; needs Python and Node
    Dist {
        /// Build only this
        #[arg(long)]
        only: Option<xtask::Part>,
        /// Leave the wheel unoptimised, which builds faster and serves for tests
        #[arg(long)]
        debug_wheel: bool,
    },
    /// Measure speed and memory in a release build
    Bench {
        /// A corpus whose FHIR R4 examples are used in place of the fixtures
        corpus: Option<PathBuf>,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Regen { check } => xtask::regen(check),
        Task::Conformance { corpus } => xtask::conformance(&corpus),
        Task::Compat => xtask::compat(),
        Task::Dist { only, debug_wheel } => xtask::dist(only, debug_wheel),
        Task::Bench { corpus } => xtask::bench(corpus.as_deref()),
    }
}
