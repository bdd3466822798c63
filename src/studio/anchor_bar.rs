//! The controls for the station and the time that the views look from.

use egui::{Button, Ui, vec2};

use super::command::Command;
use super::document::Document;
use super::style::{palette, rgb};
use super::widgets::{choice, small, strong, time_field};
use crate::access::Sense;
use crate::model::{StationId, fold_name};

#[derive(Default)]
pub struct AnchorBar {
    search: String,
}

impl AnchorBar {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let mut anchor = document.anchor;
        choice(ui, &mut anchor.sense, &[(Sense::From, "From"), (Sense::To, "To")]);
        self.station_picker(ui, document, &mut anchor.station);
        let label = ui.label(if anchor.sense == Sense::From { "at" } else { "leaving at" });
        time_field(ui, &mut anchor.clock)
            .labelled_by(label.id)
            .on_hover_text("Drag or type a time. The timeline's clock drags too.");
        out.extend((anchor != document.anchor).then_some(Command::Look(anchor)));
    }

    fn station_picker(&mut self, ui: &mut Ui, document: &Document, station: &mut StationId) {
        let network = document.network();
        let button = ui.add(
            Button::new(strong(network.station_name(*station))).right_text("    ").min_size(vec2(140.0, 0.0)),
        );
        let tip = button.rect.right_center() + vec2(-14.0, 3.0);
        let arrow = vec![tip, tip + vec2(-4.5, -6.0), tip + vec2(4.5, -6.0)];
        ui.painter().add(egui::Shape::convex_polygon(arrow, rgb(palette(ui).ink), egui::Stroke::NONE));
        if button.clicked() {
            self.search.clear();
        }
        egui::Popup::menu(&button)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .width(280.0)
            .show(|ui| {
                let entered = ui.input(|input| input.key_pressed(egui::Key::Enter));
                ui.add(
                    egui::TextEdit::singleline(&mut self.search)
                        .hint_text("Search stations")
                        .desired_width(f32::INFINITY),
                )
                .request_focus();
                let wanted = fold_name(&self.search);
                let position = |id: StationId| {
                    network.stations[id]
                        .names()
                        .chain([&network.stations[id].id])
                        .filter_map(|name| fold_name(name).find(&wanted))
                        .min()
                };
                let mut matches: Vec<_> = network
                    .stations
                    .ids()
                    .filter_map(|id| Some((position(id)? > 0, network.station_name(id), id)))
                    .collect();
                matches.sort_unstable();
                let mut chosen = matches.first().map(|first| first.2).filter(|_| entered);
                let rows = egui::ScrollArea::vertical()
                    .min_scrolled_height(260.0)
                    .max_height(260.0)
                    .auto_shrink(false);
                rows.show_rows(ui, ui.spacing().interact_size.y, matches.len(), |ui, shown| {
                    for &(_, name, id) in &matches[shown] {
                        let lines: Vec<&str> = network.lines_at[id]
                            .iter()
                            .map(|&line| network.lines[line].name.as_str())
                            .collect();
                        if ui.add(Button::new(name).right_text(small(lines.join(", "))).truncate()).clicked()
                        {
                            chosen = Some(id);
                        }
                    }
                });
                if let Some(chosen) = chosen {
                    *station = chosen;
                    ui.close();
                }
            });
    }
}
