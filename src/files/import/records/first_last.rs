//! Reads first and last departures, given for each hop or for each station and direction.

use std::collections::BTreeMap;

use super::sections::{Column, Section};
use crate::files::import::sheet::{
    Edge, Heading, Ledger, Meaning, Published, Role, Spots, Stations, Tables, Use, View, days_in, is_loop,
};
use crate::files::table::{CellRef, DayKind, TextId};
use crate::model::{Duration, StationId, Time, fold_name};
use crate::project::SheetProblem;

/// A longer step to the next station is from one train to another.
const USUAL_STEP: Duration = Duration::minutes(10);

pub struct FirstLast {
    station: usize,
    /// Where a row is a hop.
    next_station: Option<usize>,
    direction: Option<usize>,
    times: Vec<TimeColumn>,
}

struct TimeColumn {
    at: usize,
    edge: Edge,
    title: String,
}

/// A station's row, with its time in one column.
#[derive(Clone, Copy)]
struct Entry {
    station: StationId,
    time: Option<Time>,
    cell: CellRef,
}

/// Rows that list a line's stations in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    line: Option<TextId>,
    days: Option<DayKind>,
    direction: Option<TextId>,
}

impl FirstLast {
    /// With `is_stated`, the planner says that it is such a table.
    pub fn of(view: &View<'_>, section: &Section, is_stated: bool) -> Option<Self> {
        let timed = Vec::from_iter(section.columns.iter().filter(|column| column.holds_times));
        let titled = |column: &Column| match column.role {
            Some(Role::First) => Some(Edge::First),
            Some(Role::Last) => Some(Edge::Last),
            _ => None,
        };
        let speaks_of_both =
            section.heading.titles.iter().chain(timed.iter().flat_map(|column| &column.titles));
        let is_by_hour = is_stated || speaks_of_both.into_iter().any(|title| Role::names_both_edges(title));
        let by_hour = |column: &Column| {
            let time = section.rows.iter().find_map(|&row| view.meaning(row, column.at).time())?;
            Some(if time.at_night() < Time::at(12, 0) { Edge::First } else { Edge::Last })
        };
        let of_column = |column: &&Column| {
            let edge = titled(column).or_else(|| by_hour(column).filter(|_| is_by_hour))?;
            Some(TimeColumn { at: column.at, edge, title: column.titles.join(" ") })
        };
        let times = Vec::from_iter(timed.iter().filter_map(of_column));
        if !times.iter().any(|column| column.edge == Edge::Last)
            || !is_stated && times.len() * 2 <= timed.len()
        {
            return None;
        }
        let (titled_station, to) = (section.names(Role::Station), section.names(Role::To));
        let untitled = || {
            section
                .columns
                .iter()
                .find(|column| column.role.is_none() && column.holds_words)
                .map(|column| column.at)
        };
        let station = titled_station.or(section.names(Role::From)).or_else(untitled)?;
        // A terminus stays the same from row to row, and a next station does not.
        let changes = |&column: &usize| {
            let ids = section.filled_down(view, Some(column));
            let mut different = ids.clone();
            different.sort_unstable();
            different.dedup();
            titled_station.is_none() && ids.len() < 4 || different.len() * 5 > ids.len() * 2
        };
        let next_station = to.filter(|to| {
            changes(to) || titled_station.is_none() && Self::is_chain(view, section, [station, *to])
        });
        let direction = section.names(Role::Direction).or(to).filter(|_| next_station.is_none());
        Some(Self { station, next_station, direction, times })
    }

    /// Whether most rows go on from where a neighbouring row ends.
    fn is_chain(view: &View<'_>, section: &Section, [from, to]: [usize; 2]) -> bool {
        let meet = |rows: &&[usize]| {
            view.id(rows[0], to) == view.id(rows[1], from) || view.id(rows[0], from) == view.id(rows[1], to)
        };
        section.rows.windows(2).filter(meet).count() * 2 >= section.rows.len()
    }

    pub fn read(
        &self,
        view: &View<'_>,
        section: &Section,
        stations: &mut Stations<'_>,
        tables: &mut Tables,
        ledger: &mut Ledger<'_>,
    ) {
        let cells = &view.sheet.cells;
        let [labels, next_labels, lines, directions] =
            [Some(self.station), self.next_station, section.names(Role::Line), self.direction]
                .map(|column| section.filled_down(view, column));
        let spots: Spots = stations.spots(cells, labels.iter().chain(&next_labels).flatten().copied());
        let station_of = |label: Option<TextId>| Some(spots.get(&label?)?.station);
        let days = section.days(view, ledger);
        let mut parts = BTreeMap::<Part, Vec<usize>>::new();
        for at in 0..section.rows.len() {
            parts
                .entry(Part { line: lines[at], days: days[at], direction: directions[at] })
                .or_default()
                .push(at);
        }
        let orders = Vec::from_iter(parts.iter().map(|(part, own)| {
            (part.line, Vec::from_iter(own.iter().filter_map(|&at| station_of(labels[at]))))
        }));
        let names = Vec::from_iter(labels.iter().flatten().map(|&id| cells.texts[id].as_str()));

        for column in &self.times {
            let own_days = days_in(&column.title, &names);
            for (part, places) in &parts {
                let mut entry = |at: usize| {
                    let cell = view.cell(section.rows[at], column.at);
                    let time = time_of(view.meaning(section.rows[at], column.at), column.edge, cell, ledger);
                    let Some(station) = station_of(labels[at]) else {
                        ledger.mark(cell, Use::SetAside);
                        return None;
                    };
                    Some(Entry { station, time, cell })
                };
                let departures: Vec<Published> = if self.next_station.is_some() {
                    let departure = |&at: &usize| {
                        let Entry { station, time, cell } = entry(at)?;
                        let hop = [station, station_of(next_labels[at]).filter(|&next| next != station)?];
                        Some(Published { hop, edge: column.edge, time: time?, running: None, cell })
                    };
                    places.iter().filter_map(departure).collect()
                } else {
                    let towards =
                        format!("{} {}", column.title, part.direction.map_or("", |id| &cells.texts[id]));
                    let is_named = |station: StationId| {
                        fold_name(&towards).contains(&fold_name(&stations.found[station].name))
                    };
                    let others =
                        orders.iter().filter(|order| order.0 == part.line).map(|order| order.1.as_slice());
                    let way = Way {
                        edge: column.edge,
                        is_loop: is_loop(&towards),
                        is_named: &is_named,
                        orders: others.collect(),
                    };
                    way.departures(places.iter().filter_map(|&at| entry(at)).collect(), ledger)
                };
                for departure in &departures {
                    ledger.mark(departure.cell, Use::Time);
                }
                let line = part.line.map(|id| cells.texts[id].clone());
                tables
                    .under(&Heading { line, days: own_days.or(part.days), ..section.heading.clone() })
                    .departures
                    .extend(departures);
            }
        }
        for column in [Some(self.station), self.next_station] {
            section.mark(view, column, Use::Station, ledger);
        }
        let read = self.times.iter().map(|column| column.at).chain([self.station]).chain(self.next_station);
        section.mark_the_rest(view, &Vec::from_iter(read), ledger);
    }
}

