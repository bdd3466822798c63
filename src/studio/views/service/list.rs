//! A ranked list of changes to the service, one train to a row.

use egui::{RichText, Ui};

use crate::model::{roughly, sentence};
use crate::planner::Suggestion;
use crate::studio::document::Document;
use crate::studio::jobs::Ranking;
use crate::studio::ui::{
    ROW_OF_TWO_LINES, change, column, meaning, palette, rgb, signed_minutes, small, swatch, table, two_lines,
};

pub struct Pointed<'a> {
    pub suggestion: &'a Suggestion,
    pub is_clicked: bool,
}

/// A list that is not current is greyed out, and cannot be pointed at.
pub fn show<'a>(
    ui: &mut Ui,
    document: &Document,
    ranking: Ranking,
    suggestions: &'a [Suggestion],
    is_current: bool,
) -> Option<Pointed<'a>> {
    if !is_current {
        ui.disable();
    }
    let title = if ranking == Ranking::WorthAdding { "Add or extend" } else { "Cancel" };
    let titles = [
        column(title, 160.0, meaning::SUGGESTION),
        column("Get home", 60.0, meaning::SUGGESTION_GAIN),
        column("Running", 68.0, meaning::EXTRA_RUNNING),
        column("Per minute", 66.0, meaning::PER_MINUTE),
    ];
    let (mut rows, spacing) = (Vec::new(), ui.spacing().item_spacing);
    let body = table(ui, &titles, None).body(|body| {
        body.rows(ROW_OF_TWO_LINES, suggestions.len(), |mut row| {
            let suggestion = &suggestions[row.index()];
            row.set_selected(is_current && suggestion.plan == *document.plan());
            row.col(|ui| train(ui, document, suggestion));
            row.col(|ui| {
                ui.label(change(ui, suggestion.gain));
            });
            for text in [signed_minutes(suggestion.running), roughly(suggestion.per_minute())] {
                row.col(|ui| {
                    ui.label(text);
                });
            }
            rows.push((suggestion, row.response()));
        });
    });
    // The gaps belong to the rows, so that the preview does not end between two of them.
    let is_pointed = |row: &egui::Response| {
        ui.rect_contains_pointer(row.rect.expand2(spacing / 2.0).intersect(body.inner_rect))
    };
    let (suggestion, row) =
        rows.into_iter().find(|(_, row)| row.clicked() || is_pointed(row)).filter(|_| is_current)?;
    ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
    Some(Pointed { suggestion, is_clicked: row.clicked() })
}

fn train(ui: &mut Ui, document: &Document, suggestion: &Suggestion) {
    let Suggestion { plan, trip, train, change, broken_rule, .. } = suggestion;
    let published = document.published();
    // The plan's own network would take too long to build for every row.
    swatch(ui, published.lines[published.line_of(plan.service().like(published, *trip))].colour);
    let detail = match broken_rule {
        Some(rule) => {
            let text = format!("{}, which breaks a rule: {rule}", sentence(change));
            RichText::new(text).small().color(rgb(palette(ui).caution))
        }
        None => small(sentence(change)),
    };
    two_lines(ui, train, detail);
}
