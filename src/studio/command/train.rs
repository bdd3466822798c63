//! Adding, extending, cutting and cancelling the selected train.

use egui::Key;

use super::entry::MenuEntry;
use crate::model::{Stopping, TripEnd};
use crate::planner::ServiceEdit;
use crate::studio::document::{Document, EndMove};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TrainAction {
    Duplicate,
    MoveEnd(TripEnd, EndMove),
    SetDownOnly,
    StopEverywhere,
    Cancel,
    Restore,
}

impl TrainAction {
    pub const ALL: [Self; 11] = [
        Self::Duplicate,
        Self::MoveEnd(TripEnd::Finish, EndMove::ToTerminus),
        Self::MoveEnd(TripEnd::Finish, EndMove::Outwards),
        Self::MoveEnd(TripEnd::Finish, EndMove::Inwards),
        Self::MoveEnd(TripEnd::Start, EndMove::ToTerminus),
        Self::MoveEnd(TripEnd::Start, EndMove::Outwards),
        Self::MoveEnd(TripEnd::Start, EndMove::Inwards),
        Self::SetDownOnly,
        Self::StopEverywhere,
        Self::Cancel,
        Self::Restore,
    ];

    pub fn entry(self) -> MenuEntry {
        match self {
            Self::Duplicate => MenuEntry::new("Duplicate the train").ctrl(Key::D),
            Self::MoveEnd(end, how) => MenuEntry::new(match (end, how) {
                (TripEnd::Finish, EndMove::ToTerminus) => "Extend to the terminus",
                (TripEnd::Finish, EndMove::Outwards) => "Extend to the next turning point",
                (TripEnd::Finish, EndMove::Inwards) => "Cut short at the previous turning point",
                (TripEnd::Start, EndMove::ToTerminus) => "Start at the terminus",
                (TripEnd::Start, EndMove::Outwards) => "Start at the previous turning point",
                (TripEnd::Start, EndMove::Inwards) => "Start at the next turning point",
            })
            .under("Extend or cut the train"),
            Self::SetDownOnly => MenuEntry::new("Only set down on the way").under(STOPS),
            Self::StopEverywhere => MenuEntry::new("Serve every stop").under(STOPS),
            Self::Cancel => MenuEntry::new("Cancel or remove the train").key(Key::Delete),
            Self::Restore => MenuEntry::new("Restore the train's published run"),
        }
    }

    /// `None` if it would do nothing to the selection.
    pub fn edit(self, document: &Document) -> Option<ServiceEdit> {
        let (network, trip) = (document.network(), document.selected_train()?);
        match self {
            Self::Duplicate => Some(ServiceEdit::Duplicate(trip, None)),
            Self::MoveEnd(end, how) => document.moved_end(trip, end, how),
            Self::SetDownOnly => document.stopping_everywhere(trip, Stopping::SetsDownOnly),
            Self::StopEverywhere => document.stopping_everywhere(trip, Stopping::Stops),
            Self::Cancel => network.runs(trip).then_some(ServiceEdit::Cancel(trip)),
            Self::Restore => {
                network.service().altered.contains_key(&trip).then_some(ServiceEdit::Restore(trip))
            }
        }
    }
}

const STOPS: &str = "Stops of the added train";
