//! What was left out of a demand file, or assumed about it.

#[derive(Clone, Debug, PartialEq)]
pub enum DemandProblem {
    MatrixRowsTakenForOrigins,
    NoPassengerColumn,
    SpreadOverTime {
        profile: String,
    },
    DaysAveraged {
        days: String,
    },
    PartlyMatched {
        name: String,
        station: String,
    },
    /// Rows of demand, already summed up by their account.
    DemandLeftOut {
        summary: String,
    },
}

impl DemandProblem {
    pub(super) fn words(&self) -> String {
        match self {
            Self::MatrixRowsTakenForOrigins => {
                "nothing says which way the matrix goes, so each row was taken for an origin".to_string()
            }
            Self::NoPassengerColumn => "no column counts passengers, so each row is one".to_string(),
            Self::SpreadOverTime { profile } => {
                format!("it has no times, so its counts were spread over {profile}")
            }
            Self::DaysAveraged { days } => format!("it covers {days}, which were averaged"),
            Self::PartlyMatched { name, station } => {
                format!("\"{name}\" was taken for {station}, as part of the name fits only that station")
            }
            Self::DemandLeftOut { summary } => summary.clone(),
        }
    }

    /// The flag that replaces the assumption.
    pub(super) fn remedy(&self) -> Option<&'static str> {
        match self {
            Self::MatrixRowsTakenForOrigins => Some("--matrix-rows states it"),
            Self::SpreadOverTime { .. } => Some("--profile states your own"),
            Self::DaysAveraged { .. } => Some("--demand-date chooses one"),
            _ => None,
        }
    }
}
