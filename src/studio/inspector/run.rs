//! The run of a selected train: whether it runs, from where to where, and for an added one, its stops and vehicle.

use egui::{Button, Label, Ui};

use crate::model::{Duration, Stopping, TripEnd, TripId, amount_of, sentence};
use crate::planner::ServiceEdit;
use crate::studio::command::{Command, TrainAction};
use crate::studio::document::Document;
use crate::studio::ui::{Explained, drop_down, end_list, meaning, small, strong};

/// `41 minutes of extra running`, or `18 minutes less running`.
pub fn running_words(extra: Duration) -> String {
    let minutes = amount_of(extra.abs().as_minutes(), "minute");
    format!("{minutes} {} running", if extra < Duration::ZERO { "less" } else { "of extra" })
}

pub fn show(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    let (network, plan, is_free) = (document.network(), document.plan(), !document.is_locked(trip));
    if network.runs(trip) {
        ui.add_enabled_ui(is_free, |ui| ends(ui, document, trip, out));
    }
    let is_altered = network.service().altered.contains_key(&trip);
    ui.horizontal_wrapped(|ui| {
        let cancel = if network.is_added(trip) { "Remove train" } else { "Cancel train" };
        let buttons = [
            ("Duplicate", TrainAction::Duplicate, true),
            (cancel, TrainAction::Cancel, network.runs(trip)),
            ("Restore", TrainAction::Restore, is_altered),
        ];
        for (label, action, _) in buttons.into_iter().filter(|button| button.2) {
            if ui.add_enabled(is_free || action == TrainAction::Duplicate, Button::new(label)).clicked() {
                out.push(action.into());
            }
        }
    });
    if is_altered || network.is_added(trip) {
        ui.label(strong(sentence(&plan.describe(network, trip))));
        ui.label(small(running_words(plan.extra_running_of(network, trip)))).means(meaning::EXTRA_RUNNING);
    }
    if network.is_added(trip)
        && let Some(vehicle) = document.vehicle_of(trip)
    {
        ui.label(small(format!("It {}.", vehicle.describe(network, plan))));
    }
}

fn ends(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    let (network, width) = (document.network(), (ui.available_width() - 32.0) / 2.0);
    ui.horizontal(|ui| {
        for (end, name) in [(TripEnd::Start, "First station"), (TripEnd::Finish, "Last station")] {
            if end == TripEnd::Finish {
                ui.label(small("to"));
            }
            drop_down(ui, name, network.name_at(trip, end.call_of(&network.trips[trip])), width, |ui| {
                let mut places = document.end_places(trip, end);
                places.sort_by_key(|place| place.time);
                end_list(ui, document, end, &places, out);
            });
        }
    });
}

/// Of an added train.
pub fn stops(ui: &mut Ui, document: &Document, trip: TripId, out: &mut Vec<Command>) {
    let words = |stopping: Stopping| match stopping {
        Stopping::Stops => "stops",
        Stopping::SetsDownOnly => "sets down only",
        Stopping::Skips => "skips",
    };
    let network = document.network();
    ui.horizontal_wrapped(|ui| {
        for action in [TrainAction::SetDownOnly, TrainAction::StopEverywhere] {
            if ui
                .add_enabled(action.edit(document).is_some(), Button::new(action.entry().label).small())
                .clicked()
            {
                out.push(action.into());
            }
        }
    });
    for call in document.calls_on_the_way(trip) {
        let (now, station) =
            (network.service().course(network.published(), trip).stopping(call), network.name_at(trip, call));
        // A loop passes a station twice.
        ui.push_id(call, |ui| {
            ui.horizontal(|ui| {
                drop_down(ui, &format!("Stop at {station}"), words(now), 124.0, |ui| {
                    for stopping in [Stopping::Stops, Stopping::SetsDownOnly, Stopping::Skips] {
                        if ui.selectable_label(stopping == now, words(stopping)).clicked() {
                            out.push(ServiceEdit::Stopping(trip, vec![call], stopping).into());
                        }
                    }
                });
                ui.add(Label::new(station).truncate());
            })
        });
    }
}
