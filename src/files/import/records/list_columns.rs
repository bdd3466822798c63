//! Which columns of a list of calls hold what, by their titles or else by their content.

use rustc_hash::FxHashSet;

use super::sections::{Column, Section};
use crate::files::import::sheet::{Meaning, Role, View};
use crate::model::{Duration, median};

const LONGEST_USUAL_STOP: Duration = Duration::minutes(15);

pub struct ListColumns {
    pub station: usize,
    /// Where a row is a hop: the station at its end. The times are then a departure and an arrival.
    pub next_station: Option<usize>,
    /// One or two, in the order that they happen.
    pub times: Vec<usize>,
    pub train: Option<usize>,
    pub vehicle: Option<usize>,
    /// Its titles say that it is a list.
    pub is_titled: bool,
}

/// How a column's texts repeat down the rows.
struct Spread {
    different: usize,
    /// Runs of one text.
    runs: usize,
}

fn spread(view: &View<'_>, section: &Section, column: usize) -> Spread {
    let mut ids = section.filled_down(view, Some(column));
    ids.dedup();
    Spread { runs: ids.len(), different: FxHashSet::from_iter(ids).len() }
}

/// Whether there are two columns of times, too far apart for an arrival and a departure.
fn are_two_trains(view: &View<'_>, section: &Section, times: &[usize]) -> bool {
    let &[first, second] = times else { return false };
    let stop = |&row: &usize| {
        Some(view.meaning(row, first).time()?.round_the_clock_to(view.meaning(row, second).time()?).abs())
    };
    median(section.rows.iter().filter_map(stop)) > Some(LONGEST_USUAL_STOP)
}

impl ListColumns {
    /// With `is_stated`, the planner says that it is a list.
    pub fn of(view: &View<'_>, section: &Section, is_stated: bool) -> Option<Self> {
        let rows = section.rows.len();
        let spread = |column: usize| spread(view, section, column);
        let timed = |role: Role| section.with_role(role).map(|column| column.at).next();
        let all_times = Vec::from_iter(
            section.columns.iter().filter(|column| column.holds_times).map(|column| column.at),
        );
        let mut times = Vec::from_iter([Role::Arrival, Role::Departure].into_iter().filter_map(timed));
        let has_titled_times = !times.is_empty();
        let is_grid =
            [Role::Arrival, Role::Departure].iter().any(|&role| section.with_role(role).count() > 2)
                || !has_titled_times && are_two_trains(view, section, &all_times);
        if !has_titled_times {
            times = all_times.iter().copied().take(2).collect();
        }
        if times.is_empty()
            || !is_stated && (is_grid || all_times.len() > if has_titled_times { 4 } else { 2 })
        {
            return None;
        }

        let untitled =
            || section.columns.iter().filter(|column| column.role.is_none() && !column.holds_times);
        let titled_station = section.names(Role::Station).or(section.names(Role::Platform));
        let hop = section
            .names(Role::From)
            .zip(section.names(Role::To))
            .filter(|_| titled_station.is_none() && times.len() == 2);
        let by_content = || {
            let changing =
                untitled().filter(|column| column.holds_words && spread(column.at).runs * 2 > rows);
            changing
                .rev()
                .max_by_key(|column| spread(column.at).different.min(rows / 2))
                .map(|column| column.at)
        };
        let station = titled_station.or(hop.map(|hop| hop.0)).or_else(by_content)?;
        if hop.is_some() {
            times.reverse();
        }

        let mut trains = Vec::from_iter(
            section.with_role(Role::Train).map(|column| (spread(column.at).different, column.at)),
        );
        trains.sort_by_key(|&(different, at)| (std::cmp::Reverse(different), at));
        let vehicles =
            section.with_role(Role::Vehicle).map(|column| (spread(column.at).different, column.at));
        // Of two columns for trains, the one with fewer numbers may be the rolling stock.
        let second = trains.get(1).filter(|second| second.0 < trains[0].0 && second.0 > 2).copied();
        let vehicle = vehicles
            .filter(|own| own.0 > 1 || trains.is_empty() || rows < 100)
            .min()
            .or(second)
            .map(|own| own.1);
        let is_key = |column: &&Column| {
            let is_filled = section.rows.iter().any(|&row| view.meaning(row, column.at) != Meaning::Blank);
            column.at != station && is_filled && spread(column.at).runs * 2 <= rows
        };
        let unnamed_key = || untitled().filter(is_key).rev().max_by_key(|column| spread(column.at).different);
        let unnamed_key = || {
            unnamed_key().map(|column| column.at).filter(|&at| vehicle.is_none() && spread(at).different > 1)
        };
        let train = trains.first().map(|own| own.1).or_else(unnamed_key);

        let stations = spread(station);
        let stations_repeat = stations.runs * 2 >= stations.different * 3;
        let has_key = train.or(vehicle).is_some_and(|key| spread(key).different * 2 <= rows);
        let is_titled = (titled_station.is_some() || hop.is_some()) && has_titled_times;
        let fits = is_stated || stations_repeat && has_key || is_titled && (has_key || stations_repeat);
        fits.then(|| Self { station, next_station: hop.map(|hop| hop.1), times, train, vehicle, is_titled })
    }
}
