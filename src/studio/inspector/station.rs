//! A selected station: the last journey to it, and why it can no longer be reached.

use egui::{RichText, Ui};

use crate::access::{Anchor, AnchorEnd, Failure, nearest_open};
use crate::model::StationId;
use crate::studio::command::Command;
use crate::studio::document::{Document, Selection};
use crate::studio::ui::{
    Explained, card, connection_list, connection_row, journey_legs, link_row, meaning, palette, rgb, section,
    small, strong,
};

pub fn show(ui: &mut Ui, document: &Document, id: StationId, out: &mut Vec<Command>) {
    let (network, anchor) = (document.network(), document.anchor);
    let station = &network.stations[id];
    ui.heading(&station.name);
    let lines = network.lines_at[id].iter().map(|&line| &network.lines[line].name);
    ui.label(small(station.other_names.iter().chain(lines).cloned().collect::<Vec<_>>().join(" · ")));
    ui.horizontal(|ui| {
        for (end, text) in [(AnchorEnd::Origin, "Look from here"), (AnchorEnd::Destination, "Look to here")] {
            if ui.button(text).clicked() {
                out.push(Command::look(Anchor { station: id, end, ..anchor }));
            }
        }
    });
    if !document.reach[id].is_open {
        card(ui, palette(ui).loss, |ui| why_closed(ui, document, id, out));
    }
    if id != anchor.station {
        let (origin, destination) = anchor.pair(id);
        section(
            ui,
            &format!(
                "Last journey: {} to {}",
                network.station_name(origin),
                network.station_name(destination)
            ),
        );
        match &document.journey {
            None => {
                ui.label("There is none at any time.");
            }
            Some(journey) => {
                let (leaves, palette) = (journey.departure(), palette(ui));
                let verdict = match leaves >= anchor.clock {
                    _ if journey.legs.is_empty() => strong("At any time"),
                    true => strong(format!("Leave by {}", leaves.brief())),
                    false => {
                        strong(format!("It left at {}, {} too early", leaves.brief(), anchor.clock - leaves))
                            .color(rgb(palette.loss))
                    }
                };
                ui.label(verdict).means(meaning::LEAVE_BY);
                if let Some(before) =
                    anchor.latest(document.assessment.baseline(), id).filter(|&before| before != leaves)
                {
                    ui.label(small(format!("{}: {}", document.baseline().0, before.brief())))
                        .means(meaning::LEAVE_BY_BEFORE);
                }
                journey_legs(ui, network, journey);
            }
        }
    }
    connection_list(
        ui,
        document,
        "Missed here",
        &document.figures().nearest_misses(|connection| connection.station == id),
        8,
        out,
    );
}

fn why_closed(ui: &mut Ui, document: &Document, station: StationId, out: &mut Vec<Command>) {
    let (network, anchor) = (document.network(), document.anchor);
    ui.label(strong(format!("Too late at {}", anchor.clock.brief())));
    match document
        .journey
        .as_ref()
        .and_then(|journey| Failure::of(network, document.plan(), journey, anchor.clock))
    {
        Some(Failure::Missed(connection)) => connection_row(ui, document, &connection, "", out),
        Some(gone) => {
            ui.label(RichText::new(gone.describe(network)).small());
        }
        None => {
            ui.label(RichText::new("No journey works at any time").small());
        }
    }
    if let Some((nearest, metres)) =
        nearest_open(network, &document.reach, station).filter(|open| open.0 != anchor.station)
    {
        let (name, away) =
            (network.station_name(nearest), metres.map(|metres| format!(", {:.1} km away", metres / 1000.0)));
        let lead = if anchor.end == AnchorEnd::Origin {
            "Nearest that can be reached"
        } else {
            "Nearest that can get there"
        };
        if link_row(ui, &format!("{lead}: {name}{}", away.unwrap_or_default())) {
            out.push(Command::select(Selection::Station(nearest)));
        }
    }
}
