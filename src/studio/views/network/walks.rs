//! Walking times: the network's defaults, the planner's own, and the changes at one station.

use std::collections::BTreeMap;

use egui::{DragValue, Grid, Label, RichText, Ui};

use super::draft::Draft;
use super::guesses;
use crate::model::{DirectionId, Duration, LineDirection, Network, OwnWalk, StationId};
use crate::studio::document::Document;
use crate::studio::ui::{duration_field, link_row, pick_station, remove_button, section, small};

fn walk_field(ui: &mut Ui, walk: &mut Duration) -> egui::Response {
    duration_field(ui, walk, [Duration::ZERO, Duration::hours(1)], Duration::from_seconds(10))
}

/// Returns a station that was clicked.
pub fn show(ui: &mut Ui, document: &Document, draft: &mut Draft) -> Option<StationId> {
    let network = document.published();
    draft.with_walking(network, |walking| {
        Grid::new("walking").show(ui, |ui| {
            let label = ui.label("Usual walk between lines");
            walk_field(ui, &mut walking.default).labelled_by(label.id);
            ui.end_row();
            let label = ui.label("Guess links within");
            let field = DragValue::new(&mut walking.link_radius_metres)
                .range(0.0..=5000.0)
                .max_decimals(0)
                .suffix(" m");
            ui.add(field.update_while_editing(false)).labelled_by(label.id);
        });
    });
    let mut wanted = guesses::show(ui, network, draft);
    section(ui, "Your own walks");
    ui.label(small("Select a station to set the walks there."));
    draft.with_walking(network, |walking| {
        walking.own.retain(|own| {
            let row = ui.horizontal_top(|ui| {
                let is_removed = remove_button(ui, "this walk");
                wanted = link_row(ui, &format!("{}: {}", describe(network, own), own.walk))
                    .then_some(own.from_station)
                    .or(wanted);
                !is_removed
            });
            row.inner
        });
    });
    wanted
}

fn describe(network: &Network, walk: &OwnWalk) -> String {
    let end = |end: Option<LineDirection>| {
        let Some(end) = end else { return "any line".to_string() };
        let line = network.line_of_route[end.route];
        let direction = network.directions.find(|own| own.line == line && Some(own.side) == end.direction);
        direction.map_or(network.lines[line].name.clone(), |direction| network.direction_name(direction))
    };
    let there = if walk.from_station == walk.to_station {
        String::new()
    } else {
        format!(" at {}", network.station_name(walk.to_station))
    };
    format!("{}, from {} to {}{there}", network.station_name(walk.from_station), end(walk.from), end(walk.to))
}

/// Each change between lines that starts at the station, with its walk.
pub fn at_station(ui: &mut Ui, network: &Network, station: StationId, draft: &mut Draft) {
    let mut changes = BTreeMap::<(DirectionId, StationId, DirectionId), Duration>::new();
    for &from in &network.platforms_at[station] {
        for change in &network.changes[from] {
            let (from, to) = (&network.platforms[from], &network.platforms[change.to]);
            if network.line_of_route[from.route] != network.line_of_route[to.route] || to.station != station {
                let walk = changes.entry((from.direction, to.station, to.direction)).or_default();
                *walk = change.walk.max(*walk);
            }
        }
    }
    let end = |id: DirectionId| {
        let direction = &network.directions[id];
        Some(LineDirection {
            route: network.lines[direction.line].routes[0],
            direction: Some(direction.side),
        })
    };
    section(ui, "Walks");
    draft.with_walking(network, |walking| {
        if let Some(other) =
            pick_station(ui, network, "Add a walk to another station").filter(|&other| other != station)
        {
            walking.link([station, other], network.walking.default * 2);
        }
        let mut listed = None;
        for ((from, to_station, to), walk) in changes {
            if listed.replace(from) != Some(from) {
                ui.label(small(format!("From {}", network.direction_name(from))));
            }
            let mut own = OwnWalk { from_station: station, to_station, from: end(from), to: end(to), walk };
            let known = walking.own.iter().rposition(|other| *other == OwnWalk { walk: other.walk, ..own });
            own.walk = known.map_or(walk, |at| walking.own[at].walk);
            ui.horizontal(|ui| {
                let there = if to_station == station {
                    String::new()
                } else {
                    format!(" at {}", network.station_name(to_station))
                };
                let field = walk_field(ui, &mut own.walk);
                let label = ui.add(
                    Label::new(RichText::new(format!("to {}{there}", network.direction_name(to)))).truncate(),
                );
                if field.labelled_by(label.id).changed() {
                    known.map(|at| walking.own.remove(at));
                    walking.own.push(own);
                }
            });
        }
    });
}
