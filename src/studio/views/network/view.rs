//! The Network view: stations, lines, walks, rules, problems and inputs, beside a map to edit on.

use egui::{Button, Label, Panel, RichText, ScrollArea, Ui};

use super::draft::Draft;
use super::lines::LineEditor;
use super::{inputs, problems, stations, walks};
use crate::drawing::{Emphasis, Map, MapLayout, Projection};
use crate::model::{Subject, sentence};
use crate::project::NetworkEdit;
use crate::studio::command::{Command, EditCommand, Topic, ViewTab};
use crate::studio::document::{Document, Selection};
use crate::studio::ui::{
    DragEvent, MapCanvas, Scene, StationDrag, card, palette, pixel, rgb, rubber_bands, side_panel, small,
    tab, toolbar,
};
use crate::studio::views::shared::operating_rules;
use crate::studio::views::view::{View, ViewContext};

#[derive(Clone, Copy, Default, PartialEq)]
enum NetworkTab {
    #[default]
    Stations,
    Lines,
    Walks,
    Rules,
    Inputs,
    Problems,
}

#[derive(Default)]
pub struct NetworkView {
    tab: NetworkTab,
    canvas: MapCanvas,
    /// To scale, so that a place on it is a real one.
    layout: Option<MapLayout>,
    draft: Draft,
    search: String,
    line: LineEditor,
    drag: StationDrag,
}

impl View for NetworkView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Network", label: "Show the network editor", key: egui::Key::Num9 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, out, .. } = context;
        let layout =
            self.layout.take().unwrap_or_else(|| MapLayout::new(document.published(), Projection::ToScale));
        side_panel(ui, "network", 400.0, |ui| self.forms(ui, document, &layout, out));
        toolbar(ui, |ui| {
            let hint = match self.tab {
                NetworkTab::Lines if self.line.is_adding() => {
                    "Click stations in order to add them to the line."
                }
                _ => "Double-click to add a station. Select one, and then drag to move it.",
            };
            ui.add(Label::new(small(hint)).truncate());
        });
        self.map(ui, document, &layout, out);
        self.layout = Some(layout);
    }

    fn reveal(&mut self, topic: Topic) -> bool {
        self.tab = match topic {
            Topic::NetworkEditor => self.tab,
            Topic::Problems => NetworkTab::Problems,
            Topic::Lines => NetworkTab::Lines,
            Topic::Walks => NetworkTab::Walks,
            Topic::Rules => NetworkTab::Rules,
            Topic::Inputs => NetworkTab::Inputs,
            _ => return false,
        };
        true
    }

    fn has_timeline(&self) -> bool {
        false
    }

    fn take_unsent_edits(&mut self) -> Vec<Command> {
        self.draft.unsent()
    }

    fn follow_network(&mut self) -> bool {
        (self.layout, self.drag.held, self.draft) = (None, None, Draft::default());
        self.canvas.stand_still();
        true
    }
}

impl NetworkView {
    fn forms(&mut self, ui: &mut Ui, document: &Document, layout: &MapLayout, out: &mut Vec<Command>) {
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 7.0);
            let tabs = [
                (NetworkTab::Stations, "Stations"),
                (NetworkTab::Lines, "Lines"),
                (NetworkTab::Walks, "Walks"),
                (NetworkTab::Rules, "Rules"),
                (NetworkTab::Inputs, "Inputs"),
                (NetworkTab::Problems, "Problems"),
            ];
            for (own, title) in tabs {
                if tab(ui, title, self.tab == own).clicked() {
                    self.tab = own;
                }
            }
        });
        ui.add_space(6.0);
        if let Some(refusal) = &document.refusal {
            let foot =
                Panel::bottom("refusal").frame(egui::Frame::NONE).resizable(false).show_separator_line(false);
            foot.show(ui, |ui| {
                card(ui, palette(ui).loss, |ui| {
                    ui.label(
                        RichText::new(format!("Not applied. {}.", sentence(refusal)))
                            .color(rgb(palette(ui).ink)),
                    );
                    if ui.add(Button::new("Forget this change")).clicked() {
                        self.draft = Draft::default();
                        out.push(EditCommand::ForgetRefusal.into());
                    }
                });
            });
        }
        let mut wanted = None;
        ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false).show(ui, |ui| {
            // Its own id keeps a field's focus when the card appears.
            ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique("network form")), |ui| {
                match self.tab {
                    NetworkTab::Stations => {
                        wanted = stations::show(ui, document, &mut self.search, &mut self.draft, out)
                            .map(Subject::Station)
                    }
                    NetworkTab::Lines => self.line.show(ui, document, &mut self.draft, out),
                    NetworkTab::Walks => {
                        wanted = walks::show(ui, document, &mut self.draft).map(Subject::Station)
                    }
                    NetworkTab::Rules => operating_rules(ui, document, out),
                    NetworkTab::Inputs => inputs::show(ui, document, &mut self.draft, out),
                    NetworkTab::Problems => wanted = problems::show(ui, document, &mut self.draft),
                }
            });
        });
        match wanted {
            Some(Subject::Station(station)) => {
                self.tab = NetworkTab::Stations;
                self.canvas.go_to(layout, station);
                out.push(Command::select(Selection::Station(station)));
            }
            Some(Subject::Line(line)) => {
                (self.tab, self.line) = (NetworkTab::Lines, LineEditor::of(document.published(), line))
            }
            Some(Subject::Train(trip)) => {
                out.extend([Command::select(Selection::Train(trip)), Topic::SelectedTrain.into()]);
            }
            None => {}
        }
    }

    fn map(&mut self, ui: &mut Ui, document: &Document, layout: &MapLayout, out: &mut Vec<Command>) {
        let (network, station) = (document.published(), document.selected_station());
        let line = self.line.chosen(network).filter(|_| self.tab == NetworkTab::Lines);
        let tracks = layout.lanes.iter().filter(|(_, lines)| line.is_some_and(|line| lines.contains(&line)));
        let emphasis =
            Emphasis { station, stretches: tracks.map(|(&ends, _)| ends).collect(), ..Emphasis::default() };
        let corner = ui.available_rect_before_wrap().min;
        let held = self.drag.held;
        let bands =
            |map: &Map<'_>| held.map_or(Vec::new(), |(station, place)| rubber_bands(map, station, place));
        let shown = self.canvas.show(ui, Scene { network, layout, outlook: None, emphasis }, bands);
        if let Some(DragEvent::Dropped(station, place)) =
            self.drag.follow(ui, &mut self.canvas, &shown, layout, station)
        {
            out.push(NetworkEdit::Place(station, place).into());
        }
        let place = shown
            .response
            .interact_pointer_pos()
            .map(|at| shown.camera.world_from_screen(pixel(at - corner)));
        match shown.pointed {
            None if shown.response.double_clicked() => {
                if let Some(place) = place {
                    out.push(NetworkEdit::AddStation(place).into());
                }
            }
            _ if !shown.response.clicked() => {}
            Some(station) if self.tab == NetworkTab::Lines && self.line.is_adding() => {
                self.line.add(document, station, &mut self.draft)
            }
            pointed => {
                self.tab = if pointed.is_some() { NetworkTab::Stations } else { self.tab };
                out.push(Command::select(pointed.into()));
            }
        }
        if let Some(station) = shown.pointed {
            shown.response.on_hover_text_at_pointer(network.station_name(station));
        }
    }
}
