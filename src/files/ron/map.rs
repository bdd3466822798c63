//! The schematic map, as a project file holds it.

use serde::{Deserialize, Serialize};

use crate::drawing::{DrawnRun, GridPoint, Schematic};
use crate::project::is_default;

/// The ids of a run's stations, and its corners.
#[derive(PartialEq, Serialize, Deserialize)]
struct SavedRun(Vec<String>, Vec<(i32, i32)>);

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedMap {
    #[serde(skip_serializing_if = "is_default")]
    arranged: bool,
    runs: Vec<SavedRun>,
}

impl SavedMap {
    pub fn of(schematic: &Schematic) -> Self {
        let saved = |run: &DrawnRun| {
            SavedRun(run.stations.clone(), run.corners.iter().map(|at| (at.x, at.y)).collect())
        };
        Self { arranged: schematic.is_arranged, runs: schematic.runs.iter().map(saved).collect() }
    }

    pub fn read(self) -> Result<Schematic, String> {
        let run = |SavedRun(stations, corners)| DrawnRun {
            stations,
            corners: corners.into_iter().map(|(x, y)| GridPoint::new(x, y)).collect(),
        };
        Schematic { runs: self.runs.into_iter().map(run).collect(), is_arranged: self.arranged }.checked()
    }
}
