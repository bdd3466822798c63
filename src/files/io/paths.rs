//! Questions about paths.

use std::path::Path;

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Whether writing `out` would replace an input file, or one of the tables of a feed's folder.
pub fn would_replace(out: &Path, input: &Path) -> bool {
    let (Ok(out), Ok(input)) = (out.canonicalize(), input.canonicalize()) else { return false };
    out == input || out.starts_with(input) && has_extension(&out, "txt")
}
