//! What was guessed about interchanges, each with the way to undo it, and the links that seem to be missing.

use egui::{CollapsingHeader, Ui};

use super::draft::Draft;
use crate::model::{Network, StationId, Walking, count_of};
use crate::project::NetworkEdit;
use crate::studio::ui::{link_row, remove_button, section, small};

/// A city has hundreds, and those that most need a look come first.
const UNFOLDED: usize = 8;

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
    let mut wanted = None;
    list(ui, "Not linked, but close enough to be", &network.suggested_links, |ui, link| {
        if ui.small_button("Link").on_hover_text("Let passengers walk between the two").clicked() {
            walking.link(link.stations, link.walk);
        }
        if link_row(ui, &link.describe(network)) {
            wanted = Some(link.stations[0]);
        }
    });
    wanted
}

fn joined_stops(ui: &mut Ui, network: &Network, draft: &mut Draft) -> Option<StationId> {
    let mut wanted = None;
    list(ui, "Stops joined by name", &network.joined_stops, |ui, joined| {
        let hint = "Make them a station of their own. Demand that has been read stays where it is";
        if ui.small_button("Split").on_hover_text(hint).clicked() {
            draft.set(NetworkEdit::Split(joined.stops.clone()));
        }
        if link_row(ui, &joined.describe(network)) {
            wanted = Some(joined.station);
        }
    });
    wanted
}

fn list<T>(ui: &mut Ui, title: &str, items: &[T], mut row: impl FnMut(&mut Ui, &T)) {
    if items.is_empty() {
        return;
    }
    section(ui, title);
    let mut rows = |ui: &mut Ui, items: &[T]| {
        for item in items {
            ui.horizontal_top(|ui| row(ui, item));
        }
    };
    let (first, others) = items.split_at(items.len().min(UNFOLDED));
    rows(ui, first);
    if !others.is_empty() {
        CollapsingHeader::new(small(format!("{} more", others.len())))
            .id_salt(title)
            .show(ui, |ui| rows(ui, others));
    }
}