fn time_of(meaning: Meaning, edge: Edge, cell: CellRef, ledger: &mut Ledger<'_>) -> Option<Time> {
    match meaning {
        Meaning::Blank | Meaning::Mark => {}
        Meaning::Words if !ledger.sheet.cells.text(cell).contains(|c: char| c.is_ascii_digit()) => {
            ledger.note(cell)
        }
        Meaning::Time(_) | Meaning::Faint(_) => {
            return meaning.time().map(|time| if edge == Edge::Last { time.at_night() } else { time });
        }
        _ => {
            let cause = format!("\"{}\" is not a time", ledger.sheet.cells.text(cell));
            ledger.fault(cell, SheetProblem::TimeLeftOut { cause });
        }
    }
    None
}

/// One direction of a table by stations.
struct Way<'a> {
    edge: Edge,
    is_loop: bool,
    /// Whether its title names the station, which is then its terminus.
    is_named: &'a dyn Fn(StationId) -> bool,
    /// The line's stations, as each part of the table lists them.
    orders: Vec<&'a [StationId]>,
}

impl Way<'_> {
    fn runs_upwards(&self, entries: &[Entry]) -> bool {
        let times = Vec::from_iter(entries.iter().filter_map(|entry| entry.time));
        let steps = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|step| step.abs() <= USUAL_STEP);
        let trend: i32 = steps.map(|step| step.seconds().signum()).sum();
        let ends_at = |entry: Option<&Entry>| {
            entry.is_some_and(|entry| entry.time.is_none() || (self.is_named)(entry.station))
        };
        trend < 0 || trend == 0 && ends_at(entries.first()) && !ends_at(entries.last())
    }

    /// Where trains go from the last station that has a time.
    fn beyond(&self, entries: &[Entry], last: usize) -> Option<StationId> {
        let (station, rest) = (entries[last].station, &entries[last + 1..]);
        if (self.is_named)(station) && !self.is_loop {
            return None;
        }
        // The rows between may be those of another branch.
        let listed = rest.iter().find(|entry| (self.is_named)(entry.station)).or(rest.first());
        let round = entries.first().filter(|first| self.is_loop && first.station != station);
        let hops = self
            .orders
            .iter()
            .flat_map(|order| order.windows(2))
            .flat_map(|hop| [[hop[0], hop[1]], [hop[1], hop[0]]]);
        let mut elsewhere =
            hops.filter(|hop| hop[0] == station && entries.iter().all(|entry| entry.station != hop[1]));
        listed.or(round).map(|entry| entry.station).or(elsewhere.next().map(|hop| hop[1]))
    }

    fn departures(&self, mut entries: Vec<Entry>, ledger: &mut Ledger<'_>) -> Vec<Published> {
        if self.runs_upwards(&entries) {
            entries.reverse();
        }
        let Some(last) = entries.iter().rposition(|entry| entry.time.is_some()) else { return Vec::new() };
        let beyond = self.beyond(&entries, last);
        // A time that cannot be read still stands for a call.
        let is_called_at = |entry: &&Entry| entry.time.is_some() || ledger.use_of(entry.cell) == Use::Fault;
        let calls = Vec::from_iter(entries[..=last].iter().filter(is_called_at));
        let mut departures = Vec::new();
        for (at, &&Entry { station, time, cell }) in calls.iter().enumerate() {
            let Some(time) = time else { continue };
            let next = calls.get(at + 1);
            let arrival =
                next.filter(|_| beyond.is_none() && at + 2 == calls.len()).and_then(|next| next.time);
            let running = arrival
                .map(|arrival| arrival - time)
                .filter(|running| (Duration::ZERO..=USUAL_STEP * 3).contains(running));
            match next.map(|next| next.station).or(beyond).filter(|&next| next != station) {
                Some(next) => {
                    departures.push(Published { hop: [station, next], edge: self.edge, time, running, cell })
                }
                // The arrival at the terminus.
                None if !departures.is_empty() => ledger.mark(cell, Use::Time),
                None => {}
            }
        }
        departures
    }
}
