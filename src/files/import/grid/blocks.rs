//! Finds the blocks of a band: each has a column of stations, and the lanes that go with it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::bands::{Band, bands};
use crate::files::import::sheet::{Meaning, Role, Stations, View, is_title, tells_of_repeats, without_event};
use crate::model::Time;

pub struct Block {
    pub rows: Vec<usize>,
    /// The rows of its titles and headers.
    pub above: Range<usize>,
    /// Its columns of labels, titles and remarks.
    pub margin: Vec<usize>,
    pub stations: usize,
    /// How much that column looks like one of stations.
    pub likeness: f64,
    pub lanes: Vec<usize>,
    /// Distances and running times.
    pub measures: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Lane,
    Measure,
    Names,
    /// A title that stands between trains, where they run across.
    Title,
    Other,
}

pub fn blocks(view: &View<'_>, stations: &Stations<'_>) -> Vec<Block> {
    bands(view).iter().flat_map(|band| blocks_of(view, band, stations)).collect()
}

/// Running times count from nothing, and stand before trains that run by day.
fn counts_from_zero(view: &View<'_>, band: &Band, column: usize) -> bool {
    let first = |column: usize| band.rows.iter().find_map(|&row| view.meaning(row, column).time());
    let has_times =
        |column: usize| band.rows.iter().any(|&row| view.meaning(row, column).looks_like_a_time());
    let next = || (column + 1..view.width()).find(|&next| has_times(next)).and_then(first);
    first(column) == Some(Time::START)
        && !(0..column).any(has_times)
        && next().is_some_and(|time| (Time::at(3, 0)..Time::at(20, 0)).contains(&time))
}

fn kind_of(view: &View<'_>, band: &Band, column: usize) -> Kind {
    let (mut times, mut words, mut numbers) = (0, 0, 0);
    for &row in &band.rows {
        match view.meaning(row, column) {
            Meaning::Time(_) | Meaning::Unreadable => times += 1,
            Meaning::Words => words += 1,
            Meaning::Number => numbers += 1,
            Meaning::Blank | Meaning::Mark | Meaning::Faint(_) => {}
        }
    }
    let headers = || band.above.clone().rev().take(8).map(|row| view.text(row, column));
    let texts = || band.rows.iter().map(|&row| view.text(row, column)).filter(|text| !text.is_empty());
    let is_one_text = || texts().all(|text| Some(text) == texts().next());
    match view.role_of_column(column) {
        Some(Role::Station) => Kind::Names,
        Some(role) if role.holds_times() => Kind::Lane,
        Some(_) => Kind::Other,
        None if times > 0 && times >= words => {
            let is_titled = headers().take(1).any(|title| {
                !title.contains(|c: char| c.is_ascii_digit())
                    && Role::of_time_title(title) == Some(Role::Skip)
            });
            let is_measure = is_titled || numbers > times || counts_from_zero(view, band, column);
            if is_measure { Kind::Measure } else { Kind::Lane }
        }
        None if words > 1 && !is_one_text() => {
            let repeats = texts().filter(|text| tells_of_repeats(text)).count();
            if repeats * 3 > words { Kind::Other } else { Kind::Names }
        }
        None => {
            // A train with no times may still have a destination.
            let filled = FxHashSet::from_iter(headers().chain(texts()).filter(|text| !text.is_empty()));
            if filled.len() == 1 && filled.into_iter().all(is_title) { Kind::Title } else { Kind::Other }
        }
    }
}

/// From 0 to 2: names differ from each other, have few digits, and may be in the list of stations.
fn likeness(view: &View<'_>, rows: &[usize], column: usize, stations: &Stations<'_>) -> f64 {
    if view.role_of_column(column) == Some(Role::Station) {
        return 10.0;
    }
    let filled = rows.iter().filter(|&&row| view.meaning(row, column) != Meaning::Blank);
    let mut names = Vec::from_iter(filled.map(|&row| without_event(view.text(row, column))));
    names.retain(|name| name.contains(char::is_alphanumeric));
    names.dedup();
    let mut different = FxHashSet::from_iter(names.iter().copied());
    if different.iter().all(|name| Role::of_event(name).is_some()) {
        different.clear();
    }
    let worth = |name: &&str| {
        let [letters, digits] =
            [char::is_alphabetic, char::is_numeric].map(|is| name.chars().filter(|&c| is(c)).count());
        match () {
            () if stations.is_listed(name) => 2.0,
            () if letters == 0 => 0.2,
            () if digits == 0 && name.contains(|c: char| !c.is_ascii_uppercase()) => 1.0,
            () if digits == 0 => 0.9,
            () if letters > digits => 0.7,
            () => 0.4,
        }
    };
    // A name may have two rows, and a line may be listed there and back.
    let expected = (rows.len() as f64 / 2.0).max(names.len() as f64 * 0.75).max(different.len() as f64);
    if different.len() < 2 { 0.0 } else { different.iter().map(worth).sum::<f64>() / expected }
}

fn blocks_of(view: &View<'_>, band: &Band, stations: &Stations<'_>) -> Vec<Block> {
    let mut kinds = Vec::from_iter((0..view.width()).map(|column| kind_of(view, band, column)));
    let filled =
        |column: usize| band.rows.iter().filter(|&&row| view.meaning(row, column) != Meaning::Blank).count();
    let Some(first_lane) = kinds.iter().position(|&kind| kind == Kind::Lane) else { return Vec::new() };
    if !kinds.contains(&Kind::Names) {
        // Stations that go by numbers.
        let is_full = |&column: &usize| kinds[column] == Kind::Other && filled(column) * 2 >= band.rows.len();
        if let Some(column) = (0..first_lane).find(is_full) {
            kinds[column] = Kind::Names;
        }
    }
    let mut blocks = Vec::<Block>::new();
    let (mut margin, mut measures, mut unnamed) = (Vec::new(), Vec::new(), Vec::new());
    // The end stands for a lane, so that stations at the right edge are seen.
    for (column, &kind) in kinds.iter().enumerate().chain([(kinds.len(), &Kind::Lane)]) {
        if kind != Kind::Lane {
            (if kind == Kind::Measure { &mut measures } else { &mut margin }).push(column);
            continue;
        }
        let lane = (column < kinds.len()).then_some(column);
        let names = margin.iter().rev().filter(|&&at| kinds[at] == Kind::Names);
        // Remarks between trains fill fewer cells than the stations would.
        let names =
            names.filter(|&&at| blocks.is_empty() || lane.is_some_and(|lane| filled(at) * 2 >= filled(lane)));
        let best = names
            .map(|&at| (likeness(view, &band.rows, at, stations), at))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let has_title = lane.is_some() && margin.iter().any(|&at| kinds[at] == Kind::Title);
        let same_again = blocks.last().filter(|_| has_title).map(|block| (block.likeness, block.stations));
        if let Some((likeness, stations)) = best.filter(|best| best.0 > 0.0).or(same_again) {
            let (rows, above, lanes) = (band.rows.clone(), band.above.clone(), std::mem::take(&mut unnamed));
            blocks.push(Block {
                rows,
                above,
                margin: Vec::new(),
                stations,
                likeness,
                lanes,
                measures: Vec::new(),
            });
        }
        match blocks.last_mut() {
            Some(block) => {
                block.margin.append(&mut margin);
                block.measures.append(&mut measures);
                block.lanes.extend(lane);
            }
            None => unnamed.extend(lane),
        }
    }
    blocks
}
