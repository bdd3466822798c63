//! A table that only lays out the rows on screen.

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Label, RichText, Sense, Ui};
use egui_extras::{Table, TableBuilder};

use super::meaning::{Explained, Meaning};
use super::style::{font, palette, rgb};
use super::widgets::small;
use crate::drawing::{size, typeface};

pub const TABLE_ROW: f32 = 22.0;
pub const ROW_OF_TWO_LINES: f32 = 36.0;
const SCROLL_BAR: f32 = 8.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sorting {
    pub column: usize,
    pub descends: bool,
}

#[derive(Clone, Copy)]
pub struct Column<'a> {
    title: &'a str,
    width: f32,
    meaning: Meaning,
}

pub fn column(title: &str, width: f32, meaning: Meaning) -> Column<'_> {
    Column { title, width, meaning }
}

/// A wide first column of names, and narrow ones after it. With `sorting`, the titles are buttons that set it.
pub fn table<'a>(ui: &'a mut Ui, columns: &[Column<'_>], mut sorting: Option<&mut Sorting>) -> Table<'a> {
    // Soft highlights, on which coloured figures can still be read.
    let palette = palette(ui);
    ui.visuals_mut().selection.bg_fill = rgb(palette.faded(palette.accent, 0.25));
    ui.visuals_mut().selection.stroke.color = rgb(palette.ink);
    ui.visuals_mut().widgets.hovered.bg_fill = rgb(palette.control_hovered);
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    // Worked out anew in each frame, as a remainder that has once been wide would not shrink with the window.
    let others: f32 = columns[1..].iter().map(|own| own.width + ui.spacing().item_spacing.x).sum();
    let first = (ui.available_width() - others - SCROLL_BAR).max(columns[0].width);
    let mut builder =
        TableBuilder::new(ui).id_salt(columns[0].title).striped(true).auto_shrink(false).cell_layout(layout);
    for width in std::iter::once(first).chain(columns[1..].iter().map(|own| own.width)) {
        builder = builder.column(egui_extras::Column::exact(width).clip(true));
    }
    builder.sense(Sense::click()).header(TABLE_ROW, |mut row| {
        for (index, &Column { title, meaning, .. }) in columns.iter().enumerate() {
            let (_, head) = row.col(|ui| {
                let Some(sorting) = sorting.as_deref_mut() else {
                    ui.add(Label::new(small(title)).truncate().show_tooltip_when_elided(false));
                    return;
                };
                let arrow = if sorting.column == index {
                    [" ↑", " ↓"][usize::from(sorting.descends)]
                } else {
                    ""
                };
                let button = Button::new(small(format!("{title}{arrow}"))).frame(false).truncate();
                if ui.add(button).titled(title, meaning).clicked() {
                    *sorting =
                        Sorting { column: index, descends: sorting.column == index && !sorting.descends };
                }
            });
            head.titled(title, meaning);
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

/// A name in a cell of a row of two lines. A longer one shows whole under the pointer.
pub fn up_to_two_lines(ui: &mut Ui, name: &str) {
    let format = TextFormat::simple(font(size::BODY, false), ui.visuals().text_color());
    let mut job = LayoutJob::single_section(name.to_string(), format);
    job.wrap.max_rows = 2;
    ui.add(Label::new(job).wrap());
}

/// For a column that is as wide as its texts, within limits.
pub fn width_of<'a>(texts: impl Iterator<Item = &'a String>, least: f32, most: f32) -> f32 {
    let widths = texts.map(|text| typeface::measure(text, size::BODY, false).x + 4.0);
    widths.fold(0.0, f32::max).min(most).max(least)
}
