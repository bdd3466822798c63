//! What was left out or assumed, each with the way to its cell and any remedy.

use egui::{Label, RichText, ScrollArea, Ui};

use super::corrections::Corrector;
use crate::files::CellRef;
use crate::files::import::{SheetId, StationChoices};
use crate::model::{count_of, sentence};
use crate::project::{FileProblem, FileProblemKind, SheetProblem};
use crate::studio::ui::{link_row, palette, rgb, small, strong};

const MOST_LISTED: usize = 100;

/// Returns the place that the planner wants to see.
pub fn show(ui: &mut Ui, corrector: &mut Corrector<'_>) -> Option<(SheetId, Option<CellRef>)> {
    let (importer, mut wanted) = (corrector.importer, None);
    let all = importer.imported.as_ref().map_or(&importer.import.problems, |imported| &imported.problems);
    let (notes, problems): (Vec<_>, Vec<_>) = all.iter().partition(|problem| problem.is_notice());
    ui.label(strong(if problems.is_empty() {
        "No problems".to_string()
    } else {
        count_of(problems.len(), "problem")
    }));
    let located = |problem: &&FileProblem| importer.sheets.locate(problem);
    // What is only noted about another table is seen with that table.
    let notes = notes.iter().filter(|note| located(note).is_none_or(|place| place.0 == corrector.sheet));
    let listed = Vec::from_iter(problems.iter().take(MOST_LISTED).chain(notes.take(MOST_LISTED)));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for problem in listed {
            ui.add_space(6.0);
            let place = located(problem);
            if let Some((sheet, cell)) = place.filter(|_| !problem.is_notice()) {
                let cell_name = cell.map(|cell| format!(", cell {cell}")).unwrap_or_default();
                if link_row(ui, &(importer.sheets.all[sheet].label() + &cell_name)) {
                    wanted = place;
                }
            }
            let words = if place.is_some() {
                sentence(&problem.kind.words())
            } else {
                sentence(&problem.without_remedy())
            };
            let colour = if problem.is_notice() { palette(ui).soft_ink } else { palette(ui).caution };
            ui.add(Label::new(RichText::new(words + ".").small().color(rgb(colour))).wrap());
            remedies(ui, problem, &mut corrector.request.options.station_choices);
        }
        if problems.len() > MOST_LISTED {
            ui.label(small(format!("and {}", count_of(problems.len() - MOST_LISTED, "more problem"))));
        }
    });
    wanted
}

fn remedies(ui: &mut Ui, problem: &FileProblem, choices: &mut StationChoices) {
    match &problem.kind {
        FileProblemKind::Sheet(SheetProblem::NearMiss { names: [one, other] }) => {
            for [name, kept] in [[other, one], [one, other]] {
                if link_row(ui, &format!("Join them as {kept}")) {
                    choices.same.push([name.clone(), kept.clone()]);
                }
            }
        }
        FileProblemKind::Sheet(SheetProblem::NotStations { names }) => {
            ui.horizontal_wrapped(|ui| {
                for name in names.iter().take(MOST_LISTED) {
                    if link_row(ui, &format!("Keep {name}")) {
                        choices.kept.push(name.clone());
                    }
                }
            });
        }
        _ => {}
    }
}
