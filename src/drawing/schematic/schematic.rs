//! A schematic map as a project keeps it. It names stations by their ids, so it outlives edits of
//! the network and serves its other dates.

use std::collections::BTreeMap;

use super::grid::GridPoint;
use super::route::Route;

/// Track between two points of the grid, with its stations spread along it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DrawnRun {
    /// The first and the last stand at its ends. A station on no track is a run of its own.
    pub stations: Vec<String>,
    /// Its ends, and its bends between them.
    pub corners: Vec<GridPoint>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schematic {
    pub runs: Vec<DrawnRun>,
    /// The planner has moved a station or asked for this layout, so it is work to be saved.
    pub is_arranged: bool,
}

impl Schematic {
    /// The error says why the runs cannot be drawn.
    pub fn checked(self) -> Result<Self, String> {
        let (mut places, mut stations) = (BTreeMap::new(), BTreeMap::new());
        for run in &self.runs {
            let name = run.stations.first().ok_or("a run has no stations")?;
            let limit = GridPoint::LIMIT;
            if run.corners.iter().any(|at| [at.x, at.y].iter().any(|along| !(-limit..=limit).contains(along)))
            {
                return Err(format!("the run from \"{name}\" lies over {limit} steps from the origin"));
            }
            let is_lone = run.stations.len() == 1 && run.corners.len() == 1;
            if !is_lone && (run.stations.len() < 2 || Route::through(&run.corners).is_none()) {
                return Err(format!(
                    "the run from \"{name}\" needs two to four corners, each level, upright or diagonal from the last"
                ));
            }
            for (station, at) in run.ends() {
                if places.insert(station, at).is_some_and(|other| other != at) {
                    return Err(format!("\"{station}\" stands in two places"));
                }
                if let Some(other) = stations.insert(at, station).filter(|&other| other != station) {
                    return Err(format!("\"{other}\" and \"{station}\" stand in the same place"));
                }
            }
        }
        Ok(self)
    }
}

impl DrawnRun {
    pub(super) fn ends(&self) -> impl Iterator<Item = (&str, GridPoint)> {
        let first = self.stations.first().zip(self.corners.first());
        let last = self.stations.last().zip(self.corners.last());
        first.into_iter().chain(last).map(|(station, &at)| (station.as_str(), at))
    }
}
