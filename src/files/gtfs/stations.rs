//! Reads `stops.txt`, and gathers the stops that trains call at into stations.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::feed::Feed;
use super::translations::StopNames;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::{IdVec, LatLon, Place, Station, StationId, Stop, StopId, Timetable, fold_name, id_types};
use crate::project::{FileProblem, FileProblemKind};

/// A stop without a parent joins a station of the same name within this distance.
const NAMESAKE_METRES: f64 = 500.0;

id_types!(
    /// A row of `stops.txt`.
    StopRowId
);

/// The `location_type`s that trains call at.
const PLATFORM: u8 = 0;
const BOARDING_AREA: u8 = 4;

pub struct StopRow {
    id: String,
    name: String,
    code: String,
    location_type: u8,
    pub lat_lon: Option<LatLon>,
    parent: String,
}

pub struct StopRows {
    pub rows: IdVec<StopRowId, StopRow>,
    by_id: FxHashMap<String, StopRowId>,
}

/// What became of the rows that tonight's trains use.
#[derive(Default)]
pub struct Gathered {
    pub stops: FxHashMap<StopRowId, StopId>,
    parents: FxHashMap<StopRowId, StationId>,
}

impl Gathered {
    pub fn place(&self, row: StopRowId) -> Option<Place> {
        let station = self.parents.get(&row).map(|&station| Place::Station(station));
        station.or_else(|| self.stops.get(&row).map(|&stop| Place::Stop(stop)))
    }
}

