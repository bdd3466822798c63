//! Edits to a network. Each is made on the network as a file would state it, which is then read
//! again, so an edit is checked exactly as a file is and whatever it makes can be saved.

use std::sync::Arc;

use super::blueprint::{Blueprint, Seconds, WrittenLine, rewrite_line};
use super::file_problem::FileProblemKind;
use super::pasting::PastedTrains;
use super::project::{FeedEdits, Project};
use super::renumbering::{Merger, Renumbering};
use crate::model::{
    LineId, Network, Place, Point, Station, StationFinder, StationId, StopId, Timetable, TripId, Walking,
    fold_name, station_places,
};

#[derive(Clone, Debug)]
pub enum NetworkEdit {
    Rename(String),
    /// At a point of [`station_places`].
    AddStation(Point),
    Place(StationId, Point),
    /// Everything but its id.
    SetStation(StationId, Station),
    RemoveStation(StationId),
    Merge {
        keep: StationId,
        other: StationId,
    },
    /// Gives these stops a station of their own.
    Split(Vec<StopId>),
    /// Replaces the entries with this id, which need not exist. With none, the line is removed.
    SetLine(String, Vec<WrittenLine>),
    /// Turns a line of a feed into a written one.
    Rewrite(LineId),
    Paste(Arc<PastedTrains>),
    SetWalking(Walking),
}

impl NetworkEdit {
    /// Whether it has changed where or when any train runs. Stations and walks only describe the network.
    pub fn changes_trains(&self, before: &Network, after: &Network) -> bool {
        matches!(self, Self::SetLine(..) | Self::Rewrite(_) | Self::Paste(_)) && runs(before) != runs(after)
    }

    pub fn describe(&self) -> &'static str {
        match self {
            Self::Rename(_) => "rename the network",
            Self::AddStation(_) => "add a station",
            Self::Place(..) => "move a station",
            Self::SetStation(..) => "change a station",
            Self::RemoveStation(_) => "remove a station",
            Self::Merge { .. } => "merge two stations",
            Self::Split(_) => "split a station",
            Self::SetLine(_, entries) if entries.is_empty() => "remove a line",
            Self::SetLine(..) => "change a line",
            Self::Rewrite(_) => "make a line editable",
            Self::Paste(_) => "paste trains",
            Self::SetWalking(_) => "change the walks",
        }
    }
}

impl Project {
    /// The least that counts as a network: one line between two stations.
    pub fn starter() -> Result<Self, String> {
        let station = |number: u8| Station {
            id: format!("station-{number}"),
            name: format!("Station {number}"),
            at: Some(Point { x: f64::from(number), y: 0.0 }),
            ..Station::default()
        };
        let timetable = Timetable {
            name: "New network".to_string(),
            stations: [1, 2].map(station).into_iter().collect(),
            ..Timetable::default()
        };
        let mut line = WrittenLine::starter("1");
        (line.stations, line.run) =
            (vec![station(1).id, station(2).id], vec![Seconds(WrittenLine::USUAL_RUN)]);
        let blueprint = Blueprint::of(&timetable, vec![line]);
        let timetable = blueprint.timetable().map_err(|fault| fault.cause)?;
        Ok(Self { written_lines: blueprint.lines, is_timetable_edited: true, ..Self::new(timetable) })
    }

    /// The entries of a line, with stations given by id; none for a line of a feed.
    pub fn written_line(&self, line: LineId) -> Vec<WrittenLine> {
        let (id, finder) =
            (&self.network.routes[self.network.lines[line].routes[0]].id, StationFinder::new(&self.network));
        let entries = self.written_lines.iter().filter(|entry| entry.id == *id);
        entries.map(|entry| entry.renamed(|name| station_id(&self.network, &finder, name))).collect()
    }

    /// A line with no stations yet, under an id that is free.
    pub fn fresh_line(&self) -> WrittenLine {
        let is_free = |id: &String| {
            self.network.find_line(id).is_err() && self.network.find_line(&format!("Line {id}")).is_err()
        };
        WrittenLine::starter(&(1..).map(|number: u32| number.to_string()).find(is_free).unwrap_or_default())
    }

