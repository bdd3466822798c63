//! The file as a whole: its version, stations, walks and demand.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;
use ron::extensions::Extensions;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::imported::Imported;
use super::lines::{WrittenLine, add_lines};
use super::rules::{SavedChange, SavedRules, read_plan, saved_plan};
use super::values::{Clock, Seconds, Way};
use super::{Fault, Locate, is_default};
use crate::files::{Error, OpenOptions, Project, Result, Source, write_atomically};
use crate::model::{
    Demand, DemandRow, Duration, Gravity, IdVec, LatLon, LineDirection, Network, OwnWalk, Passengers, Point,
    Station, StationFinder, StationId, Steps, Timetable, Walking,
};

const VERSION: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Network", default, deny_unknown_fields)]
struct Document {
    version: u32,
    name: String,
    #[serde(skip_serializing_if = "is_default")]
    notes: String,
    #[serde(skip_serializing_if = "is_default")]
    date: Option<Date>,
    /// From the folder of this file, unless it is absolute.
    #[serde(skip_serializing_if = "is_default")]
    feed: Option<PathBuf>,
    #[serde(skip_serializing_if = "is_default")]
    start_at: Option<(String, Clock)>,
    walk: Option<Seconds>,
    link_radius: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    plan: Vec<SavedChange>,
    rules: SavedRules,
    stations: Vec<SavedStation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lines: Vec<WrittenLine>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    walks: Vec<SavedWalk>,
    #[serde(skip_serializing_if = "is_default")]
    removed_links: Vec<(String, String)>,
    #[serde(skip_serializing_if = "is_default")]
    demand_source: Option<String>,
    /// Origin, destination, time and passengers.
    #[serde(skip_serializing_if = "is_default")]
    demand: Vec<(String, String, Clock, f64)>,
    #[serde(skip_serializing)]
    generated_demand: Option<GeneratedDemand>,
    #[serde(skip_serializing_if = "is_default")]
    problems: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    imported: Imported,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedStation {
    /// The name, if left out.
    id: String,
    name: String,
    #[serde(skip_serializing_if = "is_default")]
    other_names: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    at: Option<(f64, f64)>,
    #[serde(skip_serializing_if = "is_default")]
    lat_lon: Option<(f64, f64)>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedWalk {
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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct GeneratedDemand {
    seed: u64,
    journeys: u16,
    first: Clock,
    last: Clock,
    every: Seconds,
    /// How much more often than others some stations are left, and travelled to.
    #[serde(default)]
    origins: Vec<(String, u16)>,
    #[serde(default)]
    destinations: Vec<(String, u16)>,
}

fn syntax() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub fn read(source: &Source, text: &str, options: &OpenOptions) -> Result<Project> {
    #[derive(Deserialize)]
    #[serde(rename = "Network")]
    struct Versioned {
        version: u32,
    }
    let parsed = syntax().from_str::<Document>(text);
    let version = match &parsed {
        Ok(document) => Some(document.version),
        Err(_) => syntax().from_str::<Versioned>(text).ok().map(|file| file.version),
    };
    match version {
        Some(0) => {
            return Err(Error::new(
                source,
                format_args!("the file must state its format, as `version: {VERSION}`"),
            ));
        }
        Some(newer) if newer > VERSION => {
            return Err(Error::new(
                source,
                format_args!(
                    "its format is version {newer}, and this program reads up to {VERSION}; update lasttrain"
                ),
            ));
        }
        _ => {}
    }
    let document =
        parsed.map_err(|error| Error::new(source, &error.code).at_line(error.span.end.line as u64))?;
    if let Some((own, asked)) = document.date.zip(options.date).filter(|(own, asked)| own != asked) {
        return Err(Error::new(
            source,
            format_args!("it holds the timetable of {own}; open its feed for {asked}"),
        ));
    }
    document.into_project(source, options).map_err(|fault| Error::new(source, fault.cause).at(fault.place))
}

pub fn write(path: &Path, project: &Project) -> Result<()> {
    let layout = ron::ser::PrettyConfig::new().depth_limit(3).extensions(Extensions::IMPLICIT_SOME);
    let text = ron::ser::to_string_pretty(&Document::of(project, path), layout)
        .map_err(|error| Error::new(path.display(), error))?;
    write_atomically(path, |out| writeln!(out, "{text}"))
}

impl Document {
    fn into_project(self, source: &Source, options: &OpenOptions) -> Result<Project, Fault> {
        let mut timetable = self.timetable()?;
        if timetable.name.is_empty() {
            timetable.name =
                source.project_file().and_then(Path::file_stem).unwrap_or_default().display().to_string();
        }
        options.adjust(&mut timetable.walking);
        let mut project = Project::new(timetable);
        let network = Arc::clone(&project.network);
        let finder = StationFinder::new(&network);
        self.rules.apply(&network, &mut project.rules)?;
        if let Some(demand) = self.demand(&network, &finder)? {
            project.demand = Arc::new(demand);
        }
        let mut problems = self.problems;
        for (_, station) in network.stations.entries().filter(|&(id, _)| network.platforms_at[id].is_empty())
        {
            let problem = format!("no train calls at {}", station.name);
            problems.extend((!problems.contains(&problem)).then_some(problem));
        }
        let folder = source.project_file().and_then(Path::parent).unwrap_or(Path::new(""));
        Ok(Project {
            plan: read_plan(&network, &self.plan).within("plan")?,
            notes: self.notes,
            date: self.date,
            feed: self.feed.and_then(|feed| std::path::absolute(folder.join(feed)).ok()),
            start_at: self
                .start_at
                .map(|(station, time)| Ok((finder.find(&station)?, time.0)))
                .transpose()
                .within("start_at")?,
            problems,
            written_lines: self.lines,
            ..project
        })
    }

    fn timetable(&self) -> Result<Timetable, Fault> {
        let mut timetable = Timetable { name: self.name.clone(), ..Timetable::default() };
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

    fn demand(&self, network: &Network, finder: &StationFinder<'_>) -> Result<Option<Demand>, Fault> {
        let read_row = |(origin, destination, time, passengers): &(String, String, Clock, f64)| match (
            finder.find(origin)?,
            finder.find(destination)?,
        ) {
            (origin, destination) if origin == destination => {
                Err("the origin is also the destination".to_string())
            }
            (origin, destination) => Ok(DemandRow {
                origin,
                destination,
                time: time.0,
                passengers: Passengers::checked(*passengers)?,
            }),
        };
        let rows = self
            .demand
            .iter()
            .zip(1..)
            .map(|(row, number)| read_row(row).within(format_args!("demand row {number}")));
        let mut rows = rows.collect::<Result<Vec<_>, _>>()?;
        let mut source = "from the network file";
        if let Some(generated) = &self.generated_demand {
            rows.extend(generated.model(network, finder).within("generated_demand")?.generate());
            source = "generated, not observed";
        }
        let source = self.demand_source.as_deref().unwrap_or(source).to_string();
        Ok((!rows.is_empty()).then_some(Demand::Rows { rows, source }))
    }

    fn of(project: &Project, path: &Path) -> Self {
        let network = &project.network;
        let id = |station: StationId| network.stations[station].id.clone();
        let (demand, demand_source) = match &*project.demand {
            Demand::Rows { rows, source } => {
                let rows = rows.iter().map(|row| {
                    (id(row.origin), id(row.destination), Clock(row.time), row.passengers.as_f64())
                });
                (rows.collect(), Some(source.clone()))
            }
            Demand::EveryPair(_) => (Vec::new(), None),
        };
        // A feed in the project's folder is found again when the folder moves.
        let path = std::path::absolute(path).unwrap_or_default();
        let nearby = |feed: &PathBuf| {
            path.parent().and_then(|folder| feed.strip_prefix(folder).ok()).unwrap_or(feed).to_path_buf()
        };
        Self {
            version: VERSION,
            name: network.name.clone(),
            notes: project.notes.clone(),
            date: project.date,
            feed: project.feed.as_ref().map(nearby).filter(|feed| feed.to_str().is_some()),
            start_at: project.start_at.map(|(station, time)| (id(station), Clock(time))),
            walk: Some(Seconds(network.walking.default)),
            link_radius: Some(network.walking.link_radius_metres),
            plan: saved_plan(network, &project.plan),
            rules: SavedRules::of(network, &project.rules),
            stations: network.stations.iter().map(SavedStation::of).collect(),
            lines: project.written_lines.clone(),
            walks: network.walking.own.iter().map(|walk| SavedWalk::of(network, walk)).collect(),
            removed_links: network.walking.removed_links.iter().map(|&[a, b]| (id(a), id(b))).collect(),
            demand_source,
            demand,
            generated_demand: None,
            problems: project.problems.clone(),
            imported: Imported::of(network),
        }
    }
}

fn no_repeats<'a>(mut ids: impl Iterator<Item = &'a String>) -> Result<(), String> {
    let mut seen = FxHashSet::default();
    ids.find(|&id| !seen.insert(id)).map_or(Ok(()), |id| Err(format!("the id \"{id}\" is used twice")))
}

impl SavedStation {
    fn of(station: &Station) -> Self {
        let Station { id, name, other_names, lat_lon, at } = station.clone();
        Self {
            id,
            name,
            other_names,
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

impl GeneratedDemand {
    fn model(&self, network: &Network, finder: &StationFinder<'_>) -> Result<Gravity, String> {
        if self.every.0 <= Duration::ZERO || self.last.0 < self.first.0 {
            return Err(
                "`last` must not be before `first`, and `every` must be at least 1 second".to_string()
            );
        }
        let mut weights = IdVec::filled(network.stations.len(), (1.0, 1.0));
        for (station, weight) in &self.origins {
            weights[finder.find(station)?].0 = f64::from(*weight);
        }
        for (station, weight) in &self.destinations {
            weights[finder.find(station)?].1 = f64::from(*weight);
        }
        let steps = Steps { first: self.first.0, last: self.last.0, every: self.every.0 };
        Ok(Gravity { seed: self.seed, journeys: self.journeys.into(), steps, weights })
    }
}
