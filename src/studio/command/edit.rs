//! Changing the project.

use egui::Key;

use super::entry::MenuEntry;
use crate::model::KeptConnection;
use crate::project::NetworkEdit;
use crate::studio::document::{Edit, MapEdit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EditAction {
    Undo,
    Redo,
    Earlier,
    Later,
    PutBack,
    ToggleLock,
    PutAllBack,
    NewPlan,
    CopyPlan,
    RenamePlan,
    DeletePlan,
    RunLater,
    LayOutMap,
    UseOwnDrawing,
}

#[derive(Clone)]
pub enum EditCommand {
    Project(Edit),
    Map(MapEdit),
    Network(NetworkEdit),
    /// The same, once the planner has agreed that it changes the published timetable.
    ChangeBaseline(NetworkEdit),
    /// Stops showing why the last edit of the network was refused.
    ForgetRefusal,
    /// Makes a connection by the smallest legal change.
    Fix(KeptConnection),
    CancelDrag,
    /// Says what the last edit came to, for as long as it stands.
    Report(String),
}

impl EditAction {
    pub fn entry(self) -> MenuEntry {
        match self {
            Self::Undo => MenuEntry::new("Undo").ctrl(Key::Z),
            Self::Redo => MenuEntry::new("Redo").ctrl_shift(Key::Z),
            Self::Earlier => MenuEntry::new("One step earlier").key(Key::ArrowLeft),
            Self::Later => MenuEntry::new("One step later").key(Key::ArrowRight),
            Self::PutBack => MenuEntry::new("Put the train back").key(Key::Backspace),
            Self::ToggleLock => MenuEntry::new("Lock or unlock the train").key(Key::L),
            Self::PutAllBack => MenuEntry::new("Put every train back"),
            Self::NewPlan => MenuEntry::new("New plan"),
            Self::CopyPlan => MenuEntry::new("Copy this plan"),
            Self::RenamePlan => MenuEntry::new("Rename this plan…"),
            Self::DeletePlan => MenuEntry::new("Delete this plan"),
            Self::RunLater => MenuEntry::new("Run later…"),
            Self::LayOutMap => MenuEntry::new("Lay out the map afresh"),
            Self::UseOwnDrawing => MenuEntry::new("Use the network's own drawing"),
        }
    }
}
