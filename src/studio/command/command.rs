//! Everything that the planner can ask for.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Key, KeyboardShortcut, Modifiers};
use jiff::civil::Date;

use crate::access::{Anchor, Journey, Objective};
use crate::drawing::Projection;
use crate::files::{Content, Recovery, Source};
use crate::model::{
    CallId, Costs, Demand, Disturbances, Duration, Gravity, KeptConnection, Plan, Rules, StationId, TripId,
};
use crate::project::{FileProblem, NetworkEdit};

#[derive(Clone)]
pub enum Command {
    Act(Action),
    Open(Source),
    /// Opens the same feed again: on this date, and with the small hours as the night's end or not.
    Reopen(Date, bool),
    Restore(Arc<Recovery>),
    /// Does what the action does, now that it has its file.
    WithFile(Action, PathBuf),
    /// Goes ahead though work is unsaved.
    Insist(Box<Command>),
    /// Saves, and then goes ahead.
    SaveThen(Box<Command>),
    Select(Selection),
    /// The journey for the map and the diagram, in place of the last one.
    ChooseJourney(Option<Journey>),
    /// Chooses what the scores count.
    Count(Objective),
    Look(Anchor),
    Project(Projection),
    /// Chooses the plan that the one on show is compared with.
    Compare(String),
    Edit(Edit),
    EditNetwork(NetworkEdit),
    /// Stops showing why the last edit of the network was refused.
    ForgetRefusal,
    /// Makes a connection by the smallest legal change.
    Fix(KeptConnection),
    /// Replaces the demand, once it has been generated in the background.
    Generate(Gravity),
    /// Optimises for journeys that have this much to spare at every change.
    OptimizeWithMargin(Duration),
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
    /// With what to call the step.
    SetPlan(String, Plan),
    /// With the problems in its file.
    Demand(Arc<Demand>, Vec<FileProblem>),
    Costs(Costs),
    Disturbances(Disturbances),
    AddPlan(String, Plan),
    UsePlan(String),
    RenamePlan(String),
    DeletePlan,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    Station(StationId),
    Train(TripId),
}

