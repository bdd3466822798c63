//! Everything that the planner can ask for.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers};
use jiff::civil::Date;

use crate::access::{Anchor, Objective};
use crate::figures::Projection;
use crate::files::Source;
use crate::model::{CallId, Duration, KeptConnection, Plan, Rules, StationId, TripId};

#[derive(Clone)]
pub enum Command {
    Act(Action),
    Open(Source),
    /// Opens the same feed on another service date.
    OpenDate(Date),
    /// Does what the action does, now that it has its file.
    WithFile(Action, PathBuf),
    /// Goes ahead though work is unsaved.
    Insist(Box<Command>),
    /// Saves, and then goes ahead.
    SaveThen(Box<Command>),
    Select(Selection),
    /// Chooses what the scores count.
    Count(Objective),
    Look(Anchor),
    Project(Projection),
    Edit(Edit),
    /// Makes a connection by the smallest legal change.
    Fix(KeptConnection),
    /// Takes back the drag in progress.
    Abandon,
    /// Shows a plan without adopting it.
    Preview(String, Plan),
}

/// A change to the project, which can be undone.
#[derive(Clone)]
pub enum Edit {
    /// Shifts the trip's whole group.
    Shift(TripId, Duration),
    Hold(TripId, CallId, Duration),
    PutBack(TripId),
    Lock(TripId, bool),
    /// The second trip's group takes the shift and window of the first's, and moves with it.
    Join(TripId, TripId),
    Rules(&'static str, Box<Rules>),
    RemoveLink([StationId; 2]),
    RestoreLinks,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    Station(StationId),
    Train(TripId),
}

/// A command with a place in the menus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Open,
    OpenFolder,
    OpenTable,
    Save,
    SaveAs,
    ExportGtfs,
    ExportTimetable,
    ExportPlan,
    ExportLatest,
    Quit,
    Undo,
    Redo,
    Earlier,
    Later,
    PreviousTrain,
    NextTrain,
    PutBack,
    ToggleLock,
    PutAllBack,
    ShowMap,
    ShowDiagram,
    ShowAccess,
    TogglePlay,
    ShowOptimize,
    ToggleTheme,
    ShowProblems,
    Optimize,
    FindTradeOff,
    Stop,
    Apply,
    Discard,
    ShowHelp,
}

impl Action {
    /// Each menu, in sections.
    pub const MENUS: [(&'static str, &'static [&'static [Self]]); 5] = {
        use Action::*;
        [
            (
                "File",
                &[
                    &[Open, OpenFolder, OpenTable],
                    &[Save, SaveAs],
                    &[ExportGtfs, ExportTimetable, ExportPlan, ExportLatest],
                    &[Quit],
                ],
            ),
            (
                "Edit",
                &[
                    &[Undo, Redo],
                    &[Earlier, Later, PutBack, ToggleLock],
                    &[PreviousTrain, NextTrain],
                    &[PutAllBack],
                ],
            ),
            (
                "View",
                &[
                    &[ShowMap, ShowDiagram, ShowAccess, ShowOptimize],
                    &[TogglePlay],
                    &[ShowProblems, ToggleTheme],
                ],
            ),
            ("Solve", &[&[Optimize, FindTradeOff, Stop], &[Apply, Discard]]),
            ("Help", &[&[ShowHelp]]),
        ]
    };

    pub fn all() -> impl Iterator<Item = Self> {
        Self::MENUS.into_iter().flat_map(|(_, sections)| sections.iter().copied().flatten().copied())
    }

    pub fn label(self) -> &'static str {
        self.details().0
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        self.details().1
    }

    fn details(self) -> (&'static str, Option<KeyboardShortcut>) {
        let plain = |key| Some(KeyboardShortcut::new(Modifiers::NONE, key));
        let command = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
        let shifted = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key));
        match self {
            Self::Open => ("Open a feed or project…", command(Key::O)),
            Self::OpenFolder => ("Open a feed folder…", None),
            Self::OpenTable => ("Open demand, rules or a plan…", command(Key::D)),
            Self::Save => ("Save", command(Key::S)),
            Self::SaveAs => ("Save as…", shifted(Key::S)),
            Self::ExportGtfs => ("Export GTFS…", command(Key::E)),
            Self::ExportTimetable => ("Export the timetable as CSV…", None),
            Self::ExportPlan => ("Export the plan as CSV…", None),
            Self::ExportLatest => ("Export latest departures as CSV…", None),
            Self::Quit => ("Quit", command(Key::Q)),
            Self::Undo => ("Undo", command(Key::Z)),
            Self::Redo => ("Redo", shifted(Key::Z)),
            Self::Earlier => ("One step earlier", plain(Key::ArrowLeft)),
            Self::Later => ("One step later", plain(Key::ArrowRight)),
            Self::PreviousTrain => ("Select the train above", plain(Key::ArrowUp)),
            Self::NextTrain => ("Select the train below", plain(Key::ArrowDown)),
            Self::PutBack => ("Put the train back", plain(Key::Backspace)),
            Self::ToggleLock => ("Lock or unlock the train", plain(Key::L)),
            Self::PutAllBack => ("Put every train back", None),
            Self::ShowMap => ("Show the map", command(Key::Num1)),
            Self::ShowDiagram => ("Show the diagram", command(Key::Num2)),
            Self::ShowAccess => ("Show access", command(Key::Num3)),
            Self::ShowOptimize => ("Show the optimiser", command(Key::Num4)),
            Self::TogglePlay => ("Play or pause the clock", plain(Key::Space)),
            Self::ToggleTheme => ("Switch between light and dark", command(Key::T)),
            Self::ShowProblems => ("Notes and problems", None),
            Self::Optimize => ("Run the optimiser", command(Key::R)),
            Self::FindTradeOff => ("Find the trade-off curve", None),
            Self::Stop => ("Stop", command(Key::Period)),
            Self::Apply => ("Apply", command(Key::Enter)),
            Self::Discard => ("Discard", None),
            Self::ShowHelp => ("Mouse and keys", plain(Key::F1)),
        }
    }
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Act(action)
    }
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}
