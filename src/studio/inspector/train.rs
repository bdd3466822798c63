//! A selected train: its shift, window, holds, group and connections.

use std::collections::BTreeSet;

use egui::{Button, CollapsingHeader, Grid, RichText, Ui};

use super::run;
use crate::model::{CallId, Connection, Duration, Group, GroupId, Rules, TripId, TurnRound, count_of};
use crate::studio::command::{Command, EditAction};
use crate::studio::document::{Document, Edit};
use crate::studio::ui::{
    Explained, FARTHEST_SHIFT, Gain, HALF_MINUTE, Room, connection_list, duration_field, gain_bars,
    long_checkbox, meaning, section, small, strong, time_field, train_link, window_fields, with_line,
};

pub fn show(ui: &mut Ui, document: &Document, trip: TripId, gains: &[Gain], out: &mut Vec<Command>) {
    let (network, plan) = (document.network(), document.plan());
    let (trips, line, last_call) =
        (document.companions(trip), network.line_of(trip), network.trips[trip].last_call());
    with_line(
        ui,
        network,
        line,
        RichText::new(format!("{} {}", network.lines[line].name, network.heading_of(trip))).heading(),
    );
    let (from, to) = (network.name_at(trip, CallId::FIRST), network.name_at(trip, last_call));
    ui.label(small(format!(
        "{} {from} to {} {to}",
        plan.start(network, trip).brief(),
        plan.finish(network, trip).brief()
    )))
    .on_hover_text(format!("Trip {}", network.trips[trip].id));

    if !network.runs(trip) {
        run::show(ui, document, trip, out);
        if document.is_locked(trip) && ui.button("Unlock").clicked() {
            out.push(Edit::Lock(trip, false).into());
        }
        return;
    }
    let (window, group, is_locked) =
        (document.window_of(trip), document.group_of(trip), document.is_locked(trip));
    if network.is_added(trip) {
        start_time(ui, document, trip, out);
    } else {
        shift_and_lock(ui, document, trip, out);
    }
    run::show(ui, document, trip, out);
    section(ui, &format!("Change in {} home, by shift", document.objective.noun()))
        .means(meaning::GAIN_BY_SHIFT);
    let clicked = gain_bars(ui, gains, plan.of(trip).shift);
    if let Some(shift) = clicked {
        out.push(Edit::Shift(trip, shift).into());
    }

    let is_tall = Room::down(ui) == Room::Large;
    let flipped = document.figures().flipped.iter().copied().filter(|connection| connection.involves(&trips));
    let (made, broken): (Vec<_>, Vec<_>) = flipped.partition(Connection::is_made);
    connection_list(ui, document, "Connections broken by the plan", &broken, 4, out);
    connection_list(ui, document, "Connections made by the plan", &made, 4, out);
    let misses = document
        .figures()
        .nearest_misses(|connection| connection.involves(&trips) && !broken.contains(connection));
    connection_list(ui, document, "Nearest misses", &misses, if is_tall { 6 } else { 3 }, out);

    ui.add_space(4.0);
    if network.is_added(trip) {
        CollapsingHeader::new("Stops").show(ui, |ui| run::stops(ui, document, trip, out));
        CollapsingHeader::new("Holds at interchanges").show(ui, |ui| holds(ui, document, trip, out));
        // The rules name published trains only.
        return;
    }
    let mut rules = document.rules().clone();
    CollapsingHeader::new("Window and group").default_open(is_tall).show(ui, |ui| match group {
        Some(group) => group_editor(ui, document, &mut rules, group, out),
        None => {
            ui.label(small(match rules.max_gap_increase {
                Some(_) => "The rules do not list this train, so it moves only to follow others.",
                None => "The rules do not list this train, so solvers leave it alone.",
            }));
            if ui.button("Let solvers move it").clicked() {
                rules.groups.push(Group {
                    name: network.trips[trip].id.clone(),
                    trips: trips.clone(),
                    window,
                    locked: false,
                });
            }
        }
    });
    CollapsingHeader::new("Holds at interchanges")
        .default_open(is_tall)
        .show(ui, |ui| ui.add_enabled_ui(!is_locked, |ui| holds(ui, document, trip, out)));
    CollapsingHeader::new("Connections to keep")
        .show(ui, |ui| connections_to_keep(ui, document, &trips, &mut rules));
    CollapsingHeader::new("Turn-round").show(ui, |ui| turn_round(ui, document, trip, &mut rules));
    if rules != *document.rules() {
        out.push(Edit::Rules("change a train's rules", Box::new(rules)).into());
    }
}

fn start_time(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        let (label, mut start) = (ui.label("Leaves at"), document.plan().start(document.network(), trip));
        if time_field(ui, &mut start).labelled_by(label.id).changed() {
            out.push(Edit::StartAt(trip, start).into());
        }
    });
}

