//! The controls for the station and the time that the views look from.

use egui::Ui;

use super::fields::time_field;
use super::station_picker::pick_station;
use super::widgets::{choice, strong};
use crate::access::AnchorEnd;
use crate::studio::command::Command;
use crate::studio::document::Document;

pub fn show(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let (network, mut anchor) = (document.network(), document.anchor);
    choice(ui, &mut anchor.end, &[(AnchorEnd::Origin, "From"), (AnchorEnd::Destination, "To")]);
    anchor.station =
        pick_station(ui, network, strong(network.station_name(anchor.station))).unwrap_or(anchor.station);
    let label = ui.label(if anchor.end == AnchorEnd::Origin { "at" } else { "leaving at" });
    time_field(ui, &mut anchor.clock)
        .labelled_by(label.id)
        .on_hover_text("Drag or type a time. The timeline's clock drags too.");
    if anchor != document.anchor {
        out.push(Command::look(anchor));
    }
}
