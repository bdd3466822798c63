//! Which table a file holds.

use std::path::Path;

use super::table::Table;
use super::{plan_csv, rules_csv};

/// The tables that go with a network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableKind {
    Demand,
    Rules,
    Plan,
}

impl TableKind {
    /// Tells from its header which table a file holds. Demand has many forms, so it is whatever is left.
    pub fn of(path: &Path) -> Self {
        let kinds: [(Self, &[&str]); 2] =
            [(Self::Rules, &rules_csv::REQUIRED), (Self::Plan, &plan_csv::REQUIRED)];
        kinds
            .into_iter()
            .find(|(_, columns)| Table::open(path, columns).is_ok())
            .map_or(Self::Demand, |kind| kind.0)
    }
}
