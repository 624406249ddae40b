//! The `chmed` command reads, checks, converts, schedules and prints medication dosages: the Swiss eMediplan, FHIR and
//! Polish e-Recepta schemes. Install it with `cargo install chmed-cli`.
//!
//! ```sh
//! chmed text plan.json --lang fr           # say a plan in French
//! chmed validate request.xml               # list every finding
//! chmed convert plan.json --to fhir-r4     # convert without loss, or refuse
//! chmed schedule plan.json                 # show this week as a pill box
//! chmed print scan.jpg --lang it -o p.pdf  # print a scanned plan in Italian
//! ```
//!
//! `chmed --help` lists the rest. The exit status is 0 when done, 1 for bad input or a refusal, and 2 for a wrong call.

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    chmed_cli::main()
}
