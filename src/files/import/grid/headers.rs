//! What stands above the times of a block: its titles, and what it says of each train.

use rustc_hash::FxHashSet;

use super::blocks::Block;
use crate::files::import::sheet::{
    Ledger, Meaning, Role, Use, View, days_in, is_note, is_title, line_in, runs_empty,
};
use crate::files::table::{DayKind, Label};

#[derive(Clone, Default)]
pub struct LaneHeader<'a> {
    pub number: Option<&'a str>,
    pub vehicle: Option<&'a str>,
    pub line: Option<String>,
    pub days: Option<DayKind>,
    /// Where a train has a lane of arrivals and one of departures.
    pub event: Option<Role>,
    pub runs_empty: bool,
}

pub struct Headers<'a> {
    /// The nearest first.
    pub titles: Vec<String>,
    pub lanes: Vec<LaneHeader<'a>>,
}

fn labelled_role(view: &View<'_>, block: &Block, row: usize) -> Option<Role> {
    let mut columns = block.margin.iter().take(8).chain([&block.stations]);
    // The corner may speak of the column below it.
    let of_trains = |role: &Role| !matches!(role, Role::Station | Role::Sequence);
    view.role_of_row(row)
        .or_else(|| columns.find_map(|&column| Role::of_label(view.text(row, column)).filter(of_trains)))
}

/// For a row with no label. `texts` are those over the lanes.
fn role_by_content(texts: &[&str], lanes: usize) -> Option<Role> {
    let different = FxHashSet::from_iter(texts.iter().copied());
    let all = |is: &dyn Fn(&str) -> bool| !texts.is_empty() && different.iter().all(|text| is(text));
    let numbered = texts.iter().filter(|text| text.contains(|c: char| c.is_ascii_digit())).count();
    match () {
        () if different.len() == 2 && all(&|text| Role::of_event(text).is_some()) => Some(Role::Departure),
        () if different.len() > 1 && different.len() < 8 && all(&|text| days_in(text, &[]).is_some()) => {
            Some(Role::Days)
        }
        () if different.len() > 1 && numbered < lanes && all(&|text| line_in(text).is_some()) => {
            Some(Role::Line)
        }
        () if numbered * 2 >= lanes && different.len() * 2 >= texts.len() => {
            (different.len() > 1 || !all(&is_title)).then_some(Role::Train)
        }
        () => None,
    }
}

/// `rows` are those of the headers, the nearest to the times first.
pub fn headers<'a>(
    view: &View<'a>,
    block: &Block,
    rows: impl Iterator<Item = usize>,
    ledger: &mut Ledger<'_>,
) -> Headers<'a> {
    let mut own = Headers { titles: Vec::new(), lanes: vec![LaneHeader::default(); block.lanes.len()] };
    // A row with a label outweighs one without, and one with more different numbers outweighs either.
    let mut best_numbers = (false, 0);
    for row in rows {
        let is_said = |lane: usize| !matches!(view.meaning(row, lane), Meaning::Blank | Meaning::Mark);
        let texts = Vec::from_iter(
            block.lanes.iter().filter(|&&lane| is_said(lane)).map(|&lane| view.text(row, lane)),
        );
        let labelled = labelled_role(view, block, row).filter(|_| !texts.is_empty());
        let by_content = role_by_content(&texts, block.lanes.len());
        let role = by_content.filter(|&role| role == Role::Departure).or(labelled).or(by_content);
        let is_one_text = texts.iter().all(|text| *text == texts[0]);
        let lanes =
            block.lanes.iter().filter(|_| is_one_text && matches!(role, None | Some(Role::Direction)));
        for &column in block.margin.iter().chain(lanes) {
            own.add_title(view, row, column, ledger);
        }
        let numbers = (labelled.is_some(), FxHashSet::from_iter(&texts).len());
        let is_numbers = role == Some(Role::Train) && numbers > best_numbers;
        if is_numbers {
            best_numbers = numbers;
        }
        let mut spanning = None;
        for (header, &lane) in own.lanes.iter_mut().zip(&block.lanes) {
            let text = is_said(lane).then(|| view.text(row, lane));
            // A label in a row of its own spans the lanes up to the next.
            spanning = text
                .or(spanning.filter(|_| labelled.is_none() || is_said(block.lanes[0]) && texts.len() < 8));
            header.runs_empty |= text.is_some_and(runs_empty);
            let used = match role {
                Some(Role::Train) if is_numbers => {
                    header.number = text;
                    Use::Train
                }
                Some(Role::Vehicle) => {
                    header.vehicle = text;
                    Use::Train
                }
                Some(Role::Line) => {
                    let name =
                        |text: &str| line_in(text).filter(|_| labelled.is_none()).unwrap_or(text.to_string());
                    header.line = spanning.map(name);
                    Use::Label
                }
                Some(Role::Days) => {
                    let days = |text: &str| days_in(text, &[]).or(Label::read(text).map(|label| label.kind));
                    header.days = spanning.and_then(days);
                    if text.is_some() && header.days.is_none() {
                        ledger.unknown_days(view.cell(row, lane));
                    }
                    Use::Label
                }
                Some(Role::Arrival | Role::Departure) => {
                    header.event = text.and_then(Role::of_event);
                    Use::Label
                }
                Some(_) if view.meaning(row, lane).looks_like_a_time() => Use::SetAside,
                _ => continue,
            };
            ledger.mark(view.cell(row, lane), used);
        }
    }
    // Where trains run across, a title stands beside the stations.
    for &column in block.margin.iter().filter(|&&column| column != block.stations) {
        let mut filled = block.rows.iter().filter(|&&row| view.meaning(row, column) == Meaning::Words);
        let Some(&first) = filled.next() else { continue };
        if filled.all(|&row| view.id(row, column) == view.id(first, column))
            && is_title(view.text(first, column))
        {
            own.add_title(view, first, column, ledger);
        }
    }
    own
}

impl Headers<'_> {
    fn add_title(&mut self, view: &View<'_>, row: usize, column: usize, ledger: &mut Ledger<'_>) {
        let text = view.text(row, column);
        if view.meaning(row, column) != Meaning::Words || is_note(text) {
            return;
        }
        let is_title = is_title(text);
        if is_title {
            ledger.mark(view.cell(row, column), Use::Label);
        }
        if (is_title || Role::of_label(text).is_none()) && !self.titles.iter().any(|known| known == text) {
            self.titles.push(text.to_string());
        }
    }
}