    /// The edited project, with what no longer fits and was dropped.
    pub fn edited(&self, edit: &NetworkEdit) -> Result<(Self, Vec<String>), String> {
        let (network, finder) = (&*self.network, StationFinder::new(&self.network));
        let id = |station: StationId| network.stations[station].id.as_str();
        let mut lines: Vec<WrittenLine> = self
            .written_lines
            .iter()
            .map(|line| line.renamed(|name| station_id(network, &finder, name)))
            .collect();
        let (mut timetable, mut merged, mut gone) = (network.timetable().clone(), None, None);
        let mut feed_edits = FeedEdits::Stations;
        match edit {
            NetworkEdit::Rename(name) => {
                (timetable.name, feed_edits) = (name.trim().to_string(), FeedEdits::None)
            }
            NetworkEdit::AddStation(point) => {
                let names =
                    (network.stations.len() + 1..).map(|n| (format!("station-{n}"), format!("Station {n}")));
                let is_free =
                    |(id, name): &(String, String)| finder.find(id).is_err() && finder.find(name).is_err();
                let (id, name) = names.into_iter().find(is_free).unwrap_or_default();
                let added = timetable.stations.push(Station { id, name, ..Station::default() });
                place(network, &mut timetable, added, *point)?;
            }
            NetworkEdit::Place(station, point) => {
                place(network, &mut timetable, *station, *point)?;
                forget_positions_of_moved_stops(network, &mut timetable);
            }
            NetworkEdit::SetStation(_, station) if station.name.trim().is_empty() => {
                return Err("a station needs a name".to_string());
            }
            NetworkEdit::SetStation(at, station) => {
                let mut names =
                    station.names().map(|name| name.trim().to_string()).filter(|name| !name.is_empty());
                let (id, name) = (id(*at).to_string(), names.next().unwrap_or_default());
                timetable.stations[*at] =
                    Station { id, name, other_names: names.collect(), ..station.clone() };
                forget_positions_of_moved_stops(network, &mut timetable);
            }
            NetworkEdit::RemoveStation(station) if !network.lines_at[*station].is_empty() => {
                return Err(format!(
                    "{} calls there; take the station off its lines first",
                    network.line_names_at(*station)
                ));
            }
            NetworkEdit::RemoveStation(station) => gone = Some(*station),
            NetworkEdit::Merge { keep, other } => {
                merge(&mut timetable, *keep, *other)?;
                let renamed = |name: &str| if name == id(*other) { id(*keep) } else { name }.to_string();
                lines = lines.iter().map(|line| line.renamed(renamed)).collect();
                (merged, gone) = (Some(Merger { gone: id(*other), kept: id(*keep) }), Some(*other));
            }
            NetworkEdit::Split(stops) => split(&mut timetable, stops)?,
            NetworkEdit::SetLine(line, entries) => {
                let at = lines.iter().position(|entry| entry.id == *line).unwrap_or(lines.len());
                lines.retain(|entry| entry.id != *line);
                lines.splice(at..at, entries.iter().cloned());
                feed_edits = FeedEdits::Lines;
            }
            NetworkEdit::Rewrite(line) => {
                lines.extend(rewrite_line(network, *line, &mut timetable));
                feed_edits = FeedEdits::Lines;
            }
            NetworkEdit::Paste(pasted) => {
                pasted.apply(network, &mut timetable, &mut lines);
                feed_edits = FeedEdits::Lines;
            }
            NetworkEdit::SetWalking(walking) => timetable.walking = walking.clone(),
        }

        let mut blueprint = Blueprint::of(&timetable, lines);
        blueprint.forget_what_is_gone(gone.map(id));
        let fresh = Self::new(blueprint.timetable().map_err(|fault| fault.cause)?);
        let (mut project, dropped) = Renumbering::new(network, &fresh.network, merged).carry(self, &fresh);
        project.problems.retain(|problem| !matches!(problem.kind, FileProblemKind::Unserved { .. }));
        let feed_edits = self.feed_edits.max(feed_edits);
        project.is_timetable_edited |= edit.changes_trains(network, &fresh.network);
        Ok((Self { written_lines: blueprint.lines, feed_edits, ..project }, dropped))
    }
}

