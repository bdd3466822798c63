//! A network as a file states it: stations, lines and walks, all by their outside ids.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::fault::{Fault, Locate};
use super::imported::Imported;
use super::lines::{WrittenLine, add_lines};
use super::values::{Seconds, Way, is_default};
use crate::model::fares::Fares;
use crate::model::{
    LatLon, LineDirection, OwnWalk, Point, Station, StationFinder, StationId, Timetable, Walking, capacity,
};

pub struct Blueprint {
    pub name: String,
    pub walk: Option<Seconds>,
    pub link_radius: Option<f64>,
    pub stations: Vec<SavedStation>,
    pub lines: Vec<WrittenLine>,
    pub walks: Vec<SavedWalk>,
    pub removed_links: Vec<(String, String)>,
    pub fares: Fares,
    pub imported: Imported,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedStation {
    /// The name, if left out.
    id: String,
    name: String,
    #[serde(skip_serializing_if = "is_default")]
    other_names: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    codes: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    at: Option<(f64, f64)>,
    #[serde(skip_serializing_if = "is_default")]
    lat_lon: Option<(f64, f64)>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedWalk {
    at: String,
    #[serde(skip_serializing_if = "is_default")]
    to_station: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    from: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    from_way: Option<Way>,
    #[serde(skip_serializing_if = "is_default")]
    to: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    to_way: Option<Way>,
    seconds: Option<Seconds>,
}

impl Blueprint {
    pub fn of(timetable: &Timetable, lines: Vec<WrittenLine>) -> Self {
        let id = |station: StationId| timetable.stations[station].id.clone();
        Self {
            name: timetable.name.clone(),
            walk: Some(Seconds(timetable.walking.default)),
            link_radius: Some(timetable.walking.link_radius_metres),
            stations: timetable.stations.iter().map(SavedStation::of).collect(),
            lines,
            walks: timetable.walking.own.iter().map(|walk| SavedWalk::of(timetable, walk)).collect(),
            removed_links: timetable.walking.removed_links.iter().map(|&[a, b]| (id(a), id(b))).collect(),
            fares: timetable.fares.clone(),
            imported: Imported::of(timetable),
        }
    }

    /// Removes a station that no train calls at, and the walks that name it or a line that is gone.
    pub fn forget_what_is_gone(&mut self, station: Option<&str>) {
        let stays = |id: &String| Some(id.as_str()) != station;
        let runs = |id: &String| self.lines.iter().any(|line| line.id == *id) || self.imported.has_route(id);
        self.walks.retain(|walk| {
            stays(&walk.at) && walk.to_station.iter().all(stays) && walk.from.iter().chain(&walk.to).all(runs)
        });
        self.stations.retain(|station| stays(&station.id));
        self.removed_links.retain(|(a, b)| stays(a) && stays(b));
        if let Some(station) = station {
            self.imported.forget_station(station);
        }
    }

    pub fn timetable(&self) -> Result<Timetable, Fault> {
        self.fares.check().within("fares")?;
        capacity::STATIONS.allow(self.stations.len()).within("stations")?;
        let mut timetable =
            Timetable { name: self.name.clone(), fares: self.fares.clone(), ..Timetable::default() };
        timetable.stations =
            self.stations.iter().map(SavedStation::read).collect::<Result<_, _>>().within("stations")?;
        no_repeats(timetable.stations.iter().map(|station| &station.id)).within("stations")?;
        self.imported.add_to(&mut timetable)?;
        add_lines(&self.lines, &mut timetable)?;
        no_repeats(timetable.trips.iter().map(|trip| &trip.id)).within("trips")?;
        if timetable.trips.is_empty() {
            return Err("the network has no trains".to_string()).within("lines");
        }
        let finder = StationFinder::new(&timetable);
        let read_walk = |walk: &SavedWalk| {
            walk.read(&timetable, &finder).within(format_args!("the walk at \"{}\"", walk.at))
        };
        let own = self.walks.iter().map(read_walk).collect::<Result<_, _>>()?;
        let removed = self.removed_links.iter().map(|(a, b)| Ok([finder.find(a)?, finder.find(b)?]));
        let removed = removed.collect::<Result<_, String>>().within("removed_links")?;
        let walking = &mut timetable.walking;
        (walking.own, walking.removed_links) = (own, removed);
        walking.default = self.walk.map_or(walking.default, |seconds| seconds.0);
        if let Some(metres) = self.link_radius {
            walking.link_radius_metres = Walking::checked_radius(metres).within("link_radius")?;
        }
        Ok(timetable)
    }
}

fn no_repeats<'a>(mut ids: impl Iterator<Item = &'a String>) -> Result<(), String> {
    let mut seen = FxHashSet::default();
    ids.find(|&id| !seen.insert(id)).map_or(Ok(()), |id| Err(format!("the id \"{id}\" is used twice")))
}

impl SavedStation {
    fn of(station: &Station) -> Self {
        let Station { id, name, other_names, codes, lat_lon, at } = station.clone();
        Self {
            id,
            name,
            other_names,
            codes,
            at: at.map(|at| (at.x, at.y)),
            lat_lon: lat_lon.map(|p| (p.lat, p.lon)),
        }
    }

