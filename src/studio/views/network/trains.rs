//! The trains of a line that is being edited: its headways, and its single trips.

use egui::{CollapsingHeader, Ui};

use crate::model::{Duration, Network, Time};
use crate::project::{Band, Clock, Seconds, Way, WrittenLine, WrittenTrip};
use crate::studio::ui::{drop_down, duration_field, remove_button, small, time_field};

/// The earliest trains of a long list are left out until they are asked for.
const LAST_SHOWN: usize = 8;

pub fn station_name<'a>(network: &'a Network, id: &'a str) -> &'a str {
    network.stations.iter().find(|station| station.id == id).map_or(id, |station| &station.name)
}

pub fn show(ui: &mut Ui, network: &Network, entry: &mut WrittenLine) {
    let ways = [entry.stations.last(), entry.stations.first()]
        .map(|end| end.map(|end| format!("to {}", station_name(network, end))));
    let ways = if ways[0] == ways[1] {
        ["forward", "backward"].map(String::from)
    } else {
        ways.map(Option::unwrap_or_default)
    };
    CollapsingHeader::new("Headways").default_open(entry.headways.len() <= LAST_SHOWN).show_unindented(
        ui,
        |ui| {
            rows(
                ui,
                &mut entry.headways,
                "these headways",
                |band| band.last.0,
                |ui, band| headway(ui, band, &ways),
            );
            ui.label(small("The last train stays as you set it, and the first moves to fit the headway."));
            if ui.button("Add headways").clicked() {
                let first = entry
                    .headways
                    .iter()
                    .map(|band| band.last)
                    .max_by_key(|last| last.0)
                    .unwrap_or(Clock(Time::at(22, 0)));
                entry.headways.push(Band {
                    first,
                    last: Clock(first.0 + Duration::minutes(30)),
                    every: Seconds(Duration::minutes(10)),
                    way: None,
                });
            }
        },
    );
    CollapsingHeader::new(format!("Single trains ({})", entry.trips.len()))
        .id_salt("single")
        .show_unindented(ui, |ui| {
            let start = |trip: &WrittenTrip| {
                trip.departs.or(trip.calls.first().map(|call| call.2)).map_or(Time::START, |clock| clock.0)
            };
            let last =
                entry.trips.iter().map(start).chain(entry.headways.iter().map(|band| band.last.0)).max();
            rows(ui, &mut entry.trips, "this train", start, |ui, trip| {
                single(ui, network, trip, &entry.stations, &ways)
            });
            if ui.button("Add a train").clicked() {
                let departs = Some(Clock(last.unwrap_or(Time::at(23, 0)) + Duration::minutes(10)));
                entry.trips.push(WrittenTrip { departs, ..WrittenTrip::default() });
            }
        });
}

/// Each item in a row that can be removed.
fn rows<T>(
    ui: &mut Ui,
    items: &mut Vec<T>,
    name: &str,
    time: impl Fn(&T) -> Time,
    mut row: impl FnMut(&mut Ui, &mut T),
) {
    let mut times: Vec<Time> = items.iter().map(&time).collect();
    times.sort_unstable();
    let id = ui.scope_id().with("all rows");
    let mut shows_all = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    if items.len() > LAST_SHOWN && ui.checkbox(&mut shows_all, "Show the whole day").changed() {
        ui.data_mut(|data| data.insert_temp(id, shows_all));
    }
    let from = times.len().checked_sub(LAST_SHOWN).filter(|_| !shows_all).map_or(Time::NEVER, |at| times[at]);
    let mut number = 0;
    items.retain_mut(|item| {
        number += 1;
        let is_hidden = time(item) < from;
        let shown = |ui: &mut Ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (4.0, 4.0);
            let is_removed = remove_button(ui, name);
            row(ui, item);
            !is_removed
        };
        is_hidden || ui.push_id(number, |ui| ui.horizontal(shown).inner).inner
    });
}

fn headway(ui: &mut Ui, band: &mut Band, ways: &[String; 2]) {
    let before = band.clone();
    for (word, time) in [("from", &mut band.first.0), ("to", &mut band.last.0)] {
        let label = ui.label(small(word));
        time_field(ui, time).labelled_by(label.id);
    }
    let label = ui.label(small("every"));
    duration_field(ui, &mut band.every.0, [Band::CLOSEST, Duration::hours(3)], Band::CLOSEST)
        .labelled_by(label.id);
    if *band != before {
        band.first.0 =
            band.last.0 - band.every.0 * (band.last.0 - band.first.0).steps_of(band.every.0).max(0);
    }
    let word = |way: Option<Way>| way.map_or("both ways", |way| &ways[usize::from(way.side())]);
    drop_down(ui, "Way", word(band.way), ui.available_width() - 10.0, |ui| {
        for way in [None, Some(Way::Forward), Some(Way::Backward)] {
            ui.selectable_value(&mut band.way, way, word(way));
        }
    });
}

fn single(ui: &mut Ui, network: &Network, trip: &mut WrittenTrip, stations: &[String], ways: &[String; 2]) {
    let Some(departs) = &mut trip.departs else {
        let start = trip
            .calls
            .first()
            .map(|call| format!("{} from {}", call.2.0.brief(), station_name(network, &call.0)));
        ui.label(small(format!("{}, with calls of its own", start.unwrap_or_default())));
        return;
    };
    let label = ui.label(small("at"));
    time_field(ui, &mut departs.0).labelled_by(label.id);
    let (width, before) = (ui.available_width() - 10.0, trip.way);
    ui.vertical(|ui| {
        drop_down(ui, "Way", ways[usize::from(trip.way.side())].as_str(), width, |ui| {
            for (way, word) in Way::BOTH.into_iter().zip(ways) {
                ui.selectable_value(&mut trip.way, way, word);
            }
        });
        if trip.way != before {
            std::mem::swap(&mut trip.from, &mut trip.to);
        }
        for (name, whole, end) in [
            ("From", "the start of the line", &mut trip.from),
            ("As far as", "the end of the line", &mut trip.to),
        ] {
            let word =
                |end: &Option<String>| end.as_ref().map_or(whole, |id| station_name(network, id)).to_string();
            drop_down(ui, name, format!("{name} {}", word(end)), width, |ui| {
                for choice in std::iter::once(None).chain(stations.iter().cloned().map(Some)) {
                    let text = word(&choice);
                    ui.selectable_value(end, choice, text);
                }
            });
        }
    });
}
