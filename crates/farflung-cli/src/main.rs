//! The `farflung` command.

fn main() -> std::process::ExitCode {
    farflung_cli::main(std::env::args_os()).into()
}