    fn read(&self) -> Result<Station, String> {
        let either = |first: &String, second: &String| if first.is_empty() { second } else { first }.clone();
        let (id, name) = (either(&self.id, &self.name), either(&self.name, &self.id));
        if id.is_empty() {
            return Err("a station needs an id or a name".to_string());
        }
        if self.at.is_some_and(|(x, y)| !(x.abs() < 1e9 && y.abs() < 1e9)) {
            return Err(format!("{name} is placed off any map"));
        }
        let on_earth = |(lat, lon)| {
            LatLon::checked(lat, lon)
                .ok_or_else(|| format!("{name} is not on Earth; lat_lon has the latitude first"))
        };
        let lat_lon = self.lat_lon.map(on_earth).transpose()?;
        Ok(Station {
            id,
            name,
            other_names: self.other_names.clone(),
            codes: self.codes.clone(),
            lat_lon,
            at: self.at.map(|(x, y)| Point { x, y }),
        })
    }
}

impl SavedWalk {
    fn of(timetable: &Timetable, walk: &OwnWalk) -> Self {
        let line = |end: Option<LineDirection>| end.map(|end| timetable.routes[end.route].id.clone());
        let way = |end: Option<LineDirection>| end?.direction.map(Way::of_side);
        Self {
            at: timetable.stations[walk.from_station].id.clone(),
            to_station: (walk.to_station != walk.from_station)
                .then(|| timetable.stations[walk.to_station].id.clone()),
            from: line(walk.from),
            from_way: way(walk.from),
            to: line(walk.to),
            to_way: way(walk.to),
            seconds: Some(Seconds(walk.walk)),
        }
    }

    fn read(&self, timetable: &Timetable, finder: &StationFinder<'_>) -> Result<OwnWalk, String> {
        let end = |line: &Option<String>, way: Option<Way>| match line {
            Some(id) => {
                let route = timetable
                    .routes
                    .find(|route| route.id == *id)
                    .ok_or_else(|| format!("no line has the id \"{id}\""))?;
                Ok(Some(LineDirection { route, direction: way.map(Way::side) }))
            }
            None if way.is_some() => Err("a way needs its line".to_string()),
            None => Ok(None),
        };
        Ok(OwnWalk {
            from_station: finder.find(&self.at)?,
            to_station: finder.find(self.to_station.as_ref().unwrap_or(&self.at))?,
            from: end(&self.from, self.from_way)?,
            to: end(&self.to, self.to_way)?,
            walk: self.seconds.ok_or("it needs `seconds`")?.0,
        })
    }
}
