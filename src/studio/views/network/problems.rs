//! Everything that is wrong or doubtful, each leading to the thing that it is about.

use egui::{Label, RichText, Ui};

use super::draft::Draft;
use super::guesses;
use crate::model::{Subject, sentence};
use crate::studio::document::Document;
use crate::studio::ui::{link_row, section, small};

const MOST_LISTED: usize = 200;

/// Returns the subject of a problem that was clicked.
pub fn show(ui: &mut Ui, document: &Document, draft: &mut Draft) -> Option<Subject> {
    let (network, mut wanted) = (document.published(), None);
    let broken = document.figures().violations.iter().map(|broken| {
        (sentence(&broken.describe(document.network())), broken.trips.first().copied().map(Subject::Train))
    });
    let found =
        document.findings.iter().map(|found| (sentence(&found.describe(network)), Some(found.subject())));
    let lists: [(&str, Vec<_>); 3] = [
        ("Rules that the plan breaks", broken.collect()),
        ("In the network", found.collect()),
        (
            "In the files",
            document
                .file_problems()
                .map(|problem| {
                    (
                        problem.to_string(),
                        problem.trip().and_then(|id| network.trip_with_id(id)).map(Subject::Train),
                    )
                })
                .collect(),
        ),
    ];
    if lists.iter().all(|list| list.1.is_empty()) {
        ui.label("No problems were found.");
        ui.label(small("The Map shows who is stranded, and Optimize looks for a better timetable."));
    }
    for (title, problems) in lists.into_iter().filter(|list| !list.1.is_empty()) {
        section(ui, title);
        for (text, subject) in problems.iter().take(MOST_LISTED) {
            match subject {
                Some(_) => wanted = subject.filter(|_| link_row(ui, text)).or(wanted),
                None => {
                    ui.add(Label::new(RichText::new(text).small()).selectable(true));
                }
            }
        }
        if problems.len() > MOST_LISTED {
            ui.label(small(format!(
                "and {} more, which `lasttrain check` lists",
                problems.len() - MOST_LISTED
            )));
        }
    }
    guesses::show(ui, network, draft).map(Subject::Station).or(wanted)
}
