//! Reading that stops at a limit, so that no file can use up the memory.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use crate::model::Capacity;

const FILE: Capacity = Capacity::new(4_000_000_000, "bytes in one file");
const UNPACKED: Capacity = Capacity::new(16_000_000_000, "bytes once unpacked");
const ROW: Capacity = Capacity::new(1_000_000, "bytes in one row");

/// Real tables pack to no less than a fiftieth. Small ones may pack as well as they like.
const TIGHTEST_PACKING: u64 = 300;
const SMALL_BYTES: u64 = 100_000_000;

pub fn open_bounded(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    FILE.allow(file.metadata()?.len()).map_err(io::Error::other)?;
    Ok(file)
}

/// Goes by the sizes that the archive states; `Bounded` catches one that lies.
pub fn check_archive(zip: &mut ZipArchive<impl Read + Seek>) -> Result<(), String> {
    let mut total = 0_u64;
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(|error| error.to_string())?;
        let size = entry.size();
        if size > SMALL_BYTES && size / TIGHTEST_PACKING > entry.compressed_size() {
            return Err(format!(
                "a file in it unpacks to over {TIGHTEST_PACKING} times its size, which no real table does"
            ));
        }
        FILE.allow(size)?;
        total += size;
        UNPACKED.allow(total)?;
    }
    Ok(())
}

/// Fails once a file, or one of its rows, has grown too long.
pub struct Bounded<R> {
    inner: R,
    count: u64,
    by_row: bool,
}

impl<R> Bounded<R> {
    pub fn file(inner: R) -> Self {
        Self { inner, count: 0, by_row: false }
    }

    pub fn rows(inner: R) -> Self {
        Self { inner, count: 0, by_row: true }
    }
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.inner.read(buffer)?;
        let ends_row = self.by_row && buffer[..read].iter().any(|byte| b"\n\r".contains(byte));
        self.count = if ends_row { 0 } else { self.count + read as u64 };
        if self.by_row { ROW } else { FILE }.allow(self.count).map_err(io::Error::other)?;
        Ok(read)
    }
}
