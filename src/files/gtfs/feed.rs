//! The files of a feed, in a zip or a folder, at its top or nested.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use zip::result::ZipError;
use zip::{CompressionMethod, SUPPORTED_COMPRESSION_METHODS, ZipArchive};

use crate::files::io::{Error, Result, Text, check_archive, has_extension, open_bounded};
use crate::files::table::Table;

/// The file that marks the folder of a feed.
const MARKER: &str = "stop_times.txt";
const OTHER_ARCHIVES: [&str; 8] = ["7z", "bz2", "gz", "rar", "tar", "tgz", "xz", "zst"];
const UNKNOWN_PACKING: &str = "it is packed in a way that this program cannot read";
const UNPACK: &str = "unpack the zip and open the folder";
const DEEPEST_FOLDER: usize = 3;

const SPREADSHEETS: [&str; 6] = ["csv", "tsv", "xlsx", "xlsm", "xls", "ods"];
const IMPORT_HINT: &str = "; `lasttrain import` makes a feed of timetables in spreadsheets";

pub struct Feed {
    path: PathBuf,
    zip: Option<ZipArchive<BufReader<File>>>,
    /// Where the feed's files are inside `path`: empty, or ending in a slash.
    folder: String,
    /// Every file under `folder`, named from there.
    names: Vec<String>,
    /// What is read in place of a file, by its name in lower case.
    replaced: BTreeMap<String, Vec<u8>>,
}

pub fn changed_since(trip: &str) -> String {
    format!("trip {trip} is no longer as it was when the feed was opened; open the feed again")
}

impl Feed {
    pub fn open(path: &Path) -> Result<Self> {
        let fail = |cause: &str| Error::new(path.display(), cause);
        let (zip, mut names) = if path.is_dir() {
            let mut names = Vec::new();
            list_folder(path, "", &mut names).map_err(|error| Error::io(path, &error))?;
            (None, names)
        } else {
            let file = open_bounded(path).map_err(|error| Error::io(path, &error))?;
            let mut zip = ZipArchive::new(BufReader::new(file)).map_err(|error| {
                let why = if has_extension(path, "zip") { format!(" ({error})") } else { String::new() };
                let is_archive = OTHER_ARCHIVES.iter().any(|extension| has_extension(path, extension));
                let hint = match is_archive {
                    true => "; unpack it and open the folder",
                    false if SPREADSHEETS.iter().any(|extension| has_extension(path, extension)) => {
                        IMPORT_HINT
                    }
                    false => "",
                };
                fail(&format!("this is not a GTFS zip, a GTFS folder or a .ron file{why}{hint}"))
            })?;
            check_archive(&mut zip).map_err(|cause| fail(&cause))?;
            let names =
                zip.file_names().flatten().filter(|name| !name.ends_with('/')).map(String::from).collect();
            (Some(zip), names)
        };
        names.retain(|name| !name.contains("__MACOSX/"));
        names.sort();
        let folder_of_marker = |name: &String| {
            let at = name.rfind(['/', '\\']).map_or(0, |slash| slash + 1);
            name[at..].eq_ignore_ascii_case(MARKER).then(|| name[..at].to_string())
        };
        let mut folders: Vec<String> = names.iter().filter_map(folder_of_marker).collect();
        let folder = match folders.len() {
            0 => {
                let inner = names.iter().find(|name| name.to_lowercase().ends_with(".zip"));
                let has_tables = names
                    .iter()
                    .any(|name| SPREADSHEETS.iter().any(|own| has_extension(Path::new(name), own)));
                let to_import = if has_tables && zip.is_none() { IMPORT_HINT } else { "" };
                let hint = inner.map_or(to_import.to_string(), |name| format!("; unpack it and open {name}"));
                return Err(fail(&format!(
                    "there is no stop_times.txt in it, so it is not a GTFS feed{hint}"
                )));
            }
            _ if folders.contains(&String::new()) => String::new(),
            1 => folders.remove(0),
            count => {
                return Err(fail(&format!(
                    "it holds {count} feeds ({}); unpack it and open one of them",
                    folders.join(", ")
                )));
            }
        };
        let names = names.iter().filter_map(|name| name.strip_prefix(&folder)).map(String::from).collect();
        Ok(Self { path: path.to_path_buf(), zip, folder, names, replaced: BTreeMap::new() })
    }

