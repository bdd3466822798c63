//! What was guessed in opening the project and what needs a look, each with the way to it.

use egui::{Align, Button, Id, Key, Label, Layout, RichText, ScrollArea, Sense, Ui, vec2};

use crate::drawing::size;
use crate::model::{count_of, thousands};
use crate::planner::{Matter, ReviewItem};
use crate::studio::command::{Command, FileAction, Leave, Topic};
use crate::studio::document::Document;
use crate::studio::ui::{font, palette, primary_button, rgb, small, strong};

const WIDTH: f32 = 860.0;
const BUTTON_WIDTH: f32 = 150.0;
/// What the dialog needs of the window's height, besides its list.
const HEIGHT_OF_THE_REST: f32 = 170.0;
const CASES_FOLDED: usize = 2;
const CASES_UNFOLDED: usize = 200;

/// True once it is done.
pub fn show(ui: &mut Ui, document: &Document, items: &[ReviewItem], out: &mut Vec<Command>) -> bool {
    let (network, before) = (document.published(), out.len());
    ui.set_width(WIDTH);
    ui.label(RichText::new(format!("How {} was read", network.name)).font(font(size::TITLE, true)));
    let counts =
        [(network.stations.len(), "station"), (network.lines.len(), "line"), (network.trips.len(), "trip")];
    let [stations, lines, trips] = counts.map(|(count, noun)| count_of(count, noun));
    let verdict = match items.is_empty() {
        true => "Nothing had to be guessed, and nothing looks wrong.",
        false => "You can plan straight away, and change any of this later.",
    };
    ui.weak(format!("It has {stations}, {lines} and {trips}. {verdict}"));
    let most = ui.ctx().content_rect().height() - HEIGHT_OF_THE_REST;
    ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]).show(
        ui,
        |ui| {
            for together in items.chunk_by(|a, b| a.needs_a_look == b.needs_a_look) {
                let (title, colour) = match together[0].needs_a_look {
                    true => ("Needs a look", palette(ui).caution),
                    false => ("Guessed or assumed", palette(ui).soft_ink),
                };
                ui.add_space(size::GAP / 2.0);
                ui.label(RichText::new(title).font(font(size::SMALL, true)).color(rgb(colour)));
                for item in together {
                    let row = ui.horizontal_top(|ui| row(ui, document, item, out)).response.rect;
                    ui.painter().rect_filled(row.with_max_x(row.left() + 3.0), 2, rgb(colour));
                    ui.add_space(size::GAP / 2.0);
                }
            }
        },
    );
    ui.add_space(size::GAP);
    let foot = ui.horizontal(|ui| {
        let is_closed = ui.add(primary_button(ui, "Continue")).clicked();
        ui.label(small("File › What was guessed brings this back."));
        is_closed
    });
    // Enter on a focused button is meant for that button.
    let is_entered =
        ui.memory(|memory| memory.focused().is_none()) && ui.input(|input| input.key_pressed(Key::Enter));
    foot.inner || is_entered || out.len() > before
}

fn row(ui: &mut Ui, document: &Document, item: &ReviewItem, out: &mut Vec<Command>) {
    ui.allocate_exact_size(vec2(3.0, 0.0), Sense::hover());
    let width = ui.available_width() - BUTTON_WIDTH - size::GAP * 2.0;
    ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.label(strong(&item.headline));
        ui.label(small(&item.explanation));
        cases(ui, item);
    });
    if let Some((label, command)) = way_to(item.matter, document)
        && ui.add_sized([BUTTON_WIDTH, ui.spacing().interact_size.y], Button::new(label)).clicked()
    {
        out.push(command);
    }
}

fn cases(ui: &mut Ui, item: &ReviewItem) {
    let id = Id::unique(("review", &item.headline));
    let is_unfolded = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let shown = if is_unfolded { CASES_UNFOLDED } else { CASES_FOLDED };
    for case in item.cases.iter().take(shown) {
        ui.add(Label::new(RichText::new(case).small()).selectable(true));
    }
    let more = format!("and {} more", thousands(item.cases.len().saturating_sub(shown) as u64));
    if is_unfolded && item.cases.len() > shown {
        ui.label(small(format!("{more}, which `lasttrain check` lists")));
    }
    let toggle = RichText::new(if is_unfolded { "Show fewer" } else { &more }).small();
    if item.cases.len() > CASES_FOLDED && ui.link(toggle).clicked() {
        ui.data_mut(|data| data.insert_temp(id, !is_unfolded));
    }
}

/// `None` for what needs the feed, if the project has none.
fn way_to(matter: Matter, document: &Document) -> Option<(&'static str, Command)> {
    let has_feed = document.project.feed.is_some();
    Some(match matter {
        Matter::Date | Matter::RoutesLeftOut if !has_feed => return None,
        Matter::GeneratedTrains => return None,
        Matter::Date => ("Change the date", Topic::Inputs.into()),
        Matter::RoutesLeftOut => ("Open every mode", Leave::ReopenWithAllModes.into()),
        Matter::SmallHours if has_feed => ("Change the reading", Topic::Inputs.into()),
        Matter::FileFaults => ("See the problems", Topic::Problems.into()),
        Matter::NetworkFindings => ("Go through them", Topic::Problems.into()),
        Matter::SmallHours | Matter::AllNight | Matter::Readings => {
            ("See the details", Topic::Problems.into())
        }
        Matter::Demand => ("Open your demand…", FileAction::OpenTable.into()),
        Matter::SuggestedLinks => ("Link stations", Topic::Walks.into()),
        Matter::GuessedLinks => ("Check the links", Topic::Walks.into()),
        Matter::JoinedStops => ("Check or split them", Topic::Walks.into()),
        Matter::UsualWalk => ("Set the walks", Topic::Walks.into()),
        Matter::Lines | Matter::Directions | Matter::Colours => ("See the lines", Topic::Lines.into()),
        Matter::Rules => ("Set the rules", Topic::Rules.into()),
    })
}
