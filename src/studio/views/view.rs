//! What every view is, and what it is given.

use egui::Ui;

use super::shared::StressPanel;
use crate::files::ExportOptions;
use crate::studio::command::{Command, Topic, ViewTab};
use crate::studio::document::{Document, Hover};
use crate::studio::jobs::{NearMisses, Solvers};
use crate::studio::timeline::Timeline;

/// All that a view may use. It changes the project only through the commands that it adds to `out`.
pub struct ViewContext<'a> {
    pub document: &'a Document,
    pub solvers: &'a mut Solvers,
    pub timeline: &'a mut Timeline,
    pub near_misses: &'a mut NearMisses,
    pub stress: &'a mut StressPanel,
    pub out: &'a mut Vec<Command>,
}

/// A view is made afresh for each project and each edit of the network, so it may keep their ids.
pub trait View {
    fn tab(&self) -> ViewTab;

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>);

    /// True if this is the view that shows the topic, and it has turned to it.
    fn reveal(&mut self, _topic: Topic) -> bool {
        false
    }

    fn has_timeline(&self) -> bool {
        true
    }

    /// For the status bar while the timeline is on show.
    fn timeline_hint(&self) -> Option<&'static str> {
        None
    }

    /// A view that judges or changes plans would take a delayed night for one.
    fn may_show_a_trial(&self) -> bool {
        false
    }

    /// While it is on show, it may give a command another meaning, or swallow it.
    fn reinterpret(&mut self, command: Command, _document: &Document) -> Option<Command> {
        Some(command)
    }

    /// The change that the pointer rested on in the last frame, for every figure to show.
    fn take_hover(&mut self) -> Option<Hover> {
        None
    }

    /// Edits that have been typed but not yet sent, even if the view has been left since.
    fn take_unsent_edits(&mut self) -> Vec<Command> {
        Vec::new()
    }

    /// True if it has adapted itself to an edit of the network, and need not be made afresh.
    fn follow_network(&mut self) -> bool {
        false
    }

    /// Makes an export show what the view does.
    fn frame_export(&mut self, _document: &Document, _options: &mut ExportOptions) {}
}
