//! A project: a network with its demand, rules and plans.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::blueprint::WrittenLine;
use super::file_problem::FileProblem;
use crate::drawing::Schematic;
use crate::model::small_hours::SmallHours;
use crate::model::{
    Costs, Demand, Disturbances, Gravity, Network, Plan, Rules, StationId, Steps, Time, Timetable, Zone,
};

pub const FIRST_PLAN: &str = "Tonight";

/// How far a network has been edited away from its feed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum FeedEdits {
    #[default]
    None,
    /// Stations or walks, but no trip.
    Stations,
    Lines,
}

#[derive(Clone, Debug)]
pub struct Project {
    pub network: Arc<Network>,
    pub demand: Arc<Demand>,
    /// What was left out of the demand, or assumed about it.
    pub demand_problems: Vec<FileProblem>,

    /// Models of other times of day than the demand covers.
    pub daytime_demand: Vec<Gravity>,
    pub rules: Rules,
    pub costs: Costs,
    pub disturbances: Disturbances,
    pub zones: Vec<Zone>,
    /// The names of two stations or zones, and a time.
    pub example_journey: Option<(String, String, Time)>,
    /// The plan in use.
    pub plan: Plan,
    pub plan_name: String,
    pub other_plans: BTreeMap<String, Plan>,
    /// What the author says about the network, such as which figures are illustrative.
    pub notes: String,
    pub date: Option<Date>,
    /// The GTFS feed that the timetable came from.
    pub feed: Option<PathBuf>,
    pub feed_edits: FeedEdits,
    /// Edits of its lines have changed its trains, so the timetable under the plans is not the published one.
    pub is_timetable_edited: bool,
    /// How the feed was read, and so is read for another date.
    pub small_hours: SmallHours,
    /// The station and time that the studio first shows.
    pub start_at: Option<(StationId, Time)>,
    /// Its map, once it has been laid out. It may be that of the network before an edit.
    pub schematic: Option<Arc<Schematic>>,
    /// What was skipped or guessed while reading.
    pub problems: Vec<FileProblem>,
    /// Lines as their author wrote them, so that saving keeps them that way.
    pub written_lines: Vec<WrittenLine>,
}

impl Project {
    /// With the suggested rules and the stand-in demand.
    pub fn new(timetable: Timetable) -> Self {
        let network = Network::new(timetable);
        Self {
            demand: Arc::new(Demand::EveryPair(Steps::closing_hours(&network))),
            demand_problems: Vec::new(),

            daytime_demand: Vec::new(),
            rules: Rules::suggested(&network),
            network: Arc::new(network),
            plan: Plan::default(),
            plan_name: FIRST_PLAN.to_string(),
            other_plans: BTreeMap::new(),
            feed_edits: FeedEdits::None,
            is_timetable_edited: false,
            small_hours: SmallHours::Morning,
            notes: String::new(),
            costs: Costs::default(),
            disturbances: Disturbances::default(),
            zones: Vec::new(),
            example_journey: None,
            date: None,
            feed: None,
            start_at: None,
            schematic: None,
            problems: Vec::new(),
            written_lines: Vec::new(),
        }
    }

    /// It takes the place of the network's own models too.
    pub fn set_demand(&mut self, demand: Arc<Demand>, problems: Vec<FileProblem>) {
        (self.demand, self.demand_problems, self.daytime_demand) = (demand, problems, Vec::new());
    }

    pub fn all_problems(&self) -> impl Iterator<Item = &FileProblem> {
        self.problems.iter().chain(&self.demand_problems)
    }

    /// An automatic one is no work, as it can be laid out again.
    fn arranged_map(&self) -> Option<&Arc<Schematic>> {
        self.schematic.as_ref().filter(|schematic| schematic.is_arranged)
    }

    /// Whether nothing that a planner can edit differs.
    pub fn is_same_work(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.network, &other.network)
            && Arc::ptr_eq(&self.demand, &other.demand)
            && self.arranged_map() == other.arranged_map()
            && self.rules == other.rules
            && (&self.costs, self.disturbances) == (&other.costs, other.disturbances)
            && (&self.plan, &self.plan_name, &self.other_plans)
                == (&other.plan, &other.plan_name, &other.other_plans)
    }
}
