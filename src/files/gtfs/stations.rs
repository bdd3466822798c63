//! Reads `stops.txt`, and gathers the stops that trains call at into stations.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::feed::Feed;
use crate::files::io::Result;
use crate::model::{IdVec, LatLon, Place, Station, StationId, Stop, StopId, Timetable, fold_name, id_types};
use crate::project::{FileProblem, FileProblemKind};

/// A stop without a parent joins a station of the same name within this distance.
const NAMESAKE_METRES: f64 = 500.0;

id_types!(
    /// A row of `stops.txt`.
    StopRowId
);

pub struct StopRow {
    id: String,
    name: String,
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
            homes.push((row, station));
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
            let station =
                gathered.parents.get(&id).copied().or(nearest.map(|near| near.1)).unwrap_or_else(|| {
                    namesakes.push(stations.push(station_of(row)));
                    namesakes[namesakes.len() - 1]
                });
            homes.push((id, station));
        }
        for (row, station) in homes {
            gathered.stops.insert(row, timetable.stops.push(Stop::new(self.rows[row].id.clone(), station)));
        }
        for station in stations.iter().filter(|station| station.lat_lon.is_none()) {
            let (station, name) = (station.id.clone(), station.name.clone());
            problems.push(FileProblemKind::NoPosition { station, name }.in_file("stops.txt"));
        }
        gathered
    }
}
