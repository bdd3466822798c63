//! What went wrong with a file, and where.

use std::fmt::Display;
use std::path::Path;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Reads like `stop_times.txt, line 812: "25:61" is not a time`.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}{}: {cause}", place.as_ref().map(|place| format!(", {place}")).unwrap_or_default())]
pub struct Error {
    file: String,
    place: Option<String>,
    cause: String,
}

impl Error {
    pub fn new(file: impl Display, cause: impl Display) -> Self {
        Self { file: file.to_string(), place: None, cause: cause.to_string() }
    }

    pub fn io(path: &Path, error: &std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::NotFound => Self::new(path.display(), "there is no such file or folder"),
            _ => Self::new(path.display(), error),
        }
    }

    pub fn at(self, place: impl Display) -> Self {
        Self { place: Some(place.to_string()), ..self }
    }

    pub fn at_line(self, line: u64) -> Self {
        self.at(format_args!("line {line}"))
    }
}
