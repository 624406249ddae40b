//! The `chmed` command.

fn main() -> std::process::ExitCode {
    chmed_cli::main()
}
