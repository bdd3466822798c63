fn main() -> std::process::ExitCode {
    lasttrain::run()
}
