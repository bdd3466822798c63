//! What was guessed about interchanges, each with the way to undo it, and the links that seem to be missing.

use egui::{CollapsingHeader, Ui};

use super::draft::Draft;
use crate::model::{JoinedStops, Network, StationId, Walking, count_of};
use crate::project::NetworkEdit;
use crate::studio::ui::{link_row, remove_button, section, small};

/// A feed with no `parent_station` has a join at nearly every station, and few of them are doubtful.
const JOINS_UNFOLDED: usize = 8;

/// Returns a station that was clicked.
pub fn show(ui: &mut Ui, network: &Network, draft: &mut Draft) -> Option<StationId> {
    let linked = draft.with_walking(network, |walking| {
        let guessed = guessed_links(ui, network, walking);
        suggested_links(ui, network, walking).or(guessed)
    });
    joined_stops(ui, network, draft).or(linked)
}

fn guessed_links(ui: &mut Ui, network: &Network, walking: &mut Walking) -> Option<StationId> {
    if !(network.guessed_links.is_empty() && walking.removed_links.is_empty()) {
        section(ui, "Interchanges guessed from distance");
    }
    let mut wanted = None;
    for link in &network.guessed_links {
        ui.horizontal_top(|ui| {
            if remove_button(ui, "this link") {
                walking.removed_links.push(link.stations);
            }
            if link_row(ui, &link.describe(network)) {
                wanted = Some(link.stations[0]);
            }
        });
    }
    let removed = walking.removed_links.len();
    if removed > 0 && ui.button(format!("Restore {}", count_of(removed, "removed link"))).clicked() {
        walking.removed_links.clear();
    }
    wanted
}

fn suggested_links(ui: &mut Ui, network: &Network, walking: &mut Walking) -> Option<StationId> {
    if !network.suggested_links.is_empty() {
        section(ui, "Not linked, but close enough to be");
    }
    let mut wanted = None;
    for link in &network.suggested_links {
        ui.horizontal_top(|ui| {
            if ui.small_button("Link").on_hover_text("Let passengers walk between the two").clicked() {
                walking.link(link.stations, link.walk);
            }
            if link_row(ui, &link.describe(network)) {
                wanted = Some(link.stations[0]);
            }
        });
    }
    wanted
}

fn joined_stops(ui: &mut Ui, network: &Network, draft: &mut Draft) -> Option<StationId> {
    if network.joined_stops.is_empty() {
        return None;
    }
    section(ui, "Stops joined by name");
    let (first, others) = network.joined_stops.split_at(network.joined_stops.len().min(JOINS_UNFOLDED));
    let mut wanted = None;
    let mut list = |ui: &mut Ui, joins: &[JoinedStops]| {
        for joined in joins {
            ui.horizontal_top(|ui| {
                let hint = "Make them a station of their own. Demand that has been read stays where it is";
                if ui.small_button("Split").on_hover_text(hint).clicked() {
                    draft.set(NetworkEdit::Split(joined.stops.clone()));
                }
                if link_row(ui, &joined.describe(network)) {
                    wanted = Some(joined.station);
                }
            });
        }
    };
    list(ui, first);
    if let Some(furthest) = others.first() {
        let title = small(format!("{} more, within {:.0} m", others.len(), furthest.metres));
        CollapsingHeader::new(title).id_salt("other joins").show(ui, |ui| list(ui, others));
    }
    wanted
}
