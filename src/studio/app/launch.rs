//! What the studio starts with, and how it greets the planner.

use std::path::{Path, PathBuf};

use super::start::StartScreen;
use super::studio::Studio;
use super::tour::Tour;
use crate::files::{OpenOptions, Source};
use crate::planner::Planner;
use crate::studio::command::ImportCommand;

pub struct Launch {
    pub planner: Planner,
    pub source: Source,
    pub options: OpenOptions,
    pub seed: u64,
    /// Otherwise the source is only the usual sample, and waits behind the start screen.
    pub is_asked_for: bool,
    /// A timetable, or a folder of them, to show the import of.
    pub tables: Option<PathBuf>,
}

impl Launch {
    /// With a folder, it remembers its preferences and unsaved work there.
    pub(super) fn into_studio(self, folder: Option<&Path>) -> Studio {
        let Self { planner, source, options, seed, is_asked_for, tables } = self;
        let mut studio = Studio::new(planner.project, source.clone(), options, seed);
        if let Some(folder) = folder {
            studio.remember_in(folder);
        }
        if let Source::Path(path) = &source {
            studio.preferences.note_recent(path);
        }
        studio.guessed_date = planner.guessed_date;
        studio.is_review_due = source.is_feed();
        studio.start = (!is_asked_for).then(StartScreen::first);
        studio.tour = (!studio.preferences.has_seen_tour).then(Tour::unasked);
        if let Some(tables) = tables {
            studio.import_command(ImportCommand::Add(vec![tables]));
        }
        studio
    }
}
