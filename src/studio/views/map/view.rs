//! The map, with the station and time that it looks from.

use egui::{Align, Button, Frame, Layout, Margin, Panel, Ui, UiBuilder, vec2};

use super::arranging::Arranging;
use super::legend;
use crate::access::{Anchor, AnchorEnd};
use crate::drawing::{Emphasis, LabelText, Map, Projection, size};
use crate::files::ExportOptions;
use crate::model::{CallId, IdVec, StationId, amount_of};
use crate::studio::command::{Command, ViewAction, ViewCommand, ViewTab};
use crate::studio::document::{Document, Selection};
use crate::studio::ui::{
    Explained, MapCanvas, Scene, anchor_bar, drop_down, meaning, outdated, palette, rgb, small, strong,
    toolbar,
};
use crate::studio::views::view::{View, ViewContext};

#[derive(Default)]
pub struct MapView {
    canvas: MapCanvas,
    arranging: Arranging,
    subject: Subject,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Subject {
    #[default]
    Reach,
    /// Delay to others, by this end of their journeys.
    Delay(AnchorEnd),
    Network,
}

impl View for MapView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Map", label: "Show the map", key: egui::Key::Num1 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, out, .. } = context;
        toolbar(ui, |ui| self.tools(ui, document, out));
        Panel::bottom("map legend")
            .frame(Frame::new().inner_margin(Margin::symmetric(size::MARGIN, 1)))
            .show_separator_line(false)
            .show(ui, |ui| self.legend(ui, document));

        let (network, layout) = (document.network(), &document.layout);
        let mut stretches =
            document.shown_journey().map_or(Vec::new(), |journey| layout.tracks.of_journey(network, journey));
        if let Some(trip) = document.selected_train() {
            stretches.extend(layout.tracks.of_ride(
                network,
                trip,
                CallId::FIRST,
                network.trips[trip].last_call(),
            ));
        }
        let delays = self.delays(document);
        let rings = Emphasis::naming_the_largest(
            delays
                .iter()
                .flat_map(|delays| delays.entries())
                .map(|(station, delay)| (station, -delay))
                .collect(),
        );
        let emphasis = Emphasis { station: document.selected_station(), stretches, ..rings };
        let above = |map: &Map<'_>| {
            let trains = document.playing.map(|seconds| map.trains(document.plan(), seconds));
            [trains.unwrap_or_default(), self.arranging.shapes(map)].concat()
        };
        let outlook = (self.subject == Subject::Reach).then_some((document.anchor, &document.reach));
        let shown = self.canvas.show(ui, Scene { network, layout, outlook, emphasis }, above);
        self.arranging.follow(ui, &mut self.canvas, &shown, document, out);
        if document.awaits_schematic() {
            let corner = shown.response.rect.shrink(f32::from(size::MARGIN));
            ui.new_child(UiBuilder::new().max_rect(corner)).label(outdated(ui, "Laying out the map…"));
        }

        match shown.pointed {
            Some(station) if shown.response.double_clicked() || shown.response.secondary_clicked() => {
                out.extend([
                    Command::look(Anchor { station, ..document.anchor }),
                    Command::select(Selection::Nothing),
                ]);
            }
            pointed => {
                if shown.response.clicked() {
                    out.push(Command::select(pointed.into()));
                }
            }
        }
        if let Some(station) = shown.pointed {
            shown.response.on_hover_ui_at_pointer(|ui| match (delays, self.subject) {
                (Some(delays), Subject::Delay(end)) => {
                    let way = if end == AnchorEnd::Origin { "from" } else { "to" };
                    ui.label(format!(
                        "{} of delay on journeys {way} {}",
                        amount_of(delays[station], "minute"),
                        network.station_name(station)
                    ));
                }
                _ => tooltip(ui, document, station),
            });
        }
    }

    fn timeline_hint(&self) -> Option<&'static str> {
        Some("Drag a train on the timeline, or double-click a station to start from it.")
    }

    fn may_show_a_trial(&self) -> bool {
        true
    }

    fn frame_export(&mut self, _: &Document, options: &mut ExportOptions) {
        (options.labels, options.is_plain_map) = (self.canvas.text, self.subject == Subject::Network);
    }

    fn follow_network(&mut self) -> bool {
        self.arranging.let_go();
        self.canvas.stand_still();
        true
    }
}

