//! What the map's marks and rings stand for.

use egui::Ui;

use crate::access::AnchorEnd;
use crate::drawing::Mark;
use crate::model::{IdVec, StationId, amount_of};
use crate::studio::document::Document;
use crate::studio::ui::{Sample, legend_entry, meaning, outdated, palette, small};

pub fn marks(ui: &mut Ui, end: AnchorEnd) {
    for (mark, text) in Mark::legend(end) {
        let meaning = match mark {
            Mark::Anchor | Mark::Open => meaning::STATION_OPEN,
            Mark::Closing => meaning::STATION_CLOSING,
            Mark::Closed => meaning::STATION_CLOSED,
            Mark::Gained => meaning::STATION_GAINED,
            Mark::Lost => meaning::STATION_LOST,
            Mark::MissedConnection => meaning::STATION_DEAD_END,
        };
        legend_entry(ui, Sample::Station(mark), &text, meaning);
    }
}

pub fn delays(ui: &mut Ui, document: &Document, delays: Option<&IdVec<StationId, f64>>) {
    for (colour, text) in [(palette(ui).loss, "Later"), (palette(ui).gain, "Earlier")] {
        legend_entry(ui, Sample::Ring(colour), text, meaning::RINGS);
    }
    let largest =
        delays.iter().flat_map(|delays| delays.iter()).fold(0.0, |largest, delay| delay.abs().max(largest));
    let against = document.baseline().0;
    ui.label(match document.price() {
        None => outdated(ui, "Updating…"),
        Some(_) if largest == 0.0 => small(format!("Nobody arrives later or earlier than under {against}")),
        Some(_) => small(format!(
            "than under {against}. The thickest ring is {} in all.",
            amount_of(largest, "minute")
        )),
    });
}
