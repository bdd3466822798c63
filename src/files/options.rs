//! How a source is to be read, and what is opened with it.

use std::path::PathBuf;

use jiff::civil::Date;

use super::demand::DemandOptions;
use super::gtfs::Modes;
use crate::model::small_hours::SmallHours;
use crate::model::{Duration, Period, Walking};

/// Whatever is left out keeps the source's own setting, or the default.
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    pub date: Option<Date>,
    pub walk: Option<Duration>,
    pub link_radius_metres: Option<f64>,
    pub modes: Option<Modes>,
    pub small_hours: Option<SmallHours>,
    /// When every pair sets out, in place of demand.
    pub hours: Option<Period>,
    pub demand: Option<PathBuf>,
    pub demand_options: DemandOptions,
    pub gravity: Option<GravityOptions>,
    pub rules: Option<PathBuf>,
    pub plan: Option<PathBuf>,
    /// Which of a project's plans to put in use.
    pub plan_name: Option<String>,
}

impl OpenOptions {
    /// Whether they bring demand, rules or a plan, which are meant for one network.
    pub fn bring_work(&self) -> bool {
        [&self.demand, &self.rules, &self.plan].iter().any(|table| table.is_some())
            || self.hours.is_some()
            || self.gravity.is_some()
            || self.plan_name.is_some()
    }

    pub(super) fn adjust(&self, walking: &mut Walking) {
        walking.default = self.walk.unwrap_or(walking.default);
        walking.link_radius_metres = self.link_radius_metres.unwrap_or(walking.link_radius_metres);
    }
}

/// Demand from a gravity model, in place of a file.
#[derive(Clone, Copy, Debug)]
pub struct GravityOptions {
    pub passengers: u32,
    /// When they set out; `None` for the closing hours.
    pub period: Option<Period>,
    pub seed: u64,
}