impl From<Option<StationId>> for Selection {
    fn from(station: Option<StationId>) -> Self {
        station.map_or(Self::Nothing, Self::Station)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum View {
    #[default]
    Map,
    Diagram,
    Connections,
    Access,
    Optimize,
    Risk,
    Transfers,
    Journeys,
    Plans,
    Network,
}

impl View {
    pub const ALL: [Self; 10] = [
        Self::Map,
        Self::Diagram,
        Self::Connections,
        Self::Access,
        Self::Optimize,
        Self::Risk,
        Self::Transfers,
        Self::Journeys,
        Self::Plans,
        Self::Network,
    ];

    /// Its tab, its command and its key.
    pub fn details(self) -> (&'static str, &'static str, Key) {
        match self {
            Self::Map => ("Map", "Show the map", Key::Num1),
            Self::Diagram => ("Diagram", "Show the diagram", Key::Num2),
            Self::Connections => ("Connections", "Show connections", Key::Num3),
            Self::Access => ("Access", "Show access", Key::Num4),
            Self::Optimize => ("Optimize", "Show the optimiser", Key::Num5),
            Self::Risk => ("Risk", "Show delays and the stress test", Key::I),
            Self::Transfers => ("Transfers", "Show transfers", Key::Num6),
            Self::Journeys => ("Journeys", "Show journeys", Key::Num7),
            Self::Plans => ("Plans", "Show the plans", Key::Num8),
            Self::Network => ("Network", "Show the network editor", Key::Num9),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Gtfs,
    Workbook,
    Timetable,
    Plan,
    Latest,
    Report,
    Posters,
    Poster,
    Map,
    Diagram,
    Closing,
    TradeOff,
}

impl Export {
    /// Its command, the end of its suggested name, and its extensions.
    pub fn details(self) -> (&'static str, &'static str, &'static [&'static str]) {
        const PICTURE: &[&str] = &["png", "svg"];
        match self {
            Self::Gtfs => ("Export GTFS…", "-planned", &["zip"]),
            Self::Workbook => ("Export an Excel workbook…", "", &["xlsx"]),
            Self::Timetable => ("Export the timetable as CSV…", "-timetable", &["csv"]),
            Self::Plan => ("Export the plan as CSV…", "-plan", &["csv"]),
            Self::Latest => ("Export latest departures as CSV…", "-latest", &["csv"]),
            Self::Report => ("Export a report of before and after…", "-report", &["html"]),
            Self::Posters => ("Export posters for every station…", "-posters", &["html"]),
            Self::Poster => ("Export the selected station's poster…", "-poster", &["html"]),
            Self::Map => ("Export the map as PNG or SVG…", "-map", PICTURE),
            Self::Diagram => ("Export the diagram as PNG or SVG…", "-diagram", PICTURE),
            Self::Closing => ("Export the closing curve as PNG or SVG…", "-closing", PICTURE),
            Self::TradeOff => ("Export the trade-off curve as PNG or SVG…", "-trade-off", PICTURE),
        }
    }

    pub fn content(self) -> Option<Content> {
        match self {
            Self::Gtfs | Self::Workbook | Self::Timetable | Self::Plan | Self::Latest => None,
            Self::Report => Some(Content::Report),
            Self::Posters | Self::Poster => Some(Content::Posters),
            Self::Map => Some(Content::Map),
            Self::Diagram => Some(Content::Diagram),
            Self::Closing => Some(Content::Closing),
            Self::TradeOff => Some(Content::TradeOff),
        }
    }
}

/// A command with a place in the menus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    NewNetwork,
    Open,
    OpenFolder,
    OpenTable,
    /// Only from the preview of a demand file.
    OpenStationMap,
    Save,
    SaveAs,
    Export(Export),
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
    NewPlan,
    CopyPlan,
    RenamePlan,
    DeletePlan,
    Show(View),
    TogglePlay,
    ToggleTimeline,
    ShowPalette,
    ToggleTheme,
    ShowProblems,
    Optimize,
    FindTradeOff,
    OptimizeRobustly,
    Synchronise,
    Stop,
    Apply,
    Discard,
    ShowHelp,
}

impl Action {
    /// Each menu, in sections.
    pub const MENUS: [(&'static str, &'static [&'static [Self]]); 6] = {
        use self::Export as As;
        use Action::*;
        [
            ("File", &[&[Open, OpenFolder, NewNetwork], &[OpenTable], &[Save, SaveAs], &[Quit]]),
            (
                "Edit",
                &[
                    &[Undo, Redo],
                    &[Earlier, Later, PutBack, ToggleLock],
                    &[PreviousTrain, NextTrain],
                    &[PutAllBack],
                    &[NewPlan, CopyPlan, RenamePlan, DeletePlan],
                ],
            ),
            (
                "View",
                &[
                    &[
                        Show(View::Map),
                        Show(View::Diagram),
                        Show(View::Connections),
                        Show(View::Access),
                        Show(View::Optimize),
                        Show(View::Risk),
                        Show(View::Transfers),
                        Show(View::Journeys),
                        Show(View::Plans),
                        Show(View::Network),
                    ],
                    &[TogglePlay, ToggleTimeline],
                    &[ShowProblems, ToggleTheme],
                ],
            ),
            ("Solve", &[&[Optimize, FindTradeOff, OptimizeRobustly, Synchronise, Stop], &[Apply, Discard]]),
            (
                "Export",
                &[
                    &[Export(As::Gtfs), Export(As::Workbook)],
                    &[Export(As::Report), Export(As::Posters), Export(As::Poster)],
                    &[Export(As::Map), Export(As::Diagram), Export(As::Closing), Export(As::TradeOff)],
                    &[Export(As::Timetable), Export(As::Plan), Export(As::Latest)],
                ],
            ),
            ("Help", &[&[ShowPalette, ShowHelp]]),
        ]
    };

    pub fn all() -> impl Iterator<Item = Self> {
        Self::MENUS.into_iter().flat_map(|(_, sections)| sections.iter().copied().flatten().copied())
    }

    pub fn starts_a_solver(self) -> bool {
        matches!(self, Self::Optimize | Self::FindTradeOff | Self::OptimizeRobustly | Self::Synchronise)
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
            Self::Export(export) => (export.details().0, command(Key::E).filter(|_| export == Export::Gtfs)),
            Self::NewNetwork => ("New network", None),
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
            Self::NewPlan => ("New plan", None),
            Self::CopyPlan => ("Copy this plan", None),
            Self::RenamePlan => ("Rename this plan…", None),
            Self::DeletePlan => ("Delete this plan", None),
            Self::Show(view) => (view.details().1, command(view.details().2)),
            Self::ToggleTimeline => ("Hide or show the timeline", command(Key::B)),
            Self::ShowPalette => ("Find a command or station…", command(Key::K)),
            Self::TogglePlay => ("Play or pause the clock", plain(Key::Space)),
            Self::ToggleTheme => ("Switch between light and dark", command(Key::T)),
            Self::ShowProblems => ("Show problems", None),
            Self::Optimize => ("Run the optimiser", command(Key::R)),
            Self::FindTradeOff => ("Find the trade-off curve", None),
            Self::OptimizeRobustly => ("Find a robust plan", None),
            Self::Synchronise => ("Synchronise transfers", shifted(Key::R)),
            Self::OpenStationMap => ("Add a table of station names…", None),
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

impl From<NetworkEdit> for Command {
    fn from(edit: NetworkEdit) -> Self {
        Self::EditNetwork(edit)
    }
}