impl StopRows {
    pub fn read(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Self> {
        let mut table = feed.table("stops.txt", &["stop_id"])?;
        let [id, name, lat, lon, parent] =
            table.columns(["stop_id", "stop_name", "stop_lat", "stop_lon", "parent_station"]);
        let [code, location_type] = table.columns(["stop_code", "location_type"]);
        let mut this = Self { rows: IdVec::default(), by_id: FxHashMap::default() };
        table.skipping_bad_rows(problems, |row| {
            let id = row.filled(id)?;
            if this.by_id.contains_key(id) {
                return Err(row.error(format_args!("stop {id} is listed twice")));
            }
            let degrees = |column| row.cell(column).replace(',', ".").parse::<f64>().ok();
            let position = degrees(lat).zip(degrees(lon)).filter(|&position| position != (0.0, 0.0));
            let stop = this.rows.push(StopRow {
                id: id.to_string(),
                name: Some(row.cell(name)).filter(|name| !name.is_empty()).unwrap_or(id).to_string(),
                code: row.cell(code).to_string(),
                location_type: row.whole(location_type).unwrap_or(PLATFORM),
                lat_lon: position.and_then(|(lat, lon)| LatLon::checked(lat, lon)),
                parent: row.cell(parent).to_string(),
            });
            this.by_id.insert(id.to_string(), stop);
            Ok(())
        })?;
        Ok(this)
    }

    pub fn find(&self, id: &str) -> Option<StopRowId> {
        self.by_id.get(id).copied()
    }

    pub fn named_in(&self, row: &Table<'_>, column: Column) -> Result<StopRowId> {
        row.read(column, |id| self.find(id).ok_or_else(|| format!("\"{id}\" is not in stops.txt")))
    }

    /// The platform of a boarding area; any other row is its own.
    pub fn platform_of(&self, row: StopRowId) -> StopRowId {
        let is_area = self.rows[row].location_type == BOARDING_AREA;
        self.find(&self.rows[row].parent).filter(|_| is_area).unwrap_or(row)
    }

    /// A boarding area's parent is a platform, whose parent is the station.
    fn station_row(&self, row: StopRowId) -> Option<StopRowId> {
        let parent = self.find(&self.rows[row].parent)?;
        Some(self.find(&self.rows[parent].parent).unwrap_or(parent))
    }

    /// Fills the timetable's stations and stops.
    pub fn gather(
        &self,
        used: &BTreeSet<StopRowId>,
        timetable: &mut Timetable,
        problems: &mut Vec<FileProblem>,
    ) -> Gathered {
        let mut gathered = Gathered::default();
        let stations = &mut timetable.stations;
        let mut namesakes = FxHashMap::<String, Vec<StationId>>::default();
        let station_of = |row: &StopRow| Station {
            id: row.id.clone(),
            name: row.name.clone(),
            lat_lon: row.lat_lon,
            ..Station::default()
        };
        let mut homes = Vec::new();
        let mut orphans = Vec::new();
        for &row in used {
            let Some(parent) = self.station_row(row) else {
                orphans.push(row);
                continue;
            };
            let station = *gathered.parents.entry(parent).or_insert_with(|| {
                let station = stations.push(station_of(&self.rows[parent]));
                namesakes.entry(fold_name(&self.rows[parent].name)).or_default().push(station);
                station
            });
            stations[station].lat_lon = stations[station].lat_lon.or(self.rows[row].lat_lon);
            homes.push((row, station, false));
        }
        // In order of id, so that a station of namesakes takes the smallest.
        orphans.sort_by_key(|&row| &self.rows[row].id);
        for id in orphans {
            let row = &self.rows[id];
            if !row.parent.is_empty() {
                let (stop, parent) = (row.id.clone(), row.parent.clone());
                problems.push(FileProblemKind::MissingParent { stop, parent }.in_file("stops.txt"));
            }
            let namesakes = namesakes.entry(fold_name(&row.name)).or_default();
            let distances =
                namesakes.iter().filter_map(|&s| Some((stations[s].lat_lon?.metres_to(row.lat_lon?), s)));
            let nearest =
                distances.filter(|near| near.0 <= NAMESAKE_METRES).min_by(|a, b| a.0.total_cmp(&b.0));
            homes.push(match (gathered.parents.get(&id), nearest) {
                (Some(&own), _) => (id, own, false),
                (None, Some((_, namesake))) => (id, namesake, true),
                (None, None) => {
                    let founded = stations.push(station_of(row));
                    namesakes.push(founded);
                    (id, founded, false)
                }
            });
        }
        for (row, station, is_joined_by_name) in homes {
            let StopRow { id, lat_lon, .. } = &self.rows[row];
            let stop = Stop { id: id.clone(), station, lat_lon: *lat_lon, is_joined_by_name };
            gathered.stops.insert(row, timetable.stops.push(stop));
        }
        for station in stations.iter().filter(|station| station.lat_lon.is_none()) {
            let (station, name) = (station.id.clone(), station.name.clone());
            problems.push(FileProblemKind::NoPosition { station, name }.in_file("stops.txt"));
        }
        gathered
    }

    /// Gives each station the codes and translated names of its own row, and then of its stops.
    pub fn add_codes_and_names(&self, gathered: &Gathered, names: &StopNames, timetable: &mut Timetable) {
        // Ridership may name a platform that stands empty tonight. An entrance's code is only a letter.
        let station_of_stop = |row: StopRowId| match gathered.stops.get(&row) {
            Some(&stop) => Some(timetable.stops[stop].station),
            None if self.rows[row].location_type != PLATFORM => None,
            None => gathered.parents.get(&self.station_row(row)?).copied(),
        };
        let own = gathered.parents.iter().map(|(&row, &station)| (row, station));
        let stops = self.rows.ids().filter_map(|row| Some((row, station_of_stop(row)?)));
        for (row, station) in own.chain(stops) {
            let (row, station) = (&self.rows[row], &mut timetable.stations[station]);
            if !row.code.is_empty() && !station.codes.contains(&row.code) {
                station.codes.push(row.code.clone());
            }
            for name in names.of(&row.id, &row.name) {
                if station.names().all(|known| fold_name(known) != fold_name(name)) {
                    station.other_names.push(name.to_string());
                }
            }
        }
    }
}
