//! The `hyp` binary.

fn main() -> std::process::ExitCode {
    hyp_cli::run(std::env::args_os().collect()).into()
}