/// Where and when every train calls, whatever it is named.
fn runs(network: &Network) -> Vec<Vec<impl Ord>> {
    let run = |trip: TripId| {
        let calls = network.pattern_of(trip).calls.iter().zip(network.trips[trip].calls.iter());
        let station = |station: StationId| network.stations[station].id.as_str();
        calls
            .map(|(at, call)| (station(at.station), call.arrival, call.departure, [at.boards, at.alights]))
            .collect()
    };
    let mut runs: Vec<Vec<_>> = network.trips.ids().map(run).collect();
    runs.sort_unstable();
    runs
}

fn station_id(network: &Network, finder: &StationFinder<'_>, name: &str) -> String {
    finder.find(name).map_or(name, |station| &network.stations[station].id).to_string()
}

/// The stops of a station that has been moved stand wherever it does.
fn forget_positions_of_moved_stops(before: &Timetable, timetable: &mut Timetable) {
    for stop in timetable.stops.iter_mut() {
        let position = timetable.stations[stop.station].lat_lon;
        if before.stations.get(stop.station).is_some_and(|station| station.lat_lon != position) {
            stop.lat_lon = None;
        }
    }
}

/// On a drawn map every station is pinned first, or those between would follow the one that moves.
fn place(
    network: &Network,
    timetable: &mut Timetable,
    station: StationId,
    point: Point,
) -> Result<(), String> {
    match network.stations.iter().find_map(|station| station.lat_lon).filter(|_| !network.is_schematic()) {
        Some(centre) => {
            timetable.stations[station].lat_lon =
                Some(point.on_earth_around(centre).ok_or("that is off the Earth")?)
        }
        None => {
            let rounded = |point: Point| Point {
                x: (point.x * 1000.0).round() / 1000.0,
                y: (point.y * 1000.0).round() / 1000.0,
            };
            for (id, &point) in station_places(network).entries() {
                timetable.stations[id].at.get_or_insert(rounded(point));
            }
            timetable.stations[station].at = Some(rounded(point));
        }
    }
    Ok(())
}

/// The other station's names and id stay as other names, and its codes too, so demand files still find it.
fn merge(timetable: &mut Timetable, keep: StationId, other: StationId) -> Result<(), String> {
    if keep == other {
        return Err("choose two different stations".to_string());
    }
    let gone = timetable.stations[other].clone();
    for name in gone.names().chain([&gone.id]) {
        let station = &mut timetable.stations[keep];
        if !station.names().any(|own| fold_name(own) == fold_name(name)) {
            station.other_names.push(name.clone());
        }
    }
    let codes = &mut timetable.stations[keep].codes;
    codes.extend(Vec::from_iter(gone.codes.into_iter().filter(|code| !codes.contains(code))));
    let moved = |station: &mut StationId| *station = if *station == other { keep } else { *station };
    for stop in timetable.stops.iter_mut() {
        moved(&mut stop.station);
    }
    for end in timetable.transfers.iter_mut().flat_map(|row| [&mut row.from, &mut row.to]) {
        if let Place::Station(station) = &mut end.place {
            moved(station);
        }
    }
    timetable
        .walking
        .own
        .iter_mut()
        .flat_map(|walk| [&mut walk.from_station, &mut walk.to_station])
        .for_each(moved);
    Ok(())
}

/// The new station is the one that the stops would have founded with no namesake near.
fn split(timetable: &mut Timetable, stops: &[StopId]) -> Result<(), String> {
    let own = stops.iter().map(|&stop| &timetable.stops[stop]);
    let founder = own.min_by_key(|stop| &stop.id).ok_or("choose the stops to split off")?.clone();
    let old = &timetable.stations[founder.station];
    let station = timetable.stations.push(Station {
        id: founder.id.clone(),
        codes: Vec::new(),
        lat_lon: founder.lat_lon.or(old.lat_lon),
        at: None,
        ..old.clone()
    });
    for &stop in stops {
        let stop = &mut timetable.stops[stop];
        (stop.station, stop.is_joined_by_name) = (station, stop.id != founder.id);
    }
    // The old station may have stood where the stops that left it do.
    let left =
        timetable.stops.iter().filter(|stop| stop.station == founder.station).find_map(|stop| stop.lat_lon);
    let old = &mut timetable.stations[founder.station];
    old.lat_lon = left.or(old.lat_lon);
    Ok(())
}
