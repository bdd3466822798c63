//! The Access view: how the network closes, as a curve, a heat map and a table.

use egui::{Label, Ui};

use super::heat_map::HeatMapPanel;
use super::pairs_table::PairsTable;
use crate::studio::command::ViewTab;
use crate::studio::ui::{choice, padded, second_part, small, toolbar};
use crate::studio::views::shared::ClosingCurves;
use crate::studio::views::view::{View, ViewContext};

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Curve,
    HeatMap,
    Table,
}

#[derive(Default)]
pub struct AccessView {
    part: Part,
    curves: ClosingCurves,
    heat_map: HeatMapPanel,
    table: PairsTable,
}

impl View for AccessView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Access", label: "Show access", key: egui::Key::Num4 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, out, .. } = context;
        toolbar(ui, |ui| {
            choice(
                ui,
                &mut self.part,
                &[(Part::Curve, "Closing curve"), (Part::HeatMap, "Heat map"), (Part::Table, "Table")],
            );
            ui.separator();
            let hint = match self.part {
                Part::Curve => {
                    "The share of all pairs of stations that can still set out. Click to set the clock."
                }
                Part::HeatMap => {
                    "Latest departures: origins down, destinations across. Click for the journey."
                }
                Part::Table => return self.table.tools(ui, document, out),
            };
            ui.add(Label::new(small(hint)).truncate());
        });
        second_part(ui, "more access", |ui| {
            padded(ui, |ui| match self.part {
                Part::HeatMap => self.curves.show(ui, document, out),
                Part::Curve | Part::Table => self.heat_map.show(ui, document, out),
            });
        });
        padded(ui, |ui| match self.part {
            Part::Curve => self.curves.show(ui, document, out),
            Part::HeatMap => self.heat_map.show(ui, document, out),
            Part::Table => self.table.show(ui, document, out),
        });
    }

    fn may_show_a_trial(&self) -> bool {
        true
    }
}
