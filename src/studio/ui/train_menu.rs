//! What the pointer can do with a train: its cursor, and the menu that a right-click opens.

use egui::{Button, CursorIcon, ScrollArea, TextWrapMode, Ui};

use super::widgets::small;
use crate::model::{Stopping, TripEnd, TripId};
use crate::planner::ServiceEdit;
use crate::studio::command::{Action, Command, EditAction, TrainAction};
use crate::studio::document::{Document, EndPlace};

const LIST_HEIGHT: f32 = 380.0;

pub fn wants_a_copy(ui: &Ui) -> bool {
    ui.input(|input| input.modifiers.command || input.modifiers.alt)
}

pub fn train_cursor(ui: &Ui, document: &Document, trip: TripId) -> CursorIcon {
    match trip {
        _ if wants_a_copy(ui) => CursorIcon::Copy,
        _ if document.can_move(trip) => CursorIcon::Grab,
        _ if document.is_locked(trip) => CursorIcon::NotAllowed,
        _ => CursorIcon::PointingHand,
    }
}

/// For the selected train.
pub fn train_menu(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    // The click that opens the menu selects the train only after this frame.
    let Some(trip) = document.selected_train() else { return };
    let (network, is_locked) = (document.network(), document.is_locked(trip));
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    ui.label(small(network.trip_name(trip) + if is_locked { ", locked" } else { "" }));
    item(ui, "Duplicate", Action::Train(TrainAction::Duplicate), out);
    ui.add_enabled_ui(!is_locked, |ui| {
        if network.runs(trip) {
            ends(ui, document, trip, out);
        }
        if network.is_added(trip) {
            ui.menu_button("Set down only", |ui| stops(ui, document, trip, Stopping::SetsDownOnly, out));
            ui.menu_button("Skip a stop", |ui| stops(ui, document, trip, Stopping::Skips, out));
        }
        ui.separator();
        if network.service().altered.contains_key(&trip) {
            item(ui, "Restore", Action::Train(TrainAction::Restore), out);
        }
        if document.plan().changes(trip) && !network.is_added(trip) {
            item(ui, "Put back", Action::Edit(EditAction::PutBack), out);
        }
        if network.runs(trip) {
            item(
                ui,
                if network.is_added(trip) { "Remove the train" } else { "Cancel the train" },
                Action::Train(TrainAction::Cancel),
                out,
            );
        }
    });
}

fn item(ui: &mut Ui, label: &str, action: Action, out: &mut Vec<Command>) {
    let keys = action.entry().shortcut.map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
    if ui.add(Button::new(label).shortcut_text(keys)).clicked() {
        out.push(action.into());
    }
}

fn ends(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    let others = |end: TripEnd| document.end_places(trip, end).into_iter().filter(|place| !place.is_current);
    let (beyond, mut within): (Vec<_>, Vec<_>) =
        others(TripEnd::Finish).partition(|place| place.gains_calls >= 0);
    within.reverse();
    let lists = [
        ("Extend to", TripEnd::Finish, beyond),
        ("Cut short at", TripEnd::Finish, within),
        ("Start at", TripEnd::Start, others(TripEnd::Start).rev().collect()),
    ];
    for (title, end, places) in lists {
        ui.add_enabled_ui(!places.is_empty(), |ui| {
            ui.menu_button(title, |ui| {
                ScrollArea::vertical()
                    .max_height(LIST_HEIGHT)
                    .show(ui, |ui| end_list(ui, document, end, &places, out));
            });
        });
    }
}

/// The turning points first, each with the train's time there.
pub fn end_list(ui: &mut Ui, document: &Document, end: TripEnd, places: &[EndPlace], out: &mut Vec<Command>) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    let (usual, others): (Vec<_>, Vec<_>) = places.iter().partition(|place| place.is_turning_point);
    for (at, place) in usual.iter().chain(&others).enumerate() {
        if at == usual.len() {
            ui.label(small(format!("Where no published train {}s", end.verb())));
        }
        let name = document.network().station_name(place.station);
        let button = Button::selectable(place.is_current, name).right_text(small(place.time.brief()));
        if ui.add(button).clicked() && !place.is_current {
            out.push(place.edit.clone().into());
        }
    }
}

fn stops(ui: &mut Ui, document: &Document, trip: TripId, stopping: Stopping, out: &mut Vec<Command>) {
    let network = document.network();
    let course = network.service().course(network.published(), trip);
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    for (label, all) in [("At every stop", stopping), ("At no stop", Stopping::Stops)] {
        let mut calls = document.calls_on_the_way(trip);
        calls.retain(|&call| (course.stopping(call) == stopping) == (all == Stopping::Stops));
        if ui.add_enabled(!calls.is_empty(), Button::new(label)).clicked() {
            out.push(ServiceEdit::Stopping(trip, calls, all).into());
        }
    }
    ui.separator();
    ScrollArea::vertical().max_height(LIST_HEIGHT).show(ui, |ui| {
        for call in document.calls_on_the_way(trip) {
            let mut is_so = course.stopping(call) == stopping;
            if ui.checkbox(&mut is_so, network.name_at(trip, call)).changed() {
                out.push(
                    ServiceEdit::Stopping(trip, vec![call], if is_so { stopping } else { Stopping::Stops })
                        .into(),
                );
            }
        }
    });
}
