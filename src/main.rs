//! The `plowplan` program.

fn main() -> std::process::ExitCode {
    plowplan::cli::main()
}
