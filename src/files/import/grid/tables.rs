//! Turns the blocks of a sheet into tables, each under its titles.

use super::bands::role_of_row;
use super::blocks::Block;
use super::headers::{Headers, headers};
use super::lanes::Lanes;
use crate::files::import::sheet::{
    Dial, Heading, Ledger, Meaning, Role, Stations, Table, Tables, Train, Use, View, is_title,
};
use crate::model::{Duration, Time};
use crate::project::SheetProblem;

/// A clock that falls back by more than this has started again.
const FALL_BACK: Duration = Duration::hours(6);
/// A block that starts this soon after the one before it is its next page.
const NEXT_PAGE: Duration = Duration::hours(1);

pub fn read(
    view: &View<'_>,
    blocks: &[Block],
    stations: &mut Stations<'_>,
    ledger: &mut Ledger<'_>,
) -> Vec<Table> {
    let (mut tables, mut heading, mut last_start) = (Tables::default(), Heading::default(), None);
    let dial = dial_of(view, blocks);
    if dial == Dial::HalfDay {
        ledger.report(None, SheetProblem::TwelveHours);
    }
    let end = blocks.last().and_then(|block| block.rows.last()).map_or(0, |last| last + 1);
    for block in blocks {
        let Headers { mut titles, lanes } = headers(view, block, block.above.clone().rev(), ledger);
        let is_alone = block.above.start == 0 && block.rows.last() == Some(&(end - 1));
        if is_alone && !titles.iter().any(|title| is_title(title)) {
            let below = (end..view.height()).filter(|&row| role_of_row(view, row).is_none());
            titles.extend(
                headers(view, block, below, ledger).titles.into_iter().filter(|title| is_title(title)),
            );
        }
        heading.retitle(titles);
        set_aside(view, block, ledger);
        let reader = Lanes::new(view, block, dial, stations, ledger);
        let (mut at, mut is_first) = (0, true);
        while let Some(header) = lanes.get(at) {
            let is_pair = header.event == Some(Role::Arrival)
                && lanes.get(at + 1).is_some_and(|next| next.event == Some(Role::Departure));
            let own = &block.lanes[at..=at + usize::from(is_pair)];
            at += own.len();
            (heading.line, heading.days) = (header.line.clone(), header.days);
            for mut train in reader.trains(own, header, ledger) {
                if dial == Dial::HalfDay {
                    last_start = Some(follow_on(&mut train, last_start, std::mem::take(&mut is_first)));
                }
                tables.under(&heading).trains.push(train);
            }
        }
    }
    tables.all
}

/// Puts a train of a twelve-hour clock in the half of the day that is nearest to the train before.
fn follow_on(train: &mut Train, before: Option<Time>, is_first_of_block: bool) -> Time {
    let step = |before: Time| Dial::HalfDay.step(before, train.start());
    let before =
        before.filter(|&before| !is_first_of_block || (Duration::ZERO..NEXT_PAGE).contains(&step(before)));
    let by = before.map_or(Duration::ZERO, |before| before + step(before) - train.start());
    train.delay(by.max(Duration::ZERO));
    train.start()
}

/// A sheet with no time outside 1:00 to 12:59, whose trains fall back from noon, counts twelve hours.
fn dial_of(view: &View<'_>, blocks: &[Block]) -> Dial {
    let mut falls_back = false;
    for block in blocks {
        for &row in &block.rows {
            let mut before = None;
            for &lane in &block.lanes {
                let Meaning::Time(stated) = view.meaning(row, lane) else { continue };
                if !(Time::at(1, 0)..Time::at(13, 0)).contains(&stated.later) {
                    return Dial::Day;
                }
                let fall = before.replace(stated.later).map(|before| before - stated.later);
                falls_back |= fall > Some(FALL_BACK) && stated.later < Time::at(4, 0);
            }
        }
    }
    if falls_back { Dial::HalfDay } else { Dial::Day }
}

/// Accounts for what stands among the trains and is none.
fn set_aside(view: &View<'_>, block: &Block, ledger: &mut Ledger<'_>) {
    let among_lanes = block.lanes[0]..block.lanes[block.lanes.len() - 1];
    let last = block.rows[block.rows.len() - 1];
    // Such as `To form`, with the time of the vehicle's next train.
    let footers = (last + 1..view.height()).take_while(|&row| role_of_row(view, row) == Some(Role::Skip));
    for row in (block.rows[0]..=last).chain(footers) {
        let is_of_trains = block.rows.binary_search(&row).is_ok();
        for &column in block.measures.iter().chain(block.lanes.iter().filter(|_| !is_of_trains)) {
            if view.meaning(row, column).looks_like_a_time() {
                ledger.mark(view.cell(row, column), Use::SetAside);
            }
        }
        for &column in block.margin.iter().filter(|column| among_lanes.contains(column)) {
            let is_label = view.id(row, column) == view.id(row, block.stations)
                || Role::of_event(view.text(row, column)).is_some();
            if view.meaning(row, column) == Meaning::Words && !is_label {
                ledger.note(view.cell(row, column));
            }
        }
    }
}
