//! What the studio remembers between runs: recent files, the theme, and whether the tour has been seen.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::io::write_atomically;

const MOST_RECENT: usize = 8;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The newest first.
    pub recent: Vec<PathBuf>,
    /// `None` follows the system.
    pub dark: Option<bool>,
    /// Also if it was skipped.
    pub has_seen_tour: bool,
    /// With none, nothing is kept.
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Preferences {
    /// The user's own folder for the program's files.
    pub fn usual_folder() -> Option<PathBuf> {
        Some(dirs::data_local_dir()?.join("lasttrain"))
    }

    /// A missing or damaged file gives the defaults: it holds no work.
    pub fn load(folder: &Path) -> Self {
        let file = folder.join("preferences.ron");
        let saved = std::fs::read_to_string(&file).ok().and_then(|text| ron::from_str(&text).ok());
        Self { file: Some(file), ..saved.unwrap_or_default() }
    }

    pub fn note_recent(&mut self, path: &Path) {
        let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) else {
            return;
        };
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
        self.save();
    }

    pub fn forget_recent(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.save();
    }

    /// A failure only means that the next run starts afresh.
    pub fn save(&self) {
        if let (Some(file), Ok(text)) = (&self.file, ron::to_string(self)) {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = write_atomically(file, |out| writeln!(out, "{text}"));
        }
    }
}