fn shift_and_lock(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    let (plan, is_locked) = (document.plan(), document.is_locked(trip));
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (6.0, 6.0);
        ui.add_enabled_ui(!is_locked, |ui| {
            let (label, mut shift) = (ui.label("Shift").means(meaning::SHIFT), plan.of(trip).shift);
            let field = duration_field(
                ui,
                &mut shift,
                [-FARTHEST_SHIFT, FARTHEST_SHIFT],
                document.window_of(trip).step,
            );
            if field.labelled_by(label.id).changed() {
                out.push(Edit::Shift(trip, shift).into());
            }
            let is_changed = document.companions(trip).iter().any(|&trip| plan.changes(trip))
                || plan.service().altered.contains_key(&trip);
            if ui.add_enabled(is_changed, Button::new("Put back")).clicked() {
                out.push(EditAction::PutBack.into());
            }
        });
        let mut locked = is_locked;
        if document.group_of(trip).is_some()
            && ui
                .checkbox(&mut locked, "Lock")
                .on_hover_text("It stays where it is now, whatever else moves")
                .changed()
        {
            out.push(Edit::Lock(trip, locked).into());
        }
    });
    if document.is_follower(trip) {
        ui.label(small("It follows another train, and goes back when that one does."));
    }
}

fn group_editor(ui: &mut Ui, document: &Document, rules: &mut Rules, id: GroupId, out: &mut Vec<Command>) {
    let network = document.network();
    Grid::new("window").show(ui, |ui| window_fields(ui, &mut rules.groups[id].window));
    let trips = rules.groups[id].trips.clone();
    if trips.len() > 1 {
        ui.label(strong(format!("{} move together", count_of(trips.len(), "train"))));
        for &trip in &trips {
            train_link(ui, network, trip, RichText::new(network.trip_name(trip)).small(), out);
        }
        if ui.button("Move them separately").clicked() {
            return rules.split(network, id);
        }
    }
    if rules.groups[id].locked {
        ui.label(small("Unlock it to move it together with another train."));
        return;
    }
    ui.menu_button("Move together with…", |ui| {
        egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
            let mut others: Vec<_> = document
                .rules()
                .groups
                .entries()
                .filter(|&(other, group)| other != id && !group.locked)
                .collect();
            others.sort_by_key(|(_, other)| network.line_of(other.trips[0]) != network.line_of(trips[0]));
            for (_, group) in others {
                if ui.button(group.describe(network)).clicked() {
                    out.push(Edit::Join(trips[0], group.trips[0]).into());
                }
            }
        });
    });
}

fn holds(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    let (network, retiming) = (document.network(), document.plan().of(trip));
    let wait_at = |call: CallId| retiming.hold_at(call);
    let places: BTreeSet<CallId> =
        network.hold_calls(trip).chain(retiming.holds().map(|hold| hold.0)).collect();
    if places.is_empty() {
        ui.label(small("It passes no interchange on its way."));
    }
    for call in places {
        ui.horizontal(|ui| {
            let mut wait = wait_at(call);
            let field = duration_field(ui, &mut wait, [Duration::ZERO, Duration::minutes(30)], HALF_MINUTE);
            let label = ui.add(egui::Label::new(format!("at {}", network.name_at(trip, call))).truncate());
            if field.labelled_by(label.id).changed() {
                out.push(Edit::Hold(trip, call, wait).into());
            }
        });
    }
}

fn connections_to_keep(ui: &mut Ui, document: &Document, trips: &[TripId], rules: &mut Rules) {
    let mut own: Vec<&Connection> = document
        .figures()
        .connections
        .iter()
        .flatten()
        .filter(|connection| connection.involves(trips))
        .collect();
    own.sort_by_key(|connection| connection.slack().seconds().abs());
    ui.label(small("Every plan must make the ticked ones."));
    for connection in own {
        // The rules cannot name a stop that only this plan makes.
        let Some(calls) = connection.calls.as_published(document.network()) else { continue };
        let mut is_kept = rules.kept_connections.contains(&calls);
        if long_checkbox(ui, &mut is_kept, connection.describe(document.network())) {
            rules.kept_connections.retain(|kept| *kept != calls);
            if is_kept {
                rules.kept_connections.push(calls);
            }
        }
    }
}

/// Offers the trips that leave where this one ends, within the hour.
fn turn_round(ui: &mut Ui, document: &Document, from: TripId, rules: &mut Rules) {
    let network = document.network();
    let (arrives, end) =
        (network.trips[from].finish(), network.call(from, network.trips[from].last_call()).station);
    let leaves_soon = |&to: &TripId| {
        (arrives..arrives + Duration::hours(1)).contains(&network.trips[to].start())
            && network.call(to, CallId::FIRST).station == end
    };
    let onward: Vec<TripId> =
        network.running_trips().filter(|&trip| !network.is_added(trip)).filter(leaves_soon).collect();
    ui.label(small(if onward.is_empty() {
        "No trip leaves its terminus within the hour."
    } else {
        "Its vehicle runs on as:"
    }));
    for to in onward {
        let mut is_set = rules.turn_rounds.iter().any(|turn| (turn.from, turn.to) == (from, to));
        if long_checkbox(ui, &mut is_set, network.trip_name(to)) {
            rules.turn_rounds.retain(|turn| turn.from != from);
            if is_set {
                rules.turn_rounds.push(TurnRound { from, to, time: None });
            }
        }
    }
}
