//! Where a project comes from.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use super::io::has_extension;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Sample(String),
    Path(PathBuf),
}

impl Source {
    /// Reads `sample:NAME` or a path.
    pub fn parse(text: &OsStr) -> Self {
        match text.to_str().and_then(|text| text.strip_prefix("sample:")) {
            Some(name) => Self::Sample(name.to_string()),
            None => Self::Path(text.into()),
        }
    }

    pub fn is_feed(&self) -> bool {
        matches!(self, Self::Path(_)) && self.project_file().is_none()
    }

    /// The path, if it is a project or network file and not a feed.
    pub fn project_file(&self) -> Option<&Path> {
        match self {
            Self::Path(path) if has_extension(path, "ron") && !path.is_dir() => Some(path),
            _ => None,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sample(name) => write!(f, "sample:{name}"),
            Self::Path(path) => path.display().fmt(f),
        }
    }
}
