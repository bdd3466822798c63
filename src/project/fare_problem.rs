//! What was left out of a feed's fares, or assumed about them.

use crate::model::count_of;

/// Longer lists of ids are cut short.
const MOST_LISTED: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub enum FareProblem {
    FaresLeftOut {
        cause: String,
    },
    /// GTFS-Fares v2 cannot be used, but v1 can.
    OlderFaresUsed {
        cause: String,
    },
    /// Ids in a `column` that are not in the `file` that should define them.
    Undefined {
        column: &'static str,
        file: &'static str,
        ids: Vec<String>,
    },
    FaresWithoutAgency {
        fares: Vec<String>,
    },
    FaresWithoutRules {
        fares: Vec<String>,
    },
    RoutesWithoutFare {
        routes: Vec<String>,
    },
    FlatFareCoversChanges {
        routes: Vec<String>,
    },
    SeveralCurrencies {
        currencies: Vec<String>,
    },
    RiderTaken {
        rider: String,
    },
    NoDefaultRider,
    TimeframeUndercut {
        products: Vec<String>,
    },
    OtherTimeZone {
        stops: Vec<String>,
    },
}

fn listed(ids: &[String]) -> String {
    match ids.split_at_checked(MOST_LISTED) {
        Some((first, rest)) if !rest.is_empty() => format!("{} and {} more", first.join(", "), rest.len()),
        _ => ids.join(", "),
    }
}

/// `2 routes (A, B)`.
fn counted(ids: &[String], noun: &str) -> String {
    format!("{} ({})", count_of(ids.len(), noun), listed(ids))
}

impl FareProblem {
    pub(super) fn words(&self) -> String {
        match self {
            Self::FaresLeftOut { cause } => format!("{cause}; fares are left out, so no journey is priced"),
            Self::OlderFaresUsed { cause } => {
                format!("{cause}; the fares of fare_attributes.txt are used instead")
            }
            Self::Undefined { column, file, ids } => {
                format!("{file} has no {column} {}, so rows that name it give no fare", listed(ids))
            }
            Self::FaresWithoutAgency { fares } => format!(
                "agency_id is blank for {}, taken to hold on every agency's routes",
                counted(fares, "fare")
            ),
            Self::FaresWithoutRules { fares } => format!(
                "no rule names {}, taken to hold only where no other fare does",
                counted(fares, "fare")
            ),
            Self::RoutesWithoutFare { routes } => {
                format!("no fare holds on {}, so journeys there are not priced", counted(routes, "route"))
            }
            Self::FlatFareCoversChanges { routes } => format!(
                "no rule says what a change costs, so the flat fare of {} is taken to cover changes within \
                 a station; a row of type 1 in fare_transfer_rules.txt charges each train",
                counted(routes, "route")
            ),
            Self::SeveralCurrencies { currencies } => format!(
                "fares are in several currencies ({}); a journey that needs two is not priced, \
                 and the best path weighs all alike",
                listed(currencies)
            ),
            Self::RiderTaken { rider } => format!("fares are those of the default rider category, {rider}"),
            Self::NoDefaultRider => "no rider category has is_default_fare_category 1 in \
                                     rider_categories.txt, so only prices for every rider are used"
                .to_string(),
            Self::TimeframeUndercut { products } => format!(
                "a cheaper rule with no timeframe holds at the same hours as {}, and is used; \
                 give the rule with the timeframe a higher rule_priority to have it apply",
                counted(products, "product")
            ),
            Self::OtherTimeZone { stops } => format!(
                "timeframes are read in the agency's time, not in the stop_timezone of {}",
                counted(stops, "stop")
            ),
        }
    }
}
