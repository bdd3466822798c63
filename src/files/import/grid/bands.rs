//! Cuts a sheet into bands of rows, down which trains run on.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::files::import::sheet::{Dial, Meaning, Role, View, is_title};
use crate::files::table::TextId;
use crate::model::{Duration, Time};

/// Trains that take longer to the next row are other trains.
const LONGEST_HOP: Duration = Duration::minutes(60);
/// The same past a blank row or a remark.
const LONGEST_HOP_OVER_A_GAP: Duration = Duration::minutes(12);
/// A row with no times may be a station that these trains pass.
const FOR_EACH_ROW_PASSED: Duration = Duration::minutes(4);

pub struct Band {
    /// Those with the times of trains.
    pub rows: Vec<usize>,
    /// Between the band above and this one.
    pub above: Range<usize>,
}

/// Rows with no times, which may end a band.
#[derive(Clone, Copy)]
struct Gap {
    /// Those that are not blank.
    rows: usize,
    has_a_blank: bool,
}

impl Gap {
    /// Of the rows between two with times.
    fn of(view: &View<'_>, mut rows: Range<usize>) -> Option<Self> {
        let has_a_blank = (rows.start..=rows.end).any(|row| view.follows_a_blank(row));
        let gap = Self { rows: rows.len(), has_a_blank };
        (has_a_blank || rows.any(|row| !is_within_trains(view, row))).then_some(gap)
    }
}

/// The first words of a row, and their column.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RowLabel {
    column: usize,
    text: TextId,
}

fn label_of(view: &View<'_>, row: usize) -> Option<RowLabel> {
    let is_name = |&column: &usize| {
        view.meaning(row, column) == Meaning::Words && Role::of_event(view.text(row, column)).is_none()
    };
    (0..view.width()).find(is_name).map(|column| RowLabel { column, text: view.id(row, column) })
}

/// What the planner says that it holds, or else the words that it starts with, past any title of the whole table.
pub fn role_of_row(view: &View<'_>, row: usize) -> Option<Role> {
    let filled = (0..view.width()).filter(|&column| view.meaning(row, column) != Meaning::Blank);
    let words = filled.take_while(|&at| matches!(view.meaning(row, at), Meaning::Words | Meaning::Mark));
    let mut words = words.map(|column| view.text(row, column));
    let written = || {
        let first = words.next()?;
        let after_a_title =
            || Role::of_label(words.next()?).filter(|role| !role.holds_times() && is_title(first));
        Role::of_label(first).or_else(after_a_title)
    };
    view.role_of_row(row).or_else(written)
}

pub fn bands(view: &View<'_>) -> Vec<Band> {
    let is_header = |row: usize| role_of_row(view, row).is_some_and(|role| !role.holds_times());
    let rows = Vec::from_iter((0..view.height()).filter(|&row| view.has_times(row) && !is_header(row)));
    let labels = Vec::from_iter(rows.iter().map(|&row| label_of(view, row)));
    let between = |at: usize| at.checked_sub(1).map_or(0, |above| rows[above] + 1)..rows[at];
    let is_headed = Vec::from_iter((0..rows.len()).map(|at| between(at).any(|row| heads_a_band(view, row))));
    let gaps = Vec::from_iter((0..rows.len()).map(|at| Gap::of(view, between(at))));
    let (mut cut, mut band) = (Vec::new(), Vec::new());
    let (mut latest, mut seen, mut hops) =
        (vec![None; view.width()], FxHashSet::default(), FxHashSet::default());
    let mut last_label = None;
    for (at, (&row, &label)) in rows.iter().zip(&labels).enumerate() {
        // A loop ends where the next block starts, so what stands past a break says nothing of this row.
        let below = (at + 1..rows.len()).take(4).take_while(|&at| !is_headed[at] && gaps[at].is_none());
        let next = below.filter_map(|at| labels[at]).find(|&next| Some(next) != label);
        let goes_on = at > 0 && {
            let gap = gaps[at];
            let starts_again = label.is_some() && label != last_label && hops.contains(&(label, next));
            let comes_back =
                gap.is_some() && label.is_some() && seen.contains(&label) && seen.contains(&next);
            !is_headed[at] && !starts_again && !comes_back && trains_run_on(view, row, &latest, gap)
        };
        if !goes_on {
            cut.push(std::mem::take(&mut band));
            latest.fill(None);
            (seen, hops, last_label) = (FxHashSet::default(), FxHashSet::default(), None);
        }
        if label.is_some() && label != last_label {
            seen.insert(label);
            hops.insert((last_label, label));
            last_label = label;
        }
        for (column, latest) in latest.iter_mut().enumerate() {
            if let Meaning::Time(stated) = view.meaning(row, column) {
                *latest = Some(stated.later);
            }
        }
        band.push(row);
    }
    cut.push(band);
    // One row alone holds numbers of trains that look like times, or a time in a title.
    cut.retain(|rows| rows.len() > 1);
    let mut end = 0;
    let band = |rows: Vec<usize>| {
        let above = std::mem::replace(&mut end, rows[rows.len() - 1] + 1)..rows[0];
        Band { rows, above }
    };
    cut.into_iter().map(band).collect()
}

fn heads_a_band(view: &View<'_>, row: usize) -> bool {
    match role_of_row(view, row) {
        Some(Role::Platform | Role::Skip | Role::Arrival | Role::Departure) => false,
        Some(_) => true,
        None => {
            let words = (0..view.width()).filter(|&column| view.meaning(row, column) == Meaning::Words);
            !has_marks(view, row) && view.texts(row, words).into_iter().take(3).any(is_title)
        }
    }
}

fn has_marks(view: &View<'_>, row: usize) -> bool {
    (0..view.width()).any(|column| view.meaning(row, column) == Meaning::Mark)
}

/// A station that every train passes, or a row of platforms.
fn is_within_trains(view: &View<'_>, row: usize) -> bool {
    role_of_row(view, row).is_some() || has_marks(view, row)
}

/// Whether the times of a row follow on from the latest above them. Some lanes may be read upwards.
fn trains_run_on(view: &View<'_>, row: usize, latest: &[Option<Time>], gap: Option<Gap>) -> bool {
    let longest = LONGEST_HOP
        .min(LONGEST_HOP_OVER_A_GAP + FOR_EACH_ROW_PASSED * gap.map_or(0, |gap| gap.rows.min(10)) as i32);
    let (mut all, mut near, mut onward) = (0, 0, 0);
    for (column, latest) in latest.iter().enumerate() {
        if let (Some(latest), Meaning::Time(stated)) = (latest, view.meaning(row, column)) {
            let step = Dial::HalfDay.step(*latest, stated.earlier);
            all += 1;
            near += usize::from(step.abs() <= LONGEST_HOP);
            onward += usize::from((Duration::ZERO..=longest).contains(&step));
        }
    }
    // With a lane or two, a slip of the pen would look like a new band.
    match gap {
        // Those of another branch may start here.
        Some(gap) if all == 0 => !gap.has_a_blank,
        Some(_) => onward * 10 >= all * 9 || onward > 1 && all - onward == 1,
        None => near * 2 >= all || all - near == 1,
    }
}