impl MapView {
    fn delays<'a>(&self, document: &'a Document) -> Option<&'a IdVec<StationId, f64>> {
        let delay = &document.shown_price.price.as_deref()?.delay;
        let Subject::Delay(end) = self.subject else { return None };
        Some(if end == AnchorEnd::Origin { &delay.by_origin } else { &delay.by_destination })
    }

    fn legend(&mut self, ui: &mut Ui, document: &Document) {
        let options = [
            (Subject::Reach, "Who gets home"),
            (Subject::Delay(AnchorEnd::Origin), "Delay, by origin"),
            (Subject::Delay(AnchorEnd::Destination), "Delay, by destination"),
            (Subject::Network, "The network alone"),
        ];
        ui.horizontal_wrapped(|ui| {
            let current =
                options.iter().find(|option| option.0 == self.subject).map_or("", |option| option.1);
            drop_down(ui, "Map of", current, 150.0, |ui| {
                for (option, text) in options {
                    ui.selectable_value(&mut self.subject, option, text);
                }
            });

            match self.subject {
                Subject::Reach => legend::marks(ui, document.anchor.end),
                Subject::Delay(_) => legend::delays(ui, document, self.delays(document)),
                Subject::Network => {}
            }
        });
    }

    fn tools(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        anchor_bar::show(ui, document, out);
        let anchor = document.anchor;
        let play = ui.add(
            Button::new(if document.playing.is_some() { "Pause" } else { "Play" }).min_size(vec2(52.0, 0.0)),
        );
        if play.on_hover_text("Run the clock, and watch the network close").clicked() {
            out.push(ViewAction::TogglePlay.into());
        }
        let open = document.reach.iter().filter(|reach| reach.is_open).count() - 1;
        let verb = if anchor.end == AnchorEnd::Origin { "can be reached" } else { "can get there" };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let has_other_names =
                document.network().stations.iter().any(|station| !station.other_names.is_empty());
            let options = [
                (LabelText::Names, "Names"),
                (LabelText::NamesAndTimes, "Latest departures"),
                (LabelText::OtherNames, "Other names"),
            ];
            let current =
                options.iter().find(|option| option.0 == self.canvas.text).map_or("", |option| option.1);
            drop_down(ui, "Labels", current, 140.0, |ui| {
                for (option, text) in
                    options.into_iter().filter(|option| has_other_names || option.0 != LabelText::OtherNames)
                {
                    ui.selectable_value(&mut self.canvas.text, option, text);
                }
            });

            let mut to_scale = document.layout.projection == Projection::ToScale;
            if document.layout.tracks.has_places
                && !document.network().is_schematic()
                && ui
                    .checkbox(&mut to_scale, "To scale")
                    .on_hover_text("Shows where the stations really are, in place of the schematic map")
                    .changed()
            {
                out.push(
                    ViewCommand::SetProjection(if to_scale {
                        Projection::ToScale
                    } else {
                        Projection::Schematic
                    })
                    .into(),
                );
            }
            let count = format!("{open} of {}", document.reach.len() - 1);
            let whole = format!("{count} stations {verb}");
            let summary =
                if ui.available_width() < 250.0 { format!("{count} stations") } else { whole.clone() };
            let summary = egui::Label::new(summary).truncate().show_tooltip_when_elided(false);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(summary).titled(&whole, meaning::STATIONS_OPEN)
            });
        });
    }
}

fn tooltip(ui: &mut Ui, document: &Document, id: StationId) {
    let (network, reach) = (document.network(), document.reach[id]);
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.label(strong(network.stations[id].names().cloned().collect::<Vec<_>>().join(" · ")));
    let anchor = network.station_name(document.anchor.station);
    match (reach.latest.map(|time| time.brief()), document.anchor.end) {
        _ if id == document.anchor.station => {}
        (None, _) => {
            ui.label("No journey at any time");
        }
        (Some(time), end) => {
            let text = if end == AnchorEnd::Origin {
                format!("Leave {anchor} by {time}")
            } else {
                format!("Leave by {time} for {anchor}")
            };
            ui.colored_label(rgb(if reach.is_open { palette(ui).ink } else { palette(ui).loss }), text);
        }
    }
    let is_movable = document.selected_station() == Some(id) && Arranging::is_possible(document);
    ui.label(small(match is_movable {
        true => "Drag to move it on the map; double-click to look from here",
        false => "Click for the last journey; double-click to look from here",
    }));
}
