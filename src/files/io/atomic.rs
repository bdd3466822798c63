//! Writing a file so that a failure leaves the old one whole.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::error::{Error, Result};

pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    replace(path, write).map_err(|error| match error.downcast::<Error>() {
        Ok(from_a_source) => from_a_source,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Error::new(path.display(), "its folder does not exist")
        }
        Err(error) => Error::new(path.display(), format_args!("cannot be written: {error}")),
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &File| {
        let mut buffer = BufWriter::new(file);
        write(&mut buffer)?;
        buffer.flush()
    };
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or pipe, such as standard output, must be written to and not replaced.
        return fill(&File::create(path)?);
    }
    if existing.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    // A link keeps pointing at the file.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".lasttrain").make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = existing {
        draft.as_file().set_permissions(old.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
