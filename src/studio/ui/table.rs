//! A table that only lays out the rows on screen.

use egui::{Button, Label, RichText, Sense, Ui};
use egui_extras::{Column, Table, TableBuilder};

use super::style::{palette, rgb};
use super::widgets::small;

pub const TABLE_ROW: f32 = 22.0;
pub const ROW_OF_TWO_LINES: f32 = 36.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sorting {
    pub column: usize,
    pub descends: bool,
}

/// A wide first column of names, and narrow ones after it. With `sorting`, the titles are buttons that set it.
pub fn table<'a>(ui: &'a mut Ui, titles: &[(&str, f32)], mut sorting: Option<&mut Sorting>) -> Table<'a> {
    // A soft highlight, on which coloured figures can still be read.
    let palette = palette(ui);
    ui.visuals_mut().selection.bg_fill = rgb(palette.faded(palette.accent, 0.25));
    ui.visuals_mut().selection.stroke.color = rgb(palette.ink);
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let mut builder =
        TableBuilder::new(ui).id_salt(titles[0].0).striped(true).auto_shrink(false).cell_layout(layout);
    for (index, &(_, width)) in titles.iter().enumerate() {
        builder = builder.column(
            if index == 0 { Column::remainder().at_least(width) } else { Column::exact(width) }.clip(true),
        );
    }
    builder.sense(Sense::click()).header(TABLE_ROW, |mut row| {
        for (index, &(title, _)) in titles.iter().enumerate() {
            row.col(|ui| {
                let Some(sorting) = sorting.as_deref_mut() else {
                    ui.label(small(title));
                    return;
                };
                let arrow = if sorting.column == index {
                    [" ↑", " ↓"][usize::from(sorting.descends)]
                } else {
                    ""
                };
                if ui.add(Button::new(small(format!("{title}{arrow}"))).frame(false)).clicked() {
                    *sorting =
                        Sorting { column: index, descends: sorting.column == index && !sorting.descends };
                }
            });
        }
    })
}

/// Fills a cell of a row of two lines.
pub fn two_lines(ui: &mut Ui, title: impl Into<RichText>, detail: RichText) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add_space(2.0);
        ui.add(Label::new(title.into()).truncate());
        ui.add(Label::new(detail).truncate());
    });
}
