//! The menus of a sheet's rows, columns and stations.

use egui::{Button, ScrollArea, Ui};

use super::corrections::Corrector;
use crate::files::import::{Role, Setting, Strip};
use crate::model::sentence;
use crate::studio::ui::small;

const LIST_HEIGHT: f32 = 320.0;

pub fn strip_name(strip: Strip) -> String {
    match strip {
        Strip::Row(_) => format!("Row {strip}"),
        Strip::Column(_) => format!("Column {strip}"),
    }
}

pub fn strip_menu(ui: &mut Ui, corrector: &mut Corrector<'_>, strip: Strip) {
    let stated = corrector.stated().roles.iter().find(|own| own.1 == strip).map(|own| own.0);
    ui.label(small(format!("{} holds", strip_name(strip))));
    if ui.add(Button::selectable(stated.is_none(), "What is guessed")).clicked() {
        corrector.take_back(&Setting::Column(Role::Skip, strip));
    }
    ui.set_min_width(150.0);
    ScrollArea::vertical().min_scrolled_height(LIST_HEIGHT * 1.3).show(ui, |ui| {
        for role in [Role::Skip].into_iter().chain(Role::ALL.into_iter().filter(|&role| role != Role::Skip)) {
            if ui.add(Button::selectable(stated == Some(role), sentence(role.describe()))).clicked() {
                corrector.set(Setting::Column(role, strip));
            }
        }
    });
}

pub fn station_menu(ui: &mut Ui, corrector: &mut Corrector<'_>, label: &str) {
    let choices = &mut corrector.request.options.station_choices;
    if ui.button("It is not a station").clicked() {
        choices.dropped.push(label.to_string());
    }
    ui.menu_button("It is the same as", |ui| {
        let stations = corrector.importer.import.network.timetable.stations.iter();
        let listed = corrector.importer.sheets.listed_stations().iter();
        let mut names = Vec::from_iter(stations.chain(listed).map(|station| station.name.as_str()));
        names.retain(|&name| name != label);
        names.sort_unstable();
        names.dedup();
        let (area, height) = (ScrollArea::vertical().max_height(LIST_HEIGHT), ui.spacing().interact_size.y);
        ui.set_min_width(180.0);
        area.show_rows(ui, height, names.len(), |ui, shown| {
            for name in &names[shown] {
                if ui.button(*name).clicked() {
                    choices.same.push([label, name].map(String::from));
                }
            }
        });
    });
}