    pub fn is_folder(&self) -> bool {
        self.zip.is_none()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(self.path.display(), cause)
    }

    /// How messages name one of the feed's files.
    pub fn label(&self, name: &str) -> String {
        format!("{}/{name}", self.path.file_name().unwrap_or(self.path.as_os_str()).display())
    }

    /// From now on the file reads as `text`. Nothing changes on the disk.
    pub fn replace(&mut self, name: &str, text: Vec<u8>) {
        if !self.names.iter().any(|own| own.eq_ignore_ascii_case(name)) {
            self.names.push(name.to_string());
        }
        self.replaced.insert(name.to_lowercase(), text);
    }

    pub fn bytes(&mut self, name: &str) -> Result<Option<Box<dyn Read + '_>>> {
        if let Some(text) = self.replaced.get(&name.to_lowercase()) {
            return Ok(Some(Box::new(text.as_slice())));
        }
        let exact = self.names.iter().find(|own| *own == name);
        let Some(own) = exact.or_else(|| self.names.iter().find(|own| own.eq_ignore_ascii_case(name))) else {
            return Ok(None);
        };
        let (inside, label) = (format!("{}{own}", self.folder), self.label(name));
        Ok(Some(match &mut self.zip {
            Some(zip) => {
                let entry =
                    zip.by_name(&inside).map_err(|error| Error::new(&label, unpacking_failure(error)))?;
                // The library lists only the methods that it can also write.
                let method = entry.compression();
                if method != CompressionMethod::Lzma && !SUPPORTED_COMPRESSION_METHODS.contains(&method) {
                    return Err(Error::new(label, format_args!("{UNKNOWN_PACKING}; {UNPACK}")));
                }
                Box::new(entry)
            }
            None => {
                Box::new(open_bounded(&self.path.join(inside)).map_err(|error| Error::new(label, error))?)
            }
        }))
    }

    /// `None` if the file is missing or blank.
    pub fn text(&mut self, name: &str) -> Result<Option<String>> {
        let label = self.label(name);
        let text = self.bytes(name)?.map(|bytes| Text::decode(bytes)?.into_string()).transpose();
        Ok(text.map_err(|error| Error::new(label, error))?.filter(|text| !text.trim().is_empty()))
    }

    /// `None` if the file is missing or blank.
    pub fn optional_table(&mut self, name: &str, required: &[&str]) -> Result<Option<Table<'static>>> {
        let text = self.text(name)?;
        text.map(|text| Table::new(self.label(name), io::Cursor::new(text), required)).transpose()
    }

    pub fn table(&mut self, name: &str, required: &[&str]) -> Result<Table<'_>> {
        let (label, missing) = (self.label(name), self.error(format_args!("the feed has no {name}")));
        Table::new(label, self.bytes(name)?.ok_or(missing)?, required)
    }
}

fn unpacking_failure(error: ZipError) -> String {
    let what = match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "it is locked with a password",
        ZipError::CompressionMethodNotSupported(_) | ZipError::UnsupportedArchive(_) => UNKNOWN_PACKING,
        other => return other.to_string(),
    };
    format!("{what}; {UNPACK}")
}

/// Looks into subfolders only while no feed has been found above them.
fn list_folder(root: &Path, folder: &str, names: &mut Vec<String>) -> io::Result<()> {
    let mut subfolders = Vec::new();
    let mut is_feed = false;
    for entry in root.join(folder).read_dir()? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        is_feed |= name.eq_ignore_ascii_case(MARKER);
        if entry.path().is_dir() {
            subfolders.push(format!("{folder}{name}/"));
        } else if !(name.starts_with('.') || name.ends_with(".zip") || name.ends_with(".ron")) {
            // Exports and projects that were saved into a feed's folder are no part of the feed.
            names.push(format!("{folder}{name}"));
        }
    }
    if !is_feed && folder.matches('/').count() < DEEPEST_FOLDER {
        for subfolder in &subfolders {
            list_folder(root, subfolder, names)?;
        }
    }
    Ok(())
}
