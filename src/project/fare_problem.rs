//! What was left out of a feed's fares.

use crate::model::count_of;

#[derive(Clone, Debug, PartialEq)]
pub enum FareProblem {
    FaresLeftOut { cause: String },
    FaresByZonesPassed { fares: usize },
}

impl FareProblem {
    pub(super) fn words(&self) -> String {
        match self {
            Self::FaresLeftOut { cause } => format!("{cause}; fares are left out"),
            Self::FaresByZonesPassed { fares } => {
                format!("contains_id is not supported; left out {}", count_of(*fares, "fare"))
            }
        }
    }
}
